import type { Letter } from '../model.ts';
import { letterOf, type PackedPage, packPages, type PageRow } from './page.ts';
import type { Sql } from './statements.ts';

/** No page spans two letters, so that where each letter starts follows from the pages' counts. */
const LETTERS = [...'#abcdefghijklmnopqrstuvwxyz'];
const AFTER_ALL = '{';
/** The `system` of the row in `shelves` that counts every system's titles. */
export const ALL_SYSTEMS = '';

export type SystemPages = [page: number, tiles: number][];

function pageOf(firsts: readonly string[], key: string): number {
  let low = 0;
  for (let high = firsts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (firsts[middle]! <= key) low = middle;
    else high = middle;
  }
  return low;
}

function recount(sql: Sql): void {
  const counts = new Map<string, { tiles: number; letters: Letter[]; pages: SystemPages }>();
  const pages = sql('SELECT id, first, tally_json FROM title_pages ORDER BY first').raw().all();
  for (const [id, first, json] of pages as [number, string, string][]) {
    const tally: PackedPage['tally'] = JSON.parse(json);
    tally.push([ALL_SYSTEMS, tally.reduce((sum, [, tiles]) => sum + tiles, 0)]);
    const letter = letterOf(first);
    for (const [system, tiles] of tally) {
      const count = counts.get(system) ?? { tiles: 0, letters: [], pages: [] };
      counts.set(system, count);
      if (count.letters.at(-1)?.letter !== letter) count.letters.push({ letter, index: count.tiles });
      count.pages.push([id, tiles]);
      count.tiles += tiles;
    }
  }
  sql('DELETE FROM shelves').run();
  for (const [system, { tiles, letters, pages }] of counts) {
    sql('INSERT INTO shelves VALUES (?, ?, ?, ?)').run(system, tiles, JSON.stringify(letters), JSON.stringify(pages));
  }
}

/** Packs again the pages that hold these keys, and the counts. A changed page gets a new id, so readers may keep pages. */
export function repage(sql: Sql, keys: readonly string[]): void {
  if (keys.length === 0) return;
  const stored = sql('SELECT first FROM title_pages').pluck().all() as string[];
  const firsts = [...new Set([...LETTERS, ...stored])].sort();
  for (const at of new Set(keys.map((key) => pageOf(firsts, key.toLowerCase())))) {
    const rows = sql(
      `SELECT title_key, system, tag_set, verified, own_key FROM games
       WHERE title_key >= ? AND title_key < ? AND system != '' ORDER BY title_key, system`,
    )
      .raw()
      .all(firsts[at], firsts[at + 1] ?? AFTER_ALL) as PageRow[];
    sql('DELETE FROM title_pages WHERE first = ?').run(firsts[at]);
    if (rows.length === 0) continue;
    for (const { first, tally, keys, numbers } of packPages(firsts[at]!, rows)) {
      sql('INSERT INTO title_pages VALUES (NULL, ?, ?, ?, ?)').run(first, JSON.stringify(tally), keys, numbers);
    }
  }
  recount(sql);
}
