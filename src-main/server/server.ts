import { randomUUID } from 'node:crypto';
import path from 'node:path';

import { SerialQueue, UserError } from '../base/index.ts';
import type { ApiSettings } from '../settings/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { Lock } from '../store/index.ts';
import { markOf, removeAddress, writeAddress } from './address.ts';
import { Subscribers } from './subscribers.ts';
import { announce, lanAddresses } from './discovery.ts';
import { AccessControl } from './access-control.ts';
import { listen } from './listen.ts';
import { methodsFor } from './methods/index.ts';
import type { Invitation } from './phone/model.ts';
import { type PhoneOptions, PhoneRemote } from './phone/remote.ts';
import { PhoneRoutes } from './phone/routes.ts';
import { Routes } from './routes.ts';
import { notification, Rpc } from './rpc.ts';

const LOCK_RETRY_MS = 2000;

export interface ApiStatus {
  /** None while it is off. */
  port?: number;
  lanAddresses: string[];
  problem?: string;
}

export interface ApiOptions extends PhoneOptions {
  /** These win over the settings. */
  overrides?: Partial<Pick<ApiSettings, 'enabled' | 'port' | 'lan' | 'phones'>>;
  onStatus?(status: ApiStatus): void;
}

/** A runtime's API. It follows the settings, and reports problems in its status instead of throwing. */
export class ApiServer {
  readonly phones: PhoneRemote;
  readonly #runtime: Runtime;
  readonly #options: ApiOptions;
  readonly #subscribers = new Subscribers();
  readonly #rpc: Rpc;
  #lock?: Lock;
  #retry?: NodeJS.Timeout;
  readonly #changes = new SerialQueue();
  #wanted!: ApiSettings;
  #applied?: string;
  #closers: (() => unknown)[] = [];
  #port?: number;
  #isOnLan = false;
  #problems = new Set<string>();
  #isClosed = false;

  constructor(runtime: Runtime, options: ApiOptions = {}) {
    this.#runtime = runtime;
    this.#options = options;
    this.phones = new PhoneRemote(runtime, options);
    this.#rpc = new Rpc(methodsFor(runtime, (name, params) => this.#subscribers.broadcast(notification(name, params))));
  }

  get status(): ApiStatus {
    return {
      port: this.#port,
      lanAddresses: this.#isOnLan ? lanAddresses() : [],
      problem: [...this.#problems].join(' ') || undefined,
    };
  }

  /** Takes the home's lock, which a server holds even while it is switched off. False if another has it. */
  claimHome(): boolean {
    return !!(this.#lock ??= Lock.take(path.join(this.#runtime.home, 'api.lock')));
  }

  start(): Promise<void> {
    this.#runtime.on('settings', ({ api }) => void this.#follow(api));
    return this.#follow(this.#runtime.settings.load().settings.api);
  }

  /** A new code for pairing a phone, in place of the last. */
  async invite(): Promise<Invitation> {
    const { port, problem } = await this.#changes.run(() => this.status);
    if (port === undefined)
      throw new UserError(
        problem ?? 'The API is off, and phones need it. Turn it on in Settings, under Tokens and API.',
      );
    const hosts = this.#wanted.phones ? lanAddresses() : [];
    const { code, expires } = this.phones.paired.offer();
    const link = (host: string): string => `http://${host.includes(':') ? `[${host}]` : host}:${port}/phone/#${code}`;
    return { links: (hosts.length > 0 ? hosts : ['127.0.0.1']).map(link), expires, isLocalOnly: hosts.length === 0 };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    await this.#changes.run(() => this.#shut());
    this.#subscribers.close();
    this.#lock?.release();
  }

  #follow(settings: ApiSettings): Promise<void> {
    this.#wanted = { ...settings, ...this.#options.overrides };
    return this.#changes.run(async () => {
      const { enabled, port, lan, key, phones } = this.#wanted;
      const wanted = JSON.stringify([enabled, port, lan, lan && key, phones]);
      if (this.#isClosed || wanted === this.#applied) return;
      const before = JSON.stringify(this.status);
      // Those who came in with an old key go too.
      await this.#shut();
      try {
        if (this.claimHome()) {
          if (enabled) await this.#open(port, lan, key, phones);
          this.#applied = wanted;
        } else this.#waitForHome();
      } catch (error) {
        await this.#shut();
        this.#problems.add(`The API could not start: ${(error as Error).message}`);
      }
      if (JSON.stringify(this.status) !== before) this.#options.onStatus?.(this.status);
    });
  }

  #waitForHome(): void {
    this.#problems.add('"cartwright serve" has the API of this home. Stop it, and the app takes over.');
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => void this.#follow(this.#wanted), LOCK_RETRY_MS).unref();
  }

  async #open(wanted: number, lan: boolean, key: string, takesPhones: boolean): Promise<void> {
    const runtime = this.#runtime;
    const { home } = runtime;
    const isOnLan = lan && key.trim() !== '';
    const nonce = randomUUID();
    const access = new AccessControl(isOnLan ? key.trim() : '');
    const phones = new PhoneRoutes(this.phones, takesPhones);
    const mark = markOf(home, nonce);
    const routes = new Routes({ runtime, access, phones, mark, rpc: this.#rpc, subscribers: this.#subscribers });
    const { port, close } = await listen(wanted, isOnLan || takesPhones, routes);
    this.#closers.push(close, () => removeAddress(home));
    writeAddress(home, { port, nonce });
    this.#port = port;
    this.#isOnLan = isOnLan;
    if (wanted !== 0 && port !== wanted)
      this.#problems.add(
        `Port ${wanted} is taken, perhaps by Zaparoo or another Cartwright, so the API is on ${port}.`,
      );
    if (lan && !isOnLan) this.#problems.add('The local network stays shut out until the API has a key. Set one.');
    if (!isOnLan) return;
    const onProblem = ({ message }: Error): void => {
      const problem = `Apps cannot find the API by themselves (${message}). Give them its address.`;
      if (this.#problems.has(problem)) return;
      this.#problems.add(problem);
      this.#options.onStatus?.(this.status);
    };
    this.#closers.push(await announce(home, port, onProblem));
  }

  async #shut(): Promise<void> {
    for (const close of this.#closers.splice(0)) await close();
    this.#port = undefined;
    this.#isOnLan = false;
    this.#applied = undefined;
    this.#problems.clear();
  }
}
