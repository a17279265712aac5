// How an operation is declared. The window's types and IPC, and the runtime's dispatch, are derived from these fields.
import type * as v from 'valibot';

import type { Progress } from '../files/index.ts';
import type { InboxReport } from '../inbox/index.ts';
import type { JobContext, JobPhase, Services } from '../services.ts';
import type { Settings } from '../settings/index.ts';
import type { ScriptUpdate } from './card-script-console.ts';

/** Jobs wait only for the jobs of their own worker, so a download does not wait behind a sort. */
export type JobWorker = 'files' | 'downloads' | 'mister';
export type WorkerName = JobWorker | 'queries' | 'scanner' | 'verifier' | 'watcher';

/** What an operation may change. The runtime then rescans, drops previews and tells the window, as each needs. */
export type Change = 'files' | 'device' | 'dats' | 'library' | 'libraryFolders';

export interface Notice {
  text: string;
  isProblem: boolean;
  /** It tells of neither a success nor a problem. */
  isNeutral?: boolean;
  /** What an inbox did, which the notice opens. */
  report?: InboxReport;
}

/** What an operation can tell while it runs. */
export type OperationEvent =
  | { kind: 'progress'; phase: JobPhase; progress?: Progress }
  | { kind: 'notice'; notice: Notice }
  | { kind: 'cardScript'; update: ScriptUpdate }
  | { kind: 'libraryChanged' }
  | { kind: 'foldersSettled'; key: string };

export interface OperationContext extends JobContext {
  services: Services;
  emit(event: OperationEvent): void;
}

/** What a job is called in the list of jobs, and what it works on. */
export interface JobLabel {
  title: string;
  /** A profile's name. */
  profile?: string;
  /** A MiSTer's id. */
  device?: string;
  /** The journal's run. */
  run?: number;
}

/** How a job that threw no error has ended. */
export interface JobSummary {
  message: string;
  state?: 'done' | 'failed' | 'cancelled';
  /** The run that it made. Without one, it has changed no `files` and no `device`. */
  run?: number;
}

type Run<Input, Result> = (context: OperationContext, input: Input) => Result;

interface Declaration<Input, Result> {
  /** With a schema, the window may call it. Without one, only the main process may. */
  input?: v.GenericSchema<unknown, Input>;
  changes?: readonly Change[];
  run: Run<Input, Result>;
}

export interface Query<Input = never, Result = unknown> extends Declaration<Input, Result> {
  kind: 'query';
  worker: WorkerName;
}

export interface JobOperation<Input = never, Result = unknown> extends Declaration<Input, Result> {
  kind: 'job';
  worker: JobWorker;
  label(input: Input, names: LabelNames): JobLabel;
  /** A job without one, such as a preview, stays in the list of jobs only if it fails. */
  summary?(result: Awaited<Result>, input: Input): JobSummary | undefined;
  /** It gives a `planId`, which holds until one of these changes. */
  planDependsOn?: readonly Change[];
  /** Its caller tells the user how it went, and tries again by itself if need be. */
  hasOwnNotices?: boolean;
  /** The user is told this, and asked, before the app quits in the middle of it. */
  quitWarning?: string;
}

/** What a label can be made from, on the main thread. */
export interface LabelNames {
  settings: Settings;
  /** The label of the preview that made a plan. */
  planLabel(planId: string): JobLabel | undefined;
}

type Options<T> = Omit<T, 'kind' | 'worker' | 'input'> & Partial<Pick<T, keyof T & 'worker'>>;
type WithInput<Input> = { input: v.GenericSchema<unknown, Input> };

/** Declares an operation that answers at once. */
export function query<Input, Result>(
  options: Options<Query<Input, Result>> & WithInput<Input>,
): Query<Input, Result> & WithInput<Input> {
  return { kind: 'query', worker: 'queries', ...options };
}

/** Declares an operation that takes long. It gets an id, a place in its worker's queue, progress and a cancel. */
export function job<Input, Result>(
  options: Options<JobOperation<Input, Result>> & WithInput<Input>,
): JobOperation<Input, Result> & WithInput<Input> {
  return { kind: 'job', worker: 'files', ...options };
}

/** Declares a query that the window may not call. */
export function internalQuery<Result, Input = undefined>(
  run: Run<Input, Result>,
  worker: WorkerName = 'queries',
): Query<Input, Result> {
  return { kind: 'query', worker, run };
}

/** Declares a job that the window may not call. */
export function internalJob<Input, Result>(options: Options<JobOperation<Input, Result>>): JobOperation<Input, Result> {
  return { kind: 'job', worker: 'files', ...options };
}

/** Runs an operation on the calling thread, as the command line does. */
export function runHere<Input, Result>(
  { run }: Declaration<Input, Result>,
  input: Input,
  services: Services,
  context: JobContext = {},
): Result {
  return run({ ...context, services, emit: () => {} }, input);
}

/** Makes a function that gives each thread one value of its own, made when it is first needed. */
export function perThread<T>(make: (services: Services) => T): (services: Services) => T {
  const made = new WeakMap<Services, T>();
  return (services) => {
    if (!made.has(services)) made.set(services, make(services));
    return made.get(services)!;
  };
}
