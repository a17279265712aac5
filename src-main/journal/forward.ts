import fs from 'node:fs';

import { type Problem, problemAt } from '../base/index.ts';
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
} from '../files/index.ts';
import { discard, flushFolders, isTaken, keptPathOf, moveFile, removeIfEmpty, takeAway, temporaryOf } from './disk.ts';
import { gamesOf, isOfGames, type Remove, twinOf, type Write } from './operations.ts';
import { type Change, type Step, type StepResult, stepsOf } from './records.ts';
import { inBatches, type RunContext, watched } from './session.ts';

const CHANGED = 'it has changed since the plan was made, and was left alone';
const TAKEN = 'another file has taken this name since the plan was made, and was left alone';
const STILL_NEEDED = 'left in place, because a file that is made from it could not be written';
const GAME_FAILED = 'left in place, because another file of its game could not be written';

function failure(session: RunContext, step: Step, problem: Problem): Change {
  session.problems.push(problem);
  return [step, 'failed', { error: `${problem.path}: ${problem.reason}` }];
}

/** Records the intent, acts on each step, and records how each went. Gives those that succeeded. */
function commit<S extends Step>(session: RunContext, ready: [S, StepResult][], act: (step: S) => void): S[] {
  const { records, run } = session;
  records.mark(
    run,
    ready.map(([step, result]) => [step, 'ready', result]),
  );
  const outcomes = ready.map(([step]): Change => {
    try {
      act(step);
      return [step, 'done'];
    } catch (error) {
      return failure(session, step, problemAt(step.operation.path, error));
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
function withoutNeeded<S extends Step>(session: RunContext, steps: S[], fileOf: (step: S) => string): S[] {
  const needed = stillNeeded(session);
  const failedGames = gamesOf(session.run.steps.filter(({ state }) => state === 'failed'));
  const refused = steps.flatMap((step): Change[] => {
    const reason = needed.has(fileOf(step)) ? STILL_NEEDED : isOfGames(step, failedGames) && GAME_FAILED;
    return reason ? [failure(session, step, { path: fileOf(step), reason })] : [];
  });
  session.records.mark(session.run, refused);
  return steps.filter(({ state }) => state !== 'failed');
}

type Staged = Map<Step<Write>, Facts | undefined>;

function resultOf(facts: Facts | undefined): StepResult {
  return { size: facts?.whole?.size, crc: facts?.whole?.crc };
}

function remember({ cache, depth = USUAL_DEPTH }: RunContext, placed: Step<Write>[], staged: Staged): void {
  if (!cache) return;
  const entries: Remembered[] = [];
  for (const step of placed) {
    const facts = staged.get(step);
    const stats = facts && fs.statSync(step.operation.path, { throwIfNoEntry: false });
    if (stats) entries.push({ file: foundFile(step.operation.path, stats), facts });
  }
  cache.remember(entries, depth);
}

/** Makes every new file, and names those that replace nothing. Gives the others, still under temporary names. */
async function write(session: RunContext): Promise<Staged> {
  const { run, records, workerPool, depth } = session;
  let steps = stepsOf(run, 'write', 'pending');
  const replaced = new Set(steps.filter(({ operation }) => operation.replaces).map(({ operation }) => operation.path));
  const waiting: Staged = new Map();

  for (const folder of new Set(steps.map(({ operation }) => folderOf(operation.path)))) {
    try {
      fs.mkdirSync(folder, { recursive: true });
    } catch (error) {
      const inside = steps.filter(({ operation }) => folderOf(operation.path) === folder);
      const { reason } = problemAt(folder, error);
      records.mark(
        run,
        inside.map((step) =>
          failure(session, step, { path: step.operation.path, reason: `its folder cannot be made: ${reason}` }),
        ),
      );
    }
  }
  steps = steps.filter(({ state }) => state === 'pending');

  for (let tries = run.setup.retries ?? 0; steps.length > 0; tries--) {
    const round = steps;
    const again = [] as Step<Write>[];
    await workerPool.work({
      ...watched(session, 'writing'),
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
        const staged: Staged = new Map();
        const failures: Change[] = [];
        outcomes.forEach((outcome, at) => {
          const step = round[start + at]!;
          if (!('problem' in outcome))
            return void (step.operation.replaces ? waiting : staged).set(step, outcome.value);
          discard(temporaryOf(run, step));
          if (tries > 0) again.push(step);
          else failures.push(failure(session, step, outcome.problem));
        });
        records.mark(run, failures);
        const ready = Array.from(staged, ([step, facts]): [Step<Write>, StepResult] => [step, resultOf(facts)]);
        const placed = commit(session, ready, (step) => {
          if (isTaken(step.operation.path)) throw new Error(TAKEN);
          rename(temporaryOf(run, step), step.operation.path);
        });
        remember(session, placed, staged);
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

/** Comes after every read, as a file that is replaced may be the source of another. A cancel does not split it. */
function replace(session: RunContext, waiting: Staged): void {
  const { run, records, home } = session;
  const changed = [...waiting.keys()].filter(
    ({ operation: op }) => isTaken(op.path) && !hasStamp(op.path, op.replaces!),
  );
  records.mark(
    run,
    changed.map((step) => failure(session, step, { path: step.operation.path, reason: CHANGED })),
  );
  let steps = [...waiting.keys()].filter(({ state }) => state === 'pending');
  // Each refusal makes its own source needed in turn.
  for (let before = Infinity; steps.length < before;) {
    before = steps.length;
    steps = withoutNeeded(session, steps, ({ operation }) => operation.path);
  }
  const ready = steps.map((step): [Step<Write>, StepResult] => [
    step,
    { ...resultOf(waiting.get(step)), kept: keptPathOf(run, step, home) },
  ]);
  const placed = commit(session, ready, (step) => swapIn(session, step));
  remember(session, placed, waiting);
}

async function renameAll(session: RunContext): Promise<void> {
  const { run, cache, workerPool } = session;
  let steps = withoutNeeded(session, stepsOf(run, 'rename', 'pending'), ({ operation }) => operation.from);
  if (run.setup.verify) {
    const items = steps.map(({ operation }) => ({ path: operation.from, size: operation.stamp.size }));
    const sums = await workerPool.map({
      ...watched(session, 'verifying'),
      job: 'sum',
      items,
      weigh: ({ size }) => size,
    });
    const failures = steps.flatMap((step, at): Change[] => {
      const sum = sums[at];
      const { from, crc } = step.operation;
      if (sum && 'problem' in sum) return [failure(session, step, sum.problem)];
      const wrong = sum && crc !== undefined && sum.value.crc !== crc;
      return wrong ? [failure(session, step, { path: from, reason: 'it failed its test: wrong checksum' })] : [];
    });
    session.records.mark(run, failures);
    steps = steps.filter(({ state }) => state === 'pending');
  }
  // A game stays whole where it is if one of its files is already known not to move.
  const isStuck = ({ operation: { game, isCompanion, from, path: to, stamp } }: (typeof steps)[number]): boolean =>
    game !== undefined && !isCompanion && (!hasStamp(from, stamp) || isTaken(to, from));
  const stuck = new Set(steps.filter(isStuck));
  steps = [...stuck, ...steps.filter((step) => !stuck.has(step))];
  const failedGames = new Set<number>();
  for await (const batch of inBatches(session, 'renaming', steps)) {
    const moved = commit(
      session,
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

async function remove(session: RunContext): Promise<void> {
  const { run, records, workerPool, cache, home } = session;
  const steps = withoutNeeded(session, stepsOf(run, 'remove', 'pending'), ({ operation }) => operation.path);
  const going = new Set(steps.map(({ operation }) => operation.path));

  await workerPool.work({
    ...watched(session, 'verifying'),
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
          failures.push(failure(session, step, problemAt(file, error)));
        }
      });
      records.mark(run, failures);
      const removed = commit(session, ready, (step) => {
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

function prune(session: RunContext): void {
  const steps = stepsOf(session.run, 'prune', 'pending').sort(
    (a, b) => b.operation.path.length - a.operation.path.length,
  );
  // Undo makes a pruned folder again, which would be wrong for one that the user never had.
  const isTheirs = ({ operation }: Step): boolean =>
    isTaken(operation.path) && !session.run.setup.newFolders.includes(operation.path);
  session.records.mark(
    session.run,
    steps.filter((step) => !isTheirs(step)).map((step) => [step, 'undone']),
  );
  commit(
    session,
    steps.filter(isTheirs).map((step) => [step, {}]),
    ({ operation }: Step) => void removeIfEmpty(operation.path),
  );
}

/** Carries out a run's pending steps. Nothing is taken away until everything has been written. */
export async function goForward(session: RunContext): Promise<void> {
  const goOn = (): boolean => !session.signal?.aborted;
  const waiting = await write(session);
  if (goOn()) replace(session, waiting);
  if (goOn()) await renameAll(session);
  if (goOn()) await remove(session);
  if (goOn()) prune(session);
}
