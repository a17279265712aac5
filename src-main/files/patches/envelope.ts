// What BPS and UPS share: 4 bytes of magic, the sizes before and after, a body, and the CRC32s of the original, the
// result and the patch itself.
import zlib from 'node:zlib';

import { crcHex } from '../checksums.ts';
import { Cursor, exact } from './cursor.ts';
import type { PatchFormat } from './format.ts';
import { checkResultSize } from './limits.ts';
import { Damaged, WrongRom } from './refusals.ts';
import type { Original, Result } from './roms.ts';

const FOOTER = 12;

/** Reads a number of seven bits a byte, lowest first, until a set top bit. Each further byte adds one. */
export function readNumber(cursor: Cursor): number {
  for (let value = 0, scale = 1; ; scale *= 128, value += scale) {
    const byte = cursor.byte();
    value = exact(value + (byte & 0x7f) * scale);
    if (byte & 0x80) return value;
  }
}

interface Envelope {
  sourceSize: number;
  targetSize: number;
  sourceCrc: number;
  targetCrc: number;
  body: Cursor;
}

function open(patch: Buffer): Envelope {
  const body = new Cursor(patch.subarray(0, -FOOTER), 4);
  const footer = new Cursor(patch, patch.length - FOOTER);
  const sourceCrc = footer.littleEndian(4);
  const targetCrc = footer.littleEndian(4);
  if (zlib.crc32(patch.subarray(0, -4)) !== footer.littleEndian(4)) throw new Damaged('its own checksum is wrong');
  const sourceSize = readNumber(body);
  const targetSize = readNumber(body);
  checkResultSize(targetSize, sourceSize);
  return { sourceSize, targetSize, sourceCrc, targetCrc, body };
}

export function enveloped(
  applyBody: (body: Cursor, targetSize: number, original: Original, result: Result) => void,
): Pick<PatchFormat, 'describe' | 'apply'> {
  return {
    describe(patch) {
      const { sourceCrc, targetCrc, targetSize } = open(patch);
      return { sourceCrc, targetCrc, targetSize };
    },

    apply(patch, original, result) {
      const { sourceSize, targetSize, sourceCrc, targetCrc, body } = open(patch);
      original.expectSize(sourceSize);
      const { crc } = original.checksums();
      if (crc !== sourceCrc) throw new WrongRom(`one with CRC32 ${crcHex(sourceCrc)}, not ${crcHex(crc)}`);
      applyBody(body, targetSize, original, result);
      const made = result.checksums();
      if (made.size !== targetSize || made.crc !== targetCrc) throw new Damaged('its result has the wrong checksum');
    },
  };
}
