import type { Dat, Game } from '../dat/index.ts';
import { bestOf, discOf, familiesOf, type Filters, KINDS, type Preferences, whyFiltered } from '../names/index.ts';
import { kindFlag, type SortOptions } from './flags.ts';
import type { Holdings } from './match.ts';
import { type Decline, holdingsOf, type Match, type Reason } from './model.ts';
import { patternsOf } from './options.ts';
import { arrangeSets, mergeDiscs } from './sets.ts';

export interface Rules extends Pick<
  SortOptions,
  'mergeRoms' | 'mergeDiscs' | 'excludeDisks' | 'datIgnoreParentClone' | 'datCombine'
> {
  filters: Filters;
  /** Present for 1G1R. */
  preferences?: Preferences;
  preferOwned: boolean;
  allowIncomplete: boolean;
}

export interface Selection {
  dat: Dat;
  /** The wanted games that the user has. */
  found: Match[];
  /** The wanted games that the user lacks, in whole or part. */
  missing: Game[];
  /** Wanted, but with no ROMs to have. */
  empty: Game[];
}

export function rulesFrom(options: SortOptions): Rules {
  const filters: Filters = {
    name: patternsOf(options, 'filterRegex'),
    nameExclude: patternsOf(options, 'filterRegexExclude'),
    category: patternsOf(options, 'filterCategoryRegex'),
    languages: options.filterLanguage,
    regions: options.filterRegion,
    onlyRetail: options.onlyRetail,
    no: KINDS.filter((kind) => options[kindFlag('no', kind)]),
    only: KINDS.filter((kind) => options[kindFlag('only', kind)]),
  };
  const preferences: Preferences = {
    gameName: patternsOf(options, 'preferGameRegex'),
    romName: patternsOf(options, 'preferRomRegex'),
    verified: options.preferVerified,
    good: options.preferGood,
    languages: options.preferLanguage,
    regions: options.preferRegion,
    revision: options.preferRevision === 'any' ? undefined : options.preferRevision,
    retail: options.preferRetail,
    parent: options.preferParent,
  };
  return {
    ...options,
    filters,
    preferences: options.single ? preferences : undefined,
    allowIncomplete: options.allowIncompleteSets,
  };
}

/** Inferring families is the costly part, so games stay on their own unless a rule needs to know. */
function familiesFor(dat: Dat, rules: Rules): Game[][] {
  const games = rules.mergeDiscs ? mergeDiscs(dat.games) : dat.games;
  if (rules.preferences || rules.mergeRoms === 'split' || rules.mergeRoms === 'merged') {
    return arrangeSets(
      familiesOf(games, { ignoreDatLinks: rules.datIgnoreParentClone, combined: rules.datCombine }),
      rules,
    );
  }
  return arrangeSets([games], rules);
}

function whyIncomplete({ game, parts }: Match): Reason {
  const lacking = parts
    .filter(({ rom, holdings }) => holdings.length === 0 && rom.size !== 0)
    .map(({ rom }) => rom.name);
  const more = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
  return { kind: 'incomplete', game: game.name, reason: `${lacking[0]}${more} of this game could not be found` };
}

/** Applies sets, filters and 1G1R to a DAT, and matches the games that remain. */
export function select(dat: Dat, holdings: Holdings, rules: Rules, decline: Decline): Selection {
  const selection: Selection = { dat, found: [], missing: [], empty: [] };
  const isUsable = (match?: Match): boolean => !!match && (match.complete || rules.allowIncomplete);
  const passOver = (game: Game, reason: Omit<Reason, 'game'>): void => {
    const match = holdings.match(dat, game);
    if (match) decline(holdingsOf(match), { ...reason, game: game.name });
  };

  for (const family of familiesFor(dat, rules)) {
    let wanted = family.filter((game) => {
      const reason = whyFiltered(game, rules.filters);
      if (reason) passOver(game, { kind: 'filtered', reason });
      return !reason;
    });
    if (rules.preferences && wanted.length > 1) {
      const matches = rules.preferOwned ? wanted.map((game) => holdings.match(dat, game)) : [];
      const pools = [
        wanted.filter((_, at) => matches[at]?.complete),
        wanted.filter((_, at) => isUsable(matches[at])),
        wanted,
      ];
      const best = bestOf(
        pools.find((pool) => pool.length > 0)!,
        family[0]!,
        rules.preferences,
      );
      const lacked = isUsable(holdings.match(dat, best)) ? '' : ', which you do not have';
      // Some DATs make a game's later discs clones of its first.
      const set = discOf(best.name)?.set;
      wanted = wanted.filter((game) => {
        const stays = game === best || (set !== undefined && discOf(game.name)?.set === set);
        if (!stays) passOver(game, { kind: 'notPreferred', reason: `The preferred version is ${best.name}${lacked}` });
        return stays;
      });
    }
    for (const game of wanted) {
      const match = holdings.match(dat, game);
      if (game.roms.length === 0) selection.empty.push(game);
      else if (!match?.complete) selection.missing.push(game);
      if (match && isUsable(match)) selection.found.push(match);
      else if (match) decline(holdingsOf(match), whyIncomplete(match));
    }
  }
  return selection;
}
