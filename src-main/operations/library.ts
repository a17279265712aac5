import * as v from 'valibot';

import { countOf } from '../base/index.ts';
import { systemById } from '../systems/index.ts';
import { internalQuery, job, query } from './define.ts';
import { count, nothing, text, texts } from './schemas.ts';

const MAX_TILES = 2000;

const QuerySchema = v.object({
  text: v.optional(text),
  system: v.optional(text),
  view: v.optional(v.picklist(['favourites', 'recent'])),
  tags: v.optional(v.pipe(v.array(text), v.maxLength(200))),
  verifiedOnly: v.optional(v.boolean()),
});

export const libraryOperations = {
  libraryFolders: query({ input: nothing, run: ({ services }) => services.library.describeFolders() }),
  addLibraryFolders: query({
    input: texts,
    changes: ['library', 'libraryFolders'],
    run: ({ services }, folders) => folders.forEach((folder) => services.library.add(folder)),
  }),
  removeLibraryFolder: query({
    input: text,
    changes: ['library', 'libraryFolders'],
    run: ({ services }, folder) => services.library.remove(folder),
  }),

  systemCounts: query({
    input: QuerySchema,
    run: ({ services }, query) => services.library.browsing.systemCounts(query),
  }),
  tiles: query({
    input: v.object({ query: QuerySchema, offset: count, limit: v.pipe(count, v.maxValue(MAX_TILES)) }),
    run: ({ services }, { query, offset, limit }) => services.library.browsing.tiles(query, offset, limit),
  }),
  /** Tells where each first letter starts among the tiles of a query. `#` is anything but a letter. */
  letters: query({ input: QuerySchema, run: ({ services }, query) => services.library.browsing.letters(query) }),
  /** Lists the tags worth filtering by, most used first within each type. */
  libraryTags: query({ input: nothing, run: ({ services }) => services.library.browsing.tags() }),
  gameDetails: query({ input: count, run: ({ services }, id) => services.library.browsing.details(id) }),

  setFavourite: query({
    input: v.object({ id: count, favourite: v.boolean() }),
    changes: ['library'],
    run: ({ services }, { id, favourite }) => services.library.setFavourite(id, favourite),
  }),
  /** Gives a title a picture of the user's, or with no file takes that away again. */
  setArtwork: query({
    input: v.object({ id: count, file: v.optional(text) }),
    changes: ['library'],
    run: ({ services }, { id, file }) => services.library.pictures.set(id, file),
  }),
  artFile: internalQuery(({ services }, url: string) => services.library.pictures.file(url)),

  /** Downloads libretro's box art for the titles that have no picture, of one console or of all. */
  fetchArtwork: job({
    input: v.optional(text),
    worker: 'downloads',
    changes: ['library'],
    label: (system) => ({ title: `Download box art${system ? ` for ${systemById(system)?.name ?? system}` : ''}` }),
    run: ({ services, signal, onProgress }, system) =>
      services.library.pictures.fetch(system, {
        signal,
        onProgress: (progress) => onProgress?.('downloading', progress),
      }),
    summary: ({ fetched, missing }) => ({
      message: `${countOf(fetched, 'picture')} downloaded, ${missing} not found.`,
    }),
  }),
};
