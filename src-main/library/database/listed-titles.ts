import { sharedTitle, tagsOfName, titleKey } from '../../names/index.ts';
import type { Title } from '../model.ts';
import { isLesser } from '../versions/versions.ts';
import type { Sql } from './statements.ts';

// The titles that the user's DATs list, owned or not. They tell a game that the user lacks from a loose way to write
// one that is there.

/** Collects the titles of some DATs, and stores them as one text for each system. */
export class ListedTitles {
  readonly #keys = new Map<string, Set<string>>();

  add(system: string, name: string): void {
    // Pirates and demos borrow short names, such as "Sonic".
    if (isLesser({ tags: tagsOfName(name) })) return;
    const key = titleKey(sharedTitle(name)).toLowerCase();
    if (!this.#keys.get(system)?.add(key)) this.#keys.set(system, new Set([key]));
  }

  /** Replaces the stored titles. `edition` is a checksum of the DATs that they are from. */
  store(sql: Sql, edition: string | null): void {
    sql('DELETE FROM listed_titles').run();
    for (const [system, keys] of this.#keys)
      sql('INSERT INTO listed_titles VALUES (?, ?, ?)').run(system, edition, `\n${[...keys].join('\n')}\n`);
  }
}

export const listedEdition = (sql: Sql): unknown => sql('SELECT edition FROM listed_titles').pluck().get() ?? null;

export const isListed = (sql: Sql, { system, key }: Title): boolean =>
  !!sql('SELECT instr(keys, ?) FROM listed_titles WHERE system = ?').pluck().get(`\n${key.toLowerCase()}\n`, system);
