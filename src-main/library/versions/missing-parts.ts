// What a game lacks: a track, a disc, or an arcade set's parent, BIOS or CHD.

import path from 'node:path';

import { GameFinder, kindOf } from '../../games/index.ts';
import type { Sql } from '../database/statements.ts';
import { missingNeeds } from '../scan/arcade-sets.ts';
import { isAnySheet } from '../scan/game-systems.ts';
import { missingDiscs } from './missing-discs.ts';
import type { GameVersion } from './versions.ts';

/** Lists the files that a sheet or playlist names and that are not there. */
export function missingParts(file: string): string[] {
  return isAnySheet(file) ? new GameFinder().filesOf(file).missing : [];
}

/** Lists the other files that an arcade set needs, by their paths from its folder. */
export function needsOf(sql: Sql, id: number): string[] {
  return JSON.parse((sql('SELECT needs_json FROM games WHERE id = ?').pluck().get(id) as string | null) ?? '[]');
}

/** Lists the parts that a version lacks at this moment, from the disk. */
export function lacksNow(sql: Sql, { files }: GameVersion): string[] {
  const ofFiles = files.flatMap(({ id, path: file, lacks }) => {
    const needs = needsOf(sql, id);
    if (needs.length > 0) return missingNeeds(path.dirname(file), needs);
    if (kindOf(file) === 'game') return lacks;
    // A playlist's gaps are not files.
    return [...missingParts(file), ...lacks.filter((name) => /^\w+ \w{1,2}$/.test(name))];
  });
  return [...missingDiscs(files.map(({ name }) => name)), ...ofFiles];
}
