import fs from 'node:fs';
import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { folded, splitExtension, statOf } from '../../files/index.ts';
import { sharedTitle, titleKey } from '../../names/index.ts';
import type { LibraryContext } from '../context.ts';
import { IN_RANGE, rangeOf } from '../database/directories.ts';
import { filesAt, filesCalled, filesOfTitle, filesWhere, type IndexedFile } from '../database/indexed-files.ts';
import { isListed } from '../database/listed-titles.ts';
import { oneOf, type Sql } from '../database/statements.ts';
import { tagSetsWhere } from '../database/tag-sets.ts';
import type { Played } from '../identity/user-game-data.ts';
import type { Title } from '../model.ts';
import type { GameRef } from '../playable.ts';
import { stampOf } from '../scan/identify.ts';
import { signatureStart } from '../scan/scan.ts';
import { refIn, unindexedGamesIn } from '../versions/game-ref.ts';
import type { GameVersion } from '../versions/versions.ts';
import type { Catalogue } from './catalogue.ts';

export interface GameQuery {
  systems?: readonly string[];
  /** What `fits` needs a game's name, file or entry to hold, in this order. It spares most games that test. */
  pieces?: readonly string[];
  fits?(name: string, file: string, entry: string): boolean;
  passes?(tags: readonly string[]): boolean;
  onlineOnly?: boolean;
}

/** Answers the queries by which a token or a command finds one game. None of them writes. */
export class Lookup {
  readonly #context: LibraryContext;
  readonly #sql: Sql;
  #fits: GameQuery['fits'];

  constructor(context: LibraryContext) {
    this.#context = context;
    this.#sql = context.sql;
    context.index.function('fits', (name: string, file: string, entry: string) =>
      Number(this.#fits!(name, file, entry)),
    );
  }

  /** Lists the library's folders, Cartwright's own among them. */
  roots(): string[] {
    return this.#context.folders.indexed();
  }

  /** Lists the outermost folders that are named after a system. */
  foldersOf(system: string): string[] {
    const all = this.#sql('SELECT path FROM directories WHERE instr(signature, ?) = 1 AND NOT offline ORDER BY path');
    const folders = new Set(all.pluck().all(signatureStart(system)) as string[]);
    return [...folders].filter((folder) => !folders.has(path.dirname(folder)));
  }

  /** Lists the versions of some titles, the preferred one first. */
  versionsOf(...titles: Title[]): GameVersion[] {
    return this.#context.versionsOf(...titles);
  }

  /** Lists the versions that have these titles in their own names, and then the renamed versions of those games. */
  versionsCalled(...titles: Title[]): GameVersion[] {
    const own = titles.flatMap((title) => filesCalled(this.#sql, title));
    const tiles = new Map(
      (own.length > 0 ? own : titles).map((title) => [`${title.system} ${title.key.toLowerCase()}`, title]),
    );
    const ids = new Set(own.map(({ id }) => id));
    const renamed = [...tiles.values()]
      .flatMap((title) => filesOfTitle(this.#sql, title))
      .filter(({ id }) => !ids.has(id));
    return [...this.#context.ranked(own), ...this.#context.ranked(renamed)].sort(
      (a, b) => Number(a.offline) - Number(b.offline),
    );
  }

  fileWithId(id: number): IndexedFile {
    return this.#context.fileWithId(id);
  }

  refOf(file: IndexedFile): GameRef {
    const version = this.versionsOf(file).find(({ files }) => files.some(({ id }) => id === file.id));
    if (!version) throw new UserError('That game is no longer in the library.');
    return refIn(version, file.id);
  }

  /** Lists the ways in which a title's versions spell it. */
  spellings({ key, system }: Title): string[] {
    const names = this.#sql(
      `SELECT name FROM games WHERE title_key = @key AND system = @system AND own_key IS NULL
       UNION ALL SELECT name FROM games WHERE own_key = @key AND system = @system LIMIT 16`,
    ).pluck();
    return [...new Set((names.all({ key, system }) as string[]).map(sharedTitle))];
  }

  /** Tells whether one of the user's DATs has this title, as of the last time that games were verified. */
  isListed(title: Title): boolean {
    return isListed(this.#sql, title);
  }

  similarTitles(...query: Parameters<Catalogue['similarTitles']>): ReturnType<Catalogue['similarTitles']> {
    return this.#context.reading(() => this.#context.catalogue.similarTitles(...query));
  }

  /** Counts each system's titles. */
  countBySystem(): Map<string, number> {
    return this.#context.catalogue.countBySystem({});
  }

  titlesFrom(system: string | undefined, place: number, count: number): Title[] {
    return this.#context.reading(() => this.#context.catalogue.titles({ system }, place, count));
  }

  /** Lists the titles that match, in order. It reads the whole index once. */
  titlesWith({ systems, pieces = [], fits, passes, onlineOnly }: GameQuery): Title[] {
    const sets = passes && tagSetsWhere(this.#sql, passes);
    // LIKE knows the case of ASCII alone, and not that an accent can be a character of its own.
    const like = `%${pieces.join('%').replace(/\P{M}\p{M}+|[^ -~]/gu, '%')}%`.replace(/%+/g, '%');
    this.#fits = fits;
    const conditions = [
      systems ? `system ${oneOf('@systems')}` : `system != ''`,
      like !== '%' &&
        `(file LIKE @like OR (entry != '' AND entry LIKE @like) OR (instr(file, name) != 1 AND name LIKE @like))`,
      sets && `tag_set ${oneOf('@sets')}`,
      onlineOnly && 'directory IN (SELECT id FROM directories WHERE NOT offline)',
      fits && 'fits(name, file, entry)',
    ];
    return this.#sql(
      `SELECT title_key AS key, system FROM games NOT INDEXED WHERE ${conditions.filter(Boolean).join(' AND ')}
       GROUP BY title_key, system ORDER BY title_key, system`,
    ).all({ like, systems: JSON.stringify(systems ?? []), sets: JSON.stringify([...(sets ?? [])]) }) as Title[];
  }

  /** Lists the titles that have a version in a folder or below it, on a drive that is connected. */
  titlesUnder(folder: string): Title[] {
    return this.#sql(
      `SELECT DISTINCT title_key AS key, system FROM directories CROSS JOIN games ON directories.id = directory
       WHERE ${IN_RANGE} AND NOT offline AND system != ''`,
    ).all(rangeOf(folder)) as Title[];
  }

  /** Lists the games on any system that have this name's title, or whose file is so named whatever its extension. */
  filesLike(stem: string): IndexedFile[] {
    const byTitle = ['title_key = ? AND own_key IS NULL', 'own_key = ?'].flatMap((condition) =>
      filesWhere(this.#sql, `${condition} AND system != ''`, titleKey(sharedTitle(stem))),
    );
    const range = `instr(file, name) != 1 AND file COLLATE NOCASE > ? AND file COLLATE NOCASE < ? AND system != ''`;
    const byFile = filesWhere(this.#sql, range, `${stem}.`, `${stem}/`).filter(
      (file) => folded(splitExtension(path.basename(file.path))[0]) === folded(stem),
    );
    return [...new Map([...byTitle, ...byFile].map((file) => [file.id, file])).values()];
  }

  /** Lets `choose` pick one of the games in a regular file, indexed or not. `system` overrides what the file tells. */
  async gameAt(
    filePath: string,
    system: string | undefined,
    choose: <T extends { name: string; entry: string }>(games: T[]) => T | undefined,
  ): Promise<GameRef | undefined> {
    let files = filesAt(this.#sql, filePath);
    if (files.length === 0) files = filesAt(this.#sql, fs.realpathSync.native(filePath));
    const hasChanged = files.some(({ entry }) => entry) && files[0]!.stamp !== stampOf(fs.statSync(filePath));
    if (files.length === 0 || hasChanged) return choose(await unindexedGamesIn(filePath, system));
    const file = choose(files);
    return file && { ...this.refOf(file), ...(system && { system }) };
  }

  /** Picks the best of one title's versions, by their names alone. */
  preferred<T extends { name: string }>(games: readonly T[]): T {
    // The ranking reads no other fields.
    const unknown = { system: '', directory: '', path: '', verified: false, offline: false, lacks: [] as string[] };
    const files = games.map(({ name }, id) => ({ ...unknown, id, name }) as IndexedFile);
    return games[this.#context.ranked(files)[0]!.files[0].id]!;
  }

  /** Lists the played titles, the last played first. */
  played(limit: number): Played[] {
    return this.#context.gameData.played(limit);
  }

  /** Finds the very version that was played, wherever it is now. */
  async whereIs({ content, place, ...title }: Played): Promise<GameRef | undefined> {
    const isPlace = ({ path, entry }: IndexedFile): boolean => path === place?.path && entry === place.entry;
    const versions = this.versionsOf(title).sort(
      (a, b) => Number(b.files.some(isPlace)) - Number(a.files.some(isPlace)),
    );
    const isThere = place && statOf(place.path);
    if (isThere && !versions[0]?.files.some(isPlace)) return place;
    for (const version of versions) {
      const [first] = version.files;
      const read = first.offline ? undefined : await this.#context.identities.quicklyOf(first).catch(() => undefined);
      // Reading it may have moved the record to the game's identity.
      if ((read?.key ?? first.content) === this.#context.gameData.currentKey(content))
        return refIn(version, version.files.find(isPlace)?.id);
    }
    // A hard disk's image changes as it is played.
    return isThere ? refIn(versions[0]!, versions[0]!.files.find(isPlace)!.id) : undefined;
  }
}
