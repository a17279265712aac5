import fs from 'node:fs';

import Sqlite from 'better-sqlite3';

const PAGE = 4096;

/** Overwrites the first page of a table, which opening the database does not read. */
export function corruptTable(file, table) {
  const database = new Sqlite(file);
  const page = database.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table);
  database.close();
  fs.writeFileSync(file, fs.readFileSync(file).fill(0x5a, (page - 1) * PAGE, page * PAGE));
}

export const DAMAGE = {
  truncated: (file) => fs.truncateSync(file, 2.5 * PAGE),
  garbage: (file) => fs.writeFileSync(file, 'This is no database. '.repeat(400)),
  'a bad page': corruptTable,
  'a newer release': (file) => new Sqlite(file).exec('PRAGMA user_version = 999').close(),
};
