import { spawn } from 'node:child_process';
import { once } from 'node:events';

import { FileError } from '../base/index.ts';
import type { UserInterface } from '../runtime/index.ts';
import type { Terminal } from './terminal.ts';

const OPENER = ({ darwin: 'open', win32: 'explorer.exe' } as Record<string, string>)[process.platform] ?? 'xdg-open';

/** Gives the runtime a user interface that prints to the terminal, for when there is no window. */
export function terminalInterface(terminal: Terminal): UserInterface {
  return {
    hasWindow: false,
    launchers: [],
    notice: (text) => terminal.warn(text),
    show: () => {},
    async openUrl(url) {
      const child = spawn(OPENER, [url], { stdio: 'ignore', detached: true });
      child.unref();
      await once(child, 'spawn').catch((error: unknown) => Promise.reject(new FileError(OPENER, error)));
    },
  };
}
