import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { statOf, UserError } from '../files/index.ts';
import { SettingsFile } from '../settings/index.ts';
import type { Database } from '../store/index.ts';
import { systemById } from '../systems/index.ts';
import { artAddress, Artwork, parseArtAddress } from './artwork.ts';
import { Catalogue, tagTest } from './catalogue.ts';
import { Folders } from './folders.ts';
import { Listing } from './listing.ts';
import { discSetOf, locatedIn } from './located.ts';
import { Lookup } from './lookup.ts';
import { type Mark, Marks } from './marks.ts';
import { mediaFolders } from './media.ts';
import type { GameDetails, Letter, LibraryFolder, LibraryQuery, Shelves, Tile, Title, Version } from './model.ts';
import { letterOf } from './page.ts';
import type { DiscSet, Located, Playable } from './playable.ts';
import { playableRelease, playableStray } from './readying.ts';
import { resizeInto } from './resize.ts';
import { Scan, type ScanWatch } from './scan.ts';
import { type Sql, statementsOf } from './statements.ts';
import { labelOf, sharedTitle } from './tags.ts';
import { fetchThumbnails, thumbnailUrls } from './thumbnails.ts';
import { datFiles, verify, type VerifyTools } from './verify.ts';
import { dumpsOf, dumpsWhere, rankedReleases, type Release } from './versions.ts';

const systemName = (system: string): string => systemById(system)?.name ?? system;

function versionOf({ name, tags, dumps, verified, offline }: Release): Version {
  const { id, path, entry } = dumps[0];
  const total = (field: 'size' | 'discs'): number => dumps.reduce((sum, dump) => sum + dump[field], 0);
  return {
    id,
    name,
    label: labelOf(name),
    tags,
    path,
    entry,
    size: total('size'),
    discs: total('discs'),
    verified,
    offline,
  };
}

/** The user's game folders, an index of what is in them, and what the user has made of it. */
export class Library {
  readonly lookup: Lookup;
  readonly listing: Listing;
  readonly #home: string;
  readonly #index: Database;
  readonly #sql: Sql;
  readonly #settings: SettingsFile;
  readonly #folders: Folders;
  readonly #catalogue: Catalogue;
  readonly #marks: Marks;
  readonly #artwork: Artwork;
  #preferred?: { stamp: string; regions: string[] };

  constructor(home: string, userData: Database, index: Database) {
    this.#home = home;
    this.#index = index;
    this.#sql = statementsOf(index);
    this.#settings = new SettingsFile(home);
    this.#folders = new Folders(home, userData, this.#sql);
    this.#catalogue = new Catalogue(this.#sql);
    this.#marks = new Marks(userData, this.#sql);
    this.#artwork = new Artwork(home, this.#sql);
    this.lookup = new Lookup({
      index,
      sql: this.#sql,
      catalogue: this.#catalogue,
      folders: this.#folders,
      marks: this.#marks,
      regions: () => this.#regions(),
    });
    this.listing = new Listing({ index, userData, lookup: this.lookup, marks: this.#marks, artwork: this.#artwork });
  }

  folders(): string[] {
    return this.#folders.chosen();
  }

  describeFolders(): LibraryFolder[] {
    return this.#folders.described();
  }

  foldersToWatch(mostWatches: number): string[] {
    return this.#folders.fitting(mostWatches);
  }

  add(folder: string): string {
    return this.#folders.add(folder);
  }

  /** Its games go with the next scan. */
  remove(folder: string): void {
    this.#folders.remove(folder);
  }

  /** Drops the folders that `work` makes vanish, which would otherwise pass for an unplugged drive. */
  async droppingVanished<T>(work: () => Promise<T>): Promise<T> {
    const present = this.folders().filter((folder) => fs.existsSync(folder));
    const outcome = await work();
    for (const folder of present) if (!fs.existsSync(folder)) this.remove(folder);
    return outcome;
  }

  /** Brings some folders up to date, or all. Tells whether anything changed. */
  async scan(watch: ScanWatch = {}, only?: readonly string[]): Promise<boolean> {
    const all = this.#folders.indexed();
    const media = all.length > 0 ? mediaFolders(all) : [];
    const roots = all.filter((folder) => !only || only.includes(folder) || !this.folders().includes(folder));
    const changed = await new Scan(this.#home, this.#index, watch).run(roots, media, () => [
      ...this.#folders.indexed(),
      ...media,
    ]);
    if (await this.#marks.follow(watch.signal)) watch.onChange?.();
    return changed;
  }

  verify(tools: VerifyTools): Promise<void> {
    return verify(this.#index, datFiles(this.#home, this.#settings.load().settings), tools);
  }

  shelves(query: LibraryQuery = {}): Shelves {
    return this.#reading(() => {
      const count = (view: LibraryQuery['view']): number => this.#titles({ ...query, system: undefined, view }).length;
      const systems = [...this.#catalogue.tally(query)].map(([system, tiles]) => ({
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
    const matches = ({ tags, verified }: Release): boolean => passes(tags) && (verified || !query.verifiedOnly);
    return this.#eachTitle(query, offset, limit, (releases, title) =>
      this.#tile(releases, releases.find(matches) ?? releases[0]!, this.#marks.of(title)),
    );
  }

  /** Every version of the titles that match. */
  search(query: LibraryQuery = {}): (Version & { system: string; title: string })[] {
    return this.#eachTitle(query, 0, Infinity, (releases, { system }) =>
      releases.map((release) => ({ ...versionOf(release), system, title: sharedTitle(release.name) })),
    ).flat();
  }

  letters(query: LibraryQuery = {}): Letter[] {
    return this.#reading(() => {
      if (!query.view) return this.#catalogue.letters(query);
      const letters = this.#titles(query).map(({ key }) => letterOf(key));
      return [...new Set(letters)].map((letter) => ({ letter, index: letters.indexOf(letter) }));
    });
  }

  tags(): { tag: string; name: string }[] {
    return this.#catalogue.tags();
  }

  details(id: number): GameDetails {
    const { releases, release, title } = this.#find(id);
    const marks = this.#marks.of(title);
    return {
      ...this.#tile(releases, release, marks),
      all: releases.map(versionOf),
      playSeconds: this.#marks.playSeconds(title),
      lastPlayed: marks[0]?.lastPlayed ?? undefined,
      description: this.#artwork.descriptionOf(releases),
      hasOwnArt: marks.some(({ picture }) => picture),
    };
  }

  async playable(id: number): Promise<Playable> {
    const { release } = this.#find(id);
    return playableRelease(this.#home, this.#marks, release, locatedIn(release));
  }

  /** The id of a later disc gives that disc. */
  locatedOf(id: number): Located {
    return locatedIn(this.#find(id).release, id);
  }

  /** The preferred version of each title that matches, or all of them. */
  discSets(query: LibraryQuery, all = false): DiscSet[] {
    return this.#eachTitle(query, 0, Infinity, (releases) =>
      releases.slice(0, all ? undefined : 1).map(discSetOf),
    ).flat();
  }

  /** A game together with its other discs, where the index knows of any. */
  discSetAround(game: Located): DiscSet {
    const place = [path.dirname(game.path), path.basename(game.path), game.entry];
    const id =
      game.id ?? dumpsWhere(this.#sql, `path = ? AND file = ? AND entry = ? AND system != ''`, ...place)[0]?.id;
    return id === undefined ? { name: game.name, discs: [game] } : discSetOf(this.#find(id).release);
  }

  /** Reads a game, whether it is in the index or not. */
  async playableOf(game: Located): Promise<Playable> {
    if (game.id === undefined) return playableStray(this.#marks, game);
    return playableRelease(this.#home, this.#marks, this.#find(game.id).release, game);
  }

  /** May be called again and again for one sitting, which `started` stands for. */
  recordPlay(key: string, { started, seconds }: { started: number; seconds: number }): void {
    this.#marks.recordPlay(key, started, seconds);
  }

  async setFavourite(id: number, favourite: boolean): Promise<void> {
    const { release, title } = this.#find(id);
    this.#marks.set(title, 'favourite', favourite ? { content: await this.#attach(release), value: 1 } : undefined);
  }

  async setArtwork(id: number, file?: string): Promise<void> {
    const { release, title } = this.#find(id);
    const value = `${randomBytes(10).toString('hex')}.webp`;
    if (file) await resizeInto(file, this.#artwork.ownFile(value));
    const given = file ? { content: await this.#attach(release), value } : undefined;
    const before = this.#marks.of(title);
    this.#marks.set(title, 'picture', given);
    for (const { picture } of before) if (picture) fs.rmSync(this.#artwork.ownFile(picture), { force: true });
  }

  /** The file to show for a tile's `art`, if that is its picture still. */
  async artFile(url: string): Promise<string | undefined> {
    const address = parseArtAddress(url);
    if (!address) return undefined;
    const { releases, title } = this.#find(address.id);
    const picture = this.#artwork.pictureOf(releases, this.#marks.of(title));
    return picture?.version === address.version ? this.#artwork.shown(picture) : undefined;
  }

  async fetchArtwork(system: string | undefined, watch: ScanWatch = {}): Promise<{ fetched: number; missing: number }> {
    const { artworkSource } = this.#settings.load().settings;
    const wanted = this.#eachTitle({ system }, 0, Infinity, (releases, title) => {
      const kind = this.#artwork.pictureOf(releases, this.#marks.of(title))?.kind;
      const names = releases.flatMap(({ name, dumps }) => [name, dumps[0].name]);
      if (kind && kind !== 'screenshot') return [];
      return [{ urls: thumbnailUrls(artworkSource, title.system, names), target: this.#artwork.fetchedFile(title) }];
    }).flat();
    return fetchThumbnails(wanted, watch);
  }

  /** A file that cannot be read just now is marked as one on an absent drive would be. */
  #attach({ dumps: [dump] }: Release): Promise<string> {
    return this.#marks.attach(dump).catch(() => this.#marks.attach({ ...dump, offline: true }));
  }

  #reading<T>(read: () => T): T {
    return this.#index.transaction(read)();
  }

  #titles(query: LibraryQuery, offset = 0, limit = Infinity): Title[] {
    if (!query.view) return this.#catalogue.titles(query, offset, limit);
    return this.#catalogue.among(this.#marks.titles(query.view), query).slice(offset, offset + limit);
  }

  /** Versions are ranked as they are shown, so a change of preference rewrites nothing. */
  #eachTitle<T>(
    query: LibraryQuery,
    offset: number,
    limit: number,
    use: (releases: Release[], title: Title) => T,
  ): T[] {
    const regions = this.#regions();
    return this.#reading(() =>
      this.#titles(query, offset, limit).map((title) => use(rankedReleases(dumpsOf(this.#sql, title), regions), title)),
    );
  }

  #find(id: number): { releases: Release[]; release: Release; title: Title } {
    return this.#reading(() => {
      const [title] = dumpsWhere(this.#sql, `games.id = ? AND system != ''`, id);
      if (!title) throw new UserError('That game is no longer in the library.');
      const releases = rankedReleases(dumpsOf(this.#sql, title), this.#regions());
      return { releases, title, release: releases.find(({ dumps }) => dumps.some((dump) => dump.id === id))! };
    });
  }

  #tile(releases: Release[], { name, dumps: [{ id, system }], verified, offline }: Release, marks: Mark[]): Tile {
    const picture = this.#artwork.pictureOf(releases, marks);
    return {
      id,
      system,
      verified,
      offline,
      title: sharedTitle(name),
      systemName: systemName(system),
      label: labelOf(name),
      versions: releases.length,
      favourite: marks.some(({ favourite }) => favourite),
      art: picture && artAddress(id, picture),
    };
  }

  #regions(): string[] {
    const stats = statOf(this.#settings.path);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
    if (this.#preferred?.stamp !== stamp)
      this.#preferred = { stamp, regions: this.#settings.load().settings.preferredRegions };
    return this.#preferred.regions;
  }
}
