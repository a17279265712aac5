import fs from 'node:fs';
import path from 'node:path';

import { UserError } from '../base/index.ts';
import { folded, splitExtension, statOf } from '../files/index.ts';
import { sharedTitle } from '../names/index.ts';
import type { Catalogue } from './catalogue.ts';
import { IN_RANGE, rangeOf } from './directories.ts';
import { stampOf } from './identify.ts';
import type { Identities } from './identities.ts';
import { isListed } from './listed-titles.ts';
import { locatedIn, straysIn } from './game-ref.ts';
import type { Played } from './user-game-data.ts';
import type { Title } from './model.ts';
import type { LibraryContext } from './context.ts';
import type { GameRef } from './playable.ts';
import { signatureStart } from './scan.ts';
import { titleKey } from './search-key.ts';
import { oneOf, type Sql } from './statements.ts';
import { tagSetsWhere } from './tag-sets.ts';
import {
  type IndexedFile,
  dumpsAt,
  dumpsCalled,
  dumpsOf,
  dumpsWhere,
  rankedReleases,
  type GameVersion,
} from './versions.ts';

export interface GameQuery {
  systems?: readonly string[];
  /** What `fits` needs a game's name, file or entry to hold, in this order. It spares most games that test. */
  pieces?: readonly string[];
  fits?(name: string, file: string, entry: string): boolean;
  passes?(tags: readonly string[]): boolean;
  onlineOnly?: boolean;
}

/** The questions that finding one game asks of the index. None of them writes. */
export class Lookup {
  readonly #parts: LibraryContext;
  readonly #sql: Sql;
  readonly #identities: Identities;
  #fits: GameQuery['fits'];

  constructor(parts: LibraryContext, identities: Identities) {
    this.#identities = identities;
    this.#parts = parts;
    this.#sql = parts.sql;
    parts.index.function('fits', (name: string, file: string, entry: string) => Number(this.#fits!(name, file, entry)));
  }

  /** The library's folders, Cartwright's own among them. */
  roots(): string[] {
    return this.#parts.folders.indexed();
  }

  /** The outermost folders that are named after a system. */
  foldersOf(system: string): string[] {
    const all = this.#sql('SELECT path FROM directories WHERE instr(signature, ?) = 1 AND NOT offline ORDER BY path');
    const folders = new Set(all.pluck().all(signatureStart(system)) as string[]);
    return [...folders].filter((folder) => !folders.has(path.dirname(folder)));
  }

  /** The versions of some titles, the preferred one first. */
  releases(...titles: Title[]): GameVersion[] {
    return this.ranked(titles.flatMap((title) => dumpsOf(this.#sql, title)));
  }

  ranked(dumps: readonly IndexedFile[]): GameVersion[] {
    return rankedReleases(dumps, dumps.length > 1 ? this.#parts.regions() : [], this.#parts.titles);
  }

  /** The versions that have these titles in their own names, and after them the renamed versions of those games. */
  called(...titles: Title[]): GameVersion[] {
    const own = titles.flatMap((title) => dumpsCalled(this.#sql, title));
    const tiles = new Map(
      (own.length > 0 ? own : titles).map((title) => [`${title.system} ${title.key.toLowerCase()}`, title]),
    );
    const ids = new Set(own.map(({ id }) => id));
    const renamed = [...tiles.values()].flatMap((title) => dumpsOf(this.#sql, title)).filter(({ id }) => !ids.has(id));
    return [...this.ranked(own), ...this.ranked(renamed)].sort((a, b) => Number(a.offline) - Number(b.offline));
  }

  dump(id: number): IndexedFile {
    const [dump] = dumpsWhere(this.#sql, `games.id = ? AND system != ''`, id);
    if (!dump) throw new UserError('That game is no longer in the library.');
    return dump;
  }

  /** The version that a dump is of, among all its title's. */
  version(id: number): { title: Title; releases: GameVersion[]; release: GameVersion } {
    return this.#parts.reading(() => {
      const title = this.dump(id);
      const releases = this.releases(title);
      return { title, releases, release: releases.find(({ dumps }) => dumps.some((dump) => dump.id === id))! };
    });
  }

  located(dump: IndexedFile): GameRef {
    const release = this.releases(dump).find(({ dumps }) => dumps.some(({ id }) => id === dump.id));
    if (!release) throw new UserError('That game is no longer in the library.');
    return locatedIn(release, dump.id);
  }

  /** The ways in which a title's versions spell it. */
  spellings({ key, system }: Title): string[] {
    const names = this.#sql(
      `SELECT name FROM games WHERE title_key = @key AND system = @system AND own_key IS NULL
       UNION ALL SELECT name FROM games WHERE own_key = @key AND system = @system LIMIT 16`,
    ).pluck();
    return [...new Set((names.all({ key, system }) as string[]).map(sharedTitle))];
  }

  /** Whether one of the user's DATs has this title, as of the last time that games were verified. */
  isListed(title: Title): boolean {
    return isListed(this.#sql, title);
  }

  alike(...query: Parameters<Catalogue['alike']>): ReturnType<Catalogue['alike']> {
    return this.#parts.reading(() => this.#parts.catalogue.alike(...query));
  }

  /** How many titles each system has. */
  tally(): Map<string, number> {
    return this.#parts.catalogue.tally({});
  }

  titlesFrom(system: string | undefined, place: number, count: number): Title[] {
    return this.#parts.reading(() => this.#parts.catalogue.titles({ system }, place, count));
  }

  /** In order of title. It reads the whole index once. */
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
    ).all({
      like,
      systems: JSON.stringify(systems ?? []),
      sets: JSON.stringify([...(sets ?? [])]),
    }) as Title[];
  }

  /** The titles that have a version in a folder or below it, on a drive that is connected. */
  titlesUnder(folder: string): Title[] {
    return this.#sql(
      `SELECT DISTINCT title_key AS key, system FROM directories CROSS JOIN games ON directories.id = directory
       WHERE ${IN_RANGE} AND NOT offline AND system != ''`,
    ).all(rangeOf(folder)) as Title[];
  }

  /** The games on any system that have the title of this name, or whose file is so named whatever its extension. */
  dumpsLike(stem: string): IndexedFile[] {
    const byTitle = ['title_key = ? AND own_key IS NULL', 'own_key = ?'].flatMap((condition) =>
      dumpsWhere(this.#sql, `${condition} AND system != ''`, titleKey(sharedTitle(stem))),
    );
    const range = `instr(file, name) != 1 AND file COLLATE NOCASE > ? AND file COLLATE NOCASE < ? AND system != ''`;
    const byFile = dumpsWhere(this.#sql, range, `${stem}.`, `${stem}/`).filter(
      (dump) => folded(splitExtension(path.basename(dump.path))[0]) === folded(stem),
    );
    return [...new Map([...byTitle, ...byFile].map((dump) => [dump.id, dump])).values()];
  }

  /** The one that `choose` takes of the games in a regular file, indexed or not. `system` overrides what it tells. */
  async gameAt(
    file: string,
    system: string | undefined,
    choose: <T extends { name: string; entry: string }>(games: T[]) => T | undefined,
  ): Promise<GameRef | undefined> {
    let dumps = dumpsAt(this.#sql, file);
    if (dumps.length === 0) dumps = dumpsAt(this.#sql, fs.realpathSync.native(file));
    const hasChanged = dumps.some(({ entry }) => entry) && dumps[0]!.stamp !== stampOf(fs.statSync(file));
    if (dumps.length === 0 || hasChanged) return choose(await straysIn(file, system));
    const dump = choose(dumps);
    return dump && { ...this.located(dump), ...(system && { system }) };
  }

  /** The best of one title's versions, by their names alone. */
  preferred<T extends { name: string }>(games: readonly T[]): T {
    const unknown = { system: '', key: '', directory: '', path: '', entry: '', size: 0, stamp: 0, discs: 1 };
    const dumps = games.map(({ name }, id) => ({
      ...unknown,
      id,
      name,
      verified: false,
      offline: false,
      content: null,
      isRenamed: false,
      lacks: [],
    }));
    return games[this.ranked(dumps)[0]!.dumps[0].id]!;
  }

  /** One for each title, the last played first. */
  played(limit: number): Played[] {
    return this.#parts.marks.played(limit);
  }

  /** The very version that was played, wherever it is now. */
  async whereIs({ content, place, ...title }: Played): Promise<GameRef | undefined> {
    const isPlace = ({ path, entry }: IndexedFile): boolean => path === place?.path && entry === place.entry;
    const releases = this.releases(title).sort((a, b) => Number(b.dumps.some(isPlace)) - Number(a.dumps.some(isPlace)));
    const isThere = place && statOf(place.path);
    if (isThere && !releases[0]?.dumps.some(isPlace)) return place;
    for (const release of releases) {
      const [first] = release.dumps;
      const read = first.offline ? undefined : await this.#identities.quicklyOf(first).catch(() => undefined);
      // Reading it may have moved the mark to the game's identity.
      if ((read?.key ?? first.content) === this.#parts.marks.currentKey(content))
        return locatedIn(release, release.dumps.find(isPlace)?.id);
    }
    // A hard disk's image changes as it is played.
    return isThere ? locatedIn(releases[0]!, releases[0]!.dumps.find(isPlace)!.id) : undefined;
  }
}
