import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

import { Cancelled, FileError, UserError } from '../base/index.ts';
import { occupantOf } from '../files/index.ts';
import { type Database, Lock } from '../store/index.ts';
import { goBackward } from './backward.ts';
import { AWAY, missingFolders, tidyKeeps } from './disk.ts';
import type { Drive, DrivePlan } from './drive.ts';
import { goForward } from './forward.ts';
import { skipStepsDoneLater } from './later-runs.ts';
import { localDrive } from './local-drive.ts';
import type { Plan } from './operations.ts';
import { type OpenDrive, type OpenRun, OrderedRuns, tallyOnDrive } from './ordered/runs.ts';
import {
  type Change,
  emptyTally,
  Records,
  type Run,
  type RunState,
  type RunSummary,
  type SortNotes,
  type Step,
} from './records.ts';
import { filesOf, type PageRange, type RunFiles } from './run-files.ts';
import type { RunOutcome, RunContext, FileWorkContext } from './session.ts';
import { isDestinationAway, settle, sweep, tallyOf } from './settle.ts';
import { isKeepReachable, outlookOf, outlookOnDrive, type UndoOutlook } from './undo-outlook.ts';

export const RESUMABLE: readonly RunState[] = ['interrupted', 'stopped', 'failed'];
/** What a plain `undo` picks. A partly undone run can be tried again by its number. */
const IN_EFFECT: readonly RunState[] = ['done', ...RESUMABLE, 'undo-interrupted'];
const UNDOABLE: readonly RunState[] = [...IN_EFFECT, 'partly-undone'];
export const UNFINISHED: readonly RunState[] = ['interrupted', 'undo-interrupted'];

const ORPHANED: Partial<Record<RunState, RunState>> = { running: 'interrupted', undoing: 'undo-interrupted' };

const openHere: OpenDrive = async ({ kind }) => {
  if (kind !== 'local') throw new UserError('No MiSTer can be reached from here.');
  return localDrive();
};

/** Applies plans so that each can be finished or undone, whenever the process dies. One runs at a time. */
export class Journal {
  readonly #home: string;
  readonly #records: Records;

  readonly #ordered: OrderedRuns;

  /** `open` reaches the drive of an ordered run again. */
  constructor(home: string, database: Database, open: OpenDrive = openHere) {
    this.#home = home;
    this.#records = new Records(database);
    this.#ordered = new OrderedRuns(home, this.#records, open);
  }

  /** Newest first. */
  runs(): RunSummary[] {
    const runs = this.#records.list();
    if (!runs.some(({ state }) => ORPHANED[state])) return runs;
    this.#takeLock()?.release();
    return this.#records.list();
  }

  /** The steps of a run that failed, as `path: cause`. */
  failures(id: number): string[] {
    return this.#records.load(this.#find(id, undefined, 'show').id).steps.flatMap(({ result }) => result.error ?? []);
  }

  /** Lists a page of the files that a run changes, with how far each has come. It needs no drive. */
  filesOf(id: number, range: PageRange = {}): RunFiles {
    return filesOf(this.#records.load(this.#find(id, undefined, 'show').id), range);
  }

  /** The steps of a sort, and how far each has come. */
  steps(id: number): Step[] {
    return this.#records.load(id).steps;
  }

  /** The folders that a sort had to make, parents first. */
  newFolders(id: number): string[] {
    return this.#records.load(id).setup.newFolders;
  }

  /** What `undo` with the same argument could still bring back. It changes nothing. */
  undoOutlook(id: number | undefined): UndoOutlook & { id: number } {
    this.runs();
    const found = this.#find(id, id === undefined ? IN_EFFECT : UNDOABLE, 'undo');
    const ordered = this.#records.loadOrdered(found.id);
    return { id: found.id, ...(ordered ? outlookOnDrive(ordered) : outlookOf(this.#records.load(found.id))) };
  }

  apply(plan: Plan, tools: FileWorkContext, notes: SortNotes = {}): Promise<RunOutcome> {
    return this.#locked(tools, async () => {
      for (const { id } of this.#records.list().filter(({ state }) => state === 'interrupted')) {
        // Only a person may leave a run unfinished. It may have died while this one waited for the lock.
        if (notes.origin === 'inbox') throw new UserError(`Run ${id} was interrupted, and waits for your answer.`);
        this.#stop(id, tools);
      }
      if (plan.operations.length === 0) return { state: 'done', tally: emptyTally(0), problems: [] };
      const targets = plan.operations
        .filter(({ kind }) => kind === 'write' || kind === 'rename')
        .map(({ path }) => path);
      return this.#forward(this.#session(this.#records.create(plan, missingFolders(targets), notes), tools));
    });
  }

  applyOn(drive: Drive, plan: DrivePlan, tools: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(tools, () => this.#ordered.apply(drive, plan, tools));
  }

  /** A run for a caller that decides each step after the last. */
  openRun(
    drive: Drive,
    heading: Pick<DrivePlan, 'title' | 'command' | 'roots'>,
    tools: FileWorkContext,
    work: (run: OpenRun) => Promise<void>,
  ): Promise<RunOutcome> {
    return this.#locked(tools, () => this.#ordered.open(drive, heading, tools, work));
  }

  /** Does what a run has left to do, and tries its failed steps again. */
  resume(id: number | undefined, tools: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(tools, async () => {
      const found = this.#find(id, RESUMABLE, 'finish');
      const ordered = this.#records.loadOrdered(found.id);
      if (ordered) return this.#ordered.resume(ordered, tools);
      const session = this.#session(this.#records.load(found.id), tools);
      const { run, records } = session;
      records.setState(run.id, 'running');
      settle(session);
      const isAway = !!found.destination && isDestinationAway(run, found.destination);
      if (isAway && session.problems.length === 0) session.problems.push({ path: found.destination!, reason: AWAY });
      if (isAway || run.steps.some(({ state }) => state === 'ready')) {
        const tally = tallyOf(run);
        records.setState(run.id, 'stopped', tally);
        return { id: run.id, state: 'stopped', tally, problems: session.problems };
      }
      const retried = run.steps.filter(({ state, operation }) => state === 'failed' || operation.kind === 'prune');
      records.mark(
        run,
        // A folder that has gone stays `done`, so that undo brings it back.
        retried.flatMap((step): Change[] =>
          step.state === 'done' && !occupantOf(step.operation.path) ? [] : [[step, 'pending', {}]],
        ),
      );
      skipStepsDoneLater(session);
      return this.#forward(session);
    });
  }

  undo(id: number | undefined, tools: FileWorkContext): Promise<RunOutcome> {
    return this.#locked(tools, async () => {
      const found = this.#find(id, id === undefined ? IN_EFFECT : UNDOABLE, 'undo');
      const ordered = this.#records.loadOrdered(found.id);
      if (ordered) return this.#ordered.undo(ordered, tools);
      const session = this.#session(this.#records.load(found.id), tools);
      const { run, records, problems } = session;
      records.setState(run.id, 'undoing');
      settle(session);
      await goBackward(session);
      tidyKeeps(run);
      const isLeft = run.steps.some(({ state }) => state === 'done' || state === 'ready');
      const state = !isLeft ? 'undone' : tools.signal?.aborted ? 'undo-interrupted' : 'partly-undone';
      const tally = tallyOf(run);
      records.setState(run.id, state, tally);
      return { id: run.id, state, tally, problems };
    });
  }

  /** Leaves an interrupted run as it is, and stops asking about it. */
  dismiss(id: number, tools: FileWorkContext): Promise<void> {
    return this.#locked(tools, async () => {
      if (this.#find(id, UNFINISHED, 'dismiss').state === 'interrupted') this.#stop(id, tools);
      else this.#records.setState(id, 'partly-undone');
    });
  }

  /** Deletes, for good, what undo keeps for one run or for all that have ended. Gives the bytes freed. */
  empty(id: number | undefined, tools: FileWorkContext): Promise<number> {
    return this.#locked(tools, async () => {
      const ended: RunState[] = ['done', 'failed', 'stopped', 'undone', 'partly-undone'];
      const runs = id === undefined ? this.#records.list() : [this.#find(id, ended, 'empty')];
      let freed = 0;
      const isAsked = id !== undefined;
      for (const { id, state } of runs.filter(({ state, tally }) => ended.includes(state) && tally.keptFiles > 0)) {
        const ordered = this.#records.loadOrdered(id);
        if (ordered) {
          // A MiSTer that is off does not hold up the rest.
          freed += await this.#ordered.empty(ordered, state, tools).catch((error: unknown) => {
            if (isAsked || !(error instanceof UserError)) throw error;
            return 0;
          });
          continue;
        }
        const run = this.#records.load(id);
        const kept = run.steps.flatMap(({ result }) => result.kept ?? []);
        const present = kept.filter(occupantOf);
        // All of them missing means that their drive is away, and they still take up room on it.
        if (present.length === 0 && !isKeepReachable(kept[0]!)) continue;
        for (const file of present) {
          try {
            const { size } = fs.lstatSync(file);
            fs.unlinkSync(file);
            freed += size;
          } catch (error) {
            throw new FileError(file, error);
          }
        }
        tidyKeeps(run);
        this.#records.setState(id, state, tallyOf(run));
      }
      return freed;
    });
  }

  async #forward(session: RunContext): Promise<RunOutcome> {
    const { run, records, problems } = session;
    try {
      await goForward(session);
    } finally {
      sweep(run);
    }
    const tally = tallyOf(run);
    const state = run.steps.some(({ state }) => state === 'pending') ? 'stopped' : tally.failed > 0 ? 'failed' : 'done';
    // A folder that was not empty is still there, though its step is done.
    const isChange = ({ state, operation }: Step): boolean =>
      state === 'done' && (operation.kind !== 'prune' || !occupantOf(operation.path));
    if (!run.steps.some(isChange) && !tally.skipped) {
      records.delete(run.id);
      return { state, tally, problems };
    }
    records.setState(run.id, state, tally);
    return { id: run.id, state, tally, problems };
  }

  #stop(id: number, tools: FileWorkContext): void {
    // An ordered run is settled when its drive is next reached.
    if (this.#records.loadOrdered(id)) return this.#records.setState(id, 'stopped');
    const session = this.#session(this.#records.load(id), tools);
    settle(session);
    this.#records.setState(id, 'stopped', tallyOf(session.run));
  }

  #session(run: Run, tools: FileWorkContext): RunContext {
    return { ...tools, home: this.#home, records: this.#records, run, problems: [] };
  }

  #find(id: number | undefined, states: readonly RunState[] | undefined, verb: string): RunSummary {
    const fits = (run: RunSummary): boolean => states?.includes(run.state) ?? true;
    const run = this.#records.list().find((run) => (id === undefined ? fits(run) : run.id === id));
    if (!run) throw new UserError(id === undefined ? `There is no run to ${verb}.` : `There is no run ${id}.`);
    if (!fits(run)) throw new UserError(`Cannot ${verb} run ${id}: it is ${run.state.replace('-', ' ')}.`);
    return run;
  }

  /** Whoever gets the lock knows that no run is under way, whatever the records say. */
  #takeLock(): Lock | undefined {
    const lock = Lock.take(path.join(this.#home, 'journal.lock'));
    try {
      for (const { id, state } of lock ? this.#records.list() : []) {
        if (!ORPHANED[state]) continue;
        const ordered = this.#records.loadOrdered(id);
        this.#records.setState(id, ORPHANED[state], ordered ? tallyOnDrive(ordered) : tallyOf(this.#records.load(id)));
      }
    } catch (error) {
      lock?.release();
      throw error;
    }
    return lock;
  }

  async #locked<T>(tools: FileWorkContext, work: () => Promise<T>): Promise<T> {
    let lock: Lock | undefined;
    while (!(lock = this.#takeLock())) {
      if (tools.signal?.aborted) throw new Cancelled();
      tools.onProgress?.('waiting', { done: 0, total: 0, bytes: 0, totalBytes: 0 });
      await setTimeout(200);
    }
    try {
      return await work();
    } finally {
      lock.release();
    }
  }
}
