import type { Signals } from '../core/index.ts';
import type { Display } from './model.ts';

export type Buses = Pick<Signals, 'layers' | 'channels' | 'debugBus'>;

const DISPLAYS: Display[] = ['view', 'system', 'target'];

/** Where + and - are on a US keyboard and on the keypad. */
const STEPS = new Map([
  ['Equal', 1],
  ['NumpadAdd', 1],
  ['Minus', -1],
  ['NumpadSubtract', -1],
]);

const isShift = (code: string): boolean => code.startsWith('Shift');
const isControl = (code: string): boolean => code.startsWith('Control');

/** The keys that work the debug buses and choose what is shown. */
export class DebugKeys {
  display: Display = 'view';
  readonly #modifiers = new Set<string>();
  /** Keys whose press the core never saw, so that it must not see their release. */
  readonly #taken = new Set<string>();

  /** Changes `buses` if the key is one of ours, and says whether it was. The core sees Shift and Ctrl either way. */
  take(code: string, isDown: boolean, buses: Buses): boolean {
    if (isShift(code) || isControl(code)) {
      const wasChord = this.#holds(isShift) && this.#holds(isControl);
      this.#modifiers[isDown ? 'add' : 'delete'](code);
      if (!wasChord && this.#holds(isShift) && this.#holds(isControl)) {
        this.display = DISPLAYS[(DISPLAYS.indexOf(this.display) + 1) % DISPLAYS.length]!;
      }
      return false;
    }
    if (!isDown) return this.#taken.delete(code);
    // A held key repeats: that may count the bus up, but must not make a layer flicker.
    if (this.#taken.has(code) && !STEPS.has(code)) return true;
    if (!this.#press(code, buses)) return false;
    this.#taken.add(code);
    return true;
  }

  /** For when the OSD takes the keyboard, and with it the keys' releases. */
  releaseAll(): void {
    this.#modifiers.clear();
    this.#taken.clear();
  }

  #holds(test: (code: string) => boolean): boolean {
    return [...this.#modifiers].some(test);
  }

  #press(code: string, buses: Buses): boolean {
    const isShifted = this.#holds(isShift);
    const step = STEPS.get(code);
    const functionKey = Number(/^F(\d+)$/.exec(code)?.[1]);
    const digit = Number(/^Digit([1-8])$/.exec(code)?.[1]);
    if (step) buses.debugBus = this.#holds(isControl) ? 0 : (buses.debugBus + step * (isShifted ? 16 : 1)) & 0xff;
    else if (isShifted && digit) buses.debugBus ^= 0x100 >> digit;
    else if (isShifted && functionKey >= 7 && functionKey <= 12) buses.channels ^= 1 << (functionKey - 7);
    else if (functionKey >= 7 && functionKey <= 10) buses.layers ^= 1 << (functionKey - 7);
    else return false;
    return true;
  }
}
