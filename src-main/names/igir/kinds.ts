import type { Game } from '../../dat/index.ts';
import { marksOfEntry, romNameOf } from '../parse-name.ts';
import { tagsOf } from '../tags.ts';
import { type Mark, MARK_IN_TITLE } from '../vocabulary.ts';
import { DEMO_DISCS, marksOfTag } from './reading.ts';

/** What the `--no-*` and `--only-*` options can name. */
export const KINDS = [
  'bios',
  'device',
  'unlicensed',
  'debug',
  'demo',
  'beta',
  'sample',
  'prototype',
  'program',
  'aftermarket',
  'homebrew',
  'unverified',
  'bad',
] as const;
export type Kind = (typeof KINDS)[number];

type Trait = Mark | 'device' | 'unverified';

/** Values of `{type}`. A game with several traits takes the first. */
const TYPES: [Trait, string][] = [
  ['bios', 'BIOS'],
  ['verified', 'Retail'],
  ['aftermarket', 'Aftermarket'],
  ['alpha', 'Alpha'],
  ['bad', 'Bad'],
  ['beta', 'Beta'],
  ['cracked', 'Cracked'],
  ['debug', 'Debug'],
  ['demo', 'Demo'],
  ['device', 'Device'],
  ['fixed', 'Fixed'],
  ['hack', 'Hacked'],
  ['homebrew', 'Homebrew'],
  ['overdump', 'Overdump'],
  ['pending', 'Pending Dump'],
  ['pirate', 'Pirated'],
  ['program', 'Program'],
  ['prototype', 'Prototype'],
  ['sample', 'Sample'],
  ['trainer', 'Trained'],
  ['translation', 'Translated'],
  ['unlicensed', 'Unlicensed'],
];

/** Every other trait keeps a game from counting as retail. */
const SOLD_IN_SHOPS: Trait[] = ['bios', 'device', 'unlicensed', 'verified', 'unverified', 'badChecksum'];

function traitsOf(game: Game): Trait[] {
  const traits: Trait[] = marksOfEntry(game);
  for (const tag of tagsOf(game.name + (romNameOf(game) ?? ''))) traits.push(...marksOfTag(tag));
  const inTitle = MARK_IN_TITLE.exec(game.name);
  if (inTitle) traits.push(inTitle.groups!.demo ? 'demo' : 'program');
  if (DEMO_DISCS.test(game.name)) traits.push('demo');
  if (game.device) traits.push('device');
  if (traits.includes('verified')) return traits;
  // Some cartridges left the factory with a wrong checksum, so it counts only against an unverified dump.
  return traits.concat(traits.includes('badChecksum') ? ['unverified', 'bad'] : ['unverified']);
}

/** Makes a test for whether a game is of some kind. Its name is read only once for all questions. */
export function kindTest(game: Game): (kind: Kind | 'retail') => boolean {
  const traits = traitsOf(game);
  return (kind) => (kind === 'retail' ? traits.every((trait) => SOLD_IN_SHOPS.includes(trait)) : traits.includes(kind));
}

export const isKind = (game: Game, kind: Kind): boolean => kindTest(game)(kind);

export const isRetail = (game: Game): boolean => kindTest(game)('retail');

/** What the `{type}` token gives. */
export function typeOf(game: Game): string {
  const traits = traitsOf(game);
  return TYPES.find(([trait]) => traits.includes(trait))?.[1] ?? 'Retail';
}
