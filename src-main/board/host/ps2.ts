import type { Core } from '../core/index.ts';
import type { Input } from './model.ts';
import { SCAN_CODES } from './scan-codes.ts';

/** A packet holds nine bits, but many programs read only eight. */
const MAX_STEP = 127;
const MAX_MOVE = 64 * MAX_STEP;

export const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value || 0));

export interface Ps2State {
  held: string[];
  keyToggle: number;
  mouseToggle: number;
  buttons: number;
  /** The parts of a step that the mouse has moved and not yet told. */
  x: number;
  y: number;
}

/** Makes the `ps2_key` and `ps2_mouse` words. */
export class Ps2 {
  state: Ps2State = { held: [], keyToggle: 0, mouseToggle: 0, buttons: 0, x: 0, y: 0 };
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  key(code: string, isDown: boolean): void {
    const { state } = this;
    const scanCode = SCAN_CODES.get(code);
    if (scanCode === undefined) return;
    state.held = state.held.filter((other) => other !== code).concat(isDown ? code : []);
    state.keyToggle ^= 1;
    this.#core.key?.(scanCode | (isDown ? 1 << 9 : 0) | (state.keyToggle << 10));
  }

  mouse(move: Omit<Input & { kind: 'mouse' }, 'kind'>): void {
    const { state } = this;
    state.x += within(move.x, MAX_MOVE);
    state.y -= within(move.y, MAX_MOVE);
    let x = Math.trunc(state.x);
    let y = Math.trunc(state.y);
    let wheel = Math.round(within(move.wheel, MAX_STEP));
    const buttons = move.buttons & 0x1f;
    if (!x && !y && !wheel && buttons === state.buttons) return;
    state.x -= x;
    state.y -= y;
    state.buttons = buttons;

    // In equal steps, so that a line drawn with the mouse stays straight.
    for (let steps = Math.ceil(Math.max(Math.abs(x), Math.abs(y), 1) / MAX_STEP); steps > 0; steps--) {
      const right = Math.round(x / steps);
      const up = Math.round(y / steps);
      const head = 8 | (buttons & 7) | (right < 0 ? 0x10 : 0) | (up < 0 ? 0x20 : 0);
      state.mouseToggle ^= 1;
      const word = head | ((right & 0xff) << 8) | ((up & 0xff) << 16) | (state.mouseToggle << 24);
      this.#core.mouse?.(word, (wheel & 0xff) | ((buttons >> 3) << 8));
      x -= right;
      y -= up;
      wheel = 0;
    }
  }

  /** Releases every key and mouse button. The OSD takes them over, and the core would never see their release. */
  releaseAll(): void {
    for (const code of this.state.held) this.key(code, false);
    this.mouse({ x: 0, y: 0, buttons: 0, wheel: 0 });
  }
}
