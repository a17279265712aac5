import { UserError } from '../../base/index.ts';
import type { Device } from './sequence.ts';

const SHIFT = 'ShiftLeft';

// prettier-ignore
const PUNCTUATION: Record<string, string> = {
  '-': 'Minus', '=': 'Equal', '[': 'BracketLeft', ']': 'BracketRight', ';': 'Semicolon', "'": 'Quote',
  '`': 'Backquote', '\\': 'Backslash', ',': 'Comma', '.': 'Period', '/': 'Slash',
};

/** The rows of a US keyboard: the Linux code of the first key, then its characters without and with Shift. */
const ROWS = [
  [2, '1234567890-=', '!@#$%^&*()_+'],
  [16, 'qwertyuiop[]', 'QWERTYUIOP{}'],
  [30, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [43, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
] as const;

type Named = [name: string, place: string, linuxCode: number];

// prettier-ignore
const NAMED: Named[] = [
  ['esc', 'Escape', 1], ['backspace', 'Backspace', 14], ['tab', 'Tab', 15], ['enter', 'Enter', 28],
  ['lctrl', 'ControlLeft', 29], ['lshift', SHIFT, 42], ['backslash', 'Backslash', 43], ['rshift', 'ShiftRight', 54],
  ['lalt', 'AltLeft', 56], ['space', 'Space', 57], ['caps', 'CapsLock', 58], ['num', 'NumLock', 69],
  ['scroll', 'ScrollLock', 70], ['rctrl', 'ControlRight', 97], ['ralt', 'AltRight', 100], ['home', 'Home', 102],
  ['up', 'ArrowUp', 103], ['pgup', 'PageUp', 104], ['left', 'ArrowLeft', 105], ['right', 'ArrowRight', 106],
  ['end', 'End', 107], ['down', 'ArrowDown', 108], ['pgdn', 'PageDown', 109], ['ins', 'Insert', 110],
  ['del', 'Delete', 111], ['voldn', 'AudioVolumeDown', 114], ['volup', 'AudioVolumeUp', 115], ['pause', 'Pause', 119],
  ['meta', 'MetaLeft', 125],
  ...Array.from({ length: 12 }, (_, at): Named => [`f${at + 1}`, `F${at + 1}`, at < 10 ? 59 + at : 77 + at]),
  ...[82, 79, 80, 81, 75, 76, 77, 71, 72, 73].map((code, digit): Named => [`kp${digit}`, `Numpad${digit}`, code]),
  ['kpasterisk', 'NumpadMultiply', 55], ['kpminus', 'NumpadSubtract', 74], ['kpplus', 'NumpadAdd', 78],
  ['kpdot', 'NumpadDecimal', 83], ['kpenter', 'NumpadEnter', 96], ['kpslash', 'NumpadDivide', 98],
];

// prettier-ignore
const ALIASES = {
  shift: 'lshift', ctrl: 'lctrl', alt: 'lalt', escape: 'esc', return: 'enter', delete: 'del', insert: 'ins',
  pageup: 'pgup', pagedown: 'pgdn', super: 'meta', cmd: 'meta', win: 'meta',
};

const places = new Map<string, string[]>(NAMED.map(([name, place]) => [name, [place]]));
for (const [alias, name] of Object.entries(ALIASES)) places.set(alias, places.get(name)!);
const names = [...places.keys()];
places.set(' ', ['Space']).set('\t', ['Tab']).set('\n', ['Enter']).set('\r', ['Enter']);

const byLinuxCode = new Map(NAMED.map(([name, , code]) => [code, `{${name}}`]));

for (const [firstCode, plain, shifted] of ROWS) {
  for (const [at, character] of [...plain].entries()) {
    const place = PUNCTUATION[character] ?? (/\d/.test(character) ? 'Digit' : 'Key') + character.toUpperCase();
    places.set(character, [place]).set(shifted[at]!, [SHIFT, place]);
    byLinuxCode.set(firstCode + at, character);
  }
}

export const KEYBOARD: Device<string> = {
  noun: 'key',
  names,
  find: (name) => places.get(name),
  otherwise: 'Only the characters of a US keyboard can be typed.',
};

/** What `input.keyboard` calls the key that has this Linux code. */
export function keyOfCode(code: number): string {
  const key = byLinuxCode.get(code);
  if (!key) throw new UserError(`No key has the code ${code}. Name the key instead, as in **input.keyboard:{f12}.`);
  return key;
}
