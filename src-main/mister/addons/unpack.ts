import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';

import { Cancelled, errorCode, FileError } from '../../base/index.ts';
import { type Chunks, hashOf, NotTar, readTar } from '../../files/index.ts';
import type { Release } from './github.ts';
import type { Addon } from './list.ts';
import { partsOf, quoteSafely } from './names.ts';
import { type Contents, MAX_UNPACKED_BYTES, MAX_ENTRIES, Tree, type Unpacked } from './tree.ts';
import { uudecode } from './uudecode.ts';

const ALWAYS_ALLOWED_BYTES = 32 * 2 ** 20;
const MAX_COMPRESSION_RATIO = 200;
const SLICE = 1 << 14;

type Keep = (chunks: Chunks, isProgram: boolean) => Promise<Unpacked>;

async function* limited(chunks: Chunks, packedSize: number, signal?: AbortSignal): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    if (signal?.aborted) throw new Cancelled();
    size += chunk.length;
    if (size > MAX_UNPACKED_BYTES) throw new Error('refused: it unpacks to over 1 GB');
    if (size > Math.max(ALWAYS_ALLOWED_BYTES, packedSize * MAX_COMPRESSION_RATIO))
      throw new Error(`refused as an archive bomb: it unpacks to over ${MAX_COMPRESSION_RATIO} times its own size`);
    yield chunk;
  }
}

async function* unxz(bytes: Buffer): AsyncGenerator<Buffer> {
  const { default: xz } = await import('xz-decompress');
  let at = 0;
  const decoder = new xz.XzReadableStream(
    new ReadableStream<Uint8Array>({
      pull: (input) => (at < bytes.length ? input.enqueue(bytes.subarray(at, (at += SLICE))) : input.close()),
    }),
  ).getReader();
  try {
    for (let next = await decoder.read(); !next.done; next = await decoder.read()) yield Buffer.from(next.value);
  } catch (cause) {
    throw new Error('its xz data is damaged or cut short', { cause });
  } finally {
    // Starved, not cancelled: the library's next decoder waits until this one has failed or ended.
    at = bytes.length;
    while ((await decoder.read().catch(() => undefined))?.value);
  }
}

async function unpackTar(chunks: Chunks, tree: Tree, keep: Keep, hasTopFolder: boolean): Promise<void> {
  let count = 0;
  let top: string | undefined;
  const inside = (name: string): string[] => {
    const parts = partsOf(name);
    if (hasTopFolder && parts.shift() !== (top ??= partsOf(name)[0]))
      throw new Error(`refused: ${quoteSafely(name)} leads outside its folder`);
    return parts;
  };
  await readTar(chunks, async ({ header: { name, type, mode, linkname }, contents }) => {
    if (++count > MAX_ENTRIES) throw new Error(`refused: it has more than ${MAX_ENTRIES.toLocaleString('en')} entries`);
    const parts = inside(name);
    if (contents) return tree.addFile(parts, await keep(contents, (mode & 0o111) !== 0));
    if ((linkname?.length ?? 0) > 1024) throw new Error(`refused: the link ${quoteSafely(name)} is too long`);
    if (type === 'directory') tree.addFolder(parts);
    else if (type === 'symlink') tree.addLink(parts, linkname ?? '');
    else if (type === 'link') tree.addHardLink(parts, inside(linkname ?? ''));
    else throw new Error(`refused: ${quoteSafely(name)} is not a plain file, a folder or a link`);
  });
}

async function checkDownload(file: string, { size, sha256 }: Release): Promise<void> {
  const got = fs.statSync(file).size;
  if (size !== undefined && got !== size) throw new Error(`${got} bytes came in place of ${size}; try again`);
  if (sha256 && (await hashOf('sha256', fs.createReadStream(file))) !== sha256)
    throw new Error('it does not have the checksum that its release gives; try again');
}

/** Unpacks a download into numbered files beside it. */
export async function unpack(file: string, addon: Addon, release: Release, signal?: AbortSignal): Promise<Contents> {
  let count = 0;
  const keep: Keep = async (chunks, isProgram) => {
    const kept = { file: path.join(path.dirname(file), String(count++)), size: 0, crc: 0, isProgram };
    const hash = createHash('md5');
    const handle = await fs.promises.open(kept.file, 'w');
    try {
      for await (const chunk of chunks) {
        hash.update(chunk);
        kept.size += chunk.length;
        if (chunk.length > 0) kept.crc = zlib.crc32(chunk, kept.crc);
        await handle.appendFile(chunk);
      }
    } finally {
      await handle.close();
    }
    return { ...kept, md5: hash.digest('hex') };
  };
  const bounded = (chunks: Chunks): AsyncGenerator<Buffer> => limited(chunks, fs.statSync(file).size, signal);
  const tree = new Tree();
  try {
    await checkDownload(file, release);
    if (addon.type === 'bare')
      tree.addFile(partsOf(release.file), await keep(bounded(fs.createReadStream(file)), true));
    else if (addon.type === 'uudecode.xz')
      tree.addFile(partsOf(addon.repo), await keep(bounded(unxz(uudecode(fs.readFileSync(file)))), true));
    else {
      const packed = fs.createReadStream(file);
      const gunzip = addon.type === 'tar' ? undefined : zlib.createGunzip();
      if (gunzip) pipeline(packed, gunzip).catch(() => {});
      await unpackTar(bounded(gunzip ?? packed), tree, keep, addon.type === 'github.master');
    }
    const contents = tree.contents();
    if (contents.files.size === 0) throw new Error('it holds no files');
    return contents;
  } catch (error) {
    if (signal?.aborted) throw new Cancelled();
    const isNotGzip = errorCode(error) === 'Z_DATA_ERROR' && /header check/.test(String(error));
    if (!isNotGzip && !(error instanceof NotTar)) throw FileError.at(release.url, error);
    throw new FileError(release.url, `not a ${isNotGzip ? 'gzipped ' : ''}tar archive; check the type and the pattern`);
  }
}
