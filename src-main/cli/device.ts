import readline from 'node:readline';
import { Writable } from 'node:stream';

import type { Device } from '../mister/index.ts';
import type { MisterDevice } from '../settings/index.ts';
import type { Flag } from '../sorter/index.ts';
import type { Context } from './command.ts';
import type { Terminal } from './terminal.ts';

export const DEVICE_FLAGS = {
  device: { type: 'text', initial: '', about: 'The MiSTer, by its name; default: the chosen or only one' },
  card: { type: 'path', initial: '', about: "The folder of a MiSTer's card, in place of a device" },
} satisfies Record<string, Flag>;

/** Opens the MiSTer that `DEVICE_FLAGS` name. It is closed with the services. */
export const openDevice = ({ services, flags }: Context): Promise<Device> =>
  services.misters.open(flags.device as string | undefined, { card: flags.card as string | undefined });

/** Asks for a password without echo. Gives undefined where there is no terminal, or on Ctrl-C. */
export async function askPassword(
  terminal: Terminal,
  device: MisterDevice,
  wasWrong: boolean,
): Promise<string | undefined> {
  if (!terminal.isInteractive) return undefined;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = readline.createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  terminal.warn(
    `${wasWrong ? 'That password was refused. ' : ''}Password of ${device.user} on ${device.name} (a new MiSTer's is 1):`,
  );
  return new Promise<string | undefined>((resolve) => {
    lines.once('line', resolve).once('close', () => resolve(undefined));
  }).finally(() => lines.close());
}
