// The words and flags of the No-Intro, Redump, TOSEC and GoodTools conventions, and of arcade descriptions.

export const UNFINISHED = ['alpha', 'beta', 'prototype', 'prerelease', 'debug', 'preview', 'sample', 'demo'] as const;
export const BADLY_DUMPED = ['bad', 'overdump', 'underdump', 'virus'] as const;
export const ALTERED = ['hack', 'translation', 'trainer', 'cracked', 'fixed', 'modified'] as const;
export const COPIED = ['pirate', 'bootleg'] as const;
export const UNLICENSED = ['unlicensed', 'aftermarket', 'homebrew'] as const;

/** Something that a name says a game is. */
export type Mark =
  | (typeof UNFINISHED | typeof BADLY_DUMPED | typeof ALTERED | typeof COPIED | typeof UNLICENSED)[number]
  | 'verified'
  | 'pending'
  | 'badChecksum'
  | 'missing'
  | 'bios'
  | 'chip'
  | 'program';

const byWord = (table: Partial<Record<Mark, string>>): Map<string, Mark> =>
  new Map(Object.entries(table).flatMap(([mark, words]) => words.split(' ').map((word) => [word, mark as Mark])));

/** Words that mark a game wherever they stand in a tag: "(Beta 2)", "(Possible Proto)", "(bootleg of set 1)". */
export const MARK_WORDS = byWord({
  alpha: 'alpha',
  beta: 'beta',
  prototype: 'proto prototype',
  prerelease: 'prerelease',
  debug: 'debug',
  preview: 'preview previews yokokuban',
  sample: 'sample sampler',
  demo: 'demo kiosk trial taikenban otameshi tentou',
  program: 'program',
  unlicensed: 'unl unlicensed',
  aftermarket: 'aftermarket',
  homebrew: 'homebrew',
  pirate: 'pirate',
  bootleg: 'bootleg',
  hack: 'hack',
});

/** The letters of dump flags, such as "[b2]" or "[cr Group]". Case matters: "[c]" is a checksum, and "[C]" is colour. */
export const FLAG_LETTERS = byWord({
  verified: '!',
  pending: '!p',
  bad: 'b',
  badChecksum: 'c x',
  overdump: 'o',
  underdump: 'u',
  virus: 'v',
  cracked: 'cr',
  fixed: 'f bf BF',
  hack: 'h',
  modified: 'm',
  pirate: 'p',
  trainer: 't',
  translation: 'tr',
  bios: 'BIOS bios Bios',
  missing: 'MIA mia',
});

/** Words that mark a game as part of its title, in no tag. */
export const MARK_IN_TITLE = /(?:(?<demo>\bTaikenban|\bTrial Edition|@barai)|\b(?:Check|Sample) Program)\b/i;

/** Makes a test for any of some phrases, as whole words, in a text of lower case. */
const anyOf = (phrases: string): RegExp =>
  new RegExp(
    `(?<![a-z\\d])(?:${phrases
      .trim()
      .split(/\s*[,\n]\s*/)
      .join('|')})(?![a-z])`,
  );

/** Later releases of a game: downloads, collections, mini consoles, rental systems, new cartridges and budget lines. */
export const REISSUE = anyOf(`
  virtual console, switch, wii, wiiware, gamecube, e-reader, 3ds, ps vita, psn, xbla, steam, gog, project egg, piepacker
  collection, collector's series, classics?, anthology, archives?, anniversary, museum, legacy, remastered, compilation
  mini, flashback, evercade, sega ages, smash pack, capcom town, arcade garage, animal crossing, game no kanzume
  sega channel, game toshokan, lodgenet, famicombox, gateway system, sega reactor, sega gopher, master system evolution
  limited run, strictly limited, retro-bit, iam8bit, piko interactive, columbus circle, ratalaika, chromatic
  rerelease, reprint, the best, best choice, best selection, major wave, psone books, greatest hits, platinum
  honkakuha de, fukkokuban, fukyuuban, renkaban, multicart rip`);

/** The same game in a special box. */
export const EDITION = anyOf(`
  edition, box, pack, package, controller set, included, gentei, [a-z]*(?:genteiban|seisanban|tokubetsuban|doukonban), doukon`);

/** What a cartridge or a pressing is like, which makes it no better or worse. */
export const HARDWARE = anyOf(`
  gb compatible, (?:cgb\\+)?sgb(?: enhanced)?, rumble version, np, j-cart, edc, \\d+ pin cart, lock-on, [cevx]ga, svga`);
