// The API's questions about the library. Zaparoo's word for a game is "media".
import path from 'node:path';

import type { ListedGame, ListingQuery, PlaysQuery, Position } from '../library/index.ts';
import type { Services } from '../services.ts';
import { internalQuery } from './define.ts';
import { finderOf, scriptFor } from './playing.ts';

/** A game, with the script that starts this version of it on any device. */
export interface Media extends ListedGame {
  script: string;
}

type InFolder = ListingQuery & { folder: string };
type PageRequest = { query: ListingQuery; after?: Position; limit: number };

const mediaOf = (services: Services, game: ListedGame): Media => ({
  ...game,
  script: scriptFor(finderOf(services), game.id),
});

export const mediaOperations = {
  mediaPage: internalQuery(({ services }, { query, after, limit }: PageRequest) =>
    services.library.listing.reading(() => {
      const { games, next } = services.library.listing.page(query, after, limit);
      return { games: games.map((game) => mediaOf(services, game)), next };
    }),
  ),
  mediaCount: internalQuery(({ services }, query: InFolder) => services.library.listing.count(query)),
  mediaLetters: internalQuery(({ services }, query: InFolder) => services.library.listing.letters(query)),
  mediaFolders: internalQuery(({ services: { library } }, { folder, systems }: ListingQuery) =>
    folder === undefined ? library.listing.roots(systems) : library.listing.foldersIn(folder, systems),
  ),
  mediaTotal: internalQuery(({ services }) => services.library.listing.total()),
  mediaSystems: internalQuery(({ services }, tags: string[]) => services.library.listing.systems(tags)),
  mediaTags: internalQuery(({ services }, systems: string[]) => services.library.listing.tags(systems)),
  mediaPlays: internalQuery(({ services }, query: PlaysQuery) => services.library.listing.plays(query)),

  /** A relative path may start at any of the library's folders. */
  mediaAt: internalQuery(({ services }, file: string) => {
    const roots = path.isAbsolute(file) ? [''] : services.library.lookup.roots();
    const game = roots.map((root) => services.library.listing.gameAt(path.join(root, file))).find(Boolean);
    return game && mediaOf(services, game);
  }),
  mediaLookup: internalQuery(({ services }, { system, name }: { system: string; name: string }) => {
    const found = finderOf(services).lookup(system, name);
    return (
      found && { ...mediaOf(services, services.library.listing.game(found.game.id!)), confidence: found.confidence }
    );
  }),
  mediaPicture: internalQuery(async ({ services }, { id, longest }: { id: number; longest?: number }) => {
    const picture = await services.library.listing.picture(id, longest);
    return picture && { base64: picture.webp.toString('base64'), isScreenshot: picture.isScreenshot };
  }),
};
