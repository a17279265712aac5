// How a collector chooses among the versions of one title. The sorter's --one-per-title and the library share it.
import type { Listing } from './clone-list.ts';
import type { NameFacts } from './parse-name.ts';
import type { Fact } from './read-tag.ts';
import { ALL_REGIONS, languagesOfRegions } from './regions.ts';
import { ALTERED, BADLY_DUMPED, COPIED, type Mark, UNFINISHED, UNLICENSED } from './vocabulary.ts';

/** One version of a title. */
export interface Contender {
  name: string;
  facts: NameFacts;
  listing?: Listing;
  /** It has all its discs and files. */
  isWhole: boolean;
  /** A DAT vouches for it. To the sorter that is any but TOSEC's, which list every dump that turns up. */
  isVerified?: boolean;
  /** The DAT makes the other versions its clones. */
  isParent?: boolean;
}

/** Codes are in upper case, best first. */
export interface Taste {
  regions?: readonly string[];
  languages?: readonly string[];
  revision?: 'older' | 'newer';
}

/** One thing that is compared, with why a version loses by it. Lower numbers are better. */
export interface Criterion<T = Contender> {
  loss?: string;
  rank(version: T): number | readonly number[];
}

const DEFAULT_REGIONS = ['USA', 'WORLD', 'EUR', 'JPN'];
/** Where the user has not ranked them, these countries' releases in English stand in for Europe's. */
const LIKE_EUROPE = ['UK', 'IRL', 'AUS', 'NZ', 'CAN'];

const hasAny = ({ marks }: NameFacts, wanted: readonly Mark[]): number =>
  Number(wanted.some((mark) => marks.has(mark)));

/** Ranks how finished a build is. A demo is only a piece of a game, so it comes after a prototype. */
function maturityOf(facts: NameFacts): number {
  if (hasAny(facts, ['demo', 'sample', 'preview', 'program'])) return 2;
  return hasAny(facts, UNFINISHED);
}

function badnessOf(facts: NameFacts): number {
  const hasWrongChecksum = facts.marks.has('badChecksum') && !facts.marks.has('verified');
  return hasAny(facts, BADLY_DUMPED) || Number(hasWrongChecksum);
}

/**
 * Numbers that grow with each revision. No revision, "Rev 0" and "v1.0" are alike, as are "Rev 1", "Rev A" and "v1.1".
 * v1.10 is later than v1.9, and v1.01 earlier than v1.1.
 */
function revisionOf({ revision = '0' }: NameFacts): number[] {
  const parts = revision.replace('prg', '').match(/\d+|[a-z]/g) ?? [];
  const numbers = parts.map((part, at) => {
    if (!/\d/.test(part)) return part.charCodeAt(0) - 96;
    return at > 0 && /^0\d/.test(part) ? Number(`0.${part.slice(1)}`) : Number(part);
  });
  return revision.includes('.') ? numbers : [1, ...numbers];
}

/** The date and number of a build: "(1994-03-08)", "(Beta 7)". */
function buildOf({ date = '', tags }: NameFacts): number[] {
  const stage = tags.find(({ facts }) => facts.some(({ type }) => type === 'mark' || type === 'build'));
  return [Number(date.replace(/\D/g, '').padEnd(8, '0')), Number(/(\d+)\)$/.exec(stage?.text ?? '')?.[1] ?? 0)];
}

const isPeculiar = ({ type, value }: Fact): boolean =>
  type === 'edition' || type === 'alternative' || (type === 'video' && value === 'pal');

/** How many tags set a version apart from the ordinary one, those of unknown meaning among them. */
const peculiarities = ({ tags }: NameFacts): number =>
  tags.filter(({ facts }) => facts.length === 0 || facts.some(isPeculiar)).length;

function placeIn(wanted: readonly string[], codes: readonly string[]): number {
  const at = wanted.findIndex((code) => codes.includes(code));
  return at < 0 ? wanted.length : at;
}

/** The user's regions, or else the homes of the user's languages, and after them the usual order. */
function regionOrder({ regions = [], languages = [] }: Taste): string[] {
  const homes = languages.flatMap((wanted) =>
    wanted === 'EN'
      ? DEFAULT_REGIONS.slice(0, 3)
      : ALL_REGIONS.filter(({ language }) => language === wanted).map(({ code }) => code),
  );
  return [...new Set([...regions, ...(regions.length > 0 ? ['WORLD'] : homes), ...DEFAULT_REGIONS])];
}

/** The criteria in order of weight: each only settles what those before it leave tied. */
export function criteriaFor(taste: Taste): Criterion[] {
  const regions = regionOrder(taste);
  const languages = taste.languages?.length ? taste.languages : taste.regions?.length ? [] : ['EN'];
  const impliedLanguages = languagesOfRegions(regions);
  const languagesOf = ({ facts, listing }: Contender): string[] =>
    listing?.englishFriendly ? [...facts.languages, 'EN'] : facts.languages;
  const regionRank = ({ facts }: Contender): number => {
    const isLikeEurope = facts.languages.includes('EN') && facts.regions.some((code) => LIKE_EUROPE.includes(code));
    return Math.min(placeIn(regions, facts.regions), isLikeEurope ? regions.indexOf('EUR') + 0.5 : Infinity);
  };
  const byAge = (numbers: number[]): number[] =>
    taste.revision === 'older' ? numbers : numbers.map((number) => -number);
  const otherRevision = `this one is ${taste.revision === 'older' ? 'a later' : 'an earlier'} revision`;

  return [
    { loss: 'this one is not the finished game', rank: ({ facts }) => maturityOf(facts) },
    { loss: 'this one lacks a disc or a file', rank: ({ isWhole }) => Number(!isWhole) },
    { loss: 'this one is a bad dump', rank: ({ facts }) => badnessOf(facts) },
    { loss: 'this one was altered', rank: ({ facts }) => hasAny(facts, ALTERED) },
    { loss: 'this one is a pirate copy', rank: ({ facts }) => hasAny(facts, COPIED) },
    { loss: 'this one is unlicensed', rank: ({ facts }) => hasAny(facts, UNLICENSED) },
    { loss: 'this one is a reissue', rank: ({ facts }) => Number(facts.isReissue) },
    { loss: 'this one is in a less wanted language', rank: (version) => placeIn(languages, languagesOf(version)) },
    { loss: 'this one is from a less wanted region', rank: regionRank },
    {
      loss: 'this one is in a less wanted language',
      rank: (version) => placeIn(impliedLanguages, languagesOf(version)),
    },
    {
      loss: 'the clone list ranks this one lower',
      rank: ({ listing }) => [Number(!listing?.superset), listing?.priority ?? 1],
    },
    { loss: 'only TOSEC lists this one', rank: ({ isVerified }) => Number(!isVerified) },
    { loss: 'this one is its clone', rank: ({ isParent }) => Number(!isParent) },
    { loss: otherRevision, rank: ({ facts }) => byAge(revisionOf(facts)) },
    { loss: 'this one is not marked as good', rank: ({ facts }) => Number(!facts.marks.has('verified')) },
    { loss: 'this one is a special edition or an alternative', rank: ({ facts }) => peculiarities(facts) },
    { loss: otherRevision, rank: ({ facts }) => byAge(buildOf(facts)) },
    { rank: ({ name }) => name.length },
  ];
}

function compareRanks(a: number | readonly number[], b: number | readonly number[]): number {
  if (typeof a === 'number' || typeof b === 'number') return Number(a) - Number(b);
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const difference = (a[at] ?? 0) - (b[at] ?? 0);
    if (difference) return difference;
  }
  return 0;
}

/** Below zero if `a` is the better version, and zero for a tie. */
export function compareVersions<T>(a: T, b: T, criteria: readonly Criterion<T>[]): number {
  for (const { rank } of criteria) {
    const difference = compareRanks(rank(a), rank(b));
    if (difference) return difference;
  }
  return 0;
}

/** Why one version lost to another, or undefined for a tie. */
export function whyLesser<T>(loser: T, winner: T, criteria: readonly Criterion<T>[]): string | undefined {
  return criteria.find(({ rank }) => compareRanks(rank(loser), rank(winner)) !== 0)?.loss;
}
