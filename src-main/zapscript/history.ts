import type { Database } from '../store/index.ts';
import type { Token } from './mappings/rule.ts';

const MAX_RECORDS = 1000;

/** A token that was run, and how that went. */
export interface TokenRecord extends Token {
  time: number;
  /** What a mapping ran in place of its text. */
  mapped?: string;
  /** The title of the game that it started. */
  launched?: string;
  /** What it echoed. */
  log: string[];
  problem?: string;
  /** A later token, or the user, ended it. */
  isStopped?: boolean;
}

/** The last tokens that were run. */
export class TokenHistory {
  readonly #database: Database;

  constructor(userData: Database) {
    this.#database = userData;
  }

  add(record: TokenRecord): void {
    this.#database.transaction(() => {
      const insert = this.#database.prepare('INSERT INTO token_history (time, record_json) VALUES (?, ?)');
      const id = Number(insert.run(record.time, JSON.stringify(record)).lastInsertRowid);
      this.#database.prepare('DELETE FROM token_history WHERE id <= ?').run(id - MAX_RECORDS);
    })();
  }

  /** The newest first. */
  last(count: number): TokenRecord[] {
    const select = this.#database.prepare('SELECT record_json FROM token_history ORDER BY time DESC, id DESC LIMIT ?');
    return (select.pluck().all(count) as string[]).map((json) => JSON.parse(json) as TokenRecord);
  }
}
