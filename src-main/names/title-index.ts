import type { ListEntry, ListFilter, Listing } from './clone-list.ts';
import { isDiscLabel } from './disc-sets.ts';
import { discMarkOf } from './discs.ts';
import { type NameFacts, parseName } from './parse-name.ts';
import { isSpelledRegion, type Tag } from './read-tag.ts';
import { regionByName, regionByShortCode } from './regions.ts';
import { tagsOf } from './tags.ts';
import { titleKey } from './title-key.ts';
import { sharedTitle, splitPlainName, titleOf } from './titles.ts';
import { MARK_IN_TITLE, UNFINISHED } from './vocabulary.ts';

/** The title that a name is a version of. */
export interface GameTitle {
  /** For display. */
  title: string;
  /** Versions of one title have the same key, apart from its case. */
  key: string;
  listing?: Listing;
}

/** An entry of a clone list, ready to be compared with names of its title. */
interface Term {
  entry: ListEntry;
  title: string;
  /** The tags that a name needs, in lower case. */
  tags: string[];
  disc?: number;
}

const MAX_REMEMBERED_TAGS = 20_000;
/** Pirates gave hundreds of different cartridges such titles, and only their codes tell them apart. */
const MULTICART = /\d[ -]?in[ -]?1\b/i;
/** Part of a game that is sold or played by itself: "(Bonus Disc)", "(Arcade Mode)", "(Episode 2)". */
const SEPARATE_PART = /^\((?:(?:episode|chapter|part|vol\.?|volume) \d.*|.+ (?:dis[ck]|cd|cd-rom|mode))\)$/i;

const isUnfinished = ({ facts }: Tag): boolean =>
  facts.some(({ type, value }) => type === 'mark' && (UNFINISHED as readonly string[]).includes(value));

/**
 * The tags that make a name another game than its bare title. No-Intro and Redump put those before the region, as in
 * "Tetris (Bulletproof) (Japan)". Any other tag only tells versions apart.
 */
function distinguishingTags(name: string, { tags, disc }: NameFacts, title: string): string[] {
  // TOSEC, whose publisher comes before the country, sets no spaces between its tags.
  const region = tags.findIndex(
    (tag) =>
      isSpelledRegion(tag) ||
      (tag.text.length <= 4 && tag.facts[0]?.type === 'region' && name.includes(` ${tag.text}`)),
  );
  const isMulticart = MULTICART.test(title);
  return tags
    .filter((tag, at) => {
      if (!tag.text.startsWith('(')) return false;
      if (!disc && SEPARATE_PART.test(tag.text)) return !isUnfinished(tag);
      return tag.facts.length === 0 && region >= 0 && (at < region || isMulticart);
    })
    .map(({ text }) => text);
}

/** Gives a title without the words for a demo: "Quest Taikenban" is a demo of "Quest". */
function bareTitle(name: string): string {
  const title = sharedTitle(name);
  const mark = MARK_IN_TITLE.exec(title);
  const isEnding = mark?.groups!.demo && mark.index + mark[0].length === title.length;
  return (isEnding && title.slice(0, mark.index).replace(/ (?:- )?$/, '')) || title;
}

/** Gives a title's key with the signs that matter: "Tetris+" is not "Tetris", nor "Zero 2'" "Zero 2". */
function keyOf(title: string): string {
  if (!title.endsWith('+') && !title.endsWith("'")) return titleKey(title);
  const sign = /(?<=\w)\+$|(?<=\d)'$/.exec(title);
  return titleKey(sign ? `${title.slice(0, -1)} ${sign[0] === '+' ? 'Plus' : 'Dash'}` : title);
}

/** A name's tags in lower case, without the labels of one disc, so that all the discs of a set get one title. */
function tagsOfSet(name: string): string[] {
  const mark = discMarkOf(name);
  const ofSet = tagsOf(mark?.after ?? '').filter((tag) => !isDiscLabel(tag));
  return [...tagsOf(mark?.before ?? name), ...ofSet].map((tag) => tag.toLowerCase());
}

/** Gives the title of a clone list's group, without a disc or "(Demo)": those are parts and versions of one title. */
function titleOfGroup(group: string): string {
  const name = (discMarkOf(group)?.before || group).replace(/ \((?:Demo|Disc)\)/, '');
  const at = name.indexOf(' (');
  return at < 0 ? titleOf(name) : titleOf(name.slice(0, at)) + name.slice(at);
}

function passes({ regions, languages, pattern }: ListFilter, name: string, facts: NameFacts): boolean {
  return (
    regions.every((region) =>
      facts.regions.includes((regionByName(region) ?? regionByShortCode(region))?.code ?? ''),
    ) &&
    languages.every((language) => facts.languages.includes(language.toUpperCase())) &&
    (pattern?.test(name) ?? true)
  );
}

/**
 * Drops the terms that put one game into several titles. A superset of several games, or a set whose discs are
 * different games, is a title of its own, and must not lose to one of them.
 */
function withoutCompilations(terms: Term[]): Term[] {
  if (terms.length === 1 && (terms[0]!.disc ?? 1) === 1) return terms;
  const titleOfTerm = ({ entry }: Term): string => keyOf(titleOfGroup(entry.listing.group)).toLowerCase();
  return terms.filter((term) => {
    if (term.disc === undefined && !term.entry.listing.superset) return true;
    const same = terms.filter(
      (other) => String(other.tags) === String(term.tags) && (other.disc === undefined) === (term.disc === undefined),
    );
    return new Set(same.map(titleOfTerm)).size === 1 && same.some(({ disc = 1 }) => disc === 1);
  });
}

/** The entry that says the most about a name: of those whose tags it has, one spelled as it is, with the most tags. */
function entryFor(
  terms: readonly Term[],
  name: string,
  title: string,
  distinguishing: string[],
): ListEntry | undefined {
  const mark = discMarkOf(name);
  const own = tagsOfSet(name);
  // "Goal!" and "Goal!!" have one key, and are two games.
  const fit = (term: Term): number =>
    (term.title === title ? 100 : 0) +
    2 * term.tags.length +
    Number((term.disc === undefined) === (mark === undefined));
  return terms
    .filter((term) => term.tags.every((tag) => own.includes(tag)))
    .filter((term) => distinguishing.every((tag) => term.tags.includes(tag.toLowerCase())))
    .sort((a, b) => fit(b) - fit(a))[0]?.entry;
}

/** Tells which title a name on one console is a version of, with the help of that console's clone lists. */
export class TitleIndex {
  readonly #terms = new Map<string, Term[]>();
  readonly #patterns: ListEntry[];
  /** For each way to tag a name, whether none of the tags can distinguish it. */
  readonly #plainTags = new Map<string, boolean>();

  /** Where two entries fit a name equally well, the earlier one counts. */
  constructor(entries: readonly ListEntry[] = []) {
    this.#patterns = entries.filter(({ pattern }) => pattern);
    for (const entry of entries.filter(({ pattern }) => !pattern)) {
      const title = bareTitle(entry.searchTerm);
      const key = keyOf(title).toLowerCase();
      const term = { entry, title, tags: tagsOfSet(entry.searchTerm), disc: discMarkOf(entry.searchTerm)?.number };
      if (!this.#terms.get(key)?.push(term)) this.#terms.set(key, [term]);
    }
    for (const [key, terms] of this.#terms) this.#terms.set(key, withoutCompilations(terms));
  }

  titleOf(name: string): GameTitle {
    const plain = splitPlainName(name);
    const bare = plain?.[0] ?? bareTitle(name);
    const key = keyOf(bare);
    const terms = this.#terms.size > 0 ? this.#terms.get(key.toLowerCase()) : undefined;
    const matched = this.#patterns.find(({ pattern }) => pattern!.test(name));
    if (!terms && !matched && plain && this.#arePlain(plain[1]) && !MULTICART.test(bare)) return { title: bare, key };

    const facts = parseName(name);
    const distinguishing = distinguishingTags(name, facts, bare);
    const entry = matched ?? (terms && entryFor(terms, name, bare, distinguishing));
    if (!entry) {
      const title = [bare, ...distinguishing].join(' ');
      return { title, key: keyOf(title) };
    }
    const results = entry.filters.filter((filter) => passes(filter, name, facts)).map(({ results }) => results);
    const listing: Listing = Object.assign({}, entry.listing, ...results);
    const title = titleOfGroup(listing.group);
    return { title, key: keyOf(title), listing };
  }

  #arePlain(tags: string): boolean {
    let isPlain = this.#plainTags.get(tags);
    if (isPlain === undefined) {
      isPlain = distinguishingTags(tags, parseName(tags), '').length === 0;
      if (this.#plainTags.size < MAX_REMEMBERED_TAGS) this.#plainTags.set(tags, isPlain);
    }
    return isPlain;
  }
}
