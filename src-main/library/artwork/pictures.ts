import { randomBytes } from 'node:crypto';
import fs from 'node:fs';

import type { LibraryContext } from '../context.ts';
import type { PlayPreparer } from '../play-preparer.ts';
import type { ScanOptions } from '../scan/scan.ts';
import type { Browsing } from '../search/browsing.ts';
import { parseArtAddress } from './artwork.ts';
import { resizeInto } from './resize.ts';
import { fetchThumbnails, thumbnailUrls } from './thumbnails.ts';

/** Sets, serves and downloads the pictures of titles. */
export class Pictures {
  readonly #context: LibraryContext;
  readonly #browsing: Browsing;
  readonly #preparer: PlayPreparer;

  constructor(context: LibraryContext, browsing: Browsing, preparer: PlayPreparer) {
    this.#preparer = preparer;
    this.#context = context;
    this.#browsing = browsing;
  }

  /** Gives a title the user's own picture. With no `file`, removes it. */
  async set(id: number, file?: string): Promise<void> {
    const { artwork, gameData } = this.#context;
    const { version, title } = this.#context.findVersion(id);
    const value = `${randomBytes(10).toString('hex')}.webp`;
    if (file) await resizeInto(file, artwork.ownFile(value));
    const game = file ? await this.#preparer.recordFor(version) : undefined;
    const before = gameData.of(title);
    gameData.set(title, 'picture', game && { game, value });
    for (const { picture } of before) if (picture) fs.rmSync(artwork.ownFile(picture), { force: true });
    if (game) await this.#preparer.linkCopies(game);
  }

  /** Gives the file to show for a tile's `art`, if that is still its picture. */
  async file(url: string): Promise<string | undefined> {
    const { artwork, gameData } = this.#context;
    const address = parseArtAddress(url);
    if (!address) return undefined;
    const { versions, title } = this.#context.findVersion(address.id);
    const picture = artwork.pictureOf(versions, gameData.of(title));
    return picture?.version === address.version ? artwork.shown(picture) : undefined;
  }

  /** Downloads box art for the titles that have no picture but a screenshot. */
  async fetch(system: string | undefined, options: ScanOptions = {}): Promise<{ fetched: number; missing: number }> {
    const { artwork, gameData } = this.#context;
    const { artworkSource } = this.#context.settings.load().settings;
    const wanted = this.#browsing
      .eachTitle({ system }, 0, Infinity, (versions, title) => {
        const kind = artwork.pictureOf(versions, gameData.of(title))?.kind;
        const names = versions.flatMap(({ name, files }) => [name, files[0].name]);
        if (kind && kind !== 'screenshot') return [];
        return [{ urls: thumbnailUrls(artworkSource, title.system, names), target: artwork.fetchedFile(title) }];
      })
      .flat();
    return fetchThumbnails(wanted, options);
  }
}
