import fs from 'node:fs';
import zlib from 'node:zlib';

import { errorCode } from '../../base/index.ts';
import type { Chunks } from '../io.ts';
import type { ZipBytes } from './bytes.ts';
import type { ZipEntry } from './directory.ts';
import { damaged } from './faults.ts';
import { DEFLATE, LOCAL_HEADER, STORE, ZSTD } from './layout.ts';

/** Up to here an entry is inflated in one call, which is faster; beyond, as a stream, which needs no memory. */
const INFLATED_AT_ONCE = 32 << 20;
/** Deflate's tables and a poorly packed first kilobyte fit in this. */
const PEEKED_BYTES = 2048;

const wrongSize = ({ name, size }: ZipEntry, found: number): Error =>
  damaged(`${name} is ${found > size ? 'larger' : 'smaller'} than its directory says`);

function dataStart(zip: ZipBytes, entry: ZipEntry): number {
  const header = zip.read(entry.offset, 30);
  if (header.length < 30 || header.readUInt32LE(0) !== LOCAL_HEADER) {
    throw damaged(`${entry.name} is not where its directory says`);
  }
  const start = entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  if (start + entry.packedSize > entry.limit) throw damaged(`${entry.name} runs into what follows it`);
  return start;
}

function inflateAtOnce(packed: Buffer, entry: ZipEntry): Buffer {
  try {
    const plain = zlib.inflateRawSync(packed, { chunkSize: entry.size + 64, maxOutputLength: entry.size });
    if (plain.length < entry.size) throw wrongSize(entry, plain.length);
    return plain;
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? wrongSize(entry, Infinity) : error;
  }
}

async function* inflateAsStream(file: string, start: number, end: number): AsyncGenerator<Buffer> {
  const packed = fs.createReadStream(file, { start, end: end - 1, highWaterMark: 1 << 20 });
  const inflate = zlib.createInflateRaw({ chunkSize: 1 << 20 });
  packed.on('error', (error) => inflate.destroy(error)).pipe(inflate);
  try {
    yield* inflate as AsyncIterable<Buffer>;
  } finally {
    packed.destroy();
  }
}

async function* unpackZstd(packed: Chunks): AsyncGenerator<Buffer> {
  yield* (await import('./zstd/stream.ts')).decompressStream(packed);
}

async function* ofListedSize(chunks: Chunks, entry: ZipEntry): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > entry.size) break;
    yield chunk;
  }
  if (size !== entry.size) throw wrongSize(entry, size);
}

/** The bytes of an entry, or undefined if its method is none of store, deflate and Zstandard. */
export function unpack(file: string, zip: ZipBytes, entry: ZipEntry): Chunks | undefined {
  const { method, size, packedSize } = entry;
  const start = dataStart(zip, entry);
  const end = start + packedSize;
  if (packedSize !== size && (method === STORE || packedSize === 0)) throw wrongSize(entry, packedSize);
  if (size === 0) return [];
  if (method === STORE) return zip.chunks(start, end);
  if (method === ZSTD) return ofListedSize(unpackZstd(zip.chunks(start, end)), entry);
  if (method !== DEFLATE) return undefined;
  if (Math.max(size, packedSize) > INFLATED_AT_ONCE) return ofListedSize(inflateAsStream(file, start, end), entry);
  return [inflateAtOnce(zip.read(start, packedSize), entry)];
}

/** The first `length` bytes of an entry, if one small read gives them. */
export function unpackStart(zip: ZipBytes, entry: ZipEntry, length: number): Buffer | undefined {
  if (entry.method !== DEFLATE) return undefined;
  const packed = zip.read(dataStart(zip, entry), Math.min(entry.packedSize, PEEKED_BYTES));
  const chunkSize = Math.min(entry.size + 64, zlib.constants.Z_DEFAULT_CHUNK);
  const head = zlib.inflateRawSync(packed, { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize });
  if (head.length > entry.size) throw wrongSize(entry, head.length);
  return head.length >= Math.min(length, entry.size) ? head.subarray(0, length) : undefined;
}
