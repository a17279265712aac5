import path from 'node:path';

import { UserError } from '../../files/index.ts';
import { type Controls, misterLauncher, type Session } from '../../launch/index.ts';
import { backToMenu, type Device, liveOf } from '../../mister/index.ts';
import type { Station } from '../../station/index.ts';
import { systemName } from '../methods/common.ts';
import type { Target } from './here.ts';
import { MisterKeys } from './mister-keys.ts';
import type { NowPlaying } from './model.ts';

const MENU = 'MENU';

/** One MiSTer. A password is never asked for, as nobody may be at the computer. */
export class MisterTarget implements Target {
  readonly keys = new MisterKeys(() => this.#open());
  readonly #station: Station;
  readonly #id: string;
  readonly #begun: { session: number; device: string };

  constructor(station: Station, id: string, begun: { session: number; device: string }) {
    this.#station = station;
    this.#id = id;
    this.#begun = begun;
  }

  async playing(): Promise<NowPlaying> {
    const device = await this.#open();
    const [core, padNote] = await Promise.all([liveOf(device).coreName(), this.keys.note()]);
    const session = this.#session();
    if (session)
      return {
        game: { title: session.title, detail: [systemName(session.system), device.name].filter(Boolean).join(' · ') },
        padNote,
      };
    return { game: core && core !== MENU ? { title: core, detail: device.name } : undefined, padNote };
  }

  async launch(id: number, maySend: boolean): Promise<{ isMissing?: true }> {
    const { desk, launches, onMister } = this.#station;
    const game = await desk.call('playable', id);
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
    await (this.#session() ? this.#station.stop() : backToMenu(await this.#open()));
  }

  async controls(): Promise<Controls> {
    return this.keys.controls;
  }

  #open(): Promise<Device> {
    return this.#station.misters.open(this.#id, { mayAsk: false });
  }

  /** The station's game in front, if that is on this MiSTer. */
  #session(): Session | undefined {
    const { launches, misters } = this.#station;
    const { session } = launches;
    if (session?.kind !== 'remote') return undefined;
    const device = session.id === this.#begun.session ? this.#begun.device : misters.find().id;
    return device === this.#id ? session : undefined;
  }
}
