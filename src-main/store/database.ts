import fs from 'node:fs';
import path from 'node:path';

import Sqlite from 'better-sqlite3';

import { CACHE_MIGRATIONS, USER_MIGRATIONS } from './migrations.ts';

export type Database = Sqlite.Database;
export type Statement = Sqlite.Statement;

/** A database that cannot be used. The message names the file and is meant for the user. */
class StoreError extends Error {
  override name = 'UserError';
}

/** Marks a file as ours, so that a cache path that points at something else is never taken for a damaged cache. */
const APPLICATION_ID = 0x43617274;

export function connect(file: string, timeout = 30_000): Database {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return new Sqlite(file, { timeout, nativeBinding: process.env.CARTWRIGHT_SQLITE_BINDING || undefined });
}

function migrate(database: Database, migrations: readonly string[]): void {
  const version = (): number => database.pragma('user_version', { simple: true }) as number;
  const isEmpty = (): boolean => !database.prepare('SELECT 1 FROM sqlite_schema').get();
  const isOurs = (): boolean => database.pragma('application_id', { simple: true }) === APPLICATION_ID;
  if (!isEmpty() && !isOurs()) throw new Error('it belongs to another program');
  if (version() > migrations.length) throw new Error('it was written by a newer Cartwright; update to open it');
  database.pragma('journal_mode = WAL');
  if (version() === migrations.length) return;
  // The version is read again inside the transaction, because another process may be starting too.
  database
    .transaction(() => {
      for (const migration of migrations.slice(version())) database.exec(migration);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

function open(file: string, migrations: readonly string[], synchronous: 'FULL' | 'NORMAL'): Database {
  let database: Database | undefined;
  try {
    database = connect(file);
    migrate(database, migrations);
    database.pragma(`synchronous = ${synchronous}`);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw new StoreError(`${file}: cannot be opened, and was left as it is: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

export function openUserData(home: string): Database {
  return open(path.join(home, 'user.db'), USER_MIGRATIONS, 'FULL');
}

/** Our own cache is started afresh when damaged. One at a path of the user's choosing might be anything, so is not. */
export function openCache(home: string, chosenFile?: string): Database {
  const file = chosenFile ?? path.join(home, 'cache.db');
  try {
    return open(file, CACHE_MIGRATIONS, 'NORMAL');
  } catch (error) {
    const code = ((error as Error).cause as { code?: string }).code ?? '';
    if (chosenFile || !/^SQLITE_(CORRUPT|NOTADB)/.test(code)) throw error;
    for (const suffix of ['', '-wal', '-shm']) fs.rmSync(file + suffix, { force: true });
    return open(file, CACHE_MIGRATIONS, 'NORMAL');
  }
}
