import os from 'node:os';

import { Meter, Thread, workerEntry } from '../base/index.ts';
import { type Depth, USUAL_DEPTH } from './inspect.ts';
import { batchesOf, Lanes, type Span } from './lanes.ts';
import { type Batch, fileTasks, type JobItem, type JobName, type Outcome } from './tasks.ts';
import type { WorkerTasks } from './worker.ts';

export interface Progress {
  done: number;
  total: number;
  bytes: number;
  totalBytes: number;
}

export interface PoolJob<K extends JobName> {
  job: K;
  items: readonly JobItem<K>[];
  /** The bytes that an item will count. */
  weigh(item: JobItem<K>): number;
  /** Called on the caller's thread as each batch ends, with the outcomes of the items from index `start`. */
  onOutcomes(outcomes: Outcome<K>[], start: number): void;
  /** Slow for its size, so worth threads and small batches. */
  heavy?: boolean;
  depth?: Depth;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** A file costs about as much to open and close as this many bytes do to read. */
const FILE_COST = 32 << 10;
const BATCH_COST = 16 << 20;
const HEAVY_FACTOR = 16;
/** Less than this is done before a thread would have started. */
const INLINE_COST = 16 << 20;
const MAX_THREADS = 8;

/** Spreads file work over threads, in batches. */
export class WorkerPool {
  readonly #threads: Thread<WorkerTasks>[];
  readonly #scratch: string;

  /** With no threads, everything runs on the caller's. */
  constructor({ threads = Math.min(os.availableParallelism(), MAX_THREADS), scratch = os.tmpdir() } = {}) {
    const entry = workerEntry(import.meta.url, './worker.ts', './file-worker.js');
    const resourceLimits = { maxYoungGenerationSizeMb: 4 };
    this.#threads = Array.from({ length: threads }, () => new Thread(entry, { resourceLimits }));
    this.#scratch = scratch;
  }

  /** Does a job for each item. It returns early, without an error, once `signal` aborts. */
  async work<K extends JobName>(request: PoolJob<K>): Promise<void> {
    const { job, items, signal, depth = USUAL_DEPTH } = request;
    if (items.length === 0 || signal?.aborted) return;
    const weights = items.map(request.weigh);
    const totalBytes = weights.reduce((sum, weight) => sum + weight, 0);
    const cost = (bytes: number, files: number): number =>
      bytes * (request.heavy ? HEAVY_FACTOR : 1) + files * FILE_COST;
    const meter = new Meter();
    const small = this.#threads.length === 0 || cost(totalBytes, items.length) < INLINE_COST;
    const costs = weights.map((weight) => cost(weight, 1));
    const batches = batchesOf(costs, BATCH_COST);
    let done = 0;

    const report = (): void =>
      request.onProgress?.({ done, total: items.length, bytes: Math.min(meter.bytes, totalBytes), totalBytes });

    type Take = () => Span | undefined;
    type Run = (batch: Batch<K>) => Promise<Outcome<K>[]>;
    const begin = (run: Run, take: Take): { start: number; outcomes: Promise<Outcome<K>[]> } | undefined => {
      const span = meter.cancelled ? undefined : take();
      if (!span) return undefined;
      const part = items.slice(span.start, span.end);
      const batch = { job, items: part, depth, meter: meter.memory, scratch: this.#scratch };
      return { start: span.start, outcomes: run(batch) };
    };

    /** With `ahead`, the next batch is under way while the caller deals with the last. */
    const drain = async (run: Run, take: Take, ahead: boolean): Promise<void> => {
      let running = begin(run, take);
      try {
        while (running) {
          const start = running.start;
          const outcomes = await running.outcomes;
          running = ahead ? begin(run, take) : undefined;
          done += outcomes.length;
          request.onOutcomes(outcomes, start);
          running ??= begin(run, take);
        }
      } catch (error) {
        meter.cancel();
        await Promise.allSettled([running?.outcomes]);
        throw error;
      }
    };

    const inline = async (): Promise<void> => {
      const tasks = fileTasks();
      await drain(tasks.run, () => batches.shift(), false).finally(tasks.release);
    };
    const threads = this.#threads.slice(0, batches.length);
    const lanes = new Lanes(batches, threads.length);
    const onThread = async (thread: Thread<WorkerTasks>, at: number): Promise<void> => {
      const run: Run = async (batch) =>
        JSON.parse(await thread.call('run', { ...batch, items: JSON.stringify(batch.items) }));
      await drain(run, () => lanes.take(at), true).finally(() => thread.call('release', undefined));
    };

    const cancel = (): void => meter.cancel();
    signal?.addEventListener('abort', cancel);
    const timer = setInterval(report, 100);
    report();
    // Every thread must have stopped before the caller cleans up after it.
    const endings = await Promise.allSettled(small ? [inline()] : threads.map(onThread));
    clearInterval(timer);
    signal?.removeEventListener('abort', cancel);
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
    report();
  }

  /** The outcome of every item, in order; with holes after an abort. */
  async map<K extends JobName>(request: Omit<PoolJob<K>, 'onOutcomes'>): Promise<(Outcome<K> | undefined)[]> {
    const all = new Array<Outcome<K> | undefined>(request.items.length).fill(undefined);
    await this.work<K>({
      ...request,
      onOutcomes: (outcomes, start) => outcomes.forEach((outcome, at) => (all[start + at] = outcome)),
    });
    return all;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }
}
