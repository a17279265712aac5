import { randomInt } from 'node:crypto';
import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { extensionOf, folded, formatOf, OpenArchives, splitExtension } from '../../files/index.ts';
import {
  isGameExtension,
  type Library,
  type GameRef,
  gameOfFolder,
  sharedTitle,
  type TagFilter,
  titleKey,
} from '../../library/index.ts';
import { traitsOf } from '../../systems/index.ts';
import { findByName } from './by-name.ts';
import { findTitle, quoted } from './by-title.ts';
import { isCore, isListing, listedGame, listingRoute, readShortcut, systemOfCore } from './mister-files.ts';
import type { Target } from './model.ts';
import { isAbsolute, type Place, placesOf, type Route, routeOf } from './places.ts';
import { findFirst } from './search.ts';
import { knownSystem } from './system-names.ts';

export interface PathRequest {
  library: Library;
  /** The system that the user has named. */
  system?: string;
  tags: TagFilter;
  /** A shortcut may not lead to another. */
  inShortcut?: boolean;
  /** An archive of several games gives one at random. */
  anyOfPack?: boolean;
}

const URI = /^([a-z][a-z\d+.-]+):\/\//i;
const DOWNLOADED = ['http', 'https', 'smb'];
const MAX_SHORTCUT_FILES = 8;

const asGame = (game: GameRef): Target => ({ kind: 'game', game });

/** Runs `find`, and returns a UserError instead of throwing it. */
export async function orError<T>(find: () => T | Promise<T>): Promise<T | UserError> {
  try {
    return await find();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

function coreTarget(core: string): Target {
  const system = systemOfCore(core);
  if (!system) throw new UserError(`Cartwright knows no system for the core "${core}".`);
  return { kind: 'system', system };
}

async function followShortcut(request: PathRequest, place: Place): Promise<Target> {
  if (request.inShortcut) throw new FileError(place.path, 'a shortcut may not name another shortcut');
  const { core, files } = readShortcut(place);
  if (files.length === 0) return coreTarget(core);
  const system = systemOfCore(core);
  let failure: UserError | undefined;
  for (const file of files.slice(0, MAX_SHORTCUT_FILES)) {
    // Its paths start in the core's games folder, and often climb from there to the root.
    const climbed = file.replace(/^(?:\.\.\/)+/, '');
    const inGames = climbed === file && system ? `${system}/${file}` : climbed;
    const route = routeOf(isAbsolute(file) ? file : climbed.startsWith('media/') ? `/${climbed}` : inGames);
    const target = await orError(() =>
      followRoute({ ...request, inShortcut: true }, { ...route, system: route.system ?? system }),
    );
    if (!(target instanceof UserError)) return target;
    failure ??= target;
  }
  throw new FileError(place.path, `the game that this shortcut names was not found. ${failure!.message}`);
}

/** Finds an `.mra` inside a zip, which the index would take for one arcade game. */
async function packedMra({ path: file, inside }: Place): Promise<Target | undefined> {
  const archives = new OpenArchives();
  try {
    const { entries } = await archives.open(file, formatOf(file)!);
    const entry = entries.find(({ name }) => folded(name) === folded(inside))?.name;
    const name = entry && splitExtension(path.posix.basename(entry))[0];
    return name ? asGame({ system: 'Arcade', title: sharedTitle(name), name, path: file, entry }) : undefined;
  } catch (error) {
    throw FileError.at(file, error);
  } finally {
    archives.closeAll();
  }
}

/** The game at a place. Undefined if the route does not end at one, as when a zip lacks the entry. */
export async function targetAt(request: PathRequest, place: Place): Promise<Target | undefined> {
  const { path: file, stats, inside } = place;
  if (stats.isDirectory()) {
    const set = gameOfFolder(file, request.system);
    return set && asGame(set);
  }
  if (!stats.isFile()) throw new FileError(file, 'only a regular file can be a game');
  if (isListing(file)) return asGame(listedGame(place));
  if (inside && !formatOf(file)) return undefined;
  if (extensionOf(file) === '.mgl') return followShortcut(request, place);
  if (extensionOf(file) === '.rbf') return coreTarget(path.basename(file));

  if (extensionOf(inside) === '.mra') return packedMra(place);

  const game = await request.library.lookup.gameAt(file, request.system, (games) => {
    // A disc or an arcade set is played whole, whichever of its files is named.
    if (games.length === 1 && (!inside || games[0]!.entry === '')) return games[0];
    if (inside)
      return games.find(({ entry }) => entry === inside) ?? games.find(({ entry }) => folded(entry) === folded(inside));
    if (request.anyOfPack) return games[randomInt(games.length)];
    const titles = [...new Set(games.map(({ name }) => sharedTitle(name)))];
    if (titles.length === 1) return request.library.lookup.preferred(games);
    throw new FileError(
      file,
      `it holds ${games.length} games, such as ${quoted(titles.slice(0, 2))}; add a slash and one's file name`,
    );
  });
  return game && asGame(game);
}

async function onDisk(request: PathRequest, route: Route | undefined): Promise<Target | undefined> {
  for (const place of route ? placesOf(request.library, route) : []) {
    const target = await targetAt(request, place);
    if (target) return target;
  }
  return undefined;
}

/** A Neo Geo set is the same game zipped or not. */
function unzipped(route: Route): Route | undefined {
  const [stem, extension] = splitExtension(route.parts.at(-1) ?? '');
  if (!traitsOf(route.system).setsMayBeFolders || extension.toLowerCase() !== '.zip') return undefined;
  return { ...route, isAbsolute: false, parts: [...route.parts.slice(0, -1), stem] };
}

/** The ways to find in the index what is not on the disk, in order. The first one's failure says the most. */
function waysTo(
  { library: { lookup }, system: given, tags }: PathRequest,
  route: Route,
): (() => GameRef | undefined)[] {
  const { text, parts } = route;
  const system = given ?? route.system;
  const extension = extensionOf(parts.at(-1) ?? '');
  const title = route.system ? text.slice(text.search(/[\\/]/) + 1) : text;
  const byName = (): GameRef => findByName(lookup, route, given, tags);
  /** For the titles that look like something else: "Mr.Do", "Q*bert". */
  const ownTitle = (): GameRef | undefined => {
    const [version] = system ? lookup.versionsCalled({ system, key: titleKey(sharedTitle(title)) }) : [];
    return version && findTitle(lookup, system!, title, tags).game;
  };

  if (route.isAbsolute) return [byName];
  if (text.includes('*')) {
    const search = (): GameRef => findFirst(lookup, route.system || !system ? text : `${system}/${text}`, tags);
    return /^[^*]*\w\*\w[^*]*$/.test(title) ? [ownTitle, search] : [search];
  }
  if (isGameExtension(extension) || extension === '.mgl') return [byName, ownTitle];
  if (!system) return extension ? [byName] : [];
  const byTitle = (): GameRef => findTitle(lookup, system, title, tags).game;
  // An arcade set goes by its file's short name too.
  return extension || parts.length > 2 || traitsOf(system).hasSets ? [byTitle, byName] : [byTitle];
}

async function followRoute(request: PathRequest, route: Route): Promise<Target> {
  const { text, parts, system } = route;
  if (isCore(route)) return coreTarget(parts.at(-1)!);
  // Looking for a title on the disk would mean listing its console's folder, in case it is spelled otherwise there.
  const isTitle =
    !route.isAbsolute && system && !traitsOf(system).setsMayBeFolders && parts.length === 2 && !extensionOf(parts[1]!);
  for (const way of isTitle ? [] : [route, listingRoute(route), unzipped(route)]) {
    const target = await onDisk(request, way);
    if (target) return target;
  }

  let failure: UserError | undefined;
  for (const way of waysTo(request, route)) {
    const game = await orError(way);
    if (game instanceof UserError) failure ??= game;
    else if (game) return asGame(game);
  }
  if (failure) throw failure;
  if (parts.length > 1) knownSystem(parts[0]!);
  throw new UserError(
    `"${text}" is no file in the library. To find a game by its title, start with its system, as in SNES/${text}.`,
  );
}

/** Finds what the argument of `launch` names, in any of its formats. */
export async function findPath(request: PathRequest, text: string): Promise<Target> {
  const scheme = URI.exec(text)?.[1]!.toLowerCase();
  if (scheme && DOWNLOADED.includes(scheme))
    throw new UserError(
      `A game from "${text}" needs its system, as in ?system=Genesis, and has to be downloaded first.`,
    );
  if (scheme) return { kind: 'uri', uri: text };
  const route = routeOf(text);
  if (!route.isAbsolute && route.parts.includes('..'))
    throw new UserError(`"${text}" leads out of the library's folders. Write it without "..".`);
  return followRoute(request, route);
}
