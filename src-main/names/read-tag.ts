import { discMarkOf } from './discs.ts';
import { languageOf } from './languages.ts';
import { type Region, regionByName, regionByShortCode } from './regions.ts';
import { tagReader } from './tags.ts';
import { EDITION, FLAG_LETTERS, HARDWARE, type Mark, MARK_WORDS, REISSUE } from './vocabulary.ts';

type Detail =
  | 'region'
  | 'language'
  | 'revision'
  | 'build'
  | 'date'
  | 'buildDate'
  | 'alternative'
  | 'set'
  | 'disc'
  | 'reissue'
  | 'edition'
  | 'hardware'
  | 'video'
  | 'copyright'
  | 'supplement';

/** One thing that a tag says. Regions and languages are codes in upper case, and other values are in lower case. */
export type Fact = { type: Detail; value: string } | { type: 'mark'; value: Mark; word: string };

/** A part of a name in brackets. One that the conventions do not explain, such as a publisher, has no facts. */
export interface Tag {
  /** With its brackets. */
  text: string;
  facts: readonly Fact[];
}

/** Phrases that are a fact as a whole. The first group, or else the phrase, is its value. */
const PHRASES: [Detail, RegExp][] = [
  [
    'revision',
    /^(?:rev(?:ision)?[ .-]{0,2}(?=\d|[a-z]$)|v(?:er(?:sion)?)?[ .]{0,2}(?=\d))(\d[\d.]*[a-z]?|[a-z])(?:[ -].*)?$/,
  ],
  ['revision', /^(prg\d)$/],
  ['build', /^(?:build |re?-?)(\d+)$/],
  ['date', /^((?:19|20)[\dx]{2}(?:-[\dx]{2}){0,2})(?:t\d+)?$/],
  ['alternative', /^alt(?: (\d+))?$/],
  ['set', /^set (\d+)$/],
  ['video', /^(?:ntsc|pal|pal-60|ntsc-pal|pal-ntsc)$/],
  ['copyright', /^(?:pd|fw|lw|[cgs]w(?:-r)?)$/],
  ['supplement', /^(?:dlc|update)$/],
];
const KEYWORDS: [Detail, RegExp][] = [
  ['reissue', REISSUE],
  ['edition', EDITION],
  ['hardware', HARDWARE],
];

/** An arcade description puts more after the region: "World 910522", "Japan set 2". */
const REGION_AND_MORE = /^([A-Za-z]{2,}(?: Kong)?) ((?:\d|set |rev|ver|v\d|old|new|prototype|bootleg).*)$/;
const BUILD_DATE = /^(?:\d{6}|(?:19|20)\d\d-?\d\d-?\d\d)$/;
/** A flag's letters, and after them a number or who made the change. */
const FLAG = /^(!p?|cr|tr|[a-z]|bf|BF|bios|BIOS|Bios|mia|MIA)(?:(\d*)(?:[ +_-].*)?|(?<=h)[\dA-Z][\w+]*)$/;

const regionFact = ({ code }: Region): Fact => ({ type: 'region', value: code });
const regionOf = (word: string): Region | undefined => regionByName(word) ?? regionByShortCode(word);

/** Reads a tag of regions: "USA, Europe", TOSEC's "EU-US", or GoodTools' "JUE". */
function readRegions(text: string): Fact[] | undefined {
  const words = /^[JUE]{2,3}$/.test(text) && text !== 'EU' ? [...text] : text.split(/, ?|-/);
  const regions = words.map(regionOf);
  return regions.every((region) => region !== undefined) ? regions.map(regionFact) : undefined;
}

/** Reads a tag of languages: "En,Fr", "En+De", "Pt-BR", TOSEC's "de-en", or GoodTools' "Ger". */
function readLanguages(text: string): Fact[] | undefined {
  const codes = text
    .replace(/-(?:[A-Z]{2}|Han[st])\b/g, '')
    .split(/, ?|[+-]/)
    .map(languageOf);
  return codes.every((code) => code !== undefined) ? codes.map((value) => ({ type: 'language', value })) : undefined;
}

function readMarks(phrase: string): Fact[] {
  if (phrase === 'enhancement chip') return [{ type: 'mark', value: 'chip', word: phrase }];
  return (phrase.replace('pre-release', 'prerelease').match(/[a-z\d]+/g) ?? []).flatMap((numbered) => {
    const word = numbered.replace(/(?<=[a-z])\d{1,3}$/, '');
    const value = MARK_WORDS.get(word);
    return value ? { type: 'mark', value, word } : [];
  });
}

function readKeywords(phrase: string): Fact[] {
  const found = KEYWORDS.find(([, pattern]) => pattern.test(phrase));
  return found ? [{ type: found[0], value: phrase }] : [];
}

function readPhrase(text: string): Fact[] {
  const phrase = text.toLowerCase();
  for (const [type, pattern] of PHRASES) {
    const match = pattern.exec(phrase);
    if (match) return [{ type, value: match[1] ?? phrase }, ...readMarks(phrase)];
  }
  return [...readMarks(phrase), ...readKeywords(phrase)];
}

/** Reads the phrases between commas, any of which may be a region or start with one. */
function readPhrases(text: string): Fact[] {
  const facts: Fact[] = [];
  for (const phrase of text.split(', ')) {
    const [, first = phrase, more] = REGION_AND_MORE.exec(phrase) ?? [];
    const region = first.length > 1 ? regionOf(first) : undefined;
    if (region) facts.push(regionFact(region));
    const rest = region ? more : phrase;
    if (rest === undefined) continue;
    if (facts.at(-1)?.type === 'region' && BUILD_DATE.test(rest)) facts.push({ type: 'buildDate', value: rest });
    else facts.push(...readPhrase(rest));
  }
  return facts;
}

function readSquare(text: string): Fact[] {
  if (/^T[+-][A-Za-z]/.test(text)) return [{ type: 'mark', value: 'translation', word: 'T' }];
  const [, letters = '', number] = FLAG.exec(text) ?? [];
  if (letters === 'a') return [{ type: 'alternative', value: number || 'alt' }];
  const value = FLAG_LETTERS.get(letters);
  if (value) return [{ type: 'mark', value, word: letters }];
  // GoodTools' Game Boy Color and Super Game Boy.
  if (text === 'C' || text === 'S') return [{ type: 'hardware', value: text.toLowerCase() }];
  return [...readMarks(text.toLowerCase()), ...readKeywords(text.toLowerCase())];
}

function factsOf(tag: string): Fact[] {
  const text = tag.slice(1, -1);
  const disc = discMarkOf(tag);
  if (disc?.before === '') return [{ type: 'disc', value: String(disc.number) }];
  if (tag.startsWith('[')) return readSquare(text);
  return readRegions(text) ?? readLanguages(text) ?? readPhrases(text);
}

/** Reads one tag, given with its brackets. */
export const readTag = tagReader((text): Tag => ({ text, facts: factsOf(text) }));

export const valuesOf = (tag: Tag, type: Fact['type']): string[] =>
  tag.facts.filter((fact) => fact.type === type).map(({ value }) => value);

/** Whether a tag names regions in words, as No-Intro and Redump do, and not by codes. */
export const isSpelledRegion = ({ text, facts }: Tag): boolean =>
  facts[0]?.type === 'region' && /[a-z]{3}|USA/.test(text) && readRegions(text.slice(1, -1)) !== undefined;
