// The executor of sorts: it works on this machine's files, in batches, on a pool of threads.

import fs from 'node:fs';

import { FileError } from '../../base/index.ts';
import { occupantOf } from '../../files/index.ts';
import { type Executor, nothingToDo, type RunContext, type RunOutcome } from '../executor.ts';
import type { Operation, Plan } from '../operations.ts';
import { type Change, type Run, type SortNotes, type Step, type Tally, tallySteps } from '../records.ts';
import { applySteps } from './apply.ts';
import { AWAY, missingFolders, tidyKeeps } from './disk.ts';
import { skipStepsDoneLater } from './later-runs.ts';
import { isDestinationAway, recoverSteps, sweep } from './recover.ts';
import { undoSteps } from './undo.ts';
import { isKeepReachable, outlookOf } from './undo-outlook.ts';

const tallyOf = (run: Run): Tally =>
  tallySteps(run.steps, ({ result }) => (result.kept ? occupantOf(result.kept)?.size : undefined));

/** Records how a run has ended. */
function end({ run, records, problems }: RunContext, state: RunOutcome['state'], tally = tallyOf(run)): RunOutcome {
  records.setState(run.id, state, tally);
  return { id: run.id, state, tally, problems };
}

/** Does a run's pending steps. A run that has changed nothing is dropped from the records. */
async function finish(context: RunContext): Promise<RunOutcome> {
  const { run, records, problems } = context;
  try {
    await applySteps(context);
  } finally {
    sweep(run);
  }
  const tally = tallyOf(run);
  const state = run.steps.some(({ state }) => state === 'pending') ? 'stopped' : tally.failed > 0 ? 'failed' : 'done';
  // A folder that was not empty is still there, though its step is done.
  const isChange = ({ state, operation }: Step): boolean =>
    state === 'done' && (operation.kind !== 'prune' || !occupantOf(operation.path));
  if (tally.skipped || run.steps.some(isChange)) return end(context, state, tally);
  records.delete(run.id);
  return { state, tally, problems };
}

export const batchExecutor: Executor<Operation, { plan: Plan; notes: SortNotes }> = {
  tally: tallyOf,
  outlook: outlookOf,
  recover: recoverSteps,

  async apply({ plan, notes }, context) {
    if (plan.operations.length === 0) return nothingToDo();
    const targets = plan.operations.filter(({ kind }) => kind === 'write' || kind === 'rename').map(({ path }) => path);
    return finish({ ...context, run: context.records.create(plan, missingFolders(targets), notes) });
  },

  async resume(context, { destination }) {
    const { run, records, problems } = context;
    records.setState(run.id, 'running');
    recoverSteps(context);
    const isAway = !!destination && isDestinationAway(run, destination);
    if (isAway && problems.length === 0) problems.push({ path: destination, reason: AWAY });
    if (isAway || run.steps.some(({ state }) => state === 'ready')) return end(context, 'stopped');
    // A folder that has gone stays `done`, so that undo brings it back.
    const mustRetry = ({ state, operation }: Step): boolean =>
      state === 'failed' || (operation.kind === 'prune' && (state !== 'done' || !!occupantOf(operation.path)));
    const retried = run.steps.filter(mustRetry).map((step): Change => [step, 'pending', {}]);
    records.mark(run, retried);
    skipStepsDoneLater(context);
    return finish(context);
  },

  async undo(context) {
    const { run, records, signal } = context;
    records.setState(run.id, 'undoing');
    recoverSteps(context);
    await undoSteps(context);
    tidyKeeps(run);
    const isLeft = run.steps.some(({ state }) => state === 'done' || state === 'ready');
    return end(context, !isLeft ? 'undone' : signal?.aborted ? 'undo-interrupted' : 'partly-undone');
  },

  async empty(context, { state }) {
    const kept = context.run.steps.flatMap(({ result }) => result.kept ?? []);
    const present = kept.filter(occupantOf);
    // All of them missing means that their drive is away, and they still take up room on it.
    if (present.length === 0 && !isKeepReachable(kept[0]!)) return 0;
    let freed = 0;
    for (const file of present) {
      try {
        freed += fs.lstatSync(file).size;
        fs.unlinkSync(file);
      } catch (error) {
        throw new FileError(file, error);
      }
    }
    tidyKeeps(context.run);
    end(context, state);
    return freed;
  },
};
