import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { statOf } from './stamp.ts';

/** Every file and folder that Cartwright makes for itself among the user's starts with this; scans skip them. */
export const OWN_PREFIX = '.cartwright-';

const EXTENSION = /(?=\d*[a-z]|\d{3}$)[a-z\d_-]{1,32}$/iy;
const DOUBLE_EXTENSION = /^\.(tar\.gz|nkit\.iso)$/i;

export function isWithin(folder: string, file: string): boolean {
  if (file.length > folder.length && file[folder.length] !== path.sep && !folder.endsWith(path.sep)) return false;
  return file.startsWith(folder);
}

/** Replaces a leading `~` with the home folder. The shell does not, in a template that has to be quoted. */
export function expandHome(given: string): string {
  return /^~($|[\\/])/.test(given) ? os.homedir() + given.slice(1) : given;
}

/** `file` itself if it exists, else the closest folder above it that does. */
export function nearestExisting(file: string): string {
  let at = file;
  while (!statOf(at) && path.dirname(at) !== at) at = path.dirname(at);
  return at;
}

/** The one absolute spelling of a path that need not exist yet, so that equal files have equal paths. */
export function canonical(given: string): string {
  const absolute = path.resolve(expandHome(given));
  const existing = nearestExisting(absolute);
  if (!statOf(existing)) return absolute;
  return path.join(fs.realpathSync.native(existing), path.relative(existing, absolute));
}

/** Where an extension starts, or the name's length. The tail of "Game v1.0" or "Dr. Mario (World)" is not one. */
function extensionStart(name: string): number {
  const dot = name.lastIndexOf('.');
  EXTENSION.lastIndex = dot + 1;
  if (dot <= 0 || !EXTENSION.test(name)) return name.length;
  const before = name[dot - 4] === '.' ? dot - 4 : dot - 5;
  return before > 0 && name[before] === '.' && DOUBLE_EXTENSION.test(name.slice(before)) ? before : dot;
}

export function splitExtension(name: string): [stem: string, extension: string] {
  const start = extensionStart(name);
  return [name.slice(0, start), name.slice(start)];
}

export function extensionOf(name: string): string {
  return name.slice(extensionStart(name)).toLowerCase();
}

/** `path.dirname` of a normalised path. It is asked of every file several times over, and this is much faster. */
export function folderOf(file: string): string {
  const end = file.lastIndexOf(path.sep);
  return end > 0 && path.sep === '/' ? file.slice(0, end) : path.dirname(file);
}

/** Gives a name in lower case and one Unicode form, for comparing as FAT, Windows and macOS do. */
export function folded(file: string): string {
  return file.normalize().toLowerCase();
}

/** Whether some folder on the way lists both spellings, which shows that its file system tells them apart. */
function areListedApart(a: string, b: string): boolean {
  if (a === b || path.dirname(a) === a) return false;
  const names = [path.basename(a), path.basename(b)];
  const listed = names[0] === names[1] ? [] : fs.readdirSync(path.dirname(a));
  return names.every((name) => listed.includes(name)) || areListedApart(path.dirname(a), path.dirname(b));
}

/** Whether two paths lead to the same data, as a file and a link to it do. Windows' file numbers do not fit a double. */
export function isSameInode(a: string, b: string): boolean {
  if (!statOf(a) || !statOf(b)) return false;
  const one = fs.statSync(a, { bigint: true });
  const other = fs.statSync(b, { bigint: true });
  // Some shares give every file the number 0.
  return one.dev === other.dev && one.ino === other.ino && one.ino !== 0n;
}

/**
 * Whether two paths lead to one and the same file, so that removing one name would take the other with it.
 * Inode numbers alone cannot tell: hard links share one, and FUSE and network drives give each spelling its own.
 */
export function isSameFile(a: string, b: string): boolean {
  if (!statOf(a) || !statOf(b)) return false;
  const first = fs.realpathSync.native(a);
  const second = fs.realpathSync.native(b);
  if (folded(first) === folded(second)) return !areListedApart(first, second);
  // A bind mount or a short name.
  return isSameInode(a, b) && fs.statSync(a).nlink === 1;
}
