// APS for the GBA, which shares only its name with the N64's: "APS1", the sizes before and after, then records of a
// position, the CRC-16 of that 64 KiB block before and after, and the two blocks XORed. All little-endian.
import { Cursor } from './cursor.ts';
import type { PatchFormat } from './format.ts';
import { checkResultSize } from './limits.ts';
import { Damaged, WrongRom } from './refusals.ts';

const HEADER = 12;
const BLOCK = 1 << 16;
const RECORD = 8 + BLOCK;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  return crc;
});

/** CRC-16/CCITT-FALSE. */
function crc16(bytes: Buffer): number {
  let crc = 0xffff;
  for (let i = 0; i < bytes.length; i++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[i]!]!;
  return crc;
}

/** A ROM's last block may be short; its CRC is accepted with or without the zeros that fill it. */
const hasCrc = (block: Buffer, length: number, crc: number): boolean =>
  crc16(block) === crc || crc16(block.subarray(0, Math.max(0, length))) === crc;

/** Tells a GBA patch from an N64 one by its layout. A size whose low byte is the digit 0 makes both read "APS10". */
export const hasGbaLayout = (patch: Buffer): boolean =>
  patch.length % RECORD === HEADER && (patch.length === HEADER || patch.readUInt32LE(HEADER) % BLOCK === 0);

function readSizes(patch: Buffer): { sourceSize: number; targetSize: number } {
  if (patch.length % RECORD !== HEADER) throw new Damaged('it is cut short');
  return { sourceSize: patch.readUInt32LE(4), targetSize: patch.readUInt32LE(8) };
}

export const apsGba: PatchFormat = {
  extensions: ['.aps'],
  magics: ['APS1'],

  describe(patch) {
    const { sourceSize, targetSize } = readSizes(patch);
    checkResultSize(targetSize, sourceSize);
    return { targetSize };
  },

  apply(patch, original, result) {
    const { sourceSize, targetSize } = readSizes(patch);
    original.expectSize(sourceSize);
    result.startFromOriginal(targetSize);
    for (const cursor = new Cursor(patch, HEADER); cursor.left > 0;) {
      const position = cursor.littleEndian(4);
      const before = cursor.littleEndian(2);
      const after = cursor.littleEndian(2);
      if (position > Math.max(sourceSize, targetSize)) throw new Damaged('it writes past the end of its result');
      const block = original.read(position, BLOCK);
      if (!hasCrc(block, sourceSize - position, before)) throw new WrongRom("a block's checksum differs");
      const mask = cursor.take(BLOCK);
      for (let i = 0; i < BLOCK; i++) block[i]! ^= mask[i]!;
      if (!hasCrc(block, targetSize - position, after)) throw new Damaged('a patched block has the wrong checksum');
      if (position < targetSize) result.write(position, block.subarray(0, targetSize - position));
    }
  },
};
