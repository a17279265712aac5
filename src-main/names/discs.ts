/** What a name says about its place among a game's discs, disks or tapes. */
export interface Disc {
  /** The name without its disc mark. It is empty for a name such as "Disc 1", whose folder names the game. */
  set: string;
  /** Letters count from 1. A name that gives only a side has that as its number. */
  number: number;
  /** The side, where a name gives both: "(Disk 1 of 2 Side B)". */
  side?: number;
  /** It gives only a side. */
  isSide?: true;
  /** The 2 of "Disc 1 of 2". */
  total?: number;
}

/** A disc, with the text on either side of its mark. */
export interface DiscMark extends Omit<Disc, 'set'> {
  before: string;
  after: string;
}

const NUMBER_WORDS = ['one', 'two', 'three', 'four', 'five', 'six'];
const ROMAN_NUMBERS = ['i', 'ii', 'iii', 'iv', 'v', 'vi'];

const SPELLED = `[ _](?:[a-h]|${[...NUMBER_WORDS, ...ROMAN_NUMBERS].join('|')})`;
const SIDE = 'side(?:[ _-]?[1-4]|[ _-]?[a-d])';
/** "CD32" and "CD-i" are consoles, so a CD has one digit. */
const MEDIUM = `(?:(?:dis[ck]|diskette|tape)(?<number>[ _.#-]{0,2}\\d{1,2}|${SPELLED})|(?:cd|dvd)(?<cd>[ _.#-]?0?\\d|[ _][a-d]))`;
const MARK = `(?:${MEDIUM}(?:(?:[ _]?of[ _]?|/)(?<total>\\d{1,2}))?(?:[ _,-]{1,3}(?<side>${SIDE}))?|(?<onlySide>${SIDE}))`;

const MAY_HAVE_MARK = /dis[ck]|cd|dvd|tape|side/i;
/** "(Disc 1)", "[CD2]", "(Disc 1 - Leon)", "(Disk 1)(Side A)". */
const IN_BRACKETS = new RegExp(
  ` ?[([]${MARK}(?:(?: - |[:,] )(?<label>[^()[\\]]{1,80}))?[)\\]](?: ?\\((?<nextSide>${SIDE})\\))?`,
  'i',
);
/** "Title CD1 (USA)", "Title_disc2", "Title (USA) - Disc 1 - Leon". The mark must end the title. */
const BARE = new RegExp(`(?:^|[ _.,-]{1,3}|(?<=[)\\]]))${MARK}(?=$|[ _]?[([]| - )`, 'i');
/** "FF7Disc1", "ff7cd2". */
const JOINED = /(?<=\d)(?:[Dd]is[ck]|CD|cd)(?<number>\d)$|(?<=[a-z])(?:Dis[ck]|CD)(?<cd>\d)$/;
/** With these words a number belongs to the title, as a magazine's "Demo Disc 12" or "Sega CD 2". */
const NUMBERED_TITLE =
  /\b(?:(?:action|bonus|cover|data|demo|magazine|preview|promo|sampler)[ _](?:dis[ck]|cd)|(?:mega|sega|sonic|geo)[ _-]?cd|(?:mix|red)[ _]tape)[ _.#-]{0,2}\w{1,2}$|[a-z] side \d$| (?:one|two|three|four|five|six)$/i;

function numberOf(text: string): number {
  const word = text.toLowerCase().replace(/^(?:side)?[ _.#-]*/, '');
  if (/^\d/.test(word)) return Number(word);
  return NUMBER_WORDS.indexOf(word) + 1 || ROMAN_NUMBERS.indexOf(word) + 1 || word.charCodeAt(0) - 96;
}

function bareMark(name: string): RegExpExecArray | null {
  const match = BARE.exec(name) ?? JOINED.exec(name);
  return match && !NUMBERED_TITLE.test(name.slice(0, match.index + match[0].length)) ? match : null;
}

/** Finds the disc mark in a name that has no extension. */
export function discMarkOf(name: string): DiscMark | undefined {
  if (!MAY_HAVE_MARK.test(name)) return undefined;
  const match = IN_BRACKETS.exec(name) ?? bareMark(name);
  if (!match) return undefined;
  const { number, cd, onlySide, total, side, nextSide, label } = match.groups!;
  const rest = name.slice(match.index + match[0].length);
  const sideText = side ?? nextSide;
  return {
    before: name.slice(0, match.index),
    after: label === undefined ? rest : ` (${label})${rest}`,
    number: numberOf((number ?? cd ?? onlySide)!),
    side: sideText === undefined ? undefined : numberOf(sideText),
    isSide: onlySide === undefined ? undefined : true,
    total: total === undefined ? undefined : Number(total),
  };
}

/** Which disc of which set a name is. Give it a name without its extension. */
export function discOf(name: string): Disc | undefined {
  const mark = discMarkOf(name);
  if (!mark) return undefined;
  const { before, after, number, side, isSide, total } = mark;
  return { set: (before + after).trim(), number, side, isSide, total };
}
