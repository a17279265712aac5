import type { Problem } from '../base/index.ts';
import type { ChecksumCache, WorkerPool, Depth, Progress } from '../files/index.ts';
import type { Operation } from './operations.ts';
import type { AnyOperation, Records, Run, RunState, Tally } from './records.ts';

export interface RunOutcome {
  /** Absent when nothing was changed, so that there is nothing to undo. */
  id?: number;
  state: RunState;
  tally: Tally;
  /** Going forward, what failed. Going back, what was left alone. */
  problems: Problem[];
  /** It stopped because its drive could no longer be reached. */
  isLost?: boolean;
}

export type Activity = 'waiting' | 'writing' | 'renaming' | 'verifying' | 'restoring' | 'checking';

/** What a caller lends to a run. */
export interface FileWorkContext {
  workerPool: WorkerPool;
  /** New files are entered in it, as deeply as `depth` asks. */
  cache?: ChecksumCache;
  depth?: Depth;
  signal?: AbortSignal;
  onProgress?(activity: Activity, progress: Progress): void;
}

/** One pass over a run, forwards or backwards, under the journal's lock. */
export interface RunContext<O extends AnyOperation = Operation> extends FileWorkContext {
  home: string;
  records: Records;
  run: Run<O>;
  problems: Problem[];
}

/** The options that make a workerPool's work report to the session's caller and stop with it. */
export function watched(
  { signal, onProgress }: RunContext,
  activity: Activity,
): { signal?: AbortSignal; onProgress(progress: Progress): void } {
  return { signal, onProgress: (progress) => onProgress?.(activity, progress) };
}

/** Hands out `items` a few hundred at a time, letting a cancel and progress through between them. */
export async function* inBatches<T>(session: RunContext, activity: Activity, items: readonly T[]): AsyncGenerator<T[]> {
  for (let done = 0; done < items.length && !session.signal?.aborted; done += 500) {
    session.onProgress?.(activity, { done, total: items.length, bytes: 0, totalBytes: 0 });
    yield items.slice(done, done + 500);
    await new Promise(setImmediate);
  }
}
