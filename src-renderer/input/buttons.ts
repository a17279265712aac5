/** In the order of the standard gamepad. The face buttons go by place, because makers disagree on their letters. */
export const BUTTONS = [
  'south',
  'east',
  'west',
  'north',
  'l1',
  'r1',
  'l2',
  'r2',
  'select',
  'start',
  'l3',
  'r3',
  'up',
  'down',
  'left',
  'right',
  'menu',
] as const;

export type Button = (typeof BUTTONS)[number];

/** One player's pad, after remapping. */
export interface PadState {
  held: ReadonlySet<Button>;
  /** Left stick x and y, then the right stick's, from -1 to 1. */
  axes: readonly number[];
}

/** What a press means to a menu. `menu` is the pad's menu button, Select with Start, or F12. */
export type Action =
  | 'up' | 'down' | 'left' | 'right' | 'accept' | 'back' | 'menu'
  | 'search' | 'favourite' | 'previousScreen' | 'nextScreen' | 'previousPage' | 'nextPage' | 'options'; // prettier-ignore
