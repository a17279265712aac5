import type { FromWindow } from '../../src-preload/contract.ts';
import type { Button, PadState } from '../input/index.ts';
import { MAX_PLAYERS } from '../input/seating.ts';
import { SpentPresses } from '../input/spent.ts';

const APP_BUTTONS: readonly Button[] = ['l3', 'r3', 'menu'];
const MAX_MOUSE_MOVEMENT = 4096;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** Sends the board the keys, the mouse and six pads, whenever one of them changes. */
export class BoardControls {
  readonly #send: (message: FromWindow) => void;
  readonly #keys = new Set<string>();
  readonly #remoteButtons = Array.from({ length: MAX_PLAYERS }, () => new Set<Button>());
  readonly #lastSent = new Array<string>(MAX_PLAYERS).fill(JSON.stringify({ held: [], axes: [0, 0, 0, 0] }));
  readonly #spent = new SpentPresses();
  #mouseButtons = 0;

  constructor(send: (message: FromWindow) => void) {
    this.#send = send;
    // The button that started the board is not sent to it.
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
    this.#send({ kind: 'mouse', x: clamp(x, MAX_MOUSE_MOVEMENT), y: clamp(y, MAX_MOUSE_MOVEMENT), buttons, wheel });
  }

  /** Records a press of a token or the API. It goes out with the next reading of the pads. */
  remoteButton(player: number, button: Button, isDown: boolean): void {
    this.#remoteButtons[player]?.[isDown ? 'add' : 'delete'](button);
  }

  /** Sends the pads that have changed. Without `pads` all are sent as released, because a menu has them. */
  pads(pads?: (PadState | undefined)[]): void {
    if (!pads) this.#spent.spend();
    const fresh = pads && this.#spent.without(pads);
    for (const [player, remoteButtons] of this.#remoteButtons.entries()) {
      const { held = [], axes = [] } = fresh?.[player] ?? {};
      const pad = {
        held: [...new Set([...held, ...remoteButtons])].filter((one) => !APP_BUTTONS.includes(one)),
        // In the board's own steps, or a stick at rest would never be still.
        axes: [0, 1, 2, 3].map((axis) => Math.round(clamp(axes[axis] ?? 0, 1) * 127) / 127),
      };
      const described = JSON.stringify(pad);
      if (described !== this.#lastSent[player]) this.#send({ kind: 'pad', player, pad });
      this.#lastSent[player] = described;
    }
  }

  /** Releases all keys and mouse buttons, for when the focus leaves and no release event would come. */
  releaseAll(): void {
    for (const code of [...this.#keys]) this.key(code, false);
    this.mouse(0, 0, 0);
  }
}
