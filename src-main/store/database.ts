import fs from 'node:fs';
import path from 'node:path';

import Sqlite from 'better-sqlite3';

import { errorCode, UserError } from '../base/index.ts';
import { USER_MIGRATIONS } from './migrations.ts';

export type Database = Sqlite.Database;
export type Statement = Sqlite.Statement;
type Check = (database: Database) => void;

export class TooNew extends Error {}

/** Marks a file as ours, so that a cache path that points at something else is never taken for a damaged cache. */
const APPLICATION_ID = 0x43617274;

export function connect(file: string, timeout = 30_000): Database {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return new Sqlite(file, { timeout, nativeBinding: process.env.CARTWRIGHT_SQLITE_BINDING || undefined });
}

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '');

/** Checks a database for damage, by reading every page. */
export function isSound(database: Database): boolean {
  try {
    return database.pragma('integrity_check(1)', { simple: true }) === 'ok';
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  } finally {
    database.pragma('shrink_memory');
  }
}

function migrate(database: Database, migrations: readonly string[], check?: Check): void {
  const version = (): number => database.pragma('user_version', { simple: true }) as number;
  const isEmpty = (): boolean => !database.prepare('SELECT 1 FROM sqlite_schema').get();
  const isOurs = (): boolean => database.pragma('application_id', { simple: true }) === APPLICATION_ID;
  if (!isEmpty() && !isOurs()) throw new Error('it belongs to another program');
  if (version() > migrations.length) throw new TooNew('it was written by a newer Cartwright; update to open it');
  check?.(database);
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

function isReadOnly(file: string): boolean {
  return [file, path.dirname(file)].some((one) => {
    try {
      fs.accessSync(one, fs.constants.W_OK);
      return false;
    } catch (error) {
      return errorCode(error) !== 'ENOENT';
    }
  });
}

export function open(
  file: string,
  migrations: readonly string[],
  synchronous: 'FULL' | 'NORMAL',
  check?: Check,
): Database {
  let database: Database | undefined;
  try {
    // SQLite would open it all the same, and refuse each change later without naming it.
    if (isReadOnly(file)) throw new Error('it is read-only; check its permissions, and those of its folder');
    database = connect(file);
    migrate(database, migrations, check);
    database.pragma(`synchronous = ${synchronous}`);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw new UserError(`${file}: cannot be opened, and was left as it is: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

/** The files that this thread has read through. */
const checked = new Set<string>();

export const damagedUserData = (file: string): Error =>
  new UserError(
    `${file}: cannot be opened, and was left as it is: it is damaged. Put back a backup of it, or move it away to start ` +
      'without favourites, play time, mappings and undo. Games, saves and settings are not in it.',
  );

/** Opens user.db. It is checked first, because writing to a damaged database spoils what could be rescued from it. */
export function openUserData(home: string): Database {
  const file = path.join(home, 'user.db');
  try {
    return open(file, USER_MIGRATIONS, 'FULL', (database) => {
      if (!checked.has(file) && !isSound(database)) throw Object.assign(new Error(), { code: 'SQLITE_CORRUPT' });
      checked.add(file);
    });
  } catch (error) {
    throw isDamage((error as Error).cause) ? damagedUserData(file) : error;
  }
}
