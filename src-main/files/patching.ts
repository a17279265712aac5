import fs from 'node:fs';
import path from 'node:path';

import { Cancelled, FileError } from '../base/index.ts';
import type { ReadContext } from './inspect.ts';
import { type Chunks, collect, rangeChunks, writeAt } from './io.ts';
import type { PatchInfo } from './patches/index.ts';

export type { PatchInfo };

async function load(chunks: Chunks): Promise<{ bytes: Buffer; patches: typeof import('./patches/index.ts') }> {
  const patches = await import('./patches/index.ts');
  return { bytes: await collect(chunks, patches.MAX_PATCH_BYTES + 1), patches };
}

/** Reads a patch and describes it. Gives undefined for a file that is no patch. */
export async function describe(name: string, chunks: Chunks): Promise<PatchInfo | undefined> {
  const { bytes, patches } = await load(chunks);
  return patches.describePatch(path.basename(name), bytes);
}

/** The bytes of `original` with a patch applied. Its first `header` bytes pass by untouched. */
export async function* patched(
  original: Chunks,
  patch: { path: string; name: string; header: number; read(): Promise<Chunks> },
  context: ReadContext,
): AsyncGenerator<Buffer> {
  // Patches jump about in both files, so both have to be real ones.
  const folder = context.archives.scratch();
  const source = fs.openSync(path.join(folder, 'source'), 'w+');
  const target = fs.openSync(path.join(folder, 'target'), 'w+');
  try {
    let position = -patch.header;
    for await (const chunk of original) {
      const ofHeader = Math.min(chunk.length, Math.max(0, -position));
      if (ofHeader > 0) yield chunk.subarray(0, ofHeader);
      writeAt(source, chunk.subarray(ofHeader), position + ofHeader);
      position += chunk.length;
    }
    try {
      const { bytes, patches } = await load(await patch.read());
      await patches.applyPatch(path.basename(patch.name), bytes, source, target, () => context.onBytes(0));
    } catch (error) {
      throw error instanceof Cancelled ? error : new FileError(patch.path, error);
    }
    yield* rangeChunks(target);
  } finally {
    for (const fd of [source, target]) fs.closeSync(fd);
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
