// The sorter matches names by regular expression. The window asks for plain words, and stores those as one.

const SPECIAL = /[\\^$.*+?()[\]{}|/]/g;

const literal = (words: string): string => `/${words.replace(SPECIAL, '\\$&')}/i`;

/** The pattern that finds these words in any case. One who types between slashes gives a pattern of their own. */
export function patternFor(typed: string): string {
  return /^\/.+\/[imsu]*$/s.test(typed) ? typed : literal(typed);
}

/** The words that `patternFor` made a pattern from; any other pattern as it is. */
export function wordsOf(pattern: string): string {
  const words = pattern.slice(1, -2).replace(/\\(.)/gs, '$1');
  return literal(words) === pattern ? words : pattern;
}
