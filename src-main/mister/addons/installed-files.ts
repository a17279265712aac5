import { posix } from 'node:path';

import { Cancelled, FileError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import type { Drive, DriveEntry } from '../../journal/index.ts';
import { type AddonRecord, RECORD_NAME } from './record.ts';

const MAX_INSTALLED_FILES = 100_000;

/** Something in an add-on's folder on the device. */
export interface InstalledEntry extends DriveEntry {
  path: string;
  /** Whether it came with the add-on, and is still as it came: for a folder, with all that it holds. */
  isAsReleased: boolean;
  /** The MD5 that a file of this name was released with. */
  released?: string;
  children: InstalledEntry[];
}

/** Tells the add-on's own files from those that were added or changed since. Links are not followed. */
export function installedEntriesOf(
  drive: Drive,
  top: string,
  record?: AddonRecord,
  signal?: AbortSignal,
): Promise<InstalledEntry[]> {
  const files = new Map(record?.files.map(([path, md5]) => [folded(path), md5]));
  const folders = new Set(record?.folders.map(folded));
  let count = 0;
  async function walk(folder: string): Promise<InstalledEntry[]> {
    const all: InstalledEntry[] = [];
    for (const entry of await drive.list(folder)) {
      if (signal?.aborted) throw new Cancelled();
      if (++count > MAX_INSTALLED_FILES)
        throw new FileError(top, 'it holds over 100,000 files; move some of them elsewhere');
      const path = posix.join(folder, entry.name);
      const inside = folded(posix.relative(top, path));
      const children = entry.kind === 'folder' ? await walk(path) : [];
      const released = entry.kind === 'file' ? files.get(inside) : undefined;
      const isAsReleased =
        entry.kind === 'folder'
          ? folders.has(inside) && children.every((child) => child.isAsReleased)
          : inside === RECORD_NAME || (!!released && released === (await drive.md5(path)));
      all.push({ ...entry, path, isAsReleased, released, children });
    }
    return all.sort((a, b) => (a.name < b.name ? -1 : 1));
  }
  return walk(top);
}
