// Keeps a move or a clean from taking some of a game's files and leaving the rest.

import path from 'node:path';

import type { Problem } from '../base/index.ts';
import { extensionOf, folderOf, isWithin } from '../files/index.ts';
import { folderGameAt, type GameFinder, gameNameOf, isBlandName, kindOf } from '../games/index.ts';
import { discOf, groupDiscs } from '../names/index.ts';
import type { InputFiles } from './input-files.ts';
import { append, type InputFile, type LeftOut } from './model.ts';

export interface GameGroups {
  /** Files that only run together: a sheet and its tracks, a game and its sidecars, a folder that is one game. */
  tied: string[][];
  /** The discs of one game, each as its files. Two revisions of a game can share a disc. */
  discSets: string[][][];
  /** These go only with their game, even if the output has a file of the same bytes, as it may of a blank save. */
  companions: Set<string>;
}

function folderGames(files: readonly InputFile[], folders: Iterable<[string, string]>, finder: GameFinder): string[][] {
  const tops = new Set<string>();
  const seen = new Set<string>();
  for (const [folder, root] of folders) {
    for (let at = folder; isWithin(root, at) && !seen.has(at); at = path.dirname(at)) {
      seen.add(at);
      if (folderGameAt(at, finder.listings)) tops.add(at);
    }
  }
  const members = new Map<string, string[]>();
  for (const file of tops.size > 0 ? files : []) {
    for (let at = folderOf(file.path); seen.has(at) && at !== path.dirname(at); at = path.dirname(at))
      if (tops.has(at)) append(members, at, file.path);
  }
  return [...members.values()];
}

/** Gives a key that is the same for discs that lie side by side, or in folders of their own that do. */
function placeOfDisc(file: string): string {
  const folder = folderOf(file);
  const name = path.basename(folder);
  return `${discOf(name) || isBlandName(name) ? path.dirname(folder) : folder}\0${extensionOf(file)}`;
}

/** Finds the games of several files in the folders of these files, whether or not all of their files are among them. */
export function groupsAround(files: readonly InputFile[], finder: GameFinder): GameGroups {
  const folders = new Map(files.map((file) => [folderOf(file.path), file.root]));
  const groups: GameGroups = { tied: folderGames(files, folders, finder), discSets: [], companions: new Set() };
  const filesOf = (disc: string): string[] => [disc, ...finder.filesOf(disc).parts];
  const numbered = new Map<string, string[]>();
  for (const folder of folders.keys()) {
    for (const game of finder.gamesIn(folder)) {
      for (const file of game.companions) groups.companions.add(file);
      const isPlaylist = kindOf(game.file) === 'playlist';
      if (isPlaylist && game.discs.length > 1) groups.discSets.push(game.discs.map(filesOf));
      for (const disc of isPlaylist ? game.discs : [game.file]) {
        const members = game.parts.length > 0 ? filesOf(disc) : [];
        if (members.length > 1) groups.tied.push(members);
        if (discOf(gameNameOf(disc))) append(numbered, placeOfDisc(disc), disc);
      }
    }
  }
  for (const side of numbered.values()) {
    for (const { discs } of groupDiscs([...new Set(side)], (disc) => gameNameOf(disc)))
      if (discs.length > 1) groups.discSets.push(discs.map(filesOf));
  }
  return groups;
}

/** Gives the files that cannot go because one that they are tied to stays, each with that one. */
export function heldByTies(tied: GameGroups['tied'], stays: (file: string) => boolean): Map<string, string> {
  const held = new Map<string, string>();
  for (const members of tied) {
    const staying = members.find(stays);
    if (staying !== undefined) for (const file of members) held.set(file, staying);
  }
  return held;
}

/** Gives the files of the discs that are in no set that can go whole, each with a disc that stays. */
export function heldByDiscs(discSets: GameGroups['discSets'], stays: (disc: string[]) => boolean): Map<string, string> {
  const held = new Map<string, string>();
  const free = new Set<string>();
  for (const discs of discSets) {
    const staying = discs.find(stays)?.[0];
    for (const file of discs.flat()) {
      if (staying === undefined) free.add(file);
      else held.set(file, staying);
    }
  }
  for (const file of free) held.delete(file);
  return held;
}

/** Gives those of the `unwanted` files without which a game that stays would no longer be whole. */
export function neededByOthers(
  { tied, discSets }: GameGroups,
  unwanted: ReadonlySet<string>,
  stays: (file: string) => boolean,
): Set<string> {
  const needed = new Set<string>();
  const keep = (files: string[]): void => files.forEach((file) => unwanted.has(file) && needed.add(file));
  // A sheet that stays needs its tracks; a track that two sheets share does not need the unwanted one.
  const isSpare = (members: string[]): boolean =>
    members.filter(stays).every((file) => tied.some((other) => other.includes(file) && other.every(stays)));
  for (const members of tied) if (members.some((file) => unwanted.has(file)) && !isSpare(members)) keep(members);

  const isThere = ([disc]: string[]): boolean => stays(disc!) || needed.has(disc!);
  const inWholeSets = new Set(
    discSets.filter((discs) => discs.every(isThere)).flatMap((discs) => discs.map(([disc]) => disc)),
  );
  for (const discs of discSets) {
    if (!discs.some((disc) => isThere(disc) && !inWholeSets.has(disc[0]))) continue;
    keep(discs.flat());
    for (const [disc] of discs) inWholeSets.add(disc);
  }
  return needed;
}

/** Warns of each disc that could not be sorted although other discs of its game are. */
export function lackedDiscs(
  leftOut: readonly LeftOut[],
  files: InputFiles,
  destinations: ReadonlyMap<string, unknown>,
): Problem[] {
  const isFault = ({ kind }: LeftOut): boolean => ['unknown', 'damaged', 'incomplete', 'blocked'].includes(kind);
  const discs = destinations.size === 0 ? [] : leftOut.filter((one) => isFault(one) && discOf(gameNameOf(one.path)));
  const inputs = discs.flatMap((one) => files.at(one.path) ?? []);
  const held = heldByDiscs(groupsAround(inputs, files.finder).discSets, ([disc]) => !destinations.has(disc!));
  const lacked = new Set([...held].filter(([file]) => destinations.has(file)).map(([, disc]) => disc));
  return [...lacked]
    .filter((disc) => discs.some((one) => one.path === disc))
    .map((disc) => ({ path: disc, reason: 'this disc is left out, so its game is not whole in the output' }));
}
