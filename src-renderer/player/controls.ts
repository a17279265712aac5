import type { Button, PadState } from '../input/buttons.ts';
import { MAX_PLAYERS } from '../input/seating.ts';
import { RemotePads } from './remote-pads.ts';

const STICK_THRESHOLD = 0.5;

/** In the order of libretro's numbers. Its B, Y, A and X lie as on a Super Nintendo's pad. */
// prettier-ignore
const RETRO_PAD: readonly Button[] = [
  'south', 'west', 'select', 'start', 'up', 'down', 'left', 'right', 'east', 'north', 'l1', 'r1', 'l2', 'r2', 'l3', 'r3',
];

/** Player 1's keys, by their place on the keyboard. */
// prettier-ignore
const KEYS: Record<string, Button> = {
  ArrowUp: 'up', ArrowDown: 'down', ArrowLeft: 'left', ArrowRight: 'right',
  KeyZ: 'south', KeyX: 'east', KeyA: 'west', KeyS: 'north', KeyQ: 'l1', KeyW: 'r1', Digit1: 'l2', Digit2: 'r2',
  Enter: 'start', ShiftRight: 'select', Backspace: 'select',
};

export const buttonOfKey = (code: string): Button | undefined => (Object.hasOwn(KEYS, code) ? KEYS[code] : undefined);

const bit = (button: Button): number => (RETRO_PAD.includes(button) ? 1 << RETRO_PAD.indexOf(button) : 0);
const maskOf = (buttons: Iterable<Button>): number => [...buttons].reduce((mask, button) => mask | bit(button), 0);

function padMask({ held, axes: [x = 0, y = 0] }: PadState): number {
  const lean = (by: number, less: Button, more: Button): number =>
    Math.abs(by) < STICK_THRESHOLD ? 0 : bit(by < 0 ? less : more);
  return maskOf(held) | lean(x, 'left', 'right') | lean(y, 'up', 'down');
}

/** Turns pads and keys into the presses that are sent to a core. */
export class Controls {
  readonly remote = new RemotePads();
  readonly #keys = new Set<string>();
  /** Pressed since the last frame, so that a tap between two frames is not lost. */
  readonly #taps = new Set<string>();
  readonly #sent = new Array<number>(MAX_PLAYERS).fill(0);
  #ignored?: number[];

  /** True if the key is one of the game's. */
  key(code: string, isDown: boolean): boolean {
    if (!buttonOfKey(code)) return false;
    if (isDown) for (const set of [this.#keys, this.#taps]) set.add(code);
    else this.#keys.delete(code);
    return true;
  }

  releaseKeys(): void {
    this.#keys.clear();
  }

  /** Whatever is down at the next frame was meant for a menu, and is kept from the game until it is let go. */
  ignoreHeld(): void {
    this.#ignored = undefined;
  }

  /** `frame` is how many the core has run. */
  update(
    pads: (PadState | undefined)[],
    press: (port: number, button: number, isDown: boolean) => void,
    frame: number,
  ): void {
    const remote = this.remote.heldAt(frame);
    const masks = this.#sent.map((_, port) => (pads[port] ? padMask(pads[port]) : 0));
    masks[0]! |= maskOf([...this.#keys, ...this.#taps].map((code) => KEYS[code]!));
    this.#taps.clear();
    this.#ignored = masks.map((mask, port) => mask & (this.#ignored?.[port] ?? mask));
    for (const [port, mask] of masks.entries()) {
      const remoteMask = maskOf(remote.filter((held) => held.port === port).map(({ button }) => button));
      const down = (mask & ~this.#ignored[port]!) | remoteMask;
      const changed = down ^ this.#sent[port]!;
      this.#sent[port] = down;
      for (const button of RETRO_PAD.keys())
        if ((changed >> button) & 1) press(port, button, Boolean((down >> button) & 1));
    }
  }
}
