import { createHash } from 'node:crypto';

import { findFiles, type Found } from './find.ts';
import { OWN_PREFIX } from './paths.ts';

/** The system gives out a limited number of watches, and each file and folder takes one. */
const MAX_WATCHES = 4000;

export interface WatchOptions {
  /** How long the folders must stay unchanged before `onSettled`: a file that is still arriving keeps growing. */
  quiet?: number;
  /** How often to look anyway, which is all there is for folders too large to watch and for most network drives. */
  interval?: number;
  /** Called once at the start and after each change. The next call waits for it. */
  onSettled(): unknown;
}

/** Changes when any of the files does. */
export function fingerprint({ files }: Found): string {
  const hash = createHash('sha1');
  for (const { path, size, modified } of files) hash.update(`${path}\0${size}\0${modified}\0`);
  return hash.digest('hex');
}

/** Watches folders until the function that it gives is called. */
export async function watchFolders(folders: readonly string[], options: WatchOptions): Promise<() => Promise<void>> {
  const { quiet = 2000, interval = 60_000, onSettled } = options;
  const first = findFiles(folders);
  let seen = fingerprint(first);
  let reported: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;
  let busy = false;

  const lookIn = (delay: number): void => {
    clearTimeout(timer);
    if (!stopped) timer = setTimeout(look, delay);
  };
  async function look(): Promise<void> {
    if (busy) return lookIn(quiet);
    const began = Date.now();
    const before = seen;
    const now = fingerprint(findFiles(folders));
    // A slow folder is looked at less often, so that looking never takes more than a twentieth of the time.
    const rest = Math.max(interval, 20 * (Date.now() - began));
    seen = now;
    lookIn(now === before ? rest : quiet);
    if (now !== before || now === reported) return;
    reported = now;
    busy = true;
    try {
      await onSettled();
    } finally {
      busy = false;
    }
  }

  lookIn(quiet);
  const { watch } = await import('chokidar');
  const ignored = (file: string): boolean => file.includes(OWN_PREFIX);
  const watcher =
    first.files.length > MAX_WATCHES ? undefined : watch([...first.roots.keys()], { ignoreInitial: true, ignored });
  let watches = first.files.length;
  watcher
    ?.on('all', (event) => {
      lookIn(quiet);
      watches += event.startsWith('add') ? 1 : event.startsWith('unlink') ? -1 : 0;
      if (watches > MAX_WATCHES) void watcher.close();
    })
    .on('error', () => void watcher.close());
  return async () => {
    stopped = true;
    clearTimeout(timer);
    await watcher?.close();
  };
}
