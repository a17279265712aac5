// Finds out from the drive how far a step got when its run was cut, and clears away what it left.

import type { Drive, DriveOperation } from '../drive.ts';
import type { JournalContext } from '../executor.ts';
import { DriveRunContext, type DriveStep, runsOnDrive, tallyOf } from './context.ts';

async function hasHappened(context: DriveRunContext, step: DriveStep): Promise<boolean> {
  const { operation, result } = step;
  if (operation.kind === 'remove') return context.has(result.kept);
  if (operation.kind === 'rename') return !(await context.isStillAt(step, operation.from, operation.path));
  return !(await context.has(result.temporary)) && (await context.has(operation.path));
}

/** Leaves a `ready` step either done or with no trace but its hidden file. */
export async function recoverStep(context: DriveRunContext, step: DriveStep): Promise<void> {
  if (step.state !== 'ready') return;
  if (await hasHappened(context, step)) return context.mark(step, 'done');
  const { kept, made } = step.result;
  if (kept && (await context.has(kept))) await context.drive.rename(kept, step.operation.path);
  if (kept) await context.tidy(kept);
  await context.unmake(made);
  context.mark(step, 'pending', {});
}

/** Removes the hidden file of a step that was not done, from whichever folder was the nearest at the time. */
export async function sweep(context: DriveRunContext, { operation, state }: DriveStep): Promise<void> {
  if (state === 'done' || state === 'ready' || (operation.kind !== 'write' && operation.kind !== 'link')) return;
  const { dirname, join } = context.paths;
  const name = context.temporaryName(operation.path);
  for (let folder = dirname(operation.path); folder !== dirname(folder); folder = dirname(folder)) {
    if (await context.has(join(folder, name))) await context.drive.unlink(join(folder, name));
  }
}

/** Gives the steps that may have a hidden file: the first that is not done, and the rest of its group. */
export function underWay(steps: readonly DriveStep[]): DriveStep[] {
  const first = steps.find(({ state }) => state === 'pending' || state === 'ready');
  const groupOf = ({ operation }: DriveStep): string | undefined =>
    'group' in operation ? operation.group : undefined;
  if (!first || groupOf(first) === undefined) return first ? [first] : [];
  let end = first.position;
  while (end < steps.length && groupOf(steps[end]!) === groupOf(first)) end++;
  return steps.slice(first.position, end).filter(({ state }) => state === 'pending' || state === 'ready');
}

/** Recovers the unfinished runs on a drive. A new run there could take away the evidence of how they ended. */
export async function recoverEarlierRuns(drive: Drive, journal: JournalContext): Promise<void> {
  const { records } = journal;
  for (const { id, state } of runsOnDrive(records, drive)) {
    if (state !== 'stopped' && state !== 'interrupted') continue;
    const run = records.load<DriveOperation>(id);
    const context = new DriveRunContext(drive, { ...journal, run });
    for (const step of run.steps) await recoverStep(context, step);
    records.setState(id, 'stopped', tallyOf(run));
  }
}
