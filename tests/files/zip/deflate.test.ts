import zlib from 'node:zlib';
import * as fc from 'fast-check';
import { deflateRaw } from 'pako';
import { describe, expect, test } from 'vitest';

import { deflateExactly } from '../../../src-main/files/zip/deflate/compress.ts';
import { chooseWidths } from '../../../src-main/files/zip/deflate/huffman.ts';
import { Proof } from '../../../src-main/files/zip/deflate/proof.ts';
import { CAPACITY } from '../../../src-main/files/zip/deflate/window.ts';
import { inChunks, KINDS, noise } from './samples.ts';

async function isClassic(bytes: Buffer, chunkSizes = [1 << 20]): Promise<boolean> {
  const parts: Buffer[] = [];
  await deflateExactly(inChunks(bytes, chunkSizes), (packed) => parts.push(packed));
  return Buffer.concat(parts).equals(deflateRaw(bytes, { level: 9, legacyHash: true }));
}

async function differing(cases: number[], make: (value: number) => Buffer): Promise<number[]> {
  const found = [];
  for (const value of cases) if (!(await isClassic(make(value)))) found.push(value);
  return found;
}

const around = (middle: number, reach: number): number[] =>
  Array.from({ length: 2 * reach + 1 }, (_, index) => middle - reach + index);

describe('the bytes of classic zlib', () => {
  test('for any mixture of data, in any chunks', async () => {
    const piece = fc
      .tuple(fc.constantFrom(...Object.values(KINDS)), fc.oneof(fc.nat(300), fc.nat(20_000)), fc.nat(1000))
      .map(([make, size, seed]) => make(size, seed));
    const chunkSizes = fc.array(fc.integer({ min: 1, max: 70_000 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 6 }), chunkSizes, (pieces, sizes) =>
        isClassic(Buffer.concat(pieces), sizes),
      ),
    );
  });

  test.each(Object.entries(KINDS))('for %s, at every small size and past the window', async (_, make) => {
    expect(await differing([...around(150, 150), 32_768, 65_536, 100_000], (size) => make(size, size))).toEqual([]);
  });

  test('when the input ends as a block fills', async () => {
    expect(await differing(around(16_383, 8), noise)).toEqual([]);
    const endingInMatch = (size: number): Buffer => Buffer.concat([noise(size), noise(size).subarray(9, 30)]);
    expect(await differing(around(16_383, 12), endingInMatch)).toEqual([]);
  });

  test('for matches at the limits of distance', async () => {
    const repeated = (length: number, rival: Buffer) => (distance: number) => {
      const bytes = Buffer.alloc(distance + 400);
      bytes.set(rival, 200);
      for (const at of [50, 50 + distance]) bytes.fill(at % 251, at - 9, at + 30).set(noise(length), at);
      return bytes;
    };
    expect(await differing(around(4096, 2), repeated(3, noise(0)))).toEqual([]);
    expect(await differing(around(32_506, 2), repeated(9, noise(0)))).toEqual([]);
    expect(await differing(around(32_506, 2), repeated(9, noise(3)))).toEqual([]);
  });

  test.each([65_274, 98_042])('when the input ends as the window slides at %i', async (slide) => {
    const endingAfter = (left: number): Buffer => {
      const bytes = Buffer.alloc(slide + left);
      for (const at of [slide - 32_506, slide]) noise(20).copy(bytes, at);
      return bytes;
    };
    expect(await differing([3, 4, 20, ...around(262, 2)], endingAfter)).toEqual([]);
  });

  test.each([
    [4096, 0],
    [1024, 40],
  ])('when the best match is about %i tries away', async (tries, held) => {
    const wanted = noise(80);
    const behind = (rivals: number): Buffer => {
      const decoys = Buffer.alloc(
        rivals * 4,
        wanted.subarray(0, 4).map((byte, at) => (at === 3 ? ~byte : byte)),
      );
      const shorter = Buffer.concat([Buffer.from('!'), wanted.subarray(0, held)]);
      return Buffer.concat([noise(5, 1), wanted, decoys, shorter, Buffer.from('?!'), wanted]);
    };
    expect(await differing(around(tries, 4), behind)).toEqual([]);
  });

  test('when the best code would be over 15 bits deep', async () => {
    const withRareBytes = (seed: number): Buffer => {
      const bytes = Buffer.from(noise(16_000, seed).map((byte) => byte >> 1));
      let at = 0;
      // Fibonacci numbers give the deepest tree. Chance matches stand in for the 21.
      for (const [rank, count] of [1, 2, 3, 5, 8, 13, 34, 55, 89, 144].entries()) {
        for (let left = count; left > 0; left--) bytes[(at += 20)] = 128 + rank;
      }
      return bytes;
    };
    expect(await differing(around(10, 10), withRareBytes)).toEqual([]);
  });

  test('around the size of its buffer', async () => {
    const bytes = Buffer.concat([KINDS.zeros(CAPACITY - 50_000), KINDS.text(60_000, 1)]);
    const sizes = [...around(CAPACITY, 1), CAPACITY + 262, bytes.length];
    expect(await differing(sizes, (size) => bytes.subarray(0, size))).toEqual([]);
  });

  test('for streams that take turns', async () => {
    const streams = [noise, KINDS.skewed, KINDS.period].map((make) => isClassic(make(2_200_000, 7), [300_000]));
    expect(await Promise.all(streams)).toEqual([true, true, true]);
  });

  test('after a stream that failed half-way', async () => {
    function* failing(): Generator<Buffer> {
      yield KINDS.skewed(CAPACITY + 5000, 1);
      throw new Error('unplugged');
    }
    await expect(deflateExactly(failing(), () => {})).rejects.toThrow('unplugged');
    expect(await isClassic(KINDS.skewed(5000, 1))).toBe(true);
  });
});

test('codes are complete and within their limit, however uneven the counts', async () => {
  const counts = fc
    .array(fc.nat(10), { minLength: 19, maxLength: 30 })
    .map((powers) => Int32Array.from(powers, (power) => 2 ** power - 1));
  await fc.assert(
    fc.property(counts, fc.constantFrom(5, 7, 15), (counted, limit) => {
      const widths = new Uint8Array(counted.length);
      chooseWidths(counted, limit, widths);
      expect(Math.max(...widths)).toBeLessThanOrEqual(limit);
      expect(counted.every((count, symbol) => count === 0 || widths[symbol]! > 0)).toBe(true);
      expect(widths.reduce((sum, width) => sum + (width && 2 ** -width), 0)).toBe(1);
    }),
  );
});

describe.each([1, 3])('the proof of a stream in %i parts', (parts) => {
  const plain = KINDS.text(50_000, 1);
  const packed = zlib.deflateRawSync(plain);

  async function prove(bytes: Buffer): Promise<void> {
    const proof = new Proof();
    const step = Math.floor(bytes.length / parts);
    try {
      for (let part = 1; part < parts; part++) await proof.add(bytes.subarray((part - 1) * step, part * step));
      await proof.end(bytes.subarray((parts - 1) * step), { size: plain.length, crc: zlib.crc32(plain) });
    } finally {
      proof.close();
    }
  }

  test('passes a good one', () => expect(prove(packed)).resolves.toBeUndefined());

  test.each([
    ['garbled', Buffer.from(packed).fill(0xff, 0, 9)],
    ['cut short', packed.subarray(0, -1)],
    ['of other bytes', zlib.deflateRawSync(KINDS.text(50_000, 2))],
    ['that ends early', Buffer.concat([zlib.deflateRawSync('x'), packed])],
  ])('fails one %s', (_, bytes) => expect(prove(bytes)).rejects.toThrow('gave wrong data'));
});
