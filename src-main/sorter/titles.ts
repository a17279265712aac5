// Which of the DATs' games are versions of one title, for `--one-per-title`.
import type { Dat, Game } from '../dat/index.ts';
import { splitExtension } from '../files/index.ts';
import { type GameTitle, parseName, titleOf } from '../names/index.ts';
import { append } from './model.ts';
import { consoleKeyOf, keptTest, type Rules, systemOfGame } from './rules.ts';
import type { DiscSet } from './sets.ts';

/** A game of a DAT, as a version of a title or a disc of one. */
export interface Entry extends Pick<GameTitle, 'listing'> {
  dat: Dat;
  game: Game;
  /** The name with its tags. That of an arcade set or a software list's entry is its description. */
  name: string;
  /** The entry of an earlier DAT for the very same dump. */
  twin?: Entry;
}

/** What is known of one console's titles from the DATs that have been read. */
interface ConsoleTitles {
  entries: Map<string, Entry[]>;
  byContents: Map<string, { entry: Entry; key: string }>;
}

const fullName = ({ name, description }: Game): string => (description && /^[\w-]+$/.test(name) ? description : name);

/** Recognises a TOSEC DAT. Its titles are often spelled otherwise, so they join No-Intro's and Redump's. */
export const isTosec = ({ name, description, source }: Dat): boolean =>
  /tosec/i.test(`${name} ${description} ${source.split(/[\\/]/).at(-1)}`);

/** Looks a game's title up. libretro's DATs drop tags from a game's name that its file's name and the clone lists keep. */
function gameTitleOf(given: Game, index: { titleOf(name: string): GameTitle }): GameTitle {
  const game = (given as Partial<DiscSet>).discs?.[0] ?? given;
  const name = fullName(game);
  const [fileName] = game.roms.length === 1 ? splitExtension(game.roms[0]!.name) : [name];
  const byFile = fileName !== name && titleOf(fileName) === titleOf(name) ? index.titleOf(fileName) : undefined;
  return byFile?.listing ? byFile : index.titleOf(name);
}

function contentsOf({ roms }: Game): string | undefined {
  return roms.length === 1 && roms[0]!.crc !== undefined ? `${roms[0]!.crc} ${roms[0]!.size}` : undefined;
}

/** Recognises a BIOS or a device. Each console needs that of its own region, so they never compete as versions. */
const isSystemFile = (game: Game): boolean =>
  game.bios === true || game.device === true || (/\[bios\]/i.test(game.name) && parseName(game.name).marks.has('bios'));

/** Makes a function that gives the game at the head of a game's parent/clone links. */
function parentFinder(games: readonly Game[]): (game: Game) => Game {
  const byName = new Map(games.map((game) => [game.name, game]));
  // The first clone of a parent that the DAT lacks stands in for it.
  for (const game of games) if (game.cloneOf && !byName.has(game.cloneOf)) byName.set(game.cloneOf, game);
  return (game) => {
    const seen = new Set<Game>();
    while (game.cloneOf && !seen.has(game)) {
      seen.add(game);
      game = byName.get(game.cloneOf)!;
    }
    return game;
  };
}

function addDat(
  dat: Dat,
  games: Game[],
  isWanted: (game: Game) => boolean,
  consoles: Map<string, ConsoleTitles>,
  rules: Rules,
): void {
  const isLinked = !rules.datIgnoreParentClone && games.some((game) => game.cloneOf);
  const parentOf = isLinked ? parentFinder(games) : (game: Game): Game => game;
  const isKept = keptTest(rules.keepVersion);
  const added: { entry: Entry; key: string; titles: ConsoleTitles }[] = [];
  /** The key that the earlier DATs have for a title of this one. */
  const earlierKeys = new Map<string, string>();

  for (const game of games) {
    const consoleKey = consoleKeyOf(dat, game, rules);
    if (consoleKey === undefined || !isWanted(game) || isSystemFile(game)) continue;
    const system = systemOfGame(dat, game);
    const parent = parentOf(game);
    const isSet = rules.hasDats && (system?.hasSets ?? game.romOf !== undefined);
    // Each emulator has its own sets, so those of two DATs cannot stand in for each other.
    const pool = isSet ? `${consoleKey} ${dat.source} ${dat.name}` : consoleKey;
    const titles: ConsoleTitles = consoles.get(pool) ?? { entries: new Map(), byContents: new Map() };
    consoles.set(pool, titles);

    const index = rules.cloneLists.indexFor(system?.id, dat.name);
    const own = gameTitleOf(game, index);
    const title = parent === game ? own : gameTitleOf(parent, index);
    // Different arcade games share titles, and a title of signs alone has no key.
    const key = isSet && isLinked ? parent.name : (title.key === '#' ? title.title : title.key).toLowerCase();
    const entry: Entry = { dat, game, name: fullName(game), listing: own.listing };

    const contents = contentsOf(game);
    const earlier = contents === undefined || !rules.hasDats ? undefined : titles.byContents.get(contents);
    if (earlier && (earlier.entry.dat !== dat || rules.datCombine)) {
      if (!isKept(game)) entry.twin = earlier.entry;
      if (!titles.entries.has(key)) earlierKeys.set(`${pool}\0${key}`, earlier.key);
      append(titles.entries, earlier.key, entry);
    } else {
      if (contents !== undefined && !earlier) titles.byContents.set(contents, { entry, key });
      added.push({ entry, key: `${pool}\0${key}`, titles });
    }
  }
  for (const { entry, key, titles } of added)
    append(titles.entries, earlierKeys.get(key) ?? key.slice(key.indexOf('\0') + 1), entry);
}

/** Gathers the wanted games of all DATs by title. A title never spans two consoles. */
export function titlesAmong(
  gamesByDat: ReadonlyMap<Dat, Game[]>,
  isWanted: (game: Game) => boolean,
  rules: Rules,
): Entry[][] {
  const consoles = new Map<string, ConsoleTitles>();
  for (const [dat, games] of [...gamesByDat].sort(([a], [b]) => Number(isTosec(a)) - Number(isTosec(b))))
    addDat(dat, games, isWanted, consoles, rules);
  return [...consoles.values()].flatMap(({ entries }) => [...entries.values()]);
}
