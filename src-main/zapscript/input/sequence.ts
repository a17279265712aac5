import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';

/** Times are in milliseconds. The longest run leaves room for the most presses at the usual speed. */
export const INPUT_LIMITS = { presses: 5000, together: 8, coins: 99, wait: 30_000, run: 15 * 60_000 } as const;

const DEFAULT_GAP_MS = 100;
/** Longer than two frames of any console. */
const TAP_MS = 40;
const MAX_TOKEN_LENGTH = 100;
const UNITS: Record<string, number> = { ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** A keyboard or a pad, whose keys or buttons are `T`. */
export interface Device<T> {
  noun: string;
  /** Those that are written in braces. */
  names: readonly string[];
  /** All that must be down for a character, or for a name in lower case. */
  find(name: string): T[] | undefined;
  /** The remedy for a character that it lacks. */
  otherwise: string;
}

export type Step<T> =
  | { kind: 'tap'; inputs: T[]; time: number }
  | { kind: 'press' | 'release'; inputs: T[] }
  | { kind: 'wait'; time: number };

/** Milliseconds, or numbers with units such as `1.5s` and `1s500ms`. */
function readDuration(text: string, where: string): number {
  const parts = text.length > MAX_TOKEN_LENGTH ? [] : [...text.matchAll(/(\d+(?:\.\d*)?|\.\d+)(ns|us|µs|ms|s|m|h)/gy)];
  const isPlain = /^\d+$/.test(text);
  if (!isPlain && (!text || parts.map(([whole]) => whole).join('') !== text))
    throw new UserError(`${where} needs a time: milliseconds such as 500, or a number with a unit such as 1.5s.`);
  const time = isPlain ? Number(text) : parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit!]!, 0);
  if (time > INPUT_LIMITS.wait)
    throw new UserError(`${where} is too long. The most is ${INPUT_LIMITS.wait / 1000} seconds.`);
  return time;
}

function readName<T>(device: Device<T>, name: string): T[] {
  const isCharacter = [...name].length === 1;
  const found = device.find(isCharacter ? name : name.toLowerCase());
  if (found) return found;
  if (isCharacter) throw new UserError(`There is no ${device.noun} for ${JSON.stringify(name)}. ${device.otherwise}`);
  throw new UserError(`There is no ${device.noun} {${name}}. The nearest is {${nearest(name, device.names)}}.`);
}

/** One name, or several joined by `+`, of which the last may be `+` itself. */
function readCombo<T>(device: Device<T>, combo: string, token: string): T[] {
  const names = combo.split(/\+(?!$)/);
  if (names.includes('')) throw new UserError(`${token} lacks the name of a ${device.noun}.`);
  if (names.length > INPUT_LIMITS.together)
    throw new UserError(`${token} joins too many ${device.noun}s. The most is ${INPUT_LIMITS.together}.`);
  // {Ctrl+C} is how people write the key, and does not ask for Shift.
  return [...new Set(names.flatMap((name) => readName(device, names.length > 1 ? name.toLowerCase() : name)))];
}

function readStep<T>(device: Device<T>, token: string): Step<T> {
  if (token.length > MAX_TOKEN_LENGTH)
    throw new UserError(`${token.slice(0, 20)}… is too long to be a ${device.noun} or a macro.`);
  const inner = /^\{(.+)\}$/s.exec(token)?.[1];
  const [, verb = '', rest = inner ?? token] =
    /^(delay:|press:|release:|hold:|[_^~](?=[^+]))(.*)$/is.exec(inner ?? '') ?? [];
  switch (verb.toLowerCase()) {
    case 'delay:':
      return { kind: 'wait', time: readDuration(rest, token) };
    case 'press:':
    case '_':
      return { kind: 'press', inputs: readCombo(device, rest, token) };
    case 'release:':
    case '^':
      return { kind: 'release', inputs: readCombo(device, rest, token) };
    case 'hold:':
    case '~': {
      const [, combo = rest, time] = /^(.*[^+]|.*\+\+|\+):([^:]*)$/s.exec(rest) ?? [];
      const inputs = readCombo(device, combo, token);
      return { kind: 'tap', inputs, time: time === undefined ? TAP_MS : readDuration(time, token) };
    }
    default:
      return { kind: 'tap', inputs: readCombo(device, rest, token), time: TAP_MS };
  }
}

/** Reads the parser's arguments, one for each key or macro, and puts the pauses between them. */
export function readSequence<T>(device: Device<T>, tokens: readonly string[], speed?: string): Step<T>[] {
  if (tokens.length > INPUT_LIMITS.presses)
    throw new UserError(`${tokens.length} ${device.noun}s are too many. The most is ${INPUT_LIMITS.presses}.`);
  const gap = speed ? readDuration(speed, `speed=${speed.slice(0, 20)}`) : DEFAULT_GAP_MS;
  const steps = tokens
    .map((token) => readStep(device, token))
    .flatMap((step, at, all): Step<T>[] =>
      // A delay is the whole pause, and what is pressed to be held goes down together with what follows.
      step.kind === 'tap' && all[at + 1] && all[at + 1]!.kind !== 'wait' ? [step, { kind: 'wait', time: gap }] : [step],
    );
  const time = steps.reduce((sum, step) => sum + ('time' in step ? step.time : 0), 0);
  if (time > INPUT_LIMITS.run) {
    const taken = Math.ceil(time / 60_000);
    const most = INPUT_LIMITS.run / 60_000;
    throw new UserError(`These ${device.noun}s would take ${taken} minutes. The most is ${most}.`);
  }
  return steps;
}
