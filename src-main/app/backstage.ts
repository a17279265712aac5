import { setTimeout as sleep } from 'node:timers/promises';

import type { Events, Job } from '../../src-preload/contract.ts';
import { countOf, UserError } from '../files/index.ts';
import type { Settings } from '../settings/index.ts';
import { type Station, stationThread } from '../station/index.ts';
import { Thread, workerEntry } from '../threads/index.ts';
import type { AppTasks, Report } from './tasks.ts';

export type Tell = <E extends keyof Events>(event: E, value: Events[E]) => void;

const CHANGES_FILES: readonly Job['kind'][] = ['apply', 'sync', 'script', 'undo', 'resume', 'inbox', 'saves'];

const FIRST_SCAN_AFTER_MS = 500;

const datsOf = ({ profiles }: Settings): string => String(profiles.map(({ options }) => options.dat));

const thread = (): Thread<AppTasks> => new Thread(workerEntry(import.meta.url, './worker.ts', './app-worker.js'));

/** The app's background work. It has a thread for each kind, so that a search never waits behind a sort or a scan. */
export class Backstage {
  /** Answers questions at once. */
  readonly desk = thread();
  /** Runs the long jobs, one at a time. */
  readonly sorter = thread();
  onJob?: (job: Job | undefined) => void;
  readonly #indexer: Station['indexer'];
  readonly #inboxes: Station['desk'];
  readonly #tell: Tell;
  readonly #mayScanLater: Promise<boolean>;
  #job?: Job;
  #queue: Promise<unknown> = Promise.resolve();
  #watched = '{}';
  #settings?: Settings;
  #closing = false;

  constructor(station: Station, tell: Tell, isFirstStart: boolean) {
    this.#tell = tell;
    this.#indexer = station.indexer;
    this.#inboxes = stationThread(station.home);
    // The desk opens the library while the window loads. A failure shows when the page asks the same.
    this.#mayScanLater = this.desk.call('shelves', {}).then(
      ({ systems }) => systems.length > 0 && !isFirstStart,
      () => false,
    );
    station.on('indexing', (busy) => tell('indexing', busy));
    station.on('libraryChanged', () => this.libraryChanged());
    station.on('settings', (settings) => this.watchInboxes(settings));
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

  /**
   * Follows the settings, and watches the inputs of the profiles that ask for it. Without a DAT, half a download could
   * not be told from a game.
   */
  watchInboxes(settings: Settings): void {
    const before = this.#settings;
    this.#settings = settings;
    if (before && String(before.preferredRegions) !== String(settings.preferredRegions)) this.libraryChanged();
    if (before && datsOf(before) !== datsOf(settings)) this.#indexer.verify();
    const inboxes = settings.profiles.filter(
      ({ watch, folder, options }) => watch && folder && String(options.dat ?? '') && options.input,
    );
    const sets = Object.fromEntries(inboxes.map(({ name, options }) => [name, [options.input].flat().map(String)]));
    if (JSON.stringify(sets) === this.#watched) return;
    this.#watched = JSON.stringify(sets);
    this.#inboxes
      .call('watch', sets, (name) => void this.#sortInbox(name))
      .catch((error: Error) => this.#complain('Inboxes are not being watched.', error));
  }

  /** Lets a job stop at a clean point first. */
  async close(): Promise<void> {
    this.#closing = true;
    if (this.#job) await this.sorter.call('cancel', undefined);
    await this.#queue;
    await Promise.all([this.desk, this.sorter, this.#inboxes].map((one) => one.close()));
  }

  async #sortInbox(name: string): Promise<void> {
    const profile = this.#settings?.profiles.find((one) => one.name === name && one.watch);
    try {
      const outcome = profile && (await this.run('inbox', (report) => this.sorter.call('sortInbox', profile, report)));
      if (!outcome) return;
      const { tally, problems } = outcome;
      const failure = problems[0] ? ` ${problems[0].path}: ${problems[0].reason}` : '';
      this.#tell('notice', {
        text: `${name}: ${countOf(tally.written + tally.renamed, 'new file')} sorted.${failure}`,
        isProblem: !!failure,
      });
    } catch (error) {
      this.#complain(`The inbox of ${name} was not sorted.`, error as Error);
    }
  }

  #complain(what: string, { name, message }: Error): void {
    if (name !== 'Cancelled' && !this.#closing) this.#tell('notice', { text: `${what} ${message}`, isProblem: true });
  }
}
