import type { Game } from '../dat/index.ts';
import { REGIONS, regionsOf } from './regions.ts';
import { firstReading, tagReader, tagsOf } from './tags.ts';

// Code, name, and the GoodTools abbreviation where igir reads one.
const TABLE: [string, string, string?][] = [
  ['DA', 'Danish', 'DAN'],
  ['DE', 'German', 'GER'],
  ['EL', 'Greek'],
  ['EN', 'English', 'ENG'],
  ['ES', 'Spanish', 'SPA'],
  ['FI', 'Finnish'],
  ['FR', 'French', 'FRE'],
  ['IT', 'Italian', 'ITA'],
  ['JA', 'Japanese'],
  ['KO', 'Korean'],
  ['NL', 'Dutch', 'DUT'],
  ['NO', 'Norwegian', 'NOR'],
  ['PT', 'Portuguese'],
  ['RU', 'Russian'],
  ['SV', 'Swedish', 'SWE'],
  ['ZH', 'Chinese', 'CHI'],
];

export const LANGUAGES: readonly { code: string; name: string }[] = TABLE.map(([code, name]) => ({ code, name }));

const CODES = new Set(TABLE.map(([code]) => code));
const CODE_BY_ABBREVIATION = new Map(TABLE.map(([code, , abbreviation]) => [abbreviation, code]));
const MAIN_LANGUAGE = new Map(REGIONS.map(({ code, language }) => [code, language]));

/** "(En,Fr)", "(En+De)", "(Pt-BR)". Only the last entry may name a country; igir skips the others that do. */
const twoLetterLanguages = tagReader((tag): string[] | undefined => {
  if (!/^\([a-z]{2}([,+-][a-z]{2})*\)$/i.test(tag)) return undefined;
  const entries = tag.slice(1, -1).toUpperCase().replace(/-..$/, '').split(/[,+]/);
  return [...new Set(entries.filter((entry) => CODES.has(entry)))];
});

/** "(Eng)", "(Ger-Ita)". */
const threeLetterLanguages = tagReader((tag): string[] | undefined => {
  if (!/^\([a-z]{3}(-[a-z]{3})*\)$/i.test(tag)) return undefined;
  const entries = tag.slice(1, -1).toUpperCase().split('-');
  return [...new Set(entries.flatMap((entry) => CODE_BY_ABBREVIATION.get(entry) ?? []))];
});

/** Language codes from the name, else from the DAT, else the main language of each of the game's regions. */
export function languagesOf(game: Game): string[] {
  const tags = tagsOf(game.name);
  for (const read of [twoLetterLanguages, threeLetterLanguages]) {
    const named = firstReading(tags, read);
    if (named?.length) return [...named];
  }
  if (game.languages?.length) return [...new Set(game.languages)];
  return [...new Set(regionsOf(game).flatMap((region) => MAIN_LANGUAGE.get(region) ?? []))];
}
