import fs from 'node:fs';
import nodePath, { posix } from 'node:path';

import { FileError } from '../../base/index.ts';
import { canonical, isWithin } from '../../files/index.ts';
import { type Drive, DriveLost, localDrive } from '../../journal/index.ts';
import { CARD, type Device } from '../device.ts';

const local = localDrive();

/** Gives an id that tells the card from the folder left when it is pulled. Undefined if that is empty or gone. */
function volumeAt(folder: string, isFirst = false): string | undefined {
  try {
    const { dev, ino } = fs.statSync(folder);
    return isFirst && fs.readdirSync(folder).length === 0 ? undefined : `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** Opens a MiSTer's card in this machine, by the paths that the MiSTer would see. */
export function cardDevice(id: string, name: string, folder: string): Device {
  const top = canonical(folder);
  const volume = volumeAt(top, true);
  if (!volume)
    throw new DriveLost(`${folder}: the folder is missing or empty. Put the MiSTer's card in, and try again.`);
  const isLost = (): boolean => volumeAt(top) !== volume;
  const check = (): void => {
    if (isLost()) throw new DriveLost(`${folder}: the card has been taken out. Put it back, and try again.`);
  };

  function find(path: string, follows: boolean): string | undefined {
    check();
    const whole = posix.resolve('/', path);
    if (whole === CARD) return top;
    if (!whole.startsWith(`${CARD}/`)) return undefined;
    const file = nodePath.join(top, whole.slice(CARD.length));
    return isWithin(top, canonical(follows ? file : nodePath.dirname(file))) ? file : undefined;
  }

  function at(path: string, follows = false): string {
    const file = find(path, follows);
    if (file) return file;
    throw new FileError(path, Object.assign(new Error('it lies outside the card'), { code: 'EOUTSIDE' }));
  }

  /** Runs `work`, and then checks that the card is still in. A pulled card shows as any error, or as a missing file. */
  async function onCard<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      check();
    }
  }

  const ifInside = <T>(path: string, follows: boolean, work: (file: string) => Promise<T>): Promise<T | undefined> =>
    onCard(() => {
      const file = find(path, follows);
      return file ? work(file) : undefined;
    });

  const drive: Drive = {
    address: { kind: 'mister', id },
    stat: (path) => ifInside(path, true, (file) => local.stat(file)),
    lstat: (path) => ifInside(path, false, (file) => local.lstat(file)),
    list: (path) => onCard(() => local.list(at(path, true))),
    async *read(path, start) {
      try {
        yield* local.read(at(path, true), start);
      } finally {
        check();
      }
    },
    write: (path, chunks, options) => onCard(() => local.write(at(path, true), chunks, options)),
    md5: (path, size) => onCard(() => local.md5(at(path, true), size)),
    rename: (from, to) => onCard(() => local.rename(at(from), at(to))),
    unlink: (path) => onCard(() => local.unlink(at(path))),
    makeFolder: (path) => onCard(() => local.makeFolder(at(path))),
    removeFolder: (path) => onCard(() => local.removeFolder(at(path))),
    link: (target, path) => onCard(() => local.link(target, at(path))),
    readLink: (path) => onCard(() => local.readLink(at(path))),
    freeBytes: (path) => ifInside(path, true, (file) => local.freeBytes(file)),
  };
  return {
    id,
    name,
    drive,
    hostPath: (path) => path,
    get isLost() {
      return isLost();
    },
    close: async () => {},
  };
}
