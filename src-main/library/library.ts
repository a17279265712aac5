import fs from 'node:fs';

import type { Database } from '../store/index.ts';
import { filesAt } from './database/indexed-files.ts';
import { Browsing } from './search/browsing.ts';
import { followMarks } from './identity/relink.ts';
import { Listing } from './search/listing.ts';
import { discSetOf, refIn } from './versions/game-ref.ts';
import { Lookup } from './search/lookup.ts';
import { mediaFolders } from './artwork/found-pictures.ts';
import type { LibraryFolder } from './model.ts';
import { LibraryContext } from './context.ts';
import { Pictures } from './artwork/pictures.ts';
import type { DiscSet, GameRef, Playable } from './playable.ts';
import { Readying } from './play-preparer.ts';
import { retitle } from './scan/retitle.ts';
import { Scan, type ScanOptions } from './scan/scan.ts';
import { verify, type VerifyOptions } from './scan/verify.ts';

/** The user's game folders, an index of what is in them, and what the user has made of it. */
export class Library {
  readonly lookup: Lookup;
  readonly browsing: Browsing;
  readonly listing: Listing;
  readonly pictures: Pictures;
  readonly #parts: LibraryContext;
  readonly #readying: Readying;

  constructor(home: string, userData: Database, index: Database) {
    this.#parts = new LibraryContext(home, userData, index);
    this.lookup = new Lookup(this.#parts);
    this.#readying = new Readying(this.#parts);
    this.browsing = new Browsing(this.#parts, this.lookup);
    this.listing = new Listing(this.#parts, this.lookup);
    this.pictures = new Pictures(this.#parts, this.lookup, this.browsing, this.#readying);
  }

  folders(): string[] {
    return this.#parts.folders.chosen();
  }

  get isUnscanned(): boolean {
    return this.#parts.folders.areUnscanned();
  }

  describeFolders(): LibraryFolder[] {
    return this.#parts.folders.described();
  }

  foldersToWatch(mostWatches: number): string[] {
    return this.#parts.folders.fitting(mostWatches);
  }

  add(folder: string): string {
    return this.#parts.folders.add(folder);
  }

  /** Its games go with the next scan. */
  remove(folder: string): void {
    this.#parts.folders.remove(folder);
  }

  /** Drops the folders that `work` makes vanish, which would otherwise pass for an unplugged drive. */
  async droppingVanished<T>(work: () => Promise<T>): Promise<T> {
    const present = this.folders().filter((folder) => fs.existsSync(folder));
    const outcome = await work();
    for (const folder of present) if (!fs.existsSync(folder)) this.remove(folder);
    return outcome;
  }

  /** Brings some folders up to date, or all. Tells whether anything changed. */
  async scan(watch: ScanOptions = {}, only?: readonly string[]): Promise<boolean> {
    const { home, index, folders, titles } = this.#parts;
    const isRetitled = retitle(this.#parts);
    if (isRetitled) watch.onChange?.();
    const all = folders.indexed();
    const media = all.length > 0 ? mediaFolders(all) : [];
    const roots = all.filter((folder) => !only || only.includes(folder) || !this.folders().includes(folder));
    const keptFolders = (): string[] => [...folders.indexed(), ...media];
    const changed = await new Scan(home, index, titles, watch).run(roots, media, keptFolders);
    if (await followMarks(this.#parts, watch.signal)) watch.onChange?.();
    return changed || isRetitled;
  }

  async verify(tools: VerifyOptions): Promise<void> {
    // Clone lists are downloaded with the DATs.
    if (retitle(this.#parts)) tools.onChange?.();
    return verify(this.#parts, tools);
  }

  async playable(id: number): Promise<Playable> {
    const { version } = this.lookup.findVersion(id);
    return this.#readying.prepare(version, refIn(version));
  }

  /** Tells how a game would be launched, for someone who is only looking at it. */
  async preview(id: number): Promise<Playable> {
    return this.#readying.preview(this.lookup.findVersion(id).version);
  }

  /** The id of a later disc gives that disc. */
  refOf(id: number): GameRef {
    return refIn(this.lookup.findVersion(id).version, id);
  }

  /** A game together with its other discs, where the index knows of any. */
  discSetAround(game: GameRef): DiscSet {
    const id = game.id ?? filesAt(this.#parts.sql, game.path).find(({ entry }) => entry === game.entry)?.id;
    if (id === undefined) return { name: game.name, discs: [game] };
    return discSetOf(this.#parts.sql, this.lookup.findVersion(id).version);
  }

  /** Reads a game, whether it is in the index or not. */
  async playableOf(game: GameRef): Promise<Playable> {
    if (game.id === undefined) return this.#readying.prepareUnindexed(game);
    return this.#readying.prepare(this.lookup.findVersion(game.id).version, game);
  }

  /**
   * May be called again and again for one sitting, which `started` stands for. The time is stored when it returns, and the
   * promise is for the game's copies to show it.
   */
  recordPlay(key: string, { started, seconds }: { started: number; seconds: number }): Promise<void> {
    return this.#readying.recordPlay(key, started, seconds);
  }

  async setFavourite(id: number, favourite: boolean): Promise<void> {
    const { version, title } = this.lookup.findVersion(id);
    const game = favourite ? await this.#readying.toMark(version) : undefined;
    this.#parts.marks.set(title, 'favourite', game && { game, value: 1 });
    if (game) await this.#readying.shareMarks(game);
  }
}
