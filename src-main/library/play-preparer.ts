import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../base/index.ts';
import { digest, extensionOf, statOf, writeWhole } from '../files/index.ts';
import { sizeInClue } from '../games/index.ts';
import { systemById } from '../systems/index.ts';
import type { LibraryContext } from './context.ts';
import { findBatteries } from './identity/battery-saves.ts';
import type { GameIdentity } from './identity/identities.ts';
import { discSetFolder, hasBatterySave } from './identity/keyed-files.ts';
import { legacyKey } from './identity/legacy-key.ts';
import { findCopies } from './identity/relink.ts';
import { type RecordedGame, titlePlaceholder } from './identity/user-game-data.ts';
import type { GameRef, Playable } from './playable.ts';
import { archiveFormatOf } from './scan/game-systems.ts';
import { refIn } from './versions/game-ref.ts';
import { lacksNow, missingParts } from './versions/missing-parts.ts';
import type { GameVersion } from './versions/versions.ts';

/** How long a click waits for the copies of a game to be found. The next scan finds the rest. */
const COPIES_TIMEOUT_MS = 400;

function playableOf(game: GameRef, key: string): Playable {
  const { system, title, name, path, entry, companions } = game;
  return { key, system, title, name, path, entry, ...(companions && { companions }) };
}

function requireFiles({ files, offline }: GameVersion): void {
  const absent = files.find((file) => !fs.existsSync(file.path));
  if (absent && offline) throw new FileError(absent.path, 'its drive is not connected; plug it in and try again');
  if (absent) throw new FileError(absent.path, 'it is no longer there; rescan the library');
}

/** Picks the playlist's path. Emulators name saves after it, so it keeps its first name when the game is renamed. */
function playlistIn(folder: string, name: string): string {
  const wanted = path.join(folder, `${name.replace(/[<>:"/\\|?*]/g, '_')}.m3u`);
  const names = statOf(folder) ? fs.readdirSync(folder).filter((one) => extensionOf(one) === '.m3u') : [];
  const files = names.map((one) => path.join(folder, one));
  const newest = files.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs)[0];
  return files.includes(wanted) ? wanted : (newest ?? wanted);
}

/** Reads games so that they can be launched, given records, and recorded as played. */
export class PlayPreparer {
  readonly #context: LibraryContext;
  /** The copy of each game that was last made ready, which is the one that a play is of. */
  readonly #prepared = new Map<string, RecordedGame>();

  constructor(context: LibraryContext) {
    this.#context = context;
  }

  /** Makes a version playable. Several discs become a playlist, which starts with the one that `game` is. */
  async prepare(version: GameVersion, game: GameRef): Promise<Playable> {
    const { home, gameData, identities, sql } = this.#context;
    requireFiles(version);
    const { name, files } = version;
    const [first] = files;
    const known = await identities.of(first);
    const playable = await this.#toPlayable(game, known, first.key, first.size);
    const lacks = lacksNow(sql, version);
    if (lacks.length > 0) playable.lacks = lacks;
    if (files.length === 1 || first.entry) return playable;
    const at = Math.max(0, files.map(({ id }) => id).indexOf(game.id!));
    const top = discSetFolder(home, known.key, gameData.formerKeys(known.key));
    const playlist = playlistIn(path.join(top, at > 0 ? `from-disc-${at + 1}` : ''), name);
    const lines = files.map((file) => `${file.path}\n`);
    writeWhole(playlist, [...lines.slice(at), ...lines.slice(0, at)]);
    return { ...playable, path: playlist, lastPlayedAs: undefined };
  }

  /** Makes playable a game that is not in the index: a file, a folder, or a line of an AmigaVision listing. */
  async prepareUnindexed(game: GameRef): Promise<Playable> {
    const stats = statOf(game.path);
    if (!stats) throw new FileError(game.path, 'it is no longer there');
    if (!stats.isFile() && !stats.isDirectory()) throw new FileError(game.path, 'only a regular file can be a game');
    // A listing changes with every release of the collection; its line stays.
    const isLine = game.entry && !archiveFormatOf(game.path);
    const known = isLine
      ? { key: `listed-${digest(game.entry, 16)}`, clue: '0::' }
      : await this.#context.identities.ofFile(game);
    const { key } = this.#context.titles.follow().keysOf(game.system, game.name);
    const playable = await this.#toPlayable(game, known, key, sizeInClue(known.clue));
    const lacks = isLine ? [] : missingParts(game.path);
    return lacks.length > 0 ? { ...playable, lacks } : playable;
  }

  /**
   * Tells how a version would be launched, and stores nothing. A large disc that has not been read goes by its key of the
   * first release, from which a choice of emulator moves when it is.
   */
  async preview(version: GameVersion): Promise<Playable> {
    requireFiles(version);
    const [first] = version.files;
    const key = (await this.#context.identities.quicklyOf(first))?.key ?? (await legacyKey(first.path, first.entry));
    const playable = playableOf(refIn(version), key);
    return version.files.length === 1 || first.entry ? playable : { ...playable, path: `${version.name}.m3u` };
  }

  /** Makes a version's record. One that cannot be read at once is keyed by its title, until a scan has read it. */
  async recordFor(version: GameVersion): Promise<RecordedGame> {
    const [first] = version.files;
    const known = await this.#context.identities.quicklyOf(first).catch(() => undefined);
    const { system, key, size } = first;
    const content = known?.key ?? titlePlaceholder(first);
    return { content, clue: known?.clue, system, key, size, place: refIn(version) };
  }

  /** Finds a game's copies, so that their tiles show its record. */
  async linkCopies(game: RecordedGame): Promise<void> {
    // Only the time that the tiles take to agree is at stake, as each scan looks for copies too.
    await findCopies(this.#context, [game], AbortSignal.timeout(COPIES_TIMEOUT_MS)).catch(() => undefined);
  }

  async recordPlay(key: string, started: number, seconds: number): Promise<void> {
    const game = this.#prepared.get(key);
    const isNew = this.#context.gameData.recordPlay(key, started, seconds, game);
    if (isNew && game) await this.linkCopies(game);
  }

  async #toPlayable(game: GameRef, known: GameIdentity, titleKey: string, size: number): Promise<Playable> {
    const { home, gameData } = this.#context;
    const wantsBattery = systemById(game.system)?.core && !hasBatterySave(home, known.key);
    const batteries = wantsBattery ? await findBatteries(this.#context, game, known) : [];
    const recorded = { content: known.key, clue: known.clue, system: game.system, key: titleKey, size, place: game };
    const last = gameData.wasPlayed(known.key) ? gameData.placeOf(known.key) : undefined;
    const hasMoved = last && (last.path !== game.path || last.entry !== game.entry);
    gameData.add(recorded);
    this.#prepared.set(known.key, recorded);
    return {
      ...playableOf(game, known.key),
      ...(batteries.length > 0 && { batteries }),
      ...(hasMoved && { lastPlayedAs: { path: last.path, entry: last.entry } }),
    };
  }
}
