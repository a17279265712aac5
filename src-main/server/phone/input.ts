import { setTimeout as pause } from 'node:timers/promises';

import { UserError } from '../../base/index.ts';
import type { Controls, PadButton } from '../../launch/index.ts';
import { HeldInputs, pressKeys } from '../../zapscript/index.ts';

const MOST_WAITING = 256;
/** Wi-Fi can deliver a press and its release together, and a game looks only once a frame. */
const SHORTEST_PRESS_MS = 40;

type Input = Parameters<HeldInputs['release']>[0][number];

/** What one phone presses, in the order in which it said so. */
export class PhoneInput {
  readonly #heldInputs = new HeldInputs();
  readonly #down = new Map<string, { input: Input; since: number }>();
  #line: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #dropping = new AbortController();

  /** Makes these the only ones that are down. `reach` is called only if there is something to press. */
  hold(reach: () => Promise<Controls>, buttons: readonly PadButton[], keys: readonly string[]): Promise<void> {
    const wanted = new Map<string, Input>([
      ...buttons.map((button): [string, Input] => [`pad ${button}`, { button, player: 0 }]),
      ...keys.map((code): [string, Input] => [code, { code }]),
    ]);
    return this.#inTurn(async (signal) => {
      const lifted = [...this.#down].filter(([name]) => !wanted.has(name));
      const early = Math.max(0, ...lifted.map(([, { since }]) => since + SHORTEST_PRESS_MS - performance.now()));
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
  letGo(): Promise<void> {
    this.#dropping.abort();
    this.#dropping = new AbortController();
    this.#down.clear();
    return this.#heldInputs.releaseAll();
  }

  async #inTurn(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (this.#waiting >= MOST_WAITING) {
      void this.letGo();
      throw new UserError(`Refused: ${MOST_WAITING} presses are waiting. The game does not keep up.`);
    }
    const { signal } = this.#dropping;
    this.#waiting++;
    const done = this.#line
      .then(() => (signal.aborted ? undefined : work(signal)))
      .catch(async (error: unknown) => {
        if (signal.aborted) return;
        // Otherwise each press made meanwhile would wait in its turn for a MiSTer that is off.
        await this.letGo();
        throw error;
      });
    this.#line = done.catch(() => {}).finally(() => this.#waiting--);
    return done;
  }
}
