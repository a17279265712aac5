import { distance } from 'fastest-levenshtein';

import { type Lookup, type Title, titleKey } from '../../library/index.ts';
import { maxTypos } from './typos.ts';
import { type Form, formsOf, steadyWords } from './wording.ts';

// Narrows a system's titles down to the hundred or so that are worth reading, by their keys alone.

/** A title in one of its spellings. */
export interface Candidate extends Title {
  spelling: string;
  forms: Form[];
}

/** How many titles are read in full: of those with every pair of letters, and of the others. */
const MAX_WHOLE_MATCHES = 80;
const MAX_NEAR_MATCHES = 24;
const MAX_COMPARED = 200;
/** A title under another letter needs this many pairs in common, or thousands would pass. */
const TELLING_PAIRS = 7;

/** Gives the `count` items with the lowest scores, without sorting what may be tens of thousands. */
export function least<T>(items: readonly T[], count: number, score: (item: T) => number): T[] {
  const kept: [number, T][] = [];
  for (const item of items) {
    const value = score(item);
    if (kept.length === count && value >= kept.at(-1)![0]) continue;
    kept.splice(kept.findLastIndex(([other]) => other <= value) + 1, 0, [value, item]);
    if (kept.length > count) kept.pop();
  }
  return kept.map(([, item]) => item);
}

const read = (lookup: Lookup, system: string, titles: readonly { key: string }[]): Candidate[] =>
  titles
    .flatMap(({ key }) =>
      lookup.spellings({ system, key }).map((spelling) => ({ system, key, spelling, forms: formsOf(spelling) })),
    )
    .filter(({ forms }) => forms.length > 0);

/** Titles that could be no match, but have something of one, to be named as the nearest. */
export function farFrom(lookup: Lookup, system: string, title: string): Candidate[] {
  const words = steadyWords(title);
  const letter = words[0]?.charAt(0).toUpperCase();
  const found = lookup.similarTitles(system, words, (other, pairs) => {
    if (pairs < 2) return -1;
    return other === letter ? pairs - Math.min(4, Math.ceil(pairs / 2)) : Math.floor(pairs / (pairs < 8 ? 3 : 2));
  });
  const nearest = least(found, MAX_NEAR_MATCHES, ({ lacks, length }) => lacks + length / 100);
  return read(lookup, system, nearest);
}

/** `isCrowded` says that more titles start so than were read, and none of them can pass for the only one. */
export function candidatesFor(lookup: Lookup, system: string, title: string): { all: Candidate[]; isCrowded: boolean } {
  const key = titleKey(title).replace(/ The$/, '').toLowerCase();
  const words = steadyWords(title);
  const letters = [key, words[0] ?? key].map((text) => text.charAt(0).toUpperCase());
  const spare = [0, 3, 5][maxTypos(key.length + 1)]!;
  const found = lookup.similarTitles(system, words, (letter, pairs) => {
    if (letters.includes(letter)) return Math.min(spare, Math.max(0, pairs - 1));
    return pairs === 0 ? -1 : Math.min(spare, Math.max(0, pairs - TELLING_PAIRS));
  });
  const bytes = Buffer.from(key);
  const whole = found.filter(({ lacks }) => lacks === 0);
  const starting = whole.filter((other) => other.startsLike(bytes) === bytes.length).length;
  const unlike = (other: (typeof found)[number]): number =>
    Math.abs(other.length - bytes.length) + 12 * (1 - other.startsLike(bytes) / bytes.length);
  const near = found.filter(({ lacks }) => lacks > 0);
  const chosen = [
    ...least(whole, MAX_WHOLE_MATCHES, unlike),
    ...least(
      near.length > MAX_COMPARED ? least(near, MAX_COMPARED, (other) => 2 * other.lacks + unlike(other)) : near,
      MAX_NEAR_MATCHES,
      (other) => other.lacks + distance(key, other.key.slice(0, key.length + 2).toLowerCase()) + other.length / 100,
    ),
  ];
  return {
    isCrowded: whole.length > MAX_WHOLE_MATCHES && starting > MAX_WHOLE_MATCHES / 2,
    all: read(lookup, system, chosen),
  };
}
