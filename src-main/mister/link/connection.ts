import { createHash } from 'node:crypto';
import net from 'node:net';

import type { AnyAuthMethod, Client } from 'ssh2';

import { errorCode, UserError } from '../../base/index.ts';
import { DriveLost } from '../../journal/index.ts';
import type { MisterDevice } from '../../settings/index.ts';

const HEARTBEAT_MS = 1000;
/** Counted in beats, not by the clock, so that a thread that was busy does not blame the network. */
const MAX_SILENT_BEATS = 10;

const REASONS: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection',
  ECONNRESET: 'the connection was cut',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ENOTFOUND: 'its name is not known on this network',
  EAI_AGAIN: 'its name could not be looked up',
};

export class LoginRefused extends UserError {}

export interface Login {
  /** Throws to refuse the host. It is called before any of `methods` is tried. */
  checkKey(fingerprint: string): void;
  methods: AnyAuthMethod[];
  signal?: AbortSignal;
}

/** One SSH connection. Whatever waits on it fails with DriveLost when it is cut or falls silent. */
export class Connection {
  readonly client: Client;
  lost?: Error;
  readonly #socket = new net.Socket();
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #device: MisterDevice;
  #beat?: NodeJS.Timeout;
  #isReady = false;

  constructor(client: Client, device: MisterDevice) {
    this.client = client;
    this.#device = device;
  }

  static async open(device: MisterDevice, login: Login): Promise<Connection> {
    const { default: ssh2 } = await import('ssh2');
    login.signal?.throwIfAborted();
    const connection = new Connection(new ssh2.Client(), device);
    const abandon = (): void => connection.drop('the connection was closed');
    login.signal?.addEventListener('abort', abandon);
    try {
      await connection.#logIn(login);
      return connection;
    } catch (error) {
      abandon();
      throw error;
    } finally {
      login.signal?.removeEventListener('abort', abandon);
    }
  }

  /** Wraps a call of ssh2's in a promise that cannot outlive the connection. */
  ask<T = void>(start: (done: (error?: Error | null, value?: T) => void) => unknown): Promise<T> {
    if (this.lost) return Promise.reject(this.lost);
    return new Promise((resolve, reject) => {
      const done = (error?: Error | null, value?: T): void => {
        this.#waiting.delete(reject);
        if (error && /^(Not connected|No response from server)/.test(error.message))
          this.drop('the connection was cut');
        if (error) reject(this.lost ?? error);
        else resolve(value as T);
      };
      this.#waiting.add(reject);
      try {
        start(done);
      } catch (error) {
        done(error as Error);
      }
    });
  }

  drop(reason: string): void {
    const { name, host, port } = this.#device;
    this.#fail(
      new DriveLost(
        `${name} (${host}:${port}) ${this.#isReady ? 'was lost' : 'cannot be reached'}: ${reason}. ` +
          'Check that it is switched on and on the network.',
      ),
    );
  }

  #fail(error: Error): void {
    this.lost ??= error;
    clearInterval(this.#beat);
    this.#socket.destroy();
    for (const reject of this.#waiting) reject(this.lost);
    this.#waiting.clear();
  }

  async #logIn({ checkKey, methods }: Login): Promise<void> {
    const { host, port, user, name } = this.#device;
    const onError = (error: Error & { level?: string }): void => {
      // An agent that has gone only means that the next method is tried.
      if (error.level === 'agent') return;
      if (error.level === 'client-authentication')
        this.#fail(new LoginRefused(`${name} refused the login of ${user}.`));
      else this.drop(REASONS[errorCode(error) ?? ''] ?? error.message);
    };
    this.#socket.on('error', onError).on('close', () => this.drop('the connection was cut'));
    this.client.on('error', onError).on('end', () => this.drop('the connection was cut'));

    let heard = 0;
    let silence = 0;
    this.#beat = setInterval(() => {
      silence = this.#socket.bytesRead === heard ? silence + 1 : 0;
      heard = this.#socket.bytesRead;
      if (silence >= MAX_SILENT_BEATS) this.drop('it does not answer');
    }, HEARTBEAT_MS);

    await this.ask((done) => this.#socket.setNoDelay().connect({ host, port }, () => done()));
    await this.ask((done) =>
      this.client
        .once('ready', () => done())
        .connect({
          sock: this.#socket,
          username: user,
          readyTimeout: 30_000,
          keepaliveInterval: 3 * HEARTBEAT_MS,
          // Its answer may queue behind a large write; any byte that arrives counts as one.
          keepaliveCountMax: 1000,
          authHandler: [...methods],
          hostVerifier: (key: Buffer): boolean => {
            try {
              checkKey(`SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`);
              return true;
            } catch (error) {
              this.#fail(error as Error);
              return false;
            }
          },
        }),
    );
    this.#isReady = true;
  }
}
