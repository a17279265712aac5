import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { splitExtension } from '../../files/index.ts';
import { gameFilesIn, type Library, type GameRef, parseTagFilter } from '../../library/index.ts';
import { findPath } from './by-path.ts';
import { findTitle, type Found } from './by-title.ts';
import type { Target, GameRequest } from './model.ts';
import { type Place, placesOf, routeOf } from './places.ts';
import { portableTitle } from './portable.ts';
import { findRandom } from './random.ts';
import { findFirst } from './search.ts';
import { knownSystem, systemNamed } from './system-names.ts';

const MAX_QUERY_LENGTH = 1024;
const MAX_QUERIES = 256;

function checked(given: string, what: string): string {
  const text = given.trim();
  if (text === '') throw new UserError(`The ${what} is missing.`);
  if (text.length > MAX_QUERY_LENGTH)
    throw new UserError(`A ${what} can be ${MAX_QUERY_LENGTH} characters long, not ${text.length}.`);
  if (text.includes('\0')) throw new UserError(`A ${what} cannot hold a null character.`);
  return text;
}

/** Turns what a launch command asks for into a game. It reads the index and the disk, and writes nothing. */
export class Finder {
  readonly #library: Library;

  constructor(library: Library) {
    this.#library = library;
  }

  /** Finds the target of a launch command, or throws a UserError that says what was looked for and what was nearest. */
  async find(request: GameRequest): Promise<Target> {
    const library = this.#library;
    if (request.command === 'launch.last') return { kind: 'game', game: await this.#last(request.offset) };
    const tags = parseTagFilter(request.tags);
    switch (request.command) {
      case 'launch': {
        const system = request.system ? knownSystem(checked(request.system, 'system')) : undefined;
        return findPath({ library, system, tags }, checked(request.path, 'path'));
      }
      case 'launch.random': {
        if (request.queries.length > MAX_QUERIES)
          throw new UserError(`launch.random takes ${MAX_QUERIES} systems at most.`);
        const queries = request.queries.filter((query) => query.trim()).map((query) => checked(query, 'query'));
        return findRandom(library, queries, tags);
      }
      case 'launch.search':
        return { kind: 'game', game: findFirst(library.lookup, checked(request.query, 'query'), tags) };
      case 'launch.title': {
        const query = checked(request.query, 'title');
        const slash = query.indexOf('/');
        if (slash < 1) {
          const example = systemNamed(query) ? `${query}/Title` : `SNES/${query}`;
          throw new UserError(`"${query}" needs both a system and a title, as in ${example}.`);
        }
        const system = knownSystem(query.slice(0, slash));
        return { kind: 'game', game: findTitle(library.lookup, system, query.slice(slash + 1).trim(), tags).game };
      }
    }
  }

  /** The local file or folder that an absolute, MiSTer or relative path means. */
  locate(given: string): string | undefined {
    return this.#place(given, ({ stats }) => stats.isFile() || stats.isDirectory());
  }

  /** The games that lie directly in such a folder, in natural order. */
  gamesIn(given: string): { name: string; path: string }[] | undefined {
    const folder = this.#place(given, ({ stats }) => stats.isDirectory());
    if (folder === undefined) return undefined;
    return gameFilesIn(folder).map((file) => ({ name: splitExtension(file)[0], path: path.join(folder, file) }));
  }

  /** `System/Title (tag:value)…`, with only the tags that it takes to find this version again. */
  portableTitle(id: number): string {
    return portableTitle(this.#library.lookup, id);
  }

  /** What `launch.title` would start. `confidence` is 1 for the same title, and less the more was forgiven. */
  lookup(system: string, name: string): Found | undefined {
    try {
      return findTitle(this.#library.lookup, knownSystem(system), checked(name, 'title'), parseTagFilter());
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }

  async #last(offset: number): Promise<GameRef> {
    if (!Number.isSafeInteger(offset) || offset < 1)
      throw new UserError(`launch.last counts from 1, the last game played; it cannot take ${offset}.`);
    const played = this.#library.lookup.played(offset);
    const wanted = played[offset - 1];
    if (played.length === 0) throw new UserError('No game has been played yet.');
    if (!wanted) throw new UserError(`launch.last cannot go back ${offset} games: the history has ${played.length}.`);
    const game = await this.#library.lookup.whereIs(wanted);
    if (game) return game;
    throw new UserError(`"${wanted.place?.name ?? wanted.key}" was played, but is no longer in the library.`);
  }

  #place(given: string, fits: (place: Place) => boolean): string | undefined {
    if (given.trim() === '') return undefined;
    const route = routeOf(checked(given, 'path'));
    for (const place of placesOf(this.#library, { ...route, system: systemNamed(route.parts[0] ?? '') }))
      if (place.inside === '' && fits(place)) return place.path;
    return undefined;
  }
}
