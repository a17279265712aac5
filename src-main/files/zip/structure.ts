import zlib from 'node:zlib';

import type { ZipFormat } from '../archives/archive.ts';
import { crcHex } from '../checksums.ts';
import { CENTRAL_HEADER, DEFLATE, END, END_64, END_64_LOCATOR, LOCAL_HEADER, OVERFLOW, STORE, ZSTD } from './layout.ts';
import { compareNames, encodeName } from './names.ts';

// The records of a structured zip. Each follows from its entries alone, so a zip is known for one by building them anew.

export interface Placed {
  name: string;
  size: number;
  crc: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
}

const FORMATS = {
  torrentzip: { comment: 'TORRENTZIPPED-', time: 48128, date: 8600 },
  rvzstd: { comment: 'RVZSTD-', time: 0, date: 0 },
} as const;
const MAXIMUM_COMPRESSION = 2;

type Field = [bytes: 2 | 4 | 8, value: number];

function pack(fields: Field[], ...rest: Buffer[]): Buffer {
  let size = 0;
  for (const [width] of fields) size += width;
  for (const part of rest) size += part.length;
  const bytes = Buffer.allocUnsafe(size);
  let at = 0;
  for (const [width, value] of fields) {
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  }
  for (const part of rest) at += part.copy(bytes, at);
  return bytes;
}

const NO_EXTRA = Buffer.alloc(0);

function zip64Extra(values: number[]): Buffer {
  if (values.length === 0) return NO_EXTRA;
  return pack([[2, 1], [2, values.length * 8], ...values.map((value): Field => [8, value])]);
}

export function methodFor(format: ZipFormat, size: number): number {
  return format === 'torrentzip' ? DEFLATE : size === 0 ? STORE : ZSTD;
}

function header(format: ZipFormat, entry: Placed, before: Field[], after: Field[], extra: Buffer): Buffer {
  const name = encodeName(entry.name);
  const method = methodFor(format, entry.size);
  const common: Field[] = [
    [2, method === ZSTD ? 63 : extra.length > 0 ? 45 : 20],
    [2, MAXIMUM_COMPRESSION | name.flags],
    [2, method],
    [2, FORMATS[format].time],
    [2, FORMATS[format].date],
    [4, entry.crc],
    [4, Math.min(entry.packedSize, OVERFLOW)],
    [4, Math.min(entry.size, OVERFLOW)],
    [2, name.bytes.length],
    [2, extra.length],
  ];
  return pack([...before, ...common, ...after], name.bytes, extra);
}

/** Makes an entry's header. Its length does not depend on `crc` or `packedSize`, so the data can be written first. */
export function localHeader(format: ZipFormat, entry: Placed): Buffer {
  const { size, packedSize, offset } = entry;
  if (size < OVERFLOW) return header(format, entry, [[4, LOCAL_HEADER]], [], NO_EXTRA);
  const extra = zip64Extra(offset < OVERFLOW ? [size, packedSize] : [size, packedSize, offset]);
  return header(format, { ...entry, packedSize: OVERFLOW }, [[4, LOCAL_HEADER]], [], extra);
}

function centralHeader(format: ZipFormat, entry: Placed): Buffer {
  const extra = zip64Extra([entry.size, entry.packedSize, entry.offset].filter((value) => value >= OVERFLOW));
  const before: Field[] = [[4, CENTRAL_HEADER], [2, 0]]; // prettier-ignore
  // No comment, disk or attributes.
  const after: Field[] = [[2, 0], [2, 0], [2, 0], [4, 0], [4, Math.min(entry.offset, OVERFLOW)]]; // prettier-ignore
  return header(format, entry, before, after, extra);
}

/** All that follows the last entry's data, which ends at `start`. */
export function closingRecords(format: ZipFormat, entries: Placed[], start: number): Buffer {
  const directory = Buffer.concat(entries.map((entry) => centralHeader(format, entry)));
  const count = entries.length;
  const size = directory.length;
  const parts: Buffer[] = [directory];
  // prettier-ignore
  if (count >= 0xffff || start >= OVERFLOW) {
    parts.push(
      pack([[4, END_64], [8, 44], [2, 45], [2, 45], [4, 0], [4, 0], [8, count], [8, count], [8, size], [8, start]]),
      pack([[4, END_64_LOCATOR], [4, 0], [8, start + size], [4, 1]]),
    );
  }
  const comment = Buffer.from(FORMATS[format].comment + crcHex(zlib.crc32(directory)).toUpperCase());
  const shown = Math.min(count, 0xffff);
  const place = Math.min(start, OVERFLOW);
  // prettier-ignore
  parts.push(pack([[4, END], [4, 0], [2, shown], [2, shown], [4, size], [4, place], [2, comment.length]], comment));
  return Buffer.concat(parts);
}

/** The format that a zip's comment claims, if the checksum in it is right. */
export function claimedFormat(comment: string, directory: Buffer): ZipFormat | undefined {
  const format = (['torrentzip', 'rvzstd'] as const).find((name) => comment.startsWith(FORMATS[name].comment));
  const sum = format && crcHex(zlib.crc32(directory)).toUpperCase();
  return format && comment === FORMATS[format].comment + sum ? format : undefined;
}

/** Whether `entries`, with their folders, lie as `format` demands, and `closing` is what it puts after them. */
export function isStructured(format: ZipFormat, entries: Placed[], start: number, closing: Buffer): boolean {
  let free = 0;
  for (const [index, entry] of entries.entries()) {
    const previous = entries[index - 1]?.name;
    if (entry.offset !== free || encodeName(entry.name).bytes.length > 0xffff) return false;
    if (previous !== undefined && compareNames(previous, entry.name) >= 0) return false;
    // Only an empty folder may be listed.
    if (previous?.endsWith('/') && entry.name.startsWith(previous)) return false;
    free += localHeader(format, entry).length + entry.packedSize;
  }
  return free === start && closingRecords(format, entries, start).equals(closing);
}
