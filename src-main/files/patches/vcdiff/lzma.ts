// xdelta3 compresses each kind of section as one xz stream that runs through all windows. It flushes the stream after
// each section and never ends it.
import { Damaged } from '../refusals.ts';
import type { Section } from './windows.ts';

/** Small, because the decoder finishes a slice that it has begun even when the patch is abandoned. */
const SLICE = 1 << 14;

function* slices(sections: Iterable<Section>): Generator<Buffer, void> {
  for (const { bytes, unpackedSize } of sections) {
    if (unpackedSize === undefined) continue;
    for (let at = 0; at < bytes.length; at += SLICE) yield bytes.subarray(at, at + SLICE);
  }
}

/** Starts an xz decoder. The library runs one at a time in a thread: the next waits until this one fails or ends. */
async function startDecoder(input: Iterator<Buffer, void>): Promise<ReadableStreamDefaultReader<Uint8Array>> {
  const { default: xz } = await import('xz-decompress');
  const source = new ReadableStream<Uint8Array>({
    pull(controller) {
      const { done, value } = input.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return new xz.XzReadableStream(source).getReader();
}

/** Resolves to nothing when the decoder stops, whether for bad data or for the lack of more. */
async function nextChunk(decoder: ReadableStreamDefaultReader<Uint8Array>): Promise<Uint8Array | undefined> {
  return (await decoder.read().catch(() => undefined))?.value;
}

/** The contents of each of one kind of section, in order. Finish or close one of these before starting another. */
export async function* unpack(sections: () => Iterable<Section>, checkpoint: () => void): AsyncGenerator<Buffer, void> {
  const input = slices(sections());
  let decoder: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let chunk: Uint8Array | undefined = new Uint8Array();
  try {
    for (const { bytes, unpackedSize } of sections()) {
      if (unpackedSize === undefined) {
        yield bytes;
        continue;
      }
      decoder ??= await startDecoder(input);
      const unpacked = Buffer.allocUnsafe(unpackedSize);
      for (let at = 0; at < unpackedSize;) {
        if (chunk.length === 0) chunk = await nextChunk(decoder);
        if (!chunk) throw new Damaged('its compressed data is unreadable');
        const part = chunk.subarray(0, unpackedSize - at);
        unpacked.set(part, at);
        at += part.length;
        chunk = chunk.subarray(part.length);
        checkpoint();
      }
      yield unpacked;
    }
  } finally {
    // Starved, not cancelled: cancelling frees the decoder's memory under a read that is still writing to it.
    input.return();
    while (decoder && (await nextChunk(decoder)));
  }
}
