// What the runtime's indexer and inboxes ask of their workers.
import { findFiles, fingerprint, watchFolders } from '../files/index.ts';
import { internalQuery, type OperationContext } from './define.ts';

/** The library's share of the system's watches. Larger folders are rescanned from time to time instead. */
const MAX_WATCHES = 3500;

/** A thread has one watcher for all its sets of folders, so that the limit on its watches holds for them together. */
let stopWatching = async (): Promise<void> => {};

/** Tells the key of each set of folders that has changed and settled. It ends only when it is called again. */
function watch({ emit }: OperationContext, sets: Record<string, string[]>): Promise<void> {
  const fingerprints = new Map<string, string>();
  function onSettled(): void {
    for (const [key, folders] of Object.entries(sets)) {
      const now = fingerprint(findFiles(folders));
      if (fingerprints.get(key) !== now) emit({ kind: 'foldersSettled', key });
      fingerprints.set(key, now);
    }
  }
  return new Promise((resolve, reject) => {
    const folders = Object.values(sets).flat();
    const started = stopWatching().then(() => (folders.length > 0 ? watchFolders(folders, { onSettled }) : undefined));
    started.catch(reject);
    stopWatching = () => started.then((end) => end?.()).then(resolve, reject);
  });
}

export const indexingOperations = {
  watchLibrary: internalQuery(watch, 'scanner'),
  watchInboxes: internalQuery(watch, 'watcher'),

  /** Gives the folders that are small enough to watch. */
  scanLibrary: internalQuery(async ({ services, signal, emit }) => {
    try {
      await services.library.scan({ signal, onChange: () => emit({ kind: 'libraryChanged' }) });
      return services.library.foldersToWatch(MAX_WATCHES);
    } finally {
      await services.close();
    }
  }, 'scanner'),

  /** Compares the library with the DATs. It uses one thread, which leaves the rest to a game. */
  verifyLibrary: internalQuery(({ services, emit }) => {
    const { workerPool, cache } = services.fileWork({}, undefined, 1);
    const onChange = (): void => emit({ kind: 'libraryChanged' });
    return services.library.verify({ workerPool, cache, onChange }).finally(() => services.close());
  }, 'verifier'),
};
