// Puts the test core's picture into DDR, in any of the formats that the scaler reads.

import type { Framebuffer, Memory } from '../core/index.ts';
import type { Canvas } from '../debug/canvas.ts';
import type { Options } from './options.ts';

/** Not at the start of a page, so that lines cross from one page to the next. */
const BASE = 0x10_0100;

/** A cube of six levels each of red, green and blue, and then 40 greys. */
const PALETTE = Uint32Array.from({ length: 256 }, (_, at) =>
  at < 216
    ? 51 * ((Math.floor(at / 36) << 16) | ((Math.floor(at / 6) % 6) << 8) | (at % 6))
    : Math.round(((at - 216) * 255) / 39) * 0x010101,
);

function paletteIndex(red: number, green: number, blue: number): number {
  const isGrey = Math.max(red, green, blue) - Math.min(red, green, blue) < 26;
  if (isGrey) return 216 + Math.round((green * 39) / 255);
  return Math.round(red / 51) * 36 + Math.round(green / 51) * 6 + Math.round(blue / 51);
}

/** As the little-endian number that stands in memory. "RGB" has red in the lowest bits. */
function encode(pixel: number, format: number): number {
  const red = pixel & 0xff;
  const green = (pixel >> 8) & 0xff;
  const blue = (pixel >> 16) & 0xff;
  if ((format & 7) === 3) return paletteIndex(red, green, blue);
  const [low, high] = format & 16 ? [blue, red] : [red, blue];
  if ((format & 7) !== 4) return low | (green << 8) | (high << 16);
  return (
    (low >> 3) | (format & 8 ? ((green >> 3) << 5) | ((high >> 3) << 10) : ((green >> 2) << 5) | ((high >> 3) << 11))
  );
}

export function storePicture({ width, height, pixels }: Canvas, options: Options, ddr: Memory): Framebuffer {
  const { format, isStrideExact, isBlank } = options;
  const size = (format & 7) - 2;
  const line = new Uint8Array(width * size);
  const stride = isStrideExact ? line.length : (line.length + 255) & ~255;
  let last = -1;
  let value = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = 0; x < width; x++) {
      const pixel = pixels[y * width + x]!;
      if (pixel !== last) value = encode((last = pixel), format);
      for (let byte = 0; byte < size; byte++) line[at++] = value >> (8 * byte);
    }
    ddr.write(BASE + y * stride, line);
  }
  return { format, width, height, base: BASE, stride: isStrideExact ? stride : 0, palette: PALETTE, isBlank };
}
