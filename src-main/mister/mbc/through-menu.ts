import path from 'node:path/posix';
import { setTimeout as sleep } from 'node:timers/promises';

import { FileError, UserError } from '../../base/index.ts';
import { CARD, type Device } from '../device.ts';
import { loadOn, requireCore } from '../play/index.ts';
import { checkKeyboard, pressOn } from './input.ts';
import { folderOf } from './listing.ts';
import type { Waits } from './sequence.ts';
import { type MbcSystem, rbfOf } from './systems.ts';

/** Its name puts it first in the MiSTer's list of files. */
const LINK_FOLDER = ' !MBC';
/** To the top, down past "..", into that folder, to its last entry, and open that. */
const TO_THE_LINK = 'HDOFO';

/** Makes room for the link, and gives its path. It has the game's name, because a MiSTer names saves after it. */
async function usualLink(device: Device, system: MbcSystem, file: string): Promise<string> {
  const games = await folderOf(device, system);
  if (!games) throw new UserError(`${device.name} has no games folder "${system.folder}". Make it; it may be empty.`);
  const folder = path.join(games, LINK_FOLDER);
  const left = (await device.drive.stat(folder)) ? await device.drive.list(folder) : [];
  // A run that was cut off leaves its link, which the keys could pick in place of the new one.
  for (const { name } of left) {
    const old = path.join(folder, name);
    if ((await device.drive.lstat(old))?.kind !== 'link')
      throw new FileError(old, 'the menu could pick this in place of the game. Move it out of that folder');
    await device.drive.unlink(old);
  }
  return path.join(folder, path.basename(file));
}

/** Loads a game into a core that takes no MGL, by linking it to where known keys find it in the core's menu. */
export async function loadThroughMenu(
  device: Device,
  { system, file, core }: { system: MbcSystem; file: string; core: string },
  waits: Waits,
  signal?: AbortSignal,
): Promise<void> {
  const { drive } = device;
  const { sequence, link: given } = system.menu!;
  const keys = given ? sequence : sequence + TO_THE_LINK;
  await checkKeyboard(device, keys);
  const coreFile = await requireCore(device, rbfOf(core));
  if (!(await drive.stat(file))) throw new FileError(file, "the core's menu cannot be led to a game inside a zip");
  const link = given ? path.resolve(CARD, given) : await usualLink(device, system, file);
  if (await drive.lstat(link)) throw new FileError(link, 'this is in the way. Choose another MBC_CUSTOM_LINK');

  const missing: string[] = [];
  for (let folder = path.dirname(link); !(await drive.stat(folder)); folder = path.dirname(folder))
    missing.unshift(folder);
  const undo: (() => Promise<void>)[] = [];
  try {
    for (const folder of missing) {
      await drive.makeFolder(folder);
      undo.unshift(() => drive.removeFolder(folder));
    }
    await drive.link(device.hostPath(file), link);
    undo.unshift(() => drive.unlink(link));
    await loadOn(device, coreFile);
    await sleep(waits.core, undefined, { signal });
    await pressOn(device, keys, waits, signal);
  } finally {
    if (!device.isLost) for (const step of undo) await step();
  }
}
