// Finds the files that belong to a game by bearing its name: its sidecars and its companions.

import path from 'node:path';

import { extensionOf, folded, splitExtension } from '../files/index.ts';
import {
  type FileKind,
  isCompanionFolder,
  isCompanionKind,
  isDeviceFile,
  isStartableKind,
  kindOf,
} from './file-kinds.ts';
import type { Listings } from './listings.ts';

export interface Namesake {
  file: string;
  /** A sidecar is a part of the game, which does not run as it should without. A companion only belongs to it. */
  role: 'sidecar' | 'companion';
  /** What follows the game's name in its own: `.srm`, `-2.pcm`, `.state1.png`. */
  suffix: string;
  /** Its name starts with the game's extension too, as in `Game.sfc.sav`. */
  hasGameExtension: boolean;
  /** The folders between the game's and it, such as `media/covers`. */
  subfolder: string;
}

const MAX_SUBFOLDER_DEPTH = 2;
/** What emulators and scrapers put between a game's name and the extension: a slot, a time, a kind of picture. */
const ADDED_TO_NAME =
  /(?:-\d{6}-\d{6}|[_-]\d{1,3}|_vmu_save_[A-D]\d|[_-](?:image|thumb|marquee|video|manual|map|fanart|boxback|bezel|titleshot|cover|front|back)| \((?:manual|map)\))$/i;
/** Which file a sidecar goes with, where several have its name. */
const SIDECAR_OF: Record<string, readonly string[]> = { '.ccd': ['.img'], '.sub': ['.img', '.bin'], '.mds': ['.mdf'] };

/** The files of one folder that can be started, by their stems and by their whole names. */
type GamesByName = Map<string, { name: string; isWholeName: boolean }[]>;

function indexGames(names: readonly string[]): GamesByName {
  const index: GamesByName = new Map();
  const add = (key: string, name: string, isWholeName: boolean): void => {
    if (!index.get(key)?.push({ name, isWholeName })) index.set(key, [{ name, isWholeName }]);
  };
  for (const name of names) {
    add(folded(splitExtension(name)[0]), name, false);
    add(folded(name), name, true);
  }
  return index;
}

/** Yields the names of the games that a file may belong to, the longest first. */
function* possibleOwners(name: string, kind: FileKind): Generator<string> {
  for (let end = name.lastIndexOf('.'); end > 0; end = name.lastIndexOf('.', end - 1)) {
    // "Dr. Mario.png" is not a picture of "Dr".
    if (/\s/.test(name.slice(end))) return;
    const stem = name.slice(0, end);
    yield stem;
    if (kind !== 'unknown' && kind !== 'other' && ADDED_TO_NAME.test(stem)) yield stem.replace(ADDED_TO_NAME, '');
  }
}

function* filesBelow(folder: string, subfolder: string, listings: Listings): Generator<[string, string]> {
  const { files, folders } = listings.of(path.join(folder, subfolder));
  for (const name of files) yield [subfolder, name];
  if (subfolder.split('/').length < MAX_SUBFOLDER_DEPTH)
    for (const name of folders) yield* filesBelow(folder, `${subfolder}/${name}`, listings);
}

/**
 * Gives the sidecars and companions of the games in a folder, by the game's file. Where several games share a name, a
 * file belongs to each. With `subfolders`, those in folders such as `saves` and `media` are found too.
 */
export function namesakesIn(folder: string, listings: Listings, { subfolders = false } = {}): Map<string, Namesake[]> {
  const { files, folders } = listings.of(folder);
  const games: string[] = [];
  const others: [subfolder: string, name: string][] = [];
  for (const name of files) {
    if (isStartableKind(kindOf(name))) games.push(name);
    else others.push(['', name]);
  }
  for (const name of subfolders && games.length > 0 ? folders.filter(isCompanionFolder) : [])
    for (const file of filesBelow(folder, name, listings)) others.push(file);

  const namesakes = new Map<string, Namesake[]>();
  const index = indexGames(others.length > 0 ? games : []);
  for (const [subfolder, name] of others) {
    const kind = kindOf(name);
    if (isStartableKind(kind) || (isDeviceFile(name) && !isCompanionKind(kind))) continue;
    for (const stem of possibleOwners(name, kind)) {
      let owners = index.get(folded(stem));
      if (!owners) continue;
      const role = kind === 'sidecar' && subfolder === '' ? 'sidecar' : 'companion';
      const likeliest = owners.filter((owner) => SIDECAR_OF[extensionOf(name)]?.includes(extensionOf(owner.name)));
      if (likeliest.length > 0) owners = likeliest;
      for (const owner of owners) {
        const game = path.join(folder, owner.name);
        const file = path.join(folder, subfolder, name);
        const namesake = {
          file,
          role,
          suffix: name.slice(stem.length),
          hasGameExtension: owner.isWholeName,
          subfolder,
        };
        namesakes.set(game, [...(namesakes.get(game) ?? []), namesake as Namesake]);
      }
      break;
    }
  }
  return namesakes;
}

/** Gives the name that a sidecar or companion must have to go with a game's file of this name. */
export function namesakeName({ suffix, hasGameExtension }: Namesake, gameFile: string): string {
  return (hasGameExtension ? gameFile : splitExtension(gameFile)[0]) + suffix;
}
