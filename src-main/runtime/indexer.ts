import { isCancelled, SerialQueue, UserError } from '../base/index.ts';
import type { Workers } from './workers.ts';

export interface IndexerListener {
  onBusy(busy: boolean): void;
  onChange(): void;
  onProblem(what: string, error: Error): void;
}

/** Timed rescans find what no watch reports: changes in huge and network folders, and drives that come and go. */
const MIN_PAUSE_MS = 60_000;
/** The pause before a timed rescan is at least this many times as long as the last scan. */
const PAUSE_FACTOR = 20;

/** Keeps the library's index current, and its games verified, in workers of their own. */
export class Indexer {
  readonly #workers: Workers;
  readonly #listener: IndexerListener;
  readonly #scans = new SerialQueue();
  readonly #checks = new SerialQueue();
  #waitingScan?: Promise<void>;
  #scanController = new AbortController();
  #visibleScans = 0;
  #isCheckWaiting = false;
  #hasVerified = false;
  #watched = '[]';
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  constructor(workers: Workers, listener: IndexerListener) {
    this.#workers = workers;
    this.#listener = listener;
  }

  get isBusy(): boolean {
    return this.#visibleScans > 0;
  }

  /** Scans the library, and tells the listener that it is busy meanwhile. */
  async rescan(): Promise<void> {
    if (this.#visibleScans++ === 0) this.#listener.onBusy(true);
    await this.#queueScan();
    if (--this.#visibleScans === 0) this.#listener.onBusy(false);
    this.verify();
  }

  /** Ends a `rescan`, and tells whether there was one. What it has saved stays, and the next scan goes on from there. */
  async cancel(): Promise<boolean> {
    if (!this.isBusy) return false;
    this.#scanController.abort();
    await this.#scans.idle();
    return true;
  }

  /** Compares the library with the DATs, which costs little when neither has changed. */
  verify(): void {
    if (this.#isCheckWaiting) return;
    this.#isCheckWaiting = true;
    this.#hasVerified = true;
    void this.#checks.run(async () => {
      this.#isCheckWaiting = false;
      if (this.#isClosed) return;
      await this.#workers
        .call('verifyLibrary', undefined, { onEvent: () => this.#listener.onChange() })
        .catch((error: Error) => this.#report('The library could not be compared with the DATs.', error));
      // This frees the DATs.
      await this.#workers.stop('verifier');
    });
  }

  /** Starts no more work. Scans and checks save as they go, so their workers may be ended at any time. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  /** Requests that arrive during a scan share the one that follows it. */
  #queueScan(): Promise<void> {
    if (this.#scanController.signal.aborted) this.#scanController = new AbortController();
    return (this.#waitingScan ??= this.#scans.run(() => {
      this.#waitingScan = undefined;
      return this.#isClosed ? undefined : this.#scan();
    }));
  }

  async #scan(): Promise<void> {
    clearTimeout(this.#timer);
    const began = Date.now();
    let hasChanged = false;
    const onEvent = (): void => {
      hasChanged = true;
      this.#listener.onChange();
    };
    try {
      this.#watch(await this.#workers.call('scanLibrary', undefined, { signal: this.#scanController.signal, onEvent }));
      // A `rescan` does this itself.
      if (!this.isBusy && (hasChanged || !this.#hasVerified)) this.verify();
    } catch (error) {
      // A lost index brings a scan of its own.
      const isIndexLost = error instanceof UserError && error.errorCode === 'INDEX_LOST';
      if (!isIndexLost) this.#report('The library could not be scanned.', error as Error);
    }
    const pause = Math.max(MIN_PAUSE_MS, PAUSE_FACTOR * (Date.now() - began));
    if (!this.#isClosed) this.#timer = setTimeout(() => void this.#queueScan(), pause).unref();
  }

  #watch(folders: string[]): void {
    if (this.#isClosed || JSON.stringify(folders) === this.#watched) return;
    this.#watched = JSON.stringify(folders);
    this.#workers
      .call('watchLibrary', { library: folders }, { onEvent: () => void this.#queueScan() })
      .catch((error: Error) => {
        this.#watched = '[]';
        this.#report('The library is not being watched.', error);
      });
  }

  #report(what: string, error: Error): void {
    if (!isCancelled(error)) this.#listener.onProblem(what, error);
  }
}
