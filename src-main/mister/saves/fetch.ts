import { setTimeout } from 'node:timers/promises';

import { Cancelled, FileError, formatBytes, type Problem, problemAt } from '../../base/index.ts';
import { collect } from '../../files/index.ts';
import { DriveLost, type Seen, seenOf, type FileWorkContext } from '../../journal/index.ts';
import { CARD, type Device } from '../device.ts';
import { type Backups, md5Of, type SaveVersion } from './backups.ts';

const MAX_SAVE_BYTES = 256e6;
/** A core writes a save in place, a sector at a time. One counts as whole once it has stood still for this long. */
const STILL_MS = 500;
const TRIES = 3;
const AT_ONCE = 4;

export type ProgressOptions = Pick<FileWorkContext, 'signal' | 'onProgress'>;

export interface Fetched {
  version: SaveVersion;
  seen: Seen;
  isNew: boolean;
}

/** Gives the core that is running, if it is not the menu. */
export async function runningCore({ live }: Device): Promise<string | undefined> {
  const core = await live?.coreName();
  return core === 'MENU' ? undefined : core;
}

/**
 * Makes sure that `backups` hold what these saves now contain, going by their checksums and never by their dates. One
 * that is not on the device is neither fetched nor a problem.
 */
export async function fetchSaves(
  { drive, live }: Device,
  backups: Backups,
  saves: readonly string[],
  { signal, onProgress, isConflict }: ProgressOptions & { isConflict?: true },
): Promise<{ fetched: Map<string, Fetched>; problems: Problem[] }> {
  const fetched = new Map<string, Fetched>();
  const problems: Problem[] = [];
  const unread = new Map<string, { md5: string; seen: Seen }>();

  async function each(queue: string[], activity: 'checking' | 'writing', work: typeof look): Promise<void> {
    const total = queue.length;
    let ending: Error | undefined;
    async function drain(): Promise<void> {
      for (let save; !ending && !signal?.aborted && (save = queue.shift());) {
        onProgress?.(activity, { done: total - queue.length - 1, total, bytes: 0, totalBytes: 0 });
        try {
          await work(save, `${CARD}/${save}`);
        } catch (error) {
          unread.delete(save);
          if (error instanceof DriveLost) ending = error;
          else problems.push(problemAt(`${CARD}/${save}`, error));
        }
      }
    }
    await Promise.all(Array.from({ length: AT_ONCE }, drain));
    if (ending || signal?.aborted) throw ending ?? new Cancelled();
  }

  async function look(save: string, file: string): Promise<void> {
    unread.delete(save);
    const found = await drive.lstat(file);
    if (!found) return;
    const { kind, size } = found;
    if (kind !== 'file') throw new FileError(file, 'it is not a plain file, and links are not followed');
    if (size > MAX_SAVE_BYTES)
      throw new FileError(file, `over ${formatBytes(MAX_SAVE_BYTES)}, which is too large for a save`);
    const md5 = await drive.md5(file);
    const seen = seenOf(found);
    const version = backups.versionWith(save, md5);
    if (version) fetched.set(save, { version, seen, isNew: false });
    else unread.set(save, { md5, seen });
  }

  async function read(save: string, file: string): Promise<void> {
    const { md5, seen } = unread.get(save)!;
    const bytes = await collect(drive.read(file));
    if (md5Of(bytes) !== md5) return look(save, file);
    fetched.set(save, { version: backups.store(save, bytes, isConflict), seen, isNew: true });
    unread.delete(save);
  }

  await each([...saves], 'checking', look);
  for (let tries = 0; tries < TRIES && unread.size > 0; tries++) {
    if (live) await setTimeout(STILL_MS);
    await each([...unread.keys()], 'writing', read);
  }
  for (const save of unread.keys())
    problems.push({ path: `${CARD}/${save}`, reason: 'it is being written; try again in a moment' });
  return { fetched, problems };
}
