import { UserError } from '../../base/index.ts';
import type { PadButton } from '../controls.ts';

type GameButton = Exclude<PadButton, 'menu'>;

/** RetroArch's name for each button, and the key that player 1 has for it unless the settings say otherwise. */
// prettier-ignore
const BINDS: Record<GameButton, [name: string, usualKey?: string]> = {
  up: ['up', 'up'], down: ['down', 'down'], left: ['left', 'left'], right: ['right', 'right'],
  south: ['b', 'z'], east: ['a', 'x'], west: ['y', 'a'], north: ['x', 's'], l1: ['l', 'q'], r1: ['r', 'w'],
  l2: ['l2'], r2: ['r2'], start: ['start', 'enter'], select: ['select', 'rshift'],
};

// prettier-ignore
const KEY_CODES = new Map(Object.entries({
  up: 'ArrowUp', down: 'ArrowDown', left: 'ArrowLeft', right: 'ArrowRight', enter: 'Enter', tab: 'Tab', space: 'Space',
  escape: 'Escape', backspace: 'Backspace', insert: 'Insert', del: 'Delete', home: 'Home', end: 'End', pause: 'Pause',
  pageup: 'PageUp', pagedown: 'PageDown', shift: 'ShiftLeft', rshift: 'ShiftRight', ctrl: 'ControlLeft',
  rctrl: 'ControlRight', alt: 'AltLeft', ralt: 'AltRight', period: 'Period', comma: 'Comma', minus: 'Minus',
  equals: 'Equal', slash: 'Slash', backslash: 'Backslash', semicolon: 'Semicolon', quote: 'Quote', tilde: 'Backquote',
  backquote: 'Backquote', leftbracket: 'BracketLeft', rightbracket: 'BracketRight', scroll_lock: 'ScrollLock',
  kp_enter: 'NumpadEnter', add: 'NumpadAdd', kp_plus: 'NumpadAdd', subtract: 'NumpadSubtract',
  kp_minus: 'NumpadSubtract', multiply: 'NumpadMultiply', divide: 'NumpadDivide', kp_period: 'NumpadDecimal',
}));

function keyCodeOf(key: string): string | undefined {
  if (/^[a-z]$/.test(key)) return `Key${key.toUpperCase()}`;
  if (/^(num|keypad)\d$/.test(key)) return key.replace('num', 'Digit').replace('keypad', 'Numpad');
  return /^f\d\d?$/.test(key) ? key.toUpperCase() : KEY_CODES.get(key);
}

/** Gives the key that stands for a player's button in RetroArch's settings. */
export function keyForButton(settings: ReadonlyMap<string, string>, button: GameButton, player: number): string {
  const [name, usualKey] = BINDS[button];
  const key = settings.get(`input_player${player + 1}_${name}`) ?? (player === 0 ? usualKey : undefined);
  const code = key && keyCodeOf(key.toLowerCase());
  if (code) return code;
  const label = name[0]!.toUpperCase() + name.slice(1);
  throw new UserError(`RetroArch has no key for ${label} of player ${player + 1}. Bind one in its Settings → Input.`);
}
