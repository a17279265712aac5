import { type Checksums, Hasher } from '../../checksums.ts';
import { type Chunks, collect } from '../../io.ts';
import { compressorFault } from '../faults.ts';
import { reframe } from './frame.ts';
import { compressStream, decompressStream } from './stream.ts';

// RVZSTD is zstd 1.5.5 at level 19, threaded, and not told the size. No package offers that without a compiler, but
// two pinned builds of 1.5.5 give its blocks between them, up to the size at which the threads would share the work.

const LEVEL = 19;
/** Up to here, an unthreaded stream agrees. Beyond, its buffer wraps, which changes its matches. */
const WINDOW = 8 << 20;
/** Up to here, one call agrees, once the data is too large for its size to shrink the tables. */
const FIRST_JOB = 32 << 20;

type Compress = (plain: Buffer) => Buffer;

async function loadUnthreaded(): Promise<Compress | undefined> {
  // It has no build for some platforms. They get valid zips with other bytes.
  const library = await import('@toondepauw/node-zstd').catch(() => undefined);
  return library && ((plain) => new library.Encoder(LEVEL).encodeSync(plain));
}

async function loadOneCall(): Promise<Compress> {
  const { compress, init } = await import('@bokuweb/zstd-wasm');
  await init();
  return (plain) => Buffer.from(compress(plain, LEVEL).buffer);
}

let unthreaded: Promise<Compress | undefined> | undefined;
let oneCall: Promise<Compress> | undefined;

async function exactCompressor(size: number): Promise<Compress | undefined> {
  if (size <= WINDOW) return (unthreaded ??= loadUnthreaded());
  return size <= FIRST_JOB ? (oneCall ??= loadOneCall()) : undefined;
}

/** Compresses `size` bytes for an RVZSTD zip. It fails unless what it wrote unpacks to what it read. */
export async function compressZstd(chunks: Chunks, size: number, write: (packed: Buffer) => void): Promise<Checksums> {
  const read = new Hasher();
  const unpacked = new Hasher();
  async function* plain(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      read.add(chunk);
      yield chunk;
    }
  }
  async function* written(): AsyncGenerator<Buffer> {
    const compress = await exactCompressor(size);
    const pieces = compress ? [reframe(compress(await collect(plain())))] : compressStream(plain(), LEVEL);
    for await (const piece of pieces) {
      write(piece);
      yield piece;
    }
  }
  for await (const chunk of decompressStream(written())) unpacked.add(chunk);
  if (unpacked.size !== read.size || unpacked.crc !== read.crc) throw compressorFault();
  return read;
}
