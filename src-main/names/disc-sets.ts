import { type DiscMark, discMarkOf } from './discs.ts';
import { readTag } from './read-tag.ts';
import { tagReader, tagsOf } from './tags.ts';

/** One version of a game: its discs in order, or one item that is no disc. */
export interface DiscGroup<T> {
  name: string;
  discs: T[];
}

/**
 * What a tag after the disc mark means for a set. Discs with different `release` tags never mix. A `revision` or an
 * `edition` may replace some discs only. A `label` names one disc, such as "(Leon)".
 */
type Role = 'release' | 'revision' | 'edition' | 'label';

interface Member<T> {
  item: T;
  name: string;
  mark: DiscMark;
  /** Orders the discs and their sides. */
  position: number;
  /** The tags after the mark. */
  tags: string[];
}

/** The discs that have the same revision and edition tags, by position. */
interface Version<T> {
  tags: string[];
  members: Map<number, Member<T>[]>;
}

const BONUS = /\b(?:bonus|demo|trial|preview|premium|special|extra|making|omake)\b/i;
/** More versions of one game than this are not compared with each other, which would take quadratic time. */
const MAX_VERSIONS = 200;

const roleOf = tagReader((tag): Role => {
  const { facts } = readTag(tag);
  const has = (...types: string[]): boolean => facts.some(({ type }) => types.includes(type));
  if (has('region', 'language')) return 'release';
  // "(Demo)" makes another release of the game, while "(Legaia Trial Version)" says what a magazine's disc holds.
  if (tag.startsWith('(') && has('mark') && /^\([a-z]+[^a-z]*$/i.test(tag)) return 'release';
  if (tag.startsWith('[') || has('revision', 'alternative', 'hardware', 'date')) return 'revision';
  return has('edition', 'reissue') && !/\b(?:collection|museum)\b/i.test(tag) ? 'edition' : 'label';
});

function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

/** Sorts one release's discs into versions. A tag that several discs carry names an edition, not a disc. */
function versionsOf<T>(members: Member<T>[]): Version<T>[] {
  const firstPosition = new Map<string, number>();
  const shared = new Set<string>();
  for (const { tags, position } of members) {
    for (const tag of tags) {
      if (!firstPosition.has(tag)) firstPosition.set(tag, position);
      else if (firstPosition.get(tag) !== position) shared.add(tag);
    }
  }
  const versions = new Map<string, Version<T>>();
  for (const member of members) {
    const tags = member.tags.filter((tag) => roleOf(tag) !== 'label' || shared.has(tag));
    const version: Version<T> = versions.get(tags.join('')) ?? { tags, members: new Map() };
    versions.set(tags.join(''), version);
    append(version.members, member.position, member);
  }
  return [...versions.values()];
}

/** Whether a tag after the disc mark names that disc alone. */
export const isDiscLabel = (tag: string): boolean => roleOf(tag) === 'label';

const isBonusTag = (tag: string): boolean => isDiscLabel(tag) && BONUS.test(tag);

/** Whether a disc's label says that the game is whole without it. */
export const isBonusDisc = (name: string): boolean => tagsOf(discMarkOf(name)?.after ?? '').some(isBonusTag);

const isBonus = ({ tags }: Member<unknown>): boolean => tags.some(isBonusTag);

/** Gives a version's discs, with each that it lacks taken from the nearest version that is no other edition. */
function completed<T>(version: Version<T>, versions: Version<T>[]): Member<T>[][] {
  const isOwn = (tag: string): boolean => version.tags.includes(tag);
  const foreignTags = ({ tags }: Version<T>): number => tags.filter((tag) => !isOwn(tag)).length;
  const lenders = versions
    .filter(({ tags }) => tags.every((tag) => isOwn(tag) || roleOf(tag) === 'revision'))
    .sort((a, b) => foreignTags(a) - foreignTags(b) || b.tags.length - a.tags.length);
  const places = new Map(version.members);
  for (const lender of lenders) {
    for (const [position, members] of lender.members) {
      const isLeftOut = version.members.size > 1 && members.every(isBonus);
      if (!places.has(position) && !isLeftOut) places.set(position, members);
    }
  }
  return [...places].sort(([a], [b]) => a - b).map(([, members]) => members);
}

/** Makes sets from the candidates for each place: the first of each, then the second, and so on. */
function setsFrom<T>(places: Member<T>[][]): Member<T>[][] {
  const extras: Member<T>[][] = [];
  const choices = places.map((members) => {
    if (members.every(isBonus)) return members;
    for (const member of members.filter(isBonus)) extras.push([member]);
    return members.filter((member) => !isBonus(member));
  });
  const count = choices.reduce((most, { length }) => Math.max(most, length), 0);
  return [...Array.from({ length: count }, (_, at) => choices.map((members) => members[at] ?? members[0]!)), ...extras];
}

function nameOfSet<T>(discs: Member<T>[], version: Version<T>): string {
  if (discs.length === 1) return discs[0]!.name;
  const own = discs.find((disc) => version.members.get(disc.position)?.includes(disc)) ?? discs[0]!;
  const { before, after } = own.mark;
  if (discs.every(({ mark }) => mark.after === after)) return (before + after).trim();
  return [before, ...version.tags].join(' ').trim();
}

function groupsOf<T>(members: Member<T>[]): DiscGroup<T>[] {
  // Where two versions come to the same discs, the one with more tags describes them better.
  const versions = versionsOf(members).sort((a, b) => b.tags.length - a.tags.length);
  const indexes = new Map(members.map((member, at) => [member, at]));
  const sets = new Map<string, { name: string; discs: Member<T>[] }>();
  for (const version of versions) {
    for (const discs of setsFrom(completed(version, versions.length > MAX_VERSIONS ? [] : versions))) {
      const key = discs.map((disc) => indexes.get(disc)).join();
      if (!sets.has(key)) sets.set(key, { name: nameOfSet(discs, version), discs });
    }
  }
  const inSets = new Set([...sets.values()].flatMap(({ discs }) => (discs.length > 1 ? discs : [])));
  const rank = (discs: Member<T>[]): number => discs.reduce((sum, disc) => sum + indexes.get(disc)!, 0) / discs.length;
  return [...sets.values()]
    .filter(({ discs }) => discs.length > 1 || !inSets.has(discs[0]!))
    .sort((a, b) => rank(a.discs) - rank(b.discs))
    .map(({ name, discs }) => ({ name, discs: discs.map(({ item }) => item) }));
}

/**
 * Gathers items into whole, ordered sets of discs, in the order in which they first appear. Every item is in at least
 * one set, and a disc that two revisions share is in both. A set of one keeps its item's name. Names have no extension.
 */
export function groupDiscs<T>(items: Iterable<T>, nameOf: (item: T) => string): DiscGroup<T>[] {
  const found: (DiscGroup<T> | Member<T>[])[] = [];
  const releases = new Map<string, Member<T>[]>();
  for (const item of items) {
    const name = nameOf(item);
    const mark = discMarkOf(name);
    if (!mark) {
      found.push({ name, discs: [item] });
      continue;
    }
    const tags = tagsOf(mark.after);
    const key = [mark.before, ...tags.filter((tag) => roleOf(tag) === 'release')].join('').toLowerCase();
    append(releases, key, { item, name, mark, position: mark.number * 10 + (mark.side ?? 0), tags });
    if (releases.get(key)!.length === 1) found.push(releases.get(key)!);
  }
  return found.flatMap((entry) => (Array.isArray(entry) ? groupsOf(entry) : entry));
}
