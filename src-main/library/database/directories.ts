import path from 'node:path';

import type { Sql } from './statements.ts';

export interface Directory {
  id: number;
  path: string;
}

/** With the values of `rangeOf`, the condition for a folder and all below it. Unlike LIKE, it can use the index. */
export const IN_RANGE = '(path = @folder OR (path > @start AND path < @end))';

export function rangeOf(folder: string): { folder: string; start: string; end: string } {
  const start = path.join(folder, path.sep);
  return { folder, start, end: start.slice(0, -1) + String.fromCharCode(path.sep.charCodeAt(0) + 1) };
}

/** Lists a folder, and if `isDeep` those below it, in order of path. With no folder, lists all. */
export function directoriesIn(sql: Sql, folder: string | undefined, isDeep: boolean): Directory[] {
  if (folder === undefined) return sql('SELECT id, path FROM directories ORDER BY path').all() as Directory[];
  const range = rangeOf(folder);
  const within = sql(`SELECT id, path FROM directories WHERE ${IN_RANGE} ORDER BY path`);
  return within.all(isDeep ? range : { ...range, end: range.start }) as Directory[];
}
