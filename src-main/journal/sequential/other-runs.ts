// Keeps an unfinished run's record true when another run on its drive does the same steps, as sending again does.

import type { DriveOperation } from '../drive.ts';
import { type Change, RESUMABLE, type RunState, type RunSummary } from '../records.ts';
import { type DriveRun, type DriveRunContext, type DriveStep, runsOnDrive, tallyOf } from './context.ts';
import { sweep, underWay } from './recover.ts';

type DriveChange = Change<DriveOperation>;

/** Gives a text that is the same for two steps with the same effect. */
function effectOf({ operation }: DriveStep): string {
  const { kind, path } = operation;
  if (kind === 'write') return `write ${operation.size} ${path}`;
  if (kind === 'link') return `link ${operation.target}\0${path}`;
  return kind === 'rename' ? `rename ${operation.from}\0${path}` : `${kind} ${path}`;
}

const isLeftToDo = ({ state }: DriveStep): boolean => state === 'pending' || state === 'failed';

function otherRuns({ records, drive, run }: DriveRunContext): RunSummary[] {
  return runsOnDrive(records, drive).filter(({ id, isOpen }) => id !== run.id && !isOpen);
}

/** Changes steps of a run that is not under way, and gives it the state that they then add up to. */
function update({ records }: DriveRunContext, run: DriveRun, before: RunState, changes: DriveChange[]): void {
  if (changes.length === 0) return;
  records.mark(run, changes);
  const has = (state: DriveStep['state']): boolean => run.steps.some((step) => step.state === state);
  const unfinished = before === 'interrupted' ? before : 'stopped';
  records.setState(
    run.id,
    has('pending') || has('ready') ? unfinished : has('failed') ? 'failed' : 'done',
    tallyOf(run),
  );
}

/** Marks as `skipped`, in the drive's unfinished runs, the steps that this run has just `done`. */
export async function skipStepsOfOthers(context: DriveRunContext, done: DriveStep[], isLost: boolean): Promise<void> {
  const effects = new Set(done.map(effectOf));
  for (const { id, state } of otherRuns(context).filter(({ state }) => RESUMABLE.includes(state))) {
    const other = context.records.load<DriveOperation>(id);
    const halfSent = underWay(other.steps);
    const same = other.steps.filter((step) => isLeftToDo(step) && effects.has(effectOf(step)));
    const changes = same.map((step): DriveChange => [step, 'skipped', { doneBy: context.run.id }]);
    update(context, other, state, changes);
    // Both runs have been recorded by now, so a failure here leaves only a hidden file.
    for (const step of halfSent) if (step.state === 'skipped' && !isLost) await sweep(context, step).catch(() => {});
  }
}

/** After an undo, gives other runs back the steps that they had skipped for this one, so that they can be finished. */
export async function reopenStepsOfOthers(context: DriveRunContext, isLost: boolean): Promise<void> {
  const undone = new Set(context.run.steps.filter(({ state }) => state === 'undone').map(effectOf));
  for (const { id, state } of otherRuns(context).filter(({ tally }) => tally.skipped)) {
    const other = context.records.load<DriveOperation>(id);
    const same = other.steps.filter((step) => step.result.doneBy === context.run.id && undone.has(effectOf(step)));
    if (state === 'done' || RESUMABLE.includes(state)) {
      const changes = same.map((step): DriveChange => [step, 'pending', {}]);
      update(context, other, state, changes);
    } else if (same.length > 0 && !isLost) {
      // It was undone first, and could not remove the folders that it had made while this run's files were in them.
      const made = other.steps.flatMap(({ state, result }) => (state === 'undone' && result.made) || []);
      await context.unmake(made).catch(() => {});
    }
  }
}

async function isInEffect(context: DriveRunContext, { operation }: DriveStep): Promise<boolean> {
  return (await context.has(operation.path)) !== (operation.kind === 'remove');
}

/** Before a run is resumed, makes each step that it has not done `pending`, or `skipped` if another run's work stands. */
export async function resetRemainingSteps(context: DriveRunContext): Promise<void> {
  const { run, records } = context;
  const doneBy = new Map<string, number>();
  for (const { id } of otherRuns(context).filter(({ id }) => id > run.id)) {
    for (const step of records.load<DriveOperation>(id).steps)
      if (step.state === 'done') doneBy.set(effectOf(step), id);
  }
  const changes: DriveChange[] = [];
  for (const step of run.steps.filter((step) => isLeftToDo(step) || step.state === 'skipped')) {
    const other = doneBy.get(effectOf(step)) ?? step.result.doneBy;
    if (other !== undefined && (await isInEffect(context, step))) changes.push([step, 'skipped', { doneBy: other }]);
    else if (step.state !== 'pending') changes.push([step, 'pending', {}]);
  }
  records.mark(run, changes);
}
