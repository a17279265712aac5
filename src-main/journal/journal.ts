import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

import { Cancelled, UserError } from '../base/index.ts';
import { type Database, Lock } from '../store/index.ts';
import { batchExecutor } from './batch/executor.ts';
import type { Drive, DrivePlan } from './drive.ts';
import type {
  Executor,
  FileWorkContext,
  JournalContext,
  OpenDrive,
  RunContext,
  RunOutcome,
  UndoOutlook,
} from './executor.ts';
import { localDrive } from './local-drive.ts';
import type { Plan } from './operations.ts';
import {
  type AnyOperation,
  Records,
  RESUMABLE,
  type RunState,
  type RunSummary,
  type SortNotes,
  type Step,
} from './records.ts';
import { filesOf, type PageRange, type RunFiles } from './run-files.ts';
import { applyOpenRun, type OpenRun, type RunHeading, sequentialExecutor } from './sequential/executor.ts';

/** What a plain `undo` picks. A partly undone run can be tried again by its number. */
const IN_EFFECT: readonly RunState[] = ['done', ...RESUMABLE, 'undo-interrupted'];
const UNDOABLE: readonly RunState[] = [...IN_EFFECT, 'partly-undone'];
const ENDED: readonly RunState[] = ['done', 'failed', 'stopped', 'undone', 'partly-undone'];
export const UNFINISHED: readonly RunState[] = ['interrupted', 'undo-interrupted'];

/** The state that a run gets when its process has died. */
const ORPHANED: Partial<Record<RunState, RunState>> = { running: 'interrupted', undoing: 'undo-interrupted' };

const openHere: OpenDrive = async ({ kind }) => {
  if (kind !== 'local') throw new UserError('No MiSTer can be reached from here.');
  return localDrive();
};

const executorOf = ({ drive }: RunSummary): Executor<AnyOperation> => (drive ? sequentialExecutor : batchExecutor);

/** Applies plans so that each can be finished or undone, whenever the process dies. One runs at a time. */
export class Journal {
  readonly #home: string;
  readonly #records: Records;
  readonly #openDrive: OpenDrive;

  constructor(home: string, database: Database, openDrive: OpenDrive = openHere) {
    this.#home = home;
    this.#records = new Records(database);
    this.#openDrive = openDrive;
  }

  /** Lists the runs, newest first. */
  runs(): RunSummary[] {
    const runs = this.#records.list();
    if (!runs.some(({ state }) => ORPHANED[state])) return runs;
    this.#takeLock()?.release();
    return this.#records.list();
  }

  /** Gives the steps of a run that failed, as `path: cause`. */
  failures(id: number): string[] {
    return this.#records.load(this.#find(id, undefined, 'show').id).steps.flatMap(({ result }) => result.error ?? []);
  }

  /** Lists a page of the files that a run changes, with how far each has come. It needs no drive. */
  filesOf(id: number, range: PageRange = {}): RunFiles {
    return filesOf(this.#records.load(this.#find(id, undefined, 'show').id), range);
  }

  /** Gives the steps of a sort, and how far each has come. */
  steps(id: number): Step[] {
    return this.#records.load(id).steps;
  }

  /** Gives the folders that a sort had to make, parents first. */
  newFolders(id: number): string[] {
    return this.#records.load(id).setup.newFolders;
  }

  /** Tells what `undo` with the same argument could still bring back. It changes nothing. */
  undoOutlook(id: number | undefined): UndoOutlook & { id: number } {
    this.runs();
    const found = this.#find(id, id === undefined ? IN_EFFECT : UNDOABLE, 'undo');
    return { id: found.id, ...executorOf(found).outlook(this.#records.load(found.id)) };
  }

  /** Applies a sort. Runs that were interrupted are left as they are, and no longer asked about. */
  apply(plan: Plan, work: FileWorkContext, notes: SortNotes = {}): Promise<RunOutcome> {
    return this.#locked(work, async (context) => {
      for (const run of this.#records.list().filter(({ state }) => state === 'interrupted')) {
        // Only a person may leave a run unfinished. It may have died while this one waited for the lock.
        if (notes.origin === 'inbox') throw new UserError(`Run ${run.id} was interrupted, and waits for your answer.`);
        this.#stop(run, context);
      }
      return batchExecutor.apply({ plan, notes }, context);
    });
  }

  /** Applies a plan on a drive, one step at a time. */
  applyOn(drive: Drive, plan: DrivePlan, work: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(work, (context) => sequentialExecutor.apply({ drive, plan }, context));
  }

  /** Records a run on a drive for a caller that decides each step after the last. */
  openRun(
    drive: Drive,
    heading: RunHeading,
    work: FileWorkContext,
    doSteps: (run: OpenRun) => Promise<void>,
  ): Promise<RunOutcome> {
    return this.#locked(work, (context) => applyOpenRun({ drive, heading, work: doSteps }, context));
  }

  /** Does what a run has left to do, and tries its failed steps again. */
  resume(id: number | undefined, work: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(work, (context) => {
      const run = this.#find(id, RESUMABLE, 'finish');
      return executorOf(run).resume(this.#load(run, context), run);
    });
  }

  undo(id: number | undefined, work: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(work, (context) => {
      const run = this.#find(id, id === undefined ? IN_EFFECT : UNDOABLE, 'undo');
      return executorOf(run).undo(this.#load(run, context));
    });
  }

  /** Leaves an interrupted run as it is, and stops asking about it. */
  dismiss(id: number, work: FileWorkContext): Promise<void> {
    return this.#locked(work, async (context) => {
      const run = this.#find(id, UNFINISHED, 'dismiss');
      if (run.state === 'interrupted') this.#stop(run, context);
      else this.#records.setState(id, 'partly-undone');
    });
  }

  /** Deletes, for good, what undo keeps for one run or for all that have ended. Gives the bytes freed. */
  empty(id: number | undefined, work: FileWorkContext): Promise<number> {
    return this.#locked(work, async (context) => {
      const runs = id === undefined ? this.#records.list() : [this.#find(id, ENDED, 'empty')];
      let freed = 0;
      for (const run of runs.filter(({ state, tally }) => ENDED.includes(state) && tally.keptFiles > 0)) {
        try {
          freed += await executorOf(run).empty(this.#load(run, context), run);
        } catch (error) {
          // A MiSTer that is off does not hold up the rest.
          if (id !== undefined || !run.drive || !(error instanceof UserError)) throw error;
        }
      }
      return freed;
    });
  }

  #stop(run: RunSummary, journal: JournalContext): void {
    const executor = executorOf(run);
    const context = this.#load(run, journal);
    executor.recover(context);
    this.#records.setState(run.id, 'stopped', executor.tally(context.run));
  }

  #load({ id }: RunSummary, context: JournalContext): RunContext<AnyOperation> {
    return { ...context, run: this.#records.load(id), problems: [] };
  }

  #find(id: number | undefined, states: readonly RunState[] | undefined, verb: string): RunSummary {
    const fits = (run: RunSummary): boolean => states?.includes(run.state) ?? true;
    const run = this.#records.list().find((run) => (id === undefined ? fits(run) : run.id === id));
    if (!run) throw new UserError(id === undefined ? `There is no run to ${verb}.` : `There is no run ${id}.`);
    if (!fits(run)) throw new UserError(`Cannot ${verb} run ${id}: it is ${run.state.replace('-', ' ')}.`);
    return run;
  }

  /** Takes the lock if it is free. No run is under way then, so any that the records show as such has died. */
  #takeLock(): Lock | undefined {
    const lock = Lock.take(path.join(this.#home, 'journal.lock'));
    try {
      for (const run of lock ? this.#records.list() : []) {
        const state = ORPHANED[run.state];
        if (state) this.#records.setState(run.id, state, executorOf(run).tally(this.#records.load(run.id)));
      }
    } catch (error) {
      lock?.release();
      throw error;
    }
    return lock;
  }

  async #locked<T>(work: FileWorkContext, use: (context: JournalContext) => Promise<T>): Promise<T> {
    let lock: Lock | undefined;
    while (!(lock = this.#takeLock())) {
      if (work.signal?.aborted) throw new Cancelled();
      work.onProgress?.('waiting', { done: 0, total: 0, bytes: 0, totalBytes: 0 });
      await setTimeout(200);
    }
    try {
      return await use({ ...work, home: this.#home, records: this.#records, openDrive: this.#openDrive, problems: [] });
    } finally {
      lock.release();
    }
  }
}
