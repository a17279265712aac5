// The resistor ladders behind the VGA socket, and the two ways in which RGB332 is wired to them.
//
// Pins:       six each for red, green and blue.
// Not:        the ladders' tolerances: their 64 levels are evenly spaced here.

/** Red, green and blue, each from 0 to 63. */
export type Levels = readonly [number, number, number];

/** From a byte of video memory. */
export type Expansion = (colour: number) => Levels;

/** The low pins stay at 0, so the brightest colour is a little dim and yellow. */
export const padded: Expansion = (colour) => [(colour >> 5) << 3, ((colour >> 2) & 7) << 3, (colour & 3) << 4];

/** The bits repeat down to the lowest pin, so 0xff is white. */
export const repeated: Expansion = (colour) => [(colour >> 5) * 9, ((colour >> 2) & 7) * 9, (colour & 3) * 21];

export const halved = ([red, green, blue]: Levels): Levels => [red >> 1, green >> 1, blue >> 1];

const toByte = (level: number): number => (level << 2) | (level >> 4);

/** As 0xffBBGGRR. */
export const toPixel = ([red, green, blue]: Levels): number =>
  (0xff000000 | (toByte(blue) << 16) | (toByte(green) << 8) | toByte(red)) >>> 0;
