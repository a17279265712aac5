import { UserError } from '../base/index.ts';

// prettier-ignore
export const PAD_BUTTONS = [
  'up', 'down', 'left', 'right', 'south', 'east', 'west', 'north', 'l1', 'r1', 'l2', 'r2', 'start', 'select', 'menu',
] as const;

export type PadButton = (typeof PAD_BUTTONS)[number];

/**
 * Controls a running game from outside. What a launcher cannot do throws a UserError that says so. Presses and releases
 * take effect in the order of the calls, whether or not each is awaited.
 */
export interface Controls {
  /** Resolves once the game takes input. */
  ready(): Promise<void>;
  /** Presses or releases a key. `code` is as `KeyboardEvent.code` names it. */
  key(code: string, isDown: boolean): Promise<void>;
  /** Presses or releases a pad's button. Players count from 0. */
  button(button: PadButton, isDown: boolean, player: number): Promise<void>;
  /** Coins are the keys 5 to 8, as in MAME. Otherwise a coin is the player's Select. */
  takesCoinsAsKeys?: true;
  /** Zaparoo's names for what `act` can do, such as `save_state`. */
  actions: readonly string[];
  act(action: string): Promise<void>;
  /** Saves a PNG, and gives its path. */
  screenshot(): Promise<string>;
}

export function unknownAction(launcher: string, action: string, actions: readonly string[]): UserError {
  return new UserError(`${launcher} has no control named "${action.slice(0, 40)}". It has ${actions.join(', ')}.`);
}
