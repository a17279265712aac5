import { FileError } from '../base/index.ts';
import { gameOnMister, customMisterLauncher, startFile } from '../launch/index.ts';
import {
  chooseIni,
  describeMgl,
  type Device,
  findOn,
  loadOn,
  requireCore,
  requireScript,
  startScript,
  systemOfPath,
} from '../mister/index.ts';
import type { Ask, MisterCommand } from '../zapscript/index.ts';
import type { Runtime } from './runtime.ts';

/** Does what a script asks of the MiSTer. Gives the title of what it started, and false for a path that is not there. */
export async function carryOut(
  { onMister, launches, ui }: Runtime,
  order: MisterCommand,
  ask: Ask,
  signal: AbortSignal,
): Promise<string | boolean> {
  async function start(file: string, system: string | undefined, load: (on: Device) => Promise<void>): Promise<string> {
    signal.throwIfAborted();
    const game = gameOnMister(file, system);
    await launches.launchWith(customMisterLauncher(onMister, load), game);
    return game.title;
  }
  const device = await onMister.open();
  try {
    switch (order.kind) {
      case 'path': {
        const file = await findOn(device, order.path);
        if (!file) return false;
        const system = order.system ?? systemOfPath(file);
        return await start(file, system, (on) => startFile(on, file, { ...order.options, system }, onMister.apply));
      }
      case 'system': {
        const mgl = describeMgl(order.system, undefined, order.options);
        return await start(order.system, order.system, (on) => loadOn(on, mgl));
      }
      case 'core': {
        if (order.rbf.split('/').includes('..')) throw new FileError(order.rbf, "a core's path cannot have .. in it");
        const core = await requireCore(device, order.rbf);
        return await start(core, undefined, (on) => loadOn(on, core));
      }
      case 'mgl':
        await requireCore(device, order.rbf.replaceAll('&amp;', '&'));
        return await start(order.rbf, undefined, (on) => loadOn(on, { text: order.text }));
      case 'ini':
        await chooseIni(device, order.number);
        return true;
      case 'script': {
        const [name = ''] = order.words;
        await requireScript(device, name);
        const line = order.words.map((word) => JSON.stringify(word)).join(' ');
        await ask({ kind: 'program', name: `mister:${name}` }, line, signal);
        const { isShown } = await startScript(device, order.words, order.isHidden);
        if (!isShown && !order.isHidden)
          ui.notice(`${name} runs unseen: showing it needs Zaparoo or mbc on ${device.name}.`, false);
        return true;
      }
    }
  } finally {
    await device.close();
  }
}
