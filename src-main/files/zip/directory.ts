import zlib from 'node:zlib';

import { checkLimits, uniqueName, type ZipFormat } from '../archives/archive.ts';
import type { ZipBytes } from './bytes.ts';
import { read64, readEnd } from './end.ts';
import { damaged } from './faults.ts';
import { CENTRAL_HEADER, OVERFLOW } from './layout.ts';
import { decodeName } from './names.ts';
import { claimedFormat, isStructured, type Placed } from './structure.ts';

export interface ZipEntry extends Placed {
  method: number;
  encrypted: boolean;
  kind: 'file' | 'folder' | 'link';
  /** Where whatever follows it starts. */
  limit: number;
}

export interface ZipDirectory {
  entries: Map<string, ZipEntry>;
  structure?: ZipFormat;
  hasMore?: true;
}

const MAX_DIRECTORY_BYTES = 256 << 20;
/** The end records of a structured zip fit in this. */
const END_RECORDS = 128;
/** A zip that was meant to be split, but fitted in one part, starts with a marker of this size. */
const SPLIT_MARKER = 4;

const ZIP64_FIELD = 0x0001;
const UNICODE_NAME_FIELD = 0x7075;
const UNIX_MAKERS = [3, 19];
const UNIX_LINK = 0o12;
const DOS_FOLDER = 0x10;
const NO_EXTRA = Buffer.alloc(0);

function extraField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
}

/** Reads a name's Unicode form from the extra field, where Windows tools put it, unless its checksum is stale. */
function unicodeName(extra: Buffer, name: Buffer): string | undefined {
  const field = extraField(extra, UNICODE_NAME_FIELD);
  if (!field || field.length <= 5 || field[0] !== 1 || field.readUInt32LE(1) !== zlib.crc32(name)) return undefined;
  return field.toString('utf8', 5);
}

function applyZip64(entry: ZipEntry, field: Buffer): void {
  let at = 0;
  for (const value of ['size', 'packedSize', 'offset'] as const) {
    if (entry[value] !== OVERFLOW) continue;
    if (at + 8 > field.length) throw damaged(`the sizes of ${entry.name} are cut short`);
    entry[value] = read64(field, at);
    at += 8;
  }
}

function parseEntries(bytes: Buffer, strictNames: boolean, fileSize: number): ZipEntry[] {
  const entries: ZipEntry[] = [];
  let unpacked = 0;
  for (let at = 0; at < bytes.length;) {
    if (at + 46 > bytes.length || bytes.readUInt32LE(at) !== CENTRAL_HEADER) throw damaged('its directory is garbled');
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const next = extraEnd + bytes.readUInt16LE(at + 32);
    if (next > bytes.length) throw damaged('its directory is garbled');

    const flags = bytes.readUInt16LE(at + 8);
    const rawName = bytes.subarray(at + 46, nameEnd);
    const extra = extraEnd > nameEnd ? bytes.subarray(nameEnd, extraEnd) : NO_EXTRA;
    const entry: ZipEntry = {
      name: (unicodeName(extra, rawName) ?? decodeName(rawName, flags, strictNames)).replaceAll('\\', '/'),
      size: bytes.readUInt32LE(at + 24),
      crc: bytes.readUInt32LE(at + 16),
      packedSize: bytes.readUInt32LE(at + 20),
      offset: bytes.readUInt32LE(at + 42),
      method: bytes.readUInt16LE(at + 10),
      encrypted: (flags & 1) !== 0,
      kind: 'file',
      limit: 0,
    };
    const zip64 = extraField(extra, ZIP64_FIELD);
    if (zip64) applyZip64(entry, zip64);
    const attributes = bytes.readUInt32LE(at + 38);
    if (UNIX_MAKERS.includes(bytes[at + 5]!) && attributes >>> 28 === UNIX_LINK) entry.kind = 'link';
    else if (entry.size === 0 && (entry.name.endsWith('/') || attributes & DOS_FOLDER)) entry.kind = 'folder';

    checkLimits(entries.push(entry), (unpacked += entry.size), fileSize);
    at = next;
  }
  return entries;
}

/** Entries that share their data are how a small zip unpacks to petabytes. Returns where the first one starts. */
function setLimits(entries: ZipEntry[], directoryStart: number): number {
  let limit = directoryStart;
  for (const entry of entries.length > 1 ? entries.toSorted((a, b) => b.offset - a.offset) : entries) {
    const end = entry.offset + 30 + entry.packedSize;
    if (end > directoryStart) throw damaged(`${entry.name} reaches past its end`);
    if (end > limit) throw new Error('refused as an archive bomb: its entries overlap');
    entry.limit = limit;
    limit = entry.offset;
  }
  return limit;
}

export function readDirectory(zip: ZipBytes): ZipDirectory {
  const fileSize = zip.size;
  const { count, size, start, shift, comment } = readEnd(zip);
  checkLimits(count, 0, fileSize);
  if (size > MAX_DIRECTORY_BYTES) throw new Error('refused: its directory is over 256 MB');
  const closing = zip.read(start, Math.min(fileSize - start, size + END_RECORDS));
  const bytes = closing.subarray(0, size);

  const claimed = claimedFormat(comment, bytes);
  const listed = parseEntries(bytes, claimed !== undefined, fileSize);
  // Old tools let the count wrap instead of switching to Zip64.
  if (listed.length % 0x10000 !== count % 0x10000) throw damaged('its directory is incomplete');
  for (const entry of listed) entry.offset += shift;
  // What comes before the first entry is a program, or the start of a cut-off zip that had this one stored in it.
  const hasMore = setLimits(listed, start) > SPLIT_MARKER || listed.some(({ kind }) => kind === 'link');
  const structure = claimed && isStructured(claimed, listed, start, closing) ? claimed : undefined;

  const entries = new Map<string, ZipEntry>();
  for (const entry of listed) {
    if (entry.kind === 'file') entries.set((entry.name = uniqueName(entry.name, entries)), entry);
  }
  return { entries, structure, hasMore: hasMore || undefined };
}
