import { randomInt } from 'node:crypto';
import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { isWithin } from '../../files/index.ts';
import {
  type IndexedFile,
  gameFilesIn,
  type Library,
  type Lookup,
  type TagFilter,
  tagFilterTest,
  tagsOfName,
  type Title,
} from '../../library/index.ts';
import { shuffled } from '../shuffle.ts';
import { orError, targetAt } from './by-path.ts';
import { quoted } from './by-title.ts';
import type { Target } from './model.ts';
import { isAbsolute, placesOf, placeUnder, routeOf } from './places.ts';
import { fileTest, readSearch, type Search, titlesFor, versionFitting, withTags } from './search.ts';
import { knownSystem, systemNamed } from './system-names.ts';

/** Something to draw from, all of which have the same chance. It gives nothing if no game in it fits. */
type Pool = () => Promise<Target | undefined> | Target | undefined;

/** So many titles are drawn blindly before those that fit are listed, which means reading the whole index. */
const BLIND_DRAWS = 24;
const MAX_BROKEN_FILES = 50;
/** Each may mean reading the whole index. */
const MAX_PATTERNS = 8;

function firstFitting(
  lookup: Lookup,
  titles: Iterable<Title>,
  tags: TagFilter,
  fits: (file: IndexedFile) => boolean,
): Target | undefined {
  for (const title of titles) {
    const version = versionFitting(lookup, title, tags, (file) => !file.offline && fits(file));
    if (version) return { kind: 'game', game: lookup.refOf(version.files[0]) };
  }
  return undefined;
}

/** A pool for each system that a search covers. */
function systemPools(lookup: Lookup, search: Search, tags: TagFilter): Map<string, Pool> {
  let fitting: Title[] | undefined;
  function* titles(system: string, count: number): Generator<Title> {
    for (let left = fitting ? 0 : BLIND_DRAWS; left > 0; left--) yield* lookup.titlesFrom(system, randomInt(count), 1);
    fitting ??= titlesFor(lookup, search, tags, true);
    yield* shuffled(fitting.filter((title) => title.system === system));
  }
  return new Map(
    [...lookup.countBySystem()]
      .filter(([system]) => system === (search.system ?? system))
      .map(([system, count]) => [
        `${system}/${search.pieces.join('*')}`,
        () => firstFitting(lookup, titles(system, count), tags, fileTest(search)),
      ]),
  );
}

/** A folder's own files; if none of them will do, the library's games below it. */
function folderPool(library: Library, folder: string, tags: TagFilter): Pool {
  const passes = tagFilterTest(tags);
  return async () => {
    let broken = 0;
    for (const name of shuffled(gameFilesIn(folder))) {
      const place = placeUnder(folder, [name]);
      const target = place && (await orError(() => targetAt({ library, tags, anyOfPack: true }, place)));
      if (!target || target instanceof UserError) {
        if (++broken === MAX_BROKEN_FILES) break;
      } else if (passes(tagsOfName(target.kind === 'game' ? target.game.name : name))) return target;
    }
    const titles = shuffled(library.lookup.titlesUnder(folder));
    return firstFitting(library.lookup, titles, tags, (file) => isWithin(folder, file.path));
  };
}

function poolsOf(library: Library, query: string, tags: TagFilter): Map<string, Pool> {
  const { lookup } = library;
  const ofSystems = (system?: string): Map<string, Pool> => systemPools(lookup, { system, pieces: ['', ''] }, tags);
  if (query.toLowerCase() === 'all') return ofSystems();
  if (!isAbsolute(query) && !/[/*]/.test(query) && systemNamed(query)) return ofSystems(systemNamed(query));

  if (isAbsolute(query) || !query.includes('*')) {
    const route = routeOf(query);
    for (const { path: folder, stats } of placesOf(library, route))
      if (stats.isDirectory()) return new Map([[path.join(folder, path.sep), folderPool(library, folder, tags)]]);
    if (route.isAbsolute && route.system && route.parts.length === 1) return ofSystems(route.system);
    if (route.isAbsolute) throw new UserError(`There is no folder "${query}", here or in the library's folders.`);
    if (route.parts[0]?.toLowerCase() !== 'all') knownSystem(route.parts[0] ?? query);
  }

  return systemPools(lookup, readSearch(query), tags);
}

/** Draws a system, then one of its titles, and starts that in its preferred version. */
export async function findRandom(library: Library, given: readonly string[], tags: TagFilter): Promise<Target> {
  const isList = given.every(
    (query) => isAbsolute(query) || systemNamed(query.split('/')[0]!) || /^all(?:\/|$)/i.test(query),
  );
  // The commas in a folder's name or a pattern have been taken for those of a list.
  const commas = isList || !/[/*]/.test(given[0] ?? '') ? [] : [',', ', '];
  const queries = given.map((query) => query.trim()).filter(Boolean);
  if (queries.length === 0) throw new UserError('launch.random needs a system, "all", a folder or a pattern.');
  if (queries.filter((query) => /[/*]/.test(query)).length > MAX_PATTERNS)
    throw new UserError(`launch.random takes ${MAX_PATTERNS} patterns or folders at most.`);
  let failure: UserError | undefined;
  for (const reading of commas.length > 0 ? commas.map((comma) => [queries.join(comma)]) : [queries]) {
    const pools = await orError(() => new Map(reading.flatMap((query) => [...poolsOf(library, query, tags)])));
    if (pools instanceof UserError) failure = pools;
    else {
      for (const draw of shuffled([...pools.values()])) {
        const target = await draw();
        if (target) return target;
      }
    }
  }
  throw (
    failure ?? new UserError(`The library has no game on a connected drive for ${quoted(queries)}${withTags(tags)}.`)
  );
}
