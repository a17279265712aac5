import path from 'node:path';

import { SerialQueue, UserError } from '../base/index.ts';
import type { Playable } from '../library/index.ts';
import type { Emulators } from '../settings/index.ts';
import { systemById } from '../systems/index.ts';
import type { Controls } from './controls.ts';
import type { Launcher, Running, PlaySession, StartOptions } from './launcher.ts';

type LauncherChoices = Pick<Emulators, 'systems' | 'games'>;

export interface LaunchContext {
  /** Lists the launchers, the best first. */
  launchers(): Promise<Launcher[]>;
  choices(): LauncherChoices;
  recordPlay(play: { key: string; started: number; seconds: number }): Promise<unknown>;
  onSession(session: PlaySession | undefined): void;
  onNotice(text: string, isProblem: boolean): void;
}

/** So that a crash or a power cut costs at most this much play time. */
const RECORD_EVERY_MS = 30_000;

/** Picks the game's launcher, else its console's, else the first that plays it. Commands and MiSTers must be chosen. */
export function chooseLauncher(all: readonly Launcher[], game: Playable, choices: LauncherChoices): Launcher {
  const chosen = choices.games[game.key] ?? choices.systems[game.system];
  const launcher = all.find((one) =>
    chosen ? one.id === chosen : !one.id.startsWith('command:') && one.kind !== 'remote' && one.canPlay(game),
  );
  if (launcher) return launcher;
  if (chosen)
    throw new UserError(`The emulator chosen for ${game.title} (${chosen}) is no longer there. Choose another.`);
  const system = systemById(game.system)?.name ?? game.system;
  throw new UserError(
    `Nothing here plays ${system} games yet. Install a RetroArch core for it, or add a command in Settings and choose it for this game.`,
  );
}

/** Starts and stops all games, and records their play time. One runs at a time. */
export class LaunchService {
  readonly #context: LaunchContext;
  #current?: { session: PlaySession; running: Running; over: Promise<void>; detach(): void };
  readonly #queue = new SerialQueue();
  #lastId = 0;

  constructor(context: LaunchContext) {
    this.#context = context;
  }

  get session(): PlaySession | undefined {
    return this.#current?.session;
  }

  controls(): Controls {
    if (!this.#current) throw new UserError('No game is running.');
    const { running, session } = this.#current;
    if (!running.controls) throw new UserError(`${session.launcher} cannot be worked from outside.`);
    return running.controls;
  }

  /** Resolves once the game has started. One that is running is stopped first. `wanted` is a launcher's id or name. */
  launch(game: Playable, wanted?: string, options?: StartOptions): Promise<void> {
    return this.#queue.run(async () => {
      const all = await this.#context.launchers();
      const named = all.find(({ id, name }) => [id, name].some((one) => one.toLowerCase() === wanted?.toLowerCase()));
      const launcher = named?.canPlay(game) ? named : chooseLauncher(all, game, this.#context.choices());
      // A token from another device names that device's launchers, and should still start its game.
      if (wanted && launcher !== named)
        this.#context.onNotice(`No launcher "${wanted}" plays this here, so ${launcher.name} does.`, false);
      if (game.lacks) this.#context.onNotice(`${game.title} is not whole. It lacks ${game.lacks.join(', ')}.`, true);
      await this.#start(launcher, game, options);
    });
  }

  /** Starts, with the given launcher, something that is not a game of this machine. */
  launchWith(launcher: Launcher, game: Playable): Promise<void> {
    return this.#queue.run(() => this.#start(launcher, game));
  }

  /** Resolves once the game is over and its time is recorded. */
  stop(): Promise<void> {
    return this.#queue.run(() => this.#stopCurrent());
  }

  /** Records the time so far, and leaves the game running. */
  async detach(): Promise<void> {
    this.#current?.running.detach?.();
    this.#current?.detach();
    await this.#current?.over;
  }

  async #start(launcher: Launcher, game: Playable, options?: StartOptions): Promise<void> {
    // A MiSTer may be off or lack the game, and needs nothing that the running game holds.
    if (launcher.kind !== 'remote') await this.#stopCurrent();
    const running = await launcher.start(game, options);
    await (this.session?.kind === 'remote' ? this.detach() : this.#stopCurrent());
    const { title, system } = game;
    const session: PlaySession = {
      id: ++this.#lastId,
      title,
      system,
      kind: launcher.kind,
      launcher: launcher.name,
      launcherId: launcher.id,
      path: game.entry ? path.join(game.path, game.entry) : game.path,
      isHandedOver: running.isHandedOver,
    };
    let detach!: () => void;
    const ended = Promise.race([running.ended, new Promise<void>((resolve) => (detach = resolve))]);
    this.#current = { session, running, detach, over: this.#follow(game, ended) };
    this.#context.onSession(session);
  }

  async #stopCurrent(): Promise<void> {
    const current = this.#current;
    current?.running.stop();
    await current?.over;
  }

  async #follow({ key }: Playable, ended: Promise<void>): Promise<void> {
    const { recordPlay, onNotice, onSession } = this.#context;
    const onProblem = ({ message }: Error): void => onNotice(message, true);
    // The clock that stands still while the machine sleeps.
    const started = Date.now();
    const since = performance.now();
    const record = (): Promise<unknown> =>
      recordPlay({ key, started, seconds: Math.round((performance.now() - since) / 1000) }).catch(onProblem);
    const timer = setInterval(record, RECORD_EVERY_MS);
    await Promise.all([record(), ended.catch(onProblem)]);
    clearInterval(timer);
    await record();
    this.#current = undefined;
    onSession(undefined);
  }
}
