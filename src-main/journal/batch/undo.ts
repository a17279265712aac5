import fs from 'node:fs';
import path from 'node:path';

import { problemAt } from '../../base/index.ts';
import {
  flush,
  hasStamp,
  isSameFile,
  isSameInode,
  linkText,
  NOTHING,
  occupantOf,
  rename,
  type Source,
  sourcesOf,
  statOf,
} from '../../files/index.ts';
import { AWAY, discard, isTaken, moveFile, removeIfEmpty, setTimeAndMode, temporaryOf } from './disk.ts';
import { gamesOf, isOfGames, type Remove, type Rename, twinOf, type Write } from '../operations.ts';
import { type Change, type Step, stepsOf } from '../records.ts';
import type { RunContext } from '../executor.ts';
import { inBatches, reportingAs } from './progress.ts';

const CHANGED = 'it has changed since the run';
const OCCUPIED = 'another file has this name now';
const NOT_KEPT = 'the original is no longer kept: undo was emptied, or its drive is not connected';
const GAME_STAYS = 'left with the rest of its game, which could not be put back';

/** Reverses each step. One that throws is reported and stays `done`, so that a later undo can try it again. */
function reverse<S extends Step>(context: RunContext, steps: readonly S[], act: (step: S) => void): void {
  const undone = steps.flatMap((step): Change[] => {
    try {
      act(step);
      return [[step, 'undone']];
    } catch (error) {
      context.problems.push(problemAt(step.operation.path, error));
      return [];
    }
  });
  context.records.mark(context.run, undone);
}

/** Reads sources, and gives those that are what they should be. A stamp is not enough to delete a file on. */
async function intactSources(context: RunContext, sources: Source[]): Promise<Set<Source>> {
  const job = { ...reportingAs(context, 'checking'), job: 'sum', items: sources } as const;
  const sums = await context.workerPool.map({ ...job, weigh: ({ size }) => size });
  return new Set(
    sources.filter((source, at) => {
      const sum = sums[at];
      if (!sum || 'problem' in sum || sum.value.size !== source.size) return false;
      return source.crc === undefined
        ? !!source.stamp && hasStamp(source.path, source.stamp)
        : sum.value.crc === source.crc;
    }),
  );
}

async function restoreRemoved(context: RunContext): Promise<void> {
  const { run, workerPool } = context;
  const steps = stepsOf(run, 'remove', 'done');
  const fromTwin = steps.filter(({ operation, result }) => !result.kept && !isTaken(operation.path));
  const isFromTwin = new Set(fromTwin);
  const others = steps.filter((step) => !isFromTwin.has(step));

  for await (const batch of inBatches(context, 'restoring', others)) {
    reverse(context, batch, (step) => {
      const { path: file, stamp } = step.operation;
      const { kept } = step.result;
      if (isTaken(file)) {
        // An earlier undo put it back and died before it could say so.
        if (hasStamp(file, stamp)) return;
        throw new Error(kept && occupantOf(kept) ? `${OCCUPIED}; the original is kept as ${kept}` : OCCUPIED);
      }
      if (!occupantOf(kept!)) throw new Error(NOT_KEPT);
      moveFile(kept!, file, temporaryOf(run, step));
    });
  }

  for (const folder of new Set(fromTwin.map(({ operation }) => path.dirname(operation.path)))) makeFolder(folder);
  const twinSource = (step: Step<Remove>): Source => ({
    path: twinOf(step.operation)!,
    size: step.result.size!,
    crc: step.result.crc,
  });
  await workerPool.work({
    ...reportingAs(context, 'restoring'),
    job: 'produce',
    weigh: ({ content }) => sourcesOf(content)[0]!.size,
    items: fromTwin.map((step) => ({
      content: { kind: 'file', source: twinSource(step) },
      path: step.operation.path,
      temporary: temporaryOf(run, step),
      verify: true,
      durable: true,
    })),
    onOutcomes(outcomes, start) {
      const batch = fromTwin.slice(start, start + outcomes.length);
      reverse(context, batch, (step) => {
        const outcome = outcomes[batch.indexOf(step)]!;
        const { path: file, stamp } = step.operation;
        if ('problem' in outcome)
          throw new Error(`it cannot be made again from ${outcome.problem.path}: ${outcome.problem.reason}`);
        setTimeAndMode(temporaryOf(run, step), stamp.modified, step.result.mode);
        if (isTaken(file)) throw new Error(OCCUPIED);
        rename(temporaryOf(run, step), file);
      });
    },
  });
  for (const step of fromTwin) if (step.state === 'done') discard(temporaryOf(run, step));
  // The names must be on the disk before the copies that they were made from go.
  for (const folder of new Set(steps.map(({ operation }) => path.dirname(operation.path)))) {
    if (statOf(folder)) flush(folder);
  }
}

/** Gives renamed files their old names. `staying` are the games of which some file could not be put back. */
async function renameBack(context: RunContext, steps: Step<Rename>[], staying: ReadonlySet<number>): Promise<void> {
  const touched = steps.filter(({ operation }) => !operation.isCompanion && !hasStamp(operation.path, operation.stamp));
  const sources = touched.map(({ operation: { path, stamp, crc } }): Source => ({ path, size: stamp.size, crc }));
  const onlyTouched = new Set(Array.from(await intactSources(context, sources), (source) => source.path));

  for await (const batch of inBatches(context, 'restoring', steps)) {
    reverse(context, batch, (step) => {
      const { from, path: file, stamp, isCompanion } = step.operation;
      if (isTaken(from, file)) {
        if ((isCompanion || hasStamp(from, stamp)) && !isTaken(file, from)) return;
        throw new Error(`it cannot go back to ${from}: ${OCCUPIED}`);
      }
      if (!occupantOf(file)) throw new Error('it is no longer there');
      if (isOfGames(step, staying)) throw new Error(GAME_STAYS);
      if (!isCompanion && !hasStamp(file, stamp) && !onlyTouched.has(file)) throw new Error(CHANGED);
      moveFile(file, from, temporaryOf(context.run, step, from));
    });
  }
}

/** Whether a link that a run made is still that link, and so holds no data of its own. */
function isMereLink({ path: file, content }: Write): boolean {
  if (content.kind !== 'link') return false;
  if (occupantOf(file)?.isSymbolicLink())
    return content.mode === 'symlink' && fs.readlinkSync(file) === linkText(file, content);
  return isSameInode(file, content.source.path) && !isSameFile(file, content.source.path);
}

/** Takes back files that the run wrote, but only those that are unchanged and could be made again. */
async function undoWrites(context: RunContext, steps: Step<Write>[], staying: ReadonlySet<number>): Promise<void> {
  const { run, cache } = context;
  const keptAs = new Map(
    steps.flatMap(({ operation, result: { kept } }) =>
      kept && occupantOf(kept) ? [[operation.path, kept] as const] : [],
    ),
  );
  const checks = new Map(
    steps
      .filter(({ operation }) => !isMereLink(operation) && occupantOf(operation.path))
      .map((step) => {
        const { path: file, content } = step.operation;
        const { result } = step;
        const { size = 0, crc } = content.kind === 'link' ? content.source : result;
        const whereNow = (source: Source): Source => {
          const at = keptAs.get(source.path) ?? source.path;
          // A rewritten sheet is in the journal, but it is the one that it was made from that must still be there.
          if (source.text !== undefined && source.stamp && !source.entry)
            return { path: at, size: source.stamp.size, stamp: source.stamp };
          return { ...source, path: at, crc: source.crc ?? (content.kind === 'file' ? crc : undefined) };
        };
        const needs = sourcesOf(content).filter((source) => source.path !== NOTHING.path);
        const origins = needs.map((source) => [source, ...(source.spares ?? [])].map(whereNow));
        return [step, { written: { path: file, size, crc } as Source, origins }];
      }),
  );
  const all = [...checks.values()];
  const intact = await intactSources(
    context,
    all.flatMap(({ written, origins }) => [written, ...origins.map(([first]) => first!)]),
  );
  const spares = all.flatMap(({ origins }) => origins.flatMap(([first, ...rest]) => (intact.has(first!) ? [] : rest)));
  for (const spare of await intactSources(context, spares)) intact.add(spare);

  for await (const batch of inBatches(context, 'restoring', steps)) {
    reverse(context, batch, (step) => {
      const { path: file, replaces } = step.operation;
      const check = checks.get(step);
      const kept = keptAs.get(file);
      if (replaces && !kept && hasStamp(file, replaces)) return;
      if (!statOf(path.dirname(file)) && !statOf(path.dirname(path.dirname(file)))) {
        throw new Error(AWAY);
      }
      if (check) {
        if (!intact.has(check.written))
          throw new Error(kept ? `${CHANGED}; what it replaced is kept as ${kept}` : CHANGED);
        const lost = check.origins.find(
          (sources) => !sources.some((one) => intact.has(one) && !isSameFile(one.path, file)),
        );
        if (lost) throw new Error(`it may be the only copy: ${lost[0]!.path} has changed or gone`);
      }
      if (replaces && !kept) throw new Error(NOT_KEPT);
      if (isOfGames(step, staying)) throw new Error(GAME_STAYS);
      if (kept) moveFile(kept, file, temporaryOf(run, step));
      else if (check || isMereLink(step.operation)) fs.unlinkSync(file);
    });
    cache?.forget(batch.map(({ operation }) => operation.path));
  }
}

function makeFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch {
    // Each file that was to go there reports the cause.
  }
}

/** Reverses a run's finished steps, originals first, so that a copy goes only when what it came from is back. */
export async function undoSteps(context: RunContext): Promise<void> {
  const { run } = context;
  const goOn = (): boolean => !context.signal?.aborted;
  reverse(context, stepsOf(run, 'prune', 'done'), ({ operation }) => fs.mkdirSync(operation.path, { recursive: true }));
  await restoreRemoved(context);
  const renames = stepsOf(run, 'rename', 'done');
  const removalsLeft = stepsOf(run, 'remove', 'done');
  const ofGames = renames.filter(({ operation }) => !operation.isCompanion);
  if (goOn()) await renameBack(context, ofGames, gamesOf(removalsLeft));
  const staying = gamesOf([...removalsLeft, ...ofGames.filter(({ state }) => state === 'done')]);
  const ofCompanions = renames.filter(({ operation }) => operation.isCompanion);
  if (goOn()) await renameBack(context, ofCompanions, staying);
  for (const replacing of [true, false]) {
    const steps = stepsOf(run, 'write', 'done').filter(({ operation }) => !!operation.replaces === replacing);
    if (goOn()) await undoWrites(context, steps, staying);
  }
  run.setup.newFolders.toReversed().forEach(removeIfEmpty);
}
