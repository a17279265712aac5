import fs from 'node:fs';
import path from 'node:path';

import { canonical, nearestExisting, statOf } from '../files/index.ts';

/** What an inbox's destination looked like when it was last there. It is stored. */
export interface Sighting {
  /** The destination; or, while that is yet to be made, its nearest folder that exists. */
  folder: string;
  /** Where the folder's drive is mounted. */
  mountPoint?: string;
  /** Tells the folder from an empty one in its place. Absent if it was empty itself. */
  identity?: string;
}

function isMountPoint(folder: string): boolean {
  const parent = path.dirname(folder);
  const stats = statOf(folder);
  return !!stats && (parent === folder || stats.dev !== statOf(parent)?.dev);
}

export function isEmptyFolder(folder: string): boolean {
  const listing = fs.opendirSync(folder);
  try {
    return listing.readSync() === null;
  } finally {
    listing.closeSync();
  }
}

function identityOf(folder: string): string {
  const { dev, ino } = fs.statSync(folder, { bigint: true });
  return `${dev}:${ino}`;
}

export function sightingOf(destination: string): Sighting {
  const folder = nearestExisting(destination);
  if (!statOf(folder)?.isDirectory()) return { folder };
  let mountPoint = canonical(folder);
  while (!isMountPoint(mountPoint)) mountPoint = path.dirname(mountPoint);
  return { folder, mountPoint, identity: isEmptyFolder(folder) ? undefined : identityOf(folder) };
}

/** False if the folder has gone, its drive is not mounted, or an empty folder stands where a full one was. */
export function isStillThere({ folder, mountPoint, identity }: Sighting): boolean {
  if (!statOf(folder)?.isDirectory()) return false;
  if (mountPoint && !isMountPoint(mountPoint)) return false;
  return identity === undefined || identity === identityOf(folder) || !isEmptyFolder(folder);
}
