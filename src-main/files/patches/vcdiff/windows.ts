// The layout of VCDIFF (RFC 3284, section 4), with xdelta3's additions: an application header, and an Adler-32 of
// each window's result.
import { Cursor, exact } from '../cursor.ts';
import { checkLimit, MAX_WINDOW_BYTES } from '../limits.ts';
import { Damaged, Unsupported } from '../refusals.ts';

const HAS_COMPRESSOR = 1;
const HAS_CODE_TABLE = 2;
const HAS_APPLICATION_HEADER = 4;
const FROM_SOURCE = 1;
const FROM_TARGET = 2;
const HAS_ADLER = 4;
const LZMA = 2;
const OTHER_COMPRESSORS: Record<number, string> = { 1: 'DJW', 16: 'FGK' };
/** "result/compressor/original/compressor": with a compressor, xdelta3 compared what is inside the files. */
const NAMES_A_COMPRESSOR = /^(?!\^\*)[^/]*\/(?:[A-Z]\/[^/]*\/[A-Z]?|\/[^/]*\/[A-Z])$/;

export interface Section {
  bytes: Buffer;
  /** Only if it is compressed. */
  unpackedSize?: number;
}

export interface Window {
  /** What it may copy from, apart from itself: a part of the original, or of the result so far. */
  segment: { inResult: boolean; position: number; length: number };
  length: number;
  adler?: number;
  data: Section;
  instructions: Section;
  addresses: Section;
}

/** Reads a number of seven bits a byte, highest first, for as long as the top bit is set. */
export function readNumber(cursor: Cursor): number {
  for (let value = 0; ;) {
    const byte = cursor.byte();
    value = exact(value * 128 + (byte & 0x7f));
    if (byte < 0x80) return value;
  }
}

/** Returns the secondary compressor's number. */
function readHeader(cursor: Cursor): number | undefined {
  if (cursor.sees('%XD')) throw new Unsupported('the format of xdelta 1', 'apply the patch with xdelta 1');
  cursor.skip(3);
  if (cursor.byte() !== 0) throw new Unsupported('this version of VCDIFF');
  const flags = cursor.byte();
  if (flags > 7) throw new Damaged('its header has unknown flags');
  const compressor = flags & HAS_COMPRESSOR ? cursor.byte() : undefined;
  if (flags & HAS_CODE_TABLE) throw new Unsupported('a VCDIFF code table of its own');
  const names = cursor.take(flags & HAS_APPLICATION_HEADER ? readNumber(cursor) : 0);
  if (NAMES_A_COMPRESSOR.test(names.toString('latin1', 0, 4096))) {
    throw new Unsupported('a patch between compressed files', 'apply it with xdelta3');
  }
  return compressor;
}

function readSection(bytes: Buffer, compressed: number, compressor: number | undefined): Section {
  if (!compressed) return { bytes };
  if (compressor === undefined) throw new Damaged('it does not say how it is compressed');
  if (compressor !== LZMA) {
    const name = OTHER_COMPRESSORS[compressor] ?? `type ${compressor}`;
    throw new Unsupported(`${name} compression`, 'convert the patch with "xdelta3 recode -S lzma OLD NEW"');
  }
  const cursor = new Cursor(bytes);
  const unpackedSize = readNumber(cursor);
  checkLimit('a window of the patch is', unpackedSize, MAX_WINDOW_BYTES);
  return { bytes: cursor.take(cursor.left), unpackedSize };
}

function readWindow(cursor: Cursor, compressor: number | undefined): Window {
  const flags = cursor.byte();
  if (flags > 7 || (flags & FROM_SOURCE && flags & FROM_TARGET)) throw new Damaged('a window has unknown flags');
  const segment = { inResult: (flags & FROM_TARGET) !== 0, position: 0, length: 0 };
  if (flags & (FROM_SOURCE | FROM_TARGET)) {
    segment.length = readNumber(cursor);
    segment.position = readNumber(cursor);
  }
  const delta = new Cursor(cursor.take(readNumber(cursor)));
  const length = readNumber(delta);
  checkLimit('a window of the patch is', length, MAX_WINDOW_BYTES);
  const compressed = delta.byte();
  if (compressed > 7) throw new Damaged('a window has unknown flags');
  const sizes = [readNumber(delta), readNumber(delta), readNumber(delta)];
  const adler = flags & HAS_ADLER ? delta.bigEndian(4) : undefined;
  const section = (index: number): Section =>
    readSection(delta.take(sizes[index]!), compressed & (1 << index), compressor);
  const window = { segment, length, adler, data: section(0), instructions: section(1), addresses: section(2) };
  if (delta.left > 0) throw new Damaged("a window's sizes disagree");
  return window;
}

export function* windows(patch: Buffer): Generator<Window> {
  const cursor = new Cursor(patch);
  const compressor = readHeader(cursor);
  do yield readWindow(cursor, compressor);
  while (cursor.left > 0);
}
