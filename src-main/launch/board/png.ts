import type { Picture } from '../../board/index.ts';

const TRIANGLE = 1;
const FILL = 1;
const COVER_ASPECT = 3 / 4;

/** Encodes a frame as a PNG, in the shape that it has on the screen. */
export async function pngOf({ pixels, width, height, aspect }: Picture): Promise<Uint8Array> {
  // The next frame writes over them.
  const bytes = new Uint8Array(pixels.slice(0, width * height).buffer);
  const { Transformer } = await import('@napi-rs/image');
  const ratio = aspect || width / height;
  const wide = Math.max(width, height * ratio);
  return Transformer.fromRgbaPixels(bytes, width, height)
    .resize(Math.round(wide), Math.round(wide / ratio), TRIANGLE, FILL)
    .png();
}

/** Pads a frame to the shape of a tile, on a dim background of the picture's mean colour. */
export function coverOf({ pixels, width, height, aspect }: Picture): Picture {
  const own = pixels.subarray(0, width * height);
  const dimmed = (shift: number): number =>
    (24 + own.reduce((sum, pixel) => sum + ((pixel >>> shift) & 0xff), 0) / own.length / 4) << shift;
  const tall = Math.max(height, Math.round((height * (aspect || width / height)) / COVER_ASPECT));
  const cover = new Uint32Array(width * tall).fill(0xff000000 | dimmed(16) | dimmed(8) | dimmed(0));
  cover.set(own, ((tall - height) >> 1) * width);
  return { pixels: cover, width, height: tall, aspect: COVER_ASPECT };
}
