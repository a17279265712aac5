import type { Framebuffer, Memory } from '../core/index.ts';

export const OPAQUE = 0xff00_0000;

const swapRedAndBlue = (colour: number): number =>
  (colour & 0xff00) | ((colour & 0xff) << 16) | ((colour >> 16) & 0xff);
const from5 = (value: number): number => ((value & 31) << 3) | ((value & 31) >> 2);
const from6 = (value: number): number => ((value & 63) << 2) | ((value & 63) >> 4);

/** As on a MiSTer, "RGB" has red in a pixel's lowest bits, which is its first byte. An unknown format is black. */
export function drawFramebuffer(buffer: Framebuffer, ddr: Memory, into: Uint32Array): void {
  const { format, width, height, palette } = buffer;
  const depth = (format & 7) - 2;
  if (buffer.isBlank || depth < 1 || depth > 4) return void into.fill(OPAQUE);
  const is1555 = (format & 8) !== 0;
  const isSwapped = depth === 1 || (format & 16) !== 0;
  const line = new Uint8Array(width * depth);
  const stride = buffer.stride || Math.ceil(line.length / 256) * 256;

  for (let y = 0, out = 0; y < height; y++) {
    ddr.read(buffer.base + y * stride, line);
    for (let at = 0; at < line.length; at += depth) {
      let colour: number;
      if (depth === 1) colour = palette[line[at]!]!;
      else if (depth > 2) colour = line[at]! | (line[at + 1]! << 8) | (line[at + 2]! << 16);
      else {
        const word = line[at]! | (line[at + 1]! << 8);
        colour = is1555
          ? from5(word) | (from5(word >> 5) << 8) | (from5(word >> 10) << 16)
          : from5(word) | (from6(word >> 5) << 8) | (from5(word >> 11) << 16);
      }
      into[out++] = OPAQUE | (isSwapped ? swapRedAndBlue(colour) : colour);
    }
  }
}
