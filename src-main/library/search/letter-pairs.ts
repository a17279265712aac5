import { bitsIn, FOLDED, type PageFilter, filterForWords } from '../database/page.ts';

const MAX_PAIRS = 32;

/** The pairs of neighbouring letters in some words. A typo spoils three at most, so a title is found by the rest. */
export class LetterPairs {
  readonly pageFilter: PageFilter;
  pairs = 0;
  readonly #bits = new Int32Array(1 << 16);

  constructor(words: readonly string[], system: string) {
    this.pageFilter = { ...filterForWords(words), system };
    for (const word of this.pageFilter.words) {
      for (let at = 1; at < word.length && this.pairs < MAX_PAIRS; at++) {
        this.#bits[(word[at - 1]! << 8) | word[at]!] ||= 1 << this.pairs++;
      }
    }
  }

  lacking(keys: Uint8Array, start: number, end: number): number {
    const bits = this.#bits;
    let found = 0;
    for (let at = start, pair = 0; at < end; at++) found |= bits[(pair = ((pair << 8) | FOLDED[keys[at]!]!) & 0xffff)]!;
    return this.pairs - bitsIn(found);
  }
}
