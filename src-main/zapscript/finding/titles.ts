import { distance } from 'fastest-levenshtein';

import { type Lookup, type Title, titleKey } from '../../library/index.ts';
import { traitsOf } from '../../systems/index.ts';
import { type Candidate, candidatesFor, farFrom, least } from './candidates.ts';
import { typosBetween } from './typos.ts';
import { COSTS, endsInNumber, type Form, formsOf, mainTitleOf, spokenForm, tellsOfAnother } from './wording.ts';

export interface Matched {
  /** Spellings of one game's title; none if the library lacks it. */
  titles: Title[];
  /** 0 for the same title, and more the more was forgiven. */
  cost: number;
  /** For the user to choose from when there is no match. */
  nearest: string[];
  /** Several games fit equally well. */
  isAmbiguous?: boolean;
}

const TYPO_COST = 10;
const FIRST_GAME_COST = 1;
const MAX_SUGGESTIONS = 3;

const gameOf = ({ forms }: Candidate): string => forms[0]!.slug;

/** The other games whose titles go on from these words, numbered sequels aside: they make the words a series' name. */
function seriesOf(short: Form, game: Candidate, all: readonly Candidate[]): Candidate[] {
  const goesOn = ({ words, slug, without, cost }: Form): boolean => {
    if (slug === short.slug) return without !== undefined;
    if (endsInNumber(short.words) || (cost >= COSTS.mainTitle && !without)) return false;
    const next = words[short.words.length];
    return next !== undefined && !/^\d/.test(next) && short.words.every((word, at) => words[at] === word);
  };
  return all.filter((other) => gameOf(other) !== gameOf(game) && other.forms.some(goesOn));
}

/** Whether a title without its subtitle can only be this game. */
function canLose(short: Form, game: Candidate, all: readonly Candidate[]): boolean {
  if (short.cost < COSTS.subtitle) return true;
  if (short.cost === Infinity || tellsOfAnother(short)) return false;
  return seriesOf(short, game, all).length === 0;
}

const hasCatalogueName = (lookup: Lookup, game: Candidate): boolean =>
  lookup.versionsCalled(game).some(({ tags, verified }) => verified || tags.some((tag) => tag.startsWith('region:')));

/** A catalogue's name lacks nothing, so "Time Crisis (USA)" is not "Time Crisis: Project Titan". A number does tell. */
const mayLackSubtitle = (lookup: Lookup, short: Form, game: Candidate): boolean =>
  short.cost < COSTS.subtitle || endsInNumber(short.words) || !hasCatalogueName(lookup, game);

/** Hacks and pirates add a subtitle to the name of the game that they are made from. */
const isImitation = (lookup: Lookup, game: Candidate): boolean =>
  lookup.versionsCalled(game).every(({ tags }) => tags.some((tag) => /^unlicensed:(?:hack|pirate|bootleg)$/.test(tag)));

function nearestTo(asked: Form, all: readonly Candidate[]): string[] {
  const gap = ({ forms }: Candidate): number =>
    Math.min(
      ...forms.map(({ slug, cost }) => {
        const share = distance(asked.slug, slug) / Math.max(asked.slug.length, slug.length);
        return (slug.startsWith(asked.slug) || asked.slug.startsWith(slug) ? share / 2 : share) + cost / 50;
      }),
    );
  return [...new Set(least(all, MAX_SUGGESTIONS, gap).map(({ spelling }) => spelling))];
}

/**
 * The game that a title means on one system. Spelling is forgiven freely. Anything left out, or mistyped, is forgiven
 * only where nothing suggests another game: a number never differs, and there must be no second game that fits.
 */
export function matchTitle(lookup: Lookup, system: string, title: string): Matched {
  const ways = formsOf(title);
  const [asked] = ways;
  if (!asked) return { titles: [], cost: 0, nearest: [] };
  const found = [...new Set([title, mainTitleOf(title)])].map((text) => candidatesFor(lookup, system, text));
  const all = found.flatMap(({ all }) => all);
  const isCrowded = found.some(({ isCrowded }) => isCrowded);
  const spoken = spokenForm(title);

  const wholes = ways.filter(({ cost, without }) => cost <= COSTS.brand && !without);
  // "Mega Man 1", but not "4 in 1".
  if (asked.words.at(-1) === '1' && asked.slug.length > 4 && asked.words.at(-2) !== 'in')
    wholes.push({ words: asked.words.slice(0, -1), slug: asked.slug.slice(0, -1), cost: FIRST_GAME_COST });
  // An arcade set's short name differs from its neighbour's by a letter.
  const mayBeMistyped = !(traitsOf(system).hasSets && /^[a-z\d]+$/.test(title));

  const costOf = (game: Candidate): number => {
    let best = Infinity;
    for (const form of game.forms) {
      if (isCrowded && form.cost >= COSTS.subtitle) continue;
      for (const way of wholes) {
        // Games with two names each may share one of them.
        if (way.isAlias && form.isAlias) continue;
        const typos = way.slug === form.slug ? 0 : mayBeMistyped && way === asked ? typosBetween(way, form) : Infinity;
        const cost = way.cost + form.cost + typos * TYPO_COST;
        if (cost < best && (!form.without || (canLose(form, game, all) && !isImitation(lookup, game)))) best = cost;
      }
    }
    // The subtitle that the library's name lacks.
    for (const way of isCrowded ? [] : ways) {
      if (!way.without || way.slug !== gameOf(game) || way.cost > COSTS.subtitle + COSTS.brand) continue;
      if (canLose(way, game, all) && mayLackSubtitle(lookup, way, game))
        best = Math.min(best, way.cost + 2 * TYPO_COST);
    }
    if (best === Infinity && mayBeMistyped) best = TYPO_COST * typosBetween(spoken, spokenForm(game.spelling));
    return best;
  };

  // What the user's DATs list as two games are two games.
  const isOwnGame = lookup.isListed({ system, key: titleKey(title) });
  const costs = all.map((game) => {
    const cost = costOf(game);
    const isInDoubt = isOwnGame && cost > COSTS.epithet && cost < Infinity;
    return isInDoubt && (lookup.isListed(game) || hasCatalogueName(lookup, game)) ? Infinity : cost;
  });
  const cost = Math.min(...costs);
  const best = cost === Infinity ? [] : all.filter((_, at) => costs[at] === cost);
  if (best.length > 0 && (cost === 0 || new Set(best.map(gameOf)).size === 1))
    return { titles: [...new Set(best.map(({ key }) => key))].map((key) => ({ system, key })), cost, nearest: [] };

  const fitting = best.length > 0 ? best : all.filter(({ forms }) => forms.some(({ slug }) => slug === asked.slug));
  const isAmbiguous = new Set(fitting.map(gameOf)).size > 1;
  const near = isAmbiguous ? fitting : all.length > 0 ? all : farFrom(lookup, system, title);
  return { titles: [], cost: 0, nearest: nearestTo(asked, near), isAmbiguous };
}
