import { errorCode } from '../../base/index.ts';
import { statOf } from '../../files/index.ts';
import { examineGame, type Identity, identityOf } from '../../games/index.ts';
import type { SettingsFile } from '../../settings/index.ts';
import { type IndexedFile, filesAt } from '../database/indexed-files.ts';
import { contentKey } from './legacy-key.ts';
import { stampOfGame } from '../scan/identify.ts';
import { hasKeyedFiles, moveKeyedFiles } from './keyed-files.ts';
import type { LibraryContext } from '../context.ts';
import type { GameFile } from '../playable.ts';

/** What is read while someone only looks at a game, or marks it. */
const MAX_QUICK_BYTES = 256 << 20;
/** A key of the first release that was made from the start of a large file, and so may be that of its hacks too. */
const PARTIAL_KEY = /^(?:[\da-f]{16}|set)-/;

const DISC_KEY = /^[\da-f]{24}-/;

export type Known = Pick<Identity, 'key' | 'clue'>;

/** Gives games their keys, and remembers them. What is stored under a former key moves when its game is first read. */
export class Identities {
  readonly #parts: LibraryContext;
  readonly #underWay = new Map<string, Promise<Known>>();

  constructor(parts: LibraryContext) {
    this.#parts = parts;
  }

  /** Throws a FileError if the game cannot be read. */
  async of(file: IndexedFile, signal?: AbortSignal): Promise<Known> {
    const remembered = this.#remembered(file);
    if (remembered) return remembered;
    const isCurrent = stampOfGame(file.path) === file.stamp;
    const known = await this.ofFile(file, signal);
    if (isCurrent) this.#remember(file, known.key, known.clue);
    return known;
  }

  /** Undefined for a large disc that has not been read yet. */
  async quicklyOf(file: IndexedFile): Promise<Known | undefined> {
    const remembered = this.#remembered(file);
    if (remembered) return remembered;
    const bytes = await examineGame(file.path, file.entry, ({ bytesToRead }) => bytesToRead);
    return bytes > MAX_QUICK_BYTES ? undefined : this.of(file);
  }

  /** Reads a game, in the index or not. Those who ask meanwhile share the reading, unless it can be cancelled. */
  ofFile({ path, entry }: GameFile, signal?: AbortSignal): Promise<Known> {
    if (signal) return this.#read({ path, entry }, signal);
    const name = `${path}\0${entry}`;
    const reading = this.#underWay.get(name) ?? this.#read({ path, entry }).finally(() => this.#underWay.delete(name));
    this.#underWay.set(name, reading);
    return reading;
  }

  /** What the start of a game tells. It is remembered, as is the lack of it. */
  async clueOf(file: IndexedFile): Promise<string | undefined> {
    const clue = await examineGame(file.path, file.entry, (game) => game.clue).catch(() => undefined);
    if (clue !== undefined || statOf(file.path)) this.#remember(file, null, clue ?? '');
    return clue;
  }

  /** Makes all that is stored under one key another's. */
  join(from: string, { key, clue }: Known): void {
    const { home, userData, settings, marks } = this.#parts;
    if (from === key) return;
    // The transaction keeps other threads and processes out. Files go first, so that a crash leaves work to redo.
    userData
      .transaction(() => {
        if (marks.currentKey(from) !== from) return;
        if (!from.includes('/')) moveKeyedFiles(home, from, key);
        this.#moveChoice(settings, from, key);
        marks.merge(from, key, clue);
      })
      .immediate();
  }

  async #read(game: GameFile, signal?: AbortSignal): Promise<Known> {
    const { marks } = this.#parts;
    const identity = await identityOf(game.path, game.entry, signal);
    const known = { key: marks.currentKey(identity.key), clue: identity.clue };
    const released = await contentKey(game.path, game.entry).catch(() => identity.key);
    // Another key of a disc is that of a CHD which may yet be made of it.
    for (const former of new Set([released, ...identity.otherKeys])) {
      if (former === known.key || !(DISC_KEY.test(former) || this.#isInUse(former))) continue;
      if (!(await this.#isAnothers(former, game))) this.join(former, known);
    }
    marks.setClue(known.key, known.clue);
    return known;
  }

  #isInUse(key: string): boolean {
    const { home, marks, settings } = this.#parts;
    return marks.has(key) || hasKeyedFiles(home, key) || key in settings.load().settings.emulators.games;
  }

  /** Whether a key that a disc shares with its hacks was last played as another file, which then has the claim to it. */
  async #isAnothers(key: string, game: GameFile): Promise<boolean> {
    const place = PARTIAL_KEY.test(key) ? this.#parts.marks.placeOf(key) : undefined;
    if (!place || place.path === game.path) return false;
    if (filesAt(this.#parts.sql, place.path).some(({ offline }) => offline)) return true;
    if ((await contentKey(place.path, place.entry).catch(() => undefined)) !== key) return false;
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

  #remembered(file: IndexedFile): Known | undefined {
    const row = this.#parts.sql('SELECT content AS key, clue FROM games WHERE id = ? AND content IS NOT NULL');
    const known = row.get(file.id) as Known | undefined;
    if (!known || (!file.offline && stampOfGame(file.path) !== file.stamp)) return undefined;
    const key = this.#parts.marks.currentKey(known.key);
    if (key !== known.key) this.#remember(file, key, known.clue);
    return { ...known, key };
  }

  /** Only saves reading the file again, so it does not wait for an indexer that is writing. */
  #remember({ id, stamp }: IndexedFile, content: string | null, clue: string): void {
    const update = this.#parts.sql(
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
