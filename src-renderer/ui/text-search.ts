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

/**
 * Tests whether a text has every word of a query, in any order. "pokemon" finds "Pokémon" and "megaman" finds
 * "Mega Man", while "[b]" finds just that. Undefined for a query with no words.
 */
export function wordsTest(query: string): ((text: Searchable) => boolean) | undefined {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return words.length > 0 ? (text) => words.every((word) => text.includes(word)) : undefined;
}
