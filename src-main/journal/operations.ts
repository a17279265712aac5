import { type Content, type Copy, isWholeFile, type Stamp } from '../files/index.ts';

// Journals store these shapes, so a later release may add to them but not change them.

interface OfGame {
  /** A number that the steps of one game share. Once one has failed, the others take nothing from its place. */
  game?: number;
}

/** Makes a file. It never takes an occupied name, except that of a file with the stamp `replaces`, which is kept. */
export interface Write extends OfGame {
  kind: 'write';
  path: string;
  content: Content;
  replaces?: Stamp;
}

/** Gives a file a new, free name. */
export interface Rename extends OfGame {
  kind: 'rename';
  path: string;
  from: string;
  stamp: Stamp;
  crc?: number;
  /** A save or the like, which follows its game either way even if it has changed. */
  isCompanion?: true;
}

/**
 * Takes a file away once each of its `copies` is proven. It is deleted only if the first copy is a twin, the whole
 * file byte for byte; otherwise it is kept for undo.
 */
export interface Remove extends OfGame {
  kind: 'remove';
  path: string;
  stamp: Stamp;
  copies: Copy[];
}

/** Removes a folder if it is empty by then. */
export interface Prune {
  kind: 'prune';
  path: string;
}

export type Operation = Write | Rename | Remove | Prune;

/** The executor orders the work itself: writes, replacing writes, renames, removals, then folders. */
export interface Plan {
  title: string;
  /** The command line that would do the same. */
  command: string;
  operations: Operation[];
  /** The folders that the user named. What undo keeps stays in one of them when Cartwright's home is on another drive. */
  roots: string[];
  /** Read every new file back before it gets its name. */
  verify?: boolean;
  /** How often to try a failed write again. */
  retries?: number;
}

/** The file from which a removed one can be made again. */
export function twinOf({ path, stamp, copies: [first] }: Remove): string | undefined {
  if (!first || first.at.entry) return undefined;
  const { of } = first;
  return of.path === path && of.size === stamp.size && isWholeFile(of) ? first.at.path : undefined;
}

/** Gives the numbers of the games that these steps are of. A companion that fails does not hold up its game. */
export function gamesOf(steps: readonly { operation: Operation }[]): Set<number> {
  const isPart = (operation: Operation): operation is Write | Rename | Remove =>
    operation.kind !== 'prune' && !(operation.kind === 'rename' && operation.isCompanion);
  return new Set(steps.flatMap(({ operation }) => (isPart(operation) ? (operation.game ?? []) : [])));
}

export function isOfGames({ operation }: { operation: Operation }, games: ReadonlySet<number>): boolean {
  return operation.kind !== 'prune' && operation.game !== undefined && games.has(operation.game);
}
