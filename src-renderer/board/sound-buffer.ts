/** 50 ms at 48 kHz: three frames and a half, so that one or two may come late. */
export const TARGET = 2400;
/** With more than this waiting, the sound would trail the picture, so the oldest is dropped. */
const MAX_LEVEL = TARGET * 4;
const ROOM = 16_384;
/** How far the rate may stray from the true one: a twelfth of a semitone. */
const MAX_RATE_CHANGE = 0.005;
/** The level jumps with every frame, so the rate follows its average over about a second. */
const SMOOTHING = 1 / 48_000;
const FADE = 0.995;

/** Buffers the board's samples, and plays a little faster or slower to keep in step with the sound card. */
export class SoundBuffer {
  underruns = 0;
  readonly #ring = new Int16Array(ROOM * 2);
  #written = 0;
  #read = 0;
  #average = TARGET;
  #isFilling = true;
  #left = 0;
  #right = 0;

  /** How many samples are waiting. */
  get level(): number {
    return this.#written - this.#read;
  }

  /** Left and right in turn. */
  add(samples: Int16Array): void {
    for (let at = 0; at + 1 < samples.length; at += 2) {
      const place = (this.#written++ % ROOM) * 2;
      this.#ring[place] = samples[at]!;
      this.#ring[place + 1] = samples[at + 1]!;
    }
    if (this.level > MAX_LEVEL) this.#read = this.#written - TARGET;
  }

  play(left: Float32Array, right: Float32Array): void {
    if (this.level >= TARGET) this.#isFilling = false;
    if (!this.#isFilling) this.#average += (this.level - this.#average) * SMOOTHING * left.length;
    const step = 1 + MAX_RATE_CHANGE * Math.max(-1, Math.min(1, (2 * (this.#average - TARGET)) / TARGET));
    for (let at = 0; at < left.length; at++) {
      if (!this.#isFilling && this.level < 2) {
        this.#isFilling = true;
        this.underruns++;
      }
      // A sudden drop to zero would click.
      left[at] = this.#left = this.#isFilling ? this.#left * FADE : this.#sample(0);
      right[at] = this.#right = this.#isFilling ? this.#right * FADE : this.#sample(1);
      if (!this.#isFilling) this.#read += step;
    }
  }

  #sample(side: number): number {
    const before = Math.floor(this.#read);
    const from = this.#ring[(before % ROOM) * 2 + side]!;
    const to = this.#ring[((before + 1) % ROOM) * 2 + side]!;
    return (from + (to - from) * (this.#read - before)) / 32_768;
  }
}
