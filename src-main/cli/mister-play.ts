import { UserError } from '../files/index.ts';
import { placeByName, startFile } from '../launch/index.ts';
import { backToMenu, type Device, findOn, liveOf } from '../mister/index.ts';
import { Finder } from '../zapscript/index.ts';
import type { Command, Context } from './command.ts';
import { openDevice } from './mister-device.ts';

async function fromLibrary(
  { services }: Context,
  device: Device,
  given: string,
): Promise<{ file: string; system: string }> {
  const target = await new Finder(services.library).find({ command: 'launch', path: given });
  if (target.kind !== 'game') throw new UserError(`${given} is neither on ${device.name} nor a game of the library.`);
  const game = await services.library.playableOf(target.game);
  return { file: await placeByName(device, game), system: game.system };
}

export const launch: Command = {
  usage: { 'mister launch GAME|PATH': "Start a game of the library, or a file of the MiSTer's" },
  flags: {},
  async run(context) {
    const { flags, terminal } = context;
    const given = context.words.join(' ');
    if (!given) throw new UserError('Write "cartwright mister launch GAME", such as "SNES/Some Game".');
    const device = await openDevice(context);
    liveOf(device);
    const there = given.split('/').includes('..') ? undefined : await findOn(device, given);
    const { file, system } = there ? { file: there, system: undefined } : await fromLibrary(context, device, given);
    await startFile(device, file, { system });
    if (flags.json) terminal.json({ device: device.name, path: file });
    else terminal.print(`Asked ${device.name} to start ${file}.`);
    return 0;
  },
};

export const stop: Command = {
  usage: { 'mister stop': "Go back to the MiSTer's menu" },
  flags: {},
  async run(context) {
    const device = await openDevice(context);
    await backToMenu(device);
    if (context.flags.json) context.terminal.json({ device: device.name });
    return 0;
  },
};
