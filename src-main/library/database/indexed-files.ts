import path from 'node:path';

import type { Title } from '../model.ts';
import type { Sql } from './statements.ts';

/** A row of the index: a file, an entry in an archive, a sheet with its parts, or a folder of chips. */
export interface IndexedFile extends Title {
  id: number;
  directory: string;
  path: string;
  entry: string;
  name: string;
  size: number;
  stamp: number;
  discs: number;
  verified: boolean;
  offline: boolean;
  content: string | null;
  /** Its tile has another title than its name gives. */
  isRenamed: boolean;
  /** The parts that the last scan found missing. */
  lacks: string[];
}

/** As SQLite gives a row: flags are numbers, `path` is the file's name, and `lacks` is JSON. */
type Row = Omit<IndexedFile, 'lacks'> & { lacks: string | null };

/** Lists the files whose rows, in `games` joined with `directories`, meet an SQL condition on their columns. */
export function filesWhere(sql: Sql, condition: string, ...values: unknown[]): IndexedFile[] {
  const rows = sql(
    `SELECT games.id, directories.path AS directory, file AS path, entry, name, system, title_key AS key, size, stamp, discs,
     verified, offline, content, own_key IS NOT NULL AS isRenamed, lacks_json AS lacks
     FROM games JOIN directories ON directories.id = games.directory WHERE ${condition}`,
  ).all(...values) as Row[];
  return rows.map((row) => ({
    ...row,
    path: path.join(row.directory, row.path),
    verified: !!row.verified,
    offline: !!row.offline,
    isRenamed: !!row.isRenamed,
    lacks: row.lacks === null ? [] : JSON.parse(row.lacks),
  }));
}

export const filesOfTitle = (sql: Sql, { key, system }: Title): IndexedFile[] =>
  filesWhere(sql, 'title_key = ? AND system = ?', key, system);

/** Lists the games whose own names have this title, whichever tiles they are under. */
export const filesCalled = (sql: Sql, { key, system }: Title): IndexedFile[] => [
  ...filesWhere(sql, 'title_key = ? AND system = ? AND own_key IS NULL', key, system),
  ...filesWhere(sql, 'own_key = ? AND system = ?', key, system),
];

/** Lists the games in a file. A Neo Geo set that is a folder is found by that, or by any of its chips. */
export function filesAt(sql: Sql, file: string): IndexedFile[] {
  const inFolder = `path = ? AND file IN (?, '') AND system != ''`;
  const files = filesWhere(sql, inFolder, path.dirname(file), path.basename(file));
  return files.length > 0 ? files : filesWhere(sql, `path = ? AND file = ''`, file);
}
