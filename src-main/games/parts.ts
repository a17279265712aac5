// Works out which files make one game.

import path from 'node:path';

import { extensionOf, folded, folderOf, splitExtension } from '../files/index.ts';
import { discOf } from '../names/index.ts';
import { isStartableKind, kindOf } from './file-kinds.ts';
import { gameNameOf } from './game-names.ts';
import { Listings } from './listings.ts';
import { type Namesake, namesakesIn } from './namesakes.ts';
import { readSheet, type Sheet } from './sheets.ts';

export interface GameFiles {
  /** The file that starts it: a ROM, an image, an archive, a sheet or a playlist. */
  file: string;
  /** The discs that its playlist lists and that are there, in order. */
  discs: string[];
  /** Every other file that it needs in order to run: discs, tracks and sidecars. */
  parts: string[];
  /** The names of the parts that are not there. */
  missing: string[];
  companions: string[];
}

/** What CloneCD's and Alcohol's descriptions of a disc cannot do without. */
const IMAGE_OF: Record<string, string> = { '.ccd': '.img', '.mds': '.mdf' };

const DISC_NUMBER = /(?:dis[ck]|cd|side|tape|part)[\W_]*(?:\d+|[a-h])(?: of \d+)?$|[\W_][a-h]$|\d+$/;

const untaggedName = (file: string): string => folded(gameNameOf(file)).replace(/\s*[([].*/, '');

/** Gives the letters and digits of a disc's name, without its tags and its number. */
const titleOfDisc = (file: string): string =>
  untaggedName(file)
    .replace(DISC_NUMBER, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

const mayBeDisc = (file: string): boolean =>
  ['game', 'sheet', 'unknown'].includes(kindOf(file)) || extensionOf(file) in IMAGE_OF;

/** Tells a playlist of one game's discs from a list of music or of different games. */
export function listsOneGame(playlist: Sheet): boolean {
  const discs = playlist.references
    .map(({ name, file }) => file ?? path.join(path.dirname(playlist.path), name))
    .filter((disc) => disc !== playlist.path);
  if (discs.length === 0 || !discs.every(mayBeDisc)) return false;
  const titles = discs.map(titleOfDisc);
  const first = titles[0]!;
  if (titles.some((title) => title !== first)) {
    // A bonus disc has a title of its own, which starts with the game's.
    return discs.some((disc) => discOf(gameNameOf(disc))) && titles.every((title) => title.startsWith(first));
  }
  // "Saga 1" and "Saga 2" are a game's disks only if the playlist is named after them, and not "Favourites".
  const differsByNumber = new Set(discs.map(untaggedName)).size > 1;
  return !differsByNumber || discs.some((disc) => discOf(gameNameOf(disc))) || titleOfDisc(playlist.path) === first;
}

/** Finds the files of games on the disk or in an archive. It remembers what it has read, so make a new one for each job. */
export class GameFinder {
  readonly listings: Listings;
  readonly #sheets = new Map<string, Sheet | undefined>();
  readonly #namesakes = new Map<string, Map<string, Namesake[]>>();
  readonly #subfolders: boolean;

  /** With `subfolders`, companions are looked for in folders such as `saves` and `media` too. */
  constructor(listings = new Listings(), { subfolders = false } = {}) {
    this.listings = listings;
    this.#subfolders = subfolders;
  }

  /** Reads a sheet or playlist. Any other file gives nothing. */
  sheet(file: string): Sheet | undefined {
    const kind = kindOf(file);
    if (kind !== 'sheet' && kind !== 'playlist') return undefined;
    if (!this.#sheets.has(file)) this.#sheets.set(file, readSheet(file, this.listings));
    return this.#sheets.get(file);
  }

  /** Gives the sidecars and companions of a folder's games, by the file whose name they bear. */
  namesakesIn(folder: string): ReadonlyMap<string, Namesake[]> {
    let known = this.#namesakes.get(folder);
    if (!known) {
      known = namesakesIn(folder, this.listings, { subfolders: this.#subfolders });
      this.#namesakes.set(folder, known);
    }
    return known;
  }

  namesakesOf(file: string): Namesake[] {
    return this.namesakesIn(folderOf(file)).get(file) ?? [];
  }

  /** Gives all the files of the game that this file starts. */
  filesOf(file: string): GameFiles {
    const game: GameFiles = { file, discs: [], parts: [], missing: [], companions: [] };
    const parts = new Set<string>();
    const companions = new Set<string>();
    const visit = (at: string): void => {
      const isPlaylist = kindOf(at) === 'playlist';
      for (const { name, file: found } of this.#referencesOf(at)) {
        if (found === undefined) game.missing.push(path.posix.basename(name));
        if (found === undefined || found === file || parts.has(found)) continue;
        // Only a playlist can name a sheet, and nothing can name a playlist.
        if (kindOf(found) === 'playlist' || (!isPlaylist && kindOf(found) === 'sheet')) continue;
        parts.add(found);
        if (isPlaylist) game.discs.push(found);
        visit(found);
      }
      for (const { file: found, role } of this.namesakesOf(at)) (role === 'sidecar' ? parts : companions).add(found);
    };
    visit(file);
    parts.delete(file);
    game.parts = [...parts];
    // An audio track can look like a companion.
    game.companions = [...companions].filter((found) => !parts.has(found));
    return game;
  }

  /**
   * Divides a folder's files into games. Those that are part of another game, or its companions, are left out, and so
   * are those that their names show to be no game. A file of an unknown kind counts as a game if it belongs to none.
   */
  gamesIn(folder: string): GameFiles[] {
    const games: GameFiles[] = [];
    const claimed = new Set<string>();
    const prefix = path.join(folder, path.sep);
    for (const name of this.listings.of(folder).files) {
      const kind = kindOf(name);
      if (!isStartableKind(kind) && kind !== 'unknown') continue;
      const file = prefix + name;
      if (kind === 'playlist' && !this.#listsOneGame(file)) continue;
      if (kind !== 'playlist' && kind !== 'sheet' && this.namesakesOf(file).length === 0) {
        games.push({ file, discs: [], parts: [], missing: [], companions: [] });
        continue;
      }
      const game = this.filesOf(file);
      games.push(game);
      for (const other of [...game.parts, ...game.companions]) claimed.add(other);
    }
    return claimed.size === 0 ? games : games.filter(({ file }) => !claimed.has(file));
  }

  #listsOneGame(file: string): boolean {
    const playlist = this.sheet(file);
    return !!playlist && listsOneGame(playlist);
  }

  #referencesOf(file: string): Sheet['references'] {
    const image = IMAGE_OF[extensionOf(file)];
    if (!image) return this.sheet(file)?.references ?? [];
    const name = splitExtension(path.basename(file))[0] + image;
    return [{ name, file: this.listings.find(path.dirname(file), name) }];
  }
}
