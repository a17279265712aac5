import { type Audio, SAMPLE_RATE, type Timing } from '../core/index.ts';

/** Of eight parts, how many each side takes from the other. */
const EIGHTHS = [0, 1, 2, 4];

/** Makes signed stereo of a core's audio pins. */
export class Mixer {
  /** The part of a sample of silence that is owed, in units of 1 / `Timing.clock`. Whole numbers cannot drift. */
  owed = 0;
  #samples = new Int16Array(0);

  mix({ left, right, count, isSigned, mix }: Audio): Int16Array {
    const samples = this.#room(count);
    const sign = isSigned ? 0 : 0x8000;
    const eighths = EIGHTHS[mix]!;
    for (let at = 0; at < count; at++) {
      const l = ((left[at]! ^ sign) << 16) >> 16;
      const r = ((right[at]! ^ sign) << 16) >> 16;
      samples[2 * at] = l + (((r - l) * eighths) >> 3);
      samples[2 * at + 1] = r + (((l - r) * eighths) >> 3);
    }
    return samples;
  }

  silence({ clock, columns, lines }: Timing): Int16Array {
    const due = (this.owed % clock) + columns * lines * SAMPLE_RATE;
    this.owed = due % clock;
    return this.#room(Math.floor(due / clock)).fill(0);
  }

  #room(count: number): Int16Array {
    if (this.#samples.length < 2 * count) this.#samples = new Int16Array(4 * count);
    return this.#samples.subarray(0, 2 * count);
  }
}
