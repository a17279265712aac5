import { UserError } from '../../base/index.ts';
import {
  isLesser,
  labelOf,
  type Lookup,
  parseTagFilter,
  type GameVersion,
  sharedTitle,
  tagFilterTest,
  titleKey,
} from '../../library/index.ts';
import { findTitle } from './by-title.ts';
import { discsOf } from './versions.ts';

/** A version's regions and languages, on which its rank depends. */
const localeOf = ({ tags }: GameVersion): string =>
  tags
    .filter((tag) => /^(?:region|lang):/.test(tag))
    .sort()
    .join();

/** The fewest of these terms that rule out every rival, the earlier ones preferred. */
function termsAgainst(rivals: readonly GameVersion[], terms: readonly string[]): string[] {
  const beaten = new Map(
    terms.map((term) => {
      const passes = tagFilterTest(parseTagFilter([term]));
      return [term, new Set(rivals.filter(({ tags }) => !passes(tags)))] as const;
    }),
  );
  const beatAll = (some: readonly string[]): boolean =>
    rivals.every((rival) => some.some((term) => beaten.get(term)!.has(rival)));
  return terms.reduceRight(
    (kept, term) => {
      const fewer = kept.filter((other) => other !== term);
      return beatAll(fewer) ? fewer : kept;
    },
    [...terms],
  );
}

/** The argument of `launch.title` that finds this version whichever regions are preferred. */
export function portableTitle(lookup: Lookup, id: number): string {
  const file = lookup.fileWithId(id);
  const versions = lookup.versionsCalled({ system: file.system, key: titleKey(sharedTitle(file.name)) });
  const isLaterDisc = versions.some(({ files }) => files.findIndex((disc) => disc.id === id) > 0);
  const own = versions.find(({ files }) => files[0].id === id);
  const byDisc = isLaterDisc || !!own?.tags.some((tag) => tag.startsWith('disc:'));
  const candidates = byDisc ? versions.flatMap(discsOf) : versions;
  const place = candidates.findIndex(({ files }) => files[0].id === id);
  const mine = candidates[place];
  if (!mine) throw new UserError('That game is no longer in the library.');

  // Finished releases come first under any preference, and those of the same regions and languages keep their order.
  const rivals = candidates.filter((other, at) => {
    if (other.files[0].name === file.name) return false;
    if (isLesser(other) !== isLesser(mine)) return isLesser(mine);
    return at < place || other.offline || localeOf(other) !== localeOf(mine);
  });
  const disc = byDisc ? mine.tags.filter((tag) => tag.startsWith('disc:')) : [];
  const hasDisc = ({ tags }: GameVersion): boolean => disc.every((tag) => tags.includes(tag));
  const fits = (term: string): boolean => tagFilterTest(parseTagFilter([term]))(mine.tags);
  const others = [...new Set(rivals.flatMap(({ tags }) => tags))].map((tag) => `-${tag}`).filter(fits);
  const terms = [...mine.tags, ...others];
  const against = rivals.filter(hasDisc);
  const beatable = against.filter(({ tags }) => terms.some((term) => !tagFilterTest(parseTagFilter([term]))(tags)));
  const withTerms = (start: string): string =>
    [start, ...[...termsAgainst(beatable, terms), ...disc].map((term) => `(${term})`)].join(' ');

  const text = beatable.length === against.length && withTerms(sharedTitle(mine.name));
  const findsIt = (title: string): boolean => {
    try {
      return lookup.fileWithId(findTitle(lookup, file.system, title, parseTagFilter()).game.id!).name === file.name;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  if (text && findsIt(text)) return `${file.system}/${text}`;
  // A name without tags would be taken for a title, and give the preferred region.
  return `${file.system}/${labelOf(file.name) === '' ? withTerms(file.name) : file.name}`;
}
