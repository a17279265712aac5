// Timed input for a run with nobody at the keys. A line is a frame's number, an action, and its words.

import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import { PLAYERS } from './joysticks.ts';
import type { Input, PadState } from './model.ts';
import { parseFile } from './rom-file.ts';
import { SCAN_CODES } from './scan-codes.ts';

/** Given before the frame of this number, counting from 0. `set` is for `chooseByName`. */
export interface Step {
  frame: number;
  line: number;
  action: Input | { kind: 'set'; text: string };
}

/** What a line makes, each so many frames after the line's own. */
type Made = [later: number, action: Step['action']][];
type Reader = (words: string[], text: string) => Made;

/** A tapped key is down this long, and then up as long, so that a program which polls once a frame sees both. */
const TAP_FRAMES = 2;
const MAX_STEPS = 1_000_000;
const PAD = 'up down left right south east west north l1 r1 l2 r2 start select'.split(' ');
const MOUSE = ['left', 'right', 'middle'];
const KEYS = [...SCAN_CODES.keys()];

/** A US keyboard's characters, without and with Shift. */
const TYPED: [code: string, characters: string][] = [
  ...[...'abcdefghijklmnopqrstuvwxyz'].map((a): [string, string] => [`Key${a.toUpperCase()}`, a + a.toUpperCase()]),
  ...[...')!@#$%^&*('].map((shifted, digit): [string, string] => [`Digit${digit}`, digit + shifted]),
  ...Object.entries({ Space: ' ', Minus: '-_', Equal: '=+', BracketLeft: '[{', BracketRight: ']}', Backquote: '`~' }),
  ...Object.entries({ Backslash: '\\|', Semicolon: ';:', Quote: `'"`, Comma: ',<', Period: '.>', Slash: '/?' }),
];

function fail(cause: string): never {
  throw new UserError(cause);
}

function oneOf<T extends string>(known: readonly T[], word = ''): T {
  const hint = (): string => (known.length > 14 ? `did you mean ${nearest(word, known)}?` : `use ${known.join(', ')}`);
  return (
    known.find((one) => one.toLowerCase() === word.toLowerCase()) ??
    fail(`"${word.slice(0, 40)}" is not known here; ${hint()}`)
  );
}

function numberIn(word: string | undefined, min: number, max: number): number {
  const value = Number(word);
  return value >= min && value <= max
    ? value
    : fail(`it needs a number from ${min} to ${max}, not "${word?.slice(0, 40) ?? ''}"`);
}

const playerOf = (word: string | undefined): number => Math.floor(numberIn(word, 1, PLAYERS)) - 1;

function pressed(how: string | undefined, make: (isDown: boolean) => Input): Made {
  if (how !== undefined) return [[0, make(oneOf(['down', 'up'], how) === 'down')]];
  return [
    [0, make(true)],
    [TAP_FRAMES, make(false)],
  ];
}

function typed(character: string, at: number): Made {
  const [code, characters] = TYPED.find(([, both]) => both.includes(character)) ?? fail(`no key types "${character}"`);
  const codes = characters.indexOf(character) === 1 ? ['ShiftLeft', code] : [code];
  return codes
    .flatMap((code) => pressed(undefined, (isDown) => ({ kind: 'key', code, isDown })))
    .map(([later, action]) => [2 * TAP_FRAMES * at + later, action]);
}

const READERS: Record<string, Reader> = {
  key([name = '', how]) {
    const code = oneOf(KEYS, /^[a-z]$/i.test(name) ? `Key${name}` : /^\d$/.test(name) ? `Digit${name}` : name);
    return pressed(how, (isDown) => ({ kind: 'key', code, isDown }));
  },
  type: (_, text) => [...text].flatMap(typed),
  mouse([x, y, ...held]) {
    const buttons = held.reduce((bits, name) => bits | (1 << MOUSE.indexOf(oneOf(MOUSE, name))), 0);
    return [[0, { kind: 'mouse', x: numberIn(x, -8000, 8000), y: numberIn(y, -8000, 8000), buttons, wheel: 0 }]];
  },
  wheel: ([turn]) => [[0, { kind: 'mouse', x: 0, y: 0, buttons: 0, wheel: numberIn(turn, -127, 127) }]],
  pad([player, ...words]) {
    const isAxis = (word: string): boolean => /^[-+.\d]/.test(word);
    const pad: PadState = {
      held: words.filter((word) => !isAxis(word)).map((word) => oneOf(PAD, word)),
      axes: words.filter(isAxis).map((word) => numberIn(word, -1, 1)),
    };
    return [[0, { kind: 'pad', player: playerOf(player), pad }]];
  },
  paddle: ([player, at]) => [[0, { kind: 'paddle', player: playerOf(player), position: numberIn(at, 0, 255) }]],
  spinner: ([player, turn]) => [[0, { kind: 'spinner', player: playerOf(player), turn: numberIn(turn, -4096, 4096) }]],
  button: ([name, how]) =>
    pressed(how, (isDown) => ({ kind: 'button', button: oneOf(['user', 'reset'], name), isDown })),
  osd: ([how]) => [[0, { kind: 'osd', isOpen: oneOf(['open', 'close'], how) === 'open' }]],
  uart: (_, text) => [[0, { kind: 'uart', bytes: [...Buffer.from(`${text}\n`)] }]],
  port: ([pins]) => [[0, { kind: 'userPort', pins: numberIn(pins, 0, 127) }]],
  set: (_, text) => [[0, { kind: 'set', text }]],
};

/** The steps in the order of their frames. */
export function parseInputScript(script: string): Step[] {
  const steps: Step[] = [];
  for (const [at, whole] of script.split('\n').entries()) {
    if (/^\s*(#|$)/.test(whole)) continue;
    try {
      if (whole.length > 10_000 || steps.length > MAX_STEPS) fail('too long; split the script up');
      const [, frame, name, text = ''] =
        /^(\d{1,9})\s+(\S+)\s*(.*)$/s.exec(whole.trim()) ??
        fail(`start it with a frame's number and an action: 10 key Space`);
      const words = text.replace(/#.*/s, '').split(/\s+/).filter(Boolean);
      for (const [later, action] of READERS[oneOf(Object.keys(READERS), name)]!(words, text))
        steps.push({ frame: Number(frame) + later, line: at + 1, action });
    } catch (error) {
      throw error instanceof UserError ? new UserError(`line ${at + 1}: ${error.message}`) : error;
    }
  }
  return steps.sort((a, b) => a.frame - b.frame);
}

export const readInputScript = (file: string): Step[] => parseFile(file, parseInputScript);
