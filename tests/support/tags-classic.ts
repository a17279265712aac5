// MIFARE Classic 1K (MF1S50). Not simulated: the cipher, which the reader hides, and value blocks.
import type { Chip } from './tags.ts';

// By the bits C1 C2 C3: the keys that may read and write a data block.
const DATA: Record<string, [read: string, write: string]> = {
  '000': ['AB', 'AB'],
  '010': ['AB', ''],
  '100': ['AB', 'B'],
  '110': ['AB', 'B'],
  '001': ['AB', ''],
  '011': ['B', 'B'],
  '101': ['B', ''],
  '111': ['', ''],
};
const TRAILER: Record<string, { writeKeys: string; writeBits: string; showsKeyB?: true }> = {
  '000': { writeKeys: 'A', writeBits: '', showsKeyB: true },
  '010': { writeKeys: '', writeBits: '', showsKeyB: true },
  '100': { writeKeys: 'B', writeBits: '' },
  '110': { writeKeys: '', writeBits: '' },
  '001': { writeKeys: 'A', writeBits: 'A', showsKeyB: true },
  '011': { writeKeys: 'B', writeBits: 'B' },
  '101': { writeKeys: '', writeBits: 'B' },
  '111': { writeKeys: '', writeBits: '' },
};

export function classicChip(uid: Buffer, harm: string[]): Chip {
  const memory = Buffer.alloc(1024);
  const block = (number: number) => memory.subarray(number * 16, number * 16 + 16);
  const atqa = Buffer.from([0, uid.length === 4 ? 0x04 : 0x44]);
  const check = uid.length === 4 ? [uid.reduce((sum, byte) => sum ^ byte, 0)] : [];
  memory.set([...uid, ...check, 0x08, atqa[1]!, 0]);
  for (let number = 3; number < 64; number += 4) block(number).write('ffffffffffffff078069ffffffffffff', 'hex');
  let session: { sector: number; slot: 'A' | 'B' } | undefined;

  /** Undefined where the bits and their inverted copies disagree, which blocks the sector for good. */
  function condition(number: number) {
    const [six, seven, eight] = block(number | 3).subarray(6, 9) as unknown as [number, number, number];
    const plain = [seven >> 4, eight & 15, eight >> 4];
    const inverted = [six & 15, six >> 4, seven & 15];
    if (plain.some((bits, at) => (bits ^ inverted[at]!) !== 15)) return undefined;
    return plain.map((bits) => (bits >> (number & 3)) & 1).join('');
  }

  function rights(number: number) {
    if (session?.sector !== number >> 2 || !condition(number)) return undefined;
    const trailer = TRAILER[condition(number | 3)!]!;
    // A key B that can be read passes authentication, but then opens nothing.
    if (session.slot === 'B' && trailer.showsKeyB) return undefined;
    return { slot: session.slot, trailer, data: DATA[condition(number)!]! };
  }

  return {
    atqa,
    sak: 0x08,
    memory,
    unit: 16,
    writeCode: 0xa0,
    reset() {
      session = undefined;
    },
    authenticate(number, slot, key) {
      const at = slot === 'A' ? 0 : 10;
      const isRight = number < 64 && key.equals(block(number | 3).subarray(at, at + 6));
      session = isRight ? { sector: number >> 2, slot } : undefined;
      return isRight;
    },
    read(number) {
      const may = rights(number);
      if (!may) return undefined;
      const bytes = Buffer.from(block(number));
      if (number % 4 !== 3) return may.data[0].includes(may.slot) ? bytes : undefined;
      return may.trailer.showsKeyB ? bytes.fill(0, 0, 6) : bytes.fill(0, 0, 6).fill(0, 10);
    },
    accept(number, bytes) {
      if (number === 0) harm.push('ID block 0');
      if (number % 4 === 3) harm.push(`trailer of sector ${number >> 2}`);
      const may = rights(number);
      if (!may || number === 0) return undefined;
      if (number % 4 !== 3) return may.data[1].includes(may.slot) ? Buffer.from(bytes) : undefined;

      const keys = may.trailer.writeKeys === may.slot;
      const bits = may.trailer.writeBits === may.slot;
      if (!keys && !bits) return undefined;
      return Buffer.from(block(number).map((old, at) => ((at >= 6 && at < 10 ? bits : keys) ? bytes[at]! : old)));
    },
  };
}
