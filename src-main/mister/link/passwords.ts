import { randomUUID } from 'node:crypto';
import { BroadcastChannel, getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';

import type { MisterDevice } from '../../settings/index.ts';
import { askKeyStore } from './key-store.ts';

/** Asks the user for a password. Gives undefined if they back out. */
export type AskPassword = (
  device: MisterDevice,
  wasWrong: boolean,
  closing: AbortSignal,
) => Promise<string | undefined>;

type Calls = Pick<Passwords, 'known' | 'ask' | 'keep'>;
type Message = { ticket: string; call?: keyof Calls; given?: unknown[]; result?: unknown };

/**
 * Gets passwords from memory, the key store, or the user. Once the main thread has called `share`, its workers' calls
 * are answered there, so that a password is asked for once.
 */
export class Passwords {
  asker?: AskPassword;
  readonly #channelName: string;
  readonly #held = new Map<string, string>();
  readonly #closing = new AbortController();
  #channel?: BroadcastChannel;

  constructor(home: string) {
    this.#channelName = `MiSTer passwords of ${home}`;
  }

  async known(id: string): Promise<string | undefined> {
    if (this.#isServed) return this.#relay('known', id);
    return this.#held.get(id) ?? askKeyStore({ action: 'read', id }, this.#closing.signal);
  }

  async ask(device: MisterDevice, wasWrong: boolean): Promise<string | undefined> {
    return this.#isServed ? this.#relay('ask', device, wasWrong) : this.asker?.(device, wasWrong, this.#closing.signal);
  }

  /** Tells whether the key store took it. If not, it lasts as long as this process. */
  async keep(id: string, password: string): Promise<boolean> {
    if (this.#isServed) return this.#relay('keep', id, password);
    this.#held.set(id, password);
    return (await askKeyStore({ action: 'keep', id, password }, this.#closing.signal)) === password;
  }

  async forget(id: string): Promise<void> {
    this.#held.delete(id);
    await askKeyStore({ action: 'forget', id }, this.#closing.signal);
  }

  /** Starts answering the workers' calls. Call it before they start. */
  share(): void {
    const channel = (this.#channel = new BroadcastChannel(this.#channelName));
    channel.unref();
    channel.onmessage = async (event): Promise<void> => {
      const { ticket, call, given = [] } = (event as { data: Message }).data;
      if (!call) return;
      const result = await (this[call] as (...given: unknown[]) => Promise<unknown>)(...given).catch(() => undefined);
      channel.postMessage({ ticket, result } satisfies Message);
    };
    setEnvironmentData(this.#channelName, true);
  }

  /** Drops the passwords in memory. Workers that are still running get their answers, with nobody to ask. */
  close(): void {
    this.asker = undefined;
    this.#closing.abort();
    this.#held.clear();
    if (this.#channel) setEnvironmentData(this.#channelName, false);
  }

  get #isServed(): boolean {
    return !isMainThread && !!getEnvironmentData(this.#channelName);
  }

  #relay<T>(call: keyof Calls, ...given: unknown[]): Promise<T> {
    const channel = new BroadcastChannel(this.#channelName);
    const ticket = randomUUID();
    return new Promise((resolve) => {
      channel.onmessage = (event): void => {
        const { data } = event as { data: Message };
        if (data.ticket !== ticket) return;
        channel.close();
        resolve(data.result as T);
      };
      channel.postMessage({ ticket, call, given } satisfies Message);
    });
  }
}
