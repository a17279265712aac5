import fs from 'node:fs';

import { errorCode } from '../base/index.ts';

const CHUNK = 1 << 20;
const WRITABLE = 0o200;
const SCANNER_WAITS_MS = [10, 20, 50, 100, 200, 400, 800];
const spareBuffers: Buffer[] = [];

/** A stream of bytes. A chunk is valid only until the next one is asked for: copy what you keep. */
export type Chunks = Iterable<Buffer> | AsyncIterable<Buffer>;

export function withFile<T>(file: string, flags: string, use: (fd: number) => T): T {
  const fd = fs.openSync(file, flags);
  try {
    return use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Reads up to `length` bytes; fewer only at the end of the file. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let got = 1; got > 0 && filled < length; filled += got) {
    got = fs.readSync(fd, bytes, filled, length - filled, position + filled);
  }
  return filled < length ? bytes.subarray(0, filled) : bytes;
}

export function* rangeChunks(fd: number, start = 0, end = Infinity): Generator<Buffer> {
  const buffer = spareBuffers.pop() ?? Buffer.allocUnsafeSlow(CHUNK);
  try {
    for (let at = start, got = 1; got > 0 && at < end; at += got) {
      got = fs.readSync(fd, buffer, 0, Math.min(CHUNK, end - at), at);
      if (got > 0) yield buffer.subarray(0, got);
    }
  } finally {
    spareBuffers.push(buffer);
  }
}

export function* fileChunks(file: string, start = 0, end = Infinity): Generator<Buffer> {
  const fd = fs.openSync(file, 'r');
  try {
    yield* rangeChunks(fd, start, end);
  } finally {
    fs.closeSync(fd);
  }
}

/** Hands each chunk to `take`. Blocking streams are not awaited, which for a small file costs more than reading it. */
export async function eachChunk(chunks: Chunks, take: (chunk: Buffer) => void): Promise<void> {
  if (Symbol.iterator in chunks) for (const chunk of chunks) take(chunk);
  else for await (const chunk of chunks) take(chunk);
}

/** The first `limit` bytes of a stream, or all of it. */
export async function collect(chunks: Chunks, limit = Infinity): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(Buffer.from(chunk.subarray(0, Math.min(chunk.length, limit - size))));
    if ((size += chunk.length) >= limit) break;
  }
  return Buffer.concat(parts);
}

export function writeAt(fd: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(fd, bytes, done, bytes.length - done, position + done);
  }
}

/** Sleeps, and blocks the thread meanwhile. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Renames a file. On Windows it retries, because a virus scanner holds each new file open for a moment. */
export function rename(from: string, to: string, isWindows = process.platform === 'win32'): void {
  for (const wait of isWindows ? SCANNER_WAITS_MS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
      sleepSync(wait);
    }
  }
  fs.renameSync(from, to);
}

/** Flushes a file on Windows, which needs it open for writing even if it is read-only, and cannot flush folders. */
function flushOnWindows(file: string): void {
  const stats = fs.statSync(file);
  if (stats.isDirectory()) return;
  const isReadOnly = !(stats.mode & WRITABLE);
  if (isReadOnly) fs.chmodSync(file, stats.mode | WRITABLE);
  try {
    withFile(file, 'r+', fs.fsyncSync);
  } finally {
    if (isReadOnly) fs.chmodSync(file, stats.mode);
  }
}

/** Waits until a file's data, or a folder's names, are on the disk itself. */
export function flush(file: string, isWindows = process.platform === 'win32'): void {
  if (isWindows) return flushOnWindows(file);
  try {
    withFile(file, 'r', fs.fsyncSync);
  } catch (error) {
    const unsupported = ['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM'].includes(errorCode(error) ?? '');
    if (!unsupported || !fs.statSync(file).isDirectory()) throw error;
  }
}

export function sameBytes(a: string, b: string): boolean {
  return withFile(b, 'r', (fd) => {
    let position = 0;
    for (const chunk of fileChunks(a)) {
      if (!chunk.equals(readAt(fd, position, chunk.length))) return false;
      position += chunk.length;
    }
    return position === fs.fstatSync(fd).size;
  });
}

/** The free bytes of a volume. Some network and FUSE file systems report no size at all, which is not a lack of room. */
export const roomOn = ({ bavail, blocks, bsize }: fs.StatsFs): number | undefined =>
  blocks > 0 ? bavail * bsize : undefined;
