// Each takes a picture of 0xffBBGGRR pixels and writes one of the same size.
import { OPAQUE } from './framebuffer.ts';

const clamp = (value: number): number => (value < 0 ? 0 : value > 255 ? 255 : value);
const fixed = (factor: number): number => Math.round(factor * 1024);

// ITU-R BT.601. The MiST spreads the 224 steps of Pb and Pr over its pins' whole range, and Y's 219 at the same scale.
const LUMA = fixed(224 / 219);
const RED_PR = fixed(1.402);
const GREEN_PB = fixed(0.344136);
const GREEN_PR = fixed(0.714136);
const BLUE_PB = fixed(1.772);
/** A TV takes its zero from black, for which the six-bit pins give step 31. */
const NO_COLOUR = 125;

export function decodeYpbpr(from: Uint32Array, into: Uint32Array): void {
  // Neighbours are mostly alike.
  let last = -1;
  let colour = 0;
  for (let at = 0; at < into.length; at++) {
    const pins = from[at]! & 0xff_ffff;
    if (pins !== last) {
      last = pins;
      const y = ((pins >> 8) & 0xff) * LUMA + 512;
      const pr = (pins & 0xff) - NO_COLOUR;
      const pb = (pins >> 16) - NO_COLOUR;
      const green = clamp((y - GREEN_PB * pb - GREEN_PR * pr) >> 10);
      colour = OPAQUE | clamp((y + RED_PR * pr) >> 10) | (green << 8) | (clamp((y + BLUE_PB * pb) >> 10) << 16);
    }
    into[at] = colour;
  }
}

/** `curve` has 256 levels of red, then of green, then of blue. */
export function applyGamma(from: Uint32Array, into: Uint32Array, curve: Uint8Array): void {
  for (let at = 0; at < into.length; at++) {
    const pixel = from[at]!;
    const green = curve[256 + ((pixel >> 8) & 0xff)]!;
    into[at] = OPAQUE | curve[pixel & 0xff]! | (green << 8) | (curve[512 + ((pixel >> 16) & 0xff)]! << 16);
  }
}

export function darkenLines(from: Uint32Array, into: Uint32Array, width: number, quarters: number): void {
  if (from !== into) into.set(from.subarray(0, into.length));
  const kept = 4 - quarters;
  for (let start = width; start < into.length; start += 2 * width) {
    for (let at = start; at < start + width; at++) {
      const pixel = into[at]!;
      into[at] =
        OPAQUE | ((((pixel & 0xff_00ff) * kept) >> 2) & 0xff_00ff) | ((((pixel & 0xff00) * kept) >> 2) & 0xff00);
    }
  }
}

/** Clockwise. `width` and `height` are those of `from`. */
export function rotate(from: Uint32Array, into: Uint32Array, width: number, height: number, by: 90 | 180 | 270): void {
  const last = width * height - 1;
  const [origin, right, down] = {
    90: [height - 1, height, -1] as const,
    180: [last, -1, -width] as const,
    270: [last - height + 1, -height, 1] as const,
  }[by];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0, to = origin + y * down; x < width; x++, to += right) into[to] = from[at++]!;
  }
}
