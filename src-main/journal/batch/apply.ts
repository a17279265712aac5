import fs from 'node:fs';

import { type Problem, problemAt } from '../../base/index.ts';
import {
  type Facts,
  folderOf,
  foundFile,
  hasStamp,
  type Remembered,
  rename,
  sourcesOf,
  USUAL_DEPTH,
  workFor,
} from '../../files/index.ts';
import { discard, flushFolders, isTaken, keptPathOf, moveFile, removeIfEmpty, takeAway, temporaryOf } from './disk.ts';
import { gamesOf, isOfGames, type Remove, twinOf, type Write } from '../operations.ts';
import { type Change, type Step, type StepResult, stepsOf } from '../records.ts';
import type { RunContext } from '../executor.ts';
import { inBatches, reportingAs } from './progress.ts';

const CHANGED = 'it has changed since the plan was made, and was left alone';
const TAKEN = 'another file has taken this name since the plan was made, and was left alone';
const STILL_NEEDED = 'left in place, because a file that is made from it could not be written';
const GAME_FAILED = 'left in place, because another file of its game could not be written';

function failure(context: RunContext, step: Step, problem: Problem): Change {
  context.problems.push(problem);
  return [step, 'failed', { error: `${problem.path}: ${problem.reason}` }];
}

function failAll(context: RunContext, steps: Step[], reason: string): void {
  const failures = steps.map((step) => failure(context, step, { path: step.operation.path, reason }));
  context.records.mark(context.run, failures);
}

/** Records the intent, acts on each step, and records how each went. Gives those that succeeded. */
function commit<S extends Step>(context: RunContext, ready: [S, StepResult][], act: (step: S) => void): S[] {
  const { records, run } = context;
  const intents = ready.map(([step, result]): Change => [step, 'ready', result]);
  records.mark(run, intents);
  const outcomes = ready.map(([step]): Change => {
    try {
      act(step);
      return [step, 'done'];
    } catch (error) {
      return failure(context, step, problemAt(step.operation.path, error));
    }
  });
  records.mark(run, outcomes);
  return ready.map(([step]) => step).filter(({ state }) => state === 'done');
}

/** The files that unfinished writes were to be made from. They must stay where they are. */
function stillNeeded({ run }: RunContext): Set<string> {
  const unfinished = stepsOf(run, 'write', 'failed');
  return new Set(unfinished.flatMap(({ operation }) => sourcesOf(operation.content).map((source) => source.path)));
}

/** Refuses the steps that would take away a file that is still needed, or part a game, and gives the rest. */
function withoutNeeded<S extends Step>(context: RunContext, steps: S[], fileOf: (step: S) => string): S[] {
  const needed = stillNeeded(context);
  const failedGames = gamesOf(context.run.steps.filter(({ state }) => state === 'failed'));
  const refused = steps.flatMap((step): Change[] => {
    const reason = needed.has(fileOf(step)) ? STILL_NEEDED : isOfGames(step, failedGames) && GAME_FAILED;
    return reason ? [failure(context, step, { path: fileOf(step), reason })] : [];
  });
  context.records.mark(context.run, refused);
  return steps.filter(({ state }) => state !== 'failed');
}

/** New files that still have their temporary names. */
type Unnamed = Map<Step<Write>, Facts | undefined>;

function resultOf(facts: Facts | undefined): StepResult {
  return { size: facts?.whole?.size, crc: facts?.whole?.crc };
}

function remember({ cache, depth = USUAL_DEPTH }: RunContext, placed: Step<Write>[], unnamed: Unnamed): void {
  if (!cache) return;
  const entries: Remembered[] = [];
  for (const step of placed) {
    const facts = unnamed.get(step);
    const stats = facts && fs.statSync(step.operation.path, { throwIfNoEntry: false });
    if (stats) entries.push({ file: foundFile(step.operation.path, stats), facts });
  }
  cache.remember(entries, depth);
}

/** Makes every new file, and names those that replace nothing. Gives the others, still under temporary names. */
async function write(context: RunContext): Promise<Unnamed> {
  const { run, records, workerPool, depth } = context;
  let steps = stepsOf(run, 'write', 'pending');
  const replaced = new Set(steps.filter(({ operation }) => operation.replaces).map(({ operation }) => operation.path));
  const waiting: Unnamed = new Map();

  for (const folder of new Set(steps.map(({ operation }) => folderOf(operation.path)))) {
    try {
      fs.mkdirSync(folder, { recursive: true });
    } catch (error) {
      const inside = steps.filter(({ operation }) => folderOf(operation.path) === folder);
      const { reason } = problemAt(folder, error);
      failAll(context, inside, `its folder cannot be made: ${reason}`);
    }
  }
  steps = steps.filter(({ state }) => state === 'pending');

  for (let tries = run.setup.retries ?? 0; steps.length > 0; tries--) {
    const round = steps;
    const again = [] as Step<Write>[];
    await workerPool.work({
      ...reportingAs(context, 'writing'),
      job: 'produce',
      depth,
      heavy: round.some(({ operation }) => 'members' in operation.content),
      weigh: ({ content }) => workFor(content),
      items: round.map((step) => {
        const { content, path: file, replaces } = step.operation;
        // An original that is about to be replaced deserves the same proof as one that is about to be removed.
        const durable =
          !!replaces || (replaced.size > 0 && sourcesOf(content).some((source) => replaced.has(source.path)));
        return {
          content,
          path: file,
          temporary: temporaryOf(run, step),
          durable,
          verify: durable || !!run.setup.verify,
        };
      }),
      onOutcomes(outcomes, start) {
        const unnamed: Unnamed = new Map();
        const failures: Change[] = [];
        outcomes.forEach((outcome, at) => {
          const step = round[start + at]!;
          if (!('problem' in outcome)) {
            (step.operation.replaces ? waiting : unnamed).set(step, outcome.value);
            return;
          }
          discard(temporaryOf(run, step));
          if (tries > 0) again.push(step);
          else failures.push(failure(context, step, outcome.problem));
        });
        records.mark(run, failures);
        const ready = Array.from(unnamed, ([step, facts]): [Step<Write>, StepResult] => [step, resultOf(facts)]);
        const placed = commit(context, ready, (step) => {
          if (isTaken(step.operation.path)) throw new Error(TAKEN);
          rename(temporaryOf(run, step), step.operation.path);
        });
        remember(context, placed, unnamed);
      },
    });
    steps = again;
  }
  return waiting;
}

/** Sets the old file aside, unless that has happened already, and names the new one. */
export function swapIn({ run }: RunContext, step: Step<Write>): void {
  const { path: file, replaces } = step.operation;
  const kept = step.result.kept!;
  const mustSetAside = isTaken(file);
  if (mustSetAside) {
    if (!hasStamp(file, replaces!)) throw new Error(CHANGED);
    moveFile(file, kept, temporaryOf(run, step, kept));
  }
  try {
    rename(temporaryOf(run, step), file);
  } catch (error) {
    if (mustSetAside) moveFile(kept, file, temporaryOf(run, step));
    throw error;
  }
}

/** Puts new files in place of old ones. It comes after every read, as one may be the source of another. */
function replace(context: RunContext, waiting: Unnamed): void {
  const { run, home } = context;
  const changed = [...waiting.keys()].filter(
    ({ operation: op }) => isTaken(op.path) && !hasStamp(op.path, op.replaces!),
  );
  failAll(context, changed, CHANGED);
  let steps = [...waiting.keys()].filter(({ state }) => state === 'pending');
  // Each refusal makes its own source needed in turn.
  for (let before = Infinity; steps.length < before;) {
    before = steps.length;
    steps = withoutNeeded(context, steps, ({ operation }) => operation.path);
  }
  const ready = steps.map((step): [Step<Write>, StepResult] => [
    step,
    { ...resultOf(waiting.get(step)), kept: keptPathOf(run, step, home) },
  ]);
  const placed = commit(context, ready, (step) => swapIn(context, step));
  remember(context, placed, waiting);
}

async function renameAll(context: RunContext): Promise<void> {
  const { run, cache, workerPool } = context;
  let steps = withoutNeeded(context, stepsOf(run, 'rename', 'pending'), ({ operation }) => operation.from);
  if (run.setup.verify) {
    const items = steps.map(({ operation }) => ({ path: operation.from, size: operation.stamp.size }));
    const sums = await workerPool.map({
      ...reportingAs(context, 'verifying'),
      job: 'sum',
      items,
      weigh: ({ size }) => size,
    });
    const failures = steps.flatMap((step, at): Change[] => {
      const sum = sums[at];
      const { from, crc } = step.operation;
      if (sum && 'problem' in sum) return [failure(context, step, sum.problem)];
      const wrong = sum && crc !== undefined && sum.value.crc !== crc;
      return wrong ? [failure(context, step, { path: from, reason: 'it failed its test: wrong checksum' })] : [];
    });
    context.records.mark(run, failures);
    steps = steps.filter(({ state }) => state === 'pending');
  }
  // A game stays whole where it is if one of its files is already known not to move.
  const isStuck = ({ operation: { game, isCompanion, from, path: to, stamp } }: (typeof steps)[number]): boolean =>
    game !== undefined && !isCompanion && (!hasStamp(from, stamp) || isTaken(to, from));
  const stuck = new Set(steps.filter(isStuck));
  steps = [...stuck, ...steps.filter((step) => !stuck.has(step))];
  const failedGames = new Set<number>();
  for await (const batch of inBatches(context, 'renaming', steps)) {
    const moved = commit(
      context,
      batch.map((step) => [step, {}]),
      (step: (typeof batch)[number]) => {
        const { from, path: to, stamp, isCompanion, game } = step.operation;
        try {
          if (isOfGames(step, failedGames)) throw new Error(GAME_FAILED);
          if (!(isCompanion ? isTaken(from) : hasStamp(from, stamp)))
            throw new Error(`${from} has changed or gone since the plan was made`);
          if (isTaken(to, from)) throw new Error(TAKEN);
          moveFile(from, to, temporaryOf(run, step));
        } catch (error) {
          if (game !== undefined && !isCompanion) failedGames.add(game);
          throw error;
        }
      },
    );
    flushFolders(moved.map(({ operation }) => operation.path));
    const unchanged = moved.filter(({ operation }) => !operation.isCompanion);
    cache?.renamed(
      unchanged.map(({ operation: op }) => ({ from: op.from, to: foundFile(op.path, fs.statSync(op.path)) })),
    );
  }
}

async function remove(context: RunContext): Promise<void> {
  const { run, records, workerPool, cache, home } = context;
  const steps = withoutNeeded(context, stepsOf(run, 'remove', 'pending'), ({ operation }) => operation.path);
  const going = new Set(steps.map(({ operation }) => operation.path));

  await workerPool.work({
    ...reportingAs(context, 'verifying'),
    job: 'prove',
    items: steps.map(({ operation }) => ({ path: operation.path, copies: operation.copies })),
    weigh: ({ copies }) => copies.reduce((sum, { of }) => sum + of.size, 0),
    onOutcomes(outcomes, start) {
      const ready: [Step<Remove>, StepResult][] = [];
      const failures: Change[] = [];
      outcomes.forEach((outcome, at) => {
        const step = steps[start + at]!;
        const { path: file, stamp, copies } = step.operation;
        try {
          if (!hasStamp(file, stamp)) throw new Error(CHANGED);
          if ('problem' in outcome)
            throw new Error(`left in place: ${outcome.problem.path}: ${outcome.problem.reason}`);
          if (copies.some(({ at }) => going.has(at.path))) throw new Error('left in place: its copy is to go as well');
          const stats = fs.lstatSync(file);
          const deletable = twinOf(step.operation) && stats.isFile() && outcome.value?.size === stats.size;
          ready.push([
            step,
            deletable ? { ...outcome.value, mode: stats.mode } : { kept: keptPathOf(run, step, home) },
          ]);
        } catch (error) {
          failures.push(failure(context, step, problemAt(file, error)));
        }
      });
      records.mark(run, failures);
      const removed = commit(context, ready, (step) => {
        const { path: file, stamp, copies } = step.operation;
        const { kept } = step.result;
        if (!hasStamp(file, stamp)) throw new Error(CHANGED);
        takeAway(run, step, [...new Set(copies.map(({ at }) => at.path))], (aside) =>
          kept ? moveFile(aside, kept, temporaryOf(run, step, kept)) : fs.unlinkSync(aside),
        );
      });
      cache?.forget(removed.map(({ operation }) => operation.path));
    },
  });
}

function prune(context: RunContext): void {
  const steps = stepsOf(context.run, 'prune', 'pending').sort(
    (a, b) => b.operation.path.length - a.operation.path.length,
  );
  // Undo makes a pruned folder again, which would be wrong for one that the user never had.
  const isTheirs = ({ operation }: Step): boolean =>
    isTaken(operation.path) && !context.run.setup.newFolders.includes(operation.path);
  const ours = steps.filter((step) => !isTheirs(step)).map((step): Change => [step, 'undone']);
  context.records.mark(context.run, ours);
  const theirs = steps.filter(isTheirs).map((step): [Step, StepResult] => [step, {}]);
  commit(context, theirs, ({ operation }) => removeIfEmpty(operation.path));
}

/** Carries out a run's pending steps. Nothing is taken away until everything has been written. */
export async function applySteps(context: RunContext): Promise<void> {
  const goOn = (): boolean => !context.signal?.aborted;
  const waiting = await write(context);
  if (goOn()) replace(context, waiting);
  if (goOn()) await renameAll(context);
  if (goOn()) await remove(context);
  if (goOn()) prune(context);
}
