// Keeps the user's records with their games, by finding copies and the games that have changed name or form.

import path from 'node:path';

import { Cancelled, isCancelled } from '../../base/index.ts';
import { HEADERS, statOf } from '../../files/index.ts';
import { INDIRECT_DISC_EXTENSIONS, isStrongMatch, keyInClue, mayBeSameGame, sizeInClue } from '../../games/index.ts';
import { sortRuns } from '../../journal/index.ts';
import type { LibraryContext } from '../context.ts';
import { type IndexedFile, filesAt, filesOfTitle, filesWhere } from '../database/indexed-files.ts';
import { oneOf } from '../database/statements.ts';
import type { Title } from '../model.ts';
import type { GameFile } from '../playable.ts';
import type { GameIdentity } from './identities.ts';
import { legacyKey } from './legacy-key.ts';
import { traceForwards } from './sort-history.ts';
import { isTitlePlaceholder, type RecordedGame, type StoredRecord } from './user-game-data.ts';

const MAX_ROM_BYTES = 64 << 20;
const MAX_DISCS_OF_A_SIZE = 3;
export const HEADER_SIZES = [0, ...new Set(Object.values(HEADERS).map(({ size }) => size))];
/** A disc's key is not a CRC32. */
const DISC_KEY = /:[\da-f]{24}-/;
/** The size of these in the index says nothing of the size of the disc. */
const MAY_BE_ANY_DISC = `size % 2352 = 0 OR ${INDIRECT_DISC_EXTENSIONS.map(
  (extension) => `file LIKE '%${extension}'`,
).join(' OR ')} OR entry LIKE '%.chd'`;

const isSameTitle = (a: Title, b: Title): boolean =>
  a.system === b.system && a.key.toLowerCase() === b.key.toLowerCase();

function throwIfCancelled(signal?: AbortSignal): void {
  if (signal?.aborted) throw new Cancelled();
}

/** Reads a game's identity. Undefined for a game that cannot be read just now. */
async function tryToRead(
  { identities }: LibraryContext,
  file: IndexedFile,
  signal?: AbortSignal,
): Promise<GameIdentity | undefined> {
  if (file.offline) return undefined;
  await new Promise(setImmediate);
  throwIfCancelled(signal);
  return identities.of(file, signal).catch(() => void throwIfCancelled(signal));
}

/** Lists the sizes that a file with this clue can have. */
export const sizesFor = (clue: string): number[] => HEADER_SIZES.map((header) => sizeInClue(clue) + header);

/**
 * Reads the games in the index that may be copies of these, so that their tiles show the same records. Only those of a
 * fitting size are opened, and only those that start alike are read whole. Tells whether it found any.
 */
export async function findCopies(
  context: LibraryContext,
  games: RecordedGame[],
  signal?: AbortSignal,
): Promise<boolean> {
  const bySize = new Map<number, string[]>();
  for (const { clue } of games) if (clue) bySize.set(sizeInClue(clue), [...(bySize.get(sizeInClue(clue)) ?? []), clue]);
  if (bySize.size === 0) return false;
  const clues = [...bySize.values()].flat();
  const wanted = new Set(games.map(({ content }) => content));
  const isWanted = (clue: string): boolean =>
    !!keyInClue(clue) && wanted.has(context.gameData.currentKey(keyInClue(clue)));
  const isLikely = (clue: string): boolean =>
    !!bySize.get(sizeInClue(clue))?.some((one) => mayBeSameGame(one, clue) || isWanted(clue));
  const isOnlyBySize = (clue: string): boolean =>
    !isWanted(clue) && !bySize.get(sizeInClue(clue))!.some((one) => isStrongMatch(one, clue));
  const anyDisc = clues.some((clue) => DISC_KEY.test(clue)) ? `OR ${MAY_BE_ANY_DISC}` : '';
  // A renamed file is among the newest rows.
  const unread = context
    .sql(
      `SELECT id, clue FROM games WHERE (size ${oneOf('?')} ${anyDisc}) AND content IS NULL AND system != ''
       ORDER BY id DESC`,
    )
    .raw()
    .all(JSON.stringify(clues.flatMap(sizesFor))) as [number, string | null][];

  // A trimmed copy has another size, but as a rule the same title.
  const sameTitle = games.flatMap((game) => (game.clue ? filesOfTitle(context.sql, game) : []));
  const namesakes = sameTitle.filter(({ content }) => !content);
  const clueAt = context.sql('SELECT clue FROM games WHERE id = ?').pluck();
  const first = namesakes.map(({ id }): [number, string | null] => [id, clueAt.get(id) as string | null]);

  const doubtful: { file: IndexedFile; size: number }[] = [];
  const isNamesake = new Set(namesakes.map(({ id }) => id));
  let hasFound = false;
  const read = async (file: IndexedFile): Promise<void> => {
    if (wanted.has((await tryToRead(context, file, signal))?.key ?? '')) hasFound = true;
  };
  for (const [id, known] of new Map([...first, ...unread])) {
    if (known !== null && !isLikely(known)) continue;
    const [file] = filesWhere(context.sql, 'games.id = ?', id);
    if (!file || file.offline) continue;
    await new Promise(setImmediate);
    throwIfCancelled(signal);
    const clue = known ?? (await context.identities.clueOf(file)) ?? '';
    if (!isLikely(clue)) continue;
    if (file.size <= MAX_ROM_BYTES || isNamesake.has(id) || !isOnlyBySize(clue)) await read(file);
    else doubtful.push({ file, size: sizeInClue(clue) });
  }
  // A CHD tells only its size and its key, and nearly all discs of the Dreamcast have one size.
  for (const { file, size } of doubtful)
    if (doubtful.filter((other) => other.size === size).length <= MAX_DISCS_OF_A_SIZE) await read(file);
  return hasFound;
}

/** Reads the game of a record that has no identity yet: one from the first release, or one that was put on a title. */
async function link(context: LibraryContext, record: StoredRecord, signal?: AbortSignal): Promise<void> {
  const { sql, gameData, identities } = context;
  const { content, place, size, tracedRun } = record;
  const isPlace = ({ path: file, entry }: IndexedFile): boolean => file === place?.path && entry === place.entry;
  const atPlace = place ? filesAt(sql, place.path).filter(isPlace) : [];
  if (isTitlePlaceholder(content)) {
    const file = atPlace[0] ?? context.versionsOf(record)[0]?.files[0];
    const known = file && (await tryToRead(context, file, signal));
    if (known) identities.join(content, known);
    return;
  }
  const isDone = (): boolean => !gameData.isUnread(content);
  // It was played from outside the library.
  if (place && atPlace.length === 0 && statOf(place.path) && !content.startsWith('listed-') && tracedRun === 0) {
    const known = await identities.ofFile(place, signal).catch(() => void throwIfCancelled(signal));
    // The file may have changed since, and is not read again at every scan.
    if (known && !isDone()) gameData.setTraced(content, -1);
  }
  for (const file of [...atPlace, ...filesOfTitle(sql, record).filter((one) => one.size === size)])
    if (!isDone()) await tryToRead(context, file, signal);
}

/** Finds the renamed games of the first release's records, among the files of their sizes. */
async function linkRenamed(context: LibraryContext, signal?: AbortSignal): Promise<void> {
  const { sql, gameData, identities } = context;
  const isAway = (record: RecordedGame): boolean =>
    filesOfTitle(sql, record).some(({ offline, size }) => offline && size === record.size);
  const unread = gameData.inUse().filter(({ clue, content }) => !clue && !isTitlePlaceholder(content));
  const lost = unread.filter((record) => !isAway(record));
  if (lost.length === 0) return;
  const sizes = JSON.stringify(lost.flatMap(({ content, size }) => [size, Number(content.split('-')[1]) || size]));
  const unseen = `size ${oneOf('?')} AND clue IS NULL AND system != '' AND NOT offline ORDER BY games.id DESC`;
  for (const file of filesWhere(sql, unseen, sizes)) {
    const sought = lost.map(({ content }) => content).filter((content) => gameData.isUnread(content));
    if (sought.length === 0) return;
    throwIfCancelled(signal);
    // Many discs have one size, and the old key of a disc is quickly had.
    const isOther =
      file.size > MAX_ROM_BYTES && !sought.includes(await legacyKey(file.path, file.entry).catch(() => ''));
    await (isOther ? identities.clueOf(file) : tryToRead(context, file, signal));
  }
}

/** Asks the journal what has become of the games that are in no form in the library. Tells whether it asked. */
async function trace(context: LibraryContext, signal?: AbortSignal): Promise<boolean> {
  const { userData, gameData, identities } = context;
  const lastRun = sortRuns(userData).find(({ isOver }) => isOver)?.id ?? 0;
  const untraced = gameData.inUse().filter(({ tracedRun }) => Math.max(tracedRun, 0) < lastRun);
  const lost = untraced.filter(({ content }) => !isTitlePlaceholder(content) && !gameData.titlesWith(content).length);
  if (lost.length === 0) return false;
  const trails = traceForwards(userData, lost);
  for (const { content, clue, place } of lost) {
    throwIfCancelled(signal);
    // A game that has been read, and is still where it was, has not become another.
    const trail = clue && place && statOf(place.path) ? [] : (trails.get(content) ?? []);
    const file = trail.find((one) => statOf(one.path));
    const isAnother = file && !clue && (await isAnotherGame(content, file));
    const known =
      file && !isAnother && (await identities.ofFile(file, signal).catch(() => void throwIfCancelled(signal)));
    if (known) identities.join(content, known);
    const isAway = !file && trail.some((one) => !statOf(path.dirname(one.path)));
    if (!isAway) gameData.setTraced(content, lastRun);
  }
  return true;
}

/** Tells whether a file has the size of an old key's game but other bytes, and so was put there since the sort. */
async function isAnotherGame(content: string, { path: file, entry }: GameFile): Promise<boolean> {
  const key = await legacyKey(file, entry).catch(() => content);
  return key !== content && key.split('-')[1] === content.split('-')[1];
}

/** Brings all records up to date with the index. Tells whether any tile has changed. */
export async function relinkRecords(context: LibraryContext, signal?: AbortSignal): Promise<boolean> {
  const { gameData } = context;
  const state = (): string =>
    JSON.stringify(gameData.inUse().map(({ content, key }) => [content, key, gameData.titlesWith(content)]));
  const before = state();
  try {
    for (const record of gameData.inUse()) if (!record.clue) await link(context, record, signal);
    await linkRenamed(context, signal);
    await findCopies(context, gameData.inUse(), signal);
    if (await trace(context, signal)) await findCopies(context, gameData.inUse(), signal);
  } catch (error) {
    if (!isCancelled(error)) throw error;
  }
  for (const record of gameData.inUse()) {
    const titles = gameData.titlesWith(record.content);
    if (titles.length > 0 && !titles.some((title) => isSameTitle(title, record)))
      gameData.retitle(record.content, titles[0]!);
  }
  return state() !== before;
}
