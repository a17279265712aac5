import { execFile } from 'node:child_process';
import fs from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';

import { errorCode, SerialQueue, UserError } from '../../base/index.ts';
import type { Program } from './program.ts';

const FOCUS_CHECK_MS = 100;
/** A program that looks at the keys once a frame must find a key up before it is down again. */
const MIN_GAP_MS = 40;
const WINDOW_TIMEOUT_MS = 20_000;
const MAX_PENDING_KEYS = 256;

// prettier-ignore
const KEYSYMS = new Map(Object.entries({
  Escape: 'Escape', Backspace: 'BackSpace', Tab: 'Tab', Enter: 'Return', Space: 'space', Pause: 'Pause',
  ControlLeft: 'Control_L', ShiftLeft: 'Shift_L', AltLeft: 'Alt_L', ScrollLock: 'Scroll_Lock',
  // By X's key codes: given their names, xdotool presses the left-hand key as well.
  ControlRight: '105', ShiftRight: '62', AltRight: '108',
  ArrowUp: 'Up', ArrowDown: 'Down', ArrowLeft: 'Left', ArrowRight: 'Right',
  Home: 'Home', End: 'End', PageUp: 'Prior', PageDown: 'Next', Insert: 'Insert', Delete: 'Delete',
  Minus: 'minus', Equal: 'equal', BracketLeft: 'bracketleft', BracketRight: 'bracketright', Semicolon: 'semicolon',
  Quote: 'apostrophe', Backquote: 'grave', Backslash: 'backslash', Comma: 'comma', Period: 'period', Slash: 'slash',
  NumpadMultiply: 'KP_Multiply', NumpadSubtract: 'KP_Subtract', NumpadAdd: 'KP_Add', NumpadDivide: 'KP_Divide',
  NumpadDecimal: 'KP_Delete', NumpadEnter: 'KP_Enter',
}));
/** By what they are with no modifier, or xdotool would add Num Lock. */
const KEYPAD = ['Insert', 'End', 'Down', 'Next', 'Left', 'Begin', 'Right', 'Home', 'Up', 'Prior'];

/** Gives X's name for a key. Keys that act on the whole desktop, such as Meta and the volume, have none. */
function keysymOf(code: string): string | undefined {
  if (/^(Key[A-Z]|Digit\d)$/.test(code)) return code.at(-1)!.toLowerCase();
  if (/^Numpad\d$/.test(code)) return `KP_${KEYPAD[Number(code.at(-1))]}`;
  return /^F\d\d?$/.test(code) ? code : KEYSYMS.get(code);
}

/** Tells whether the desktop may take these keys before the game sees them. One such shortcut opens a terminal. */
function mayBeDesktopShortcut(codes: string[]): boolean {
  const has = (pattern: RegExp): boolean => codes.some((code) => pattern.test(code));
  if (has(/^Alt/)) return has(/^(?!Alt|Enter$)/);
  return has(/^Control/) && has(/^(F\d|Escape|Tab|Space|Numpad)/);
}

const hasX11 = ({ DISPLAY, WAYLAND_DISPLAY, XDG_SESSION_TYPE } = process.env): boolean =>
  process.platform === 'linux' && !!DISPLAY && !WAYLAND_DISPLAY && XDG_SESSION_TYPE !== 'wayland';

/** Runs xdotool and gives its output, or undefined if it fails, as it does for a window that names no process. */
async function xdotool(...args: string[]): Promise<string | undefined> {
  try {
    return (await promisify(execFile)('xdotool', args, { timeout: 5000 })).stdout.trim();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') return undefined;
    throw new UserError('Sending keys to another program needs xdotool. Install it, and try again.');
  }
}

async function groupOf(pid: string | undefined): Promise<number> {
  const stat = /^\d+$/.test(pid ?? '') ? await fs.readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '') : '';
  // The program's name comes before, in brackets, and may hold anything.
  return Number(stat.slice(stat.lastIndexOf(')')).split(' ')[3]);
}

/** Presses keys in another program's window on X11, and in no other window. */
export class WindowKeys {
  readonly #program: Program;
  readonly #name: string;
  readonly #held = new Set<string>();
  /** Until they are let go. The rest of a combination would mean something else without them. */
  readonly #refused = new Map<string, unknown>();
  readonly #releasedAt = new Map<string, number>();
  readonly #queue = new SerialQueue();
  #waiting = 0;
  #isWatching = false;

  constructor(program: Program, name: string) {
    this.#program = program;
    this.#name = name;
  }

  /** Waits for the game's window to have the focus, where that can be told. */
  async ready(): Promise<void> {
    const until = performance.now() + WINDOW_TIMEOUT_MS;
    do {
      await this.#program.assertRunning();
      if (!hasX11() || (await this.#focusedWindow().catch(() => 'unknown'))) return;
      await pause(FOCUS_CHECK_MS);
    } while (performance.now() < until);
  }

  /** Queues a press or a release. `first` runs just before the press. */
  async key(code: string, isDown: boolean, first?: () => Promise<void>): Promise<void> {
    if (!isDown) return this.#enqueue(() => this.#release(code));
    if (this.#waiting >= MAX_PENDING_KEYS)
      throw new UserError(`${this.#name} has ${MAX_PENDING_KEYS} keys waiting. Send fewer at a time.`);
    return this.#enqueue(() =>
      this.#press(code, first).catch((error) => {
        this.#refused.set(code, error);
        throw error;
      }),
    );
  }

  async #press(code: string, first?: () => Promise<void>): Promise<void> {
    await this.#program.assertRunning();
    if (this.#refused.size > 0) throw [...this.#refused.values()][0];
    if (!hasX11())
      throw new UserError(
        `Keys can be sent to ${this.#name} only on Linux with X11. The built-in player takes them anywhere.`,
      );
    const keysym = keysymOf(code);
    const together = [...this.#held, code];
    if (!keysym || mayBeDesktopShortcut(together))
      throw new UserError(`${together.join('+')} is not sent to ${this.#name}, because the desktop might act on it.`);
    await first?.();
    await pause(Math.max((this.#releasedAt.get(code) ?? -Infinity) + MIN_GAP_MS - performance.now(), 0));
    const window = await this.#focusedWindow();
    if (!window)
      throw new UserError(
        `The window of ${this.#name} does not have the focus, so no key was sent. Click on it, or put **delay:media_ready after the launch.`,
      );
    this.#held.add(code);
    this.#watchFocus();
    // Should the focus have moved since, xdotool addresses the key to this window alone.
    if ((await xdotool('keydown', '--delay', '0', '--window', window, keysym)) === undefined)
      throw new UserError(`xdotool could not send a key to ${this.#name}.`);
  }

  /** Releases a key, in no particular window: the X server itself must know, or it would repeat the key for ever. */
  async #release(code: string): Promise<void> {
    this.#refused.delete(code);
    if (!this.#held.delete(code)) return;
    await xdotool('keyup', '--delay', '0', keysymOf(code)!);
    this.#releasedAt.set(code, performance.now());
  }

  /** Releases all keys when the game loses the focus, as a held key repeats into whichever window has it. */
  #watchFocus(): void {
    const check = async (): Promise<void> => {
      this.#isWatching = false;
      if (this.#held.size === 0) return;
      if (await this.#focusedWindow()) return this.#watchFocus();
      for (const code of [...this.#held].reverse()) await this.#release(code);
    };
    if (this.#isWatching) return;
    this.#isWatching = true;
    setTimeout(() => this.#enqueue(check).catch(() => {}), FOCUS_CHECK_MS);
  }

  /** Gives the window that has the focus, if it is the game's. */
  async #focusedWindow(): Promise<string | undefined> {
    const window = await xdotool('getwindowfocus');
    const group = window && (await groupOf(await xdotool('getwindowpid', window)));
    return group === this.#program.group ? window : undefined;
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    this.#waiting++;
    return this.#queue.run(work).finally(() => this.#waiting--);
  }
}
