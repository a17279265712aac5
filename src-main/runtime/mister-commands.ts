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
export async function runMisterCommand(
  { onMister, launches, ui }: Runtime,
  command: MisterCommand,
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
    switch (command.kind) {
      case 'path': {
        const file = await findOn(device, command.path);
        if (!file) return false;
        const system = command.system ?? systemOfPath(file);
        return await start(file, system, (on) => startFile(on, file, { ...command.options, system }, onMister.apply));
      }
      case 'system': {
        const mgl = describeMgl(command.system, undefined, command.options);
        return await start(command.system, command.system, (on) => loadOn(on, mgl));
      }
      case 'core': {
        if (command.rbf.split('/').includes('..'))
          throw new FileError(command.rbf, "a core's path cannot have .. in it");
        const core = await requireCore(device, command.rbf);
        return await start(core, undefined, (on) => loadOn(on, core));
      }
      case 'mgl':
        await requireCore(device, command.rbf.replaceAll('&amp;', '&'));
        return await start(command.rbf, undefined, (on) => loadOn(on, { text: command.text }));
      case 'ini':
        await chooseIni(device, command.number);
        return true;
      case 'script': {
        const [name = ''] = command.words;
        await requireScript(device, name);
        const line = command.words.map((word) => JSON.stringify(word)).join(' ');
        await ask({ kind: 'program', name: `mister:${name}` }, line, signal);
        const { isShown } = await startScript(device, command.words, command.isHidden);
        if (!isShown && !command.isHidden)
          ui.notice(`${name} runs unseen: showing it needs Zaparoo or mbc on ${device.name}.`, false);
        return true;
      }
    }
  } finally {
    await device.close();
  }
}
