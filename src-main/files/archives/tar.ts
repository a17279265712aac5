import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { extract, type Header } from 'tar-stream';

import { errorCode } from '../../base/index.ts';
import { checkedChunks, Hasher } from '../checksums.ts';
import { HEAD_BYTES } from '../contents.ts';
import { type Chunks, collect, fileChunks, readAt, withFile } from '../io.ts';
import { type ArchiveContext, checkLimits, type OpenArchive, uniqueName } from './archive.ts';
import { gunzipChunks, gunzipSmall, isGzip } from './gzip.ts';
import { isDamage } from './outcome.ts';
import { SeekableStream } from './seekable-stream.ts';

interface Member {
  start: number;
  size: number;
  crc: number;
  head?: Buffer;
}

const BLOCK = 512;
/** Bounds the memory that goes to sparing a scan its second pass. */
const MOST_HEADS = 50_000;
const CUT_SHORT = 'damaged tar: it is cut short';

/** A sparse file's bytes in the archive are not its contents. */
const isPlainFile = ({ type, pax }: Header): boolean =>
  (type === 'file' || type === 'contiguous-file') &&
  !Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse'));

/** A tar has no directory, so listing it is reading it; that pass also takes all that a scan will ask for. */
async function list(
  chunks: Chunks,
  packedSize: number,
  context: ArchiveContext,
): Promise<{ members: Map<string, Member>; hasMore?: true }> {
  const members = new Map<string, Member>();
  let hasMore: true | undefined;
  let count = 0;
  let length = 0;
  let lastEnd = 0;
  let refusal: unknown;

  // The option admits tars from before ustar; their headers' checksums are still checked.
  const parser = extract({ allowUnknownFormat: true } as object);
  parser.on('entry', (header, stream, next) => {
    const start = stream.offset + BLOCK;
    lastEnd = start + (header.type === 'directory' ? 0 : header.size);
    try {
      checkLimits(++count, lastEnd, packedSize);
    } catch (error) {
      return next((refusal = error) as Error);
    }
    const summer = new Hasher();
    let head = members.size < MOST_HEADS ? Buffer.alloc(0) : undefined;
    stream.on('data', (data) => {
      const chunk = data as Buffer;
      if (head && head.length < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
      summer.add(chunk);
    });
    if (header.type === 'directory') return next();
    stream.on('end', () => {
      const name = uniqueName(header.name.replace(/^(\.\/)+/, ''), members);
      if (isPlainFile(header)) members.set(name, { start, size: summer.size, crc: summer.crc, head });
      else hasMore = true;
      next();
    });
  });

  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      context.checkpoint();
      length += chunk.length;
      yield chunk;
    }
  }
  try {
    await pipeline(counted, parser as unknown as NodeJS.WritableStream);
  } catch (error) {
    if (refusal) throw refusal;
    if (!isDamage(error) || errorCode(error)?.startsWith('Z_')) throw error;
    if (count === 0) throw new Error('not a tar archive', { cause: error });
    const isCutShort = /Unexpected end/.test(String(error));
    throw new Error(isCutShort ? CUT_SHORT : 'damaged tar: a header is wrong', { cause: error });
  }
  // Without the empty block that ends a tar, any number of files may be missing.
  if (length < lastEnd + BLOCK) throw new Error(CUT_SHORT);
  return { members, hasMore };
}

/** Plain or gzipped, whatever its name says. */
export const openTar: OpenArchive = async (file, context) => {
  const gzipped = withFile(file, 'r', (fd) => isGzip(readAt(fd, 0, 2)));
  const held = gzipped ? gunzipSmall(file) : undefined;
  const unpack = (): AsyncGenerator<Buffer> => gunzipChunks(file, context);
  const whole = held ? [held] : gzipped ? unpack() : fs.createReadStream(file, { highWaterMark: 1 << 20 });
  const { members, hasMore } = await list(whole, fs.statSync(file).size, context);
  const tape = new SeekableStream(unpack, context);

  const memberNamed = (name: string): Member => {
    const member = members.get(name);
    if (!member) throw new Error(`it no longer holds ${name}`);
    return member;
  };

  const read = (name: string): Chunks => {
    const { start, size, crc } = memberNamed(name);
    const end = start + size;
    if (held) return [held.subarray(start, end)];
    return checkedChunks(gzipped ? tape.range(start, end) : fileChunks(file, start, end), { size, crc });
  };

  return {
    entries: Array.from(members, ([name, { size, crc }]) => ({ name, size, crc })),
    hasMore,
    read,
    async peek(name, length) {
      const { head } = memberNamed(name);
      return head && length <= HEAD_BYTES ? head.subarray(0, length) : collect(read(name), length);
    },
    close: () => tape.close(),
  };
};
