import type { Config } from '../../osd/index.ts';
import type { Pins, Signals } from '../core/index.ts';
import type { Leds } from './model.ts';

const BUTTON = { osd: 1, user: 2, reset: 4 };
const NUM_LOCK = 2;

export interface PanelState {
  /** The buttons that the user holds, and those pressed since the last frame, so that the briefest press is seen. */
  held: number;
  tapped: number;
  /** `BUTTONS`, as of the last frame. */
  pressedByCore: number;
  /** The user port's pins that the outside leaves high. */
  outside: number;
}

const ledOf = (pin = 0, own: boolean): boolean => (pin & 1) !== 0 || (!(pin & 2) && own);

/** The I/O board: buttons, LEDs and the user port. */
export class Panel {
  state: PanelState = { held: 0, tapped: 0, pressedByCore: 0, outside: 0x7f };
  readonly #signals: Signals;

  constructor(signals: Signals) {
    this.#signals = signals;
  }

  button(button: 'user' | 'reset', isDown: boolean): void {
    const bit = BUTTON[button];
    this.state.held = isDown ? this.state.held | bit : this.state.held & ~bit;
    if (isDown) this.state.tapped |= bit;
  }

  tap(button: 'osd' | 'reset'): void {
    this.state.tapped |= BUTTON[button];
  }

  /** True if the core has just pressed the OSD button. */
  endFrame({ buttons = 0 }: Pins): boolean {
    const wantsOsd = (buttons & ~this.state.pressedByCore & BUTTON.osd) !== 0;
    this.state.pressedByCore = buttons & (BUTTON.osd | BUTTON.user);
    this.state.tapped = 0;
    return wantsOsd;
  }

  drive({ userOut = 0x7f }: Pins): void {
    const { held, tapped, pressedByCore, outside } = this.state;
    this.#signals.reset = ((held | tapped) & BUTTON.reset) !== 0;
    this.#signals.buttons = (held | tapped | pressedByCore) & (BUTTON.osd | BUTTON.user);
    this.#signals.userIn = userOut & outside & 0x7f;
  }
}

export function ledsOf(pins: Pins, { isKeyboardJoystick }: Config, isDiskBusy: boolean): Leds {
  const { keyboardLeds = 0, keyboardLedsUsed = 0 } = pins;
  return {
    user: Boolean(pins.ledUser),
    power: ledOf(pins.ledPower, true),
    disk: ledOf(pins.ledDisk, isDiskBusy),
    keyboard: ((keyboardLeds & keyboardLedsUsed) | ((isKeyboardJoystick ? NUM_LOCK : 0) & ~keyboardLedsUsed)) & 7,
  };
}
