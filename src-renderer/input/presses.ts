import type { Action, Button, PadState } from './buttons.ts';

const ACTIONS: Partial<Record<Button, Action>> = {
  up: 'up',
  down: 'down',
  left: 'left',
  right: 'right',
  south: 'accept',
  east: 'back',
  west: 'favourite',
  north: 'search',
  l1: 'previousScreen',
  r1: 'nextScreen',
  l2: 'previousPage',
  r2: 'nextPage',
  start: 'options',
  menu: 'menu',
};
const REPEATING: readonly Action[] = ['up', 'down', 'left', 'right', 'previousPage', 'nextPage'];
const FIRST_REPEAT = 380;
const REPEAT = 110;
/** A direction that is held this long repeats twice as fast. */
const HURRY_AFTER = 2000;
const PUSHED = 0.6;

export function actionsOf({ held, axes: [x = 0, y = 0] }: PadState): Action[] {
  if (held.has('select') && held.has('start')) return ['menu'];
  const actions = [...held].flatMap((button) => ACTIONS[button] ?? []);
  if (Math.max(Math.abs(x), Math.abs(y)) > PUSHED)
    actions.push(Math.abs(x) > Math.abs(y) ? (x < 0 ? 'left' : 'right') : y < 0 ? 'up' : 'down');
  return actions;
}

/** Gives a function that counts the buttons that have gone down, and the sticks pushed, since its last call. */
export function newPressCounter(): (pads: readonly (PadState | undefined)[]) => number {
  let before: string[] = [];
  return (pads) => {
    const down = pads.flatMap((pad, player) =>
      pad ? [...pad.held, ...actionsOf({ ...pad, held: new Set() })].map((name) => `${player} ${name}`) : [],
    );
    const fresh = new Set(down.filter((name) => !before.includes(name)));
    before = down;
    return fresh.size;
  };
}

/** Turns what is held, on any pad, into presses: one at first, and more for a direction that stays held. */
export class Presses {
  readonly #held = new Map<Action, { since: number; next: number }>();

  update(pads: readonly (PadState | undefined)[], now: number): Action[] {
    const down = new Set(pads.flatMap((pad) => (pad ? actionsOf(pad) : [])));
    for (const action of this.#held.keys()) if (!down.has(action)) this.#held.delete(action);
    return [...down].filter((action) => {
      const known = this.#held.get(action);
      if (known && now < known.next) return false;
      const wait = known ? REPEAT / (now - known.since > HURRY_AFTER ? 2 : 1) : FIRST_REPEAT;
      this.#held.set(action, { since: known?.since ?? now, next: REPEATING.includes(action) ? now + wait : Infinity });
      return true;
    });
  }

  /** What is held now gives no more presses until it is let go. */
  stopRepeating(): void {
    for (const held of this.#held.values()) held.next = Infinity;
  }
}
