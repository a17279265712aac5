import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import { errorCode } from '../../base/index.ts';
import { readAt, withFile } from '../io.ts';
import { type ArchiveContext, checkLimits, type OpenArchive } from './archive.ts';

const CHUNK = 1 << 20;
/** Up to here a file is unpacked once and held in memory. */
const HELD_PACKED = 16 << 20;
const HELD_UNPACKED = 32 << 20;
const HAS_EXTRA = 4;
const HAS_NAME = 8;

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** All that a gzip file holds, or undefined if that is too much to keep. */
export function gunzipSmall(file: string): Buffer | undefined {
  if (fs.statSync(file).size > HELD_PACKED) return undefined;
  try {
    return zlib.gunzipSync(fs.readFileSync(file), { maxOutputLength: HELD_UNPACKED });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}

/** Unpacks a gzip file as a stream, whose chunks stay valid. zlib checks the CRC at the end. */
export async function* gunzipChunks(file: string, context: ArchiveContext): AsyncGenerator<Buffer> {
  const packedSize = fs.statSync(file).size;
  const packed = fs.createReadStream(file, { highWaterMark: CHUNK });
  const gunzip = zlib.createGunzip({ chunkSize: CHUNK });
  packed.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  let size = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      context.checkpoint();
      checkLimits(1, (size += chunk.length), packedSize);
      yield chunk;
    }
  } finally {
    packed.destroy();
  }
}

function storedName(fd: number): string | undefined {
  const head = readAt(fd, 0, 12);
  if (!isGzip(head)) throw new Error('not a gzip file');
  if (head.length < 12 || !(head[3]! & HAS_NAME)) return undefined;
  const text = readAt(fd, head[3]! & HAS_EXTRA ? 12 + head.readUInt16LE(10) : 10, 4096);
  const bytes = text.subarray(0, Math.max(0, text.indexOf(0)));
  // The format says Latin-1, but gzip stores the bytes of the file's name, which today are UTF-8.
  const name = bytes.toString(Buffer.from(bytes.toString()).equals(bytes) ? 'utf8' : 'latin1');
  return name.split(/[/\\]/).at(-1);
}

/**
 * The size and CRC at the end of a gzip file are not listed: they cover only its last member, the size wraps at 4 GB,
 * and in a file that is cut short they are any eight bytes.
 */
export const openGzip: OpenArchive = (file, context) => {
  const name = withFile(file, 'r', storedName) || path.parse(file).name;
  const held = gunzipSmall(file);
  return {
    entries: [held ? { name, size: held.length, crc: zlib.crc32(held) } : { name }],
    // Any name will do: it may come from a scan of this file under an earlier name.
    read: () => (held ? [held] : gunzipChunks(file, context)),
    close() {},
  };
};
