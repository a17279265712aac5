// Writes a playlist for each game of several discs.

import path from 'node:path';

import { naturally, type Problem } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { extensionOf, folded, folderOf, isWithin, occupantOf, splitExtension, stampOf } from '../files/index.ts';
import { GameFinder, gameNameOf, kindOf, playlistEntry, type Sheet } from '../games/index.ts';
import type { Operation, Write } from '../journal/index.ts';
import { discOf, groupDiscs } from '../names/index.ts';
import { legalName } from '../output-path/index.ts';
import type { SortOptions } from './flags.ts';
import { append, groupBy, type Fate, type PlacedOutput } from './model.ts';
import type { DiscSet } from './sets.ts';

export interface GameFile {
  game: Game;
  path: string;
  /** Copies of one game in different places get a playlist each. */
  home: string;
}

type PlaylistOptions = Pick<SortOptions, 'playlistMode' | 'playlistExtensions'>;

/** Gives the deepest folder that holds all the files and is not hidden, as a folder of discs often is. */
export function commonFolder(files: readonly string[], home: string): string {
  let folder = path.dirname(files[0]!);
  while (files.some((file) => !isWithin(folder, file))) folder = path.dirname(folder);
  while (folder.length > home.length && path.basename(folder).startsWith('.')) folder = path.dirname(folder);
  return folder;
}

export const relativeTo = (folder: string, file: string): string =>
  path.relative(folder, file).replaceAll(path.sep, '/');

/** Leaves out the images that a sheet of the same name describes, which would list one disc twice. */
function startingFiles(files: readonly string[]): string[] {
  const stemOf = (file: string): string => splitExtension(file)[0].replace(/ \(Track \d+\)$/i, '');
  const order = (file: string): number => (kindOf(file) === 'sheet' ? 0 : kindOf(file) === 'sidecar' ? 1 : 2);
  const byStem = groupBy(new Set(files), stemOf);
  return [...byStem.values()].map((alike) => alike.sort((a, b) => order(a) - order(b))[0]!).sort(naturally);
}

/** Gives the playlists that the verb `playlist` asks for: the paths of each one's discs, by its own path. */
function playlistsFor(files: readonly GameFile[], options: PlaylistOptions): Map<string, string[]> {
  const extensions = options.playlistExtensions.map((extension) => extension.toLowerCase().replace(/^\.?/, '.'));
  const byHome = new Map<string, Map<Game, string[]>>();
  for (const { game, home, path: file } of files) {
    if (!extensions.includes(extensionOf(file))) continue;
    if (!byHome.has(home)) byHome.set(home, new Map());
    append(byHome.get(home)!, game, file);
  }
  const playlists = new Map<string, string[]>();
  for (const [home, filesOf] of byHome) {
    for (const { name, discs } of groupDiscs([...filesOf.keys()], (game) => game.name)) {
      const count = discs.reduce((sum, game) => sum + ((game as Partial<DiscSet>).discs?.length ?? 1), 0);
      if (count < 2 && options.playlistMode !== 'always') continue;
      const paths = discs.flatMap((game) => startingFiles(filesOf.get(game)!));
      const folder = commonFolder(paths, home);
      const title = (discs.length === 1 ? discOf(name)?.set : undefined) ?? name;
      playlists.set(path.join(folder, legalName(`${title || path.basename(folder)}.m3u`)), paths);
    }
  }
  return playlists;
}

/** Recognises a playlist that holds nothing of the user's: no comment or label, and no disc added, dropped or put first. */
function isUnedited(old: Sheet, discs: readonly string[], isNew: (disc: string) => boolean): boolean {
  const folder = folderOf(old.path);
  const lines = old.text.split('\n').filter((line) => line !== '');
  const before = discs.filter((disc) => !isNew(disc)).map((disc) => playlistEntry(relativeTo(folder, disc)));
  // Discs that were converted or renamed since leave lines that lead nowhere.
  const titles = new Set(discs.map((disc) => folded(gameNameOf(disc))));
  const isOutdated = (line: string, at: number): boolean => {
    const { name, file } = old.references[at] ?? {};
    return line === name && titles.has(folded(gameNameOf(name))) && (!file || !before.includes(line));
  };
  const current = lines.filter((line, at) => !isOutdated(line, at));
  return current.join('\n') === before.join('\n') && lines.join() === lines.toSorted(naturally).join();
}

/** Gives the write of a generated playlist; nothing if it is there already; or `edited` if the user's own is. */
function playlistWrite(
  file: string,
  discs: readonly string[],
  { isNew, mayReplace }: { isNew(disc: string): boolean; mayReplace: boolean },
): Write | 'edited' | undefined {
  const text = discs.map((disc) => `${playlistEntry(relativeTo(folderOf(file), disc))}\n`).join('');
  const occupant = occupantOf(file);
  const old = occupant?.isFile() ? new GameFinder().sheet(file) : undefined;
  if (old?.text === text) return undefined;
  if (occupant && !(old && (mayReplace || isUnedited(old, discs, isNew)))) return 'edited';
  return { kind: 'write', path: file, content: { kind: 'text', text }, replaces: occupant && stampOf(occupant) };
}

/** Plans the playlists that the verb `playlist` asks for. One of the user's own that lists the same discs is enough. */
export function planPlaylists(
  gameFiles: readonly GameFile[],
  fates: ReadonlyMap<PlacedOutput, Fate>,
  others: readonly Operation[],
  options: SortOptions,
): { operations: Operation[]; warnings: Problem[] } {
  const result = { operations: [] as Operation[], warnings: [] as Problem[] };
  if (!options.verbs.includes('playlist')) return result;
  const fateAt = new Map(Array.from(fates, ([output, fate]) => [output.path, fate]));
  const planned = new Set([...fateAt.keys(), ...others.map((operation) => operation.path)]);
  const isNew = (disc: string): boolean => ['write', 'rename'].includes(fateAt.get(disc)!);
  const withOwn = new Set(
    [...fates.keys()].filter((output) => kindOf(output.path) === 'playlist').map(({ game }) => game),
  );
  const hasOwn = new Set(gameFiles.filter(({ game }) => withOwn.has(game)).map((file) => file.path));
  for (const [file, discs] of playlistsFor(gameFiles, options)) {
    if (planned.has(file) || hasOwn.has(discs[0]!)) continue;
    const write = playlistWrite(file, discs, { isNew, mayReplace: options.overwrite });
    const reason = 'a different playlist is there, and was left alone; --overwrite replaces it';
    if (write === 'edited') result.warnings.push({ path: file, reason });
    else if (write) result.operations.push(write);
  }
  return result;
}
