import { nameOfTag, searchWords, typeOfTag, withImpliedTags } from '../../names/index.ts';
import { type SimilarTitle, keyMatches, Page, type PageFilter, filterForWords } from '../database/page.ts';
import { ALL_SYSTEMS, type SystemPages } from '../database/repage.ts';
import type { Sql } from '../database/statements.ts';
import { tagsByUse, tagSetsWhere } from '../database/tag-sets.ts';
import type { Letter, LibraryQuery, Title } from '../model.ts';
import { LetterPairs } from './letter-pairs.ts';

const MAX_QUERY_WORDS = 20;
const FILTER_TYPES = ['region', 'lang', 'unfinished', 'unlicensed', 'dump'];

export const queryWords = (text: string): string[] => searchWords(text).slice(0, MAX_QUERY_WORDS);

/** Tests a version's tags: it needs one of the wanted ones of each type. */
export function tagTest(wanted: readonly string[] = []): (tags: readonly string[]) => boolean {
  const groups = [...new Set(wanted.map(typeOfTag))].map((type) => wanted.filter((tag) => typeOfTag(tag) === type));
  return (stated) => {
    const tags = withImpliedTags(stated);
    return groups.every((group) => group.some((tag) => tags.includes(tag)));
  };
}

const isPlain = ({ words, accepts }: PageFilter): boolean => words.length === 0 && !accepts;

/** Searches the index's titles, in order. Call it inside a transaction, so that counts and pages agree. */
export class Catalogue {
  readonly #sql: Sql;
  readonly #pages = new Map<number, Page>();

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  titles(query: LibraryQuery, offset: number, limit: number): Title[] {
    const pageFilter = this.#filterFor(query);
    const titles: Title[] = [];
    for (const [id, tiles] of this.#pagesOf(query.system)) {
      if (titles.length >= limit) break;
      if (isPlain(pageFilter) && offset >= tiles) {
        offset -= tiles;
        continue;
      }
      const page = this.page(id);
      const found = page.find(pageFilter);
      for (const at of found.slice(offset, offset + limit - titles.length)) titles.push(page.title(at));
      offset = Math.max(0, offset - found.length);
    }
    return titles;
  }

  /** Counts the titles that match on each system. */
  countBySystem(query: LibraryQuery): Map<string, number> {
    const pageFilter = this.#filterFor({ ...query, system: undefined });
    if (isPlain(pageFilter)) {
      const rows = this.#sql('SELECT system, tiles FROM shelves WHERE system != ?').raw().all(ALL_SYSTEMS);
      return new Map(rows as [string, number][]);
    }
    const tally = new Map<string, number>();
    for (const [id] of this.#pagesOf()) this.page(id).count(pageFilter, tally);
    return tally;
  }

  letters(query: LibraryQuery): Letter[] {
    const pageFilter = this.#filterFor(query);
    if (isPlain(pageFilter)) {
      const json = this.#sql('SELECT letters_json FROM shelves WHERE system = ?').pluck();
      return JSON.parse((json.get(query.system ?? ALL_SYSTEMS) as string | undefined) ?? '[]');
    }
    const letters: Letter[] = [];
    let index = 0;
    for (const [id] of this.#pagesOf(query.system)) {
      const page = this.page(id);
      const found = page.find(pageFilter).length;
      if (found > 0 && letters.at(-1)?.letter !== page.letter) letters.push({ letter: page.letter, index });
      index += found;
    }
    return letters;
  }

  /**
   * Finds a system's titles that have most of these words' pairs of letters. `spare` says how many of so many pairs a
   * title under some letter may lack; below zero, that letter is left out.
   */
  similarTitles(
    system: string,
    words: readonly string[],
    spare: (letter: string, pairs: number) => number,
  ): SimilarTitle[] {
    const sought = new LetterPairs(words, system);
    const found: SimilarTitle[] = [];
    for (const [id] of this.#pagesOf(system)) {
      const page = this.page(id);
      const most = spare(page.letter, sought.pairs);
      if (most >= 0) page.similarTitles(sought, most, found);
    }
    return found;
  }

  /** Keeps those of a few titles that are in the index and match. */
  among(titles: readonly Title[], query: LibraryQuery): Title[] {
    const pageFilter = this.#filterFor(query);
    const select = this.#sql('SELECT tag_set, verified, own_key FROM games WHERE title_key = ? AND system = ?').raw();
    return titles.filter(({ system, key }) => {
      if (system !== (pageFilter.system ?? system)) return false;
      const versions = select.all(key, system) as [number, number, string | null][];
      return (
        keyMatches([key, ...versions.map(([, , ownKey]) => ownKey)].join('\t'), pageFilter) &&
        versions.some(([set, good]) => pageFilter.accepts?.(set, !!good) ?? true)
      );
    });
  }

  tags(): { tag: string; name: string }[] {
    const ranked = tagsByUse(this.#sql, undefined, withImpliedTags);
    const tags = FILTER_TYPES.flatMap((type) => ranked.filter((tag) => typeOfTag(tag) === type));
    return tags.map((tag) => ({ tag, name: nameOfTag(tag) }));
  }

  /** Loads a page. A page never changes under its id, so each is read once. */
  page(id: number): Page {
    const known = this.#pages.get(id);
    if (known) return known;
    const row = this.#sql('SELECT first, tally_json, keys, numbers FROM title_pages WHERE id = ?').raw().get(id);
    const [first, tally, keys, numbers] = row as [string, string, Buffer, Buffer];
    const page = new Page({ first, tally: JSON.parse(tally), keys, numbers });
    if (this.#pages.size % 64 === 63) this.#forgetReplaced();
    this.#pages.set(id, page);
    return page;
  }

  #filterFor({ text = '', system, tags = [], verifiedOnly }: LibraryQuery): PageFilter {
    const pageFilter = { ...filterForWords(queryWords(text)), system: system || undefined };
    if (tags.length === 0) return verifiedOnly ? { ...pageFilter, accepts: (_, verified) => verified } : pageFilter;
    const wanted = tagSetsWhere(this.#sql, tagTest(tags));
    return { ...pageFilter, accepts: (set, verified) => wanted.has(set) && (verified || !verifiedOnly) };
  }

  #pagesOf(system = ALL_SYSTEMS): SystemPages {
    const json = this.#sql('SELECT pages_json FROM shelves WHERE system = ?').pluck().get(system) as string | undefined;
    return JSON.parse(json ?? '[]');
  }

  #forgetReplaced(): void {
    const current = new Set(this.#pagesOf().map(([id]) => id));
    for (const id of this.#pages.keys()) if (!current.has(id)) this.#pages.delete(id);
  }
}
