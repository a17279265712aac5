import path from 'node:path';

import { discOf, groupDiscs } from '../names/index.ts';
import { extensionOf } from '../files/index.ts';
import type { Title } from './model.ts';
import type { Sql } from './statements.ts';
import { regionTag, tagsOfName } from './tags.ts';

/** A row of the index: a file, an entry in an archive, a sheet with its parts, or a folder of chips. */
export interface Dump extends Title {
  id: number;
  directory: string;
  path: string;
  entry: string;
  name: string;
  size: number;
  stamp: number;
  discs: number;
  verified: boolean;
  offline: boolean;
  content: string | null;
}

/** One version of a title. It is one dump, or one for each of its discs. */
export interface Release {
  name: string;
  tags: string[];
  dumps: [Dump, ...Dump[]];
  verified: boolean;
  offline: boolean;
}

type Row = [number, string, string, string, string, string, string, number, number, number, number, number, string | null]; // prettier-ignore

export function dumpsWhere(sql: Sql, condition: string, ...values: unknown[]): Dump[] {
  const rows = sql(
    `SELECT games.id, path, file, entry, name, system, title_key, size, stamp, discs, verified, offline, content
     FROM games JOIN directories ON directories.id = directory WHERE ${condition}`,
  )
    .raw()
    .all(...values) as Row[];
  return rows.map(
    ([id, directory, file, entry, name, system, key, size, stamp, discs, verified, offline, content]) => ({
      id,
      directory,
      entry,
      name,
      system,
      key,
      size,
      stamp,
      discs,
      content,
      path: path.join(directory, file),
      verified: !!verified,
      offline: !!offline,
    }),
  );
}

export const dumpsOf = (sql: Sql, { key, system }: Title): Dump[] =>
  dumpsWhere(sql, 'title_key = ? AND system = ?', key, system);

/** The games in a file. A Neo Geo set that is a folder is found by that, or by any of its chips. */
export function dumpsAt(sql: Sql, file: string): Dump[] {
  const dumps = dumpsWhere(
    sql,
    `path = ? AND file IN (?, '') AND system != ''`,
    path.dirname(file),
    path.basename(file),
  );
  return dumps.length > 0 ? dumps : dumpsWhere(sql, `path = ? AND file = ''`, file);
}

/** Discs belong together when they are of one format and lie side by side, or in folders of their own that do. */
function placeOf({ directory, path: file }: Dump): string {
  const folder = discOf(path.basename(directory)) ? path.dirname(directory) : directory;
  return `${folder}\0${extensionOf(file)}`;
}

function releasesOf(dumps: readonly Dump[]): Release[] {
  const places = new Map<string, Dump[]>();
  for (const dump of dumps) if (!places.get(placeOf(dump))?.push(dump)) places.set(placeOf(dump), [dump]);
  return [...places.values()]
    .flatMap((together) => groupDiscs(together, (dump) => dump.name))
    .map(({ name, discs }) => ({
      name,
      tags: tagsOfName(name),
      dumps: discs as Release['dumps'],
      verified: discs.every((dump) => dump.verified),
      offline: discs.some((dump) => dump.offline),
    }));
}

const LESSER = /^(?:unfinished:|unlicensed:(?!unlicensed)|dump:(?!verified))/;

/** Unfinished, altered or badly dumped. */
export const isLesser = ({ tags }: Pick<Release, 'tags'>): boolean => tags.some((tag) => LESSER.test(tag));

/** The versions among one title's dumps, the preferred one first. */
export function rankedReleases(dumps: readonly Dump[], regions: readonly string[]): Release[] {
  const releases = releasesOf(dumps);
  if (releases.length < 2) return releases;
  const wanted = regions.map(regionTag);
  const place = ({ tags }: Release): number => (wanted.findIndex((tag) => tags.includes(tag)) + 1 || Infinity) - 1;
  const isHardDisk = ({ dumps }: Release): number => Number(extensionOf(dumps[0].path) === '.vhd');
  const revision = ({ tags }: Release): string => tags.find((tag) => tag.startsWith('rev:')) ?? '';
  return releases.sort(
    (a, b) =>
      Number(a.offline) - Number(b.offline) ||
      Number(isLesser(a)) - Number(isLesser(b)) ||
      place(a) - place(b) ||
      // A revision of one disc is not the whole game.
      b.dumps.length - a.dumps.length ||
      Number(b.verified) - Number(a.verified) ||
      revision(b).length - revision(a).length ||
      Number(revision(b) > revision(a)) - Number(revision(b) < revision(a)) ||
      // The disc beside it is mounted with it.
      isHardDisk(b) - isHardDisk(a) ||
      a.name.length - b.name.length ||
      (a.dumps[0].path < b.dumps[0].path ? -1 : 1),
  );
}
