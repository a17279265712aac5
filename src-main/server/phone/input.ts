import { setTimeout as pause } from 'node:timers/promises';

import type { Controls, PadButton } from '../../launch/index.ts';
import { HeldInputs, pressKeys } from '../../zapscript/index.ts';
import { limitedQueue } from '../limits.ts';

const MAX_WAITING = 256;
/** Wi-Fi can deliver a press and its release together, and a game looks only once a frame. */
const MIN_PRESS_MS = 40;

type Input = Parameters<HeldInputs['release']>[0][number];

/** Passes one phone's buttons and keys to a game, in the order in which they came. */
export class PhoneInput {
  readonly #heldInputs = new HeldInputs();
  readonly #down = new Map<string, { input: Input; since: number }>();
  readonly #enqueue = limitedQueue(MAX_WAITING, 'presses are waiting. The game does not keep up.', () =>
    this.releaseAll(),
  );
  #dropping = new AbortController();

  /** Makes these the only ones that are down. `reach` is called only if there is something to press. */
  hold(reach: () => Promise<Controls>, buttons: readonly PadButton[], keys: readonly string[]): Promise<void> {
    const wanted = new Map<string, Input>([
      ...buttons.map((button): [string, Input] => [`pad ${button}`, { button, player: 0 }]),
      ...keys.map((code): [string, Input] => [code, { code }]),
    ]);
    return this.#inTurn(async (signal) => {
      const lifted = [...this.#down].filter(([name]) => !wanted.has(name));
      const early = Math.max(0, ...lifted.map(([, { since }]) => since + MIN_PRESS_MS - performance.now()));
      if (early > 0) await pause(early);
      for (const [name] of lifted) this.#down.delete(name);
      await this.#heldInputs.release(lifted.map(([, { input }]) => input));

      const fresh = [...wanted].filter(([name]) => !this.#down.has(name));
      if (fresh.length === 0) return;
      const controls = await reach();
      if (signal.aborted) return;
      for (const [name, input] of fresh) this.#down.set(name, { input, since: performance.now() });
      const inputs = fresh.map(([, input]) => input);
      await this.#heldInputs.press(controls, inputs);
    });
  }

  type(reach: () => Promise<Controls>, erase: number, text: string): Promise<void> {
    const keys = [...Array<string>(erase).fill('{backspace}'), ...text];
    return this.#inTurn(async (signal) => pressKeys(await reach(), keys, { signal, heldInputs: this.#heldInputs }));
  }

  /** Releases everything at once, and forgets what was still to be pressed. */
  releaseAll(): Promise<void> {
    this.#dropping.abort();
    this.#dropping = new AbortController();
    this.#down.clear();
    return this.#heldInputs.releaseAll();
  }

  #inTurn(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = this.#dropping;
    return this.#enqueue(async () => {
      try {
        if (!signal.aborted) await work(signal);
      } catch (error) {
        if (signal.aborted) return;
        // Otherwise each press made meanwhile would wait in its turn for a MiSTer that is off.
        await this.releaseAll();
        throw error;
      }
    });
  }
}
