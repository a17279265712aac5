export interface Region {
  /** As options and settings spell it. */
  code: string;
  /** As No-Intro and Redump spell it. */
  name: string;
  /** TOSEC's code, which is the country's in ISO 3166. */
  country?: string;
  /** The language of a game from there whose name states none. */
  language?: string;
  /** GoodTools' codes. */
  goodCodes: string[];
}

type Row = [code: string, name: string, country?: string, language?: string, ...goodCodes: string[]];

const TABLE: Row[] = [
  ['ARG', 'Argentina', 'AR', 'ES'],
  ['AUS', 'Australia', 'AU', 'EN', 'A'],
  ['AUT', 'Austria', 'AT', 'DE'],
  ['BEL', 'Belgium', 'BE', 'FR'],
  ['BRA', 'Brazil', 'BR', 'PT', 'B'],
  ['CAN', 'Canada', 'CA', 'EN', 'C'],
  ['CHN', 'China', 'CN', 'ZH', 'Ch'],
  ['CRO', 'Croatia', 'HR', 'HR'],
  ['CZE', 'Czech', 'CZ', 'CS'],
  ['DAN', 'Denmark', 'DK', 'DA'],
  ['FRA', 'France', 'FR', 'FR', 'F'],
  ['FYN', 'Finland', 'FI', 'FI', 'FN'],
  ['GER', 'Germany', 'DE', 'DE', 'G'],
  ['GRE', 'Greece', 'GR', 'EL', 'Gr'],
  ['HK', 'Hong Kong', 'HK', 'ZH'],
  ['HOL', 'Netherlands', 'NL', 'NL', 'D', 'H'],
  ['HUN', 'Hungary', 'HU', 'HU'],
  ['IND', 'India', 'IN', 'EN'],
  ['IRL', 'Ireland', 'IE', 'EN'],
  ['ISR', 'Israel', 'IL', 'HE'],
  ['ITA', 'Italy', 'IT', 'IT', 'I'],
  ['JPN', 'Japan', 'JP', 'JA', 'J'],
  ['KOR', 'Korea', 'KR', 'KO', 'K'],
  ['MEX', 'Mexico', 'MX', 'ES'],
  ['NOR', 'Norway', 'NO', 'NO'],
  ['NZ', 'New Zealand', 'NZ', 'EN'],
  ['PER', 'Peru', 'PE', 'ES'],
  ['POL', 'Poland', 'PL', 'PL'],
  ['POR', 'Portugal', 'PT', 'PT'],
  ['RSA', 'South Africa', 'ZA', 'EN'],
  ['RUS', 'Russia', 'RU', 'RU', 'R'],
  ['SPA', 'Spain', 'ES', 'ES', 'S'],
  ['SUI', 'Switzerland', 'CH', 'DE'],
  ['SWE', 'Sweden', 'SE', 'SV', 'Sw'],
  ['TAI', 'Taiwan', 'TW', 'ZH'],
  ['TUR', 'Turkey', 'TR', 'TR'],
  ['UK', 'United Kingdom', 'GB', 'EN', 'UK'],
  ['UNK', 'Unknown', undefined, undefined, 'Unk'],
  ['USA', 'USA', 'US', 'EN', 'U'],
  ['ASI', 'Asia', 'AS', undefined, 'As'],
  ['LAT', 'Latin America', undefined, 'ES'],
  ['SCA', 'Scandinavia'],
  ['EUR', 'Europe', 'EU', 'EN', 'E'],
  ['WORLD', 'World', undefined, 'EN', 'W'],
];

/** Countries come before the larger regions that hold them. */
export const ALL_REGIONS: readonly Region[] = TABLE.map(([code, name, country, language, ...goodCodes]) => ({
  code,
  name,
  country,
  language,
  goodCodes,
}));

const BY_CODE = new Map(ALL_REGIONS.map((region) => [region.code, region]));
const BY_NAME = new Map(ALL_REGIONS.map((region) => [region.name.toLowerCase(), region]));
const BY_SHORT_CODE = new Map(
  ALL_REGIONS.flatMap((region) => [region.country ?? [], region.goodCodes].flat().map((code) => [code, region])),
);

export const regionByCode = (code: string): Region | undefined => BY_CODE.get(code);

export const regionByName = (name: string): Region | undefined => BY_NAME.get(name.toLowerCase());

/** Finds a region by its short code. Case matters: "DE" is Germany, while "De" and "de" are German. */
export const regionByShortCode = (code: string): Region | undefined => BY_SHORT_CODE.get(code);

/** The code of a region that the user spells by code, name or country, in any case. */
export function regionCodeOf(text: string): string {
  const code = text.toUpperCase();
  return (regionByCode(code) ?? regionByName(text) ?? regionByShortCode(code))?.code ?? code;
}

/** The languages that some regions imply. */
export function languagesOfRegions(codes: readonly string[]): string[] {
  return [...new Set(codes.flatMap((code) => BY_CODE.get(code)?.language ?? []))];
}
