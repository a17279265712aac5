import type { Form } from './wording.ts';

// A changed letter often makes another game's name, and a swapped or doubled one hardly ever does. So each kind of
// typo needs a title, and a word, of some length.
const SLIP = { title: 5, word: 3 };
const GAP = { title: 7, word: 4 };
const CHANGE = { title: 10, word: 5 };
const MIN_LENGTH_FOR_PLURAL = 13;
const MIN_LENGTH_FOR_TWO_TYPOS = 14;

interface Spot {
  word: string;
  /** Where the word starts in the slug. */
  start: number;
}

function spotAt({ words, slug }: Form, place: number): Spot {
  let start = 0;
  for (const word of words) {
    if (slug[start] === '.') start++;
    if (place < start + word.length) return { word, start };
    start += word.length;
  }
  return { word: '', start };
}

export const maxTypos = (length: number): number =>
  length >= MIN_LENGTH_FOR_TWO_TYPOS ? 2 : length >= SLIP.title ? 1 : 0;

/** How many typos lie between two names; Infinity if they differ in a way that could make another game. */
export function typosBetween(typed: Form, real: Form): number {
  const a = typed.slug;
  const b = real.slug;
  const length = Math.max(a.length, b.length);
  const allows = (kind: typeof SLIP, { word }: Spot): boolean =>
    length >= kind.title && word.length >= kind.word && /^[a-z]+$/.test(word);

  /** Whether the letter at this place can be one too many. */
  const isSpare = (form: Form, at: number): boolean => {
    const spot = spotAt(form, at);
    const { slug } = form;
    if (at > spot.start && slug[at] === slug[at - 1]) return spot.word.length > SLIP.word && allows(SLIP, spot);
    // "Aliens" is not "Alien".
    if (at === slug.length - 1 && slug[at] === 's' && length < MIN_LENGTH_FOR_PLURAL) return false;
    return at > spot.start && allows(GAP, spot);
  };

  const count = (i: number, j: number, left: number, lastWord: number): number => {
    for (; i < a.length && a[i] === b[j]; i++) j++;
    if (i === a.length && j === b.length) return 0;
    if (left === 0) return Infinity;
    const mine = spotAt(typed, i);
    const theirs = spotAt(real, j);
    // Two typos in a word make another word.
    if (theirs.start === lastWord) return Infinity;
    const then = (skipA: number, skipB: number): number => 1 + count(i + skipA, j + skipB, left - 1, theirs.start);
    const isSwap = a[i] === b[j + 1] && a[i + 1] === b[j] && j + 1 < theirs.start + theirs.word.length;
    const isChange = j > theirs.start && allows(CHANGE, theirs) && allows(CHANGE, mine);
    return Math.min(
      // NBA and NAB, or WCW and WWC, are names of their own.
      isSwap && allows(SLIP, theirs) && (theirs.word.length > 3 || theirs.word === 'the' || length >= 10)
        ? then(2, 2)
        : Infinity,
      isChange ? then(1, 1) : Infinity,
      isSpare(typed, i) ? then(1, 0) : Infinity,
      isSpare(real, j) ? then(0, 1) : Infinity,
    );
  };
  return Math.abs(a.length - b.length) > 2 ? Infinity : count(0, 0, maxTypos(length), -1);
}
