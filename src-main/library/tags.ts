import { LANGUAGES, REGIONS, tagReader, titleOf } from '../names/index.ts';

// Tags are `type:value`, in the vocabulary of Zaparoo's documentation.

// prettier-ignore
const REGION_VALUES: Record<string, string> = {
  ARG: 'ar', AUS: 'au', BEL: 'be', BRA: 'br', CAN: 'ca', CHN: 'cn', DAN: 'dk', FRA: 'fr', FYN: 'fi', GER: 'de',
  GRE: 'gr', HK: 'hk', HOL: 'nl', ITA: 'it', JPN: 'jp', KOR: 'kr', MEX: 'mx', NOR: 'no', NZ: 'nz', POR: 'pt',
  RUS: 'ru', SPA: 'es', SWE: 'se', TAI: 'tw', UK: 'gb', USA: 'us', ASI: 'asia', EUR: 'eu', WORLD: 'world',
};
const KNOWN_REGIONS = REGIONS.filter(({ code }) => code in REGION_VALUES);
const REGION_BY_SPELLING = new Map<string, string>([
  ...KNOWN_REGIONS.flatMap(({ code, name }) =>
    [name, REGION_VALUES[code]!.toUpperCase()].map((spelling) => [spelling, REGION_VALUES[code]!] as const),
  ),
  ...Object.entries({ U: 'us', E: 'eu', J: 'jp', W: 'world', UK: 'gb', AS: 'asia', Poland: 'pl', PL: 'pl' }),
]);
const LANGUAGE_CODES = new Set([
  ...LANGUAGES.map(({ code }) => code.toLowerCase()),
  ...'ar bg ca cs cy eo et eu fa ga he hi hr hu is lt lv ms pl ro sk sl sq sr th tr uk ur vi yi'.split(' '),
]);

/** `$1` is the pattern's first group. Patterns see one part of a tag, in lower case. */
const ROUND: [RegExp, ...string[]][] = [
  [/^(alpha|beta|demo|sample|preview)(?:[ -].*|\d+)?$/, 'unfinished:$1'],
  [/^(?:possible )?proto(?:type)?(?: .*)?$/, 'unfinished:proto'],
  [/^(?:kiosk|taikenban|trial|tech demo|auto demo)$/, 'unfinished:demo'],
  [/^pre-release$/, 'unfinished:prerelease'],
  [/^rev ?(\d[\d.]*|[a-z])$/, 'rev:$1'],
  [/^v(\d[\d.]*[a-z]?)$/, 'rev:$1'],
  [/^(prg\d)$/, 'rev:$1'],
  [/^((?:19|20)[\dx]{2})(?:-[\dx]{2}){0,2}$/, 'year:$1'],
  [/^(ntsc|pal|pal-60)$/, 'video:$1'],
  [/^(pirate|bootleg|hack)$/, 'unlicensed:$1'],
  [/^(?:unl|unlicensed|aftermarket)$/, 'unlicensed:unlicensed'],
  [/^dis[ck] (\d+) of (\d+)(?: side \w)?$/, 'disc:$1', 'disctotal:$2'],
  [/^dis[ck] (\d+)$/, 'disc:$1'],
  [/^(?:.* )?side ([a-d])$/, 'media:side-$1'],
  [/^alt$/, 'alt:alt'],
  [/^(alt|set) (\d+)$/, '$1:$2'],
  [/^(pd|fw|sw|gw|cw|lw)$/, 'copyright:$1'],
  [/^(?:.* )?virtual console$/, 'distribution:virtualconsole'],
  [/^(wiiware)$/, 'distribution:$1'],
  [/^(dlc|update)$/, 'supplement:$1'],
];
const flag = (letters: string): RegExp => new RegExp(`^${letters}\\d*(?:[ +-].*)?$`);
const SQUARE: [RegExp, ...string[]][] = [
  [/^!$/, 'dump:verified'],
  [flag('b'), 'dump:bad'],
  [flag('o'), 'dump:overdump'],
  [flag('u'), 'dump:underdump'],
  [flag('cr'), 'dump:cracked'],
  [flag('f'), 'dump:fixed'],
  [flag('m'), 'dump:modified'],
  [flag('h'), 'unlicensed:hack'],
  [flag('p'), 'unlicensed:pirate'],
  [/^(?:tr(?: .*)?|t[+-][a-z].*)$/, 'unlicensed:translation'],
  [/^t\d*(?: .*)?$/, 'unlicensed:trainer'],
  [/^a(?: .*)?$/, 'alt:alt'],
  [/^a(\d+)(?: .*)?$/, 'alt:$1'],
];

const TAG = /\([^()]{1,200}\)|\[[^[\]]{1,200}\]/g;
/** TOSEC puts the version at the end of the title. */
const TITLE_VERSION = / (?:v(\d+\.\d+\w?)|Rev (\d+|[A-Z]))(?= ?[([]|$)/;
const ONLY_TAGS = /^(?: ?(?:\([^()[\]]*\)|\[[^()[\]]*\]))+$/;
const NEEDS_TIDYING = /[,([]|^\s|\s$|\s\s|[^\S ]| (?:v\d|Rev )/;
const ARCADE_BUILD = /^([A-Za-z ]+?),? (\d{6}|(?:19|20)\d\d-?\d\d-?\d\d)$/;

function buildDate(date: string): string {
  const digits = date.length > 6 ? date.replaceAll('-', '') : (date < '70' ? '20' : '19') + date;
  return `builddate:${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;
}

function byRules(rules: typeof ROUND, part: string): string[] {
  return rules.flatMap(([pattern, ...tags]) =>
    pattern.test(part) ? tags.map((tag) => part.replace(pattern, tag).replaceAll('.', '-')) : [],
  );
}

function readTag(tag: string): string[] {
  const inside = tag.slice(1, -1);
  if (tag.startsWith('[')) return byRules(SQUARE, inside.toLowerCase());
  const [, place, date] = ARCADE_BUILD.exec(inside) ?? [];
  if (date && REGION_BY_SPELLING.has(place!)) return [`region:${REGION_BY_SPELLING.get(place!)}`, buildDate(date)];
  // Case tells TOSEC's "(DE)" from "(de)" and No-Intro's "(De)".
  const regions = (/^[JUE]{2,3}$/.test(inside) && inside !== 'EU' ? [...inside] : inside.split(/, ?|-/)).map((part) =>
    REGION_BY_SPELLING.get(part),
  );
  if (regions.every(Boolean)) return regions.map((region) => `region:${region}`);
  const languages = inside.replace(/-(?:[A-Z]{2}|Han[st])\b/g, '').split(/, ?|[+-]/);
  if (languages.every((part) => /^.[a-z]$/.test(part) && LANGUAGE_CODES.has(part.toLowerCase())))
    return languages.map((language) => `lang:${language.toLowerCase()}`);
  return inside.split(', ').flatMap((part) => byRules(ROUND, part.toLowerCase()));
}

const readingOf = tagReader(readTag);

/** The tags of a No-Intro, Redump, TOSEC or GoodTools name. */
export function tagsOfName(name: string): string[] {
  const tags = new Set<string>();
  const version = TITLE_VERSION.exec(name);
  if (version) tags.add(`rev:${(version[1] ?? version[2]!).toLowerCase().replace('.', '-')}`);
  for (const tag of name.match(TAG) ?? []) for (const one of readingOf(tag)) tags.add(one);
  return [...tags];
}

/** Splits a name into a title that needs no tidying and nothing but tags, as most names allow. */
export function splitPlainName(name: string): [title: string, tags: string] | undefined {
  const at = name.indexOf(' (');
  if (at < 1 || !ONLY_TAGS.test(name.slice(at))) return undefined;
  const title = name.slice(0, at);
  return NEEDS_TIDYING.test(title) ? undefined : [title, name.slice(at)];
}

/** The title that all the versions of a game share. */
export const sharedTitle = (name: string): string =>
  splitPlainName(name)?.[0] ?? titleOf(name.replace(TITLE_VERSION, ''));

/** A name's tags as it spells them: "USA · Rev 1". */
export function labelOf(name: string): string {
  const tags = (name.match(TAG) ?? []).map((tag) => tag.slice(1, -1));
  return [...(TITLE_VERSION.exec(name)?.slice(0, 1) ?? []), ...tags].join(' · ').trim();
}

export const typeOfTag = (tag: string): string => tag.split(':')[0]!;

/** The tag for a region as the settings spell it. */
export const regionTag = (code: string): string => `region:${REGION_VALUES[code.toUpperCase()] ?? code.toLowerCase()}`;

const NAMES = new Map<string, string>([
  ...KNOWN_REGIONS.map(({ code, name }) => [regionTag(code), name] as const),
  ...Object.entries({ 'region:pl': 'Poland', 'unfinished:proto': 'Prototype', 'dump:bad': 'Bad dump' }),
  ['dump:verified', 'Marked good'],
]);

export function nameOfTag(tag: string): string {
  const value = tag.slice(tag.indexOf(':') + 1);
  if (tag.startsWith('lang:')) return new Intl.DisplayNames('en', { type: 'language' }).of(value) ?? value;
  return NAMES.get(tag) ?? value.charAt(0).toUpperCase() + value.slice(1);
}
