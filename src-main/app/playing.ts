import { type BrowserWindow, powerSaveBlocker } from 'electron';
import * as v from 'valibot';

import type { LaunchApi } from '../../src-preload/contract.ts';
import { chooseLauncher, type Launcher } from '../launch/index.ts';
import type { Playable } from '../library/index.ts';
import type { Runtime } from '../runtime/index.ts';
import type { Tell } from './backstage.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';
import { bringForward } from './window.ts';

/** Makes the window follow the game in front, and gives the window's ways to launch. */
export function playing(window: BrowserWindow, runtime: Runtime, tell: Tell): Pick<Handlers, keyof LaunchApi> {
  const { desk, launches, settings } = runtime;
  let keepingAwake: number | undefined;

  runtime.on('session', (session) => {
    tell('session', session);
    // The system does not count a pad as someone being there.
    if (keepingAwake !== undefined) powerSaveBlocker.stop(keepingAwake);
    keepingAwake = session?.kind === 'builtin' ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
    if (!session) tell('libraryChanged', undefined);
    if (!session || session.kind === 'builtin') bringForward(window);
  });
  runtime.on('prompt', (prompt) => prompt && bringForward(window));

  const offered = (all: Launcher[], game: Pick<Playable, 'system' | 'path'>): { id: string; name: string }[] =>
    all.filter((one) => one.canPlay(game)).map(({ id, name }) => ({ id, name }));

  return {
    launch: [
      v.object({ id: count, launcher: v.optional(text) }),
      async ({ id, launcher }) => launches.launch(await desk.call('playable', id), launcher),
    ],
    stopGame: [nothing, () => launches.stop()],
    makeShortcuts: [v.object({ id: text, folder: text }), (request) => runtime.onMister.makeShortcuts(request)],
    launchersForGame: [
      count,
      async (id) => {
        const [game, all] = await Promise.all([desk.call('previewPlayable', id), runtime.launchers()]);
        const choices = offered(all, game);
        try {
          return {
            key: game.key,
            launchers: choices,
            usual: chooseLauncher(all, game, { ...settings.load().settings.emulators, games: {} }).name,
          };
        } catch {
          // Playing it will say what is missing.
          return { key: game.key, launchers: choices };
        }
      },
    ],
    launchersForSystem: [text, async (system) => offered(await runtime.launchers(), { system, path: '' })],
    retroArch: [
      nothing,
      async () => {
        const found = await desk.call('findRetroArch', settings.load().settings.emulators.retroarch);
        return found && { program: found.program, cores: found.cores.map(({ name }) => name) };
      },
    ],
  };
}
