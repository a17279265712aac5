import { createHash } from 'node:crypto';
import path from 'node:path/posix';

import { FileError, UserError } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';
import { type Device, findOn, liveOf, loadOn, planStart } from '../../mister/index.ts';
import { systemById } from '../../systems/index.ts';
import type { Launcher, Running, StartOptions } from '../launcher.ts';
import { follow } from './running.ts';

/** What playing needs of the rest: the app, `serve` and the command line each do these in their own way. */
export interface MisterGround {
  open(): Promise<Device>;
  /** The game's path on the device. It throws if that lacks the game. */
  place(device: Device, game: Playable): Promise<string>;
}

/** Looks for the game's file name in its console's folder, zipped or not. */
export async function placeByName(device: Device, { system, title, path: file, entry }: Playable): Promise<string> {
  const name = file.split(/[\\/]/).at(-1)!;
  const names = entry ? [path.basename(entry), `${name}/${entry}`] : [name];
  for (const one of names) {
    const found = await findOn(device, `${/\.mra$/i.test(one) ? '_Arcade' : system}/${one}`);
    if (found) return found;
  }
  throw new UserError(`${title} is not on ${device.name}. Put ${name} in its console's games folder there.`);
}

/** Starts a file of the device, with whatever its kind of game needs. */
export async function startFile(
  device: Device,
  file: string,
  { system, setname, sameDir }: StartOptions & { system?: string },
): Promise<void> {
  liveOf(device);
  const { load, changes } = await planStart(device, file, { system, setname, sameDir });
  if (changes.length > 0) throw new FileError(file, "start AmigaVision and CD32 games from the MiSTer's own menu");
  await loadOn(device, load);
}

/** A launcher whose `load` puts something on the TV, which is then followed. */
export function launcherThat(
  ground: MisterGround,
  load: (device: Device, game: Playable, options: StartOptions) => Promise<void>,
): Launcher {
  return {
    id: 'mister',
    name: 'MiSTer',
    kind: 'remote',
    canPlay: ({ system, path: file }) => !!systemById(system)?.misterCores || /\.mra$/i.test(file),
    async start(game, options = {}): Promise<Running> {
      const device = await ground.open();
      try {
        const before = await liveOf(device).coreName();
        await load(device, game, options);
        return follow(device, before);
      } catch (error) {
        await device.close();
        throw error;
      }
    },
  };
}

export const misterLauncher = (ground: MisterGround): Launcher =>
  launcherThat(ground, async (device, game, options) => {
    const file = await ground.place(device, game);
    await startFile(device, file, { ...options, system: game.system });
  });

/** Stands in the session for what only the MiSTer has. */
export function gameOnMister(file: string, system = ''): Playable {
  const name = path.basename(file).replace(/\.\w{1,4}$/, '');
  const key = `mister-${createHash('sha1').update(file).digest('hex').slice(0, 16)}`;
  return { key, system, title: name, name, path: file, entry: '' };
}
