import type { Problem } from '../base/index.ts';
import { type ChecksumCache, type Depth, OWN_PREFIX, type Progress, type WorkerPool } from '../files/index.ts';
import type { Drive, DriveAddress } from './drive.ts';
import type { Operation } from './operations.ts';
import {
  type AnyOperation,
  emptyTally,
  type Records,
  type Run,
  type RunState,
  type RunSummary,
  type Tally,
} from './records.ts';

/** The hidden folder in which undo keeps files on their own drive. */
export const KEEP_FOLDER = `${OWN_PREFIX}undo`;

export type OpenDrive = (address: DriveAddress) => Promise<Drive>;

export interface RunOutcome {
  /** Absent when nothing was changed, so that there is nothing to undo. */
  id?: number;
  state: RunState;
  tally: Tally;
  /** What failed or, for an undo, what was left alone. */
  problems: Problem[];
  /** It stopped because its drive could no longer be reached. */
  isLost?: boolean;
}

export type Activity = 'waiting' | 'writing' | 'renaming' | 'verifying' | 'restoring' | 'checking';

/** The workers, the cache, the signal and the progress callback that a caller gives to work on files. */
export interface FileWorkContext {
  workerPool: WorkerPool;
  /** New files are entered in it, as deeply as `depth` asks. */
  cache?: ChecksumCache;
  depth?: Depth;
  signal?: AbortSignal;
  onProgress?(activity: Activity, progress: Progress): void;
}

/** What undoing a run can still do, as far as that depends on the files that undo keeps. */
export interface UndoOutlook {
  /** How many of the run's changes can be reversed. */
  reversible: number;
  /** Files that the run removed or replaced, and that are no longer kept. */
  lost: string[];
  /** Files that the run removed or replaced, and that are kept on a drive that is not connected. */
  unreachable: string[];
  /** Files that the run made from lost or unreachable ones. They stay, being the only copies, and so does the rest of their game. */
  staying: string[];
}

/** What an executor works with while the journal's lock is held. */
export interface JournalContext extends FileWorkContext {
  home: string;
  records: Records;
  /** Connects to the drive of a recorded run. */
  openDrive: OpenDrive;
  problems: Problem[];
}

export interface RunContext<O extends AnyOperation = Operation> extends JournalContext {
  run: Run<O>;
}

/** Carries out the runs whose steps are `O`s. There are two: batch/ for sorts, and sequential/ for drives. */
export interface Executor<O extends AnyOperation, Request = never> {
  /** Records a new run, and does it. */
  apply(request: Request, context: JournalContext): Promise<RunOutcome>;
  /** Does what a run has left to do, and tries its failed steps again. */
  resume(context: RunContext<O>, summary: RunSummary): Promise<RunOutcome>;
  undo(context: RunContext<O>): Promise<RunOutcome>;
  /** Finds out how the steps ended that were under way when a run's process died, if that needs no connection. */
  recover(context: RunContext<O>): void;
  /** Deletes what undo keeps for a run, and gives the bytes freed. */
  empty(context: RunContext<O>, summary: RunSummary): Promise<number>;
  tally(run: Run<O>): Tally;
  outlook(run: Run<O>): UndoOutlook;
}

export const nothingToDo = (): RunOutcome => ({ state: 'done', tally: emptyTally(0), problems: [] });
