import { nextTick, watch } from 'vue';

import type { Move } from '../../src-main/osd/index.ts';
import type { PlayerAction, CommandResult, QueuedCommand, PlayerCommand } from '../../src-preload/contract.ts';
import { type Action, actionsOf, type Button } from '../input/index.ts';
import type { PlayerSession } from './player-session.ts';

export type Press = Extract<PlayerCommand, { isDown: boolean }>;

// prettier-ignore
const MENU_KEYS = new Map<string, Action | Move>(Object.entries({
  ArrowUp: 'up', ArrowDown: 'down', ArrowLeft: 'left', ArrowRight: 'right', Enter: 'accept', NumpadEnter: 'accept',
  Escape: 'back', F12: 'menu', PageUp: 'previousPage', PageDown: 'nextPage', Home: 'first', End: 'last',
} as const));
const SHORTCUT_KEY = /^(Control|Alt|Meta)/;
const OPEN_THE_MENU: readonly PlayerAction[] = ['pause', 'toggle_pause', 'toggle_menu'];

export interface Host {
  player: Pick<PlayerSession, 'openMenu' | 'obey' | 'whyIdle' | 'settled'> & {
    state: Pick<PlayerSession['state'], 'phase' | 'shape'>;
  };
  /** Waits for some. Gives none once the game is over. */
  orders(): Promise<QueuedCommand[]>;
  answer(answer: CommandResult): Promise<void>;
  /** Resolves when the game has the press. */
  toGame(press: Press): Promise<void> | undefined;
  /** Called when the game is paused or over. */
  stopWaiting?(): void;
  /** It has a keyboard, so Ctrl and Alt are keys like any other. */
  hasKeyboard?: true;
  /** A dialog is in front of the game. */
  isCovered(): boolean;
  steerMenu(action: Action | Move): void;
}

/**
 * Carries out what tokens and the API ask of a game. Their presses never become events or actions of the window, so
 * they can reach nothing but the game and its menu.
 */
export function serveRemoteCommands(host: Host): void {
  const { player, answer, toGame, isCovered, steerMenu } = host;
  const { state } = player;
  const keys = new Set<string>();
  const pads = new Map<number, Set<Button>>();
  const whenStarted: (() => void)[] = [];

  /** The menu would take the focus from the dialog, and a press meant for one could land on the other. */
  function keepClearOfDialogs(): void {
    if (isCovered()) throw new Error("The game's menu cannot be used while a dialog is open. Close that first.");
  }

  /** Notes a press, and gives what it would mean to a menu. */
  function meaningOf(press: Press): Action | Move | undefined {
    if (press.kind === 'key') {
      keys[press.isDown ? 'add' : 'delete'](press.code);
      return press.isDown ? MENU_KEYS.get(press.code) : undefined;
    }
    const held = pads.get(press.player) ?? new Set();
    pads.set(press.player, held);
    const before = actionsOf({ held, axes: [] });
    held[press.isDown ? 'add' : 'delete'](press.button);
    return press.isDown ? actionsOf({ held, axes: [] }).find((action) => !before.includes(action)) : undefined;
  }

  async function pass(press: Press): Promise<void> {
    const action = meaningOf(press);
    if (!press.isDown) return toGame(press);
    if (state.phase === 'failed' || state.phase === 'ended') throw player.whyIdle();
    if (press.kind === 'key' && !host.hasKeyboard && [...keys].some((code) => SHORTCUT_KEY.test(code))) return;
    if (state.phase === 'playing' && action !== 'menu') return toGame(press);
    if (!action) return;
    keepClearOfDialogs();
    if (state.phase === 'playing') player.openMenu();
    else steerMenu(action);
    await player.settled();
    await nextTick();
  }

  async function carryOut(order: QueuedCommand): Promise<string | undefined> {
    if (order.kind === 'key' || order.kind === 'button') return void (await pass(order));
    if (order.kind === 'ready' && state.phase === 'offering') await new Promise<void>((go) => whenStarted.push(go));
    // A game that has just started has no picture until the next refresh.
    if (state.phase === 'playing' && !state.shape) await new Promise(requestAnimationFrame);
    if (order.kind === 'act' && OPEN_THE_MENU.includes(order.action)) keepClearOfDialogs();
    return player.obey(order.kind === 'act' ? order.action : order.kind);
  }

  async function serve(): Promise<void> {
    for (let orders; (orders = await host.orders()).length > 0;) {
      for (const order of orders) {
        void carryOut(order).then(
          (path) => answer({ id: order.id, path }),
          (error: Error) => answer({ id: order.id, problem: error.message }),
        );
      }
    }
  }

  watch(
    () => state.phase,
    (phase, before) => {
      if (before === 'starting') void serve();
      if (phase !== 'playing') host.stopWaiting?.();
      if (phase !== 'offering') for (const go of whenStarted.splice(0)) go();
    },
    { flush: 'post' },
  );
}
