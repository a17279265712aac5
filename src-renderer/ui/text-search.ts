/** A text made ready for `wordsTest`: lower case with no accents, and the same again without spaces and punctuation. */
export type Searchable = string;

const fold = (text: string): string =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');

export function searchable(text: string): Searchable {
  const folded = fold(text);
  return `${folded}\n${folded.replace(/[\s!-/:-@[-`{-~’]+/g, '')}`;
}

/** A number must begin a word or end one, as in "1942" or "sonic2.bin": a checksum in a name has most digits in it. */
function wordTest(word: string): (text: Searchable) => boolean {
  if (!/^\d+$/.test(word)) return (text) => text.includes(word);
  const number = new RegExp(`\\b${word}|\\b[a-z_]+${word}(?![a-z\\d])|_${word}`);
  return (text) => number.test(text);
}

/**
 * Tests whether a text has every word of a query, in any order. "pokemon" finds "Pokémon" and "megaman" finds
 * "Mega Man", while "[b]" finds just that. Undefined for a query with no words.
 */
export function wordsTest(query: string): ((text: Searchable) => boolean) | undefined {
  const tests = fold(query).split(/\s+/).filter(Boolean).map(wordTest);
  return tests.length > 0 ? (text) => tests.every((isIn) => isIn(text)) : undefined;
}
