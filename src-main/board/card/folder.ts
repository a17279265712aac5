// What of a host folder goes on a card, and reading it. Nothing here opens a file for writing.

import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import type { Convert, Warn } from './medium.ts';
import { type FatName, fatNames, slotsOf } from './names.ts';

const MAX_ENTRIES = 50_000;
const MAX_DEPTH = 32;
const MAX_CARD_BYTES = 2 ** 40;
const MAX_CONVERTED_BYTES = 32 * 2 ** 20;
const MAX_FILE_BYTES = 2 ** 32 - 1;
/** FAT's 65,536, less `.`, `..` and the entry that marks the end. */
const MAX_SLOTS = 65_533;

export interface CardFile {
  name: FatName;
  modified: Date;
  size: number;
  read(position: number, into: Uint8Array): void;
}

export interface CardFolder {
  name: FatName;
  modified: Date;
  children: Item[];
}

export type Item = CardFile | CardFolder;

/** Paths are bytes, since a name that is not UTF-8 cannot be opened through a string. */
interface PendingFolder {
  place: Buffer;
  folder: CardFolder;
  /** The device and inode of this folder and of those that it is in. */
  ancestors: string[];
}

const identityOf = (place: Buffer): string => {
  const { dev, ino } = fs.statSync(place, { bigint: true });
  // Some network file systems number no inodes.
  return ino ? `${dev}:${ino}` : fs.realpathSync.native(place, 'latin1');
};

/** Goes level by level, so that what a limit leaves out is what lies deepest. */
export function scanFolder(top: string, warn: Warn, convert?: Convert): CardFolder {
  const start = Buffer.from(path.resolve(top));
  const root: CardFolder = { name: { short: '' }, modified: new Date(0), children: [] };
  const queue: PendingFolder[] = [{ place: start, folder: root, ancestors: [identityOf(start)] }];
  const room = { entries: MAX_ENTRIES, bytes: MAX_CARD_BYTES, converted: MAX_CONVERTED_BYTES };
  const leaveOut = (place: Buffer, cause: unknown): void =>
    warn(String(place), `left off the card: ${FileError.at(String(place), cause).reason}`);

  function converted(place: Buffer, hostName: string, file: CardFile): CardFile {
    const read = (): Uint8Array => {
      if (file.size > room.converted) throw new Error('a card converts 32 MiB at most; choose a smaller folder');
      const bytes = new Uint8Array(file.size);
      room.converted -= file.size;
      file.read(0, bytes);
      return bytes;
    };
    try {
      const bytes = convert?.(hostName, read);
      if (!bytes) return file;
      room.converted -= bytes.length;
      return { ...file, size: bytes.length, read: (at, into) => into.set(bytes.subarray(at, at + into.length)) };
    } catch (error) {
      warn(String(place), `not converted: ${FileError.at(hostName, error).reason}`);
      return file;
    }
  }

  function itemAt(place: Buffer, hostName: string, name: FatName, ancestors: string[]): Item {
    const stats = fs.statSync(place);
    if (stats.isDirectory()) {
      const identity = identityOf(place);
      if (ancestors.includes(identity)) throw new Error('a link to a folder that it is in');
      if (ancestors.length > MAX_DEPTH) throw new Error(`more than ${MAX_DEPTH} folders deep`);
      const folder = { name, modified: stats.mtime, children: [] };
      queue.push({ place, folder, ancestors: [...ancestors, identity] });
      return folder;
    }
    if (!stats.isFile()) throw new Error('neither a file nor a folder');
    if (stats.size > MAX_FILE_BYTES) throw new Error('FAT holds only files under 4 GiB');
    if (stats.size > room.bytes) throw new Error('a card holds 1 TiB; choose a smaller folder');
    room.bytes -= stats.size;
    const read: CardFile['read'] = (position, into) => readUnchanged(place, stats.size, stats.mtimeMs, position, into);
    return converted(place, hostName, { name, modified: stats.mtime, size: stats.size, read });
  }

  function fill({ place, folder, ancestors }: PendingFolder): void {
    const listed = list(place);
    const entries = listed.slice(0, room.entries);
    room.entries -= listed.length;
    const names = fatNames(entries.map(({ text }) => text));
    let slots = 0;
    for (const [at, { bytes, text }] of entries.entries()) {
      slots += slotsOf(names[at]!);
      if (slots > MAX_SLOTS) {
        return warn(String(place), `too many names for one FAT folder; those from "${text}" on are left off the card`);
      }
      const child = Buffer.concat([place, Buffer.from(path.sep), bytes]);
      try {
        folder.children.push(itemAt(child, text, names[at]!, ancestors));
      } catch (error) {
        leaveOut(child, error);
      }
    }
  }

  for (const pending of queue) {
    try {
      fill(pending);
    } catch (error) {
      if (pending.folder === root) throw error;
      warn(String(pending.place), `empty on the card: ${FileError.at(String(pending.place), error).reason}`);
    }
    if (room.entries >= 0) continue;
    warn(top, 'a card holds 50,000 files and folders, so the deepest are left off; choose a smaller folder');
    break;
  }
  return root;
}

/** In an order that is the same on every machine. */
function list(folder: Buffer): { bytes: Buffer; text: string }[] {
  return fs
    .readdirSync(folder, 'buffer')
    .map((bytes) => {
      const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
      return { bytes, text, key: text.toUpperCase() };
    })
    .sort((a, b) => (a.key === b.key ? Buffer.compare(a.bytes, b.bytes) : a.key < b.key ? -1 : 1));
}

/** A file that has changed fails to read, since half of the old and half of the new would be neither. */
function readUnchanged(place: Buffer, size: number, modified: number, position: number, into: Uint8Array): void {
  let file: number | undefined;
  try {
    // Without O_NONBLOCK, a pipe put in the file's place would stop the board for good.
    file = fs.openSync(place, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    const now = fs.fstatSync(file);
    const isSame = now.size === size && now.mtimeMs === modified;
    if (!isSame || fs.readSync(file, into, 0, into.length, position) < into.length) {
      throw new Error('changed since the card was put in; start the board again to read it');
    }
  } catch (error) {
    throw FileError.at(String(place), error);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}
