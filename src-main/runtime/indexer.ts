import { Cancelled } from '../base/index.ts';
import type { StationThread } from './thread.ts';

export interface IndexerNews {
  onBusy(busy: boolean): void;
  onChange(): void;
  onProblem(what: string, error: Error): void;
}

/** Timed rescans find what no watch reports: changes in huge and network folders, and drives that come and go. */
const SHORTEST_REST_MS = 60_000;
const REST_TO_WORK = 20;

/** Keeps the library's index current, and its games verified, in threads of their own. */
export class Indexer {
  readonly #scanner: StationThread;
  readonly #verifier: StationThread;
  readonly #news: IndexerNews;
  #scans: Promise<void> = Promise.resolve();
  #scanIsQueued = false;
  #scanIsCancelled = false;
  #shown = 0;
  #checks: Promise<void> = Promise.resolve();
  #checkIsQueued = false;
  #hasVerified = false;
  #watched = '[]';
  #timer?: NodeJS.Timeout;
  #closing = false;

  constructor(thread: () => StationThread, news: IndexerNews) {
    this.#scanner = thread();
    this.#verifier = thread();
    this.#news = news;
  }

  get isBusy(): boolean {
    return this.#shown > 0;
  }

  /** A scan that the window is told of. */
  async rescan(): Promise<void> {
    if (this.#shown++ === 0) this.#news.onBusy(true);
    await this.#scan();
    if (--this.#shown === 0) this.#news.onBusy(false);
    this.verify();
  }

  /** Ends a `rescan`, and tells whether there was one. What it has saved stays, and the next scan goes on from there. */
  async cancel(): Promise<boolean> {
    if (!this.isBusy) return false;
    this.#scanIsCancelled = true;
    await Promise.all([this.#scans, this.#scanner.call('cancelScan', undefined)]);
    return true;
  }

  /** Costs little when neither games nor DATs have changed. Its thread ends with it, which frees the DATs. */
  verify(): void {
    if (this.#checkIsQueued) return;
    this.#checkIsQueued = this.#hasVerified = true;
    this.#checks = this.#checks.then(async () => {
      this.#checkIsQueued = false;
      if (this.#closing) return;
      await this.#verifier
        .call('verifyLibrary', undefined, this.#news.onChange)
        .catch((error: Error) => this.#news.onProblem('The library could not be compared with the DATs.', error));
      await this.#verifier.stop();
    });
  }

  /** Both kinds of work save as they go, so neither is waited for. */
  async close(): Promise<void> {
    this.#closing = true;
    clearTimeout(this.#timer);
    await Promise.all([this.#scanner.close(), this.#verifier.close()]);
  }

  /** Requests that arrive during a scan share the one that follows it. */
  #scan(): Promise<void> {
    this.#scanIsCancelled = false;
    if (this.#scanIsQueued) return this.#scans;
    this.#scanIsQueued = true;
    return (this.#scans = this.#scans.then(async () => {
      this.#scanIsQueued = false;
      if (this.#closing) return;
      clearTimeout(this.#timer);
      const began = Date.now();
      let changed = false;
      try {
        if (this.#scanIsCancelled) throw new Cancelled();
        const small = await this.#scanner.call('scanLibrary', undefined, () => {
          changed = true;
          this.#news.onChange();
        });
        if (this.#closing) return;
        this.#watch(small);
        // A `rescan` does this itself.
        if (!this.isBusy && (changed || !this.#hasVerified)) this.verify();
      } catch (error) {
        // A lost index brings a scan of its own.
        if (!['Cancelled', 'IndexLost'].includes((error as Error).name))
          this.#news.onProblem('The library could not be scanned.', error as Error);
      }
      const rest = Math.max(SHORTEST_REST_MS, REST_TO_WORK * (Date.now() - began));
      if (!this.#closing) this.#timer = setTimeout(() => void this.#scan(), rest).unref();
    }));
  }

  #watch(folders: string[]): void {
    if (JSON.stringify(folders) === this.#watched) return;
    this.#watched = JSON.stringify(folders);
    this.#scanner
      .call('watch', { library: folders }, () => void this.#scan())
      .catch((error: Error) => {
        this.#watched = '[]';
        this.#news.onProblem('The library is not being watched.', error);
      });
  }
}
