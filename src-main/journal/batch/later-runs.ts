import { occupantOf, sourcesOf } from '../../files/index.ts';
import type { Operation } from '../operations.ts';
import type { Change, Run } from '../records.ts';
import type { RunContext } from '../executor.ts';

/** The files that some runs have made, and those that they have moved away or removed. */
function changesOf(runs: Iterable<Run>): { made: Set<string>; taken: Set<string> } {
  const made = new Set<string>();
  const taken = new Set<string>();
  for (const { steps } of runs) {
    for (const { operation, state } of steps) {
      if (state !== 'done') continue;
      if (operation.kind === 'write' || operation.kind === 'rename') made.add(operation.path);
      if (operation.kind === 'rename') taken.add(operation.from);
      if (operation.kind === 'remove') taken.add(operation.path);
    }
  }
  return { made, taken };
}

function* laterSorts({ records, run }: RunContext): Generator<Run> {
  for (const { id, drive } of records.list()) if (id > run.id && !drive) yield records.load(id);
}

/**
 * Marks as `skipped` the unfinished steps whose work a later run has done. They would otherwise fail one by one, on a
 * name that is taken or a file that has gone.
 */
export function skipStepsDoneLater(context: RunContext): void {
  const { run, records } = context;
  const { made, taken } = changesOf(laterSorts(context));
  const toRemove = new Set(run.steps.flatMap(({ operation }) => (operation.kind === 'remove' ? operation.path : [])));
  const isMade = (file: string): boolean => made.has(file) && !!occupantOf(file);
  const isGone = (file: string): boolean => taken.has(file) && !occupantOf(file);

  function isDone(operation: Operation): boolean {
    if (operation.kind === 'prune') return false;
    if (operation.kind === 'remove') return isGone(operation.path);
    if (operation.kind === 'rename') return isGone(operation.from) || isMade(operation.path);
    // A file that both runs were to move has been moved. A copy whose source has gone is a true failure.
    const isMoved = sourcesOf(operation.content).some(({ path }) => toRemove.has(path) && isGone(path));
    return isMoved || isMade(operation.path);
  }

  const done = run.steps.filter(({ state, operation }) => state === 'pending' && isDone(operation));
  const changes = done.map((step): Change => [step, 'skipped']);
  records.mark(run, changes);
}
