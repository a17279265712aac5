import type { Database } from '../../store/index.ts';
import { oneOf, type Sql, statementsOf } from '../database/statements.ts';
import type { Title } from '../model.ts';
import type { GameRef } from '../playable.ts';

export interface GameRecord {
  content: string;
  favourite: number;
  picture: string | null;
  lastPlayed: number | null;
}

/** The version of a title that was played last, and where it was then. */
export interface Played extends Title {
  content: string;
  place?: GameRef;
}

/** A game that has a record, or is about to get one. */
export interface RecordedGame extends Played {
  size: number;
  /** Absent until the game has been read: then `content` is its title, or a key of the first release. */
  clue?: string;
}

/** A record as it is stored. */
export interface StoredRecord extends RecordedGame {
  /** The last run of the journal that was searched for this game. */
  tracedRun: number;
}

/** Selects a title's records: those of its games, and those left on it by games that are now nowhere. */
const OF_TITLE = `((title_key = @key AND system = @system) OR content ${oneOf('@contents')})`;
const IS_USED = '(favourite OR picture IS NOT NULL OR last_played IS NOT NULL)';

const placeJson = (place?: GameRef): string | null => (place ? JSON.stringify({ ...place, id: undefined }) : null);

/**
 * Stores favourites, the user's own pictures and play time. Each game has one record, a row of the table `marks`. It
 * belongs to the game's identity, so all its copies show it. It also holds one title, so that it shows while the game
 * is unread or its drive is away.
 */
export class UserGameData {
  readonly #userData: Database;
  /** Statements on the user's database. */
  readonly sql: Sql;
  readonly #index: Sql;

  constructor(userData: Database, index: Sql) {
    this.#userData = userData;
    this.sql = statementsOf(userData);
    this.#index = index;
  }

  /** Lists a title's records, the last played first. */
  of(title: Title): GameRecord[] {
    return this.sql(
      `SELECT content, favourite, picture, last_played AS lastPlayed FROM marks WHERE ${OF_TITLE} ORDER BY last_played DESC`,
    ).all(this.#valuesOf(title)) as GameRecord[];
  }

  titles(view: 'favourites' | 'recent'): Title[] {
    const which = view === 'recent' ? 'last_played IS NOT NULL ORDER BY last_played DESC' : 'favourite';
    const gameData = this.sql(`SELECT content, system, title_key AS key FROM marks WHERE ${which}`).all() as Played[];
    const titles = new Map<string, Title>();
    for (const { key, system } of gameData.flatMap((record) => [record, ...this.titlesWith(record.content)])) {
      const name = `${key.toLowerCase()}\0${system}`;
      if (!titles.has(name)) titles.set(name, { key, system });
    }
    const names = [...titles.keys()];
    return (view === 'recent' ? names : names.sort()).map((name) => titles.get(name)!);
  }

  /** Lists the titles of the games that are known to have this identity. */
  titlesWith(content: string): Title[] {
    const titles = `SELECT DISTINCT title_key AS key, system FROM games WHERE content = ? AND content IS NOT NULL AND system != ''`;
    return this.#index(titles).all(content) as Title[];
  }

  playSeconds(title: Title): number {
    const total = this.sql(`SELECT total(seconds) FROM marks JOIN plays USING (content) WHERE ${OF_TITLE}`);
    return total.pluck().get(this.#valuesOf(title)) as number;
  }

  has(content: string): boolean {
    return !!this.sql('SELECT 1 FROM marks WHERE content = ?').get(content);
  }

  /** Tells whether a record is still without its game's identity. */
  isUnread(content: string): boolean {
    return !!this.sql('SELECT 1 FROM marks WHERE content = ? AND clue IS NULL').get(content);
  }

  /** Gives where a game was when it was last played, or else when its record was made. */
  placeOf(content: string): GameRef | undefined {
    return this.#where('content = ?', content)[0]?.place;
  }

  wasPlayed(content: string): boolean {
    return !!this.sql('SELECT 1 FROM marks WHERE content = ? AND last_played IS NOT NULL').get(content);
  }

  /** Adds a record for a game, unless it has one. */
  add({ content, system, key, size, place, clue }: RecordedGame): void {
    if (this.has(content)) return;
    this.sql(
      `INSERT INTO marks (content, system, title_key, size, place_json, clue) VALUES (?, ?, ?, ?, ?, ?)
       ON CONFLICT DO NOTHING`,
    ).run(content, system, key, size, placeJson(place), clue ?? null);
  }

  retitle(content: string, { key, system }: Title): void {
    this.sql('UPDATE marks SET system = ?, title_key = ? WHERE content = ?').run(system, key, content);
  }

  setClue(content: string, clue: string): void {
    if (this.isUnread(content)) this.sql('UPDATE marks SET clue = ? WHERE content = ?').run(clue, content);
  }

  /** Notes that the journal, up to this run, does not tell what has become of a game. -1 is for its old place alone. */
  setTraced(content: string, run: number): void {
    this.sql('UPDATE marks SET traced_run = ? WHERE content = ?').run(run, content);
  }

  /** Lists the records that have a favourite, a picture or a play. */
  inUse(): StoredRecord[] {
    return this.#where(IS_USED);
  }

  all(): StoredRecord[] {
    return this.#where('TRUE');
  }

  /** Lists the played titles, the last played first. */
  played(limit: number): Played[] {
    // Beside max(), SQLite takes a bare column from the same row.
    return this.#where('last_played NOTNULL GROUP BY title_key, system ORDER BY max(last_played) DESC LIMIT ?', limit);
  }

  /** Takes a title's favourite or picture away, and puts a new one, if given, on one of its games. */
  set(title: Title, column: 'favourite' | 'picture', given?: { game: RecordedGame; value: number | string }): void {
    const none = column === 'favourite' ? 0 : 'NULL';
    this.#userData
      .transaction(() => {
        this.sql(`UPDATE marks SET ${column} = ${none} WHERE ${OF_TITLE}`).run(this.#valuesOf(title));
        if (!given) return;
        this.add(given.game);
        this.retitle(given.game.content, title);
        this.sql(`UPDATE marks SET ${column} = ? WHERE content = ?`).run(given.value, given.game.content);
      })
      .immediate();
  }

  /** Stores a play session's time. `game` is the copy that was started. Tells whether the session is new. */
  recordPlay(given: string, started: number, seconds: number, game?: RecordedGame): boolean {
    return this.#userData
      .transaction(() => {
        const values = { content: this.currentKey(given), started: Math.round(started), seconds };
        const isNew = !this.sql('SELECT 1 FROM plays WHERE content = @content AND started = @started').get(values);
        this.sql(
          `INSERT INTO plays VALUES (@content, @started, @seconds)
           ON CONFLICT DO UPDATE SET seconds = max(seconds, excluded.seconds)`,
        ).run(values);
        this.sql('UPDATE marks SET last_played = max(ifnull(last_played, 0), @started) WHERE content = @content').run(
          values,
        );
        if (isNew && game) {
          this.retitle(values.content, game);
          const update = 'UPDATE marks SET place_json = ?, size = ?, traced_run = 0 WHERE content = ?';
          this.sql(update).run(placeJson(game.place), game.size, values.content);
        }
        return isNew;
      })
      .immediate();
  }

  /** Gives the key that this one has been merged into, or else itself. */
  currentKey(key: string): string {
    return (this.sql('SELECT content FROM former_keys WHERE key = ?').pluck().get(key) as string | undefined) ?? key;
  }

  formerKeys(content: string): string[] {
    return this.sql('SELECT key FROM former_keys WHERE content = ?').pluck().all(content) as string[];
  }

  /** Adds one key's favourite, picture and plays to another's. Call it in a transaction. */
  merge(from: string, to: string, clue: string): void {
    const values = { from, to, clue };
    this.sql(
      `INSERT INTO marks (content, system, title_key, size, favourite, picture, last_played, place_json, clue)
       SELECT @to, system, title_key, size, favourite, picture, last_played, place_json, @clue FROM marks WHERE content = @from
       ON CONFLICT DO UPDATE SET
         favourite = favourite OR excluded.favourite,
         picture = ifnull(picture, excluded.picture),
         place_json = iif(ifnull(excluded.last_played, 0) > ifnull(last_played, 0), excluded.place_json, place_json),
         last_played = max(ifnull(last_played, excluded.last_played), ifnull(excluded.last_played, last_played))`,
    ).run(values);
    this.sql(
      `INSERT INTO plays SELECT @to, started, seconds FROM plays WHERE content = @from
       ON CONFLICT DO UPDATE SET seconds = max(seconds, excluded.seconds)`,
    ).run(values);
    for (const table of ['marks', 'plays']) this.sql(`DELETE FROM ${table} WHERE content = @from`).run(values);
    this.sql('UPDATE former_keys SET content = @to WHERE content = @from').run(values);
    // A title's placeholder may be used again, for another of its versions.
    if (!isTitlePlaceholder(from)) this.sql('REPLACE INTO former_keys VALUES (@from, @to)').run(values);
  }

  #where(condition: string, ...values: unknown[]): StoredRecord[] {
    const rows = this.sql(
      `SELECT content, system, title_key AS key, size, place_json AS place, clue, traced_run AS tracedRun
       FROM marks WHERE ${condition}`,
    ).all(...values) as (Omit<StoredRecord, 'place'> & { place: string | null })[];
    return rows.map((row) => ({
      ...row,
      place: JSON.parse(row.place ?? 'null') ?? undefined,
      clue: row.clue ?? undefined,
    }));
  }

  #valuesOf({ key, system }: Title): Title & { contents: string } {
    const contents = this.#index(
      'SELECT json_group_array(content) FROM games WHERE title_key = ? AND system = ? AND +content IS NOT NULL',
    );
    return { key, system, contents: contents.pluck().get(key, system) as string };
  }
}

/** Makes the key that a record has until its game can be read. */
export const titlePlaceholder = ({ system, key }: Title): string => `${system}/${key.toLowerCase()}`;

export const isTitlePlaceholder = (content: string): boolean => content.includes('/');
