import { readAt } from '../io.ts';
import type { OpenArchive } from './archive.ts';
import { type Block, type BlockImage, openBlockImage, readExactly } from './block-image.ts';

const HEADER = 32;
const BLOCK = 8192;

/** Reads the header and the index: each block's position and length, and the runs of blocks that are not packed. */
function describe(fd: number): BlockImage {
  const header = readAt(fd, 0, HEADER);
  if (header.length < HEADER || header.toString('latin1', 0, 4) !== 'DAX\0') throw new Error('not a DAX image');
  const size = header.readUInt32LE(4);
  const version = header.readUInt32LE(8);
  if (version > 1) throw new Error(`it is of version ${version}, which cannot be read`);
  const total = Math.ceil(size / BLOCK);
  const runs = version === 1 ? header.readUInt32LE(12) : 0;
  if (runs > total) throw new Error('damaged: its index is wrong');
  const index = readExactly(fd, HEADER, 6 * total + 8 * runs);

  const stored = new Uint8Array(total);
  for (let at = 6 * total, covered = 0; at < index.length; at += 8) {
    const first = index.readUInt32LE(at);
    const count = index.readUInt32LE(at + 4);
    if ((covered += count) > total) throw new Error('damaged: its index is wrong');
    stored.fill(1, first, first + count);
  }

  const block = (number: number): Block => {
    const start = index.readUInt32LE(4 * number);
    if (stored[number]) return { start, end: start + BLOCK, method: 'stored' };
    return { start, end: start + index.readUInt16LE(4 * total + 2 * number), method: 'zlib' };
  };
  return {
    size,
    blockSize: BLOCK,
    blocks: (_fd, first, length) => Array.from({ length }, (_, at) => block(first + at)),
  };
}

export const openDax: OpenArchive = (file, context) => openBlockImage(file, context, describe);
