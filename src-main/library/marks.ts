import fs from 'node:fs';

import { errorCode } from '../files/index.ts';
import type { Database } from '../store/index.ts';
import { contentKey } from './content-key.ts';
import { stampOf } from './identify.ts';
import type { Title } from './model.ts';
import type { Located } from './playable.ts';
import { titleKey } from './search-key.ts';
import { oneOf, type Sql, statementsOf } from './statements.ts';
import { type Dump, dumpsOf, dumpsWhere } from './versions.ts';

export interface Mark {
  content: string;
  favourite: number;
  picture: string | null;
  lastPlayed: number | null;
}

/** The version of a title that was played last, and where it was then. */
export interface Played extends Title {
  content: string;
  place?: Located;
}

const OF_TITLE = 'title_key = @key AND system = @system';

/**
 * What the user has made of games: favourites, pictures and play time. A mark belongs to a game's contents, and
 * remembers the title that they last had, so that showing marks never needs a file to be read.
 */
export class Marks {
  readonly #userData: Database;
  readonly #sql: Sql;
  readonly #index: Sql;

  constructor(userData: Database, index: Sql) {
    this.#userData = userData;
    this.#sql = statementsOf(userData);
    this.#index = index;
  }

  /** The last played first. */
  of({ key, system }: Title): Mark[] {
    return this.#sql(
      `SELECT content, favourite, picture, last_played AS lastPlayed FROM marks WHERE ${OF_TITLE} ORDER BY last_played DESC`,
    ).all({ key, system }) as Mark[];
  }

  titles(view: 'favourites' | 'recent'): Title[] {
    const [which, order] =
      view === 'recent' ? ['last_played IS NOT NULL', 'max(last_played) DESC'] : ['favourite', 'title_key, system'];
    return this.#sql(
      `SELECT system, title_key AS key FROM marks WHERE ${which} GROUP BY title_key, system ORDER BY ${order}`,
    ).all() as Title[];
  }

  playSeconds({ key, system }: Title): number {
    const total = this.#sql(`SELECT total(seconds) FROM marks JOIN plays USING (content) WHERE ${OF_TITLE}`);
    return total.pluck().get({ key, system }) as number;
  }

  /** Makes sure that a dump has a mark, and gives its content key. */
  async attach(dump: Dump): Promise<string> {
    const content = dump.offline ? dump.content : await this.#read(dump);
    // A game whose drive is away can still be marked, by its title alone.
    const name = content ?? `${dump.system}/${dump.key.toLowerCase()}`;
    this.#sql(
      `INSERT INTO marks (content, system, title_key, size) VALUES (?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET system = excluded.system, title_key = excluded.title_key, size = excluded.size`,
    ).run(name, dump.system, dump.key, dump.size);
    return name;
  }

  /** A file that cannot be read just now is marked as one on an absent drive would be. */
  attachAnyway(dump: Dump): Promise<string> {
    return this.attach(dump).catch(() => this.attach({ ...dump, offline: true }));
  }

  /** Gives a mark to a game that is about to be played, in the index or not, and notes where it is. */
  place(content: string, game: Located, size: number): void {
    const place = JSON.stringify({ ...game, id: undefined });
    this.#sql(
      `INSERT INTO marks (content, system, title_key, size, place_json) VALUES (?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET place_json = excluded.place_json WHERE place_json IS NOT excluded.place_json`,
    ).run(content, game.system, titleKey(game.title), size, place);
  }

  /** One for each title, the last played first. */
  played(limit: number): Played[] {
    const rows = this.#sql(
      `SELECT content, system, title_key, place_json, max(last_played) AS latest FROM marks
       WHERE last_played IS NOT NULL GROUP BY title_key, system ORDER BY latest DESC LIMIT ?`,
    )
      .raw()
      .all(limit) as [string, string, string, string | null][];
    return rows.map(([content, system, key, place]) => ({
      content,
      system,
      key,
      place: JSON.parse(place ?? 'null') ?? undefined,
    }));
  }

  /** Takes a title's favourite or picture away, and puts a new one, if given, on one of its marks. */
  set(
    { key, system }: Title,
    column: 'favourite' | 'picture',
    given?: { content: string; value: number | string },
  ): void {
    this.#userData.transaction(() => {
      this.#sql(`UPDATE marks SET ${column} = ${column === 'favourite' ? 0 : 'NULL'} WHERE ${OF_TITLE}`).run({
        key,
        system,
      });
      if (given) this.#sql(`UPDATE marks SET ${column} = @value WHERE content = @content`).run(given);
    })();
  }

  recordPlay(content: string, started: number, seconds: number): void {
    const values = { content, started: Math.round(started), seconds };
    this.#userData.transaction(() => {
      this.#sql(
        `INSERT INTO plays VALUES (@content, @started, @seconds)
         ON CONFLICT DO UPDATE SET seconds = max(seconds, excluded.seconds)`,
      ).run(values);
      this.#sql('UPDATE marks SET last_played = max(ifnull(last_played, 0), @started) WHERE content = @content').run(
        values,
      );
    })();
  }

  /** Finds the games that have changed their title or console, by their contents. Tells whether it found any. */
  async follow(signal?: AbortSignal): Promise<boolean> {
    const marks = this.#sql(
      `SELECT content, system, title_key AS key, size FROM marks
       WHERE favourite OR picture IS NOT NULL OR last_played IS NOT NULL`,
    ).all() as (Title & { content: string; size: number })[];
    const contentOf = async (dump: Dump): Promise<string | null> =>
      dump.content ?? (dump.offline ? null : await this.#read(dump).catch(() => null));

    const lost = new Map<string, (typeof marks)[number]>();
    for (const mark of marks) {
      lost.set(mark.content, mark);
      for (const dump of dumpsOf(this.#index, mark)) {
        if (lost.has(mark.content) && (await contentOf(dump)) === mark.content) lost.delete(mark.content);
      }
    }
    if (lost.size === 0) return false;

    const sought = lost.size;
    const sizes = JSON.stringify([...lost.values()].map(({ size }) => size));
    // A renamed file is among the newest rows.
    const alike = `system != '' AND size ${oneOf('?')} ORDER BY games.id DESC`;
    for (const dump of dumpsWhere(this.#index, alike, sizes)) {
      if (lost.size === 0 || signal?.aborted) break;
      if (!dump.content) await new Promise(setImmediate);
      const content = await contentOf(dump);
      if (!content || !lost.delete(content)) continue;
      this.#sql('UPDATE marks SET system = ?, title_key = ? WHERE content = ?').run(dump.system, dump.key, content);
    }
    return lost.size < sought;
  }

  async #read(dump: Dump): Promise<string> {
    if (dump.content && stampOf(fs.statSync(dump.path)) === dump.stamp) return dump.content;
    const content = await contentKey(dump.path, dump.entry);
    if (content !== dump.content) this.#remember(dump, content);
    return content;
  }

  /** Only saves reading the file again, so it does not wait for an indexer that is writing. */
  #remember({ id, stamp }: Dump, content: string): void {
    const update = this.#index('UPDATE games SET content = ? WHERE id = ? AND stamp = ?');
    const patience = update.database.pragma('busy_timeout', { simple: true }) as number;
    try {
      update.database.pragma('busy_timeout = 0');
      update.run(content, id, stamp);
    } catch (error) {
      if (!errorCode(error)?.startsWith('SQLITE_BUSY')) throw error;
    } finally {
      update.database.pragma(`busy_timeout = ${patience}`);
    }
  }
}
