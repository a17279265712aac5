import type { WebSocket } from 'ws';

import type { Runtime } from '../../runtime/index.ts';
import { PHONE_LIMITS, LIMITS } from '../limits.ts';
import { oneAtATime, type Ask } from '../methods/queries.ts';
import { notification, Rpc } from '../rpc.ts';
import { PhoneInput } from './input.ts';
import type { Steer } from './here.ts';
import { phoneMethods } from './methods.ts';
import type { ListedPhone, PairedPhone, PhoneNotification } from './model.ts';
import { Phones } from './phones.ts';
import { Targets } from './targets.ts';

/** The close code that tells a page to forget its key. */
export const NOT_PAIRED = 4001;

const COVER_PIXELS = 320;
const CHECK_MS = 500;

export interface PhoneOptions {
  /** Only where there is a window. */
  steer?: Steer;
  /** A phone has come, gone or been removed, or has just been `paired`. */
  onPhones?(paired?: PairedPhone): void;
}

interface Connection {
  id: string;
  socket: WebSocket;
  input: PhoneInput;
  lastMessageAt: number;
  drop(): void;
}

/** The phones that are paired, and those of them that are connected. */
export class PhoneRemote {
  readonly paired: Phones;
  readonly #options: PhoneOptions;
  readonly #ask: Ask;
  readonly #targets: Targets;
  readonly #rpc: Rpc;
  readonly #connections = new Map<AbortSignal, Connection>();
  #timer?: NodeJS.Timeout;

  constructor(runtime: Runtime, options: PhoneOptions) {
    this.paired = new Phones(runtime.home);
    this.#options = options;
    this.#ask = oneAtATime(runtime);
    const targets = (this.#targets = new Targets(runtime, options.steer));
    this.#rpc = new Rpc(
      phoneMethods(runtime, this.#ask, targets, ({ signal }) => this.#connections.get(signal)!.input),
    );
    runtime.on('session', () => this.#broadcast('playing'));
    runtime.on('settings', () => {
      targets.disconnect();
      this.#broadcast('targets');
    });
    runtime.on('libraryChanged', () => this.#broadcast('library'));
    runtime.on('indexing', () => this.#broadcast('library'));
  }

  list(): ListedPhone[] {
    const connected = new Set([...this.#connections.values()].map(({ id }) => id));
    return this.paired.all().map((phone) => ({ ...phone, isConnected: connected.has(phone.id) }));
  }

  /** Gives the phone's key, if the code is right. */
  pair(code: string, name: string): string | undefined {
    const made = this.paired.pair(code, name);
    if (made) this.#options.onPhones?.(made.phone);
    return made?.key;
  }

  remove(id: string): void {
    this.paired.remove(id);
    this.#check();
    this.#options.onPhones?.();
  }

  async cover(id: number): Promise<Buffer | undefined> {
    const picture = await this.#ask('mediaPicture', { id, longest: COVER_PIXELS }).catch(() => undefined);
    return picture && Buffer.from(picture.base64, 'base64');
  }

  add(socket: WebSocket, { id }: PairedPhone): void {
    const own = [...this.#connections.values()].filter((connection) => connection.id === id);
    if (own.length >= PHONE_LIMITS.pages) this.#terminate(own[0]!);

    const gone = new AbortController();
    const drop = (): void => {
      if (!this.#connections.delete(gone.signal)) return;
      gone.abort();
      void connection.input.releaseAll().then(() => this.#connections.size === 0 && this.#targets.disconnect());
      if (this.#connections.size === 0) clearInterval(this.#timer);
      this.#options.onPhones?.();
    };
    const connection: Connection = { id, socket, input: new PhoneInput(), lastMessageAt: performance.now(), drop };
    if (this.#connections.size === 0) this.#timer = setInterval(() => this.#check(), CHECK_MS).unref();
    this.#connections.set(gone.signal, connection);
    socket.on('close', drop).on('message', async (data) => {
      if (gone.signal.aborted || !this.#keeps(connection)) return;
      connection.lastMessageAt = performance.now();
      const text = String(data);
      const answer = text === 'ping' ? 'pong' : await this.#rpc.answer(text, { address: id, signal: gone.signal });
      if (answer) socket.send(answer);
    });
    // The first message shows the page that its key was taken.
    socket.send('pong');
    this.#options.onPhones?.();
  }

  #broadcast(name: PhoneNotification): void {
    for (const { socket } of this.#connections.values()) socket.send(notification(name, null));
  }

  #terminate({ socket, drop }: Connection): void {
    drop();
    socket.terminate();
  }

  /** Closes the connection of a phone that was removed, or that does not read. True if it stays open. */
  #keeps(connection: Connection): boolean {
    try {
      if (!this.paired.all().some(({ id }) => id === connection.id)) {
        connection.drop();
        connection.socket.close(NOT_PAIRED);
        return false;
      }
      if (connection.socket.bufferedAmount <= LIMITS.backlogBytes) return true;
    } catch {
      // The list cannot be read. That lets nobody in, but is no reason for a phone to forget its key.
    }
    this.#terminate(connection);
    return false;
  }

  /** Releases the keys of silent phones, and later drops them: one that goes out of range closes nothing. */
  #check(): void {
    for (const connection of [...this.#connections.values()].filter((one) => this.#keeps(one))) {
      const silence = performance.now() - connection.lastMessageAt;
      if (silence > LIMITS.timeoutMs) this.#terminate(connection);
      else if (silence > PHONE_LIMITS.silenceMs) void connection.input.releaseAll();
    }
  }
}
