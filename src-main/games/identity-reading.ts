import type { Chunks } from '../files/index.ts';

/** One file of a game, loose or in an archive. */
export interface GameBytes {
  name: string;
  size: number;
  /** From an archive's directory. */
  crc?: number;
  read(): Chunks;
}

/** What the start of a game tells, and the way to read the rest. */
export interface Reading {
  /** The same in all of the game's forms. */
  size: number;
  /** A checksum of its first bytes, where those are at hand. */
  start?: string;
  /** Its key, where a header or an archive's directory gives it. */
  key?: string;
  bytesToRead: number;
  /** Its key, and then those that other forms of it may have been known by. */
  keys(): Promise<[string, ...string[]]>;
}

const BLOCK_BYTES = 1 << 20;

export const sha1Key = (sha1: string, size: number): string => `${sha1.slice(0, 24)}-${size}`;

export const knownReading = (key: string, size: number): Reading => ({
  size,
  key,
  bytesToRead: 0,
  keys: async () => [key],
});

/**
 * Cuts a stream into blocks of one size, but for the last. A block may be changed, and is valid until the next.
 * The thread gets a turn after each, as a disc takes seconds.
 */
export async function* inBlocks(chunks: Chunks, size = BLOCK_BYTES): AsyncGenerator<Buffer> {
  const block = Buffer.allocUnsafe(size);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(block, filled, at);
      at += copied;
      filled += copied;
      if (filled < size) continue;
      yield block;
      filled = 0;
      await new Promise(setImmediate);
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}
