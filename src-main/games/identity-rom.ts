// The identity of one file: a cartridge, a tape, or an image of a DVD or a disk.

import { createHash } from 'node:crypto';
import zlib from 'node:zlib';

import {
  type Chunks,
  collect,
  crcHex,
  digest,
  extensionOf,
  headerOf,
  HEADERS,
  mayHaveHeader,
  signatureOf,
  TRIMMED_KINDS,
} from '../files/index.ts';
import { type GameBytes, inBlocks, type Reading, sha1Key } from './identity-reading.ts';

/** Up to this size a key is a CRC32, which an archive's directory gives without unpacking. */
const MAX_CRC_BYTES = 64 << 20;
/** More than a DVD holds. Such formats carry their own checksums near their start, and take minutes to read. */
const MAX_READ_BYTES = 9 * 2 ** 30;
const START_BYTES = 4 << 20;
/** Reaches past the volume descriptor of an ISO. */
export const HEAD_BYTES = 64 << 10;

const COPIER_EXTENSIONS = /^\.(smc|sfc|swc|fig|mgd|bs|st|pce|sgx|sms|gg)$/;
const HARD_DISKS = /^\.(vhd|hdf)$/;
/** What lies behind these may be in another byte order, trimmed, or a disc. */
const NEEDS_A_LOOK = /^\.([zvnu]64|gba|agb|nds|dsi|3ds|bin|rom|img|iso|gcm)$/;

/** How to turn each byte order of a Nintendo 64 ROM into the console's own, and back. */
const BYTE_ORDERS: Record<string, (bytes: Buffer) => Buffer> = {
  '.z64': (bytes) => bytes,
  '.v64': (bytes) => bytes.swap16(),
  '.n64': (bytes) => bytes.swap32(),
};

const crcKey = (crc: number, size: number): string => `${crcHex(crc)}-${size}`;

/** Gives the size of a ROM's header, if any. A copier's has no signature, so its size alone proves nothing. */
function headerSize(head: Buffer, size: number, extension: string): number {
  const kind = headerOf(head, size);
  if (kind !== 'smc') return kind ? HEADERS[kind].size : 0;
  const isMostlyBlank = head.subarray(16, HEADERS.smc.size).every((byte) => byte === 0);
  return COPIER_EXTENSIONS.test(extension) || isMostlyBlank ? HEADERS.smc.size : 0;
}

/** The key of an archive's entry, where its directory is enough to tell. */
export function keyFromDirectory({ name, size, crc }: GameBytes): string | undefined {
  const extension = extensionOf(name);
  const needsALook = size > MAX_CRC_BYTES || NEEDS_A_LOOK.test(extension) || mayHaveHeader(extension, size);
  return crc === undefined || needsALook ? undefined : crcKey(crc, size);
}

/** The CRC32 of one of a set's files, as it lies. */
export async function plainKeyOf(file: GameBytes): Promise<string> {
  if (file.crc !== undefined) return crcHex(file.crc);
  const [key] = await crcKeys(inBlocks(file.read()), file.size, false);
  return key.slice(0, key.indexOf('-'));
}

/** Reads a file as if it had no header, were in its console's byte order, and had not been trimmed. */
export function romReading(file: GameBytes, head: Buffer): Reading {
  const extension = extensionOf(file.name);
  if (file.size > (HARD_DISKS.test(extension) ? MAX_CRC_BYTES : MAX_READ_BYTES)) {
    const keys = async (): Promise<[string]> => [`${digest(await collect(file.read(), START_BYTES), 16)}-${file.size}`];
    return { size: file.size, bytesToRead: START_BYTES, keys };
  }
  const skip = headerSize(head, file.size, extension);
  const signature = (skip === 0 && signatureOf(head)) || '';
  const reorder = file.size % 4 === 0 ? BYTE_ORDERS[signature] : undefined;
  const size = TRIMMED_KINDS.includes(signature) ? 2 ** Math.ceil(Math.log2(file.size)) : file.size - skip;
  const isImage = /\.(iso|gcm)$/.test(extension) || head.toString('latin1', 0x8001, 0x8006) === 'CD001';

  async function* bytes(): AsyncGenerator<Buffer> {
    let toSkip = skip;
    for await (const block of inBlocks(file.read())) {
      const kept = block.subarray(toSkip);
      toSkip = 0;
      yield reorder ? reorder(kept) : kept;
    }
    const blank = Buffer.alloc(Math.min(size - (file.size - skip), 1 << 20), 0xff);
    for (let left = size - (file.size - skip); left > 0; left -= blank.length) yield blank.subarray(0, left);
  }

  const start = Buffer.from(head.subarray(skip, skip + HEAD_BYTES - HEADERS.smc.size));
  return {
    size,
    start:
      size > file.size && file.size < HEAD_BYTES ? undefined : crcHex(zlib.crc32(reorder ? reorder(start) : start)),
    bytesToRead: file.size,
    keys: () => (isImage || size > MAX_CRC_BYTES ? imageKeys(bytes(), size) : crcKeys(bytes(), size, !!reorder)),
  };
}

/** Gives a disc image's key: the SHA-1 that a CHD of it has in its header. */
async function imageKeys(chunks: Chunks, size: number): Promise<[string]> {
  const hash = createHash('sha1');
  for await (const chunk of chunks) hash.update(chunk);
  return [sha1Key(hash.digest('hex'), size)];
}

async function crcKeys(chunks: Chunks, size: number, hasByteOrders: boolean): Promise<[string, ...string[]]> {
  const orders = hasByteOrders ? Object.values(BYTE_ORDERS) : [BYTE_ORDERS['.z64']!];
  const sums = orders.map(() => 0);
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    orders.forEach((reorder, at) => (sums[at] = zlib.crc32(at === 0 ? chunk : reorder(Buffer.from(chunk)), sums[at])));
  }
  return sums.map((sum) => crcKey(sum, size)) as [string, ...string[]];
}
