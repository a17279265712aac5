// The 32-byte entries that a FAT folder is made of.

import type { CardFolder, Item } from './folder.ts';
import { slotsOf } from './names.ts';

export const SLOT = 32;
const FOLDER = 0x10;
const ARCHIVE = 0x20;
const LONG_NAME = 0x0f;
const LAST_PART = 0x40;
/** Where a long name's entry keeps its 13 characters. */
const LETTER_PLACES = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];
const EARLIEST = new Date(1980, 0, 1);
const LATEST = new Date(2107, 11, 31, 23, 59, 58);

/** With `.` and `..`, and an empty entry at the end: the tutorial's driver runs on past a folder that has none. */
export const folderBytes = (folder: CardFolder): number =>
  SLOT * folder.children.reduce((slots, { name }) => slots + slotsOf(name), 3);

/** `parent` is undefined for the root, which has no `.` and `..`. */
export function folderEntries(
  folder: CardFolder,
  parent: number | undefined,
  clusterOf: (item: Item) => number,
): Buffer {
  const bytes = Buffer.alloc(folderBytes(folder));
  let slots = 0;
  const next = (): Buffer => bytes.subarray(slots * SLOT, ++slots * SLOT);
  if (parent !== undefined) {
    describe(next(), '.'.padEnd(11), folder, clusterOf(folder));
    describe(next(), '..'.padEnd(11), folder, parent);
  }
  for (const item of folder.children) {
    const [stem = '', extension = ''] = item.name.short.split('.');
    const short = stem.padEnd(8) + extension.padEnd(3);
    const parts = slotsOf(item.name) - 1;
    for (let part = parts; part > 0; part--) spell(next(), item.name.long!, part, part === parts, short);
    describe(next(), short, item, clusterOf(item));
  }
  return bytes;
}

function spell(entry: Buffer, long: string, part: number, isLast: boolean, short: string): void {
  entry[0] = part | (isLast ? LAST_PART : 0);
  entry[11] = LONG_NAME;
  entry[13] = Buffer.from(short).reduce((sum, byte) => ((sum >> 1) + (sum << 7) + byte) & 0xff, 0);
  for (const [index, place] of LETTER_PLACES.entries()) {
    const at = (part - 1) * 13 + index;
    entry.writeUInt16LE(at < long.length ? long.charCodeAt(at) : at === long.length ? 0 : 0xffff, place);
  }
}

function describe(entry: Buffer, short: string, item: Item, cluster: number): void {
  // FAT keeps local time, in steps of two seconds.
  const when = item.modified > LATEST ? LATEST : item.modified > EARLIEST ? item.modified : EARLIEST;
  const date = ((when.getFullYear() - 1980) << 9) | ((when.getMonth() + 1) << 5) | when.getDate();
  const time = (when.getHours() << 11) | (when.getMinutes() << 5) | (when.getSeconds() >> 1);
  entry.write(short, 'latin1');
  entry[11] = 'children' in item ? FOLDER : ARCHIVE;
  for (const place of [14, 22]) entry.writeUInt16LE(time, place);
  for (const place of [16, 18, 24]) entry.writeUInt16LE(date, place);
  entry.writeUInt16LE(cluster >>> 16, 20);
  entry.writeUInt16LE(cluster & 0xffff, 26);
  entry.writeUInt32LE('children' in item ? 0 : item.size, 28);
}
