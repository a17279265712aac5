// The TV video controller: 160 by 100 pixels of RGB332, each 4 dots by 2 lines of a PAL or NTSC signal without interlace.
//
// Pins:       a write port; PAL; red, green, blue and the syncs.
// Registers:  16,000 bytes of write-only video memory, row by row from the top left.
// Timing:     13.5 MHz. PAL has 312 lines of 864 dots (50.08 Hz), and NTSC 262 lines of 858 (60.05 Hz).
// Not:        writes while the beam runs, since no lesson gives it a processor.

import type { Timing } from '../core/index.ts';
import { type Levels, padded } from './dac.ts';
import { COLUMNS, ROWS, VIDEO_BYTES } from './vga.ts';

/** A still picture on its way to the socket. */
export interface Raster {
  timing: Timing;
  aspect: { x: number; y: number };
  /** The visible lines, of `COLUMNS` pixels each. */
  height: number;
  levelsAt(column: number, line: number): Levels;
}

// A 4:3 set shows about 702 by 288 of PAL's dots and 711 by 240 of NTSC's. The aspects are those of 640 by 200 in there.
const PAL = { timing: { clock: 13_500_000, columns: 864, lines: 312 }, aspect: { x: 7, y: 4 } };
const NTSC = { timing: { clock: 13_500_000, columns: 858, lines: 262 }, aspect: { x: 13, y: 9 } };

export class TvVideo {
  readonly memory = new Uint8Array(VIDEO_BYTES);

  raster(isPal: boolean, isVisible: boolean): Raster {
    return {
      ...(isPal ? PAL : NTSC),
      height: 2 * ROWS,
      levelsAt: (column, line) => padded(isVisible ? this.memory[(line >> 1) * COLUMNS + column]! : 0),
    };
  }
}
