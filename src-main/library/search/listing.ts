import path from 'node:path';

import { isWithin } from '../../files/index.ts';
import { sharedTitle, tagsOfName } from '../../names/index.ts';
import type { Picture } from '../artwork/artwork.ts';
import { type IndexedFile, filesAt, filesOfTitle } from '../database/indexed-files.ts';
import type { GameVersion } from '../versions/versions.ts';
import { CountCache } from './count-cache.ts';
import type {
  LetterGroup,
  ListedGame,
  ListedFolder,
  ListingQuery,
  Play,
  PlaysQuery,
  Position,
} from './listing-model.ts';
import { ListingSearch } from './listing-search.ts';
import type { Lookup } from './lookup.ts';
import type { LibraryContext } from '../context.ts';
import type { GameRef } from '../playable.ts';
import { pictureWithin } from '../artwork/resize.ts';
import { oneOf, type Sql } from '../database/statements.ts';

type PlayRow = [content: string, system: string, key: string, place: string | null, started: number, seconds: number, sessions: number]; // prettier-ignore

const PLAYS = {
  sessions: { columns: 'started, seconds, 1', grouping: '', order: 'latest' },
  // Beside max(), SQLite takes a bare column from the same row.
  latest: { columns: 'max(started), seconds, count(*)', grouping: 'GROUP BY content', order: 'latest' },
  longest: { columns: 'max(started), total(seconds), count(*)', grouping: 'GROUP BY content', order: 'spent' },
};

const wholePath = ({ path: file, entry }: Pick<IndexedFile, 'path' | 'entry'>): string =>
  entry ? path.join(file, entry) : file;

/** The library file by file and folder by folder, as the API shows it. The window shows it by title. */
export class Listing {
  readonly #parts: LibraryContext;
  readonly #lookup: Lookup;
  readonly #sql: Sql;
  readonly #search: ListingSearch;
  readonly #census: CountCache;

  constructor(parts: LibraryContext, lookup: Lookup) {
    this.#parts = parts;
    this.#lookup = lookup;
    this.#sql = parts.sql;
    this.#search = new ListingSearch(parts.index, parts.sql, parts.catalogue);
    this.#census = new CountCache(this.#sql);
  }

  /** So that all the answers given inside agree, whatever a scan does meanwhile. */
  reading<T>(read: () => T): T {
    return this.#parts.reading(read);
  }

  /** `next` is there if more follow. */
  page(query: ListingQuery, after: Position | undefined, limit: number): { games: ListedGame[]; next?: Position } {
    return this.reading(() => {
      const found = this.#search.find(query, after, limit + 1);
      const describe = this.#describer();
      const games = found.slice(0, limit).map(([, , , id]) => describe(this.#lookup.fileWithId(id)));
      return { games, next: found.length > limit ? found[limit - 1] : undefined };
    });
  }

  count(query: ListingQuery & { folder: string }): number {
    return this.reading(() => this.#search.count(query));
  }

  letters(query: ListingQuery & { folder: string }): LetterGroup[] {
    return this.reading(() => this.#search.letters(query));
  }

  total(): number {
    return this.#census.total();
  }

  /** How many games each system has that pass a tag filter. */
  systems(tags?: readonly string[]): Map<string, number> {
    return this.reading(() => this.#census.systems(this.#search.tagSets(tags)));
  }

  tags(systems: readonly string[] = []): string[] {
    return this.reading(() => this.#census.tags(systems));
  }

  foldersIn(folder: string, systems: readonly string[] = []): ListedFolder[] {
    return this.reading(() => this.#census.foldersIn(folder, systems));
  }

  /** The library's folders. For some systems, as far down each as one must go anyway to find their games. */
  roots(systems: readonly string[] = []): ListedFolder[] {
    const narrowed = (folder: ListedFolder): ListedFolder => {
      const [only] = systems.length > 0 ? this.#census.foldersIn(folder.path, systems) : [];
      return only?.games === folder.games ? narrowed(only) : folder;
    };
    const roots = this.#lookup.roots();
    return this.reading(() => roots.flatMap((root) => this.#census.describe(root, systems) ?? []).map(narrowed));
  }

  game(id: number): ListedGame {
    return this.reading(() => this.#describer()(this.#lookup.fileWithId(id)));
  }

  /** By the path that a listing gives. The disk is not touched. */
  gameAt(whole: string): ListedGame | undefined {
    return this.reading(() => {
      for (let place = whole; place !== path.dirname(place); place = path.dirname(place)) {
        const files = filesAt(this.#sql, place);
        const file = files.find((one) => wholePath(one) === whole) ?? (place === whole ? files[0] : undefined);
        if (file) return this.#describer()(file);
      }
      return undefined;
    });
  }

  async picture(id: number, longest?: number): Promise<{ webp: Buffer; isScreenshot: boolean } | undefined> {
    const picture = this.#pictureOf(this.#lookup.findVersion(id).versions);
    if (!picture) return undefined;
    return {
      webp: await pictureWithin(await this.#parts.artwork.shown(picture), longest),
      isScreenshot: picture.kind === 'screenshot',
    };
  }

  plays({ systems = [], since = -Infinity, order, before = [Infinity, ''], limit }: PlaysQuery): Play[] {
    const { columns, grouping, order: by } = PLAYS[order];
    const rows = this.#parts.marks
      .sql(
        `WITH played (content, system, title_key, place_json, latest, spent, sessions) AS (
         SELECT content, system, title_key, place_json, ${columns} FROM plays JOIN marks USING (content)
         WHERE started > @since AND (@systems = '[]' OR system ${oneOf('@systems')}) ${grouping})
       SELECT * FROM played WHERE (latest, content) < (@started, @key) ORDER BY ${by} DESC, content DESC LIMIT @limit`,
      )
      .raw()
      .all({ systems: JSON.stringify(systems), since, started: before[0], key: before[1], limit }) as PlayRow[];
    const describe = this.#describer();
    return this.reading(() =>
      rows.map(([content, system, key, placeJson, started, seconds, sessions]) => {
        const place = JSON.parse(placeJson ?? 'null') as GameRef | null;
        const files = filesOfTitle(this.#sql, { system, key });
        // One that was moved, and has not been read since, is known only by its name.
        const file =
          files.find((one) => place && wholePath(one) === wholePath(place)) ??
          files.find((one) => one.content === content) ??
          files.find((one) => !one.content && (!place || one.name === place.name));
        const game = file && describe(file);
        const [title, where] = game ? [game.title, game.path] : place ? [place.title, wholePath(place)] : [key, ''];
        return { key: content, system, title, path: where, game, started, seconds, sessions };
      }),
    );
  }

  #pictureOf(versions: GameVersion[]): Picture | undefined {
    return this.#parts.artwork.pictureOf(versions, this.#parts.marks.of(versions[0]!.files[0]));
  }

  /** Versions come side by side, and their title is looked at once for all of them. */
  #describer(): (file: IndexedFile) => ListedGame {
    const lookup = this.#lookup;
    const roots = lookup.roots();
    const titles = new Map<string, { versionTags: string[][]; hasCover: boolean }>();
    return (file) => {
      const name = `${file.system}/${file.key}`;
      if (!titles.has(name)) {
        const versions = lookup.versionsOf(file);
        const versionTags = versions.flatMap(({ files }) => files.map((one) => tagsOfName(one.name)));
        titles.set(name, { versionTags, hasCover: !!this.#pictureOf(versions) });
      }
      const { versionTags, hasCover } = titles.get(name)!;
      const tags = tagsOfName(file.name);
      const whole = wholePath(file);
      const root = roots.find((folder) => isWithin(folder, file.directory));
      return {
        id: file.id,
        system: file.system,
        title: sharedTitle(file.name),
        path: whole,
        tags,
        hasCover,
        relativePath: root && whole.slice(path.join(root, path.sep).length),
        ownTags: tags.filter((tag) => versionTags.some((other) => !other.includes(tag))),
      };
    };
  }
}
