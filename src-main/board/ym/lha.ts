// The first file of an LHA archive. 7-Zip reads these too, but only as another process, and a card is read in the
// middle of an instruction.

import { UserError } from '../../base/index.ts';
import { damaged, expand } from './lzh.ts';

/** The bits of a distance that each method's window needs. */
const WINDOW_BITS: Record<string, number> = { '-lh4-': 12, '-lh5-': 13, '-lh6-': 15, '-lh7-': 16 };
const STORED = '-lh0-';
const FOLDER = '-lhd-';
const REPACK = 'unpack it with an LHA program first';

const CRC_OF_BYTE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  return crc;
});

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) crc = (crc >> 8) ^ CRC_OF_BYTE[(crc ^ bytes[at]!) & 0xff]!;
  return crc;
}

interface Entry {
  method: string;
  start: number;
  end: number;
  size: number;
  crc: number;
}

export const isLha = (bytes: Buffer): boolean => /^-l[hz].-$/.test(bytes.toString('latin1', 2, 7));

/** A header's own checksum is not looked at: the file's CRC tells whether what matters in it was right. */
function entryOf(bytes: Buffer): Entry {
  const number = (at: number, length: number): number => {
    if (at + length > bytes.length) throw damaged('it ends within its header');
    return bytes.readUIntLE(at, length);
  };
  const level = number(20, 1);
  if (level > 2) throw new UserError(`an LHA archive with a header of level ${level}, not 0, 1 or 2; ${REPACK}`);
  let start = level === 2 ? number(0, 2) : number(0, 1) + 2;
  // At level 1 a chain of further headers follows, which counts as packed data. Each ends with the next one's size.
  const end = start + number(7, 4);
  if (start < 24) throw damaged('its header is too short');
  if (level === 1) for (let size; (size = number(start - 2, 2)) > 0;) start += size;
  const crc = number(level === 2 ? 21 : 22 + number(21, 1), 2);
  return { method: bytes.toString('latin1', 2, 7), start, end, size: number(11, 4), crc };
}

/** Refuses, before unpacking it, a file of more than `limit` bytes. */
export function unpackLha(archive: Buffer, limit: number): Buffer {
  let bytes = archive;
  let entry = entryOf(bytes);
  while (entry.method === FOLDER) {
    bytes = bytes.subarray(entry.end);
    if (!isLha(bytes)) throw new UserError('an LHA archive with no file in it; get another copy');
    entry = entryOf(bytes);
  }
  const { method, size } = entry;
  const windowBits = WINDOW_BITS[method];
  if (!windowBits && method !== STORED) throw new UserError(`packed by a method that is not read here; ${REPACK}`);
  if (size > limit) throw new UserError(`unpacks to more than ${limit >> 20} MiB, too much for a song; choose another`);
  const packed = bytes.subarray(entry.start, entry.end);
  const file = windowBits ? expand(packed, size, windowBits) : packed;
  if (file.length < size) throw damaged('it is cut short');
  if (crc16(file) !== entry.crc) throw damaged('its checksum is wrong');
  return file;
}
