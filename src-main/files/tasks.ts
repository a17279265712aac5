import { Cancelled, Meter, type Problem, problemAt } from '../base/index.ts';
import { OpenArchives } from './archives/open-archives.ts';
import { type Copy, prove, type Sum, sumOf } from './compare.ts';
import { type Depth, type Facts, inspect, type ReadContext } from './inspect.ts';
import { describe, type PatchInfo } from './patching.ts';
import { type WriteRequest, produce } from './produce.ts';
import { type Place, readPlace, type Source } from './source.ts';

interface Jobs {
  inspect: { item: { path: string; size: number }; result: Facts };
  produce: { item: WriteRequest; result: Facts | undefined };
  prove: { item: { path: string; copies: Copy[] }; result: Sum | undefined };
  describePatch: { item: Place; result: PatchInfo | undefined };
  sum: { item: Source; result: Sum };
}

export type JobName = keyof Jobs;
export type JobItem<K extends JobName> = Jobs[K]['item'];
/** Items and outcomes cross threads as JSON, so a `value` that is undefined arrives absent. */
export type Outcome<K extends JobName> = { value: Jobs[K]['result'] } | { problem: Problem };

export interface Batch<K extends JobName> {
  job: K;
  items: JobItem<K>[];
  depth: Depth;
  meter: SharedArrayBuffer;
  scratch: string;
}

type Context = ReadContext & { depth: Depth; flushed: Set<string> };

const JOBS: { [K in JobName]: (item: JobItem<K>, context: Context) => Promise<Jobs[K]['result']> } = {
  inspect: (file, context) => inspect(file, context.depth, context),
  produce: (request, context) => produce(request, context.depth, context),
  prove: ({ copies }, context) => prove(copies, context.flushed, context),
  describePatch: async (place, context) => describe(place.entry?.name ?? place.path, await readPlace(place, context)),
  sum: (source, context) => sumOf(source, context),
};

/** Makes the functions that do one thread's file work. Archives stay open from batch to batch, until `release`. */
export function fileTasks(): {
  run<K extends JobName>(batch: Batch<K>): Promise<Outcome<K>[]>;
  release(): void;
} {
  let archives: OpenArchives | undefined;
  return {
    /** Does a batch. After a cancel, there are fewer outcomes than items. */
    async run<K extends JobName>(batch: Batch<K>): Promise<Outcome<K>[]> {
      const meter = new Meter(batch.meter);
      archives ??= new OpenArchives(batch.scratch);
      archives.checkpoint = () => meter.add(0);
      const context: Context = {
        archives,
        depth: batch.depth,
        flushed: new Set(),
        onBytes: (count) => meter.add(count),
      };
      const outcomes: Outcome<K>[] = [];
      for (const item of batch.items) {
        if (meter.cancelled) break;
        try {
          outcomes.push({ value: await JOBS[batch.job](item, context) });
        } catch (error) {
          if (error instanceof Cancelled) break;
          outcomes.push({ problem: problemAt(item.path, error) });
        }
      }
      return outcomes;
    },
    release(): void {
      archives?.closeAll();
      archives = undefined;
    },
  };
}
