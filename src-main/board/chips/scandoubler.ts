// The scandoubler: it sends each line of a 15 kHz signal twice at double the speed, so that a VGA screen can show it.
//
// Pins:       colours and syncs, in and out; scanlines, which halves the levels of the first line of each pair.
// Not:        the delay of one line in its buffer.

import { halved } from './dac.ts';
import type { Raster } from './tv.ts';

export function doubleScan(input: Raster, hasScanlines: boolean): Raster {
  const { clock, columns, lines } = input.timing;
  return {
    timing: { clock: 2 * clock, columns, lines: 2 * lines },
    aspect: input.aspect,
    height: 2 * input.height,
    levelsAt(column, line) {
      const levels = input.levelsAt(column, line >> 1);
      return hasScanlines && !(line & 1) ? halved(levels) : levels;
    },
  };
}
