/** Further behind than this, the lost time is given up: racing through it would be worse than the stall. */
export const MAX_LAG_MS = 100;

export interface Clock {
  now(): number;
  /** Gives a way to call it off. */
  after(milliseconds: number, work: () => void): () => void;
}

const REAL_CLOCK: Clock = {
  now: () => performance.now(),
  after(milliseconds, work) {
    // Either way, input that is waiting is taken in before the next frame.
    if (milliseconds <= 0) {
      const immediate = setImmediate(work);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(work, Math.ceil(milliseconds));
    return () => clearTimeout(timer);
  },
};

export interface Pace {
  frames: number;
  /** The time that passed, and the time that those frames take on the real board. */
  seconds: number;
  boardSeconds: number;
  worstGapMs: number;
}

/** Runs frames in real time. Each is due when the one before it was due to end, so late timers add up to no drift. */
export class Pacer {
  readonly #runFrame: () => number;
  readonly #clock: Clock;
  #cancel?: () => void;
  #isRunning = false;
  #due = 0;
  #last = 0;
  #tally = { since: 0, frames: 0, boardSeconds: 0, worstGapMs: 0 };

  /** `runFrame` gives the seconds that its frame lasts. */
  constructor(runFrame: () => number, clock = REAL_CLOCK) {
    this.#runFrame = runFrame;
    this.#clock = clock;
  }

  start(): void {
    if (this.#isRunning) return;
    this.#isRunning = true;
    this.#due = this.#last = this.#clock.now();
    this.takePace();
    this.#cancel = this.#clock.after(0, () => this.#tick());
  }

  stop(): void {
    this.#isRunning = false;
    this.#cancel?.();
  }

  /** Gives the timing of the frames since the start or the last call, and starts counting again. */
  takePace(): Pace {
    const { since, ...counts } = this.#tally;
    this.#tally = { since: this.#last, frames: 0, boardSeconds: 0, worstGapMs: 0 };
    return { ...counts, seconds: (this.#last - since) / 1000 };
  }

  #tick(): void {
    const began = this.#clock.now();
    const seconds = this.#runFrame();
    this.#tally.frames++;
    this.#tally.boardSeconds += seconds;
    this.#tally.worstGapMs = Math.max(this.#tally.worstGapMs, began - this.#last);
    this.#last = began;
    if (!this.#isRunning) return;
    const now = this.#clock.now();
    this.#due += seconds * 1000;
    if (now - this.#due > MAX_LAG_MS) this.#due = now;
    this.#cancel = this.#clock.after(this.#due - now, () => this.#tick());
  }
}
