import fs from 'node:fs';

import { problemAt } from '../../base/index.ts';
import { folderOf, hasStamp, isWithin, occupantOf, statOf } from '../../files/index.ts';
import { AWAY, discard, isTaken, putBack, removeIfEmpty, temporaryOf, tidyKeeps } from './disk.ts';
import { swapIn } from './apply.ts';
import type { Operation } from '../operations.ts';
import { type Change, type Run, type Step, stepsOf } from '../records.ts';
import type { RunContext } from '../executor.ts';

const exists = (file?: string): boolean => file !== undefined && occupantOf(file) !== undefined;

/** Tells whether a `ready` step's drive is away. Its folder was there when the step began. */
const isAway = ({ operation }: Step): boolean =>
  operation.kind !== 'prune' && !exists(folderOf(operation.kind === 'rename' ? operation.from : operation.path));

/** Whether the folder that a run has put files into has gone or is empty, as a mount point is without its drive. */
export function isDestinationAway({ steps }: Run, destination: string): boolean {
  const hasWritten = steps.some(
    ({ state, operation: { kind, path } }) =>
      state === 'done' && (kind === 'write' || kind === 'rename') && isWithin(destination, path),
  );
  return hasWritten && (!statOf(destination)?.isDirectory() || fs.readdirSync(destination).length === 0);
}

/** After a crash, finds out from the disk which way each `ready` step went. One on an absent drive stays `ready`. */
export function recoverSteps(context: RunContext): void {
  const { run, records, problems } = context;
  const changes: Change[] = [];
  const away = new Set(run.steps.filter((step) => step.state === 'ready' && isAway(step)));
  for (const { operation } of away) problems.push({ path: operation.path, reason: AWAY });
  const inDoubt = <K extends Operation['kind']>(kind: K): Step<Extract<Operation, { kind: K }>>[] =>
    stepsOf(run, kind, 'ready').filter((step) => !away.has(step));

  for (const step of inDoubt('write')) {
    const { path, replaces } = step.operation;
    if (!exists(temporaryOf(run, step))) changes.push([step, exists(path) ? 'done' : 'pending']);
    else if (!replaces) changes.push([step, 'pending']);
    else {
      // Its source may have been replaced already, so it cannot be made again. It was flushed, so it need not be.
      try {
        swapIn(context, step);
        changes.push([step, 'done']);
      } catch (error) {
        const { reason } = problemAt(path, error);
        changes.push([step, 'failed', { ...step.result, error: `${path}: ${reason}` }]);
      }
    }
  }
  for (const step of inDoubt('rename')) {
    const { from, path, stamp } = step.operation;
    // A move between drives can die with the file under both names, which calls for no more than leaving both.
    changes.push([step, isTaken(from, path) && (hasStamp(from, stamp) || !exists(path)) ? 'pending' : 'done']);
  }
  for (const step of stepsOf(run, 'remove', 'ready', 'failed')) putBack(run, step);
  for (const step of inDoubt('remove')) {
    const isStillThere = hasStamp(step.operation.path, step.operation.stamp);
    if (isStillThere && step.result.kept) discard(step.result.kept);
    changes.push([step, isStillThere ? 'pending' : 'done']);
  }
  for (const step of inDoubt('prune')) changes.push([step, exists(step.operation.path) ? 'pending' : 'done']);
  records.mark(run, changes);
  sweep(run);
}

/** Clears away what unfinished steps left: temporary files, and new folders that nothing went into. */
export function sweep(run: Run): void {
  // The temporary file of a `ready` step is the evidence that `recoverSteps` goes by.
  const unfinished = run.steps.filter(({ state }) => state === 'pending' || state === 'failed');
  for (const step of unfinished) {
    discard(temporaryOf(run, step));
    if (step.result.kept) discard(temporaryOf(run, step, step.result.kept));
  }
  if (unfinished.length > 0) run.setup.newFolders.toReversed().forEach(removeIfEmpty);
  tidyKeeps(run);
}
