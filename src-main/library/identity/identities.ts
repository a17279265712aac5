import { errorCode } from '../../base/index.ts';
import { statOf } from '../../files/index.ts';
import { examineGame, type Identity, identityOf } from '../../games/index.ts';
import type { SettingsFile } from '../../settings/index.ts';
import type { LibraryContext } from '../context.ts';
import { type IndexedFile, filesAt } from '../database/indexed-files.ts';
import type { GameFile } from '../playable.ts';
import { stampOfGame } from '../scan/identify.ts';
import { hasKeyedFiles, moveKeyedFiles } from './keyed-files.ts';
import { legacyKey } from './legacy-key.ts';

/** The most that is read while the user only looks at a game, or makes it a favourite. */
const MAX_QUICK_BYTES = 256 << 20;
/** A key of the first release that was made from the start of a large file, and so may be that of its hacks too. */
const PARTIAL_KEY = /^(?:[\da-f]{16}|set)-/;

const DISC_KEY = /^[\da-f]{24}-/;

export type GameIdentity = Pick<Identity, 'key' | 'clue'>;

/** Gives games their keys, and remembers them. What is stored under a former key moves when its game is first read. */
export class Identities {
  readonly #context: LibraryContext;
  readonly #pendingReads = new Map<string, Promise<GameIdentity>>();

  constructor(context: LibraryContext) {
    this.#context = context;
  }

  /** Throws a FileError if the game cannot be read. */
  async of(file: IndexedFile, signal?: AbortSignal): Promise<GameIdentity> {
    const remembered = this.#remembered(file);
    if (remembered) return remembered;
    const isCurrent = stampOfGame(file.path) === file.stamp;
    const known = await this.ofFile(file, signal);
    if (isCurrent) this.#remember(file, known.key, known.clue);
    return known;
  }

  /** Gives a game's identity if that is quick. Undefined for a large disc that has not been read yet. */
  async quicklyOf(file: IndexedFile): Promise<GameIdentity | undefined> {
    const remembered = this.#remembered(file);
    if (remembered) return remembered;
    const bytes = await examineGame(file.path, file.entry, ({ bytesToRead }) => bytesToRead);
    return bytes > MAX_QUICK_BYTES ? undefined : this.of(file);
  }

  /** Reads a game, in the index or not. Those who ask meanwhile share the reading, unless it can be cancelled. */
  ofFile({ path, entry }: GameFile, signal?: AbortSignal): Promise<GameIdentity> {
    if (signal) return this.#read({ path, entry }, signal);
    const name = `${path}\0${entry}`;
    const reading =
      this.#pendingReads.get(name) ?? this.#read({ path, entry }).finally(() => this.#pendingReads.delete(name));
    this.#pendingReads.set(name, reading);
    return reading;
  }

  /** Reads a game's clue, which its size and first bytes give. The result is stored, even if there is none. */
  async clueOf(file: IndexedFile): Promise<string | undefined> {
    const clue = await examineGame(file.path, file.entry, (game) => game.clue).catch(() => undefined);
    if (clue !== undefined || statOf(file.path)) this.#remember(file, null, clue ?? '');
    return clue;
  }

  /** Makes all that is stored under one key another's. */
  join(from: string, { key, clue }: GameIdentity): void {
    const { home, userData, settings, gameData } = this.#context;
    if (from === key) return;
    // The transaction keeps other threads and processes out. Files go first, so that a crash leaves work to redo.
    userData
      .transaction(() => {
        if (gameData.currentKey(from) !== from) return;
        if (!from.includes('/')) moveKeyedFiles(home, from, key);
        this.#moveChoice(settings, from, key);
        gameData.merge(from, key, clue);
      })
      .immediate();
  }

  async #read(game: GameFile, signal?: AbortSignal): Promise<GameIdentity> {
    const { gameData } = this.#context;
    const identity = await identityOf(game.path, game.entry, signal);
    const known = { key: gameData.currentKey(identity.key), clue: identity.clue };
    const legacy = await legacyKey(game.path, game.entry).catch(() => identity.key);
    // Another key of a disc is that of a CHD which may yet be made of it.
    for (const former of new Set([legacy, ...identity.otherKeys])) {
      if (former === known.key || !(DISC_KEY.test(former) || this.#isInUse(former))) continue;
      if (!(await this.#belongsToAnother(former, game))) this.join(former, known);
    }
    gameData.setClue(known.key, known.clue);
    return known;
  }

  #isInUse(key: string): boolean {
    const { home, gameData, settings } = this.#context;
    return gameData.has(key) || hasKeyedFiles(home, key) || key in settings.load().settings.emulators.games;
  }

  /** Tells whether a key that a disc shares with its hacks was last played as another file, which then keeps it. */
  async #belongsToAnother(key: string, game: GameFile): Promise<boolean> {
    const place = PARTIAL_KEY.test(key) ? this.#context.gameData.placeOf(key) : undefined;
    if (!place || place.path === game.path) return false;
    if (filesAt(this.#context.sql, place.path).some(({ offline }) => offline)) return true;
    if ((await legacyKey(place.path, place.entry).catch(() => undefined)) !== key) return false;
    await this.ofFile(place).catch(() => undefined);
    return true;
  }

  #moveChoice(settings: SettingsFile, from: string, to: string): void {
    if (!(from in settings.load().settings.emulators.games)) return;
    try {
      settings.change((now) => {
        const { [from]: choice, ...games } = now.emulators.games;
        return choice ? { ...now, emulators: { ...now.emulators, games: { [to]: choice, ...games } } } : now;
      });
    } catch {
      // Settings that cannot be written must not keep a game from its saves.
    }
  }

  #remembered(file: IndexedFile): GameIdentity | undefined {
    const row = this.#context.sql('SELECT content AS key, clue FROM games WHERE id = ? AND content IS NOT NULL');
    const known = row.get(file.id) as GameIdentity | undefined;
    if (!known || (!file.offline && stampOfGame(file.path) !== file.stamp)) return undefined;
    const key = this.#context.gameData.currentKey(known.key);
    if (key !== known.key) this.#remember(file, key, known.clue);
    return { ...known, key };
  }

  /** Stores a file's key and clue in the index. That only spares a reading, so it does not wait for a busy indexer. */
  #remember({ id, stamp }: IndexedFile, content: string | null, clue: string): void {
    const update = this.#context.sql(
      'UPDATE games SET content = ifnull(?, content), clue = iif(? ISNULL, ifnull(clue, ?), ?) WHERE id = ? AND stamp = ?',
    );
    const timeout = update.database.pragma('busy_timeout', { simple: true }) as number;
    try {
      update.database.pragma('busy_timeout = 0');
      update.run(content, content, clue, clue, id, stamp);
    } catch (error) {
      if (!errorCode(error)?.startsWith('SQLITE_BUSY')) throw error;
    } finally {
      update.database.pragma(`busy_timeout = ${timeout}`);
    }
  }
}
