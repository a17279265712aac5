import path from 'node:path';

import { isWithin } from '../../files/index.ts';
import { sharedTitle, tagsOfName } from '../../names/index.ts';
import type { Picture } from '../artwork/artwork.ts';
import { pictureWithin } from '../artwork/resize.ts';
import type { LibraryContext } from '../context.ts';
import { type IndexedFile, filesAt, filesOfTitle } from '../database/indexed-files.ts';
import { oneOf, type Sql } from '../database/statements.ts';
import type { GameRef } from '../playable.ts';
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

type PlayRow = [content: string, system: string, key: string, place: string | null, started: number, seconds: number, sessions: number]; // prettier-ignore

const PLAYS = {
  sessions: { columns: 'started, seconds, 1', grouping: '', order: 'latest' },
  // Beside max(), SQLite takes a bare column from the same row.
  latest: { columns: 'max(started), seconds, count(*)', grouping: 'GROUP BY content', order: 'latest' },
  longest: { columns: 'max(started), total(seconds), count(*)', grouping: 'GROUP BY content', order: 'spent' },
};

const wholePath = ({ path: file, entry }: Pick<IndexedFile, 'path' | 'entry'>): string =>
  entry ? path.join(file, entry) : file;

/** Answers the API's queries, file by file and folder by folder. `Browsing` answers the window's, by title. */
export class Listing {
  readonly #context: LibraryContext;
  readonly #sql: Sql;
  readonly #search: ListingSearch;
  readonly #counts: CountCache;

  constructor(context: LibraryContext) {
    this.#context = context;
    this.#sql = context.sql;
    this.#search = new ListingSearch(context.index, context.sql, context.catalogue);
    this.#counts = new CountCache(this.#sql);
  }

  /** Runs `read` in one transaction, so that its results agree whatever a scan does meanwhile. */
  reading<T>(read: () => T): T {
    return this.#context.reading(read);
  }

  /** Gives one page of games. `next` is there if more follow. */
  page(query: ListingQuery, after: Position | undefined, limit: number): { games: ListedGame[]; next?: Position } {
    return this.reading(() => {
      const found = this.#search.find(query, after, limit + 1);
      const describe = this.#describer();
      const games = found.slice(0, limit).map(([, , , id]) => describe(this.#context.fileWithId(id)));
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
    return this.#counts.total();
  }

  /** Counts each system's games that pass a tag filter. */
  systems(tags?: readonly string[]): Map<string, number> {
    return this.reading(() => this.#counts.systems(this.#search.tagSets(tags)));
  }

  tags(systems: readonly string[] = []): string[] {
    return this.reading(() => this.#counts.tags(systems));
  }

  foldersIn(folder: string, systems: readonly string[] = []): ListedFolder[] {
    return this.reading(() => this.#counts.foldersIn(folder, systems));
  }

  /** Lists the library's folders. For some systems, each is narrowed to the subfolder that holds all their games. */
  roots(systems: readonly string[] = []): ListedFolder[] {
    const narrowed = (folder: ListedFolder): ListedFolder => {
      const [only] = systems.length > 0 ? this.#counts.foldersIn(folder.path, systems) : [];
      return only?.games === folder.games ? narrowed(only) : folder;
    };
    const roots = this.#context.folders.indexed();
    return this.reading(() => roots.flatMap((root) => this.#counts.describe(root, systems) ?? []).map(narrowed));
  }

  game(id: number): ListedGame {
    return this.reading(() => this.#describer()(this.#context.fileWithId(id)));
  }

  /** Finds a game by the path that a listing gives. The disk is not touched. */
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
    const picture = this.#pictureOf(this.#context.findVersion(id).versions);
    if (!picture) return undefined;
    return {
      webp: await pictureWithin(await this.#context.artwork.shown(picture), longest),
      isScreenshot: picture.kind === 'screenshot',
    };
  }

  plays({ systems = [], since = -Infinity, order, before = [Infinity, ''], limit }: PlaysQuery): Play[] {
    const { columns, grouping, order: by } = PLAYS[order];
    const rows = this.#context.gameData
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
    return this.#context.artwork.pictureOf(versions, this.#context.gameData.of(versions[0]!.files[0]));
  }

  /** Makes a function that describes files. It looks at a title once for all its versions. */
  #describer(): (file: IndexedFile) => ListedGame {
    const roots = this.#context.folders.indexed();
    const titles = new Map<string, { versionTags: string[][]; hasCover: boolean }>();
    return (file) => {
      const name = `${file.system}/${file.key}`;
      if (!titles.has(name)) {
        const versions = this.#context.versionsOf(file);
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
