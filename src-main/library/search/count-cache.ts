import path from 'node:path';

import { directoriesIn } from '../database/directories.ts';
import type { Sql } from '../database/statements.ts';
import { tagsByUse } from '../database/tag-sets.ts';
import type { ListedFolder } from './listing-model.ts';

type Count = [system: string, tagSet: number, games: number];

/** Counts games by folder, system and tags. Counting reads every row, so counts are kept until the index changes. */
export class CountCache {
  readonly #sql: Sql;
  readonly #counts = new Map<number, Count[]>();
  #edition?: string;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  total(): number {
    return this.#sql('SELECT total(games) FROM tag_sets').pluck().get() as number;
  }

  systems(tagSets?: ReadonlySet<number>): Map<string, number> {
    const systems = new Map<string, number>();
    for (const [, counts] of this.#under(undefined)) {
      for (const [system, set, games] of counts)
        if (tagSets?.has(set) ?? true) systems.set(system, (systems.get(system) ?? 0) + games);
    }
    return systems;
  }

  /** Lists the tags of some systems' games, or of all, the most used first. */
  tags(systems: readonly string[]): string[] {
    if (systems.length === 0) return tagsByUse(this.#sql);
    const sets = new Map<number, number>();
    for (const [, counts] of this.#under(undefined)) {
      for (const [system, set, games] of counts)
        if (systems.includes(system)) sets.set(set, (sets.get(set) ?? 0) + games);
    }
    return tagsByUse(this.#sql, sets);
  }

  /** Lists the folders directly in one that have games in or below them. */
  foldersIn(folder: string, systems: readonly string[]): ListedFolder[] {
    const start = path.join(folder, path.sep);
    return this.#gather(folder, systems, (directory) =>
      directory === folder ? undefined : start + directory.slice(start.length).split(path.sep, 1)[0],
    );
  }

  /** Counts the games in and below a folder. Undefined if it has none. */
  describe(folder: string, systems: readonly string[]): ListedFolder | undefined {
    return this.#gather(folder, systems, () => folder)[0];
  }

  #gather(folder: string, wanted: readonly string[], headOf: (path: string) => string | undefined): ListedFolder[] {
    const heads = new Map<string, { games: number; systems: Set<string> }>();
    for (const [directory, counts] of this.#under(folder, (directory) => headOf(directory) !== undefined)) {
      const path = headOf(directory)!;
      for (const [system, , games] of counts) {
        if (wanted.length > 0 && !wanted.includes(system)) continue;
        const head = heads.get(path) ?? heads.set(path, { games: 0, systems: new Set() }).get(path)!;
        head.games += games;
        head.systems.add(system);
      }
    }
    return [...heads].map(([path, { games, systems }]) => ({ path, games, systems: [...systems].sort() }));
  }

  #under(folder: string | undefined, isWanted?: (directory: string) => boolean): [path: string, counts: Count[]][] {
    // A page's id is never used again, and any change to a game packs a page anew or drops one.
    const edition = String(this.#sql('SELECT max(id), count(*) FROM title_pages').raw().get());
    if (edition !== this.#edition) this.#counts.clear();
    this.#edition = edition;
    const count = this.#sql(
      `SELECT system, tag_set, count(*) FROM games WHERE directory = ? AND system != '' GROUP BY tag_set, system`,
    ).raw();
    return directoriesIn(this.#sql, folder, true)
      .filter(({ path }) => isWanted?.(path) ?? true)
      .map(({ id, path }) => [path, this.#counts.get(id) ?? this.#counts.set(id, count.all(id) as Count[]).get(id)!]);
  }
}
