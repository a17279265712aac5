import { Cancelled, type Problem } from '../base/index.ts';
import type { ChecksumCache, Remembered } from './cache.ts';
import type { WorkerPool, Progress } from './worker-pool.ts';
import type { FoundFile } from './find.ts';
import type { Depth, Facts } from './inspect.ts';

export interface ScannedFile extends FoundFile {
  facts: Facts;
}

export interface ScanContext {
  workerPool: WorkerPool;
  cache?: ChecksumCache;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface Scan {
  files: ScannedFile[];
  /** Files that could not be read; they are not among `files`. */
  unreadable: Problem[];
  /** How many were not in the cache. */
  read: number;
}

/** Finds out what files hold, from the cache where it can. The objects in `found` gain their facts in place. */
export async function scanFiles(found: readonly FoundFile[], depth: Depth, context: ScanContext): Promise<Scan> {
  const { workerPool, cache, signal, onProgress } = context;
  const files = found as readonly (FoundFile & { facts?: Facts })[];
  // Testing is asking for a fresh look.
  const recalled = depth.entries === 'all' ? undefined : cache?.recall(found, depth);
  files.forEach((file, at) => (file.facts = recalled?.[at]));
  const unknown = files.filter((file) => !file.facts);
  const unreadable: Problem[] = [];

  await workerPool.work({
    job: 'inspect',
    items: unknown.map(({ path, size }) => ({ path, size })),
    weigh: ({ size }) => size,
    depth,
    signal,
    onProgress,
    onOutcomes(outcomes, start) {
      const learned: Remembered[] = [];
      outcomes.forEach((outcome, at) => {
        if ('problem' in outcome) return void unreadable.push(outcome.problem);
        const file = unknown[start + at]!;
        file.facts = outcome.value;
        // An archive that would not open may lack only a tool, which can be installed before the next run.
        if (!file.facts.damage || file.path.toLowerCase().endsWith('.zip')) learned.push({ file, facts: file.facts });
      });
      cache?.remember(learned, depth);
    },
  });
  if (signal?.aborted) throw new Cancelled();
  return { files: files.filter((file): file is ScannedFile => !!file.facts), unreadable, read: unknown.length };
}
