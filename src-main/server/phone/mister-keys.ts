import { UserError } from '../../base/index.ts';
import type { Controls } from '../../launch/index.ts';
import { type Device, type Keys, keysOf, linuxCodeOf } from '../../mister/index.ts';

/** The parts of `Controls` for a place that takes only keys and buttons. Anything else is refused with `reason`. */
export function inputOnly(reason: string): Omit<Controls, 'key' | 'button'> {
  const refuse = (): Promise<never> => Promise.reject(new UserError(reason));
  return { actions: [], act: refuse, screenshot: refuse, ready: async () => {} };
}

const MBC_NOTE =
  'Through mbc, keys arrive once all are let go, and the pad works only the menu. Zaparoo gives a whole pad.';

/** A MiSTer's keyboard and pad, whatever it runs and whoever started that. They are opened when first wanted. */
export class MisterKeys {
  readonly controls: Controls;
  readonly #open: () => Promise<Device>;
  #opened?: Promise<Keys>;

  constructor(open: () => Promise<Device>) {
    this.#open = open;
    this.controls = {
      ...inputOnly('A phone can only press keys on a MiSTer.'),
      button: (button, isDown) => this.#change(isDown, (keys) => keys.button(button, isDown)),
      key: async (place, isDown) => {
        const code = linuxCodeOf(place);
        if (!code) throw new UserError(`Cartwright cannot press ${place} on a MiSTer.`);
        await this.#change(isDown, (keys) => keys.key(code, isDown));
      },
    };
  }

  /** What the user should know before pressing anything. */
  note(): Promise<string> {
    return this.#use(async ({ through }) => (through === 'mbc' ? MBC_NOTE : '')).catch(({ message }: Error) => message);
  }

  close(): void {
    void this.#opened?.then((keys) => keys.close()).catch(() => {});
    this.#opened = undefined;
  }

  /** Presses or releases a key. A release opens no connection, as closing the last one released everything. */
  async #change(isDown: boolean, change: (keys: Keys) => Promise<void>): Promise<void> {
    if (isDown || this.#opened) await this.#use(change);
  }

  /** Runs `use` with the keys, opening them if need be. A failure closes them, as the MiSTer may have restarted. */
  #use<T>(use: (keys: Keys) => Promise<T>): Promise<T> {
    const opened = (this.#opened ??= this.#open().then(keysOf));
    return opened.then(use).catch((error: unknown) => {
      if (this.#opened === opened) this.close();
      throw error;
    });
  }
}
