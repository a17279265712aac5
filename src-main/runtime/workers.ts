import { Cancelled, isCancelled, type Log, stackOf, Thread, UserError, workerEntry } from '../base/index.ts';
import {
  type InputOf,
  type OperationEvent,
  type OperationName,
  operations,
  type ResultOf,
  type WorkerName,
} from '../operations/index.ts';
import type { WorkerTasks } from './worker.ts';

export interface CallOptions {
  signal?: AbortSignal;
  onEvent?(event: OperationEvent): void;
}

/** Runs each operation in the worker thread that it names. A thread starts when it is first needed. */
export class Workers {
  readonly #home: string;
  readonly #log: Log;
  readonly #threads = new Map<WorkerName, Thread<WorkerTasks>>();
  #isClosed = false;

  constructor(home: string, log: Log) {
    this.#home = home;
    this.#log = log;
  }

  /** An error that is a bug, and no problem of the user's, is logged with the worker's stack. */
  async call<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    { signal, onEvent }: CallOptions = {},
  ): Promise<ResultOf<Name>> {
    if (this.#isClosed) throw new Cancelled();
    try {
      return (await this.#thread(operations[name].worker).call(
        'run',
        { name, input },
        onEvent,
        signal,
      )) as ResultOf<Name>;
    } catch (error) {
      if (!(error instanceof UserError) && !isCancelled(error)) this.#log.error(`${name} failed: ${stackOf(error)}`);
      throw error;
    }
  }

  /** Ends a thread to free its memory. The next call starts it again. */
  async stop(worker: WorkerName): Promise<void> {
    await this.#threads.get(worker)?.stop();
  }

  /** Ends every thread for good. Calls that are under way or come later fail as cancelled. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(Array.from(this.#threads.values(), (thread) => thread.close()));
  }

  #thread(worker: WorkerName): Thread<WorkerTasks> {
    const entry = workerEntry(import.meta.url, './worker.ts', './runtime-worker.js');
    if (!this.#threads.has(worker)) this.#threads.set(worker, new Thread(entry, { workerData: this.#home }));
    return this.#threads.get(worker)!;
  }
}
