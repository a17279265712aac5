import type { Button } from '../input/buttons.ts';

/** A game that reads its pad on every second or third frame still sees each press, and each gap. */
const MIN_FRAMES = 3;

export interface RemotePress {
  /** The key or button that causes it. Two keys may hold one button. */
  source: string;
  port: number;
  button: Button;
}

/** The presses of tokens and the API. They are timed in the console's frames, so a slow machine loses none. */
export class RemotePads {
  readonly #queue: { press: RemotePress; isDown: boolean; taken(): void }[] = [];
  /** What will be held once the queue is through. */
  readonly #wanted = new Set<string>();
  readonly #held = new Map<string, RemotePress>();
  readonly #changedAt = new Map<string, number>();

  /** Resolves when the game is told. */
  change(press: RemotePress, isDown: boolean): Promise<void> {
    if (this.#wanted.has(press.source) === isDown) return Promise.resolve();
    if (isDown) this.#wanted.add(press.source);
    else this.#wanted.delete(press.source);
    return new Promise((taken) => this.#queue.push({ press, isDown, taken }));
  }

  /** For a game that stands still: nobody waits for it, and it is told when it goes on. */
  stopWaiting(): void {
    for (const { taken } of this.#queue) taken();
  }

  /** What is held in the frames that are about to run, when `frame` have run so far. */
  heldAt(frame: number): RemotePress[] {
    while (this.#queue[0]) {
      const { press, isDown, taken } = this.#queue[0];
      const place = `${press.port} ${press.button}`;
      if (frame - (this.#changedAt.get(place) ?? -Infinity) < MIN_FRAMES) break;
      this.#queue.shift();
      this.#changedAt.set(place, frame);
      if (isDown) this.#held.set(press.source, press);
      else this.#held.delete(press.source);
      taken();
    }
    return [...this.#held.values()];
  }
}
