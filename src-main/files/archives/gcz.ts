import { readAt } from '../io.ts';
import type { OpenArchive } from './archive.ts';
import { type Block, type BlockImage, openBlockImage, readExactly } from './block-image.ts';

const HEADER = 32;
const MAGIC = 0xb10bc001;
const MIN_BLOCK_BYTES = 512;
const MAX_BLOCK_BYTES = 64 << 20;

/** Reads the header and the index: each block's position, with the top bit set if it is stored, and its Adler-32. */
function describe(fd: number): BlockImage {
  const header = readAt(fd, 0, HEADER);
  if (header.length < HEADER || header.readUInt32LE(0) !== MAGIC) throw new Error('not a GCZ image');
  const packedSize = Number(header.readBigUInt64LE(8));
  const size = Number(header.readBigUInt64LE(16));
  const blockSize = header.readUInt32LE(24);
  const total = header.readUInt32LE(28);
  if (blockSize < MIN_BLOCK_BYTES || blockSize > MAX_BLOCK_BYTES || total !== Math.ceil(size / blockSize)) {
    throw new Error('damaged: its header is wrong');
  }
  const dataStart = HEADER + 12 * total;

  const blocks = (fd: number, first: number, count: number): Block[] => {
    const positions = readExactly(fd, HEADER + 8 * first, 8 * Math.min(count + 1, total - first));
    const sums = readExactly(fd, HEADER + 8 * total + 4 * first, 4 * count);
    const positionOf = (number: number): number =>
      dataStart + (first + number === total ? packedSize : positions.readUIntLE(8 * number, 6));
    return Array.from({ length: count }, (_, number) => ({
      start: positionOf(number),
      end: positionOf(number + 1),
      method: positions.readInt8(8 * number + 7) < 0 ? 'stored' : 'zlib',
      adler: sums.readUInt32LE(4 * number),
    }));
  };
  return { size, blockSize, blocks };
}

/** Not left to dolphin-tool, which converts a GCZ with a damaged block and reports success. */
export const openGcz: OpenArchive = (file, context) => openBlockImage(file, context, describe);
