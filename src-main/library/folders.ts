import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../base/index.ts';
import { canonical, isWithin, statOf } from '../files/index.ts';
import type { Database } from '../store/index.ts';
import { IN_RANGE, rangeOf } from './database/directories.ts';
import type { Sql } from './database/statements.ts';
import type { LibraryFolder } from './model.ts';

/** Keeps the list of the library's folders. */
export class Folders {
  readonly #userData: Database;
  readonly #index: Sql;
  /** Cartwright's own games are always there, and are not the user's to remove. */
  readonly #bundled: string;

  constructor(home: string, userData: Database, index: Sql) {
    this.#userData = userData;
    this.#index = index;
    this.#bundled = path.join(home, 'games');
  }

  chosen(): string[] {
    return this.#userData.prepare('SELECT path FROM library_folders ORDER BY path').pluck().all() as string[];
  }

  indexed(): string[] {
    const chosen = this.chosen();
    return fs.existsSync(this.#bundled) ? [...new Set([this.#bundled, ...chosen])] : chosen;
  }

  /** Tells whether the index knows nothing at all, as after it was lost. */
  areUnscanned(): boolean {
    return this.chosen().length > 0 && !this.#index('SELECT 1 FROM directories').get();
  }

  /** Lists the user's folders, each with whether the last scan could reach it. */
  described(): LibraryFolder[] {
    const offline = this.#index('SELECT offline FROM directories WHERE path = ?').pluck();
    return this.chosen().map((path) => ({ path, offline: !!(offline.get(path) ?? !fs.existsSync(path)) }));
  }

  /** Picks the reachable folders, smallest first, that together have at most so many files and folders. */
  smallestWithin(most: number): string[] {
    const size = this.#index(`SELECT iif(max(offline), NULL, sum(entries)) FROM directories WHERE ${IN_RANGE}`).pluck();
    return this.indexed()
      .map((folder) => ({ folder, entries: size.get(rangeOf(folder)) as number | null }))
      .filter(({ folder, entries }) => entries !== null && path.dirname(folder) !== folder)
      .sort((a, b) => a.entries! - b.entries!)
      .filter(({ entries }) => (most -= entries! + 1) >= 0)
      .map(({ folder }) => folder)
      .sort();
  }

  /** Gives the library folder that covers `given`. Folders inside it are taken over by it. */
  add(given: string): string {
    const folder = canonical(given);
    if (!statOf(folder)?.isDirectory()) throw new FileError(given, 'no such folder');
    const covering = this.chosen().find((known) => isWithin(known, folder));
    if (covering) return covering;
    this.#userData
      .transaction(() => {
        for (const known of this.chosen()) if (isWithin(folder, known)) this.remove(known);
        this.#userData.prepare('INSERT INTO library_folders (path, added) VALUES (?, ?)').run(folder, Date.now());
      })
      .immediate();
    return folder;
  }

  remove(folder: string): void {
    this.#userData.prepare('DELETE FROM library_folders WHERE path = ?').run(folder);
  }
}
