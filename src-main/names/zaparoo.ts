// A name's facts as `type:value` tags, in the vocabulary of Zaparoo's documentation.
import { parseName } from './parse-name.ts';
import type { Fact } from './read-tag.ts';
import { ALL_REGIONS, languagesOfRegions, type Region, regionByCode } from './regions.ts';
import type { Mark } from './vocabulary.ts';

const MARK_TAGS: Partial<Record<Mark, string>> = {
  alpha: 'unfinished:alpha',
  beta: 'unfinished:beta',
  prototype: 'unfinished:proto',
  prerelease: 'unfinished:prerelease',
  debug: 'unfinished:debug',
  preview: 'unfinished:preview',
  sample: 'unfinished:sample',
  demo: 'unfinished:demo',
  unlicensed: 'unlicensed:unlicensed',
  aftermarket: 'unlicensed:unlicensed',
  pirate: 'unlicensed:pirate',
  bootleg: 'unlicensed:bootleg',
  hack: 'unlicensed:hack',
  translation: 'unlicensed:translation',
  trainer: 'unlicensed:trainer',
  verified: 'dump:verified',
  bad: 'dump:bad',
  overdump: 'dump:overdump',
  underdump: 'dump:underdump',
  virus: 'dump:virus',
  cracked: 'dump:cracked',
  fixed: 'dump:fixed',
  modified: 'dump:modified',
};
const DISTRIBUTIONS = ['virtualconsole', 'wiiware'];

const valueOfRegion = ({ code, name, country }: Region): string =>
  (country && code !== 'ASI' ? country : name).toLowerCase().replace(' ', '-');
const REGION_BY_TAG = new Map(ALL_REGIONS.map((region) => [`region:${valueOfRegion(region)}`, region]));

/** The tag for a region as the settings spell it. */
export function regionTag(code: string): string {
  const region = regionByCode(code.toUpperCase());
  return `region:${region ? valueOfRegion(region) : code.toLowerCase()}`;
}

function buildDate(date: string): string {
  const digits = date.length > 6 ? date.replaceAll('-', '') : (date < '70' ? '20' : '19') + date;
  return `builddate:${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;
}

function tagOf(fact: Fact): string | undefined {
  const { type, value } = fact;
  if (fact.type === 'mark') return MARK_TAGS[fact.value];
  if (type === 'region') return value === 'UNK' ? undefined : regionTag(value);
  if (type === 'language') return `lang:${value.toLowerCase()}`;
  if (type === 'revision') return `rev:${value.replaceAll('.', '-')}`;
  if (type === 'date') return `year:${value.slice(0, 4)}`;
  if (type === 'buildDate') return buildDate(value);
  if (type === 'alternative') return `alt:${value}`;
  if (type === 'reissue') {
    const distribution = DISTRIBUTIONS.find((known) => value.replaceAll(' ', '').endsWith(known));
    return distribution && `distribution:${distribution}`;
  }
  return ['set', 'video', 'copyright', 'supplement'].includes(type) ? `${type}:${value}` : undefined;
}

/** The tags that a name states. `withImpliedTags` adds its regions' languages. */
export function tagsOfName(name: string): string[] {
  const { tags, marks, disc } = parseName(name);
  const discTags: string[] = [];
  if (disc && !disc.isSide) discTags.push(`disc:${disc.number}`);
  if (disc?.total && !disc.isSide) discTags.push(`disctotal:${disc.total}`);
  const side = disc?.isSide ? disc.number : disc?.side;
  if (side) discTags.push(`media:side-${'abcd'[side - 1]}`);
  const stated = tags.flatMap(({ facts }) =>
    facts.flatMap((fact) => (fact.type === 'disc' ? discTags : (tagOf(fact) ?? []))),
  );
  // Discs and marks may also stand outside brackets.
  return [...new Set([...stated, ...discTags, ...[...marks].flatMap((mark) => MARK_TAGS[mark] ?? [])])];
}

/** Adds the languages of a game's regions where it states none, as catalogues leave out what the region tells. */
export function withImpliedTags(tags: readonly string[]): readonly string[] {
  if (tags.some((tag) => tag.startsWith('lang:'))) return tags;
  const languages = languagesOfRegions(tags.flatMap((tag) => REGION_BY_TAG.get(tag)?.code ?? []));
  return [...tags, ...languages.map((code) => `lang:${code.toLowerCase()}`)];
}

export const typeOfTag = (tag: string): string => tag.split(':')[0]!;

const NAMES = new Map([
  ['unfinished:proto', 'Prototype'],
  ['dump:bad', 'Bad dump'],
  ['dump:verified', 'Marked good'],
]);

/** A tag's value in words. */
export function nameOfTag(tag: string): string {
  const value = tag.slice(tag.indexOf(':') + 1);
  if (tag.startsWith('lang:')) return new Intl.DisplayNames('en', { type: 'language' }).of(value) ?? value;
  return REGION_BY_TAG.get(tag)?.name ?? NAMES.get(tag) ?? value.charAt(0).toUpperCase() + value.slice(1);
}
