import type { Controls, PadButton } from '../../launch/index.ts';

export type Input = { code: string } | { button: PadButton; player: number };

/** For each game, how many hold each input down. It is let go when the last of them does. */
const holders = new WeakMap<Controls, Map<string, number>>();

const nameOf = (input: Input): string => ('code' in input ? input.code : `${input.player} ${input.button}`);

async function change(controls: Controls, input: Input, isDown: boolean): Promise<void> {
  const counts = holders.get(controls) ?? new Map<string, number>();
  holders.set(controls, counts);
  const before = counts.get(nameOf(input)) ?? 0;
  counts.set(nameOf(input), before + (isDown ? 1 : -1));
  if (before !== Number(!isDown)) return;
  await ('code' in input ? controls.key(input.code, isDown) : controls.button(input.button, isDown, input.player));
}

/** What one script or one connection holds down. It cannot let go of what another holds. */
export class HeldInputs {
  readonly #held = new Map<string, { controls: Controls; input: Input }>();

  /** Presses these together, and gives those that were not held already. */
  async press(controls: Controls, inputs: readonly Input[]): Promise<Input[]> {
    if ([...this.#held.values()].some((held) => held.controls !== controls)) await this.releaseAll();
    const fresh = inputs.filter((input) => !this.#held.has(nameOf(input)));
    for (const input of fresh) this.#held.set(nameOf(input), { controls, input });
    await Promise.all(fresh.map((input) => change(controls, input, true)));
    return fresh;
  }

  /** Last first, so that Shift outlasts its letter. */
  async release(inputs: readonly Input[]): Promise<void> {
    await Promise.all(
      inputs.toReversed().map((input) => {
        const held = this.#held.get(nameOf(input));
        this.#held.delete(nameOf(input));
        return held && change(held.controls, input, false);
      }),
    );
  }

  /** Never fails: a game that has ended holds nothing. */
  async releaseAll(): Promise<void> {
    const inputs = [...this.#held.values()].map(({ input }) => input);
    await Promise.allSettled(inputs.reverse().map((input) => this.release([input])));
  }
}
