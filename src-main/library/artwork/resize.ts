import fs from 'node:fs/promises';

import { FileError, SerialQueue } from '../../base/index.ts';
import { makeWhole } from '../../files/index.ts';

export const MAX_PICTURE_BYTES = 32 << 20;
const MAX_PIXELS = 40_000_000;
/** Enough for a tile on a 4K screen. */
const MAX_SIDE_PIXELS = 720;
const QUALITY = 86;
const FIT_INSIDE = 2;
/** PNG, JPEG and WebP. No other decoder ever sees a file. */
const SIGNATURE = /^(?:89504e470d0a1a0a|ffd8ff|52494646.{8}57454250)/;

// Not sharp: on Linux its copy of GLib clashes with Electron's.
async function shrink(source: string): Promise<Buffer> {
  const stats = await fs.stat(source);
  if (!stats.isFile() || stats.size > MAX_PICTURE_BYTES)
    throw new Error(`choose a picture under ${MAX_PICTURE_BYTES >> 20} MB`);
  const bytes = await fs.readFile(source);
  if (!SIGNATURE.test(bytes.toString('hex', 0, 12))) throw new Error('it is not a PNG, JPEG or WebP picture');
  const [{ imageSize }, { Transformer }] = await Promise.all([import('image-size'), import('@napi-rs/image')]);
  // The header is read first, because a few kilobytes can unpack to gigabytes.
  const { width, height } = imageSize(bytes);
  if (!(width * height <= MAX_PIXELS)) throw new Error(`choose a picture under ${MAX_PIXELS / 1e6} megapixels`);
  const upright = new Transformer(bytes).rotate();
  if (Math.max(width, height) > MAX_SIDE_PIXELS)
    upright.resize({ width: MAX_SIDE_PIXELS, height: MAX_SIDE_PIXELS, fit: FIT_INSIDE });
  return upright.webp(QUALITY);
}

const queue = new SerialQueue();

/** Writes a small WebP copy of a picture. They are made one at a time, which bounds the memory that they take. */
export async function resizeInto(source: string, target: string): Promise<void> {
  const made = queue.run(() => shrink(source));
  const bytes = await made.catch((error) => Promise.reject(new FileError(source, error)));
  await makeWhole(target, (temporary) => fs.writeFile(temporary, bytes));
}

/** Reads one of the library's WebP files, shrunk if either side is over `longest` pixels. */
export async function pictureWithin(file: string, longest = Infinity): Promise<Buffer> {
  const bytes = await fs.readFile(file);
  const { width, height } = (await import('image-size')).imageSize(bytes);
  if (Math.max(width, height) <= longest) return bytes;
  const { Transformer } = await import('@napi-rs/image');
  return new Transformer(bytes).resize({ width: longest, height: longest, fit: FIT_INSIDE }).webp(QUALITY);
}
