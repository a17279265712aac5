import { UserError } from '../../base/index.ts';
import {
  isLesser,
  labelOf,
  type GameRef,
  type Lookup,
  type GameVersion,
  sharedTitle,
  type TagFilter,
  tagFilterTerms,
  titleKey,
} from '../../library/index.ts';
import { nameOfSystem, withLenders } from './system-names.ts';
import { type Matched, matchTitle } from './titles.ts';
import { type Asked, askedByName, chooseVersion, readAsked } from './versions.ts';

export interface Found {
  game: GameRef;
  confidence: number;
}

const MAX_VERSIONS_NAMED = 6;

export const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(', ');

export const nearestSentence = (names: readonly string[]): string =>
  names.length === 0 ? 'Nothing in it comes near.' : `The nearest ${names.length > 1 ? 'are' : 'is'} ${quoted(names)}.`;

export function versionsSentence(versions: readonly GameVersion[]): string {
  const labels = [...new Set(versions.map(({ name }) => labelOf(name) || 'no tags'))];
  const more = labels.length > MAX_VERSIONS_NAMED ? ', and more' : '';
  return `The library has: ${quoted(labels.slice(0, MAX_VERSIONS_NAMED))}${more}.`;
}

const exactly = (lookup: Lookup, system: string, { title }: Asked): GameVersion[] =>
  lookup.versionsCalled({ system, key: titleKey(title) });

/** The game for `Title (tag:value)` on a system. */
export function findTitle(lookup: Lookup, system: string, text: string, tags: TagFilter): Found {
  const found = (version: GameVersion, cost: number): Found => ({
    game: lookup.refOf(version.files[0]),
    confidence: Math.max(0.6, (100 - (cost === 0 ? 0 : 5 + cost)) / 100),
  });
  // A version's own name may hold what looks like a filter.
  const literal = askedByName(text, tags);
  const own = text.includes(':') ? exactly(lookup, system, literal).filter(({ name }) => name === text) : [];
  const asked = own.length > 0 ? literal : readAsked(text, tags);
  if (asked.name === '') throw new UserError(`A title is missing after "${system}/".`);

  // A title of signs alone has no key to tell it from others by.
  const isMine = ({ name }: GameVersion): boolean => titleKey(asked.title) !== '#' || sharedTitle(name) === asked.title;
  let versions = exactly(lookup, system, asked).filter(isMine);
  const exact = chooseVersion(versions, asked);
  // Otherwise the title in another spelling may have a better version.
  if (exact && (!isLesser(exact) || (exact.name === asked.name && asked.name !== asked.title))) return found(exact, 0);

  const misses: Matched[] = [];
  for (const on of withLenders(system)) {
    const match = matchTitle(lookup, on, asked.title);
    misses.push(match);
    // On another console only the very title is the same game.
    if (match.titles.length > 0 && (match.cost === 0 || (on === system && versions.length === 0))) {
      const wider = lookup.versionsCalled(...match.titles);
      const version = chooseVersion(wider, asked);
      if (version && !(exact && isLesser(version))) return found(version, match.cost);
      if (versions.length === 0) versions = wider;
    }
    if (versions.length > 0 || match.isAmbiguous) break;
  }
  if (exact) return found(exact, 0);

  const where = nameOfSystem(system);
  if (versions[0]) {
    const wanted = tagFilterTerms(asked.filter).join(', ');
    throw new UserError(
      `No version of "${sharedTitle(versions[0].name)}" for ${where} fits ${wanted}. ${versionsSentence(versions)}`,
    );
  }
  const { isAmbiguous, nearest } = misses.find(({ nearest }) => nearest.length > 0) ?? misses[0]!;
  if (isAmbiguous)
    throw new UserError(
      `"${asked.title}" could be several games for ${where}, such as ${quoted(nearest)}. Give the whole title.`,
    );
  const hint =
    lookup.countBySystem().has(system) || nearest[0] ? nearestSentence(nearest) : 'It has no games for that system.';
  throw new UserError(`The library has no "${asked.title}" for ${where}. ${hint}`);
}
