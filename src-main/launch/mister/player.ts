import path from 'node:path/posix';

import { digest } from '../../files/index.ts';
import type { DrivePlan } from '../../journal/index.ts';
import type { Playable } from '../../library/index.ts';
import { type Device, requireLive, loadOn, planStart, volumeOf } from '../../mister/index.ts';
import { systemById } from '../../systems/index.ts';
import type { Launcher, Running, StartOptions } from '../launcher.ts';
import { follow } from './running.ts';

/** What the MiSTer launcher needs from its caller: the app, `serve` or the command line. */
export interface MisterAccess {
  open(): Promise<Device>;
  /** Gives the game's path on the device. One that is missing is sent first, or this throws. */
  place(device: Device, game: Playable, send?: boolean): Promise<string>;
  /** Applies a plan through the journal. */
  apply(device: Device, plan: DrivePlan): Promise<void>;
}

/** Starts a file of the device, with whatever its kind of game needs. */
export async function startFile(
  device: Device,
  file: string,
  { system, setname, sameDir }: StartOptions & { system?: string },
  apply: MisterAccess['apply'],
): Promise<void> {
  requireLive(device);
  const { load, changes } = await planStart(device, file, { system, setname, sameDir });
  const title = `Choose ${path.basename(file)} on ${device.name}`;
  const roots = changes.map((change) => volumeOf(change.path));
  if (changes.length > 0) await apply(device, { title, command: 'mister launch', operations: changes, roots });
  await loadOn(device, load);
}

/** Makes a launcher that calls `load` to start something on the MiSTer, and then follows the running core. */
export function customMisterLauncher(
  access: MisterAccess,
  load: (device: Device, game: Playable, options: StartOptions) => Promise<void>,
): Launcher {
  return {
    id: 'mister',
    name: 'MiSTer',
    kind: 'remote',
    canPlay: ({ system, path: file }) => !!systemById(system)?.misterCores || /\.mra$/i.test(file),
    async start(game, options = {}): Promise<Running> {
      const device = await access.open();
      try {
        const before = await requireLive(device).coreName();
        await load(device, game, options);
        return follow(device, before);
      } catch (error) {
        await device.close();
        throw error;
      }
    },
  };
}

export const misterLauncher = (access: MisterAccess): Launcher =>
  customMisterLauncher(access, async (device, game, options) => {
    const file = await access.place(device, game, options.send);
    await startFile(device, file, { ...options, system: game.system }, access.apply);
  });

/** Describes a file that only the MiSTer has as a game, for the play session. */
export function gameOnMister(file: string, system = ''): Playable {
  const name = path.basename(file).replace(/\.\w{1,4}$/, '');
  const key = `mister-${digest(file, 16)}`;
  return { key, system, title: name, name, path: file, entry: '' };
}
