import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';

import { Cancelled, SerialQueue, UserError } from '../base/index.ts';
import type { Driver, Reader, ReaderInfo } from './driver.ts';
import type { ReadersState, ReaderState, WriteRequest, Writing } from './model.ts';
import { readTag, type TagContents, TagGone, type TagLink } from './tags/index.ts';
import type { TagPresence } from './tag-presence.ts';
import { write, type WriteCallbacks, type WriteContext } from './write.ts';

export interface ReadersEvents {
  change: [ReadersState];
  attached: [ReaderState];
  detached: [ReaderState];
  /** A token has come that nobody was waiting to read or write, so it should run. */
  tap: [TagPresence];
  left: [TagPresence];
  problem: [string];
}

interface Waiter {
  fits(presence: TagPresence): boolean;
  take(presence: TagPresence): void;
}

const idOf = ({ driver, path }: ReaderInfo): string =>
  `${driver}-${createHash('sha256').update(path).digest('hex').slice(0, 8)}`;

/** All the readers, whatever drives them, and the tokens on them. */
export class Readers extends EventEmitter<ReadersEvents> {
  /** While true, tokens are read but not tapped. */
  holdsTaps = false;
  readonly #drivers = new Map<string, { stop: AbortController; ended: Promise<void>; hint?: string }>();
  readonly #attached = new Map<ReaderState, TagPresence | undefined>();
  readonly #waiters = new Set<Waiter>();
  #writing?: { state: Writing; cancel: AbortController; readerId?: string };
  readonly #writes = new SerialQueue();
  readonly #driverChanges = new SerialQueue();
  #writeCount = 0;

  get state(): ReadersState {
    return {
      readers: Array.from(this.#attached, ([reader, presence]) => ({ ...reader, token: presence?.contents })),
      hints: [...new Set([...this.#drivers.values()].flatMap(({ hint }) => hint ?? []))],
      writing: this.#writing?.state,
    };
  }

  /** Runs these drivers and no others. One that has the key of a running one is that one. */
  drive(wanted: ReadonlyMap<string, Driver>): Promise<void> {
    return this.#driverChanges.run(async () => {
      const going = [...this.#drivers].filter(([key]) => !wanted.has(key));
      for (const [, { stop }] of going) stop.abort();
      // A port has to be let go before another driver can have it.
      await Promise.all(going.map(([key, { ended }]) => ended.then(() => this.#drivers.delete(key))));
      for (const [key, driver] of wanted) if (!this.#drivers.has(key)) this.#start(key, driver);
      this.#changed();
    });
  }

  /** Adds a reader. Drivers call this through their host, and the on-screen reader directly. */
  attach(info: ReaderInfo): Reader {
    const reader: ReaderState = { ...info, id: idOf(info) };
    let leaving = new AbortController();
    const remove = (): void => {
      const presence = this.#attached.get(reader);
      leaving.abort();
      leaving = new AbortController();
      if (!presence) return;
      this.#attached.set(reader, undefined);
      this.emit('left', presence);
      this.#changed();
    };
    this.#attached.set(reader, undefined);
    this.emit('attached', reader);
    this.#changed();
    return {
      remove,
      placeTag: (link) => {
        remove();
        void this.#readTag(reader, link, leaving.signal);
      },
      placeScan: ({ removable, ...scan }) => {
        remove();
        const contents = { ...scan, data: '', isBlank: false, capacity: 0, whyUnwritable: 'Its reader cannot write.' };
        this.#arrive({ reader, contents, removable, gone: leaving.signal });
        if (!removable) remove();
      },
      detach: () => {
        remove();
        if (!this.#attached.delete(reader)) return;
        this.emit('detached', reader);
        this.#changed();
      },
    };
  }

  /** Gives the token on a reader, or waits for the next one, which then does not run. */
  async read(signal: AbortSignal): Promise<TagContents> {
    return (await this.#next(() => true, signal)).contents;
  }

  /** Writes a tag, in place of any write that has not begun. Meanwhile no token runs. */
  write(request: WriteRequest, { signal: given, confirm }: WriteCallbacks): Promise<TagContents> {
    if (request.text === '') throw new UserError('There is nothing to write.');
    this.cancelWrite();
    const cancel = new AbortController();
    const signal = AbortSignal.any([cancel.signal, ...(given ? [given] : [])]);
    const state: Writing = { id: ++this.#writeCount, text: request.text, phase: 'waiting', progress: 0 };
    const writing = (this.#writing = { state, cancel, readerId: request.readerId });
    let used: TagPresence | undefined;
    const next: WriteContext['next'] = async (fits) => (used = await this.#next(fits, signal));
    const show: WriteContext['show'] = (change) => {
      writing.state = { ...state, ...change };
      this.#changed();
    };
    return this.#writes.run(async () => {
      try {
        return await write(request, { signal, confirm, next, show });
      } catch (error) {
        // What it held is no longer known.
        if (used && writing.state.phase === 'writing')
          used.contents = await readTag(used.link!).catch(() => used!.contents);
        throw error;
      } finally {
        if (this.#writing === writing) this.#writing = undefined;
        this.#changed();
      }
    });
  }

  cancelWrite(readerId?: string): void {
    if (!readerId || readerId === (this.#writing?.readerId ?? readerId)) this.#writing?.cancel.abort();
  }

  /** Stops every driver, after finishing a tag that is being written. */
  async close(): Promise<void> {
    this.cancelWrite();
    await this.#writes.run(() => this.drive(new Map()));
  }

  #start(key: string, driver: Driver): void {
    const readers: Reader[] = [];
    const stop = new AbortController();
    const running = { stop, ended: Promise.resolve(), hint: undefined as string | undefined };
    const hint = (text: string | undefined): void => {
      if (running.hint === text) return;
      running.hint = text;
      this.#changed();
    };
    const attach = (info: ReaderInfo): Reader => readers[readers.push(this.attach(info)) - 1]!;
    this.#drivers.set(key, running);
    running.ended = driver({ attach, hint }, stop.signal)
      .catch(({ message }: Error) => hint(message))
      .finally(() => readers.forEach((reader) => reader.detach()));
  }

  async #readTag(reader: ReaderState, link: TagLink, gone: AbortSignal): Promise<void> {
    let contents: TagContents;
    try {
      contents = await readTag(link);
    } catch (error) {
      const cause = error instanceof TagGone ? 'It was taken away too soon; hold it still.' : (error as Error).message;
      return void this.emit('problem', `${reader.name} could not read the tag. ${cause}`);
    }
    const presence = { reader, link, contents, removable: true, gone };
    // It was read whole, so a quick tap counts though it is over.
    if (!gone.aborted) this.#arrive(presence);
    else if (this.#isListening) this.emit('tap', presence);
  }

  get #isListening(): boolean {
    return !this.#writing && !this.holdsTaps;
  }

  #arrive(presence: TagPresence): void {
    if (!this.#attached.has(presence.reader)) return;
    this.#attached.set(presence.reader, presence);
    this.#changed();
    const waiter = [...this.#waiters].find(({ fits }) => fits(presence));
    if (waiter) waiter.take(presence);
    else if (this.#isListening) this.emit('tap', presence);
  }

  #next(fits: Waiter['fits'], signal: AbortSignal): Promise<TagPresence> {
    return new Promise((resolve, reject) => {
      if (signal.aborted) return reject(new Cancelled());
      const present = [...this.#attached.values()].find((presence) => presence && fits(presence));
      if (present) return resolve(present);
      const end = (presence?: TagPresence): void => {
        this.#waiters.delete(waiter);
        signal.removeEventListener('abort', giveUp);
        if (presence) resolve(presence);
        else reject(new Cancelled());
      };
      const waiter = { fits, take: end };
      const giveUp = (): void => end();
      this.#waiters.add(waiter);
      signal.addEventListener('abort', giveUp);
    });
  }

  #changed(): void {
    this.emit('change', this.state);
  }
}
