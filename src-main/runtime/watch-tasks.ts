import { findFiles, fingerprint, watchFolders } from '../files/index.ts';

type WatchSets = (sets: Record<string, string[]>, onSettled: (key: string) => void) => Promise<void>;

/** A thread has one watcher for all its sets of folders, so that the bound on its watches holds for them together. */
export function watchTasks(): { watch: WatchSets } {
  let stop = async (): Promise<void> => {};
  return {
    /** Tells the key of each set of folders that has changed and settled. It ends only when it is called again. */
    watch: (sets, onSettled) =>
      new Promise((resolve, reject) => {
        const told = new Map<string, string>();
        const tell = (): void => {
          for (const [key, folders] of Object.entries(sets)) {
            const now = fingerprint(findFiles(folders));
            if (told.get(key) !== now) onSettled(key);
            told.set(key, now);
          }
        };
        const folders = Object.values(sets).flat();
        const started = stop().then(() =>
          folders.length > 0 ? watchFolders(folders, { onSettled: tell }) : undefined,
        );
        started.catch(reject);
        stop = () => started.then((end) => end?.()).then(resolve, reject);
      }),
  };
}
