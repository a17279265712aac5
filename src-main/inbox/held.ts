import path from 'node:path';

import type { Game } from '../dat/index.ts';
import { type Stamp, sourcesOf } from '../files/index.ts';
import type { Journal, Operation, RunState, RunSummary } from '../journal/index.ts';
import type { SortPlan } from '../sorter/index.ts';

/** The files that an inbox leaves alone, because a run that sorted them was undone or stopped. */
export type HeldFiles = Map<string, Stamp>;

const UNDONE: readonly RunState[] = ['undoing', 'undone', 'partly-undone'];

/** The user's files that an operation reads, moves or removes. */
export function filesUsedBy(operation: Operation): { path: string; stamp: Stamp }[] {
  if (operation.kind === 'prune') return [];
  if (operation.kind === 'remove') return [operation];
  if (operation.kind === 'rename') return [{ path: operation.from, stamp: operation.stamp }];
  return sourcesOf(operation.content)
    .flatMap((source) => [source, ...(source.spares ?? [])])
    .flatMap(({ path, stamp }) => (stamp ? { path, stamp } : []));
}

/** Reads the held files from `runs`, which are those into one destination, newest first. A file's last run decides. */
export function heldFiles(journal: Journal, runs: readonly RunSummary[], stoppedByQuitting: number[]): HeldFiles {
  const isUndone = ({ state }: RunSummary): boolean => UNDONE.includes(state);
  const isStopped = ({ id, state }: RunSummary): boolean => state === 'stopped' && !stoppedByQuitting.includes(id);
  const holds = (run: RunSummary): boolean => isUndone(run) || isStopped(run);
  const held: HeldFiles = new Map();
  for (const run of runs.slice(0, runs.findLastIndex(holds) + 1).reverse()) {
    // An inbox's own run has left the held files alone.
    if (run.origin === 'inbox' && !holds(run)) continue;
    for (const { operation, state } of journal.steps(run.id)) {
      const isHeld = isUndone(run) || (isStopped(run) && state === 'pending');
      for (const { path, stamp } of filesUsedBy(operation)) {
        if (isHeld) held.set(path, stamp);
        else held.delete(path);
      }
    }
  }
  return held;
}

/** The operations that make each game's files. A save or a picture follows its game, but has no say. */
function operationsByGame({ plan, fates }: SortPlan): { parts: Operation[]; all: Operation[] }[] {
  const making = plan.operations.filter(({ kind }) => kind === 'write' || kind === 'rename');
  const byTarget = new Map(making.map((operation) => [operation.path, operation]));
  const games = new Map<Game, { parts: Operation[]; all: Operation[] }>();
  for (const { game, path, isCompanion } of fates.keys()) {
    const operation = byTarget.get(path);
    if (!operation) continue;
    if (!games.has(game)) games.set(game, { parts: [], all: [] });
    games.get(game)!.all.push(operation);
    if (!isCompanion) games.get(game)!.parts.push(operation);
  }
  return [...games.values()];
}

/**
 * Takes out of a plan whatever it would do to held files. They are planned with all the same, or the inbox would sort
 * a duplicate or the next best version in their place. A game is held whole, until one of its files changes.
 */
export function withoutHeld(sort: SortPlan, held: HeldFiles): { operations: Operation[]; heldCount: number } {
  const { operations } = sort.plan;
  if (held.size === 0) return { operations, heldCount: 0 };
  const isHeld = (file: { path: string; stamp: Stamp }): boolean => {
    const stamp = held.get(file.path);
    // Putting a file back rounds its time.
    return stamp?.size === file.stamp.size && Math.abs(stamp.modified - file.stamp.modified) < 1;
  };
  const usesOnlyHeld = (some: Operation[]): boolean => {
    const files = some.flatMap(filesUsedBy);
    return files.length > 0 && files.every(isHeld);
  };

  const dropped = new Set<Operation>();
  const ofGames = new Set<Operation>();
  for (const { parts, all } of operationsByGame(sort)) {
    const isGameHeld = usesOnlyHeld(parts.length > 0 ? parts : all);
    for (const operation of all) {
      ofGames.add(operation);
      if (isGameHeld) dropped.add(operation);
    }
  }
  const unwritten = new Set(Array.from(dropped, (operation) => operation.path));
  const staying = new Set([...dropped].flatMap(filesUsedBy).map((file) => file.path));
  const usedByGames = new Set([...ofGames].flatMap(filesUsedBy).map((file) => file.path));

  function isDroppedToo(operation: Operation): boolean {
    if (operation.kind === 'remove' && operation.copies.some(({ at }) => unwritten.has(at.path))) return true;
    // The original of a game that does go is cleared, though it has not changed itself.
    if (operation.kind === 'remove' && usedByGames.has(operation.path)) return false;
    if (operation.kind === 'write' && operation.replaces && staying.has(operation.path)) return true;
    if (ofGames.has(operation)) return false;
    if (operation.kind !== 'write' || operation.content.kind !== 'text') return usesOnlyHeld([operation]);
    const lines = operation.content.text.split(/\r?\n/).map((line) => line.split('|')[0]!);
    return lines.some((line) => unwritten.has(path.resolve(path.dirname(operation.path), line)));
  }

  for (const operation of operations) if (isDroppedToo(operation)) dropped.add(operation);
  return {
    operations: operations.filter((operation) => !dropped.has(operation)),
    heldCount: new Set([...dropped].flatMap(filesUsedBy).map((file) => file.path)).size,
  };
}
