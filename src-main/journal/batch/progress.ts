import type { Progress } from '../../files/index.ts';
import type { Activity, RunContext } from '../executor.ts';

/** Gives the options that make a worker pool's job report its progress as `activity`, and stop with the run. */
export function reportingAs(
  { signal, onProgress }: RunContext,
  activity: Activity,
): { signal?: AbortSignal; onProgress(progress: Progress): void } {
  return { signal, onProgress: (progress) => onProgress?.(activity, progress) };
}

/** Hands out `items` a few hundred at a time, letting a cancel and progress through between them. */
export async function* inBatches<T>(context: RunContext, activity: Activity, items: readonly T[]): AsyncGenerator<T[]> {
  for (let done = 0; done < items.length && !context.signal?.aborted; done += 500) {
    context.onProgress?.(activity, { done, total: items.length, bytes: 0, totalBytes: 0 });
    yield items.slice(done, done + 500);
    await new Promise(setImmediate);
  }
}
