import fs from 'node:fs';

import { errorCode } from '../base/index.ts';

/** Enough of a file's metadata to tell that it has been changed or replaced. */
export interface Stamp {
  size: number;
  modified: number;
}

export function stampOf(stats: fs.Stats): Stamp {
  return { size: stats.size, modified: stats.mtimeMs };
}

function orNothing(stat: () => fs.Stats | undefined): fs.Stats | undefined {
  try {
    return stat();
  } catch (error) {
    if (['ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** What is at `path`, through any symbolic link. */
export function statOf(path: string): fs.Stats | undefined {
  return orNothing(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Whatever takes up the name `path`, a broken link included. */
export function occupantOf(path: string): fs.Stats | undefined {
  return orNothing(() => fs.lstatSync(path, { throwIfNoEntry: false }));
}

/** Tells whether a file has this size and time. For a symbolic link, its own or its target's will do. */
export function hasStamp(path: string, stamp: Stamp): boolean {
  // Setting a time rounds it, so a file that was put back differs by a fraction of a millisecond.
  const fits = (stats?: fs.Stats): boolean =>
    stats?.size === stamp.size && Math.abs(stats.mtimeMs - stamp.modified) < 0.01;
  return fits(statOf(path)) || fits(occupantOf(path));
}
