import fs from 'node:fs';

import { checkedChunks, Hasher } from '../checksums.ts';
import { HEAD_BYTES } from '../contents.ts';
import { type Chunks, collect, fileChunks, readAt, withFile } from '../io.ts';
import { type ArchiveContext, checkLimits, type OpenArchive, uniqueName } from './archive.ts';
import { gunzipChunks, gunzipSmall, isGzip } from './gzip.ts';
import { readTar } from './read-tar.ts';
import { SeekableStream } from './seekable-stream.ts';

interface Member {
  start: number;
  size: number;
  crc: number;
  head?: Buffer;
}

/** Bounds the memory that goes to sparing a scan its second pass. */
const MAX_HEADS = 50_000;

/** Lists a tar. That means reading all of it, so this also takes the checksums and first bytes that a scan asks for. */
async function list(
  chunks: Chunks,
  packedSize: number,
  context: ArchiveContext,
): Promise<{ members: Map<string, Member>; hasMore?: true }> {
  const members = new Map<string, Member>();
  let hasMore: true | undefined;
  let count = 0;
  async function* cancellable(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      context.checkpoint();
      yield chunk;
    }
  }
  await readTar(cancellable(), async ({ header, start, end, contents }) => {
    checkLimits(++count, end, packedSize);
    if (!contents) {
      if (header.type !== 'directory') hasMore = true;
      return;
    }
    const hasher = new Hasher();
    let head = members.size < MAX_HEADS ? Buffer.alloc(0) : undefined;
    for await (const chunk of contents) {
      if (head && head.length < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
      hasher.add(chunk);
    }
    const name = uniqueName(header.name.replace(/^(\.\/)+/, ''), members);
    members.set(name, { start, size: hasher.size, crc: hasher.crc, head });
  });
  return { members, hasMore };
}

/** Plain or gzipped, whatever its name says. */
export const openTar: OpenArchive = async (file, context) => {
  const gzipped = withFile(file, 'r', (fd) => isGzip(readAt(fd, 0, 2)));
  const held = gzipped ? gunzipSmall(file) : undefined;
  const unpack = (): AsyncGenerator<Buffer> => gunzipChunks(file, context);
  const whole = held ? [held] : gzipped ? unpack() : fs.createReadStream(file, { highWaterMark: 1 << 20 });
  const { members, hasMore } = await list(whole, fs.statSync(file).size, context);
  const unpacked = new SeekableStream(unpack, context);

  const memberNamed = (name: string): Member => {
    const member = members.get(name);
    if (!member) throw new Error(`it no longer holds ${name}`);
    return member;
  };

  const read = (name: string): Chunks => {
    const { start, size, crc } = memberNamed(name);
    const end = start + size;
    if (held) return [held.subarray(start, end)];
    return checkedChunks(gzipped ? unpacked.range(start, end) : fileChunks(file, start, end), { size, crc });
  };

  return {
    entries: Array.from(members, ([name, { size, crc }]) => ({ name, size, crc })),
    hasMore,
    read,
    async peek(name, length) {
      const { head } = memberNamed(name);
      return head && length <= HEAD_BYTES ? head.subarray(0, length) : collect(read(name), length);
    },
    close: () => unpacked.close(),
  };
};
