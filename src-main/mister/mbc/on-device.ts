import path from 'node:path/posix';

import { FileError, UserError } from '../../files/index.ts';
import { systemById } from '../../systems/index.ts';
import { CARD, type Device } from '../device.ts';
import { findCore, findMbc, keysOf, liveOf, loadOn } from '../play/index.ts';
import { mbcMgl } from './systems.ts';
import type { Target } from './target.ts';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const deviceTarget = (device: Device): Target => ({
  async keyboard() {
    const keys = await keysOf(device);
    return {
      key: (code, isDown) => keys.key(code, isDown),
      mounts: async () => (await liveOf(device).run(['cat', device.hostPath('/proc/mounts')])).output,
      close: () => keys.close(),
    };
  },

  async loadRom(system, given, coreFile) {
    const file = path.resolve(CARD, given);
    if (!system.core) return loadOn(device, file);
    // A MiSTer looks into a zip as into a folder.
    if (!(await device.drive.stat(file.replace(/(\.zip)\/.*/i, '$1'))))
      throw new FileError(file, `it is not on ${device.name}`);
    await loadOn(device, mbcMgl(system, file, coreFile));
  },

  loadCore: (file) => loadOn(device, path.resolve(CARD, file)),

  coreOf: async ({ core }) => core && findCore(device, core.rbf),

  async gamesOf({ system, folder, extensions }) {
    const name = folder ?? systemById(system!)?.folders.mister;
    if (!name) return [];
    const place = path.resolve(CARD, 'games', name);
    if ((await device.drive.stat(place))?.kind !== 'folder') return [];
    return (await device.drive.list(place))
      .filter(({ kind, name }) => kind !== 'folder' && extensions.includes(path.extname(name).toLowerCase()))
      .map(({ name }) => path.join(place, name))
      .sort();
  },

  async listen(command, timeoutMs, print, signal) {
    const [live, mbc] = [liveOf(device), await findMbc(device)];
    if (!mbc) throw new UserError(`Only mbc can hear the inputs of ${device.name}. Put it in the Scripts folder.`);
    let rest = '';
    const { code, errors } = await live.run([device.hostPath(mbc), command, String(timeoutMs)], {
      signal,
      timeoutMs: LONGEST_TIMER_MS,
      onOutput(text) {
        const lines = (rest + text).split('\n');
        rest = lines.pop()!;
        for (const line of lines) print(line);
      },
    });
    if (code !== 0) throw new UserError(`mbc failed on ${device.name}: ${errors.trim() || `code ${code}`}`);
  },
});
