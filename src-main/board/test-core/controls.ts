import { signed } from '../bytes.ts';
import type { Joystick } from '../core/index.ts';

const LOCK_KEYS = [0x58, 0x77, 0x7e];

/** The room that the mouse's pointer has. */
export const MAT = { width: 60, height: 36 };

/** What the keyboard, the mouse and the spinners have sent. Joysticks are levels, and need no keeping. */
export class Controls {
  /** The last four `ps2_key` words, newest first. */
  readonly keys = new Uint16Array(4);
  /** Caps, Num and Scroll Lock. */
  locks = 0;
  mouseWord = 0;
  x = MAT.width / 2;
  y = MAT.height / 2;
  wheel = 0;
  readonly spinnerWords = new Uint16Array(6);
  /** 256 to a full turn. */
  readonly angles = new Uint8Array(6);

  key(word: number): void {
    this.keys.copyWithin(1, 0)[0] = word;
    const lock = LOCK_KEYS.indexOf((word & 0x3ff) ^ 0x200);
    if (lock >= 0) this.locks ^= 1 << lock;
  }

  mouse(word: number, extra: number): void {
    const move = (shift: number, sign: number): number => ((word >> shift) & 0xff) - (word & sign ? 256 : 0);
    this.mouseWord = word;
    this.x = Math.max(0, Math.min(MAT.width - 1, this.x + move(8, 0x10) / 4));
    this.y = Math.max(0, Math.min(MAT.height - 1, this.y - move(16, 0x20) / 4));
    this.wheel += signed(extra);
  }

  turn(joysticks: readonly Joystick[]): void {
    joysticks.forEach(({ spinner }, player) => {
      if ((spinner ^ this.spinnerWords[player]!) & 0x100) this.angles[player]! += signed(spinner);
      this.spinnerWords[player] = spinner;
    });
  }
}
