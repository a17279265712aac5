import path from 'node:path/posix';

import { UserError } from '../../base/index.ts';
import { systemByExtension, systemByFolder, systemById, SYSTEMS, traitsOf } from '../../systems/index.ts';
import { type Device, VOLUMES } from '../device.ts';
import { findCore } from './cores.ts';
import { slotFor } from './mgl.ts';

/** Gives the real file of a path that goes on inside a zip, or inside one of AmigaVision's listings. */
export const containerOf = (file: string): string =>
  /^(.*?(?:\.zip|\/listings\/(?:games|demos)\.txt))\/./is.exec(file)?.[1] ?? file;

/** Tells whether a path names a line of one of AmigaVision's listings. */
export const isListingLine = (file: string): boolean => containerOf(file) !== file && /\.txt$/i.test(containerOf(file));

/** Tells a file's console by its folder, unless it is plainly another's, as a `.gg` is among Master System games. */
export function systemOfPath(file: string): string | undefined {
  const folders = path.dirname(file).split('/').slice(3);
  const home = folders.map((folder) => systemById(folder) ?? systemByFolder(folder)).find((one) => one?.misterCores);
  const rbf = home?.misterCores?.[0]?.rbf;
  const sharers = SYSTEMS.filter(({ misterCores }) => rbf && misterCores?.[0]?.rbf === rbf);
  const byExtension = systemByExtension(path.extname(file));
  if (isListingLine(file)) return SYSTEMS.find(({ hasGameListings }) => hasGameListings)?.id;
  const takes = [home, byExtension, ...sharers].find((one) => one?.misterCores?.some((core) => slotFor(core, file)));
  return (takes ?? home ?? byExtension)?.id;
}

function placesFor(given: string): string[] {
  if (given.startsWith('/')) return [path.normalize(given)];
  const [first = '', ...rest] = given.split('/');
  const system = systemById(first);
  const folders = new Set([first, system?.folders.mister ?? first, ...(system?.otherFolders ?? [])]);
  const isListed = system?.hasGameListings && rest.length > 1 && /^(games|demos)$/i.test(rest[0]!);
  const inside = (isListed ? ['listings', `${rest[0]!.toLowerCase()}.txt`, ...rest.slice(1)] : rest).join('/');
  return VOLUMES.flatMap((volume) =>
    ['', 'games'].flatMap((games) => [...folders].map((folder) => path.join(volume, games, folder, inside))),
  );
}

/** Resolves a token's path on the device: absolute, from a games folder, from a system's ID, or a core's prefix. */
export async function findOn(device: Device, given: string): Promise<string | undefined> {
  if (given.split('/').includes('..') || /\p{Cc}/u.test(given))
    throw new UserError(`${JSON.stringify(given)} is no path for a MiSTer. Write it without ".." and line breaks.`);
  const places = placesFor(given.replace(/(?<=.)\/+$/, '')).filter((place) => place.startsWith('/media/'));
  const seen = await Promise.all(places.map((place) => device.drive.stat(containerOf(place))));
  const found = places.find(
    (place, at) => seen[at] && (seen[at].kind !== 'folder' || traitsOf(systemOfPath(place)).setsMayBeFolders),
  );
  return found ?? (places.length > 0 ? findCore(device, given) : undefined);
}
