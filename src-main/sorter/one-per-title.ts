// `--one-per-title`: a collector's choice among the versions of each title.
import type { Dat, Game } from '../dat/index.ts';
import {
  compareVersions,
  type Contender,
  criteriaFor,
  type Criterion,
  discOf,
  hasAllDiscs,
  isBonusDisc,
  matchesAny,
  parseGame,
  type Preferences,
  versionsAmong,
  whyLesser,
} from '../names/index.ts';
import type { OwnedRoms } from './match.ts';
import { isUsable, keptTest, type Rules, type Verdicts } from './rules.ts';
import { type Entry, isTosec, titlesAmong } from './titles.ts';

interface Version extends Contender {
  discs: Entry[];
  /** The discs of its set that the user lacks. */
  lacking: Entry[];
}

const nameOf = ({ name }: Entry): string => name;

/** Gives the criteria that versions are ranked by: the user's own preferences first, and then the usual ones. */
function criteriaOf(preferences: Preferences): Criterion<Version>[] {
  const { gameName, romName, verified, parent } = preferences;
  const stated: Criterion<Version>[] = [];
  const prefer = (option: string, test: (version: Version) => boolean | undefined): void => {
    stated.push({ loss: `this one does not fit ${option}`, rank: (version) => Number(!test(version)) });
  };
  if (gameName?.length)
    prefer('--prefer-game-regex', ({ discs }) => discs.some(({ game }) => matchesAny(game.name, gameName)));
  if (romName?.length)
    prefer('--prefer-rom-regex', ({ discs }) =>
      discs.some(({ game }) => game.roms.some(({ name }) => matchesAny(name, romName))),
    );
  if (verified) prefer('--prefer-verified', ({ facts }) => facts.marks.has('verified'));
  if (parent) prefer('--prefer-parent', ({ isParent }) => isParent);
  return [...stated, ...criteriaFor(preferences)];
}

/** The discs that the nearest of the DAT's sets has besides these. */
function lackingDiscs(discs: readonly Entry[], sets: readonly Entry[][]): Entry[] {
  const placeOf = ({ name }: Entry): string => `${discOf(name)?.number} ${discOf(name)?.side}`;
  const places = discs.map(placeOf);
  const shared = (set: Entry[]): number => set.filter((disc) => discs.includes(disc)).length;
  const [nearest = []] = sets
    .filter((set) => shared(set) > 0)
    .sort((a, b) => shared(b) - shared(a) || a.length - b.length);
  return nearest.filter((disc) => !places.includes(placeOf(disc)));
}

/** The versions that compete: those that can be written, else those that the user has a part of, else all. */
function versionsOf(entries: Entry[], ownedRoms: OwnedRoms, rules: Rules): Version[] {
  const matches = new Map(entries.map((entry) => [entry, ownedRoms.match(entry.dat, entry.game)]));
  const usable = entries.filter((entry) => isUsable(matches.get(entry), rules));
  const begun = entries.filter((entry) => matches.get(entry));
  const pool = [usable, begun].find(({ length }) => length > 0) ?? entries;
  const hasDiscs = pool.some(({ name }) => discOf(name));
  const sets = hasDiscs ? versionsAmong(entries, nameOf).map(({ discs }) => discs) : [];
  const parents = new Set(entries.map(({ game }) => game.cloneOf));

  return versionsAmong(pool, nameOf).map(({ name, discs }) => {
    const { dat, game, listing } = discs[0]!;
    const lacking = hasDiscs ? lackingDiscs(discs, sets) : [];
    const isWhole =
      discs.every((disc) => pool !== usable || matches.get(disc)!.complete) &&
      lacking.every((disc) => isBonusDisc(disc.name)) &&
      (!hasDiscs || hasAllDiscs([...discs, ...lacking].map(nameOf), rules.hasDats ? [] : entries.map(nameOf)));
    // Only among arcade sets is the parent the latest and best version. No-Intro's may be an early revision.
    const isParent = parents.has(game.name) && (name !== game.name || rules.preferences!.parent);
    return {
      name,
      discs,
      lacking,
      facts: parseGame(game, name),
      listing,
      isWhole,
      isParent,
      isVerified: !isTosec(dat),
    };
  });
}

/** Gives a verdict against each game that is not part of its title's best version. Games that have one do not compete. */
export function chooseOnePerTitle(
  gamesByDat: ReadonlyMap<Dat, Game[]>,
  ownedRoms: OwnedRoms,
  rules: Rules,
  verdicts: Verdicts,
): void {
  const criteria = criteriaOf(rules.preferences!);
  const isKept = keptTest(rules.keepVersion);
  for (const all of titlesAmong(gamesByDat, (game) => !verdicts.has(game) && game.roms.length > 0, rules)) {
    if (all.length === 1) continue;
    const entries = all.filter(({ twin }) => !twin);
    const versions = versionsOf(entries, ownedRoms, rules).sort((a, b) => compareVersions(a, b, criteria));
    const kept = entries
      .filter(({ game }) => isKept(game))
      .flatMap((entry) => versions.find(({ discs }) => discs.includes(entry)) ?? []);
    const chosen = kept.length > 0 ? kept : versions.slice(0, 1);
    const staying = new Set(chosen.flatMap(({ discs, lacking }) => [...discs, ...lacking]));
    const best = chosen[0]!;
    const versionOf = new Map(versions.toReversed().flatMap((version) => version.discs.map((disc) => [disc, version])));

    for (const entry of all) {
      if (staying.has(entry)) continue;
      const version = versionOf.get(entry);
      const loss = version && whyLesser(version, best, criteria);
      const reason =
        kept.length > 0
          ? `You chose to keep ${best.name}`
          : `The preferred version is ${best.name}${loss ? `; ${loss}` : ''}`;
      // A twin's file is accounted for under its other name.
      verdicts.set(entry.game, entry.twin ? 'twin' : { kind: 'notPreferred', reason });
    }
  }
}
