import type { Controls } from '../../launch/index.ts';
import { backToMenu, type Device, liveOf } from '../../mister/index.ts';
import type { Station } from '../../station/index.ts';
import type { Target } from './here.ts';
import { MisterKeys } from './mister-keys.ts';
import type { NowPlaying } from './model.ts';

const MENU = 'MENU';

/** One MiSTer. A password is never asked for, as nobody may be at the computer. */
export class MisterTarget implements Target {
  readonly keys = new MisterKeys(() => this.#open());
  readonly #station: Station;
  readonly #id: string;

  constructor(station: Station, id: string) {
    this.#station = station;
    this.#id = id;
  }

  async playing(): Promise<NowPlaying> {
    const device = await this.#open();
    const [core, padNote] = await Promise.all([liveOf(device).coreName(), this.keys.note()]);
    return { game: core && core !== MENU ? { title: core, detail: device.name } : undefined, padNote };
  }

  async stop(): Promise<void> {
    await backToMenu(await this.#open());
  }

  async controls(): Promise<Controls> {
    return this.keys.controls;
  }

  #open(): Promise<Device> {
    return this.#station.misters.open(this.#id, { mayAsk: false });
  }
}
