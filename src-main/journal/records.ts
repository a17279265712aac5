import { randomBytes } from 'node:crypto';
import zlib from 'node:zlib';

import { FileError } from '../base/index.ts';
import type { Database } from '../store/index.ts';
import type { DriveAddress, DriveOperation } from './drive.ts';
import type { Operation, Plan } from './operations.ts';

export type AnyOperation = Operation | DriveOperation;

export type RunState =
  | 'running'
  | 'done'
  /** It reached its end, but some steps failed. */
  | 'failed'
  /** Cancelled, or interrupted and then left as it was. */
  | 'stopped'
  /** Its process died. */
  | 'interrupted'
  | 'undoing'
  | 'undo-interrupted'
  | 'undone'
  | 'partly-undone';

/** The states of a run that can be finished. */
export const RESUMABLE: readonly RunState[] = ['interrupted', 'stopped', 'failed'];

export interface Tally {
  planned: number;
  written: number;
  renamed: number;
  removed: number;
  failed: number;
  /** Steps that were left out because a later run had done them. Absent if there are none. */
  skipped?: number;
  writtenBytes: number;
  /** The files that undo keeps. */
  keptFiles: number;
  keptBytes: number;
}

/** Who began a sort, other than the command line. The games of such a sort join the library. */
export type RunOrigin = 'window' | 'inbox';

/** What is recorded of a sort beside its plan. */
export interface SortNotes {
  /** The output folder, up to its first token. */
  destination?: string;
  origin?: RunOrigin;
}

export interface RunSummary extends SortNotes {
  id: number;
  title: string;
  command: string;
  state: RunState;
  /** Milliseconds since 1970. */
  started: number;
  tally: Tally;
  /** Absent for a sort. */
  drive?: DriveAddress;
  /** A script's run, which can be undone but not finished. */
  isOpen?: boolean;
}

/**
 * `ready` is recorded before a step touches a name that the user can see, and `done` after. Only a `ready` step can
 * be in doubt after a crash, and the disk then tells which way it went. A `skipped` step was done by a later run.
 */
export type StepState = 'pending' | 'ready' | 'done' | 'failed' | 'undone' | 'skipped';

export interface StepResult {
  /** Of the file that was written or deleted. */
  size?: number;
  crc?: number;
  /** The permissions of a deleted file. */
  mode?: number;
  /** Where the file that was removed or replaced is kept. */
  kept?: string;
  error?: string;
  /** The rest is for runs on a drive. `made` are the folders that the step made, parents first. */
  md5?: string;
  temporary?: string;
  made?: string[];
  isGoingBack?: true;
  isEmptied?: true;
  /** The run that did the work of a `skipped` step. */
  doneBy?: number;
}

export interface Step<T extends AnyOperation = Operation> {
  position: number;
  operation: T;
  state: StepState;
  result: StepResult;
}

export interface Setup extends Pick<Plan, 'roots' | 'verify' | 'retries'>, SortNotes {
  /** Those that did not exist before the run, parents first. */
  newFolders: string[];
  /** Marks a run on a drive, whose steps are `DriveOperation`s. */
  drive?: DriveAddress;
  isAllOrNothing?: boolean;
  /** Its steps were decided one by one, so it cannot be finished later. */
  isOpen?: boolean;
}

export interface Run<O extends AnyOperation = Operation> {
  id: number;
  /** Makes the names of its temporary files its own. */
  token: string;
  setup: Setup;
  steps: Step<O>[];
}

export type Change<O extends AnyOperation = Operation> = [step: Step<O>, state: StepState, result?: StepResult];

/** Progress is a log with a row for each batch: a row for each step took a quarter of a large run's time. */
type StoredChange = [position: number, state: StepState, result?: StepResult];

const OPERATIONS_PER_ROW = 1000;

export function emptyTally(planned: number): Tally {
  return { planned, written: 0, renamed: 0, removed: 0, failed: 0, writtenBytes: 0, keptFiles: 0, keptBytes: 0 };
}

const COUNTED_AS = { write: 'written', link: 'written', rename: 'renamed', remove: 'removed' } as const;

/** Counts the steps that change files. `keptSize` gives the size of what undo keeps for one, if it keeps anything. */
export function tallySteps<O extends AnyOperation>(
  steps: readonly Step<O>[],
  keptSize: (step: Step<O>) => number | undefined,
): Tally {
  const tally = emptyTally(0);
  for (const step of steps) {
    const { state, result } = step;
    const kind: AnyOperation['kind'] = step.operation.kind;
    if (kind === 'prune' || kind === 'folder') continue;
    tally.planned++;
    const kept = keptSize(step);
    if (kept !== undefined) tally.keptFiles++;
    tally.keptBytes += kept ?? 0;
    if (state === 'failed') tally.failed++;
    if (state === 'skipped') tally.skipped = (tally.skipped ?? 0) + 1;
    if (state !== 'done' && state !== 'undone') continue;
    tally[COUNTED_AS[kind]]++;
    if (kind === 'write') tally.writtenBytes += result.size ?? 0;
  }
  return tally;
}

/** The journal's tables. Every change is on the disk when its call returns. */
export class Records {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  create<O extends AnyOperation>(
    { title, command, operations, roots, verify, retries }: Omit<Plan, 'operations'> & { operations: O[] },
    newFolders: string[],
    extra: Partial<Setup> = {},
  ): Run<O> {
    const token = randomBytes(6).toString('hex');
    const setup: Setup = { roots, verify, retries, newFolders, ...extra };
    const planned = operations.filter(({ kind }) => kind !== 'prune').length;
    return this.#change(() => {
      const { lastInsertRowid } = this.#database
        .prepare(
          `INSERT INTO runs (token, title, command, state, started, setup, tally) VALUES (?, ?, ?, 'running', ?, ?, ?)`,
        )
        .run(token, title, command, Date.now(), JSON.stringify(setup), JSON.stringify(emptyTally(planned)));
      const id = Number(lastInsertRowid);
      for (let first = 0; first < operations.length; first += OPERATIONS_PER_ROW)
        this.#store(id, first, operations.slice(first, first + OPERATIONS_PER_ROW));
      return { id, token, setup, steps: operations.map(pendingStep) };
    });
  }

  append(run: Run<DriveOperation>, operation: DriveOperation): Step<DriveOperation> {
    const step = pendingStep(operation, run.steps.length);
    this.#change(() => this.#store(run.id, step.position, [operation]));
    run.steps.push(step);
    return step;
  }

  load<O extends AnyOperation = Operation>(id: number): Run<O> {
    const row = this.#database.prepare('SELECT token, setup FROM runs WHERE id = ?').get(id) as Record<string, string>;
    const parts = this.#database.prepare('SELECT deflated_json FROM operations WHERE run = ? ORDER BY first').pluck();
    const steps = (parts.all(id) as Buffer[])
      .flatMap((part): O[] => JSON.parse(zlib.inflateSync(part).toString()))
      .map(pendingStep);
    const progress = this.#database.prepare('SELECT changes_json FROM progress WHERE run = ? ORDER BY id').pluck();
    for (const changes of progress.iterate(id) as Iterable<string>) {
      for (const [position, state, result] of JSON.parse(changes) as StoredChange[])
        change([steps[position]!, state, result]);
    }
    return { id, token: row.token!, setup: JSON.parse(row.setup!), steps };
  }

  /** Lists the runs, newest first. */
  list(): RunSummary[] {
    const rows = this.#database
      .prepare(
        `SELECT id, title, command, state, started, tally, setup -> 'drive' AS drive, setup ->> 'isOpen' AS isOpen,
           setup ->> 'origin' AS origin, setup ->> 'destination' AS destination, setup ->> '$.roots[#-1]' AS lastRoot
         FROM runs ORDER BY id DESC`,
      )
      .all() as (RunSummary & { tally: string; drive: string | null; lastRoot: string | null })[];
    return rows.map(({ drive, isOpen, origin, destination, lastRoot, ...row }) => {
      // The first release recorded a sort's destination only as the last of its roots.
      const folder = destination ?? (!drive && /^(Copy|Move|Link)\b/.test(row.title) ? lastRoot : undefined);
      return {
        ...row,
        tally: JSON.parse(row.tally),
        ...(drive && { drive: JSON.parse(drive) }),
        ...(isOpen && { isOpen: true }),
        ...(origin && { origin }),
        ...(folder && { destination: folder }),
      };
    });
  }

  mark(run: { id: number }, changes: readonly Change<AnyOperation>[]): void {
    if (changes.length === 0) return;
    const stored = changes.map(([{ position }, state, result]): StoredChange =>
      result ? [position, state, result] : [position, state],
    );
    const insert = this.#database.prepare('INSERT INTO progress (run, changes_json) VALUES (?, ?)');
    this.#change(() => insert.run(run.id, JSON.stringify(stored)));
    changes.forEach(change);
  }

  setState(id: number, state: RunState, tally?: Tally): void {
    const update = this.#database.prepare('UPDATE runs SET state = ?, tally = coalesce(?, tally) WHERE id = ?');
    this.#change(() => update.run(state, tally ? JSON.stringify(tally) : null, id));
  }

  delete(id: number): void {
    this.#change(() => this.#database.prepare('DELETE FROM runs WHERE id = ?').run(id));
  }

  #store(run: number, first: number, operations: AnyOperation[]): void {
    const insert = this.#database.prepare('INSERT INTO operations (run, first, deflated_json) VALUES (?, ?, ?)');
    insert.run(run, first, zlib.deflateSync(JSON.stringify(operations), { level: 1 }));
  }

  #change<T>(change: () => T): T {
    try {
      return this.#database.transaction(change).immediate();
    } catch (error) {
      throw new FileError(this.#database.name, `the journal cannot be written: ${(error as Error).message}`);
    }
  }
}

function change([step, state, result = step.result]: Change<AnyOperation>): void {
  step.state = state;
  step.result = result;
}

function pendingStep<O extends AnyOperation>(operation: O, position: number): Step<O> {
  return { position, operation, state: 'pending', result: {} };
}

export function stepsOf<K extends Operation['kind']>(
  run: Run,
  kind: K,
  ...states: StepState[]
): Step<Extract<Operation, { kind: K }>>[] {
  return run.steps.filter(
    (step): step is Step<Extract<Operation, { kind: K }>> =>
      step.operation.kind === kind && states.includes(step.state),
  );
}
