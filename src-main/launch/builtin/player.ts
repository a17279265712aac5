import fs from 'node:fs';
import path from 'node:path';

import { Thread, UserError, workerEntry } from '../../base/index.ts';
import { extensionOf } from '../../files/index.ts';
import { DISC_EXTENSIONS, kindOf } from '../../games/index.ts';
import type { Playable } from '../../library/index.ts';
import { systemById } from '../../systems/index.ts';
import type { Launcher, Running } from '../launcher.ts';
import { PlayerCommandQueue } from './command-queue.ts';
import { type Cartridge, type CoreNotice, PLAYER_ACTIONS } from './model.ts';
import type { PLAYER_TASKS } from './tasks.ts';

/** How long the page has to save, once asked to stop. */
const STOP_TIMEOUT_MS = 5000;

type FileWorker = Thread<typeof PLAYER_TASKS>;

export interface PlayerOptions {
  home: string;
  /** Holds `cores.json`, and a folder for each core. */
  coresFolder: string;
  /** Tells the page to save and then end the game. */
  askToStop(): void;
}

/** Reads and writes the built-in player's files, in the main process. The cores themselves run in the window. */
export class BuiltinPlayer implements Launcher {
  readonly id = 'builtin';
  readonly name = 'Built-in player';
  readonly kind = 'builtin';
  readonly #options: PlayerOptions;
  #cores?: CoreNotice[];
  #session?: { cartridge: Cartridge; fileWorker: FileWorker; commands: PlayerCommandQueue; end(): void };
  #lastRun = 0;

  constructor(options: PlayerOptions) {
    this.#options = options;
  }

  cores(): CoreNotice[] {
    const list = path.join(this.#options.coresFolder, 'cores.json');
    return (this.#cores ??= fs.existsSync(list) ? (JSON.parse(fs.readFileSync(list, 'utf8')) as CoreNotice[]) : []);
  }

  canPlay(game: Pick<Playable, 'system' | 'path'>): boolean {
    const isDisc = kindOf(game.path) === 'playlist' || DISC_EXTENSIONS.includes(extensionOf(game.path));
    return this.#coreFor(game.system) !== undefined && !isDisc;
  }

  async start(game: Playable): Promise<Running> {
    const system = systemById(game.system);
    const core = this.#coreFor(game.system);
    if (!system || !core) {
      const name = system?.name ?? game.system;
      throw new UserError(`This build has no core for ${name} games. Choose another emulator for them in Settings.`);
    }
    const fileWorker: FileWorker = new Thread(workerEntry(import.meta.url, './worker.ts', './player-worker.js'));
    const { home } = this.#options;
    const loaded = await fileWorker.call('load', { home, game, core: core.id }).catch(async (error) => {
      await fileWorker.close();
      throw error;
    });
    const run = ++this.#lastRun;
    const names = { core: core.id, coreName: core.name, system: system.id, systemName: system.name };

    this.end();
    let deadline: NodeJS.Timeout | undefined;
    const cartridge = { run, ...names, ...loaded };
    const commands = new PlayerCommandQueue();
    const ended = new Promise<void>((end) => (this.#session = { cartridge, fileWorker, commands, end }))
      .then(() => clearTimeout(deadline))
      .then(() => fileWorker.call('drain', undefined))
      .finally(() => fileWorker.close());
    const stop = (): void => {
      if (deadline || this.#session?.cartridge.run !== run) return;
      deadline = setTimeout(() => this.end(run), STOP_TIMEOUT_MS);
      this.#options.askToStop();
    };
    return { ended, stop, controls: commands.controls('The built-in player', PLAYER_ACTIONS, { stop, ended }) };
  }

  cartridge(): Cartridge {
    if (!this.#session) throw new UserError('No game is running.');
    return this.#session.cartridge;
  }

  fileWorkerOf(run: number): FileWorker {
    if (this.#session?.cartridge.run !== run) throw new UserError('That game is no longer running.');
    return this.#session.fileWorker;
  }

  commandsOf(run: number): PlayerCommandQueue | undefined {
    return this.#session?.cartridge.run === run ? this.#session.commands : undefined;
  }

  /** Ends the running game, unless `run` names another. */
  end(run?: number): void {
    if (run !== undefined && run !== this.#session?.cartridge.run) return;
    this.#session?.commands.close();
    this.#session?.end();
    this.#session = undefined;
  }

  #coreFor(system: string): CoreNotice | undefined {
    const wanted = systemById(system)?.core?.ids ?? [];
    return wanted.flatMap((id) => this.cores().filter((core) => core.id === id))[0];
  }
}
