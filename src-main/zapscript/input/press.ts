import type { Controls } from '../../launch/index.ts';
import { GAMEPAD } from './buttons.ts';
import { HeldInputs, type Input } from './held-inputs.ts';
import { KEYBOARD } from './keys.ts';
import { readSequence, type Step } from './sequence.ts';

/** The key of player 1's coin slot. The other players' follow it. */
const FIRST_COIN_KEY = 5;

export interface PressOptions {
  /** The pause between presses, as the advanced argument gives it. */
  speed?: string;
  signal?: AbortSignal;
  /** Keeps what `{press:…}` holds beyond the end of the sequence, until its owner calls `releaseAll`. */
  heldInputs?: HeldInputs;
}

/** Waits, but no longer than until `signal` aborts. */
function pause(time: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : time);
    signal?.addEventListener('abort', end);
  });
}

async function play<T>(
  controls: Controls,
  steps: Step<T>[],
  inputOf: (each: T) => Input,
  { signal, heldInputs: kept }: PressOptions,
): Promise<void> {
  const heldInputs = kept ?? new HeldInputs();
  try {
    for (const step of steps) {
      signal?.throwIfAborted();
      if (step.kind === 'wait') await pause(step.time, signal);
      else if (step.kind === 'release') await heldInputs.release(step.inputs.map(inputOf));
      else {
        const pressed = await heldInputs.press(controls, step.inputs.map(inputOf));
        if (step.kind !== 'tap') continue;
        await pause(step.time, signal);
        await heldInputs.release(pressed);
      }
    }
    signal?.throwIfAborted();
  } catch (error) {
    await heldInputs.releaseAll();
    throw error;
  }
  if (!kept) await heldInputs.releaseAll();
}

/** Windows ends a line with two characters, which are one Enter. */
const withPlainLineEnds = (keys: readonly string[]): string[] =>
  keys.filter((key, at) => key !== '\r' || !['\n', '{enter}'].includes(keys[at + 1] ?? ''));

/** Each `check…` throws the UserError that pressing would. */
export function checkKeys(keys: readonly string[], { speed }: PressOptions = {}): void {
  readSequence(KEYBOARD, withPlainLineEnds(keys), speed);
}

export function checkButtons(buttons: readonly string[], { speed }: PressOptions = {}): void {
  readSequence(GAMEPAD, buttons, speed);
}

/** Presses keys, each a character, or a name or macro in braces. All are checked before any is pressed. */
export async function pressKeys(
  controls: Controls,
  keys: readonly string[],
  options: PressOptions = {},
): Promise<void> {
  await play(controls, readSequence(KEYBOARD, withPlainLineEnds(keys), options.speed), (code) => ({ code }), options);
}

/** Presses buttons on player 1's pad. */
export async function pressButtons(
  controls: Controls,
  buttons: readonly string[],
  options: PressOptions = {},
): Promise<void> {
  await play(controls, readSequence(GAMEPAD, buttons, options.speed), (button) => ({ button, player: 0 }), options);
}

/** `player` is 1 to 4, as in the command's name. */
export async function insertCoins(
  controls: Controls,
  player: number,
  count: number,
  options: PressOptions = {},
): Promise<void> {
  const coin: Input = controls.takesCoinsAsKeys
    ? { code: `Digit${FIRST_COIN_KEY + player - 1}` }
    : { button: 'select', player: player - 1 };
  await play(controls, readSequence(GAMEPAD, Array<string>(count).fill('{select}')), () => coin, options);
}
