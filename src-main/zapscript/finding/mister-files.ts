import path from 'node:path';

import { SaxesParser } from 'saxes';

import { FileError } from '../../base/index.ts';
import { extensionOf, folded, readText } from '../../files/index.ts';
import { type GameRef, sharedTitle } from '../../library/index.ts';
import { nearest } from '../../output-path/index.ts';
import { traitsOf } from '../../systems/index.ts';
import type { Place, Route } from './places.ts';
import { systemNamed } from './system-names.ts';

// What a MiSTer starts that is not a plain game file.

const CORE_FOLDERS = /^_(?:console|computer|other|utility|llapi|unstable)$/i;
const MAX_SHORTCUT_BYTES = 64 << 10;
const MAX_LISTING_BYTES = 4 << 20;
/** Cores that are named after neither their system nor its folder. */
const CORES: Record<string, string> = { archie: 'Archimedes' };

export const isCore = ({ parts }: Route): boolean =>
  extensionOf(parts.at(-1) ?? '') === '.rbf' ||
  (parts.length > 1 && CORE_FOLDERS.test(parts[0]!) && extensionOf(parts.at(-1)!) === '');

/** The system of `_Console/SNES`, or of `PSX_20220518.rbf`. */
export function systemOfCore(core: string): string | undefined {
  const name = path.posix
    .basename(core.trim())
    .replace(/\.rbf$/i, '')
    .replace(/(?:_(?:llapi|unstable|\d{8}\w*))+$/i, '');
  const key = name.toLowerCase();
  return systemNamed(name) ?? (Object.hasOwn(CORES, key) ? CORES[key] : undefined);
}

/** The core and the files that an `.mgl` shortcut names, a hard disk first. */
export function readShortcut({ path: file, stats }: Place): { core: string; files: string[] } {
  if (stats.size > MAX_SHORTCUT_BYTES)
    throw new FileError(file, 'too large for a MiSTer shortcut, which is under 64 KB');
  const parser = new SaxesParser();
  const files: string[] = [];
  let core = '';
  let open = '';
  // A MiSTer reads shortcuts that are not well-formed, and many have a bare ampersand in a path.
  parser.on('error', () => {});
  parser.on('opentag', ({ name, attributes }) => {
    open = name.toLowerCase();
    if (open === 'file' && attributes.path) files.push(attributes.path);
  });
  parser.on('closetag', () => (open = ''));
  parser.on('text', (text) => open === 'rbf' && (core += text));
  parser.write(readText(file).replace(/&(?!#?\w+;)/g, '&amp;')).close();
  if (!core.trim() && files.length === 0) throw new FileError(file, 'this shortcut names neither a core nor a game');
  const isDisk = (name: string): number => Number(extensionOf(name) === '.vhd');
  return { core: core.trim(), files: files.sort((a, b) => isDisk(b) - isDisk(a)) };
}

export const isListing = (file: string): boolean => /(?:^|[\\/])listings[\\/](?:games|demos)\.txt$/i.test(file);

/** `Amiga/Games/Name` is the newer way to write `Amiga/listings/games.txt/Name`. */
export function listingRoute(route: Route): Route | undefined {
  const [folder, list = '', ...name] = route.parts;
  if (!traitsOf(route.system).hasGameListings || !/^(?:games|demos)$/i.test(list) || name.length === 0)
    return undefined;
  const parts = [folder!, 'listings', `${list.toLowerCase()}.txt`, ...name];
  return { ...route, isAbsolute: false, parts };
}

/** A line of one of AmigaVision's listings. */
export function listedGame({ path: file, stats, inside }: Place): GameRef {
  if (stats.size > MAX_LISTING_BYTES) throw new FileError(file, 'too large for a listing, which is under 4 MB');
  if (inside === '') throw new FileError(file, 'this is a list of games; add a slash and one of its lines');
  const lines = readText(file)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const entry = lines.find((line) => line === inside) ?? lines.find((line) => folded(line) === folded(inside));
  if (entry) return { system: 'Amiga', title: sharedTitle(entry), name: entry, path: file, entry };
  const titles = lines.filter((line) => folded(line).startsWith(folded(inside).slice(0, 2)));
  const guess = nearest(inside, titles.length > 0 ? titles.slice(0, 1000) : lines.slice(0, 1000));
  throw new FileError(file, `it does not list "${inside}"${guess ? `; the nearest is "${guess}"` : ''}`);
}
