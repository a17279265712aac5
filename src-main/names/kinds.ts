import type { Game } from '../dat/index.ts';
import { tagReader, tagsOf } from './tags.ts';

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

/** The tags that give a game each trait. GoodTools flags are case-sensitive: [c] is a bad checksum, [C] is colour. */
export const TRAIT_TAGS = {
  bios: /^\[BIOS\]$/i,
  verified: /^\[!\]$/,
  aftermarket: /^\(Aftermarket[a-z0-9. ]*\)$/i,
  alpha: /^\(Alpha[a-z0-9. ]*\)$/i,
  bad: /^\[b\d*\]$/,
  badChecksum: /^\[[cx]\]$/,
  beta: /^\(Beta[a-z0-9. ]*\)$/i,
  bungFix: /^\[bf\]$/i,
  cracked: /^\[cr(\d*| .+)\]$/,
  debug: /^\(Debug[a-z0-9. ]*\)$/i,
  demo: /^\(((Demo|Kiosk)[a-z0-9. -]*|Preview)\)$/i,
  enhancementChip: /^\(Enhancement Chip\)$/i,
  fixed: /^\[f\d*\]$/,
  hacked: /^(\([Hh][Aa][Cc][Kk]\)|\[h[a-zA-Z0-9+]*\])$/,
  homebrew: /^\(Homebrew[a-z0-9. ]*\)$/i,
  missing: /^\[MIA\]$/i,
  overdump: /^\[o\d*\]$/,
  pending: /^\[!p\]$/,
  pirated: /^(\([Pp][Ii][Rr][Aa][Tt][Ee][a-zA-Z0-9. ]*\)|\[p\d*\])$/,
  program: /^\([a-z0-9. ]*Program\)$/i,
  prototype: /^\(.*Proto[a-z0-9. ]*\)$/i,
  sample: /^\(.*Sample[a-z0-9. ]*\)$/i,
  trained: /^\[t\d*\]$/,
  translated: /^\[T[+-].+\]$/,
  unlicensed: /^\(Unl[a-z0-9. ]*\)$/i,
};

/** Words that mark a demo or a program anywhere in a name, tag or not. */
export const DEMO_WORDS = /@barai|GameCube Preview|Kiosk Demo Disc|PS2 Kiosk|PSP System Kiosk|Taikenban|Trial Edition/i;
export const PROGRAM_WORDS = /Check Program|Sample Program/i;

type Trait = keyof typeof TRAIT_TAGS | 'device' | 'bootleg' | 'unverified';

const TRAITS = [...Object.keys(TRAIT_TAGS), 'device', 'bootleg', 'unverified'];
const BIT = Object.fromEntries(TRAITS.map((trait, at) => [trait, 1 << at])) as Record<Trait, number>;

const CATEGORY_TRAITS = new Map([
  ['demos', BIT.demo],
  ['preproduction', BIT.prototype],
  ['applications', BIT.program],
]);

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
  ['hacked', 'Hacked'],
  ['homebrew', 'Homebrew'],
  ['overdump', 'Overdump'],
  ['pending', 'Pending Dump'],
  ['pirated', 'Pirated'],
  ['program', 'Program'],
  ['prototype', 'Prototype'],
  ['sample', 'Sample'],
  ['trained', 'Trained'],
  ['translated', 'Translated'],
  ['unlicensed', 'Unlicensed'],
];

/** Every other trait keeps a game from counting as retail. */
const SOLD_IN_SHOPS = BIT.bios | BIT.device | BIT.unlicensed | BIT.verified | BIT.unverified | BIT.badChecksum;

const traitsOfTag = tagReader((tag) =>
  Object.entries(TRAIT_TAGS).reduce(
    (bits, [trait, pattern]) => (pattern.test(tag) ? bits | BIT[trait as Trait] : bits),
    0,
  ),
);

function traitsOf(game: Game): number {
  let bits = 0;
  for (const tag of tagsOf(game.name)) bits |= traitsOfTag(tag);
  if (DEMO_WORDS.test(game.name)) bits |= BIT.demo;
  if (PROGRAM_WORDS.test(game.name)) bits |= BIT.program;
  if (game.bios) bits |= BIT.bios;
  if (game.device) bits |= BIT.device;
  for (const category of game.categories ?? []) bits |= CATEGORY_TRAITS.get(category.toLowerCase()) ?? 0;
  if (game.manufacturer) {
    if (/bootleg/i.test(game.manufacturer)) bits |= BIT.bootleg;
    if (/hack/i.test(game.manufacturer)) bits |= BIT.hacked;
  }
  // Some cartridges left the factory with a wrong checksum, so it counts only against an unverified dump.
  if (!(bits & BIT.verified)) bits |= BIT.unverified | (bits & BIT.badChecksum ? BIT.bad : 0);
  return bits;
}

export function isKind(game: Game, kind: Kind): boolean {
  return (traitsOf(game) & BIT[kind]) !== 0;
}

export function isRetail(game: Game): boolean {
  return (traitsOf(game) & ~SOLD_IN_SHOPS) === 0;
}

/** For several questions about one game, whose name is then read only once. */
export function kindTest(game: Game): (kind: Kind | 'retail') => boolean {
  const bits = traitsOf(game);
  return (kind) => (kind === 'retail' ? (bits & ~SOLD_IN_SHOPS) === 0 : (bits & BIT[kind]) !== 0);
}

/** What the `{type}` token gives. */
export function typeOf(game: Game): string {
  const bits = traitsOf(game);
  return TYPES.find(([trait]) => bits & BIT[trait])?.[1] ?? 'Retail';
}
