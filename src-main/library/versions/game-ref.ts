import fs from 'node:fs';
import path from 'node:path';

import { FileError, naturally } from '../../base/index.ts';
import { extensionOf, OpenArchives, splitExtension } from '../../files/index.ts';
import { gameNameOf, PC_CD_EXTENSIONS } from '../../games/index.ts';
import { sharedTitle } from '../../names/index.ts';
import { systemByExtension, traitsOf } from '../../systems/index.ts';
import type { Sql } from '../database/statements.ts';
import type { DiscSet, GameRef } from '../playable.ts';
import { isNeverGame, archiveFormatOf, systemNamed } from '../scan/game-systems.ts';
import { type FolderEntries, folderGame, identify, likelyGames, stampOf } from '../scan/identify.ts';
import { list } from '../scan/scan.ts';
import { missingDiscs } from './missing-discs.ts';
import { needsOf } from './missing-parts.ts';
import type { GameVersion } from './versions.ts';

const SHORTCUTS = ['.mgl', '.rbf'];

/** Finds the console that a folder, or the nearest one above it, is named after. */
function systemAround(folder: string): string | undefined {
  return (
    systemNamed(path.basename(folder), () => listOrNothing(folder).files) ??
    (path.dirname(folder) === folder ? undefined : systemAround(path.dirname(folder)))
  );
}

function listOrNothing(folder: string): FolderEntries {
  try {
    return list(folder);
  } catch {
    return { files: [], folders: [] };
  }
}

/** Lists the names of a folder's own files that may be games or MiSTer shortcuts, in natural order. */
export function gameFilesIn(folder: string): string[] {
  const files = listOrNothing(folder).files;
  const shortcuts = files.filter(({ name }) => SHORTCUTS.includes(extensionOf(name)));
  return [...likelyGames(folder, files), ...shortcuts]
    .map(({ name }) => splitExtension(name))
    .sort((a, b) => naturally(a[0], b[0]) || naturally(a[1], b[1]))
    .map((parts) => parts.join(''));
}

/** Recognises a folder that is a game, such as an unzipped Neo Geo set. `given` is the system that the user named. */
export function gameOfFolder(folder: string, given?: string): GameRef | undefined {
  const found = folderGame(folder, listOrNothing(folder), systemAround(folder) ?? '');
  const system = given ?? found?.system;
  if (!found || !system) return undefined;
  return { system, title: sharedTitle(found.name), name: found.name, path: path.join(folder, found.file), entry: '' };
}

/** Adds the discs beside a PC's hard disk, if it has a folder to itself. */
function withCompanions(game: GameRef): GameRef {
  if (!traitsOf(game.system).mountsCdWithHardDisk || extensionOf(game.path) !== '.vhd') return game;
  const folder = path.dirname(game.path);
  const names = systemNamed(path.basename(folder)) ? [] : gameFilesIn(folder);
  if (names.filter((name) => extensionOf(name) === '.vhd').length !== 1) return game;
  const discs = names.filter((name) => PC_CD_EXTENSIONS.includes(extensionOf(name)));
  return discs.length > 0 ? { ...game, companions: discs.map((name) => path.join(folder, name)) } : game;
}

/** Makes a reference to a version, or to the later disc of it that has this id. */
export function refIn({ name, files }: GameVersion, id?: number): GameRef {
  const file = files.find((disc) => disc.id === id) ?? files[0];
  const { system, path, entry } = file;
  const ownName = file === files[0] ? name : file.name;
  return withCompanions({ id: file.id, system, title: sharedTitle(name), name: ownName, path, entry });
}

export const discSetOf = (sql: Sql, version: GameVersion): DiscSet => ({
  name: version.name,
  discs: version.files.map(({ id }) => refIn(version, id)),
  needs: needsOf(sql, version.files[0].id),
  missingDiscs: missingDiscs(version.files.map(({ name }) => name)),
});

/** Identifies the games in a regular file that is not in the index. `given` is the system that the user named. */
export async function unindexedGamesIn(file: string, given?: string): Promise<GameRef[]> {
  const directory = path.dirname(file);
  const name = path.basename(file);
  const extension = extensionOf(file);
  const stats = fs.statSync(file);
  if (stats.size === 0) throw new FileError(file, 'it is empty, so it is no game');
  const around = given ?? systemAround(directory) ?? '';
  const folder = { directory, system: around, archives: new OpenArchives(), claims: new Set<string>() };
  const found = await identify([{ name, size: stats.size, stamp: stampOf(stats) }], folder);
  if (found.length === 0 && archiveFormatOf(name))
    throw new FileError(file, 'this archive holds no game, or is damaged');
  if (found.length === 0 && (isNeverGame(name) || (extension === '' && !given)))
    throw new FileError(file, 'this kind of file is no game');
  // A scan passes over a BIOS, or a sheet without its tracks. Here the user has asked for it by name.
  const asked = { entry: '', name: gameNameOf(file), system: systemByExtension(extension)?.id ?? around };
  const games = (found.length > 0 ? found : [asked])
    .map(({ entry, name, system }) => ({ system: given ?? system, title: sharedTitle(name), name, path: file, entry }))
    .filter(({ system }) => system);
  if (games.length === 0) throw new FileError(file, 'nothing tells which console it is for; add ?system= and its ID');
  return games.map(withCompanions);
}
