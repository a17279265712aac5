import fs from 'node:fs';
import path from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';

import { type Database, isDamage, isSound, open, TooNew } from './database.ts';
import { Lock } from './lock.ts';
import { CACHE_MIGRATIONS } from './migrations.ts';

const LOCK_TIMEOUT_MS = 30_000;
/** Other threads remember rows of these by their ids, so an id must not come back with another meaning. */
const COUNTED = ['games', 'title_pages'];

const channelOf = (home: string): BroadcastChannel => new BroadcastChannel(`Index of ${home}`);
const openAt = (file: string): Database => open(file, CACHE_MIGRATIONS, 'NORMAL');

/** Hears when any thread of this process has had to start the index afresh. Gives the way to stop listening. */
export function onIndexLost(home: string, listener: () => void): () => void {
  const channel = channelOf(home);
  channel.onmessage = listener;
  channel.unref();
  return () => channel.close();
}

/** Runs `mend` under a lock. Every thread meets the same damage at once, so each must look again inside it. */
function inTurn<T>(file: string, mend: (announce: () => void) => T): T {
  const lock = Lock.take(`${file}.lock`, LOCK_TIMEOUT_MS);
  const channel = channelOf(path.dirname(file));
  try {
    return mend(() => channel.postMessage('lost'));
  } finally {
    channel.close();
    lock?.release();
  }
}

function openOrReplace(file: string): Database {
  const attempt = (): Database | undefined => {
    try {
      return openAt(file);
    } catch (error) {
      if (!isDamage((error as Error).cause)) throw error;
    }
  };
  return (
    attempt() ??
    inTurn(file, (announce) => {
      const mended = attempt();
      if (mended) return mended;
      for (const suffix of ['', '-wal', '-shm']) fs.rmSync(file + suffix, { force: true });
      announce();
      return openAt(file);
    })
  );
}

/** Opens the cache, and starts it afresh if damaged. A file of the user's choosing might be anything, and is left. */
export function openCache(home: string, chosenFile?: string): Database {
  if (chosenFile) return openAt(chosenFile);
  try {
    return openOrReplace(path.join(home, 'cache.db'));
  } catch (error) {
    if (!((error as Error).cause instanceof TooNew)) throw error;
    // The newer release may be running, and will want its own again.
    return openOrReplace(path.join(home, `cache-${CACHE_MIGRATIONS.length}.db`));
  }
}

/**
 * Empties the cache if a check finds it damaged. That is for damage that shows only when its page is read. The file is
 * emptied in place, since other threads and processes have it open. Reading it all takes a while, so call this only
 * once an error points to damage.
 */
export function emptyIfDamaged(cache: Database): void {
  if (cache.inTransaction) return;
  inTurn(cache.name, (announce) => {
    if (isSound(cache)) return;
    // DROP TABLE would read the damaged pages. A vacuum copies only what the schema names.
    cache.unsafeMode(true);
    cache.exec('PRAGMA writable_schema = ON; DELETE FROM sqlite_schema; PRAGMA writable_schema = RESET; VACUUM');
    cache.unsafeMode(false);
    cache.transaction(() => {
      for (const migration of CACHE_MIGRATIONS) cache.exec(migration);
      const count = cache.prepare('INSERT INTO sqlite_sequence (name, seq) VALUES (?, unixepoch() / 10)');
      for (const table of COUNTED) count.run(table);
    })();
    announce();
  });
}
