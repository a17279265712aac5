import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { type Controls, misterLauncher, type PlaySession } from '../../launch/index.ts';
import { backToMenu, type Device, requireLive } from '../../mister/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { systemName } from '../methods/common.ts';
import type { Target } from './here.ts';
import { MisterKeys } from './mister-keys.ts';
import type { NowPlaying } from './model.ts';

const MENU = 'MENU';

/** One MiSTer. A password is never asked for, as nobody may be at the computer. */
export class MisterTarget implements Target {
  readonly keys = new MisterKeys(() => this.#open());
  readonly #runtime: Runtime;
  readonly #id: string;
  readonly #begun: { session: number; device: string };

  constructor(runtime: Runtime, id: string, begun: { session: number; device: string }) {
    this.#runtime = runtime;
    this.#id = id;
    this.#begun = begun;
  }

  async playing(): Promise<NowPlaying> {
    const device = await this.#open();
    const [core, padNote] = await Promise.all([requireLive(device).coreName(), this.keys.note()]);
    const session = this.#session();
    if (session)
      return {
        game: { title: session.title, detail: [systemName(session.system), device.name].filter(Boolean).join(' · ') },
        padNote,
      };
    return { game: core && core !== MENU ? { title: core, detail: device.name } : undefined, padNote };
  }

  async launch(id: number, maySend: boolean): Promise<{ isMissing?: true }> {
    const { call, launches, onMister } = this.#runtime;
    const game = await call('playable', id);
    const launcher = misterLauncher({
      open: () => this.#open(),
      place: (device) => onMister.place(device, game, maySend),
      apply: (device, plan) => onMister.apply(device, plan),
    });
    if (!launcher.canPlay(game)) throw new UserError(`A MiSTer has no core for ${systemName(game.system)} games.`);
    try {
      if (!maySend && !(await onMister.find(await this.#open(), game))) return { isMissing: true };
      await launches.launchWith(launcher, game);
    } catch (cause) {
      // A phone has no use for the computer's folders.
      const { message } = cause as Error;
      if (!message.includes(game.path)) throw cause;
      throw new UserError(message.split(game.path).join(path.basename(game.path)), { cause });
    }
    Object.assign(this.#begun, { session: launches.session?.id, device: this.#id });
    return {};
  }

  async stop(): Promise<void> {
    await (this.#session() ? this.#runtime.stop() : backToMenu(await this.#open()));
  }

  async controls(): Promise<Controls> {
    return this.keys.controls;
  }

  #open(): Promise<Device> {
    return this.#runtime.misters.open(this.#id, { mayAsk: false });
  }

  /** Gives the game being played, if that is on this MiSTer. */
  #session(): PlaySession | undefined {
    const { launches, misters } = this.#runtime;
    const { session } = launches;
    if (session?.kind !== 'remote') return undefined;
    const device = session.id === this.#begun.session ? this.#begun.device : misters.find().id;
    return device === this.#id ? session : undefined;
  }
}
