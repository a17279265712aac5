// The converter from RGB to YPbPr component video, by the 8-bit weights of ITU-R BT.601.
//
// Pins:       six each for red, green and blue in; the same out, where they carry Pr, Y and Pb.
// Levels:     BT.601's codes from 16 to 240 are spread over the ladder's 64 steps. No colour difference is step 31.
// Not:        the sync that the cable adds to Y. The board's own table is one step off the even spread at two codes.

import type { Levels } from './dac.ts';

/** `sum` weighs 6-bit levels in 256ths, and `offset` is the code of a sum of 0, less 16. */
const toStep = (offset: number, sum: number): number => Math.floor(((offset + (sum >> 6)) * 64) / 225);

export const toYpbpr = ([red, green, blue]: Levels): Levels => [
  toStep(112, 112 * red - 94 * green - 18 * blue),
  toStep(0, 66 * red + 129 * green + 25 * blue),
  toStep(112, -38 * red - 74 * green + 112 * blue),
];
