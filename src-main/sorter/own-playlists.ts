// Keeps the user's own playlists true when their discs move.

import path from 'node:path';

import { extensionOf, folderOf, sumOfText } from '../files/index.ts';
import { listsOneGame, rewriteSheet, type Sheet } from '../games/index.ts';
import type { Write } from '../journal/index.ts';
import { groupDiscs } from '../names/index.ts';
import { legalName } from '../output-path/index.ts';
import { wholeRom } from './match.ts';
import type { OwnedRom, InputFile, PlacedOutput } from './model.ts';
import { sourceOf } from './pieces.ts';
import { commonFolder, relativeTo } from './playlists.ts';

export interface PlaylistState {
  destinations: ReadonlyMap<string, PlacedOutput>;
  /** Tells the files that the run takes from their place. */
  isLeaving(file: string): boolean;
  isMoving: boolean;
  hasDats: boolean;
}

/** Gives the output that takes one of the user's playlists along with its discs, if all of them go to one place. */
export function playlistOutput(input: InputFile, playlist: Sheet, state: PlaylistState): PlacedOutput | undefined {
  const files = playlist.references.map(({ file }) => file ?? '');
  const discs = files.flatMap((file) => state.destinations.get(file) ?? []);
  const [first] = discs;
  if (!first || discs.length < files.length || discs.some(({ home }) => home !== first.home)) return undefined;
  if (state.hasDats && !listsOneGame(playlist)) return undefined;
  const elsewhere = files.filter((file, at) => discs[at]!.path !== file);
  if (elsewhere.length === 0 || (state.isMoving ? !elsewhere.every(state.isLeaving) : input.isInOutput))
    return undefined;

  const paths = discs.map((disc) => disc.path);
  const folder = folderOf(input.path) === first.home ? first.home : commonFolder(paths, first.home);
  const sets = groupDiscs([...new Set(discs.map(({ game }) => game))], (game) => game.name);
  const name = legalName(
    state.hasDats && sets.length === 1 ? `${sets[0]!.name}${extensionOf(input.path)}` : path.basename(input.path),
  );
  const lines = paths.map((file) => relativeTo(folder, file));
  const text = rewriteSheet(playlist, lines);
  const owned: OwnedRom = { ...wholeRom(input), ...(text && { text, sums: sumOfText(text), isRewritten: true }) };
  const source = sourceOf(owned, false, false);
  const { dat, game, home } = first;
  const pieces = [{ name, rom: { name }, owned, source }];
  const content = { kind: 'file', source } as const;
  return { dat, game, home, name, pieces, content, path: path.join(folder, name), packed: false, isCompanion: true };
}

/** Gives the write that makes a playlist which stays where it is name its discs' new places, if any has one. */
export function playlistRepair(input: InputFile, playlist: Sheet, state: PlaylistState): Write | undefined {
  const movedTo = (file?: string): string | undefined =>
    file !== undefined && state.isLeaving(file) ? state.destinations.get(file)?.path : undefined;
  if (!playlist.references.some(({ file }) => movedTo(file))) return undefined;
  const names = playlist.references.map(({ name, file }) => {
    const target = movedTo(file);
    return target === undefined ? name : path.isAbsolute(name) ? target : relativeTo(folderOf(input.path), target);
  });
  const text = rewriteSheet(playlist, names);
  const replaces = { size: input.size, modified: input.modified };
  return text === undefined
    ? undefined
    : { kind: 'write', path: input.path, content: { kind: 'text', text }, replaces };
}
