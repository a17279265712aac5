import path from 'node:path';

import type { LibraryQuery, ListedGame, Listing, ListingQuery, PlaysQuery, Position } from '../library/index.ts';
import type { Services } from '../services.ts';
import { type Finder, writeCommand } from '../zapscript/index.ts';

/** A game, with the script that starts this version of it on any device. */
export interface Media extends ListedGame {
  script: string;
}

type InFolder = ListingQuery & { folder: string };

/** The API's questions about the library. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function mediaTasks(services: Services, finder: () => Finder) {
  const listing = (): Listing => services.library.listing;
  const mediaOf = (game: ListedGame): Media => ({
    ...game,
    script: writeCommand({ name: 'launch.title', args: [finder().portableTitle(game.id)] }),
  });

  /** A relative path may start at any of the library's folders. */
  function gameAt(given: string): ListedGame | undefined {
    const roots = path.isAbsolute(given) ? [''] : services.library.lookup.roots();
    return roots.map((root) => listing().gameAt(path.join(root, given))).find(Boolean);
  }

  return {
    mediaPage: ({ query, after, limit }: { query: ListingQuery; after?: Position; limit: number }) =>
      listing().reading(() => {
        const { games, next } = listing().page(query, after, limit);
        return { games: games.map(mediaOf), next };
      }),
    mediaCount: (query: InFolder) => listing().count(query),
    mediaLetters: (query: InFolder) => listing().letters(query),
    mediaFolders: ({ folder, systems }: ListingQuery) =>
      folder === undefined ? listing().roots(systems) : listing().foldersIn(folder, systems),
    mediaTotal: () => listing().total(),
    mediaSystems: (tags: string[]) => listing().systems(tags),
    mediaTags: (systems: string[]) => listing().tags(systems),
    mediaAt(file: string): Media | undefined {
      const game = gameAt(file);
      return game && mediaOf(game);
    },
    mediaLookup({ system, name }: { system: string; name: string }): (Media & { confidence: number }) | undefined {
      const found = finder().lookup(system, name);
      return found && { ...mediaOf(listing().game(found.game.id!)), confidence: found.confidence };
    },
    async mediaPicture({ id, longest }: { id: number; longest?: number }) {
      const picture = await listing().picture(id, longest);
      return picture && { base64: picture.webp.toString('base64'), isScreenshot: picture.isScreenshot };
    },
    systemCounts: () => services.library.browsing.systemCounts(),
    tiles: ({ query, offset, limit }: { query: LibraryQuery; offset: number; limit: number }) =>
      services.library.browsing.tiles(query, offset, limit),
    mediaPlays: (query: PlaysQuery) => listing().plays(query),
  };
}
