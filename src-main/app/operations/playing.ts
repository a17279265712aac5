// Launching games, and what the built-in player asks for. `run` keeps a late call from one game away from the next.
import * as v from 'valibot';

import { chooseLauncher, type Launcher, MAX_BATTERY_BYTES } from '../../launch/index.ts';
import type { Playable } from '../../library/index.ts';
import { count, nothing, text } from '../../operations/index.ts';
import { direct } from '../context.ts';

export interface LauncherChoice {
  id: string;
  name: string;
}

const bytes = (max: number): v.GenericSchema<unknown, Uint8Array> =>
  v.pipe(v.instance(Uint8Array), v.minLength(1), v.maxLength(max));
const picture = bytes(16 * 2 ** 20);
const memory = v.optional(bytes(MAX_BATTERY_BYTES));
export const answer = v.object({ run: count, id: count, problem: v.optional(text), path: v.optional(text) });
export const slot = v.union([v.pipe(count, v.minValue(1), v.maxValue(99)), v.picklist(['resume', 'quick'])]);

const choicesAmong = (all: Launcher[], game: Pick<Playable, 'system' | 'path'>): LauncherChoice[] =>
  all.filter((one) => one.canPlay(game)).map(({ id, name }) => ({ id, name }));

export const playingOperations = {
  /** Resolves once the version with this id has started. */
  launch: direct(v.object({ id: count, launcher: v.optional(text) }), async ({ runtime }, { id, launcher }) =>
    runtime.launches.launch(await runtime.call('playable', id), launcher),
  ),
  stopGame: direct(nothing, ({ runtime }) => runtime.launches.stop()),
  /** `key` is what a choice for this game is stored under, and `usual` is what plays it when there is none. */
  launchersForGame: direct(count, async ({ runtime }, id) => {
    const [game, all] = await Promise.all([runtime.call('previewPlayable', id), runtime.launchers()]);
    let usual: string | undefined;
    try {
      usual = chooseLauncher(all, game, { ...runtime.settings.load().settings.emulators, games: {} }).name;
    } catch {
      // Playing it will say what is missing.
    }
    return { key: game.key, launchers: choicesAmong(all, game), usual };
  }),
  launchersForSystem: direct(text, async ({ runtime }, system) =>
    choicesAmong(await runtime.launchers(), { system, path: '' }),
  ),
  retroArch: direct(nothing, async ({ runtime }) => {
    const found = await runtime.call('findRetroArch', runtime.settings.load().settings.emulators.retroarch);
    return found && { program: found.program, cores: found.cores.map(({ name }) => name) };
  }),

  playerGame: direct(nothing, ({ player }) => player.cartridge()),
  playerSaveBattery: direct(
    v.object({ run: count, battery: v.object({ ram: memory, clock: memory }) }),
    ({ player }, { run, battery }) => player.fileWorkerOf(run).call('saveBattery', battery),
  ),
  /** Lists the slots that hold a state. `resume` is among them only while it agrees with the battery save. */
  playerSlots: direct(count, ({ player }, run) => player.fileWorkerOf(run).call('slots', undefined)),
  playerSaveState: direct(
    v.object({ run: count, slot, state: bytes(64 * 2 ** 20), picture }),
    ({ player }, { run, ...saved }) => player.fileWorkerOf(run).call('saveState', saved),
  ),
  playerLoadState: direct(v.object({ run: count, slot }), ({ player }, { run, slot }) =>
    player.fileWorkerOf(run).call('loadState', slot),
  ),
  /** Gives the file's path. */
  playerScreenshot: direct(v.object({ run: count, picture }), ({ player }, { run, picture }) =>
    player.fileWorkerOf(run).call('screenshot', picture),
  ),
  /** Waits for what tokens and the API ask of the game. Gives none once it is over. */
  playerOrders: direct(count, ({ player }, run) => player.commandsOf(run)?.fetch() ?? []),
  playerAnswer: direct(answer, ({ player }, { run, ...given }) => player.commandsOf(run)?.answer(given)),
  /** Ends the session. The built-in player calls this once it has saved. */
  playerEnded: direct(v.optional(count), ({ player }, run) => player.end(run)),
  coreLicences: direct(nothing, ({ player }) => player.cores()),
};
