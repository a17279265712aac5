/** After a longer stall than this the game loses the time, rather than racing to make it up. */
const MAX_OWED_FRAMES = 4;
/** Run at once on starting, so that there is some sound in hand when a frame comes late. */
export const HEAD_START = 3;

/** Tells how many frames of a console each refresh of the display is worth, whatever the rate of either. */
export class Pace {
  #last?: number;
  #owed = 0;

  restart(): void {
    this.#last = undefined;
    this.#owed = 0;
  }

  framesAt(now: number, rate: number): number {
    const passed = this.#last === undefined ? HEAD_START : ((now - this.#last) * rate) / 1000;
    this.#last = now;
    this.#owed = Math.min(this.#owed + passed, MAX_OWED_FRAMES);
    // Leaning towards one keeps a display of nearly the same rate from stuttering with every jitter of its clock.
    const frames = this.#owed > 0.25 && this.#owed < 1.75 ? 1 : Math.max(Math.round(this.#owed), 0);
    this.#owed -= frames;
    return frames;
  }
}
