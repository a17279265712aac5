import fs from 'node:fs';

import type { Database } from '../store/index.ts';
import { Browsing } from './browsing.ts';
import { Listing } from './listing.ts';
import { discSetOf, locatedIn } from './located.ts';
import { Lookup } from './lookup.ts';
import { mediaFolders } from './media.ts';
import type { LibraryFolder } from './model.ts';
import { Parts } from './parts.ts';
import { Pictures } from './pictures.ts';
import type { DiscSet, Located, Playable } from './playable.ts';
import { playableRelease, playableStray } from './readying.ts';
import { Scan, type ScanWatch } from './scan.ts';
import { datFiles, verify, type VerifyTools } from './verify.ts';
import { dumpsAt } from './versions.ts';

/** The user's game folders, an index of what is in them, and what the user has made of it. */
export class Library {
  readonly lookup: Lookup;
  readonly browsing: Browsing;
  readonly listing: Listing;
  readonly pictures: Pictures;
  readonly #parts: Parts;

  constructor(home: string, userData: Database, index: Database) {
    this.#parts = new Parts(home, userData, index);
    this.lookup = new Lookup(this.#parts);
    this.browsing = new Browsing(this.#parts, this.lookup);
    this.listing = new Listing(this.#parts, this.lookup);
    this.pictures = new Pictures(this.#parts, this.lookup, this.browsing);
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
  async scan(watch: ScanWatch = {}, only?: readonly string[]): Promise<boolean> {
    const { home, index, folders, marks } = this.#parts;
    const all = folders.indexed();
    const media = all.length > 0 ? mediaFolders(all) : [];
    const roots = all.filter((folder) => !only || only.includes(folder) || !this.folders().includes(folder));
    const changed = await new Scan(home, index, watch).run(roots, media, () => [...folders.indexed(), ...media]);
    if (await marks.follow(watch.signal)) watch.onChange?.();
    return changed;
  }

  verify(tools: VerifyTools): Promise<void> {
    const { home, index, settings } = this.#parts;
    return verify(index, datFiles(home, settings.load().settings), tools);
  }

  async playable(id: number): Promise<Playable> {
    const { release } = this.lookup.version(id);
    return playableRelease(this.#parts.home, this.#parts.marks, release, locatedIn(release));
  }

  /** The id of a later disc gives that disc. */
  locatedOf(id: number): Located {
    return locatedIn(this.lookup.version(id).release, id);
  }

  /** A game together with its other discs, where the index knows of any. */
  discSetAround(game: Located): DiscSet {
    const id = game.id ?? dumpsAt(this.#parts.sql, game.path).find(({ entry }) => entry === game.entry)?.id;
    return id === undefined ? { name: game.name, discs: [game] } : discSetOf(this.lookup.version(id).release);
  }

  /** Reads a game, whether it is in the index or not. */
  async playableOf(game: Located): Promise<Playable> {
    if (game.id === undefined) return playableStray(this.#parts.marks, game);
    return playableRelease(this.#parts.home, this.#parts.marks, this.lookup.version(game.id).release, game);
  }

  /** May be called again and again for one sitting, which `started` stands for. */
  recordPlay(key: string, { started, seconds }: { started: number; seconds: number }): void {
    this.#parts.marks.recordPlay(key, started, seconds);
  }

  async setFavourite(id: number, favourite: boolean): Promise<void> {
    const { release, title } = this.lookup.version(id);
    const { marks } = this.#parts;
    const given = favourite ? { content: await marks.attachAnyway(release.dumps[0]), value: 1 } : undefined;
    marks.set(title, 'favourite', given);
  }
}
