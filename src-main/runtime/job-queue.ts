import { randomUUID } from 'node:crypto';

import { Cancelled, isCancelled, type Log, SerialQueue, UserError } from '../base/index.ts';
import { QUITTING } from '../inbox/index.ts';
import type { JobSummary, JobWorker } from '../operations/index.ts';
import { MAX_FINISHED_JOBS, readFinishedJobs, storeFinishedJob } from './finished-jobs.ts';
import type { Job } from './model.ts';

export interface JobRequest<Result> {
  job: Omit<Job, 'id' | 'state' | 'started'>;
  worker: JobWorker;
  /** Cancels it, as `JobQueue.cancel` does. */
  signal?: AbortSignal;
  work(signal: AbortSignal, report: (progress: Pick<Job, 'phase' | 'progress'>) => void): Promise<Result>;
  /** Without this, or when it gives nothing, a job that ends well leaves the list. */
  summary?(result: Result): JobSummary | undefined;
}

/** Runs jobs, one at a time for each worker, and knows the state of every job that is waiting, running or finished. */
export class JobQueue {
  readonly #home: string;
  readonly #log: Log;
  readonly #onChange: () => void;
  readonly #queues = { files: new SerialQueue(), downloads: new SerialQueue(), mister: new SerialQueue() };
  readonly #active = new Map<string, { job: Job; controller: AbortController }>();
  #finished: Job[];
  #isClosed = false;

  constructor(home: string, log: Log, onChange: () => void) {
    this.#home = home;
    this.#log = log;
    this.#onChange = onChange;
    this.#finished = readFinishedJobs(home);
  }

  /** The waiting and running jobs, oldest first. */
  get active(): Job[] {
    return Array.from(this.#active.values(), ({ job }) => job);
  }

  /** The active jobs, and then the finished ones, newest first. */
  get all(): Job[] {
    return [...this.active, ...this.#finished];
  }

  async run<Result>(request: JobRequest<Result>): Promise<Result> {
    if (this.#isClosed) throw new UserError('Cartwright is closing.', { errorCode: 'CLOSING' });
    const job: Job = { ...request.job, id: randomUUID(), state: 'waiting', started: Date.now() };
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, request.signal ?? []].flat());
    const update = (changes: Partial<Job>): void => {
      Object.assign(job, changes);
      this.#onChange();
    };
    this.#active.set(job.id, { job, controller });
    this.#onChange();
    try {
      const result = await this.#inTurn(request.worker, signal, () => {
        this.#log.info(`Job: ${job.operation}.`);
        update({ state: 'running' });
        return request.work(signal, update);
      });
      this.#finish(job, request.summary?.(result));
      return result;
    } catch (error) {
      const wasCancelled = isCancelled(error) || (signal.aborted && !(error instanceof UserError));
      const isListed = !job.hasOwnNotices && (!wasCancelled || !!request.summary);
      const summary: JobSummary = wasCancelled
        ? { state: 'cancelled', message: 'Cancelled.' }
        : { state: 'failed', message: (error as Error).message };
      this.#finish(job, isListed ? summary : undefined);
      throw wasCancelled ? new Cancelled() : error;
    }
  }

  /** A job that is waiting ends at once, and one that is running at its next safe point. */
  cancel(id: string): void {
    this.#active.get(id)?.controller.abort();
  }

  /** Cancels every job, and waits until each has stopped. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { controller } of this.#active.values()) controller.abort(QUITTING);
    await Promise.all(Object.values(this.#queues).map((queue) => queue.idle()));
  }

  /** Runs `work` after the worker's earlier jobs, unless it is cancelled while it waits. */
  #inTurn<Result>(worker: JobWorker, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Cancelled());
      signal.addEventListener('abort', giveUp);
      this.#queues[worker]
        .run(() => {
          signal.removeEventListener('abort', giveUp);
          if (signal.aborted) throw new Cancelled();
          return work();
        })
        .then(resolve, reject);
    });
  }

  #finish(job: Job, summary: JobSummary | undefined): void {
    this.#active.delete(job.id);
    if (job.state === 'running') this.#log.info(`Job ended: ${job.operation}.`);
    if (summary) {
      const { message, state = 'done', run = job.run } = summary;
      const finished = { ...job, state, message, run, ended: Date.now(), phase: undefined, progress: undefined };
      this.#finished = [finished, ...this.#finished].slice(0, MAX_FINISHED_JOBS);
      try {
        storeFinishedJob(this.#home, finished);
      } catch (error) {
        this.#log.error(`The list of jobs was not saved: ${(error as Error).message}`);
      }
    }
    this.#onChange();
  }
}
