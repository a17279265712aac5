import type { Sql } from './statements.ts';

// A game's row names its tags by the id of a set, which thousands of games share.

export function tagSetsWhere(sql: Sql, passes: (tags: readonly string[]) => boolean): Set<number> {
  const sets = sql('SELECT id, tags FROM tag_sets').raw().all() as [number, string][];
  return new Set(sets.filter(([, tags]) => passes(tags.split(' '))).map(([id]) => id));
}

/**
 * Lists the tags in use, the most used first. `counts` are the games of each set, where not all games are meant, and
 * `complete` may add to a set's tags.
 */
export function tagsByUse(
  sql: Sql,
  counts?: ReadonlyMap<number, number>,
  complete = (tags: readonly string[]): readonly string[] => tags,
): string[] {
  const uses = new Map<string, number>();
  const sets = sql(`SELECT id, tags, games FROM tag_sets WHERE tags != ''`).raw().all() as [number, string, number][];
  for (const [id, tags, everywhere] of sets) {
    const games = counts ? counts.get(id) : everywhere;
    if (games) for (const tag of complete(tags.split(' '))) uses.set(tag, (uses.get(tag) ?? 0) + games);
  }
  return [...uses].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).map(([tag]) => tag);
}
