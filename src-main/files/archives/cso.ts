import { readAt } from '../io.ts';
import type { OpenArchive } from './archive.ts';
import { type Block, type BlockImage, openBlockImage, readExactly } from './block-image.ts';

const HEADER = 24;
const SECTOR = 2048;
const MAX_BLOCK_BYTES = 1 << 20;
const MAX_SHIFT = 20;

/** Reads the header and the index: the position of each block and of their end, shifted, with a flag in the top bit. */
function describe(fd: number): BlockImage {
  const header = readAt(fd, 0, HEADER);
  const magic = header.toString('latin1', 0, 4);
  if (header.length < HEADER || !['CISO', 'ZISO'].includes(magic)) throw new Error('not a CSO or ZSO image');
  const size = Number(header.readBigUInt64LE(8));
  const blockSize = header.readUInt32LE(16);
  const version = header[20]!;
  const shift = header[21]!;
  if (blockSize === 0 || blockSize % SECTOR !== 0 || blockSize > MAX_BLOCK_BYTES || shift > MAX_SHIFT) {
    throw new Error('its header is damaged, or it is a GameCube or Wii CISO, which cannot be read');
  }
  if (version > 2) throw new Error(`it is of version ${version}, which cannot be read`);

  const methodOf = (flagged: boolean, length: number): Block['method'] => {
    if (magic === 'ZISO') return flagged ? 'stored' : 'lz4';
    if (version < 2) return flagged ? 'stored' : 'deflate';
    return length >= blockSize ? 'stored' : flagged ? 'lz4' : 'deflate';
  };

  const blocks = (fd: number, first: number, count: number): Block[] => {
    const index = readExactly(fd, HEADER + 4 * first, 4 * (count + 1));
    const positionOf = (number: number): number => (index.readUInt32LE(4 * number) & 0x7fffffff) * 2 ** shift;
    return Array.from({ length: count }, (_, number) => {
      const start = positionOf(number);
      const end = positionOf(number + 1);
      return { start, end, method: methodOf(index.readInt32LE(4 * number) < 0, end - start) };
    });
  };
  return { size, blockSize, blocks };
}

/** CSO versions 1 and 2, and ZSO. */
export const openCso: OpenArchive = (file, context) => openBlockImage(file, context, describe);
