import { labelOf, sharedTitle } from '../names/index.ts';
import { systemById } from '../systems/index.ts';
import { artAddress } from './artwork.ts';
import { tagTest } from './catalogue.ts';
import { discSetOf } from './game-ref.ts';
import type { Lookup } from './lookup.ts';
import type { Mark } from './user-game-data.ts';
import type { GameDetails, Letter, LibraryQuery, SystemCounts, Tile, Title, Version } from './model.ts';
import { letterOf } from './page.ts';
import type { LibraryContext } from './context.ts';
import type { DiscSet } from './playable.ts';
import { titleKey } from './search-key.ts';
import { dumpsOf, rankedReleases, type GameVersion } from './versions.ts';

const systemName = (system: string): string => systemById(system)?.name ?? system;

/** A version's tags, after its own title where its tile has another. */
function labelUnder(title: string, name: string): string {
  const own = sharedTitle(name);
  const isSame = titleKey(own).toLowerCase() === titleKey(sharedTitle(title)).toLowerCase();
  return isSame ? labelOf(name) : [own, labelOf(name)].filter(Boolean).join(' · ');
}

function versionOf(release: GameVersion, title: string): Version {
  const { name, tags, dumps, verified, offline } = release;
  const { id, path, entry } = dumps[0];
  const total = (field: 'size' | 'discs'): number => dumps.reduce((sum, dump) => sum + dump[field], 0);
  return {
    id,
    name,
    label: labelUnder(title, name),
    tags,
    path,
    entry,
    size: total('size'),
    discs: total('discs'),
    verified,
    offline,
    lacks: release.lacks,
  };
}

/** The library title by title, as the window shows it. */
export class Browsing {
  readonly #parts: LibraryContext;
  readonly #lookup: Lookup;

  constructor(parts: LibraryContext, lookup: Lookup) {
    this.#parts = parts;
    this.#lookup = lookup;
  }

  systemCounts(query: LibraryQuery = {}): SystemCounts {
    return this.#parts.reading(() => {
      const count = (view: LibraryQuery['view']): number => this.#titles({ ...query, system: undefined, view }).length;
      const systems = [...this.#parts.catalogue.tally(query)].map(([system, tiles]) => ({
        system,
        tiles,
        name: systemName(system),
      }));
      systems.sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
      return { systems, favourites: count('favourites'), recent: count('recent') };
    });
  }

  tiles(query: LibraryQuery = {}, offset = 0, limit = Infinity): Tile[] {
    const passes = tagTest(query.tags);
    const matches = ({ tags, verified }: GameVersion): boolean => passes(tags) && (verified || !query.verifiedOnly);
    return this.eachTitle(query, offset, limit, (releases, title) =>
      this.#tile(releases, releases.find(matches) ?? releases[0]!, this.#parts.marks.of(title)),
    );
  }

  /** Every version of the titles that match. */
  search(query: LibraryQuery = {}): (Version & { system: string; title: string })[] {
    return this.eachTitle(query, 0, Infinity, (releases, { system }) =>
      releases.map((release) => ({
        ...versionOf(release, this.#titleOf(release)),
        system,
        title: this.#titleOf(release),
      })),
    ).flat();
  }

  letters(query: LibraryQuery = {}): Letter[] {
    return this.#parts.reading(() => {
      if (!query.view) return this.#parts.catalogue.letters(query);
      const letters = this.#titles(query).map(({ key }) => letterOf(key));
      return [...new Set(letters)].map((letter) => ({ letter, index: letters.indexOf(letter) }));
    });
  }

  tags(): { tag: string; name: string }[] {
    return this.#parts.catalogue.tags();
  }

  details(id: number): GameDetails {
    const { releases, release, title } = this.#lookup.version(id);
    const marks = this.#parts.marks.of(title);
    return {
      ...this.#tile(releases, release, marks),
      all: releases.map((one) => versionOf(one, this.#titleOf(one))),
      playSeconds: this.#parts.marks.playSeconds(title),
      lastPlayed: marks[0]?.lastPlayed ?? undefined,
      description: this.#parts.artwork.descriptionOf(releases),
      hasOwnArt: marks.some(({ picture }) => picture),
    };
  }

  /** The preferred version of each title that matches, or all of them. */
  discSets(query: LibraryQuery, all = false): DiscSet[] {
    return this.eachTitle(query, 0, Infinity, (releases) =>
      releases.slice(0, all ? undefined : 1).map((release) => discSetOf(this.#parts.sql, release)),
    ).flat();
  }

  /** Versions are ranked as they are shown, so a change of preference rewrites nothing. */
  eachTitle<T>(
    query: LibraryQuery,
    offset: number,
    limit: number,
    use: (releases: GameVersion[], title: Title) => T,
  ): T[] {
    const regions = this.#parts.regions();
    return this.#parts.reading(() =>
      this.#titles(query, offset, limit).map((title) =>
        use(rankedReleases(dumpsOf(this.#parts.sql, title), regions, this.#parts.titles), title),
      ),
    );
  }

  #titles(query: LibraryQuery, offset = 0, limit = Infinity): Title[] {
    if (!query.view) return this.#parts.catalogue.titles(query, offset, limit);
    return this.#parts.catalogue.among(this.#parts.marks.titles(query.view), query).slice(offset, offset + limit);
  }

  #titleOf({ name, dumps: [dump] }: GameVersion): string {
    return dump.isRenamed ? this.#parts.titles.follow().of(dump.system, dump.name).title : sharedTitle(name);
  }

  #tile(releases: GameVersion[], release: GameVersion, marks: Mark[]): Tile {
    const { name, dumps, verified, offline } = release;
    const [{ id, system }] = dumps;
    const title = this.#titleOf(release);
    const picture = this.#parts.artwork.pictureOf(releases, marks);
    return {
      id,
      system,
      verified,
      offline,
      title,
      systemName: systemName(system),
      label: labelUnder(title, name),
      versions: releases.length,
      lacks: release.lacks,
      favourite: marks.some(({ favourite }) => favourite),
      art: picture && artAddress(id, picture),
    };
  }
}
