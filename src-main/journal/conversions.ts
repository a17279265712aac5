import { type Place, type Source, sourcesOf } from '../files/index.ts';
import type { Database } from '../store/index.ts';
import type { Operation } from './operations.ts';
import { Records } from './records.ts';

/** A file that a sort made from others, or only gave a new name. */
export interface Conversion {
  path: string;
  /** `as` is the name that a source has inside a new zip. */
  sources: (Place & Partial<Source> & { as?: string })[];
}

function conversionOf(operation: Operation): Conversion | undefined {
  if (operation.kind === 'rename')
    return { path: operation.path, sources: [{ path: operation.from, stamp: operation.stamp }] };
  if (operation.kind !== 'write') return undefined;
  const { path, content } = operation;
  const sources =
    content.kind === 'zip' ? content.members.map(({ name, source }) => ({ ...source, as: name })) : sourcesOf(content);
  // A patch makes another game.
  return sources.some(({ patch }) => patch) ? undefined : { path, sources };
}

/** The sorts in the journal, newest first, with the folders that each was given. */
export function sortRuns(userData: Database): { id: number; roots: string[]; isOver: boolean }[] {
  const rows = userData
    .prepare(`SELECT id, setup -> 'roots', state FROM runs WHERE setup ->> 'drive' ISNULL ORDER BY id DESC`)
    .raw()
    .all() as [number, string | null, string][];
  return rows.map(([id, roots, state]) => ({
    id,
    roots: JSON.parse(roots ?? '[]'),
    isOver: !['running', 'interrupted'].includes(state),
  }));
}

/** What a sort has made and renamed, less what has been undone. */
export function conversionsOf(userData: Database, run: number): Conversion[] {
  const { steps } = new Records(userData).load(run);
  return steps.flatMap(({ operation, state }) => (state === 'done' && conversionOf(operation)) || []);
}
