import type { WebSocket } from 'ws';

import type { Runtime } from '../../runtime/index.ts';
import { PHONE_LIMITS, LIMITS } from '../limits.ts';
import { oneAtATime, type Ask } from '../methods/desk.ts';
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

interface Line {
  id: string;
  socket: WebSocket;
  hand: PhoneInput;
  heard: number;
  drop(): void;
}

/** The phones that are paired, and those of them that are connected. */
export class PhoneRemote {
  readonly paired: Phones;
  readonly #options: PhoneOptions;
  readonly #ask: Ask;
  readonly #targets: Targets;
  readonly #rpc: Rpc;
  readonly #lines = new Map<AbortSignal, Line>();
  #timer?: NodeJS.Timeout;

  constructor(runtime: Runtime, options: PhoneOptions) {
    this.paired = new Phones(runtime.home);
    this.#options = options;
    this.#ask = oneAtATime(runtime);
    const targets = (this.#targets = new Targets(runtime, options.steer));
    this.#rpc = new Rpc(phoneMethods(runtime, this.#ask, targets, ({ signal }) => this.#lines.get(signal)!.hand));
    runtime.on('session', () => this.#tell('playing'));
    runtime.on('settings', () => {
      targets.rest();
      this.#tell('targets');
    });
    runtime.on('libraryChanged', () => this.#tell('library'));
    runtime.on('indexing', () => this.#tell('library'));
  }

  list(): ListedPhone[] {
    const connected = new Set([...this.#lines.values()].map(({ id }) => id));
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
    const own = [...this.#lines.values()].filter((line) => line.id === id);
    if (own.length >= PHONE_LIMITS.pages) this.#cut(own[0]!);

    const gone = new AbortController();
    const drop = (): void => {
      if (!this.#lines.delete(gone.signal)) return;
      gone.abort();
      void line.hand.letGo().then(() => this.#lines.size === 0 && this.#targets.rest());
      if (this.#lines.size === 0) clearInterval(this.#timer);
      this.#options.onPhones?.();
    };
    const line: Line = { id, socket, hand: new PhoneInput(), heard: performance.now(), drop };
    if (this.#lines.size === 0) this.#timer = setInterval(() => this.#check(), CHECK_MS).unref();
    this.#lines.set(gone.signal, line);
    socket.on('close', drop).on('message', async (data) => {
      if (gone.signal.aborted || !this.#keeps(line)) return;
      line.heard = performance.now();
      const text = String(data);
      const answer = text === 'ping' ? 'pong' : await this.#rpc.answer(text, { address: id, signal: gone.signal });
      if (answer) socket.send(answer);
    });
    // The first word shows the page that its key was taken.
    socket.send('pong');
    this.#options.onPhones?.();
  }

  #tell(news: PhoneNotification): void {
    for (const { socket } of this.#lines.values()) socket.send(notification(news, null));
  }

  #cut({ socket, drop }: Line): void {
    drop();
    socket.terminate();
  }

  /** Ends the line of a phone that was removed, here or by the command line, or that does not read. */
  #keeps(line: Line): boolean {
    try {
      if (!this.paired.all().some(({ id }) => id === line.id)) {
        line.drop();
        line.socket.close(NOT_PAIRED);
        return false;
      }
      if (line.socket.bufferedAmount <= LIMITS.backlogBytes) return true;
    } catch {
      // The list cannot be read. That lets nobody in, but is no reason for a phone to forget its key.
    }
    this.#cut(line);
    return false;
  }

  /** A phone that walks out of range closes nothing: it only falls silent. */
  #check(): void {
    for (const line of [...this.#lines.values()].filter((one) => this.#keeps(one))) {
      const silence = performance.now() - line.heard;
      if (silence > LIMITS.patienceMs) this.#cut(line);
      else if (silence > PHONE_LIMITS.silenceMs) void line.hand.letGo();
    }
  }
}
