import path from 'node:path/posix';

import { FileError } from '../../base/index.ts';
import { CARD, type Device } from '../device.ts';
import { containerOf, loadOn, loadsDirectly, requireCore } from '../play/index.ts';
import { listenOn, pressOn } from './input.ts';
import { coresOn, gamesOn } from './listing.ts';
import { IDS_BY_CLAIM, mbcMgl, rbfOf } from './systems.ts';
import type { Target } from './target.ts';
import { loadThroughMenu } from './through-menu.ts';

export const deviceTarget = (device: Device, signal?: AbortSignal): Target => ({
  ids: IDS_BY_CLAIM,
  press: (sequence, waits) => pressOn(device, sequence, waits, signal),

  async loadRom({ system, file: given, core }, waits) {
    const file = path.resolve(CARD, given);
    if (!system?.core) return loadOn(device, file);
    // A MiSTer looks into a zip as into a folder.
    if (!(await device.drive.stat(containerOf(file)))) throw new FileError(file, `it is not on ${device.name}`);
    if (system.menu) return loadThroughMenu(device, { system, file, core: core ?? system.core.rbf }, waits, signal);
    await loadOn(device, mbcMgl(system, file, core));
  },

  loadCore: async (file) =>
    loadOn(device, loadsDirectly(file) ? path.resolve(CARD, file) : await requireCore(device, rbfOf(file))),
  coresOf: (systems) => coresOn(device, systems),
  gamesOf: (systems) => gamesOn(device, systems),
  listen: (command, timeoutMs, print) => listenOn(device, [command, String(timeoutMs)], print, signal),
  isLost: () => !!device.isLost,
});
