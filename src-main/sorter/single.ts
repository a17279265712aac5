// `--single`: igir's one game of each family.
import type { Dat, Game } from '../dat/index.ts';
import { bestOf, groupDiscs } from '../names/index.ts';
import type { OwnedRoms } from './match.ts';
import { isUsable, keptTest, type Rules, type Verdicts } from './rules.ts';

/** The games that the user keeps by name, with the other discs of their sets. */
function keptGames(games: readonly Game[], rules: Rules): Set<Game> {
  if (rules.keepVersion.length === 0) return new Set();
  const sets = groupDiscs(games, ({ name }) => name).map(({ discs }) => discs);
  return new Set(
    games.filter(keptTest(rules.keepVersion)).flatMap((game) => sets.find((discs) => discs.includes(game))!),
  );
}

/** Gives a verdict against each game that is not the best of its family. Games that have one already do not compete. */
export function chooseSingles(
  dat: Dat,
  families: Game[][],
  ownedRoms: OwnedRoms,
  rules: Rules,
  verdicts: Verdicts,
): void {
  const kept = keptGames(families.flat(), rules);
  for (const family of families) {
    const wanted = family.filter((game) => !verdicts.has(game));
    if (wanted.length < 2) continue;
    const matches = rules.preferOwned ? wanted.map((game) => ownedRoms.match(dat, game)) : [];
    const complete = wanted.filter((_, at) => matches[at]?.complete);
    const usable = wanted.filter((_, at) => isUsable(matches[at], rules));
    const pool = [complete, usable].find(({ length }) => length > 0) ?? wanted;
    const chosen = pool.filter((game) => kept.has(game));
    const isOverruled = chosen.length > 0;
    if (!isOverruled) chosen.push(bestOf(pool, family[0]!, rules.preferences!));

    const best = chosen[0]!;
    // Some DATs make a game's later discs clones of its first.
    const discs = groupDiscs(wanted, ({ name }) => name).find((set) => set.discs.includes(best))!.discs;
    const lacked = isUsable(ownedRoms.match(dat, best), rules) ? '' : ', which you do not have';
    const reason = isOverruled
      ? `You chose to keep ${best.name}${lacked}`
      : `The preferred version is ${best.name}${lacked}`;
    for (const game of wanted) {
      if (!chosen.includes(game) && !discs.includes(game)) verdicts.set(game, { kind: 'notPreferred', reason });
    }
  }
}
