import type { Title } from '../model.ts';

// A page is a run of neighbouring titles, packed so that a search reads arrays instead of rows.

export type PageRow = [key: string, system: string, tagSet: number, verified: number, ownKey: string | null];

export interface PackedPage {
  /** In lower case. The page holds the keys from this one up to the next page's. */
  first: string;
  /** Titles by system. */
  tally: [system: string, tiles: number][];
  keys: Buffer;
  numbers: Buffer;
}

/** What a search looks for, made ready once for all pages. */
export interface PageFilter {
  words: Buffer[];
  low: number;
  high: number;
  system?: string;
  /** Tests one version of a title. */
  accepts?(tagSet: number, verified: boolean): boolean;
}

/** In a page a title's key is followed by those of its renamed versions, each after a tab. */
const TAB = 9;
const TITLES_PER_PAGE = 1024;
/** Shorter words are looked for only at the start of a title's words, as they are inside nearly every title. */
const MIN_INFIX_LENGTH = 3;

export const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte));
const isSmall = (byte: number): boolean => byte >= 97 && byte <= 122;

export function bitsIn(number: number): number {
  const twos = number - ((number >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A title that resembles a query, with the number of the query's letter pairs that it lacks. */
export class SimilarTitle {
  readonly lacks: number;
  /** Of its key, in bytes. */
  readonly length: number;
  readonly #keys: Buffer;
  readonly #start: number;

  constructor(keys: Buffer, start: number, end: number, lacks: number) {
    this.lacks = lacks;
    this.length = end - start;
    this.#keys = keys;
    this.#start = start;
  }

  get key(): string {
    return this.#keys.toString('utf8', this.#start, this.#start + this.length);
  }

  /** Counts how many of its key's first bytes equal these, which are in lower case. */
  startsLike(bytes: Uint8Array): number {
    let same = 0;
    while (same < this.length && FOLDED[this.#keys[this.#start + same]!] === bytes[same]) same++;
    return same;
  }
}

/** Sets one of 64 bits for each pair of neighbouring letters. A title that lacks a bit of the query's cannot match. */
function sign(text: Uint8Array, start: number, end: number, into: Int32Array, at: number): void {
  for (let next = start + 1; next < end; next++) {
    const bit = Math.imul((FOLDED[text[next - 1]!]! << 8) | FOLDED[text[next]!]!, 0x9e3779b1) >>> 26;
    into[at + (bit >> 5)]! |= 1 << bit;
  }
}

export function filterForWords(words: readonly string[]): PageFilter {
  const bytes = words.map((word) => Buffer.from(word));
  const signature = new Int32Array(2);
  for (const word of bytes) sign(word, 0, word.length, signature, 0);
  return { words: bytes, low: signature[0]!, high: signature[1]! };
}

/** Tells whether a key holds a word. It may span the title's words only if it starts where one of them does. */
function holds(keys: Uint8Array, start: number, end: number, word: Uint8Array): boolean {
  const { length } = word;
  const initial = word[0];
  for (let at = start; at + length <= end; at++) {
    if (FOLDED[keys[at]!] !== initial) continue;
    let same = 1;
    if (!isSmall(keys[at]!)) while (same < length && FOLDED[keys[at + same]!] === word[same]) same++;
    else if (length >= MIN_INFIX_LENGTH) while (same < length && keys[at + same] === word[same]) same++;
    else continue;
    if (same === length) return true;
  }
  return false;
}

export function keyMatches(key: string, { words }: PageFilter): boolean {
  const bytes = Buffer.from(key);
  return words.every((word) => holds(bytes, 0, bytes.length, word));
}

function keysOfTitle(rows: readonly PageRow[], start: number, end: number): string {
  let keys = rows[start]![0];
  for (let row = start; row < end; row++) {
    const ownKey = rows[row]![4];
    if (ownKey !== null && !keys.split('\t').includes(ownKey)) keys += `\t${ownKey}`;
  }
  return keys;
}

/** Packs one page. Its numbers are each title's signature (two), system, key start and version start; then versions. */
function pack(first: string, rows: readonly PageRow[], starts: readonly number[], end: number): PackedPage {
  const count = starts.length;
  const base = starts[0] ?? end;
  const keys = Buffer.from(
    starts.map((row, title) => `${keysOfTitle(rows, row, starts[title + 1] ?? end)}\n`).join(''),
  );
  const numbers = new Int32Array(5 * count + 2 + end - base);
  const tally: PackedPage['tally'] = [];
  const places = new Map<string, number>();
  for (let title = 0, from = 0; title < count; title++) {
    const system = rows[starts[title]!]![1];
    let place = places.get(system);
    if (place === undefined) places.set(system, (place = tally.push([system, 0]) - 1));
    tally[place]![1]++;
    let to = from;
    while (keys[to] !== 10) to++;
    sign(keys, from, to, numbers, 2 * title);
    numbers[2 * count + title] = place;
    numbers[3 * count + title + 1] = from = to + 1;
    numbers[4 * count + title + 2] = (starts[title + 1] ?? end) - base;
  }
  for (let row = base; row < end; row++) numbers[5 * count + 2 + row - base] = rows[row]![2] * 2 + rows[row]![3];
  return { first, tally, keys, numbers: Buffer.from(numbers.buffer) };
}

/** Packs the ordered versions from key `first` on into one page, or into several if they are too many. */
export function packPages(first: string, rows: readonly PageRow[]): PackedPage[] {
  const pages: PackedPage[] = [];
  let starts: number[] = [];
  let lastKey = '';
  let lastSystem = '';
  rows.forEach((row, at) => {
    const key = row[0].toLowerCase();
    if (key !== lastKey && starts.length >= TITLES_PER_PAGE && rows.length - at >= TITLES_PER_PAGE / 2) {
      pages.push(pack(first, rows, starts, at));
      first = key;
      starts = [];
    }
    if (key !== lastKey || row[1] !== lastSystem) starts.push(at);
    lastKey = key;
    lastSystem = row[1];
  });
  return [...pages, pack(first, rows, starts, rows.length)];
}

export const letterOf = (key: string): string => key.charAt(0).toUpperCase();

export class Page {
  readonly letter: string;
  readonly #systems: string[];
  readonly #count: number;
  readonly #keys: Buffer;
  readonly #numbers: Int32Array;

  constructor({ first, tally, keys, numbers }: PackedPage) {
    this.letter = letterOf(first);
    this.#systems = tally.map(([system]) => system);
    this.#count = tally.reduce((sum, [, tiles]) => sum + tiles, 0);
    this.#keys = keys;
    const aligned = numbers.byteOffset % 4 === 0 ? numbers : new Uint8Array(numbers);
    this.#numbers = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
  }

  /** Lists the positions of the titles that pass the filter. */
  find({ words, low, high, system, accepts }: PageFilter): number[] {
    const found: number[] = [];
    const numbers = this.#numbers;
    const count = this.#count;
    const keys = this.#keys;
    const place = system === undefined ? undefined : this.#systems.indexOf(system);
    titles: for (let title = 0; title < count; title++) {
      if ((~numbers[2 * title]! & low) | (~numbers[2 * title + 1]! & high)) continue;
      if (place !== undefined && numbers[2 * count + title] !== place) continue;
      for (let word = 0; word < words.length; word++) {
        if (!holds(keys, numbers[3 * count + title]!, numbers[3 * count + title + 1]!, words[word]!)) continue titles;
      }
      if (!accepts || this.#hasVersion(title, accepts)) found.push(title);
    }
    return found;
  }

  /** Adds the titles that lack at most `most` of some pairs of letters. Their signatures rule out nearly all others. */
  similarTitles(
    sought: { pageFilter: PageFilter; lacking(keys: Uint8Array, start: number, end: number): number },
    most: number,
    found: SimilarTitle[],
  ): void {
    const numbers = this.#numbers;
    const count = this.#count;
    const keys = this.#keys;
    const { low, high, system } = sought.pageFilter;
    const place = this.#systems.indexOf(system!);
    for (let title = 0; title < count; title++) {
      if (numbers[2 * count + title] !== place) continue;
      if (bitsIn(~numbers[2 * title]! & low) + bitsIn(~numbers[2 * title + 1]! & high) > most) continue;
      for (let start = numbers[3 * count + title]!; start < numbers[3 * count + title + 1]!;) {
        const end = this.#endOfKey(start);
        const lacks = sought.lacking(keys, start, end);
        if (lacks <= most) found.push(new SimilarTitle(keys, start, end, lacks));
        start = end + 1;
      }
    }
  }

  /** Adds the titles that pass to each system's count. */
  count(pageFilter: PageFilter, tally: Map<string, number>): void {
    const counts = new Int32Array(this.#systems.length);
    for (const title of this.find(pageFilter)) counts[this.#numbers[2 * this.#count + title]!]!++;
    counts.forEach((tiles, place) => {
      const system = this.#systems[place]!;
      if (tiles > 0) tally.set(system, (tally.get(system) ?? 0) + tiles);
    });
  }

  title(title: number): Title {
    const at = 3 * this.#count + title;
    return {
      system: this.#systems[this.#numbers[2 * this.#count + title]!]!,
      key: this.#keys.toString('utf8', this.#numbers[at], this.#endOfKey(this.#numbers[at]!)),
    };
  }

  #endOfKey(start: number): number {
    let end = start;
    while (this.#keys[end] !== TAB && this.#keys[end] !== 10) end++;
    return end;
  }

  #hasVersion(title: number, accepts: NonNullable<PageFilter['accepts']>): boolean {
    const at = 4 * this.#count + title + 1;
    for (let next = this.#numbers[at]!; next < this.#numbers[at + 1]!; next++) {
      const version = this.#numbers[5 * this.#count + 2 + next]!;
      if (accepts(version >> 1, (version & 1) === 1)) return true;
    }
    return false;
  }
}
