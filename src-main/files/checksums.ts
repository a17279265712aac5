import { createHash, type Hash } from 'node:crypto';
import zlib from 'node:zlib';

import type { Chunks } from './io.ts';

export const HASHES = ['md5', 'sha1', 'sha256'] as const;
export type HashName = (typeof HASHES)[number];

export interface Checksums {
  size: number;
  /** CRC32 as an unsigned number. */
  crc: number;
  md5?: string;
  sha1?: string;
  sha256?: string;
}

export const crcHex = (crc: number): string => crc.toString(16).padStart(8, '0');

export class Hasher {
  size = 0;
  crc = 0;
  #hashes: [HashName, Hash][];

  constructor(hashes: readonly HashName[] = []) {
    this.#hashes = hashes.map((name) => [name, createHash(name)]);
  }

  add(bytes: Uint8Array): void {
    // zlib answers an empty buffer with its initial value, not with the running one.
    if (bytes.length === 0) return;
    this.size += bytes.length;
    this.crc = zlib.crc32(bytes, this.crc);
    for (const [, hash] of this.#hashes) hash.update(bytes);
  }

  /** Makes a copy of this hasher, which goes on from the same state. */
  fork(): Hasher {
    const fork = Object.assign(new Hasher(), { size: this.size, crc: this.crc });
    fork.#hashes = this.#hashes.map(([name, hash]) => [name, hash.copy()]);
    return fork;
  }

  finish(): Checksums {
    const sums: Checksums = { size: this.size, crc: this.crc };
    for (const [name, hash] of this.#hashes) sums[name] = hash.digest('hex');
    return sums;
  }
}

/** The hash in hex of a stream, or of its first `size` bytes. */
export async function hashOf(name: HashName, chunks: Chunks, size = Infinity): Promise<string> {
  const hash = createHash(name);
  for await (const chunk of chunks) {
    hash.update(chunk.subarray(0, Math.min(size, chunk.length)));
    if ((size -= chunk.length) <= 0) break;
  }
  return hash.digest('hex');
}

/** Gives the first digits of the SHA-1 of some data, as a short name for it. */
export const digest = (data: string | Buffer, digits: number): string =>
  createHash('sha1').update(data).digest('hex').slice(0, digits);

export function adler32(bytes: Buffer): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    // As many bytes as keep the sums within 31 bits.
    for (const end = Math.min(at + 3800, bytes.length); at < end; at++) {
      low = (low + bytes[at]!) | 0;
      high = (high + low) | 0;
    }
  }
  return high * 65536 + low;
}

/** Multiplies two polynomials modulo CRC32's, in its reflected bit order. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= b;
    b = (b >>> 1) ^ (b & 1 ? 0xedb88320 : 0);
  }
  return product;
}

/** What a CRC contributes to that of a whole in which `bytes` more follow. */
function shift(crc: number, bytes: number): number {
  let power = 0x00800000; // x⁸: one byte further
  for (let left = bytes; left > 0; left = Math.floor(left / 2)) {
    if (left % 2) crc = multiply(power, crc);
    power = multiply(power, power);
  }
  return crc;
}

/**
 * The CRC of what follows `head` in data whose CRC is known. CRC is linear, so a zip's directory and the first bytes
 * of an entry give its headerless CRC without inflating the rest.
 */
export function crcAfter(head: Uint8Array, whole: Checksums): number {
  return (whole.crc ^ shift(zlib.crc32(head), whole.size - head.length)) >>> 0;
}

/** The sum of parts that follow one another. */
export function joined(parts: readonly Checksums[]): Checksums {
  return parts.reduce((a, b) => ({ size: a.size + b.size, crc: (shift(a.crc, b.size) ^ b.crc) >>> 0 }), {
    size: 0,
    crc: 0,
  });
}

export const sumOfText = (text: string): Checksums => ({ size: Buffer.byteLength(text), crc: zlib.crc32(text) });

/** Passes a stream through, and ends it with an error if it lacks the size or CRC that its archive lists. */
export async function* checkedChunks(chunks: Chunks, listed: Partial<Checksums>): AsyncGenerator<Buffer> {
  const hasher = new Hasher();
  for await (const chunk of chunks) {
    hasher.add(chunk);
    yield chunk;
  }
  const { size = hasher.size, crc = hasher.crc } = listed;
  if (size !== hasher.size || crc !== hasher.crc) throw new Error('damaged: wrong checksum');
}
