import path from 'node:path';

import { FileError } from '../base/index.ts';
import { Hasher } from './checksums.ts';
import type { ReadContext } from './inspect.ts';
import { flush } from './io.ts';
import { isSameFile } from './paths.ts';
import { type Place, readSource, type Source } from './source.ts';

/** A claim that the bytes `of` a source can be found `at` another place. */
export interface Copy {
  of: Source;
  at: Place;
}

export type Sum = { size: number; crc: number };

export async function sumOf(source: Source, context: ReadContext): Promise<Sum> {
  const hasher = new Hasher();
  for await (const chunk of readSource(source, context)) {
    hasher.add(chunk);
    context.onBytes(chunk.length);
  }
  return hasher.finish();
}

/** Compares every byte, because files with one CRC can differ. Gives their sum if they are equal. */
export async function isCopy({ of, at }: Copy, context: ReadContext): Promise<Sum | undefined> {
  const hasher = new Hasher();
  const others = readSource({ ...at, size: of.size }, context);
  let other: Buffer = Buffer.alloc(0);
  try {
    for await (let chunk of readSource(of, context)) {
      hasher.add(chunk);
      context.onBytes(chunk.length);
      while (chunk.length > 0) {
        if (other.length === 0) {
          const next = await others.next();
          if (next.done) return undefined;
          other = next.value;
        }
        const length = Math.min(chunk.length, other.length);
        if (chunk.compare(other, 0, length, 0, length) !== 0) return undefined;
        chunk = chunk.subarray(length);
        other = other.subarray(length);
      }
    }
    return other.length === 0 && (await others.next()).done ? hasher.finish() : undefined;
  } finally {
    await others.return(undefined);
  }
}

/**
 * Proves that a file may go: each copy is another file, holds the same bytes now, and is on the disk itself.
 * Gives the sum of the first. `flushed` remembers what need not be flushed again.
 */
export async function prove(copies: Copy[], flushed: Set<string>, context: ReadContext): Promise<Sum | undefined> {
  let first: Sum | undefined;
  for (const copy of copies) {
    const { path: file } = copy.at;
    if (isSameFile(copy.of.path, file)) throw new FileError(file, 'this is the same file, not a copy');
    const sum = await isCopy(copy, context);
    if (!sum) throw new FileError(file, 'the copy differs');
    first ??= sum;
    try {
      for (const name of [file, path.dirname(file)]) if (!flushed.has(name)) flush(name);
      flushed.add(file).add(path.dirname(file));
    } catch (error) {
      throw new FileError(file, error);
    }
  }
  return first;
}
