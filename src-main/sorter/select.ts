import type { Problem } from '../base/index.ts';
import type { Dat, Game } from '../dat/index.ts';
import { familiesOf, whyFiltered } from '../names/index.ts';
import type { OwnedRoms } from './match.ts';
import { append, type Decline, lackedBy, ownedRomsOf, type Match, type Reason } from './model.ts';
import { chooseOnePerTitle } from './one-per-title.ts';
import { consoleKeyOf, isUsable, keptTest, type Rules, systemOfGame, type Verdicts } from './rules.ts';
import { arrangeSets, mergeDiscs, neededSetsFinder } from './sets.ts';
import { chooseSingles } from './single.ts';

export interface Selection {
  dat: Dat;
  /** The wanted games that the user has. */
  found: Match[];
  /** The wanted games that the user lacks, in whole or part. */
  missing: Game[];
  /** Those of the missing games of which the user has some files. */
  incomplete: Match[];
  /** Wanted, but with no ROMs to have. */
  empty: Game[];
  /** The games that would be among those found, were their console wanted. */
  ofOtherSystems: Game[];
}

/** Groups a DAT's games into families. That is costly, so they stay in one group unless a rule needs to know. */
function familiesFor(dat: Dat, rules: Rules): Game[][] {
  const games = rules.mergeDiscs ? mergeDiscs(dat.games) : dat.games;
  const isSingle = rules.preferences && !rules.onePerTitle;
  if (!isSingle && rules.mergeRoms !== 'split' && rules.mergeRoms !== 'merged') return arrangeSets([games], rules);

  // A folder may hold several consoles' games, and files that are no games.
  const consoles = new Map<string | Game, Game[]>();
  if (rules.hasDats) consoles.set(dat.name, games);
  else for (const game of games) append(consoles, consoleKeyOf(dat, game, rules) ?? game, game);
  const options = { ignoreDatLinks: rules.datIgnoreParentClone, combined: rules.datCombine };
  const families = [...consoles.values()].flatMap((together) => familiesOf(together, options));
  return arrangeSets(families, rules);
}

/** Lifts the verdicts against the parents, BIOS sets and devices without which the games found would not run. */
function keepNeededSets(dat: Dat, games: Game[], ownedRoms: OwnedRoms, rules: Rules, verdicts: Verdicts): void {
  const neededBy = neededSetsFinder(games, rules, (game) => !!systemOfGame(dat, game)?.hasSets);
  const wanted = neededBy ? games.filter((game) => !verdicts.has(game)) : [];
  // The list grows as it is read, since a parent has needs of its own.
  for (const game of wanted) {
    const needed = neededBy!(game).filter(({ set }) => verdicts.has(set));
    if (needed.length === 0 || !isUsable(ownedRoms.match(dat, game), rules)) continue;
    for (const { set, isCertain } of needed) {
      if ((isCertain || ownedRoms.match(dat, set)) && verdicts.delete(set)) wanted.push(set);
    }
  }
}

function whyIncomplete(match: Match): Reason {
  const lacking = lackedBy(match);
  const more = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
  return { kind: 'incomplete', reason: `${lacking[0]}${more} of this game could not be found` };
}

/** Matches the games that have no verdict against them, and declines the user's files of the others. */
function selectionOf(
  dat: Dat,
  games: Game[],
  ownedRoms: OwnedRoms,
  rules: Rules,
  verdicts: Verdicts,
  decline: Decline,
): Selection {
  const selection: Selection = { dat, found: [], missing: [], incomplete: [], empty: [], ofOtherSystems: [] };
  for (const game of games) {
    const verdict = verdicts.get(game);
    if (verdict === 'twin') continue;
    const match = ownedRoms.match(dat, game);
    const passOver = (reason: Reason): void => {
      if (match) decline(ownedRomsOf(match), { ...reason, game: game.name, system: systemOfGame(dat, game)?.id });
    };
    if (rules.systems.length > 0 && !rules.systems.includes(systemOfGame(dat, game)?.id ?? '')) {
      if (!verdict && isUsable(match, rules)) selection.ofOtherSystems.push(game);
      passOver({ kind: 'filtered', reason: 'Not for a console that was chosen' });
    } else if (verdict) {
      passOver(verdict);
    } else {
      if (game.roms.length === 0) selection.empty.push(game);
      else if (!match?.complete) selection.missing.push(game);
      if (match && !match.complete) selection.incomplete.push(match);
      if (isUsable(match, rules)) selection.found.push(match!);
      else if (match) passOver(whyIncomplete(match));
    }
  }
  return selection;
}

/** Applies sets, filters and 1G1R to the DATs, and matches the games that remain. Gives a selection for each DAT. */
export function selectAll(dats: readonly Dat[], ownedRoms: OwnedRoms, rules: Rules, decline: Decline): Selection[] {
  const verdicts: Verdicts = new Map();
  const gamesByDat = new Map<Dat, Game[]>();
  for (const dat of dats) {
    const families = familiesFor(dat, rules);
    const games = families.flat();
    gamesByDat.set(dat, games);
    for (const game of games) {
      const reason = whyFiltered(game, rules.filters);
      if (reason) verdicts.set(game, { kind: 'filtered', reason });
    }
    if (rules.preferences && !rules.onePerTitle) chooseSingles(dat, families, ownedRoms, rules, verdicts);
  }
  if (rules.onePerTitle) chooseOnePerTitle(gamesByDat, ownedRoms, rules, verdicts);
  return Array.from(gamesByDat, ([dat, games]) => {
    if (verdicts.size > 0) keepNeededSets(dat, games, ownedRoms, rules, verdicts);
    return selectionOf(dat, games, ownedRoms, rules, verdicts, decline);
  });
}

/** What the user should know of the rules once they have been applied: unusable clone lists, and names of no game. */
export function ruleWarnings(dats: readonly Dat[], rules: Rules): Problem[] {
  const unknown = rules.keepVersion.filter((name) => {
    const isNamed = keptTest([name]);
    return !dats.some(({ games }) => (rules.mergeDiscs ? mergeDiscs(games) : games).some(isNamed));
  });
  const reason = 'there is no game of this name to keep; give its whole name, without an extension';
  return [...rules.cloneLists.problems, ...unknown.map((name) => ({ path: name, reason }))];
}
