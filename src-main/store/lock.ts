import { connect, type Database } from './database.ts';

/** A lock between processes and threads. It is SQLite's file lock, so the system frees it when its holder dies. */
export class Lock {
  readonly #database: Database;

  private constructor(database: Database) {
    this.#database = database;
  }

  /** Takes the lock, or gives undefined if someone else still holds it after the timeout. */
  static take(file: string, timeoutMs = 0): Lock | undefined {
    const database = connect(file, timeoutMs);
    try {
      database.pragma('journal_mode = MEMORY');
      database.exec('BEGIN EXCLUSIVE');
      return new Lock(database);
    } catch (error) {
      database.close();
      if ((error as { code?: string }).code === 'SQLITE_BUSY') return undefined;
      throw error;
    }
  }

  release(): void {
    this.#database.close();
  }
}
