import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';

import { errorCode, FileError } from '../base/index.ts';
import { hashOf, nearestExisting, roomOn } from '../files/index.ts';
import type { Drive, DriveEntry } from './drive.ts';

const at = <T>(file: string, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => {
    throw FileError.at(file, error);
  });

async function look(how: 'stat' | 'lstat', file: string): Promise<DriveEntry | undefined> {
  try {
    const stats = await fs[how](file);
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'other';
    return {
      name: path.basename(file),
      kind,
      size: stats.size,
      modified: Math.round(stats.mtimeMs),
      mode: stats.mode & 0o7777,
    };
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return undefined;
    throw new FileError(file, error);
  }
}

async function* read(file: string, start = 0): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file, { start, highWaterMark: 1 << 20 });
  } catch (error) {
    throw new FileError(file, error);
  }
}

/** This machine's files, by their own paths. */
export const localDrive = (): Drive => ({
  address: { kind: 'local' },
  stat: (file) => look('stat', file),
  lstat: (file) => look('lstat', file),
  async list(folder) {
    const names = await at(folder, fs.readdir(folder));
    return (await Promise.all(names.map((name) => look('lstat', path.join(folder, name))))).filter((one) => !!one);
  },
  read,
  async write(file, chunks, { start = 0, mode, modified } = {}) {
    const handle = await at(file, fs.open(file, start > 0 ? 'a' : 'w'));
    try {
      if (start > 0) await at(file, fs.truncate(file, start));
      for await (const chunk of chunks) await at(file, handle.writeFile(chunk));
      // FAT has no modes, and may refuse them.
      if (mode !== undefined) await handle.chmod(mode).catch(() => {});
      if (modified !== undefined) await handle.utimes(new Date(modified), new Date(modified)).catch(() => {});
      await at(file, handle.sync());
    } finally {
      await at(file, handle.close());
    }
  },
  md5: (file, size) => hashOf('md5', read(file), size),
  async rename(from, to) {
    if (await look('lstat', to)) throw new FileError(to, Object.assign(new Error(), { code: 'EEXIST' }));
    await at(from, fs.rename(from, to));
  },
  unlink: (file) => at(file, fs.unlink(file)),
  makeFolder: (folder) => at(folder, fs.mkdir(folder)),
  removeFolder: (folder) => at(folder, fs.rmdir(folder)),
  link: (target, file) => at(file, fs.symlink(target, file)),
  readLink: (file) => at(file, fs.readlink(file)),
  freeBytes: (file) => fs.statfs(nearestExisting(file)).then(roomOn, () => undefined),
});
