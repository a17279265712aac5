import type { Game } from '../dat/index.ts';
import { firstReading, tagReader, tagsOf } from './tags.ts';

// Code, No-Intro name, main language, GoodTools and TOSEC abbreviations.
// Countries come before continents: of two abbreviations in one name, the earlier row counts.
const TABLE: [string, string, string, string[]][] = [
  ['ARG', 'Argentina', 'ES', ['AR']],
  ['AUS', 'Australia', 'EN', ['A', 'AU']],
  ['BEL', 'Belgium', 'FR', ['BE']],
  ['BRA', 'Brazil', 'PT', ['B', 'BR']],
  ['CAN', 'Canada', 'EN', ['C', 'CA']],
  ['CHN', 'China', 'ZH', ['CH', 'CHI', 'CN']],
  ['DAN', 'Denmark', 'DA', ['DK']],
  ['FRA', 'France', 'FR', ['F', 'FR']],
  ['FYN', 'Finland', 'FI', ['FI', 'FN']],
  ['GER', 'Germany', 'DE', ['DE', 'G', 'GE']],
  ['GRE', 'Greece', 'EL', ['GR']],
  ['HK', 'Hong Kong', 'ZH', ['HK']],
  ['HOL', 'Netherlands', 'NL', ['D', 'H', 'NL']],
  ['ITA', 'Italy', 'IT', ['I', 'IT']],
  ['JPN', 'Japan', 'JA', ['1', 'J', 'JP']],
  ['KOR', 'Korea', 'KO', ['K', 'KR']],
  ['MEX', 'Mexico', 'ES', ['MX']],
  ['NOR', 'Norway', 'NO', ['NO']],
  ['NZ', 'New Zealand', 'EN', []],
  ['POR', 'Portugal', 'PT', ['P', 'PT']],
  ['RUS', 'Russia', 'RU', ['R', 'RU']],
  ['SPA', 'Spain', 'ES', ['ES', 'S']],
  ['SWE', 'Sweden', 'SV', ['SE', 'SW']],
  ['TAI', 'Taiwan', 'ZH', ['TW']],
  ['UK', 'United Kingdom', 'EN', ['GB', 'UK']],
  ['UNK', 'Unknown', 'EN', ['UNK']],
  ['USA', 'USA', 'EN', ['4', '5', 'U', 'US']],
  ['ASI', 'Asia', 'ZH', ['AS']],
  ['EUR', 'Europe', 'EN', ['8', 'E', 'EU', 'PAL']],
  ['WORLD', 'World', 'EN', ['W', 'WO']],
];

export const REGIONS: readonly { code: string; name: string; language: string }[] = TABLE.map(
  ([code, name, language]) => ({ code, name, language }),
);

const CODES_BY_NAME = new Map<string, string[]>([
  ...TABLE.map(([code, name]): [string, string[]] => [name.toUpperCase(), [code]]),
  // A region by name, but one that has no code.
  ['SCANDINAVIA', []],
]);
const ROW_BY_ABBREVIATION = new Map(TABLE.flatMap(([, , , short], row) => short.map((text) => [`(${text})`, row])));

/** The codes of a tag such as "(USA, Europe)". One unknown name makes it some other kind of tag. */
export const spelledRegions = tagReader((tag): string[] | undefined => {
  if (!tag.startsWith('(')) return undefined;
  const codes = tag
    .slice(1, -1)
    .toUpperCase()
    .split(', ')
    .map((name) => CODES_BY_NAME.get(name));
  return codes.every((code) => code !== undefined) ? [...new Set(codes.flat())] : undefined;
});

/** The index in REGIONS of a tag such as "(U)" or "(JP)". */
export const abbreviatedRegion = tagReader((tag) => ROW_BY_ABBREVIATION.get(tag.toUpperCase()));

/** Region codes from the name or, where it has none, from the DAT. */
export function regionsOf(game: Game): string[] {
  const tags = tagsOf(game.name);
  const spelled = firstReading(tags, spelledRegions);
  if (spelled) return [...spelled];

  let row = Infinity;
  for (const tag of tags) row = Math.min(row, abbreviatedRegion(tag) ?? Infinity);
  if (row !== Infinity) return [REGIONS[row]!.code];

  return [...new Set(game.regions?.map((region) => region.toUpperCase()))];
}
