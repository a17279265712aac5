import path from 'node:path/posix';

import { MISTER_CORES, systemById } from '../../systems/index.ts';
import type { Device } from '../device.ts';
import { findCore } from '../play/index.ts';
import { gamesFolder, gamesFolderNamed } from '../sync/index.ts';
import { type MbcSystem, takes } from './systems.ts';

function once<T>(ask: (place: string) => Promise<T>): (place: string) => Promise<T> {
  const asked = new Map<string, Promise<T>>();
  return (place) => asked.get(place) ?? asked.set(place, ask(place)).get(place)!;
}

/** Caches a device's `stat` and `list`. Two hundred systems look into the same few folders, over the network. */
function remembering(device: Device): Device {
  const { drive } = device;
  const stat = once((place) => drive.stat(place));
  const list = once((place) => drive.list(place));
  return { ...device, drive: Object.assign(Object.create(drive), { stat, list }) };
}

/** Finds the games folder that the MiSTer would use, if there is one. */
export async function folderOf(
  device: Device,
  { system = '', folder }: Partial<MbcSystem>,
): Promise<string | undefined> {
  if (!folder && !systemById(system)?.folders.mister) return undefined;
  const { path: place } = folder?.startsWith('/')
    ? { path: folder }
    : await (folder ? gamesFolderNamed(device, folder) : gamesFolder(device, system));
  return (await device.drive.stat(place))?.kind === 'folder' ? place : undefined;
}

/** Lists a system's games folders, with that of a core which it borrows: Game Gear games lie in SMS. */
async function foldersOf(device: Device, system: MbcSystem): Promise<string[]> {
  const { setname, rbf } = system.core ?? {};
  const lender = setname ? MISTER_CORES.find((core) => core.rbf === rbf && !core.setname) : undefined;
  const found = await Promise.all([system, { system: lender?.id }].map((one) => folderOf(device, one)));
  return [...new Set(found)].filter((folder) => folder !== undefined);
}

export function coresOn(device: Device, systems: readonly MbcSystem[]): Promise<string[][]> {
  const seen = remembering(device);
  return Promise.all(
    systems.map(async ({ core }) => {
      const found = core && (await findCore(seen, core.rbf));
      return found ? [found] : [];
    }),
  );
}

export function gamesOn(device: Device, systems: readonly MbcSystem[]): Promise<string[][]> {
  const seen = remembering(device);
  return Promise.all(
    systems.map(async (system) => {
      const games: string[] = [];
      for (const folder of await foldersOf(seen, system))
        for (const { kind, name } of await seen.drive.list(folder))
          if (kind !== 'folder' && !name.startsWith('.') && takes(system, name)) games.push(path.join(folder, name));
      return games.sort();
    }),
  );
}
