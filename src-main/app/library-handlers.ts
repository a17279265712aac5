import fs from 'node:fs/promises';

import * as v from 'valibot';

import type { LibraryApi } from '../../src-preload/contract.ts';
import type { Backstage } from './backstage.ts';
import { count, type Handlers, nothing, text, texts } from './ipc.ts';

const MOST_TILES = 2000;

const Query = v.object({
  text: v.optional(text),
  system: v.optional(text),
  view: v.optional(v.picklist(['favourites', 'recent'])),
  tags: v.optional(v.pipe(v.array(text), v.maxLength(200))),
  verifiedOnly: v.optional(v.boolean()),
});

export function libraryHandlers(backstage: Backstage): Pick<Handlers, keyof LibraryApi> {
  const { desk, sorter } = backstage;

  async function changing<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } finally {
      backstage.libraryChanged();
    }
  }

  return {
    libraryFolders: [nothing, () => desk.call('libraryFolders', undefined)],
    addLibraryFolders: [
      texts,
      (folders) => changing(desk.call('addLibraryFolders', folders)).finally(() => void backstage.rescan()),
    ],
    removeLibraryFolder: [
      text,
      (folder) => changing(desk.call('removeLibraryFolder', folder)).finally(() => void backstage.rescan()),
    ],
    rescanLibrary: [nothing, () => backstage.rescan()],

    systemCounts: [Query, (query) => desk.call('systemCounts', query)],
    tiles: [
      v.object({ query: Query, offset: count, limit: v.pipe(count, v.maxValue(MOST_TILES)) }),
      (request) => desk.call('tiles', request),
    ],
    letters: [Query, (query) => desk.call('letters', query)],
    libraryTags: [nothing, () => desk.call('libraryTags', undefined)],
    gameDetails: [count, (id) => desk.call('gameDetails', id)],
    setFavourite: [
      v.object({ id: count, favourite: v.boolean() }),
      (request) => changing(desk.call('setFavourite', request)),
    ],
    setArtwork: [
      v.object({ id: count, file: v.optional(text) }),
      (request) => changing(desk.call('setArtwork', request)),
    ],
    fetchArtwork: [
      v.optional(text),
      (system) => changing(backstage.run('artwork', (report) => sorter.call('fetchArtwork', system, report))),
    ],
  };
}

/** Answers a request for a tile's `art`. */
export async function artResponse(backstage: Backstage, url: string): Promise<Response> {
  const bytes = await backstage.desk
    .call('artFile', url)
    .then((file) => (file ? fs.readFile(file) : undefined))
    .catch(() => undefined);
  if (!bytes) return new Response(undefined, { status: 404 });
  const headers = {
    'content-type': 'image/webp',
    'cache-control': 'max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
  };
  return new Response(bytes, { headers });
}
