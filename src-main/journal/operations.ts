import { type Content, type Copy, isWholeFile, type Stamp } from '../files/index.ts';

// Journals store these shapes, so a later release may add to them but not change them.

/** Makes a file. It never takes an occupied name, except that of a file with the stamp `replaces`, which is kept. */
export interface Write {
  kind: 'write';
  path: string;
  content: Content;
  replaces?: Stamp;
}

/** Gives a file a new, free name. */
export interface Rename {
  kind: 'rename';
  path: string;
  from: string;
  stamp: Stamp;
  crc?: number;
}

/**
 * Takes a file away once each of its `copies` is proven. It is deleted only if the first copy is a twin, the whole
 * file byte for byte; otherwise it is kept for undo.
 */
export interface Remove {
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
