import type { FromWindow } from '../../src-preload/contract.ts';
import type { Button, PadState } from '../input/index.ts';
import { MAX_PLAYERS } from '../input/seating.ts';
import { SpentPresses } from '../input/spent.ts';

const NOT_THE_CORES: readonly Button[] = ['l3', 'r3', 'menu'];
const MOST_MOVEMENT = 4096;

const limited = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

/** Tells the board of keys, the mouse and six pads, whenever one of them changes. */
export class BoardControls {
  readonly #send: (message: FromWindow) => void;
  readonly #keys = new Set<string>();
  readonly #guests = Array.from({ length: MAX_PLAYERS }, () => new Set<Button>());
  readonly #told = new Array<string>(MAX_PLAYERS).fill(JSON.stringify({ held: [], axes: [0, 0, 0, 0] }));
  readonly #spent = new SpentPresses();
  #mouseButtons = 0;

  constructor(send: (message: FromWindow) => void) {
    this.#send = send;
    // The press that started the board is not its own.
    this.#spent.spend();
  }

  key(code: string, isDown: boolean): void {
    if (this.#keys.has(code) === isDown) return;
    this.#keys[isDown ? 'add' : 'delete'](code);
    this.#send({ kind: 'key', code, isDown });
  }

  mouse(x: number, y: number, buttons: number, wheel = 0): void {
    if (!x && !y && !wheel && buttons === this.#mouseButtons) return;
    this.#mouseButtons = buttons;
    this.#send({ kind: 'mouse', x: limited(x, MOST_MOVEMENT), y: limited(y, MOST_MOVEMENT), buttons, wheel });
  }

  /** A token's or the API's press. It goes out with the next reading of the pads. */
  guestButton(player: number, button: Button, isDown: boolean): void {
    this.#guests[player]?.[isDown ? 'add' : 'delete'](button);
  }

  /** Without `pads` they are at rest, because a menu has them. */
  pads(pads?: (PadState | undefined)[]): void {
    if (!pads) this.#spent.spend();
    const fresh = pads && this.#spent.without(pads);
    for (const [player, guests] of this.#guests.entries()) {
      const { held = [], axes = [] } = fresh?.[player] ?? {};
      const pad = {
        held: [...new Set([...held, ...guests])].filter((one) => !NOT_THE_CORES.includes(one)),
        // In the board's own steps, or a stick at rest would never be still.
        axes: [0, 1, 2, 3].map((axis) => Math.round(limited(axes[axis] ?? 0, 1) * 127) / 127),
      };
      const described = JSON.stringify(pad);
      if (described !== this.#told[player]) this.#send({ kind: 'pad', player, pad });
      this.#told[player] = described;
    }
  }

  /** For when the keyboard and mouse go elsewhere, and their releases would never be heard of. */
  letGo(): void {
    for (const code of [...this.#keys]) this.key(code, false);
    this.mouse(0, 0, 0);
  }
}
