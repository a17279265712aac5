// The executor of runs on a drive that may be far away: it does one step at a time, in the plan's order.

import { Cancelled, problemAt, UserError } from '../../base/index.ts';
import { type Drive, DriveLost, type DriveOperation, type DrivePlan } from '../drive.ts';
import { type Executor, type JournalContext, nothingToDo, type RunContext, type RunOutcome } from '../executor.ts';
import { emptyTally, type RunState, type Setup } from '../records.ts';
import { applyGroup, applySteps } from './apply.ts';
import { type DriveStep, DriveRunContext, tallyOf } from './context.ts';
import { reopenStepsOfOthers, resetRemainingSteps, skipStepsOfOthers } from './other-runs.ts';
import { recoverEarlierRuns } from './recover.ts';
import { undoSteps } from './undo.ts';

/** A run whose caller decides each step after the last. */
export interface OpenRun {
  /** Does one step. A failure throws, and the run can go on. */
  do(operation: DriveOperation): Promise<void>;
}

export type RunHeading = Pick<DrivePlan, 'title' | 'command' | 'roots'>;

const isDone = ({ state }: DriveStep): boolean => state === 'done';
const hasChanged = ({ state, operation, result }: DriveStep): boolean =>
  state === 'ready' || (state === 'done' && (operation.kind !== 'folder' || !!result.made?.length));

async function connect(context: RunContext<DriveOperation>): Promise<DriveRunContext> {
  return new DriveRunContext(await context.openDrive(context.run.setup.drive!), context);
}

async function begin(
  drive: Drive,
  plan: DrivePlan,
  extra: Partial<Setup>,
  context: JournalContext,
): Promise<DriveRunContext> {
  await recoverEarlierRuns(drive, context);
  const run = context.records.create(plan, [], { ...extra, drive: drive.address });
  return new DriveRunContext(drive, { ...context, run });
}

/** Does `work`, and tells whether the drive was lost meanwhile. The loss is then among the run's problems. */
async function losesDrive({ run, problems }: DriveRunContext, work: () => Promise<void>): Promise<boolean> {
  try {
    await work();
    return false;
  } catch (error) {
    if (!(error instanceof DriveLost)) throw error;
    problems.push(problemAt(run.setup.roots[0] ?? '', error));
    return true;
  }
}

/** Records how a run has ended. One that changed nothing is dropped, unless it lost its drive with a file half sent. */
function end({ run, records, problems }: DriveRunContext, state: RunState, isLost: boolean): RunOutcome {
  const tally = tallyOf(run);
  if (isLost || tally.skipped || run.steps.some(hasChanged)) {
    records.setState(run.id, state, tally);
    return { id: run.id, state, tally, problems, isLost };
  }
  records.delete(run.id);
  return { state, tally: { ...emptyTally(tally.planned), failed: tally.failed }, problems };
}

/** Does a run's pending steps. */
async function finish(context: DriveRunContext): Promise<RunOutcome> {
  const { run, signal } = context;
  const remaining = run.steps.filter((step) => !isDone(step));
  let state: RunState = 'done';
  const isLost = await losesDrive(context, async () => {
    await applySteps(context);
    if (remaining.every((step) => isDone(step) || step.state === 'skipped')) return;
    state = remaining.some((step) => step.state === 'failed') && !signal?.aborted ? 'failed' : 'stopped';
    if (run.setup.isAllOrNothing) await undoSteps(context);
  });
  const wasUndoing = run.setup.isAllOrNothing && state !== 'done';
  const outcome = end(context, !isLost ? state : wasUndoing ? 'undo-interrupted' : 'stopped', isLost);
  await skipStepsOfOthers(context, remaining.filter(isDone), isLost);
  return outcome;
}

/** Lets `work` do steps one by one, as a run that can be undone but not finished later. */
export async function applyOpenRun(
  { drive, heading, work }: { drive: Drive; heading: RunHeading; work(run: OpenRun): Promise<void> },
  journal: JournalContext,
): Promise<RunOutcome> {
  const context = await begin(drive, { ...heading, operations: [] }, { isOpen: true }, journal);
  const { run, records, signal } = context;
  let isLost = false;
  async function doStep(operation: DriveOperation): Promise<void> {
    if (signal?.aborted) throw new Cancelled();
    if (isLost) throw new DriveLost('The drive has been lost.');
    const step = records.append(run, operation);
    try {
      await applyGroup(context, [step], () => {});
    } catch (error) {
      isLost = error instanceof DriveLost || step.state === 'ready';
      throw error;
    }
  }
  try {
    await work({ do: doStep });
  } catch (error) {
    end(context, 'stopped', isLost);
    throw error;
  } finally {
    await skipStepsOfOthers(context, run.steps.filter(isDone), isLost);
  }
  // Its caller has dealt with the steps that failed.
  return end(context, isLost || signal?.aborted ? 'stopped' : 'done', isLost);
}

export const sequentialExecutor: Executor<DriveOperation, { drive: Drive; plan: DrivePlan }> = {
  tally: tallyOf,

  outlook(run) {
    const steps = run.steps.filter((step) => isDone(step) && step.operation.kind !== 'folder');
    const lost = steps.filter(({ result }) => result.isEmptied).map(({ operation }) => operation.path);
    return { reversible: steps.length - lost.length, lost, unreachable: [], staying: [] };
  },

  recover() {
    // That needs the drive, which may be off. `recoverEarlierRuns` does it before the next run there.
  },

  async apply({ drive, plan }, context) {
    if (plan.operations.length === 0) return nothingToDo();
    return finish(await begin(drive, plan, { isAllOrNothing: plan.isAllOrNothing }, context));
  },

  async resume(given) {
    const { run, records } = given;
    if (run.setup.isOpen)
      throw new UserError(`Run ${run.id} is a script's, which cannot go on. Undo it, or run it again.`);
    const context = await connect(given);
    if (await losesDrive(context, () => resetRemainingSteps(context))) return end(context, 'stopped', true);
    records.setState(run.id, 'running');
    return finish(context);
  },

  async undo(given) {
    const { run, records, signal, problems } = given;
    const context = await connect(given);
    records.setState(run.id, 'undoing');
    const isLost = await losesDrive(context, () => undoSteps(context, signal));
    const isLeft = run.steps.some(hasChanged);
    const state = isLost || (isLeft && signal?.aborted) ? 'undo-interrupted' : isLeft ? 'partly-undone' : 'undone';
    const tally = tallyOf(run);
    records.setState(run.id, state, tally);
    await reopenStepsOfOthers(context, isLost);
    return { id: run.id, state, tally, problems, isLost };
  },

  async empty(given, { state }) {
    const { run, records } = given;
    const context = await connect(given);
    let freed = 0;
    for (const step of run.steps.filter(isDone)) {
      const { kept } = step.result;
      if (!kept) continue;
      freed += await context.erase(kept);
      await context.tidy(kept);
      context.mark(step, 'done', { ...step.result, isEmptied: true, isGoingBack: undefined });
      records.setState(run.id, state, tallyOf(run));
    }
    return freed;
  },
};
