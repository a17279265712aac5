// igir's view of a name, which its filters, preferences and output tokens keep. It is what `readTag` finds, with the
// differences in this file and no others. `family-name.ts` says which tags igir overlooks when it compares names.
import type { Game } from '../../dat/index.ts';
import { LANGUAGES } from '../languages.ts';
import { romNameOf } from '../parse-name.ts';
import { type Fact, isSpelledRegion, readTag, valuesOf } from '../read-tag.ts';
import { ALL_REGIONS } from '../regions.ts';
import { firstReading, tagReader, tagsOf } from '../tags.ts';
import type { Mark } from '../vocabulary.ts';

/** igir has no code for these regions. */
const UNKNOWN_REGIONS = 'AUT CRO CZE HUN IND IRL ISR LAT PER POL RSA SCA SUI TUR'.split(' ');
/** It gives a language to these, which have none. */
const ASSUMED_LANGUAGES: Record<string, string> = { ASI: 'ZH', UNK: 'EN' };
/** It takes these for regions too. */
const EXTRA_CODES = {
  1: 'JPN',
  4: 'USA',
  5: 'USA',
  8: 'EUR',
  PAL: 'EUR',
  CHI: 'CHN',
  GE: 'GER',
  P: 'POR',
  WO: 'WORLD',
};

const KNOWN_REGIONS = ALL_REGIONS.filter(({ code }) => !UNKNOWN_REGIONS.includes(code));

/** The regions that options can name. */
export const REGIONS: readonly { code: string; name: string; language: string }[] = KNOWN_REGIONS.map(
  ({ code, name, language }) => ({ code, name, language: language ?? ASSUMED_LANGUAGES[code]! }),
);

const REGION_CODES = REGIONS.map(({ code }) => code);
const LANGUAGE_CODES = LANGUAGES.map(({ code }) => code);
const BY_SHORT_CODE = new Map<string, string>([
  ...KNOWN_REGIONS.flatMap(({ code, country, goodCodes }) =>
    [country && code !== 'NZ' ? country : [], goodCodes].flat().map((short) => [short.toUpperCase(), code] as const),
  ),
  ...Object.entries(EXTRA_CODES),
]);

/** The codes of a tag such as "(USA, Europe)". One region that igir lacks spoils the tag, unless it is Scandinavia. */
export const spelledRegions = tagReader((text): string[] | undefined => {
  const tag = readTag(text);
  if (!isSpelledRegion(tag) || /,\S|-|\b[A-Z]{1,2}\b/.test(text)) return undefined;
  const codes = valuesOf(tag, 'region').filter((code) => code !== 'SCA');
  return codes.every((code) => REGION_CODES.includes(code)) ? [...new Set(codes)] : undefined;
});

/** The code of a tag such as "(U)" or "(JP)". igir ignores case, so "(Fr)" is France, and reads no "(EU-US)" or "(JU)". */
export const abbreviatedRegion = tagReader((text) =>
  text.startsWith('(') ? BY_SHORT_CODE.get(text.slice(1, -1).toUpperCase()) : undefined,
);

/** Gives the regions of one tag: the first in words, or else the abbreviation that is first in the table. */
function regionsInName(name: string): string[] | undefined {
  const tags = tagsOf(name);
  const spelled = firstReading(tags, spelledRegions);
  if (spelled) return [...spelled];
  const codes = tags.map(abbreviatedRegion);
  const first = REGION_CODES.find((code) => codes.includes(code));
  return first === undefined ? undefined : [first];
}

/** Region codes from the name or, where it has none, from the DAT or the ROM's name. */
export function regionsOf(game: Game): string[] {
  const named = regionsInName(game.name);
  if (named) return named;
  if (game.regions?.length) return [...new Set(game.regions.map((region) => region.toUpperCase()))];
  return regionsInName(romNameOf(game) ?? '') ?? [];
}

/** Any two letters pass for a language, so "(JP)" hides a later "(en)". Only the last entry may name a country. */
const twoLetterLanguages = tagReader((text): string[] | undefined => {
  if (!/^\([a-z]{2}([,+-][a-z]{2})*\)$/i.test(text)) return undefined;
  const entries = text.slice(1, -1).toUpperCase().replace(/-..$/, '').split(/[,+]/);
  return [...new Set(entries.filter((entry) => LANGUAGE_CODES.includes(entry)))];
});

/** Likewise any three letters, so "(USA)" hides a later "(Ger)". */
const threeLetterLanguages = tagReader((text): string[] | undefined =>
  /^\([a-z]{3}(-[a-z]{3})*\)$/i.test(text) ? [...new Set(valuesOf(readTag(text), 'language'))] : undefined,
);

/** Language codes from the name, else from the DAT, else the main language of each of the game's regions. */
export function languagesOf(game: Game): string[] {
  const tags = tagsOf(game.name);
  for (const read of [twoLetterLanguages, threeLetterLanguages]) {
    const named = firstReading(tags, read);
    if (named?.length) return [...named];
  }
  if (game.languages?.length) return [...new Set(game.languages)];
  return [...new Set(regionsOf(game).flatMap((code) => REGIONS[REGION_CODES.indexOf(code)]?.language ?? []))];
}

/** igir reads a revision from "Rev" or "Version" and a number or a letter, not from "(PRG1)" or "(REV-B)". */
const namedRevision = tagReader((text): number | undefined => {
  const [value] = valuesOf(readTag(text), 'revision');
  if (value === undefined || !/^\((?:rev|version) *(?:[\d.]+|[a-z])\)$/i.test(text)) return undefined;
  return /^\d/.test(value) ? Number.parseFloat(value) : value.charCodeAt(0) - 96;
});

const ringCode = tagReader((text) =>
  /^\(r/i.test(text) ? valuesOf(readTag(text), 'build').map(Number)[0] : undefined,
);

/** A number that grows with each revision: 0 for none, 1 for "(Rev A)". A version is a decimal, so v1.10 is v1.1. */
export function revisionOf(name: string): number {
  const tags = tagsOf(name);
  const version = /\Wv(\d+\.\d+)\W/i.exec(name)?.[1];
  return (
    firstReading(tags, namedRevision) ?? (version === undefined ? (firstReading(tags, ringCode) ?? 0) : Number(version))
  );
}

/** Tells whether igir would read a flag. It may add only a number, unless it is a crack or a GoodTools translation. */
function readsFlag(text: string, { value, word }: Fact & { type: 'mark' }): boolean {
  if (['underdump', 'virus', 'modified'].includes(value) || word === 'tr' || !text.startsWith(`[${word}`)) return false;
  if (word === 'T' || word === 'cr') return true;
  if (word === 'h') return /^\[[\w+]+\]$/.test(text);
  return /^\d*\]$/.test(text.slice(word.length + 1)) && (word.length <= 2 || value === 'bios' || value === 'missing');
}

/** Tells whether igir would read a word. It must open its tag: "(Demo 2)" is a demo and "(Trade Demo)" is not. */
function readsWord(text: string, { value, word }: Fact & { type: 'mark' }): boolean {
  const inside = text.slice(1, -1).toLowerCase();
  if (['prerelease', 'bootleg'].includes(value) || ['trial', 'taikenban', 'otameshi', 'tentou'].includes(word))
    return false;
  if (value === 'hack' || value === 'chip') return inside === word;
  if (value === 'preview') return inside === 'preview';
  const at = inside.lastIndexOf(word);
  const isPlain = (part: string): boolean => !/[^a-z\d. ]/.test(value === 'demo' ? part.replaceAll('-', '') : part);
  if (value === 'prototype' || value === 'sample') return isPlain(inside.slice(at));
  return isPlain(inside) && (value === 'program' ? inside.endsWith(word) : inside.startsWith(word));
}

/** The marks that igir finds in a tag. A preview is a demo to it. */
export const marksOfTag = tagReader((text): Mark[] =>
  readTag(text).facts.flatMap((fact) => {
    if (fact.type !== 'mark' || !(text.startsWith('[') ? readsFlag : readsWord)(text, fact)) return [];
    return fact.value === 'preview' ? 'demo' : fact.value;
  }),
);

/** Besides the words that mark any title, igir knows these demo discs by name. */
export const DEMO_DISCS = /GameCube Preview|Kiosk Demo Disc|PS2 Kiosk|PSP System Kiosk/i;
