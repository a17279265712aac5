import type { Game } from '../../dat/index.ts';
import { isKind, isRetail, type Kind } from './kinds.ts';
import { LANGUAGES } from '../languages.ts';
import { matchesAny } from '../patterns.ts';
import { languagesOf, regionsOf } from './reading.ts';

/** A game must pass every filter that is set. An empty list is not set. Codes are upper case. */
export interface Filters {
  name?: RegExp[];
  nameExclude?: RegExp[];
  category?: RegExp[];
  languages?: string[];
  regions?: string[];
  onlyRetail?: boolean;
  no?: Kind[];
  only?: Kind[];
}

/** The reasons for being of a kind, and for not being of it. */
const REASONS: Record<Kind, [string, string]> = {
  bios: ['A BIOS', 'Not a BIOS'],
  device: ['A MAME device', 'Not a MAME device'],
  unlicensed: ['Unlicensed', 'Licensed'],
  debug: ['A debug build', 'Not a debug build'],
  demo: ['A demo', 'Not a demo'],
  beta: ['A beta', 'Not a beta'],
  sample: ['A sample', 'Not a sample'],
  prototype: ['A prototype', 'Not a prototype'],
  program: ['A program', 'Not a program'],
  aftermarket: ['An aftermarket release', 'Not an aftermarket release'],
  homebrew: ['Homebrew', 'Not homebrew'],
  unverified: ['An unverified dump', 'A verified dump'],
  bad: ['A bad dump', 'Not a bad dump'],
};

const LANGUAGE_NAMES = new Map(LANGUAGES.map(({ code, name }) => [code, name]));

function oneOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

/** Gives a short reason why the filters leave a game out, or undefined if it passes. */
export function whyFiltered(game: Game, filters: Filters): string | undefined {
  const { name, nameExclude, category, languages, regions } = filters;
  if (name?.length && !matchesAny(game.name, name)) return 'Name does not match';
  if (nameExclude && matchesAny(game.name, nameExclude)) return 'Name is excluded';
  if (category?.length && !game.categories?.some((text) => matchesAny(text, category))) {
    return 'Category does not match';
  }
  if (languages?.length && !languagesOf(game).some((code) => languages.includes(code))) {
    return `Not in ${oneOf(languages.map((code) => LANGUAGE_NAMES.get(code) ?? code))}`;
  }
  if (regions?.length && !regionsOf(game).some((code) => regions.includes(code))) return `Not from ${oneOf(regions)}`;

  const unwanted = filters.no?.find((kind) => isKind(game, kind));
  if (unwanted) return REASONS[unwanted][0];
  const lacking = filters.only?.find((kind) => !isKind(game, kind));
  if (lacking) return REASONS[lacking][1];
  return filters.onlyRetail && !isRetail(game) ? 'Not a retail release' : undefined;
}
