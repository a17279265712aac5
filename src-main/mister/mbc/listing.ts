import path from 'node:path/posix';

import { systemById } from '../../systems/index.ts';
import { CARD, type Device } from '../device.ts';
import { findCore } from '../play/index.ts';
import { type MbcSystem, takes } from './systems.ts';

function once<T>(ask: (place: string) => Promise<T>): (place: string) => Promise<T> {
  const asked = new Map<string, Promise<T>>();
  return (place) => asked.get(place) ?? asked.set(place, ask(place)).get(place)!;
}

/** Two hundred systems look into the same few folders, and each look crosses the network. */
function remembering(device: Device): Device {
  const { drive } = device;
  const [stat, list] = [once((place) => drive.stat(place)), once((place) => drive.list(place))];
  return { ...device, drive: Object.assign(Object.create(drive), { stat, list }) };
}

/** The games folder that the MiSTer would use, if there is one. */
export async function folderOf(device: Device, { system, folder }: MbcSystem): Promise<string | undefined> {
  const name = folder ?? systemById(system!)?.folders.mister;
  const place = name && path.resolve(CARD, 'games', name);
  return place && (await device.drive.stat(place))?.kind === 'folder' ? place : undefined;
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
      const folder = await folderOf(seen, system);
      if (!folder) return [];
      return (await seen.drive.list(folder))
        .filter(({ kind, name }) => kind !== 'folder' && !name.startsWith('.') && takes(system, name))
        .map(({ name }) => path.join(folder, name))
        .sort();
    }),
  );
}
