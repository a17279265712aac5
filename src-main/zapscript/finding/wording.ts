import { searchWords } from '../../library/index.ts';

// How a title is read: as parts (the main title, then subtitles), each of them words that are spelled one way.

const UNITS = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const NUMBER_WORDS = `one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen twenty`.split(/\s+/);
// prettier-ignore
const RESPELLED = new Map<string, string>([
  // X alone stays a letter: Mega Man X is not Mega Man 10.
  ...Array.from({ length: 29 }, (_, at) => ['x'.repeat((at + 1) / 10) + UNITS[(at + 1) % 10], `${at + 1}`] as const)
    .filter(([numeral]) => !/^x+$/.test(numeral)),
  ...NUMBER_WORDS.map((word, at) => [word, `${at + 1}`] as const),
  ...Object.entries({
    first: '1st', second: '2nd', third: '3rd', fourth: '4th', fifth: '5th', brothers: 'bros', versus: 'vs',
    doctor: 'dr', mister: 'mr', junior: 'jr', volume: 'vol', saint: 'st', colour: 'color',
  }),
]);
const SPELLINGS = new Set(RESPELLED.values());
const FILLERS = new Set(['the', 'a', 'an', 'and', 'n']);

const BRAND = /^(?:walt disneys|disneys?(?: pixars?)?|dreamworks|tom clancys|sid meiers|ea sports|nickelodeon) /;
const LEAD_IN = /^(?:legend of|adventures of|les?|la|der|das|el|los|il) /;
const EPITHET = /(?<=^\S+(?: \S+)?) the [a-z]+(?= \d+$|$)/;
/** Subtitles that name no game of their own. */
const PLAIN_SUBTITLE = /^(?:official |video |computer )*(?:game|videogame)$/;
const SEQUEL_WORD =
  /^(?:\d{1,2}(?:st|nd|rd|th)?|(?:19|20)\d\d|returns?|revenge|again|back|next|new|another|more|part|episode|chapter|vol|gaiden|zoku|shin|kanketsuhen|edition|special|deluxe|dx|plus|remix|turbo|movie|mix|version|ver)$/;
const ADD_ON_WORD = /^(?:expansion|missions?|disc|disk)$/;

/** One way to name a title. `cost` is 0 for the whole title, and grows with what is left out. */
export interface Form {
  words: string[];
  slug: string;
  cost: number;
  /** The subtitle's words, if it has been left out. */
  without?: string[];
  /** It is of only one of a title's two names. */
  isAlias?: boolean;
}

export const COSTS = { alias: 1, brand: 1, plainSubtitle: 1, epithet: 2, leadIn: 3, subtitle: 4, mainTitle: 8 };

const isNumber = (word: string): boolean => /^\d/.test(word);

/** Numbers are kept apart, so that "I & II" is not XII. */
const slugOf = (words: readonly string[]): string =>
  words.reduce((slug, word) => slug + (isNumber(word) && /\d$/.test(slug) ? '.' : '') + word, '');

/** Words of `keptFrom` letters or more stay as they are spelled. */
function wordsOf(part: string, keptFrom = Infinity): string[] {
  const words = searchWords(part.replace(/['’]n\b/gi, ' n ')).flatMap((word) =>
    /^\d+(?:st|nd|rd|th)$/.test(word) ? [word] : word.match(/\d+|\D+/g)!,
  );
  // The V of V-Rally is no five.
  return words.map((word, at) =>
    (at === 0 && word.length === 1) || word.length >= keptFrom ? word : (RESPELLED.get(word) ?? word),
  );
}

/** A last word is never a filler: "Plan A". */
const meaningful = (words: readonly string[]): string[] =>
  words.filter((word, at) => !FILLERS.has(word) || (at === words.length - 1 && word !== 'the'));

const partsOf = (title: string): string[][] =>
  title
    .split(/ [-–—] |[:：] ?/)
    .map((part) => wordsOf(part))
    .filter((words) => words.length > 0);

function formOf(parts: readonly string[][], cost: number, without?: string[]): Form {
  const words = meaningful(parts.flat());
  return { words, slug: slugOf(words), cost, without };
}

/** The words of a title that any spelling of it has. */
export const steadyWords = (title: string): string[] =>
  searchWords(title.replace(/['’]n\b/gi, ' '))
    .flatMap((word) => word.match(/\d+|\D+/g)!)
    .filter((word) => !FILLERS.has(word) && !RESPELLED.has(word) && !SPELLINGS.has(word) && !BRAND.test(`${word} `));

export const mainTitleOf = (title: string): string => title.split(/ [-–—] |[:：]/)[0]!;

export const endsInNumber = (words: readonly string[]): boolean => words.length > 1 && isNumber(words.at(-1)!);

/** Whether the subtitle that a form leaves out makes it a sequel or an add-on. After a number it makes no sequel. */
export const tellsOfAnother = ({ words, without = [] }: Form): boolean =>
  without.some((word) => ADD_ON_WORD.test(word) || (!endsInNumber(words) && SEQUEL_WORD.test(word)));

function shortenings(main: string[]): [words: string[], cost: number][] {
  let all: [string, number][] = [[main.join(' ').replace(/^(?:the|an?) /, ''), 0]];
  for (const [name, pattern] of Object.entries({ brand: BRAND, leadIn: LEAD_IN, epithet: EPITHET })) {
    const cost = COSTS[name as keyof typeof COSTS];
    all = all.flatMap((whole): typeof all => {
      const [text, sum] = whole;
      return pattern.test(text) ? [whole, [text.replace(pattern, '').replace(/^the /, ''), sum + cost]] : [whole];
    });
  }
  return all.map(([text, cost]) => [text.split(' '), cost]);
}

/** Every way to name a title, the whole of it first. */
export function formsOf(title: string): Form[] {
  // "Puzzle Bobble / Bust-A-Move" is one game with two names.
  const names = title.split(/ [~/] /);
  return (names.length > 1 ? [title, ...names] : names).flatMap((name) => {
    const [main, ...subtitles] = partsOf(name);
    if (!main) return [];
    // "A + B" is two games, and neither is all of it.
    const isBundle = name.includes(' + ');
    const forms = shortenings(main).flatMap(([words, cost]) => [
      formOf([words, ...subtitles], cost),
      ...subtitles.map((_, kept) => {
        const without = meaningful(subtitles.slice(kept).flat());
        const more = PLAIN_SUBTITLE.test(without.join(' ')) ? COSTS.plainSubtitle : COSTS.subtitle;
        return formOf([words, ...subtitles.slice(0, kept)], isBundle ? Infinity : cost + more, without);
      }),
    ]);
    const subtitle = formOf(subtitles, COSTS.mainTitle);
    const standsAlone = subtitle.words.length > 2 && !isBundle && !PLAIN_SUBTITLE.test(subtitle.words.join(' '));
    if (standsAlone) forms.push(subtitle);
    return name === title ? forms : forms.map((form) => ({ ...form, cost: form.cost + COSTS.alias, isAlias: true }));
  });
}

/** The whole title with its articles and words such as "Brothers", in which there can be typos too. */
export function spokenForm(title: string): Form {
  const words = wordsOf(title, 6);
  return { words, slug: slugOf(words), cost: 0 };
}
