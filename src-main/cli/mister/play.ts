import { UserError } from '../../base/index.ts';
import type { DrivePlan } from '../../journal/index.ts';
import { startFile } from '../../launch/index.ts';
import { backToMenu, type Device, FAVOURITES_FOLDER, findOn, requireLive } from '../../mister/index.ts';
import { operations, runHere } from '../../operations/index.ts';
import { Finder } from '../../zapscript/index.ts';
import type { Command, Context } from '../command.ts';
import { openDevice } from '../device.ts';
import { report } from './report.ts';

async function fromLibrary(
  { services, flags, terminal }: Context,
  device: Device,
  given: string,
): Promise<{ file: string; system: string }> {
  const target = await new Finder(services.library).find({ command: 'launch', path: given });
  if (target.kind !== 'game') throw new UserError(`${given} is neither on ${device.name} nor a game of the library.`);
  const request = { id: device.id, game: await services.library.playableOf(target.game) };
  let file = await runHere(operations.findOnMister, request, services);
  if (!file && flags.send) file = (await runHere(operations.sendForPlay, request, services, terminal.job)).path;
  if (!file) throw new UserError(`${request.game.title} is not on ${device.name}. Add --send to send it first.`);
  return { file, system: request.game.system };
}

export const launch: Command = {
  usage: { 'mister launch GAME|PATH': "Start a game of the library, or a file of the MiSTer's" },
  flags: { send: { type: 'switch', initial: false, about: 'Send the game first, if the MiSTer lacks it' } },
  async run(context) {
    const { services } = context;
    const given = context.words.join(' ');
    if (!given) throw new UserError('Write "cartwright mister launch GAME", such as "SNES/Some Game".');
    const device = await openDevice(context);
    requireLive(device);
    const there = given.split('/').includes('..') ? undefined : await findOn(device, given);
    const { file, system } = there ? { file: there, system: undefined } : await fromLibrary(context, device, given);
    const apply = ({ id }: Device, plan: DrivePlan): Promise<void> =>
      runHere(operations.applyOnMister, { id, plan }, services);
    await startFile(device, file, { system }, apply);
    return report(context, { device: device.name, path: file }, `Asked ${device.name} to start ${file}.`);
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

export const shortcuts: Command = {
  usage: { 'mister shortcuts': "Put your favourites in the MiSTer's menu" },
  flags: { folder: { type: 'text', initial: FAVOURITES_FOLDER, about: "The shortcuts' folder on the card" } },
  async run(context) {
    const { services, flags, terminal } = context;
    const { id } = await openDevice(context);
    const made = await runHere(operations.writeShortcuts, { id, folder: flags.folder as string | undefined }, services);
    for (const { title, reason } of made.skipped) terminal.warn(`${title}: ${reason}`);
    return report(
      context,
      made,
      `Shortcuts: ${made.written} written, ${made.unchanged} unchanged, ${made.removed} removed.`,
    );
  },
};
