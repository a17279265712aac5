import { refuseOver, UserError } from './base/index.ts';
import { canonical, ChecksumCache, WorkerPool, expandHome, type Progress, statOf } from './files/index.ts';
import {
  type Activity,
  Journal,
  localDrive,
  type RunOrigin,
  type RunOutcome,
  type FileWorkContext,
} from './journal/index.ts';
import { Library } from './library/index.ts';
import { type Device, Misters, Sync } from './mister/index.ts';
import {
  type ChdSaving,
  chdSavingOf,
  type PlanActivity,
  planSort,
  type SortOptions,
  type SortPlan,
  writeReports,
} from './sorter/index.ts';
import { SettingsFile } from './settings/index.ts';
import {
  damagedUserData,
  type Database,
  defaultHome,
  emptyIfDamaged,
  isDamage,
  isSound,
  openCache,
  openUserData,
} from './store/index.ts';

export type JobPhase = PlanActivity | Activity | 'indexing' | 'downloading' | 'asking GitHub';

/** Lets a caller follow and cancel a long job. */
export interface JobContext {
  signal?: AbortSignal;
  onProgress?(phase: JobPhase, progress: Progress): void;
}

export class IndexLost extends UserError {
  override name = 'IndexLost';

  constructor() {
    super("The library's index was damaged, and is being made again. Nothing of yours is in it. Try once more.", {
      errorCode: 'INDEX_LOST',
    });
  }
}

export interface SortOutcome extends RunOutcome {
  reports: string[];
  chdSaving?: ChdSaving;
}

/** Opens Cartwright's parts for one thread, and connects them. Each is opened when it is first needed. */
export class Services {
  readonly home: string;
  readonly #opened = new Map<string, unknown>();
  readonly #closers: (() => unknown)[] = [];

  constructor(home = defaultHome()) {
    this.home = canonical(home);
  }

  get settings(): SettingsFile {
    return new SettingsFile(this.home);
  }

  get userData(): Database {
    return this.#once('user data', () => this.#closing(openUserData(this.home)));
  }

  get journal(): Journal {
    return this.#once(
      'journal',
      () =>
        new Journal(this.home, this.userData, async (address) =>
          address.kind === 'local' ? localDrive() : (await this.misters.open(address.id)).drive,
        ),
    );
  }

  get library(): Library {
    return this.#once('library', () => new Library(this.home, this.userData, this.#cacheData()));
  }

  get misters(): Misters {
    return this.#once('misters', () => this.#closing(new Misters(this.home)));
  }

  syncWith(device: Device): Sync {
    return new Sync(device, { library: this.library, journal: this.journal, cache: this.#cacheData() });
  }

  /** Gives the journal and the library what they need to work on files. */
  fileWork(context: JobContext, options?: SortOptions, threads = 0): FileWorkContext & JobContext {
    const scratch = options?.tempDir ? expandHome(options.tempDir) : undefined;
    const workerPool = this.#once(`workerPool ${threads} ${scratch}`, () =>
      this.#closing(new WorkerPool({ threads: threads || undefined, scratch })),
    );
    const file = options?.cachePath ? canonical(options.cachePath) : undefined;
    const cache = options?.disableCache
      ? undefined
      : this.#once(`checksums ${file}`, () => new ChecksumCache(this.#cacheData(file)));
    return { ...context, workerPool, cache };
  }

  planSort(
    options: SortOptions,
    context: JobContext & { mayRunMame?: boolean; profile?: string } = {},
  ): Promise<SortPlan> {
    return planSort(options, { ...this.fileWork(context, options, options.readerThreads), home: this.home });
  }

  /** Applies a plan. With an `origin`, the sorted games join the library. */
  async applySort(sort: SortPlan, context: JobContext = {}, origin?: RunOrigin): Promise<SortOutcome> {
    const { options, plan, depth, obstacles } = sort;
    refuseOver(obstacles);
    const fileWork = { ...this.fileWork(context, options, options.writerThreads), depth };
    const outcome = await this.journal.apply(plan, fileWork, { destination: sort.root ?? '', origin });
    if (origin && sort.gameFiles.length > 0) this.#addToLibrary(sort.root);
    return { ...outcome, reports: outcome.state === 'stopped' ? [] : writeReports(sort), chdSaving: chdSavingOf(sort) };
  }

  /** Finishes a run. A sort's games join the library if it was begun or is finished by the window or an inbox. */
  async resume(id: number | undefined, context: JobContext = {}, origin?: RunOrigin): Promise<RunOutcome> {
    const outcome = await this.journal.resume(id, this.fileWork(context));
    this.#addRunToLibrary(outcome.id, origin);
    return outcome;
  }

  /** Leaves an interrupted run as it is. The games that it did sort join the library, as they do after `resume`. */
  async dismiss(id: number, context: JobContext = {}, origin?: RunOrigin): Promise<void> {
    await this.journal.dismiss(id, this.fileWork(context));
    this.#addRunToLibrary(id, origin);
  }

  /** Turns SQLite's report of damage into an error that names the database, and empties the index if it is that. */
  explained(error: unknown): unknown {
    if (!isDamage(error)) return error;
    if (!isSound(this.userData)) return damagedUserData(this.userData.name);
    emptyIfDamaged(this.#cacheData());
    return new IndexLost();
  }

  async close(): Promise<void> {
    // First, so that whoever asks for a part meanwhile gets a new one.
    this.#opened.clear();
    for (const close of this.#closers.splice(0)) await close();
  }

  #addRunToLibrary(id: number | undefined, origin?: RunOrigin): void {
    const run = this.journal.runs().find((one) => one.id === id);
    if (!run || !(origin ?? run.origin)) return;
    const { written, renamed, skipped = 0 } = run.tally;
    if (written + renamed + skipped > 0) this.#addToLibrary(run.destination);
  }

  #addToLibrary(folder: string | undefined): void {
    if (folder && statOf(folder)?.isDirectory()) this.library.add(folder);
  }

  #cacheData(file?: string): Database {
    return this.#once(`cache ${file}`, () => this.#closing(openCache(this.home, file)));
  }

  #once<T>(name: string, open: () => T): T {
    if (!this.#opened.has(name)) this.#opened.set(name, open());
    return this.#opened.get(name) as T;
  }

  #closing<T extends { close(): unknown }>(part: T): T {
    this.#closers.push(() => part.close());
    return part;
  }
}
