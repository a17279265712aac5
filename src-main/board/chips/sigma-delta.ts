// The board's sound output: the sigma-delta converter, and the filter and capacitor before the jack.
//
// Pins:       a level, whose every change is given with its time; the samples of a frame.
// Registers:  none.
// Emulated:   a low-pass filter at 20 kHz, so that the overtones of a square wave do not fold back as false notes, and
//             a high-pass filter at 10 Hz, so that a level which stays put is silence.
// Not:        the one-bit stream itself, and its noise.

import { SAMPLE_RATE } from '../core/index.ts';

/** The samples that one change of level is spread over. Half of them are the delay: a quarter of a millisecond. */
const TAPS = 24;
/** The places between two samples at which a change can fall. At 4 MHz, every T-state lies exactly on one. */
const PHASES = 250;
const LOW_PASS_HZ = 20_000;
const HIGH_PASS_HZ = 10;
const KEPT_PER_SAMPLE = Math.exp((-2 * Math.PI * HIGH_PASS_HZ) / SAMPLE_RATE);
/** What a change of 1 comes to, with room for the filter's overshoot. */
const FULL_SCALE = 28_000;

/** The most samples that one frame may last. */
export const MAX_SAMPLES = 2048;

/** For each phase, how much of a filtered step arrives in each of the samples after it. */
function stepShares(): Float32Array {
  const points = (TAPS - 1) * PHASES;
  const step = new Float64Array(points + 1);
  for (let point = 0; point < points; point++) {
    const turn = (2 * Math.PI * (point + 0.5)) / points;
    const blackman = 0.42 - 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn);
    const angle = (2 * Math.PI * LOW_PASS_HZ * (point + 0.5 - points / 2)) / (PHASES * SAMPLE_RATE);
    step[point + 1] = step[point]! + (blackman * Math.sin(angle)) / angle;
  }
  const risen = (point: number): number => step[Math.max(0, Math.min(points, point))]! / step[points]!;
  return Float32Array.from({ length: PHASES * TAPS }, (_, index) => {
    const point = (index % TAPS) * PHASES - Math.floor(index / TAPS);
    return risen(point + PHASES) - risen(point);
  });
}

export class SigmaDelta {
  /** By how much the output moves in each sample to come. */
  readonly changes = new Float32Array(MAX_SAMPLES + TAPS);
  output = 0;
  /** The cycle at which the frame began. */
  start = 0;
  /** How far into a sample it began, in cycles times samples a second. A whole number, so that nothing drifts. */
  remainder = 0;
  readonly #clock: number;
  readonly #shares = stepShares();

  /** Time is counted in cycles of `clock`. */
  constructor(clock: number) {
    this.#clock = clock;
  }

  /** Moves the level, which spans 0 to 1. */
  move(cycle: number, by: number): void {
    const point = Math.floor((this.#elapsed(cycle) * PHASES) / this.#clock);
    const sample = (point / PHASES) | 0;
    const first = ((point - sample * PHASES) * TAPS) | 0;
    const { changes } = this;
    const shares = this.#shares;
    for (let tap = 0; tap < TAPS; tap++) changes[sample + tap]! += by * shares[first + tap]!;
  }

  /** Ends the frame: writes its samples, signed, and says how many they are. */
  take(cycle: number, into: Uint16Array): number {
    const elapsed = this.#elapsed(cycle);
    const count = Math.min(MAX_SAMPLES, Math.floor(elapsed / this.#clock));
    const { changes } = this;
    let { output } = this;
    for (let sample = 0; sample < count; sample++) {
      output = output * KEPT_PER_SAMPLE + changes[sample]!;
      into[sample] = Math.max(-0x8000, Math.min(0x7fff, Math.round(output * FULL_SCALE)));
    }
    changes.copyWithin(0, count, count + TAPS).fill(0, TAPS);
    // Left to fade for ever it would become a denormal number, with which processors are slow.
    this.output = Math.abs(output) < 1e-9 ? 0 : output;
    this.start = cycle;
    this.remainder = elapsed % this.#clock;
    return count;
  }

  #elapsed(cycle: number): number {
    return (cycle - this.start) * SAMPLE_RATE + this.remainder;
  }
}
