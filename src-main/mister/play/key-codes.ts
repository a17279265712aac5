/** A key's Linux code, Zaparoo's name for it, and its place as `KeyboardEvent.code` has it. */
type Key = [code: number, name: string, place: string];

// prettier-ignore
const PUNCTUATION: Record<string, string> = {
  '-': 'Minus', '=': 'Equal', '[': 'BracketLeft', ']': 'BracketRight', ';': 'Semicolon', "'": 'Quote',
  '`': 'Backquote', ',': 'Comma', '.': 'Period', '/': 'Slash',
};

const row = (first: number, characters: string): Key[] =>
  [...characters].map((one, at) => [
    first + at,
    one,
    PUNCTUATION[one] ?? (/\d/.test(one) ? 'Digit' : 'Key') + one.toUpperCase(),
  ]);

// prettier-ignore
const KEYS: Key[] = [
  ...row(2, '1234567890-='), ...row(16, 'qwertyuiop[]'), ...row(30, "asdfghjkl;'`"), ...row(44, 'zxcvbnm,./'),
  [1, 'esc', 'Escape'], [14, 'backspace', 'Backspace'], [15, 'tab', 'Tab'], [28, 'enter', 'Enter'],
  [29, 'lctrl', 'ControlLeft'], [42, 'lshift', 'ShiftLeft'], [43, 'backslash', 'Backslash'],
  [54, 'rshift', 'ShiftRight'], [56, 'lalt', 'AltLeft'], [57, 'space', 'Space'], [58, 'caps', 'CapsLock'],
  [69, 'num', 'NumLock'], [70, 'scroll', 'ScrollLock'], [97, 'rctrl', 'ControlRight'], [100, 'ralt', 'AltRight'],
  [102, 'home', 'Home'], [103, 'up', 'ArrowUp'], [104, 'pgup', 'PageUp'], [105, 'left', 'ArrowLeft'],
  [106, 'right', 'ArrowRight'], [107, 'end', 'End'], [108, 'down', 'ArrowDown'], [109, 'pgdn', 'PageDown'],
  [110, 'ins', 'Insert'], [111, 'del', 'Delete'], [114, 'voldn', 'AudioVolumeDown'], [115, 'volup', 'AudioVolumeUp'],
  [119, 'pause', 'Pause'], [125, 'meta', 'MetaLeft'],
  ...Array.from({ length: 12 }, (_, at): Key => [at < 10 ? 59 + at : 77 + at, `f${at + 1}`, `F${at + 1}`]),
  ...[82, 79, 80, 81, 75, 76, 77, 71, 72, 73].map((code, digit): Key => [code, `kp${digit}`, `Numpad${digit}`]),
  [55, 'kpasterisk', 'NumpadMultiply'], [74, 'kpminus', 'NumpadSubtract'], [78, 'kpplus', 'NumpadAdd'],
  [83, 'kpdot', 'NumpadDecimal'], [96, 'kpenter', 'NumpadEnter'], [98, 'kpslash', 'NumpadDivide'],
];

export const linuxCodeOf = (place: string): number | undefined => KEYS.find((key) => key[2] === place)?.[0];
export const zaparooNameOf = (code: number): string | undefined => KEYS.find((key) => key[0] === code)?.[1];
