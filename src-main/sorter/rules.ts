import type { Dat, Game } from '../dat/index.ts';
import { extensionOf } from '../files/index.ts';
import { isBlandName } from '../games/index.ts';
import { CloneLists, type Filters, KINDS, type Preferences } from '../names/index.ts';
import { type System, systemByDatName, systemByExtension, systemById } from '../systems/index.ts';
import { kindFlag, type SortOptions } from './flags.ts';
import type { Match, Reason } from './model.ts';
import { patternsOf } from './options.ts';
import type { DiscSet } from './sets.ts';

/** The options that say which games are wanted. */
export interface Rules extends Pick<
  SortOptions,
  'mergeRoms' | 'mergeDiscs' | 'excludeDisks' | 'datIgnoreParentClone' | 'datCombine' | 'onePerTitle' | 'keepVersion'
> {
  filters: Filters;
  /** The IDs of the wanted consoles; none for all. */
  systems: string[];
  /** Present for 1G1R of either kind. */
  preferences?: Preferences;
  preferOwned: boolean;
  allowIncomplete: boolean;
  /** False where the games were inferred from files. */
  hasDats: boolean;
  cloneLists: CloneLists;
}

/** Why games are not wanted. A `twin` is a dump that another DAT lists too, under the name that counts. */
export type Verdicts = Map<Game, Reason | 'twin'>;

/** Reads the options that say which games are wanted. `home` is where the downloaded clone lists are. */
export function rulesFrom(options: SortOptions, home?: string): Rules {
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
    systems: options.filterSystem.flatMap((name) => systemById(name)?.id ?? []),
    preferences: options.single || options.onePerTitle ? preferences : undefined,
    preferOwned: options.preferOwned || options.onePerTitle,
    allowIncomplete: options.allowIncompleteSets,
    hasDats: options.dat.length > 0,
    cloneLists: options.onePerTitle ? new CloneLists(options.cloneList, home) : new CloneLists(),
  };
}

/** Whether a game can be written. */
export const isUsable = (match: Match | undefined, rules: Rules): boolean =>
  match !== undefined && (match.complete || rules.allowIncomplete);

/** The console of a game: its own where it has one, else its DAT's, else that of its extension. */
export function systemOfGame(dat: Dat, game: Game): System | undefined {
  if (game.system !== undefined) return systemById(game.system);
  return systemByDatName(dat.name) ?? systemByExtension(extensionOf(game.roms[0]?.name ?? ''));
}

/**
 * Only games with the same answer can be versions of each other. Undefined for a file that is no game, or whose name,
 * such as "Disc 1", does not say which.
 */
export function consoleKeyOf(dat: Dat, game: Game, rules: Rules): string | undefined {
  if (game.system === '' || (!rules.hasDats && isBlandName(game.name))) return undefined;
  const unknown = rules.hasDats ? `DAT ${dat.name}` : extensionOf(game.roms[0]?.name ?? '');
  return systemOfGame(dat, game)?.id ?? unknown;
}

/** Makes a test for whether `--keep-version` names a game. */
export function keptTest(names: readonly string[]): (game: Game) => boolean {
  const kept = new Set(names.map((name) => name.normalize().toLowerCase()));
  const isKept = (name?: string): boolean => name !== undefined && kept.has(name.normalize().toLowerCase());
  return (game) =>
    kept.size > 0 &&
    [game, ...((game as Partial<DiscSet>).discs ?? [])].some(
      ({ name, description }) => isKept(name) || isKept(description),
    );
}
