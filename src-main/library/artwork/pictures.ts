import { randomBytes } from 'node:crypto';
import fs from 'node:fs';

import { parseArtAddress } from './artwork.ts';
import type { Browsing } from '../search/browsing.ts';
import type { Lookup } from '../search/lookup.ts';
import type { LibraryContext } from '../context.ts';
import type { Readying } from '../play-preparer.ts';
import { resizeInto } from './resize.ts';
import type { ScanOptions } from '../scan/scan.ts';
import { fetchThumbnails, thumbnailUrls } from './thumbnails.ts';

/** What the user can do with the pictures of titles. */
export class Pictures {
  readonly #parts: LibraryContext;
  readonly #lookup: Lookup;
  readonly #browsing: Browsing;
  readonly #readying: Readying;

  constructor(parts: LibraryContext, lookup: Lookup, browsing: Browsing, readying: Readying) {
    this.#readying = readying;
    this.#parts = parts;
    this.#lookup = lookup;
    this.#browsing = browsing;
  }

  /** With no `file`, takes away the picture that the user gave. */
  async set(id: number, file?: string): Promise<void> {
    const { artwork, marks } = this.#parts;
    const { version, title } = this.#lookup.findVersion(id);
    const value = `${randomBytes(10).toString('hex')}.webp`;
    if (file) await resizeInto(file, artwork.ownFile(value));
    const game = file ? await this.#readying.toMark(version) : undefined;
    const before = marks.of(title);
    marks.set(title, 'picture', game && { game, value });
    for (const { picture } of before) if (picture) fs.rmSync(artwork.ownFile(picture), { force: true });
    if (game) await this.#readying.shareMarks(game);
  }

  /** The file to show for a tile's `art`, if that is its picture still. */
  async file(url: string): Promise<string | undefined> {
    const { artwork, marks } = this.#parts;
    const address = parseArtAddress(url);
    if (!address) return undefined;
    const { versions, title } = this.#lookup.findVersion(address.id);
    const picture = artwork.pictureOf(versions, marks.of(title));
    return picture?.version === address.version ? artwork.shown(picture) : undefined;
  }

  /** Downloads box art for the titles that have no picture but a screenshot. */
  async fetch(system: string | undefined, watch: ScanOptions = {}): Promise<{ fetched: number; missing: number }> {
    const { artwork, marks } = this.#parts;
    const { artworkSource } = this.#parts.settings.load().settings;
    const wanted = this.#browsing
      .eachTitle({ system }, 0, Infinity, (versions, title) => {
        const kind = artwork.pictureOf(versions, marks.of(title))?.kind;
        const names = versions.flatMap(({ name, files }) => [name, files[0].name]);
        if (kind && kind !== 'screenshot') return [];
        return [{ urls: thumbnailUrls(artworkSource, title.system, names), target: artwork.fetchedFile(title) }];
      })
      .flat();
    return fetchThumbnails(wanted, watch);
  }
}
