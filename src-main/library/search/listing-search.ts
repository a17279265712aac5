import type { Database } from '../../store/index.ts';
import { type Directory, directoriesIn } from '../database/directories.ts';
import { keyMatches, type PageFilter, filterForWords } from '../database/page.ts';
import { oneOf, type Sql } from '../database/statements.ts';
import { tagSetsWhere } from '../database/tag-sets.ts';
import { type Catalogue, queryWords } from './catalogue.ts';
import type { LetterGroup, ListingQuery, Position } from './listing-model.ts';
import { parseTagFilter, tagFilterTest } from './tag-filter.ts';

// Games can be reached through their titles or through their folders, and each way gives one of the two orders. A
// search walks the way that gives its order, and stops when it has enough. If the other way leads to only a few games,
// walking would pass nearly everything by, so those few are fetched and sorted instead.

const FEW_TITLES = 5000;
const FEW_GAMES = 30_000;
const TITLES_PER_STEP = 256;

const ORDERS = {
  name: ['title_key', 'system', 'name', 'games.id'],
  file: ['path', 'file', 'entry', 'games.id'],
};
const ROUTES = {
  titles: `games INDEXED BY games_by_title CROSS JOIN directories ON directories.id = directory WHERE title_key ${oneOf('@among')}`,
  folders: `games INDEXED BY games_by_directory CROSS JOIN directories ON directories.id = directory WHERE directory ${oneOf('@among')}`,
};

/** Some titles' keys, or some directories' ids. */
type Step = [route: keyof typeof ROUTES, among: readonly (string | number)[]];
type RowTest = (key: string, tagSet: number, directory: number) => boolean;

/** A query, made ready for the index. */
interface Scope {
  order: keyof typeof ORDERS;
  isDescending: boolean;
  pageFilter: PageFilter;
  systems: readonly string[];
  letter?: string;
  directories?: Directory[];
  passes?: RowTest;
}

const groupOf = (key: string): string => (key[0] !== '#' ? key[0]!.toUpperCase() : /^#\d/.test(key) ? '0-9' : '#');

/** Lists games a page at a time, at a cost that follows the page and not the library. Call it inside a transaction. */
export class ListingSearch {
  readonly #sql: Sql;
  readonly #catalogue: Catalogue;
  #passes?: RowTest;

  constructor(index: Database, sql: Sql, catalogue: Catalogue) {
    this.#sql = sql;
    this.#catalogue = catalogue;
    index.function('is_listed', (key, set, directory) =>
      Number(this.#passes!(key as string, set as number, directory as number)),
    );
  }

  find(query: ListingQuery, after: Position | undefined, limit: number): Position[] {
    const scope = this.#scopeOf(query);
    const found: Position[] = [];
    for (const step of scope.order === 'name' ? this.#byName(scope, after) : this.#byFile(scope, after)) {
      found.push(...(this.#select(ORDERS[scope.order].join(), scope, step, after, limit - found.length) as Position[]));
      if (found.length >= limit) break;
    }
    return found;
  }

  /** Counts the games of a query with a folder. */
  count(query: ListingQuery): number {
    const scope = this.#scopeOf(query);
    return (this.#select('count(*)', scope, this.#wholeFolder(scope)) as [[number]])[0][0];
  }

  /** Groups the games of a query with a folder by their first letter. */
  letters(query: ListingQuery): LetterGroup[] {
    const scope = this.#scopeOf(query);
    const groups = new Map<string, LetterGroup>();
    (this.#select('title_key', scope, this.#wholeFolder(scope)) as [string][]).forEach(([key], offset) => {
      const letter = groupOf(key);
      if (!groups.has(letter))
        groups.set(letter, { letter, count: 0, offset, after: [key, scope.isDescending ? '\uffff' : '', '', 0] });
      groups.get(letter)!.count++;
    });
    return [...groups.values()];
  }

  /** Gives the ids of the tag sets that pass a filter, unless it has no terms. */
  tagSets(terms: readonly string[] = []): Set<number> | undefined {
    return terms.length > 0 ? tagSetsWhere(this.#sql, tagFilterTest(parseTagFilter(terms))) : undefined;
  }

  #scopeOf({ text = '', systems = [], tags, letter, folder, isDeep = false, sort = 'name-asc' }: ListingQuery): Scope {
    const words = queryWords(text);
    // No key holds punctuation, so a search for nothing else finds nothing.
    if (words.length === 0 && text.trim()) words.push('?');
    const sets = this.tagSets(tags);
    const pageFilter: PageFilter = { ...filterForWords(words), accepts: sets && ((set) => sets.has(set)) };
    const directories = folder === undefined ? undefined : directoriesIn(this.#sql, folder, isDeep);
    const ids = isDeep && directories ? new Set(directories.map(({ id }) => id)) : undefined;
    const passes: RowTest = (key, set, directory) =>
      (ids?.has(directory) ?? true) &&
      (sets?.has(set) ?? true) &&
      (!letter || groupOf(key) === letter) &&
      (words.length === 0 || keyMatches(key, pageFilter));
    return {
      pageFilter,
      systems,
      letter,
      directories,
      order: sort.startsWith('name') ? 'name' : 'file',
      isDescending: sort.endsWith('desc'),
      passes: ids || sets || letter || words.length > 0 ? passes : undefined,
    };
  }

  #wholeFolder({ directories }: Scope): Step {
    return ['folders', directories!.map(({ id }) => id)];
  }

  #isSmall(scope: Scope): boolean {
    if (!scope.directories) return false;
    if (scope.directories.length <= 1) return true;
    const some = this.#sql(
      `SELECT count(*) FROM (SELECT 1 FROM games WHERE directory ${oneOf('?')} LIMIT ${FEW_GAMES})`,
    );
    return (some.pluck().get(JSON.stringify(this.#wholeFolder(scope)[1])) as number) < FEW_GAMES;
  }

  *#byName(scope: Scope, after?: Position): Generator<Step> {
    if (this.#isSmall(scope)) return yield this.#wholeFolder(scope);
    for (const keys of this.#titles(scope, scope.isDescending, after?.[0].toLowerCase())) {
      for (let at = 0; at < keys.length; at += TITLES_PER_STEP) yield ['titles', keys.slice(at, at + TITLES_PER_STEP)];
    }
  }

  *#byFile(scope: Scope, after?: Position): Generator<Step> {
    if (this.#isSmall(scope)) return yield this.#wholeFolder(scope);
    const few: string[] = [];
    for (const keys of this.#titles(scope, false)) if (few.push(...keys) > FEW_TITLES) break;
    if (few.length <= FEW_TITLES) return yield ['titles', few];

    const all = scope.directories ?? directoriesIn(this.#sql, undefined, true);
    const ordered = scope.isDescending ? all.toReversed() : all;
    // If that folder has gone since, the statement itself leaves out what comes before it.
    const from = ordered.findIndex(({ path }) => path === after?.[0]);
    for (const { id } of ordered.slice(Math.max(0, from))) yield ['folders', [id]];
  }

  /** Yields the keys of the titles that may pass, once each, a page at a time, from the page that holds `from`. */
  *#titles({ pageFilter, systems, letter }: Scope, isDescending: boolean, from?: string): Generator<string[]> {
    const all = this.#sql('SELECT id, first FROM title_pages ORDER BY first').raw().all() as [number, string][];
    const at = from === undefined ? -1 : all.findLastIndex(([, first]) => first <= from);
    const pages = at < 0 ? all : isDescending ? all.slice(0, at + 1) : all.slice(at);
    const initial = letter && (/^[A-Z]$/.test(letter) ? letter.toLowerCase() : '#');
    const filters =
      systems.length > 0 && systems.length <= 4 ? systems.map((system) => ({ ...pageFilter, system })) : [pageFilter];
    const wanted = new Set(systems);

    for (const [id, first] of isDescending ? pages.toReversed() : pages) {
      if (initial && !first.startsWith(initial)) continue;
      const page = this.#catalogue.page(id);
      const places = filters.flatMap((one) => page.find(one)).sort((a, b) => (isDescending ? b - a : a - b));
      const titles = places
        .map((place) => page.title(place))
        .filter(({ system }) => !wanted.size || wanted.has(system));
      yield [...new Set(titles.map(({ key }) => key.toLowerCase()))];
    }
  }

  #select(columns: string, scope: Scope, [route, among]: Step, after?: Position, limit = -1): unknown[] {
    const { order, isDescending, systems, passes } = scope;
    const conditions = [
      ROUTES[route],
      systems.length > 0 ? `+system ${oneOf('@systems')}` : `system != ''`,
      after && `(${ORDERS[order].join()}) ${isDescending ? '<' : '>'} (@a, @b, @c, @d)`,
      passes && `is_listed(title_key || ifnull(char(9) || own_key, ''), tag_set, directory)`,
    ];
    const ordering = ORDERS[order].map((column) => (isDescending ? `${column} DESC` : column)).join();
    const [a, b, c, d] = after ?? [];
    this.#passes = passes;
    return this.#sql(
      `SELECT ${columns} FROM ${conditions.filter(Boolean).join(' AND ')} ORDER BY ${ordering} LIMIT +@limit`,
    )
      .raw()
      .all({ among: JSON.stringify(among), systems: JSON.stringify(systems), limit, a, b, c, d });
  }
}
