import type { Config } from '../../osd/index.ts';
import type { Joystick } from '../core/index.ts';
import type { PadState } from './model.ts';
import { within } from './ps2.ts';

export const PLAYERS = 6;
const DIRECTIONS = ['right', 'left', 'down', 'up'];
/** How far a stick must lean to count as a direction, and to turn the spinner. */
const LEAN = 0.5;
const DEAD_ZONE = 0.15;
const MAX_SPIN = 8;

/** A SNES pad's buttons by their places, with the names that cores give them. */
const PLACES: [string, RegExp][] = [
  ['east', /^(a|jump|fire|(fire|button) ?(1|i|a))$/i],
  ['south', /^(b|(fire|button) ?(2|ii|b))$/i],
  ['north', /^(x|c|(fire|button) ?(3|iii|c))$/i],
  ['west', /^(y|d|(fire|button) ?(4|iv|d))$/i],
  ['l1', /^(l|lt|l1)$/i],
  ['r1', /^(r|rt|r1|coin)$/i],
  ['select', /^(select|mode|game select)$/i],
  ['start', /^(start|run|pause|start 1p)$/i],
  ['l2', /^l2$/i],
  ['r2', /^r2$/i],
];

/** With `J1`, these keys are also the first player's pad. */
const KEYS: Record<string, string> = {
  ArrowRight: 'right',
  ArrowLeft: 'left',
  ArrowDown: 'down',
  ArrowUp: 'up',
  KeyX: 'east',
  KeyZ: 'south',
  KeyS: 'north',
  KeyA: 'west',
  KeyQ: 'l1',
  KeyW: 'r1',
  ShiftRight: 'select',
  Enter: 'start',
};

const placeOf = (name = ''): string | undefined =>
  PLACES.find(([, names]) => names.test(name.replace(/[(|].*/s, '').trim()))?.[0];

/** The pad's button for each joystick bit. */
function layoutOf({ buttons, byName, byPlace }: Config, prefersPlaces: boolean): (string | undefined)[] {
  if (buttons.length === 0) return [...DIRECTIONS, ...PLACES.map(([place]) => place)];
  const given = (prefersPlaces && byPlace) || byName;
  let next = 0;
  const named = buttons.map((name) => (name === '-' ? undefined : placeOf(given ? given[next++] : name)));
  if (given) return [...DIRECTIONS, ...named];
  // There is no screen for mapping by hand, so a button with a name of its own takes the next free place.
  const free = PLACES.map(([place]) => place).filter((place) => !named.includes(place));
  return [...DIRECTIONS, ...named.map((place, at) => place ?? (buttons[at] === '-' ? undefined : free.shift()))];
}

const stickWord = (x = 0, y = 0): number =>
  (Math.round(within(x, 1) * 127) & 0xff) | ((Math.round(within(y, 1) * 127) & 0xff) << 8);

export interface PlayerState {
  pad: PadState;
  /** What the spinner has turned since the last frame. It is told once a frame, so that no toggle is missed. */
  turn: number;
  hasTurned: boolean;
}

/** Lays pads out as the config string asks. The left stick is also the paddle, and the right one turns the spinner. */
export class Joysticks {
  readonly levels: Joystick[] = [];
  players: PlayerState[] = [];
  keys: readonly string[] = [];
  readonly #config: Config;
  #layout: (string | undefined)[];

  constructor(config: Config) {
    this.#config = config;
    this.#layout = layoutOf(config, false);
    for (let player = 0; player < PLAYERS; player++) {
      this.levels.push({ buttons: 0, left: 0, right: 0, paddle: 128, spinner: 0 });
      this.players.push({ pad: { held: [], axes: [] }, turn: 0, hasTurned: false });
    }
  }

  layOut(prefersPlaces: boolean): void {
    this.#layout = layoutOf(this.#config, prefersPlaces);
    for (let player = 0; player < PLAYERS; player++) this.#update(player);
  }

  pad(player: number, { held, axes }: PadState): void {
    const state = this.players[player];
    if (!state) return;
    if ((axes[0] ?? 0) !== (state.pad.axes[0] ?? 0)) this.paddle(player, (within(axes[0] ?? 0, 1) + 1) * 127.5);
    state.pad = { held: [...held], axes: [...axes] };
    this.#update(player);
    if (!state.hasTurned) this.#spinByStick(player);
  }

  keyboard(held: readonly string[]): void {
    if (!this.#config.isKeyboardJoystick) return;
    this.keys = held.flatMap((code) => KEYS[code] ?? []);
    this.#update(0);
  }

  paddle(player: number, position: number): void {
    const level = this.levels[player];
    if (level) level.paddle = Math.max(0, Math.round(within(position, 255)));
  }

  spin(player: number, turn: number): void {
    const state = this.players[player];
    const level = this.levels[player];
    if (!state || !level) return;
    state.turn += Math.round(within(turn, 1 << 12));
    if (state.turn === 0 && !state.hasTurned) return;
    level.spinner = ((level.spinner & 0x100) ^ (state.hasTurned ? 0 : 0x100)) | (within(state.turn, 127) & 0xff);
    state.hasTurned = true;
  }

  endFrame(): void {
    this.players.forEach((state, player) => {
      state.turn -= within(state.turn, 127);
      state.hasTurned = false;
      this.#spinByStick(player);
    });
  }

  #spinByStick(player: number): void {
    const lean = within(this.players[player]!.pad.axes[2] ?? 0, 1);
    this.spin(player, Math.abs(lean) > DEAD_ZONE ? lean * MAX_SPIN : 0);
  }

  #update(player: number): void {
    const { pad } = this.players[player]!;
    const level = this.levels[player]!;
    const { steering } = this.#config;
    const held = new Set([...pad.held, ...(player === 0 ? this.keys : [])]);
    let [x = 0, y = 0] = pad.axes;
    if (steering === 'digital') {
      [x, -x, y, -y].forEach((lean, at) => lean > LEAN && held.add(DIRECTIONS[at]!));
    } else if (steering === 'analog') {
      x = Number(held.has('right')) - Number(held.has('left')) || x;
      y = Number(held.has('down')) - Number(held.has('up')) || y;
    }
    level.buttons =
      this.#layout.reduce((bits, name, bit) => (name && held.has(name) ? bits | (1 << bit) : bits), 0) >>> 0;
    level.left = stickWord(x, y);
    level.right = stickWord(pad.axes[2], pad.axes[3]);
  }
}
