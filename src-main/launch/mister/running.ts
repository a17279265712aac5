import { setTimeout as pause } from 'node:timers/promises';

import { UserError } from '../../base/index.ts';
import { backToMenu, type Device, type Keys, keysOf, linuxCodeOf, requireLive } from '../../mister/index.ts';
import { type Controls, unknownAction } from '../controls.ts';
import type { Running } from '../launcher.ts';

const MENU = 'MENU';
const POLL_MS = 500;
/** How long a core may take to come up, and the menu to come back. */
const START_TIMEOUT_MS = 15_000;
const STOP_TIMEOUT_MS = 3000;
const ACTIONS = ['toggle_menu', 'stop'];
const F12 = 88;

/**
 * Follows the core that has just been asked for, until another takes its place. `before` is the one that ran until
 * then: a new game on the same core looks no different.
 */
export function follow(device: Device, before: string | undefined): Running {
  const live = requireLive(device);
  const wake = new AbortController();
  let isStopped = false;
  let opened: Promise<Keys> | undefined;
  let onReady!: () => void;
  const ready = new Promise<void>((resolve) => (onReady = resolve));
  if (before !== MENU) setTimeout(onReady, 3000).unref();

  async function pollCore(): Promise<void> {
    const since = performance.now();
    let gameCore: string | undefined;
    while (await pause(POLL_MS, true, { signal: wake.signal }).catch(() => false)) {
      const name = await live.coreName();
      if (gameCore && name && name !== gameCore) return;
      if (gameCore || (name === before && performance.now() - since < START_TIMEOUT_MS)) continue;
      if (name === MENU && before === MENU)
        throw new UserError(`${device.name} stayed in its menu. Try the game there, to see what it lacks.`);
      if (name === MENU) return;
      gameCore = name;
      if (name) onReady();
    }
    if (!isStopped) return;
    await backToMenu(device);
    const deadline = performance.now() + STOP_TIMEOUT_MS;
    while (((await live.coreName()) ?? MENU) !== MENU && performance.now() < deadline) await pause(100);
  }

  const ended = pollCore().finally(async () => {
    onReady();
    await opened?.then((one) => one.close()).catch(() => {});
    await device.close();
  });
  const stop = (): void => {
    isStopped ||= !wake.signal.aborted;
    wake.abort();
  };
  async function press(use: (keys: Keys) => Promise<void>): Promise<void> {
    const keys = (opened ??= keysOf(device));
    // Zaparoo may be started, or started again, while the game runs.
    await keys.then(use).catch((error: unknown) => {
      if (opened === keys) opened = undefined;
      void keys.then((one) => one.close()).catch(() => {});
      throw error;
    });
  }
  const controls: Controls = {
    ready: () => ready,
    async key(place, isDown) {
      const code = linuxCodeOf(place);
      if (!code) throw new UserError(`Cartwright cannot press ${place} on a MiSTer.`);
      await press((keys) => keys.key(code, isDown));
    },
    async button(button, isDown, player) {
      if (player > 0) throw new UserError('Cartwright has only one pad on a MiSTer.');
      await press((keys) => keys.button(button, isDown));
    },
    takesCoinsAsKeys: true,
    actions: ACTIONS,
    async act(action) {
      if (!ACTIONS.includes(action)) throw unknownAction(device.name, action, ACTIONS);
      if (action === 'stop') {
        stop();
        return ended;
      }
      await press((keys) => keys.key(F12, true));
      await pause(50);
      await press((keys) => keys.key(F12, false));
    },
    screenshot: () => Promise.reject(new UserError('A MiSTer takes its own screenshots, with Win and Print Screen.')),
  };
  return { ended, stop, controls, detach: () => wake.abort() };
}
