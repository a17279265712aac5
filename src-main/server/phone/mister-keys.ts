import { UserError } from '../../base/index.ts';
import type { Controls } from '../../launch/index.ts';
import { type Device, type Keys, keysOf, linuxCodeOf } from '../../mister/index.ts';

const MBC_NOTE =
  'Through mbc, keys arrive once all are let go, and the pad works only the menu. Zaparoo gives a whole pad.';

/** A MiSTer's keyboard and pad, whatever it runs and whoever started that. They are opened when first wanted. */
export class MisterKeys {
  readonly controls: Controls;
  readonly #open: () => Promise<Device>;
  #opened?: Promise<Keys>;

  constructor(open: () => Promise<Device>) {
    this.#open = open;
    const refuse = (): Promise<never> => Promise.reject(new UserError('A phone can only press keys on a MiSTer.'));
    this.controls = {
      actions: [],
      act: refuse,
      screenshot: refuse,
      ready: async () => {},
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

  /** Closing has released everything already. */
  async #change(isDown: boolean, change: (keys: Keys) => Promise<void>): Promise<void> {
    if (isDown || this.#opened) await this.#use(change);
  }

  /** After a failure they are looked for afresh: the MiSTer or its Zaparoo may have been restarted. */
  #use<T>(use: (keys: Keys) => Promise<T>): Promise<T> {
    const opened = (this.#opened ??= this.#open().then(keysOf));
    return opened.then(use).catch((error: unknown) => {
      if (this.#opened === opened) this.close();
      throw error;
    });
  }
}
