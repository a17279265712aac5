import type { Button, PadState } from './buttons.ts';

/** Keeps from a game the buttons that were pressed for a menu or a dialog, until they are let go. */
export class SpentPresses {
  /** For each player. Unknown from `spend` until the next reading. */
  #spent?: Button[][] = [];

  /** Whatever is down at the next reading was not meant for the game. */
  spend(): void {
    this.#spent = undefined;
  }

  without(pads: readonly (PadState | undefined)[]): (PadState | undefined)[] {
    const before = this.#spent;
    const spent = pads.map((pad, at) => [...(pad?.held ?? [])].filter((one) => !before || before[at]?.includes(one)));
    this.#spent = spent;
    return pads.map((pad, at) =>
      pad && spent[at]!.length > 0
        ? { ...pad, held: new Set([...pad.held].filter((one) => !spent[at]!.includes(one))) }
        : pad,
    );
  }
}
