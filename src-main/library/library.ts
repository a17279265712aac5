import fs from 'node:fs';

import type { Database } from '../store/index.ts';
import { mediaFolders } from './artwork/found-pictures.ts';
import { Pictures } from './artwork/pictures.ts';
import { LibraryContext } from './context.ts';
import { filesAt } from './database/indexed-files.ts';
import { relinkRecords } from './identity/relink.ts';
import type { LibraryFolder } from './model.ts';
import { PlayPreparer } from './play-preparer.ts';
import type { DiscSet, GameRef, Playable } from './playable.ts';
import { retitle } from './scan/retitle.ts';
import { Scan, type ScanOptions } from './scan/scan.ts';
import { verify, type VerifyOptions } from './scan/verify.ts';
import { Browsing } from './search/browsing.ts';
import { Listing } from './search/listing.ts';
import { Lookup } from './search/lookup.ts';
import { discSetOf, refIn } from './versions/game-ref.ts';

/** The user's game folders, an index of what is in them, and their favourites, pictures and play time. */
export class Library {
  readonly lookup: Lookup;
  readonly browsing: Browsing;
  readonly listing: Listing;
  readonly pictures: Pictures;
  readonly #context: LibraryContext;
  readonly #preparer: PlayPreparer;

  constructor(home: string, userData: Database, index: Database) {
    this.#context = new LibraryContext(home, userData, index);
    this.lookup = new Lookup(this.#context);
    this.#preparer = new PlayPreparer(this.#context);
    this.browsing = new Browsing(this.#context);
    this.listing = new Listing(this.#context);
    this.pictures = new Pictures(this.#context, this.browsing, this.#preparer);
  }

  folders(): string[] {
    return this.#context.folders.chosen();
  }

  get isUnscanned(): boolean {
    return this.#context.folders.areUnscanned();
  }

  describeFolders(): LibraryFolder[] {
    return this.#context.folders.described();
  }

  foldersToWatch(maxWatchers: number): string[] {
    return this.#context.folders.smallestWithin(maxWatchers);
  }

  add(folder: string): string {
    return this.#context.folders.add(folder);
  }

  /** Removes a folder from the library. Its games go with the next scan. */
  remove(folder: string): void {
    this.#context.folders.remove(folder);
  }

  /** Drops the folders that `work` makes vanish, which would otherwise pass for an unplugged drive. */
  async droppingVanished<T>(work: () => Promise<T>): Promise<T> {
    const present = this.folders().filter((folder) => fs.existsSync(folder));
    const outcome = await work();
    for (const folder of present) if (!fs.existsSync(folder)) this.remove(folder);
    return outcome;
  }

  /** Brings some folders up to date, or all. Tells whether anything changed. */
  async scan(options: ScanOptions = {}, only?: readonly string[]): Promise<boolean> {
    const { folders } = this.#context;
    const isRetitled = retitle(this.#context);
    if (isRetitled) options.onChange?.();
    const all = folders.indexed();
    const media = all.length > 0 ? mediaFolders(all) : [];
    const roots = all.filter((folder) => !only || only.includes(folder) || !this.folders().includes(folder));
    const keptFolders = (): string[] => [...folders.indexed(), ...media];
    const changed = await new Scan(this.#context, options).run(roots, media, keptFolders);
    if (await relinkRecords(this.#context, options.signal)) options.onChange?.();
    return changed || isRetitled;
  }

  async verify(options: VerifyOptions): Promise<void> {
    // Clone lists are downloaded with the DATs.
    if (retitle(this.#context)) options.onChange?.();
    return verify(this.#context, options);
  }

  async playable(id: number): Promise<Playable> {
    const { version } = this.#context.findVersion(id);
    return this.#preparer.prepare(version, refIn(version));
  }

  /** Tells how a game would be launched, for someone who is only looking at it. */
  async preview(id: number): Promise<Playable> {
    return this.#preparer.preview(this.#context.findVersion(id).version);
  }

  /** Gives a reference to the version with this id. The id of a later disc gives that disc. */
  refOf(id: number): GameRef {
    return refIn(this.#context.findVersion(id).version, id);
  }

  /** Gives a game together with its other discs, where the index knows of any. */
  discSetAround(game: GameRef): DiscSet {
    const id = game.id ?? filesAt(this.#context.sql, game.path).find(({ entry }) => entry === game.entry)?.id;
    if (id === undefined) return { name: game.name, discs: [game] };
    return discSetOf(this.#context.sql, this.#context.findVersion(id).version);
  }

  /** Reads a game, whether it is in the index or not. */
  async playableOf(game: GameRef): Promise<Playable> {
    if (game.id === undefined) return this.#preparer.prepareUnindexed(game);
    return this.#preparer.prepare(this.#context.findVersion(game.id).version, game);
  }

  /**
   * Stores the time of the play session that began at `started`, and may be called again as it goes on. The time is
   * stored when it returns; the promise is for the game's copies to show it.
   */
  recordPlay(key: string, { started, seconds }: { started: number; seconds: number }): Promise<void> {
    return this.#preparer.recordPlay(key, started, seconds);
  }

  async setFavourite(id: number, favourite: boolean): Promise<void> {
    const { version, title } = this.#context.findVersion(id);
    const game = favourite ? await this.#preparer.recordFor(version) : undefined;
    this.#context.gameData.set(title, 'favourite', game && { game, value: 1 });
    if (game) await this.#preparer.linkCopies(game);
  }
}
