import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';

import { FileError, naturally } from '../base/index.ts';

const MAX_ENTRIES = 5000;

export interface FolderListing {
  path: string;
  parent?: string;
  entries: { name: string; path: string; isFolder: boolean }[];
  places: string[];
}

const isFolder = (file: string): Promise<boolean> =>
  fs.stat(file).then(
    (stats) => stats.isDirectory(),
    () => false,
  );

/** The user's own folder, and wherever this system puts cards and drives. */
async function places(): Promise<string[]> {
  const user = path.basename(os.homedir());
  const drives = Array.from('CDEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:\\`);
  const usual =
    process.platform === 'win32' ? drives : [`/media/${user}`, `/run/media/${user}`, '/media', '/mnt', '/Volumes', '/'];
  const present = await Promise.all(usual.map(isFolder));
  return [os.homedir(), ...usual.filter((_, at) => present[at])];
}

/** Lists a folder for the app's own picker, which a pad can work, unlike the system's dialog. */
export async function listFolder(given: string): Promise<FolderListing> {
  let folder = path.resolve(given || os.homedir());
  while (!(await isFolder(folder)) && path.dirname(folder) !== folder) folder = path.dirname(folder);
  try {
    const all = (await fs.readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
    const entries = await Promise.all(
      all.map(async (entry) => {
        const file = path.join(folder, entry.name);
        return {
          name: entry.name,
          path: file,
          isFolder: entry.isSymbolicLink() ? await isFolder(file) : entry.isDirectory(),
        };
      }),
    );
    entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || naturally(a.name, b.name));
    const parent = path.dirname(folder);
    return {
      path: folder,
      parent: parent === folder ? undefined : parent,
      entries: entries.slice(0, MAX_ENTRIES),
      places: await places(),
    };
  } catch (error) {
    throw new FileError(folder, error);
  }
}
