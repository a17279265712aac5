import { setTimeout as sleep } from 'node:timers/promises';

import type { Events, Job } from '../../src-preload/contract.ts';
import { Thread, UserError, workerEntry } from '../base/index.ts';
import { Inboxes, type InboxResult, QUITTING } from '../inbox/index.ts';
import type { Profile, Settings } from '../settings/index.ts';
import { type Runtime, stationThread } from '../runtime/index.ts';
import type { AppTasks, Report } from './tasks.ts';

export type Tell = <E extends keyof Events>(event: E, value: Events[E]) => void;

const CHANGES_FILES: readonly Job['kind'][] = ['apply', 'sync', 'script', 'undo', 'resume', 'saves'];
/** After these, an inbox may have other files to sort or to leave alone. */
const CONCERNS_INBOXES: readonly Job['kind'][] = ['apply', 'undo', 'resume', 'download'];

const FIRST_SCAN_AFTER_MS = 500;

const datsOf = ({ profiles }: Settings): string => String(profiles.map(({ options }) => options.dat));

const thread = (): Thread<AppTasks> => new Thread(workerEntry(import.meta.url, './worker.ts', './app-worker.js'));

/** The app's background work. It has a thread for each kind, so that a search never waits behind a sort or a scan. */
export class Backstage {
  /** Answers questions at once. */
  readonly desk = thread();
  /** Runs the long jobs, one at a time. */
  readonly sorter = thread();
  readonly inboxes: Inboxes;
  onJob?: (job: Job | undefined) => void;
  readonly #indexer: Runtime['indexer'];
  readonly #watcher: Runtime['desk'];
  readonly #tell: Tell;
  readonly #mayScanLater: Promise<boolean>;
  #job?: Job;
  #queue: Promise<unknown> = Promise.resolve();
  #settings?: Settings;
  #closing = false;

  constructor(runtime: Runtime, tell: Tell, isFirstStart: boolean) {
    this.#tell = tell;
    this.#indexer = runtime.indexer;
    this.#watcher = stationThread(runtime.home);
    this.inboxes = new Inboxes({
      watch: (sets, onSettled) => this.#watcher.call('watch', sets, onSettled),
      waitsFor: (profile) => this.desk.call('inboxWaitsFor', profile),
      sort: (profile, mayStart) => this.#sortInbox(profile, mayStart),
      onStates: (states) => tell('inboxStates', states),
      onNotice: (notice) => tell('notice', notice),
    });
    // The desk opens the library while the window loads. A failure shows when the page asks the same.
    this.#mayScanLater = this.desk.call('systemCounts', {}).then(
      ({ systems }) => systems.length > 0 && !isFirstStart,
      () => false,
    );
    runtime.on('indexing', (busy) => tell('indexing', busy));
    runtime.on('libraryChanged', () => this.libraryChanged());
    runtime.on('settings', (settings) => this.follow(settings));
  }

  get job(): Job | undefined {
    return this.#job;
  }

  /** Runs a long job after those before it, and keeps the window told. */
  run<T>(kind: Job['kind'], work: (report: Report) => Promise<T>): Promise<T> {
    const show = (job?: Job): void => {
      this.#tell('job', (this.#job = job));
      this.onJob?.(job);
    };
    const result = this.#queue.then(async () => {
      if (this.#closing) throw new UserError('Cartwright is closing.');
      show({ kind });
      try {
        return await work((news) => show({ kind, ...news }));
      } finally {
        show();
        this.#tell('historyChanged', undefined);
        if (CHANGES_FILES.includes(kind)) void this.rescan();
        else if (kind === 'download') this.#indexer.verify();
        if (CONCERNS_INBOXES.includes(kind)) this.inboxes.reconsider();
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  libraryChanged(): void {
    this.#tell('libraryChanged', undefined);
  }

  /** Lets the page draw the games that are known first: starting the scan's threads would hold that up. */
  async firstScan(): Promise<void> {
    if (await this.#mayScanLater) await sleep(FIRST_SCAN_AFTER_MS);
    if (!this.#closing) await this.rescan();
  }

  rescan(): Promise<void> {
    return this.#indexer.rescan();
  }

  /** Brings the library and the inboxes in line with the settings. */
  follow(settings: Settings): void {
    const before = this.#settings;
    this.#settings = settings;
    if (before && String(before.preferredRegions) !== String(settings.preferredRegions)) this.libraryChanged();
    if (before && datsOf(before) !== datsOf(settings)) this.#indexer.verify();
    this.inboxes.follow(settings);
  }

  /** Lets a job stop at a clean point first. */
  async close(): Promise<void> {
    this.#closing = true;
    this.inboxes.close();
    if (this.#job) await this.sorter.call('cancel', QUITTING);
    await this.#queue;
    await Promise.all([this.desk, this.sorter, this.#watcher].map((one) => one.close()));
  }

  async #sortInbox(profile: Profile, mayStart: () => boolean): Promise<InboxResult | undefined> {
    const result = await this.run('inbox', async (report) =>
      mayStart() ? this.sorter.call('sortInbox', profile, report) : undefined,
    );
    if (result?.kind === 'sorted' && result.report.run !== undefined) void this.rescan();
    return result;
  }
}
