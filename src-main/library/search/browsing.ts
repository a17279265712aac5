import { labelOf, sharedTitle, titleKey } from '../../names/index.ts';
import { systemById } from '../../systems/index.ts';
import { artAddress } from '../artwork/artwork.ts';
import type { LibraryContext } from '../context.ts';
import { filesOfTitle } from '../database/indexed-files.ts';
import { letterOf } from '../database/page.ts';
import type { GameRecord } from '../identity/user-game-data.ts';
import {
  type GameDetails,
  type Letter,
  type LibraryQuery,
  type SystemCounts,
  type Tile,
  type Title,
  type Version,
  type VersionSummary,
} from '../model.ts';
import type { DiscSet } from '../playable.ts';
import { discSetOf } from '../versions/game-ref.ts';
import { rankedVersions, type GameVersion } from '../versions/versions.ts';
import { tagTest } from './catalogue.ts';

const systemName = (system: string): string => systemById(system)?.name ?? system;

/** Makes a version's label: its tags, after its own title where its tile has another. */
function labelWithin(title: string, name: string): string {
  const own = sharedTitle(name);
  const isSame = titleKey(own).toLowerCase() === titleKey(sharedTitle(title)).toLowerCase();
  return isSame ? labelOf(name) : [own, labelOf(name)].filter(Boolean).join(' · ');
}

function summaryOf({ name, files, verified, offline, lacks }: GameVersion, title: string): VersionSummary {
  return { id: files[0].id, label: labelWithin(title, name), verified, offline, lacks };
}

function versionOf(version: GameVersion, title: string): Version {
  const { name, tags, files } = version;
  const { path, entry } = files[0];
  const total = (field: 'size' | 'discs'): number => files.reduce((sum, file) => sum + file[field], 0);
  return { ...summaryOf(version, title), name, tags, path, entry, size: total('size'), discs: total('discs') };
}

/** Answers the window's queries, title by title. */
export class Browsing {
  readonly #context: LibraryContext;

  constructor(context: LibraryContext) {
    this.#context = context;
  }

  systemCounts(query: LibraryQuery = {}): SystemCounts {
    return this.#context.reading(() => {
      const count = (view: LibraryQuery['view']): number => this.#titles({ ...query, system: undefined, view }).length;
      const counts = [...this.#context.catalogue.countBySystem(query)];
      const systems = counts.map(([system, tiles]) => ({ system, tiles, name: systemName(system) }));
      systems.sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
      return { systems, favourites: count('favourites'), recent: count('recent') };
    });
  }

  tiles(query: LibraryQuery = {}, offset = 0, limit = Infinity): Tile[] {
    const passes = tagTest(query.tags);
    const matches = ({ tags, verified }: GameVersion): boolean => passes(tags) && (verified || !query.verifiedOnly);
    return this.eachTitle(query, offset, limit, (versions, title) =>
      this.#tile(versions, versions.find(matches) ?? versions[0]!, this.#context.gameData.of(title)),
    );
  }

  /** Lists every version of the titles that match. */
  search(query: LibraryQuery = {}): (Version & { system: string; title: string })[] {
    return this.eachTitle(query, 0, Infinity, (versions, { system }) =>
      versions.map((version) => ({
        ...versionOf(version, this.#titleOf(version)),
        system,
        title: this.#titleOf(version),
      })),
    ).flat();
  }

  letters(query: LibraryQuery = {}): Letter[] {
    return this.#context.reading(() => {
      if (!query.view) return this.#context.catalogue.letters(query);
      const letters = this.#titles(query).map(({ key }) => letterOf(key));
      return [...new Set(letters)].map((letter) => ({ letter, index: letters.indexOf(letter) }));
    });
  }

  tags(): { tag: string; name: string }[] {
    return this.#context.catalogue.tags();
  }

  details(id: number): GameDetails {
    const { versions, version, title } = this.#context.findVersion(id);
    const records = this.#context.gameData.of(title);
    return {
      ...this.#tile(versions, version, records),
      all: versions.map((one) => versionOf(one, this.#titleOf(one))),
      playSeconds: this.#context.gameData.playSeconds(title),
      lastPlayed: records[0]?.lastPlayed ?? undefined,
      description: this.#context.artwork.descriptionOf(versions),
      hasOwnArt: records.some(({ picture }) => picture),
    };
  }

  /** Lists the preferred version of each title that matches, or all of them. */
  discSets(query: LibraryQuery, all = false): DiscSet[] {
    return this.eachTitle(query, 0, Infinity, (versions) =>
      versions.slice(0, all ? undefined : 1).map((version) => discSetOf(this.#context.sql, version)),
    ).flat();
  }

  /** Calls `use` with each matching title's versions. They are ranked now, so a new preference rewrites nothing. */
  eachTitle<T>(
    query: LibraryQuery,
    offset: number,
    limit: number,
    use: (versions: GameVersion[], title: Title) => T,
  ): T[] {
    const regions = this.#context.regions();
    const { sql, titles } = this.#context;
    const visit = (title: Title): T => use(rankedVersions(filesOfTitle(sql, title), regions, titles), title);
    return this.#context.reading(() => this.#titles(query, offset, limit).map(visit));
  }

  #titles(query: LibraryQuery, offset = 0, limit = Infinity): Title[] {
    const { catalogue, gameData } = this.#context;
    if (!query.view) return catalogue.titles(query, offset, limit);
    return catalogue.among(gameData.titles(query.view), query).slice(offset, offset + limit);
  }

  #titleOf({ name, files: [file] }: GameVersion): string {
    return file.isRenamed ? this.#context.titles.follow().of(file.system, file.name).title : sharedTitle(name);
  }

  #tile(versions: GameVersion[], version: GameVersion, records: GameRecord[]): Tile {
    const { id, system } = version.files[0];
    const title = this.#titleOf(version);
    const picture = this.#context.artwork.pictureOf(versions, records);
    return {
      ...summaryOf(version, title),
      system,
      title,
      systemName: systemName(system),
      versions: versions.length,
      favourite: records.some(({ favourite }) => favourite),
      art: picture && artAddress(id, picture),
    };
  }
}
