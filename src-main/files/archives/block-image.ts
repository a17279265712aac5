import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import { adler32 } from '../checksums.ts';
import { collect, readAt, withFile } from '../io.ts';
import { type Archive, type ArchiveContext, checkLimits } from './archive.ts';
import { unpackLz4 } from './lz4.ts';

export interface Block {
  start: number;
  /** May take in padding. */
  end: number;
  method: 'stored' | 'deflate' | 'zlib' | 'lz4';
  /** Of the bytes from `start` to `end`. */
  adler?: number;
}

/** A disc image that was cut into blocks of one size, each packed by itself. */
export interface BlockImage {
  size: number;
  blockSize: number;
  /** Reads part of the index. */
  blocks(fd: number, first: number, count: number): Block[];
}

const CHUNK = 1 << 20;

export function readExactly(fd: number, position: number, length: number): Buffer {
  const bytes = readAt(fd, position, length);
  if (bytes.length < length) throw new Error('damaged: it is cut short');
  return bytes;
}

function unpackBlock(packed: Buffer, method: Block['method'], out: Buffer, blockSize: number): boolean {
  if (method === 'lz4') return unpackLz4(packed, out);
  let bytes = packed;
  if (method !== 'stored') {
    const inflate = method === 'zlib' ? zlib.inflateSync : zlib.inflateRawSync;
    try {
      bytes = inflate(packed, { chunkSize: blockSize + 64, maxOutputLength: blockSize });
    } catch {
      return false;
    }
  }
  return bytes.copy(out) === out.length;
}

export function openBlockImage(file: string, context: ArchiveContext, describe: (fd: number) => BlockImage): Archive {
  const { size, blockSize, blocks } = withFile(file, 'r', describe);
  checkLimits(1, size, fs.statSync(file).size);

  function* unpack(length: number): Generator<Buffer> {
    const fd = fs.openSync(file, 'r');
    try {
      const step = Math.ceil(Math.min(CHUNK, length) / blockSize) * blockSize;
      const buffer = Buffer.allocUnsafe(step);
      for (let at = 0; at < length; at += step) {
        context.checkpoint();
        const chunk = buffer.subarray(0, size - at);
        const batch = blocks(fd, at / blockSize, Math.ceil(chunk.length / blockSize));
        const from = batch[0]!.start;
        const to = batch.at(-1)!.end;
        const isSound = ({ start, end }: Block): boolean => from <= start && start < end && end <= to;
        if (!batch.every(isSound) || to - from > 4 * (step + CHUNK)) throw new Error('damaged: its index is wrong');
        // The last block's padding may be missing, so a short read is judged block by block.
        const packed = readAt(fd, from, to - from);
        batch.forEach(({ start, end, method, adler }, number) => {
          const out = chunk.subarray(number * blockSize, (number + 1) * blockSize);
          const bytes = packed.subarray(start - from, end - from);
          const isIntact = adler === undefined || adler === adler32(bytes);
          if (isIntact && unpackBlock(bytes, method, out, blockSize)) return;
          throw new Error(end - from > packed.length ? 'damaged: it is cut short' : 'damaged compressed data');
        });
        yield chunk;
      }
    } finally {
      fs.closeSync(fd);
    }
  }

  return {
    entries: [{ name: `${path.parse(file).name}.iso`, size }],
    // Any name will do: it may come from a scan of this file under an earlier name.
    read: () => unpack(size),
    peek: (_name, length) => collect(unpack(Math.min(length, size)), length),
    close() {},
  };
}
