import type {
  GameDetails,
  LibraryFolder,
  LibraryQuery,
  SystemCount,
  SystemCounts,
  Tile,
  Version,
} from '../src-main/library/index.ts';

export type { GameDetails, LibraryFolder, LibraryQuery, SystemCount, SystemCounts, Tile, Version };

export interface LibraryApi {
  libraryFolders(): LibraryFolder[];
  addLibraryFolders(folders: string[]): void;
  removeLibraryFolder(folder: string): void;
  rescanLibrary(): void;

  systemCounts(query: LibraryQuery): SystemCounts;
  tiles(request: { query: LibraryQuery; offset: number; limit: number }): Tile[];
  /** Where each first letter starts among the tiles of a query. `#` is anything but a letter. */
  letters(query: LibraryQuery): { letter: string; index: number }[];
  /** The tags worth filtering by, most used first within each type. */
  libraryTags(): { tag: string; name: string }[];
  gameDetails(id: number): GameDetails;
  setFavourite(request: { id: number; favourite: boolean }): void;
  /** Gives a title a picture of the user's, or with no file takes that away again. */
  setArtwork(request: { id: number; file?: string }): void;
  /** A job: fetches libretro's box art for the titles that have no picture, of one console or of all. */
  fetchArtwork(system: string | undefined): { fetched: number; missing: number };
}
