import { pipeline } from 'node:stream/promises';

import type { Header } from 'tar-stream';

import { errorCode } from '../../base/index.ts';
import type { Chunks } from '../io.ts';

const BLOCK = 512;
const CUT_SHORT = 'damaged tar: it is cut short';

export class NotTar extends Error {}

export interface TarEntry {
  header: Header;
  /** Where its bytes begin and end in the tar. */
  start: number;
  end: number;
  /** Only a plain file has them. A sparse file's bytes in the archive are not its contents. */
  contents?: AsyncIterable<Buffer>;
}

const isPlainFile = ({ type, pax }: Header): boolean =>
  (type === 'file' || type === 'contiguous-file') &&
  !Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse'));

/** Hands each entry of a tar to `take`, which must read any contents to their end, or throw. */
export async function readTar(chunks: Chunks, take: (entry: TarEntry) => Promise<void>): Promise<void> {
  const { extract } = await import('tar-stream');
  // The option admits tars from before ustar; their headers' checksums are still checked.
  const parser = extract({ allowUnknownFormat: true } as object);
  let length = 0;
  let end = 0;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      length += chunk.length;
      yield chunk;
    }
  }
  const fed = pipeline(counted, parser as unknown as NodeJS.WritableStream);
  fed.catch(() => {});
  try {
    for await (const stream of parser) {
      const { header } = stream;
      const start = stream.offset + BLOCK;
      end = start + (header.type === 'directory' ? 0 : header.size);
      const contents = isPlainFile(header) ? (stream as AsyncIterable<Buffer>) : undefined;
      await take({ header, start, end, contents });
      stream.resume();
    }
    await fed;
  } catch (cause) {
    // An entry that is read only after the parser has failed does not know why it did.
    const first = errorCode(cause) === 'STREAM_DESTROYED' ? ((await fed.catch((why: Error) => why)) ?? cause) : cause;
    const isCutShort = /Unexpected end of data/.test(String(first));
    if (!isCutShort && !/Invalid (tar )?header|Header exceeds/.test(String(first))) throw first;
    if (end === 0) throw new NotTar('not a tar archive', { cause });
    throw new Error(isCutShort ? CUT_SHORT : 'damaged tar: a header is wrong', { cause });
  }
  // Without the empty block that ends a tar, any number of files may be missing.
  if (length < end + BLOCK) throw new Error(CUT_SHORT);
}
