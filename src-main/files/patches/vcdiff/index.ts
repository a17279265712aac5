// VCDIFF, as xdelta3 writes it: windows that each build the next stretch of the result.
import { adler32 } from '../../checksums.ts';
import { Cursor } from '../cursor.ts';
import type { PatchFormat } from '../format.ts';
import { checkLimit, MAX_PATCH_BYTES, MAX_WINDOWS } from '../limits.ts';
import { Damaged, Unsupported, WrongRom } from '../refusals.ts';
import { runInstructions, type Sections } from './instructions.ts';
import { unpack } from './lzma.ts';
import { type Section, windows } from './windows.ts';

function measure(patch: Buffer): { leastSourceSize: number; targetSize: number } {
  let leastSourceSize = 0;
  let targetSize = 0;
  let held = 0;
  let count = 0;
  for (const { segment, length, instructions, addresses } of windows(patch)) {
    const end = segment.position + segment.length;
    if (!segment.inResult) leastSourceSize = Math.max(leastSourceSize, end);
    else if (end > targetSize) throw new Damaged('it copies from outside the ROM');
    if (++count > MAX_WINDOWS) throw new Unsupported(`a patch of more than ${MAX_WINDOWS} windows`);
    targetSize += length;
    held += (instructions.unpackedSize ?? 0) + (addresses.unpackedSize ?? 0);
  }
  checkLimit("the patch's instructions unpack to", held, MAX_PATCH_BYTES);
  return { leastSourceSize, targetSize };
}

/** Makes a reader of the windows' sections. One kind unpacks at a time: the two small ones first, then the data. */
async function sectionReader(
  patch: Buffer,
  checkpoint: () => void,
): Promise<{ next(): Promise<Sections>; close(): Promise<unknown> }> {
  function contents(kind: keyof Sections): AsyncGenerator<Buffer, void> {
    return unpack(function* (): Generator<Section> {
      for (const window of windows(patch)) yield window[kind];
    }, checkpoint);
  }

  async function all(kind: keyof Sections): Promise<Buffer[]> {
    const sections = [];
    for await (const bytes of contents(kind)) sections.push(bytes);
    return sections.reverse();
  }

  const instructions = await all('instructions');
  const addresses = await all('addresses');
  const data = contents('data');
  return {
    next: async () => ({
      data: new Cursor((await data.next()).value!),
      instructions: new Cursor(instructions.pop()!),
      addresses: new Cursor(addresses.pop()!),
    }),
    close: () => data.return(),
  };
}

export const vcdiff: PatchFormat = {
  extensions: ['.xdelta', '.vcdiff'],
  magics: ['\xd6\xc3\xc4', '%XDZ', '%XDELTA'],

  describe: (patch) => ({ targetSize: measure(patch).targetSize }),

  async apply(patch, original, result) {
    const { leastSourceSize, targetSize } = measure(patch);
    result.allow(targetSize);
    if (original.size < leastSourceSize) throw new WrongRom(`one of at least ${leastSourceSize} bytes`);
    const sections = await sectionReader(patch, result.checkpoint);
    try {
      let buffer = Buffer.alloc(0);
      for (const { segment, length, adler } of windows(patch)) {
        if (buffer.length < length) buffer = Buffer.allocUnsafe(length);
        const made = buffer.subarray(0, length);
        runInstructions(await sections.next(), segment, segment.inResult ? result : original, made);
        if (adler !== undefined && adler32(made) !== adler) {
          throw new WrongRom('or else damaged: its result has the wrong checksum');
        }
        result.write(result.size, made);
      }
    } finally {
      await sections.close();
    }
  },
};
