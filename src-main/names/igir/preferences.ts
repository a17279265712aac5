import type { Game } from '../../dat/index.ts';
import { isKind, isRetail } from './kinds.ts';
import { matchesAny } from '../patterns.ts';
import { languagesOf, regionsOf, revisionOf } from './reading.ts';

/** In order of weight: each preference only settles what those before it leave tied. Codes are upper case. */
export interface Preferences {
  gameName?: RegExp[];
  romName?: RegExp[];
  verified?: boolean;
  good?: boolean;
  languages?: string[];
  regions?: string[];
  revision?: 'older' | 'newer';
  retail?: boolean;
  parent?: boolean;
}

/** Lower is better. */
type Rank = (game: Game) => number;

function ranksFor(preferences: Preferences, parent: Game): Rank[] {
  const { gameName, romName, languages, regions, revision } = preferences;
  const ranks: Rank[] = [];
  const prefer = (test: (game: Game) => boolean): void => {
    ranks.push((game) => (test(game) ? 0 : 1));
  };
  const preferInOrder = (wanted: string[], codesOf: (game: Game) => string[]): void => {
    ranks.push((game) => {
      const codes = codesOf(game);
      const at = wanted.findIndex((code) => codes.includes(code));
      return at < 0 ? wanted.length : at;
    });
  };

  if (gameName?.length) prefer((game) => matchesAny(game.name, gameName));
  if (romName?.length) prefer((game) => game.roms.some((rom) => matchesAny(rom.name, romName)));
  if (preferences.verified) prefer((game) => !isKind(game, 'unverified'));
  if (preferences.good) prefer((game) => !isKind(game, 'bad'));
  if (languages?.length) preferInOrder(languages, languagesOf);
  if (regions?.length) preferInOrder(regions, regionsOf);
  if (revision) ranks.push((game) => revisionOf(game.name) * (revision === 'older' ? 1 : -1));
  if (preferences.retail) prefer(isRetail);
  if (preferences.parent) prefer((game) => game === parent);
  return ranks;
}

/** The best of `candidates`, a non-empty part of `parent`'s family in its order. The earliest wins a tie. */
export function bestOf(candidates: readonly Game[], parent: Game, preferences: Preferences): Game {
  let tied = candidates;
  for (const rank of ranksFor(preferences, parent)) {
    if (tied.length === 1) break;
    const ranks = tied.map(rank);
    const best = ranks.reduce((a, b) => Math.min(a, b));
    tied = tied.filter((_, at) => ranks[at] === best);
  }
  return tied[0]!;
}
