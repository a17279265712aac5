import type { Job, LibraryQuery } from '../../src-preload/contract.ts';
import type { Services, JobContext } from '../services.ts';

export type Report = (job: Omit<Job, 'kind'>) => void;
export type RunJob = <T>(report: Report, work: (watch: JobContext) => Promise<T>) => Promise<T>;

/** What the app's worker threads can do with the library. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function libraryTasks(services: Services, job: RunJob) {
  return {
    libraryFolders: () => services.library.describeFolders(),
    addLibraryFolders: (folders: string[]): void => folders.forEach((folder) => services.library.add(folder)),
    removeLibraryFolder: (folder: string): void => services.library.remove(folder),

    systemCounts: (query: LibraryQuery) => services.library.browsing.systemCounts(query),
    tiles: ({ query, offset, limit }: { query: LibraryQuery; offset: number; limit: number }) =>
      services.library.browsing.tiles(query, offset, limit),
    letters: (query: LibraryQuery) => services.library.browsing.letters(query),
    libraryTags: () => services.library.browsing.tags(),
    gameDetails: (id: number) => services.library.browsing.details(id),
    setFavourite: ({ id, favourite }: { id: number; favourite: boolean }) =>
      services.library.setFavourite(id, favourite),
    setArtwork: ({ id, file }: { id: number; file?: string }) => services.library.pictures.set(id, file),
    artFile: (url: string) => services.library.pictures.file(url),

    fetchArtwork: (system: string | undefined, report: Report) =>
      job(report, ({ signal, onProgress }) =>
        services.library.pictures.fetch(system, {
          signal,
          onProgress: (progress) => onProgress?.('downloading', progress),
        }),
      ),
  };
}
