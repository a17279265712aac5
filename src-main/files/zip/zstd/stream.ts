import type { Transform } from 'node:stream';
import { finished } from 'node:stream/promises';

import type { Chunks } from '../../io.ts';

/** Four packed bytes can stand for 128 KB, and a write gives all its output at once: this keeps that to 64 MB. */
const PACKED_SLICE = 2048;

/** Passes chunks through a Zstandard stream. That works within `write`, so a slice is free once it has called back. */
async function* through(
  stream: Transform,
  chunks: Chunks,
  slice: number,
  explain: (error: Error) => Error,
): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  stream.on('data', (chunk: Buffer) => output.push(chunk)).on('error', () => {});
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += slice) {
        await new Promise<void>((resolve, reject) => {
          stream.write(chunk.subarray(at, at + slice), (error) => (error ? reject(explain(error)) : resolve()));
        });
        yield* output.splice(0);
      }
    }
    await finished(stream.end()).catch((error: Error) => Promise.reject(explain(error)));
    yield* output;
  } finally {
    stream.destroy();
  }
}

export async function* compressStream(chunks: Chunks, level: number): AsyncGenerator<Buffer> {
  const { Compressor } = await import('@cloudpss/zstd/napi');
  yield* through(new Compressor(level), chunks, 1 << 20, (error) => error);
}

export async function* decompressStream(chunks: Chunks): AsyncGenerator<Buffer> {
  const { Decompressor } = await import('@cloudpss/zstd/napi');
  const explain = (cause: Error): Error => new Error(`damaged compressed data (${cause.message})`, { cause });
  yield* through(new Decompressor(), chunks, PACKED_SLICE, explain);
}
