import type { Game, Rom } from '../dat/index.ts';
import { groupDiscs, parseName, sharedTitle, titleKey } from '../names/index.ts';
import type { SortOptions } from './flags.ts';
import { groupBy } from './model.ts';

const contentOf = (rom: Rom): string =>
  rom.crc === undefined ? `${rom.sha1 ?? rom.md5 ?? rom.sha256}` : `${rom.crc} ${rom.size}`;

/** Drops repeated ROMs. MAME lists a chip once for each socket that it sits in. */
function distinct(roms: Rom[]): Rom[] {
  if (roms.length < 2) return roms;
  const names = new Set<string>();
  const kept = roms.filter(({ name }) => name === '' || (!names.has(name) && names.add(name)));
  return kept.length === roms.length ? roms : kept;
}

/** The ROMs that `lender` does not hold under the name by which the emulator will ask it for them. */
function without(roms: Rom[], lender: Game | undefined): Rom[] {
  if (!lender) return roms;
  const lent = new Set(lender.roms.map((rom) => `${rom.name}|${contentOf(rom)}`));
  return roms.filter((rom) => !lent.has(`${rom.merge ?? rom.name}|${contentOf(rom)}`));
}

/** Finds a game's BIOS set. Where a DAT marks none, it is the set that a game borrows from without being its clone. */
function biosOf(game: Game, byName: Map<string, Game>): Game | undefined {
  const parent = (game.romOf === game.cloneOf && byName.get(game.cloneOf ?? '')) || game;
  const lender = byName.get(parent.romOf ?? '');
  return lender !== game && (lender?.bios || parent.romOf !== parent.cloneOf) ? lender : undefined;
}

function deviceRoms(game: Game, byName: Map<string, Game>): Rom[] {
  // MAME lists the devices of devices under the game as well.
  return game.deviceRefs!.flatMap((name) => (name === game.name ? [] : (byName.get(name)?.roms ?? [])));
}

const withRoms = (game: Game, roms: Rom[]): Game => (roms === game.roms ? game : { ...game, roms });

/** Gives each game of each family the ROMs that its set holds in the chosen merge mode. */
export function arrangeSets(families: Game[][], options: Pick<SortOptions, 'mergeRoms' | 'excludeDisks'>): Game[][] {
  const { mergeRoms: mode } = options;
  const byName = new Map<string, Game>();
  if (families.some((family) => family.some((game) => game.romOf ?? game.deviceRefs))) {
    for (const family of families) for (const game of family) byName.set(game.name, game);
  }

  const ownRoms = (game: Game): Rom[] => {
    let { roms } = game;
    if (mode !== 'fullnonmerged') roms = byName.size > 0 ? without(roms, biosOf(game, byName)) : roms;
    else if (game.deviceRefs) roms = roms.concat(deviceRoms(game, byName));
    return distinct(options.excludeDisks ? roms.filter((rom) => !rom.disk) : roms);
  };

  return families.map((family) => {
    const parent = family[0]!;
    const split = mode === 'split' || mode === 'merged';
    const games = family.map((game) =>
      withRoms(game, split && game !== parent ? without(ownRoms(game), parent) : ownRoms(game)),
    );
    if (mode !== 'merged') return games;

    // MAME finds a ROM in a zip by its checksum, so each is stored once, under the first name that it has.
    const seen = new Set<string>();
    const borrowed = games
      .slice(1)
      .flatMap(({ name, roms }) => roms.map((rom) => ({ ...rom, name: `${name}/${rom.name}` })));
    const merged = [...borrowed, ...games[0]!.roms].filter(
      (rom) => !seen.has(contentOf(rom)) && seen.add(contentOf(rom)),
    );
    return [withRoms(games[0]!, merged)];
  });
}

/** A set that another cannot run without. It is not certain where the DAT has no links to tell by. */
export interface NeededSet {
  set: Game;
  isCertain: boolean;
}

/** The BIOS sets that are kept when a DAT has no links to say which games need them. */
const BIOS_ZIPS = [
  'neogeo.zip',
  'pgm.zip',
  'skns.zip',
  'decocass.zip',
  'isgsm.zip',
  'nmk004.zip',
  'cchip.zip',
  'ym2608.zip',
];

/** A set this near to the size of its title's largest borrows nothing. */
const WHOLE_SHARE = 0.9;

const isWholeZip = ({ roms }: Game): boolean => roms.length === 1 && /\.(?:zip|7z)$/i.test(roms[0]!.name);

/**
 * libretro's arcade DATs list split sets as whole zips, without links. A parent is whole in itself and has a plain
 * name, so the sets of a title that may be one are its largest original and the one with the shortest file name.
 */
function likelyParents(games: readonly Game[]): (game: Game) => NeededSet[] {
  const keyOf = ({ name }: Game): string => titleKey(sharedTitle(name)).toLowerCase();
  const lengthOf = ({ roms }: Game): number => roms[0]!.name.length;
  const sizeOf = ({ roms }: Game): number => roms[0]!.size ?? 0;
  const titles = groupBy(games, keyOf);
  const bios = games.filter(({ roms }) => BIOS_ZIPS.includes(roms[0]!.name));
  return (game) => {
    const bySize = titles.get(keyOf(game))!.toSorted((a, b) => sizeOf(b) - sizeOf(a));
    const largest = bySize.find(({ name }) => parseName(name).marks.size === 0) ?? bySize[0]!;
    const shortest = bySize.toSorted((a, b) => lengthOf(a) - lengthOf(b))[0]!;
    const isWhole = sizeOf(game) >= sizeOf(largest) * WHOLE_SHARE && lengthOf(game) === lengthOf(shortest);
    return [...(isWhole ? [] : [largest, shortest]), ...bios].map((set) => ({ set, isCertain: false }));
  };
}

/** Makes a function that gives the sets that a game's own zip borrows from, unless no game here borrows. */
export function neededSetsFinder(
  games: readonly Game[],
  { mergeRoms: mode }: Pick<SortOptions, 'mergeRoms'>,
  isArcade: (game: Game) => boolean,
): ((game: Game) => NeededSet[]) | undefined {
  if (!games.some((game) => game.romOf ?? game.deviceRefs ?? game.cloneOf))
    return games.length > 0 && games.every(isWholeZip) && isArcade(games[0]!) ? likelyParents(games) : undefined;
  if (mode === 'fullnonmerged') return undefined;
  const byName = new Map(games.map((game) => [game.name, game]));
  return (game) => {
    // A cartridge's clone is whole in itself, in every mode.
    const borrows = mode === 'split' && (game.romOf !== undefined || isArcade(game));
    const parent = borrows ? byName.get(game.cloneOf ?? '') : undefined;
    const devices = game.deviceRefs?.map((name) => byName.get(name)) ?? [];
    return [parent, biosOf(game, byName), ...devices].flatMap((set) =>
      set && set.roms.length > 0 ? { set, isCertain: true } : [],
    );
  };
}

/** The discs of one game, as one. */
export interface DiscSet extends Game {
  discs: Game[];
}

/** Makes one game of each set of discs. A disc that two revisions share is in both. */
export function mergeDiscs(games: readonly Game[]): Game[] {
  const sets = groupDiscs(games, (game) => game.name).flatMap((set) =>
    // Discs called only "Disc 1" and "Disc 2" may be of any game.
    set.name === '' ? set.discs.map((disc) => ({ name: disc.name, discs: [disc] })) : set,
  );
  const setNames = new Map<string, string>();
  for (const { name, discs } of sets) {
    if (discs.length > 1) for (const disc of discs) if (!setNames.has(disc.name)) setNames.set(disc.name, name);
  }
  return sets.map(({ name, discs }): Game | DiscSet => {
    if (discs.length === 1) return discs[0]!;
    const all = discs.flatMap((disc) => disc.roms);
    // Every Dreamcast disc has a track01.bin, so such discs need a folder each.
    const clash = distinct(all).length < all.length;
    const roms = clash
      ? discs.flatMap((disc) => disc.roms.map((rom) => ({ ...rom, name: `${disc.name}/${rom.name}` })))
      : all;
    const { cloneOf } = discs[0]!;
    return {
      ...discs[0]!,
      name,
      description: undefined,
      cloneOf: cloneOf && (setNames.get(cloneOf) ?? cloneOf),
      roms,
      discs,
    };
  });
}
