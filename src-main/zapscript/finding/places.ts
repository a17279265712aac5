import fs from 'node:fs';
import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { folded, isWithin } from '../../files/index.ts';
import type { Library } from '../../library/index.ts';
import { systemNamed } from './system-names.ts';

/** A path as a token gives it, which may be another device's. */
export interface Route {
  text: string;
  isAbsolute: boolean;
  /** What follows the device's own folders: `SNES/Game.sfc`, or `_@Favorites/Game.mgl`. */
  parts: string[];
  /** The system that one of its folders names. */
  system?: string;
}

/** What is on the disk. `inside` is the rest of a path that leads on through a file, such as a zip. */
export interface Place {
  path: string;
  stats: fs.Stats;
  inside: string;
}

const MISTER_ROOT = /^\/media\/(?:fat|usb\d+|network)(?:\/cifs)?(?=\/|$)/i;
const GAMES_FOLDERS = ['games', 'roms'];
/** Windows' shares and devices, and the folder under which Unix mounts any host that is named. */
const REACHES_OUT = /^(?:[\\/]{2}|[\\/]\?\?[\\/]|\/net\/)/i;

export const isAbsolute = (text: string): boolean => /^(?:[\\/]|[a-z]:[\\/])/i.test(text);

export function routeOf(text: string): Route {
  const slashed = text.replaceAll('\\', '/');
  const split = (rest: string): string[] => rest.split('/').filter((part) => part !== '' && part !== '.');
  const isGames = (part = ''): boolean => GAMES_FOLDERS.includes(part.toLowerCase());
  if (!isAbsolute(text)) {
    const parts = split(slashed);
    if (parts.length > 2 && isGames(parts[0])) parts.shift();
    return { text, isAbsolute: false, parts, system: parts.length > 1 ? systemNamed(parts[0]!) : undefined };
  }
  const whole = path.posix.normalize(slashed);
  let parts = split(whole.replace(MISTER_ROOT, ''));
  if (!MISTER_ROOT.test(whole)) {
    const below = parts.findIndex((part, at) => isGames(parts[at - 1]) && systemNamed(part));
    const start = below >= 0 ? below : parts.findLastIndex((part) => systemNamed(part));
    if (start >= 0) parts = parts.slice(start);
  } else if (parts.length > 1 && isGames(parts[0])) parts.shift();
  return { text, isAbsolute: true, parts, system: systemNamed(parts[0] ?? '') };
}

/** Gives undefined in place of any error, so that what cannot be read counts as missing. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

const statsAt = (file: string): fs.Stats | undefined => attempt(() => fs.statSync(file, { throwIfNoEntry: false }));

/** Follows `parts` down from a folder, in any case. */
export function placeUnder(folder: string, parts: readonly string[]): Place | undefined {
  let at = folder;
  let stats = statsAt(folder);
  for (const [depth, part] of parts.entries()) {
    if (!stats?.isDirectory()) return stats && { path: at, stats, inside: parts.slice(depth).join('/') };
    if (part === '..') return undefined;
    let name: string | undefined = part;
    if (!(stats = statsAt(path.join(at, part)))) {
      const wanted = folded(part);
      name = attempt(() => fs.readdirSync(at))?.find((other) => folded(other) === wanted);
      if (name === undefined) return undefined;
      stats = statsAt(path.join(at, name));
    }
    at = path.join(at, name);
  }
  return stats && { path: at, stats, inside: '' };
}

/** The places on this computer that a route can mean, the likeliest first. */
export function* placesOf(library: Library, { text, isAbsolute, parts, system }: Route): Generator<Place> {
  const roots = library.lookup.roots();
  function* under(folders: readonly string[], rest: readonly string[]): Generator<Place> {
    for (const folder of folders) {
      const place = placeUnder(folder, rest);
      if (place) yield place;
    }
  }

  if (isAbsolute) {
    const local = path.normalize(text);
    // The user has chosen to reach a share that is in the library.
    const chosen = roots.find((root) => isWithin(root, local));
    if ((REACHES_OUT.test(text) || REACHES_OUT.test(local)) && !(chosen && REACHES_OUT.test(chosen)))
      throw new UserError(
        `"${text}" is a network or device path, which a token may not open. Add its folder to the library, or use an smb:// address.`,
      );
    const start = chosen ?? path.parse(local).root;
    if (path.isAbsolute(text)) yield* under([start], local.slice(start.length).split(path.sep).filter(Boolean));
  }

  const [first = '', ...rest] = parts;
  const isNamed = (folder: string, name: string): boolean => folded(path.basename(folder)) === folded(name);
  // A card's own folders, such as _Arcade, lie beside its games folder.
  const cards = library
    .folders()
    .filter((folder) => isNamed(folder, 'games'))
    .map((folder) => path.dirname(folder));
  const inner = roots.flatMap((root) => GAMES_FOLDERS.map((name) => path.join(root, name)));
  yield* under(parts.length === 0 ? library.folders() : [...roots, ...inner, ...cards], parts);
  const named = roots.filter((root) => isNamed(root, first));
  yield* under(named, rest);
  if (system) yield* under(library.lookup.foldersOf(system), rest);
}
