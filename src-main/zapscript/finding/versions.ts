import { folded } from '../../files/index.ts';
import {
  isLesser,
  isTagTerm,
  labelOf,
  parseTagFilter,
  type GameVersion,
  sharedTitle,
  type TagFilter,
  tagFilterTerms,
  tagFilterTest,
  tagsOfName,
  typeOfTag,
} from '../../library/index.ts';

/** A title as a token gives it. */
export interface Asked {
  /** With the tags of a file's name, such as "(USA)", which only say what is preferred. */
  name: string;
  title: string;
  filter: TagFilter;
}

/** Zaparoo learns these from scrapers, or from marks that are not read here, and writes them to tokens. */
const SELDOM_IN_NAMES = new Set(
  'year builddate genre gamegenre gamefamily publisher developer players arcadeboard rerelease reboxed edition'.split(
    ' ',
  ),
);

const NO_TAGS = parseTagFilter();

export const askedByName = (name: string, filter = NO_TAGS): Asked => ({ name, title: sharedTitle(name), filter });

/** Takes the `(type:value)` groups out of a title. Where they contradict the `tags` argument, that wins. */
export function readAsked(text: string, argument: TagFilter): Asked {
  const terms: string[] = [];
  const name = text.replace(/ ?\(([^()]*)\)/g, (group, inside: string) => {
    if (!inside.split(',').every(isTagTerm)) return group;
    terms.push(...inside.split(','));
    return '';
  });
  const inline = parseTagFilter(terms);
  const wanted = [...argument.all, ...argument.any];
  const types = wanted.map(typeOfTag);
  const stands = (tag: string): boolean => !types.includes(typeOfTag(tag)) && !argument.none.includes(tag);
  return askedByName(name.trim(), {
    all: [...argument.all, ...inline.all.filter(stands)],
    any: [...argument.any, ...inline.any.filter(stands)],
    none: [...argument.none, ...inline.none.filter((tag) => !wanted.includes(tag))],
  });
}

/** Each disc as a version of its own. */
export const discsOf = (version: GameVersion): GameVersion[] =>
  version.files.length === 1
    ? [version]
    : version.files.map((file) => ({ ...version, name: file.name, tags: tagsOfName(file.name), files: [file] }));

/** The version that is asked for, among a title's in order of preference. */
export function chooseVersion(versions: readonly GameVersion[], { name, filter }: Asked): GameVersion | undefined {
  const hints = tagsOfName(name);
  const wantsDisc = [...hints, ...tagFilterTerms(filter)].some((tag) => /^~?disc:/.test(tag));
  const candidates = wantsDisc ? versions.flatMap(discsOf) : versions;
  const canTell = (type: string): boolean =>
    !SELDOM_IN_NAMES.has(type) || candidates.some(({ tags }) => tags.some((tag) => typeOfTag(tag) === type));
  const [all, any] = [filter.all, filter.any].map((tags) => tags.filter((tag) => canTell(typeOfTag(tag))));
  const passes = tagFilterTest({ all: all!, any: any!, none: filter.none });
  const passing = candidates.filter(({ tags }) => passes(tags));

  const label = labelOf(name).toLowerCase();
  const named =
    passing.find(({ files }) => files[0].name === name) ??
    passing.find((one) => one.name === name) ??
    passing.find((one) => folded(one.name) === folded(name));
  if (label === '') return named && passing[0]!.tags.length === 0 && !named.offline ? named : passing[0];
  if (named) return named;
  const parts = label.split(' · ');
  const wantsLesser = isLesser({ tags: hints });
  const fit = (version: GameVersion): number =>
    (version.offline ? 0 : 1e6) +
    (isLesser(version) === wantsLesser ? 1e4 : 0) +
    hints.reduce((sum, tag) => sum + (version.tags.includes(tag) ? (/^(?:region|disc):/.test(tag) ? 100 : 10) : 0), 0) +
    labelOf(version.name)
      .toLowerCase()
      .split(' · ')
      .filter((part) => parts.includes(part) && !tagsOfName(`(${part})`)[0]).length;
  return passing.map((version) => ({ version, fit: fit(version) })).sort((a, b) => b.fit - a.fit)[0]?.version;
}
