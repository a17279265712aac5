import { dirname } from 'node:path';

import { splitPlainName, tagsOfName } from '../../names/index.ts';
import type { Database } from '../../store/index.ts';
import { traitsOf } from '../../systems/index.ts';
import type { FoundPicture } from '../artwork/found-pictures.ts';
import type { FoundGame } from '../scan/identify.ts';
import { Titles } from '../versions/titles.ts';
import { repage } from './repage.ts';
import { type Sql, statementsOf } from './statements.ts';

export interface DirectoryFacts {
  path: string;
  signature: string;
  device: number;
  inode: number;
  entries: number;
  /** The files in other folders that its sheets name. */
  claims: string[];
}

export interface DirectoryContents extends DirectoryFacts {
  system: string;
  games: FoundGame[];
  pictures: FoundPicture[];
  /** Its rows were made by an earlier edition of the scan, so none of them is kept as it is. */
  isFromOlderScan?: boolean;
}

interface Stored extends Omit<FoundGame, 'hasBattery'> {
  lacksJson: string | null;
  hasBattery: number;
  id: number;
  key: string;
  tagSet: number;
  verified: number;
}

export type IndexChange = (writer: IndexWriter) => void;

interface TagSet {
  id: number;
  /** The games that have been added to it. */
  more: number;
}

const STORED = 'SELECT id, file, entry, name, system, size, stamp, discs, title_key AS key, tag_set AS tagSet, verified, has_battery AS hasBattery, lacks_json AS lacksJson FROM games'; // prettier-ignore

const MARK_STALE = `UPDATE directories SET checked = 'stale' WHERE checked IS NOT NULL`;
const listJson = (names?: readonly string[]): string | null => (names?.length ? JSON.stringify(names) : null);

/** Makes one transaction's changes to the index. Pages and counts are brought up to date before it ends. */
export class IndexWriter {
  readonly #sql: Sql;
  readonly #titles: Titles;
  readonly #keys: string[] = [];
  readonly #tagSets = new Map<string, TagSet>();
  readonly #spellings = new Map<string, TagSet>();
  #changed = false;

  private constructor(sql: Sql, titles: Titles) {
    this.#sql = sql;
    this.#titles = titles;
  }

  /** Tells whether anything that the user can see has changed. */
  static write(index: Database, change: IndexChange, titles = new Titles(statementsOf(index))): boolean {
    const writer = new IndexWriter(statementsOf(index), titles);
    index
      .transaction(() => {
        titles.follow();
        change(writer);
        writer.#finish();
      })
      .immediate();
    return writer.#changed || writer.#keys.length > 0;
  }

  put(contents: DirectoryContents): void {
    const { path, signature, device, inode, entries, claims, system, games, pictures } = contents;
    if (traitsOf(system).hasSets) this.#recheckSets(path, signature);
    const id = this.#sql(
      `INSERT INTO directories (path, signature, device, inode, entries, claims_json) VALUES (?, ?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET signature = excluded.signature, device = excluded.device, inode = excluded.inode,
         entries = excluded.entries, claims_json = excluded.claims_json RETURNING id`,
    )
      .pluck()
      .get(path, signature, device, inode, entries, JSON.stringify(claims)) as number;
    this.#putGames(id, games, contents.isFromOlderScan);
    this.#putPictures(id, system, pictures);
  }

  remove(directory: number): void {
    this.#putGames(directory, []);
    this.#putPictures(directory, '', []);
    this.#sql('DELETE FROM directories WHERE id = ?').run(directory);
  }

  setOffline(directory: number, offline: boolean): void {
    this.#sql('UPDATE directories SET offline = ? WHERE id = ?').run(Number(offline), directory);
    this.#changed = true;
  }

  /** Records what the DATs say of a game, unless its file has changed since `stamp`. */
  setVerified(id: number, stamp: number, verified: boolean, known?: { system: string; name: string }): void {
    const old = this.#sql(`${STORED} WHERE id = ? AND stamp = ?`).get(id, stamp) as Stored | undefined;
    if (!old) return;
    const game = { ...old, ...known };
    if (old.verified === Number(verified) && old.name === game.name && old.system === game.system) return;
    this.#countOut(old);
    this.#sql(
      'UPDATE games SET name = ?, system = ?, title_key = ?, tag_set = ?, own_key = ?, verified = ? WHERE id = ?',
    ).run(game.name, game.system, ...this.#countIn(game), Number(verified), id);
  }

  /** Brings the title and the tags of every game up to date. */
  readNamesAgain(): void {
    const next = this.#sql(
      'SELECT id, name, system, title_key, own_key, tag_set FROM games WHERE id > ? ORDER BY id LIMIT 10000',
    ).raw();
    const update = this.#sql('UPDATE games SET title_key = ?, tag_set = ?, own_key = ? WHERE id = ?');
    type Row = [id: number, name: string, system: string, key: string, ownKey: string | null, tagSet: number];
    for (let rows = next.all(-1) as Row[]; rows.length > 0; rows = next.all(rows.at(-1)![0]) as Row[]) {
      for (const [id, name, system, key, ownKey, tagSet] of rows) {
        const now = this.#titles.keysOf(system, name);
        if (now.key === key && now.ownKey === ownKey && this.#tagSetOf(name).id === tagSet) continue;
        this.#countOut({ key, system, tagSet });
        update.run(...this.#countIn({ name, system }), id);
      }
    }
  }

  /** Records which other files an arcade set needs, and which of those are not there. */
  setNeeds(id: number, needs: readonly string[], lacks: readonly string[]): void {
    const { changes } = this.#sql(
      `UPDATE games SET needs_json = @needs, lacks_json = @lacks
       WHERE id = @id AND (needs_json IS NOT @needs OR (needs_json NOTNULL AND lacks_json IS NOT @lacks))`,
    ).run({ id, needs: listJson(needs), lacks: listJson(lacks) });
    if (changes > 0) this.#changed = true;
  }

  /** Has a changed folder of sets, and its parent, verified again: what a set lacks depends on the files around it. */
  #recheckSets(folder: string, signature: string): void {
    if (this.#sql('SELECT 1 FROM directories WHERE path = ? AND signature = ?').get(folder, signature)) return;
    this.#sql(`${MARK_STALE} AND path IN (?, ?)`).run(folder, dirname(folder));
    this.#changed = true;
  }

  #putGames(directory: number, games: readonly FoundGame[], isFromOlderScan = false): void {
    const stored = this.#sql(`${STORED} WHERE directory = ?`).all(directory) as Stored[];
    const left = new Map(stored.map((game) => [`${game.file}/${game.entry}`, game]));
    const insert = this
      .#sql(`REPLACE INTO games (id, directory, file, entry, name, system, size, stamp, discs, has_battery, lacks_json, title_key, tag_set, own_key)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`);
    let added = false;
    for (const game of games) {
      const { file, entry, name, system, size, stamp, discs } = game;
      const hasBattery = game.hasBattery ? 1 : 0;
      const lacks = listJson(game.lacks);
      const old = left.size > 0 ? left.get(`${file}/${entry}`) : undefined;
      if (old) {
        left.delete(`${file}/${entry}`);
        // A DAT may have told the system that the file does not.
        const hasSameSystem = old.system === system || (system === '' && old.verified);
        if (old.stamp === stamp && hasSameSystem && old.lacksJson === lacks && !isFromOlderScan) {
          if (old.hasBattery !== hasBattery)
            this.#sql('UPDATE games SET has_battery = ? WHERE id = ?').run(hasBattery, old.id);
          continue;
        }
        this.#countOut(old);
      }
      added = true;
      const keys = this.#countIn(game);
      insert.run(old?.id ?? null, directory, file, entry, name, system, size, stamp, discs, hasBattery, lacks, ...keys);
    }
    for (const old of left.values()) {
      this.#countOut(old);
      this.#sql('DELETE FROM games WHERE id = ?').run(old.id);
    }
    if (added) this.#sql(`${MARK_STALE} AND id = ?`).run(directory);
  }

  #putPictures(directory: number, system: string, pictures: readonly FoundPicture[]): void {
    const rows = pictures.map((one) => [one.stem, system, one.rank, one.file, one.stamp, one.description]);
    const stored = this.#sql(
      'SELECT stem, system, rank, file, stamp, description FROM pictures WHERE directory = ? ORDER BY rowid',
    );
    if (JSON.stringify(stored.raw().all(directory)) === JSON.stringify(rows)) return;
    this.#changed = true;
    this.#sql('DELETE FROM pictures WHERE directory = ?').run(directory);
    for (const row of rows) this.#sql('INSERT INTO pictures VALUES (?, ?, ?, ?, ?, ?, ?)').run(directory, ...row);
  }

  /** Counts a game in, and gives the title keys and the tag set of its row. */
  #countIn({ name, system }: Pick<FoundGame, 'name' | 'system'>): [key: string, tagSet: number, ownKey: string | null] {
    const { key, ownKey } = this.#titles.keysOf(system, name);
    const set = this.#tagSetOf(name);
    if (system) {
      this.#keys.push(key);
      set.more++;
    }
    return [key, set.id, ownKey];
  }

  #tagSetOf(name: string): TagSet {
    const spelling = splitPlainName(name)?.[1] ?? name;
    let set = this.#spellings.get(spelling);
    if (!set) this.#spellings.set(spelling, (set = this.#tagSet(tagsOfName(name).join(' '))));
    return set;
  }

  #tagSet(tags: string): TagSet {
    let set = this.#tagSets.get(tags);
    if (!set) {
      const upsert = 'INSERT INTO tag_sets VALUES (NULL, ?, 0) ON CONFLICT DO UPDATE SET games = games RETURNING id';
      this.#tagSets.set(tags, (set = { id: this.#sql(upsert).pluck().get(tags) as number, more: 0 }));
    }
    return set;
  }

  #countOut({ key, system, tagSet }: Pick<Stored, 'key' | 'system' | 'tagSet'>): void {
    if (!system) return;
    this.#keys.push(key);
    this.#sql('UPDATE tag_sets SET games = games - 1 WHERE id = ?').run(tagSet);
  }

  #finish(): void {
    const count = this.#sql('UPDATE tag_sets SET games = games + ? WHERE id = ?');
    for (const { id, more } of this.#tagSets.values()) count.run(more, id);
    repage(this.#sql, this.#keys);
  }
}
