import { formatBytes, UserError } from '../../base/index.ts';
import { type DeviceDraft, deviceFrom, type MisterStatus, withDevice, withoutDevice } from '../../mister/index.ts';
import type { MisterDevice, MisterSettings } from '../../settings/index.ts';
import type { Command, Context } from '../command.ts';
import { report } from './report.ts';

const nameIn = ({ words, flags }: Context): string | undefined =>
  words.join(' ') || (flags.device as string | undefined);
const placeOf = ({ card, user, host, port }: MisterDevice): string => card || `${user}@${host}:${port}`;

function change({ services }: Context, changed: (mister: MisterSettings) => MisterSettings): void {
  services.settings.change((settings) => ({ ...settings, mister: changed(settings.mister) }));
}

function show({ terminal, flags }: Context, found: MisterStatus): void {
  if (flags.json) return terminal.json(found);
  const { name, state, core, freeBytes, fingerprint, problem } = found;
  const facts = [state, core && `running ${core}`, freeBytes !== undefined && `${formatBytes(freeBytes)} free`];
  terminal.print(`${name}: ${facts.filter(Boolean).join(', ')}`);
  if (problem) terminal.warn(problem);
  else if (fingerprint) terminal.print(`Host key: ${fingerprint}`);
}

export const add: Command = {
  usage: {
    'mister add [NAME] ADDRESS': 'Add a MiSTer on the network, and pin its host key',
    'mister add [NAME] --card DIR': "Add a MiSTer's card",
  },
  flags: {
    port: { type: 'number', initial: 22, about: "The MiSTer's SSH port" },
    user: { type: 'text', initial: 'root', about: 'The user to log in as' },
    keyFile: { type: 'path', initial: '', about: 'A private key, in place of a password' },
    root: { type: 'text', initial: '', about: "The folder of the host that stands for the MiSTer's /" },
  },
  async run(context) {
    const { services, flags, terminal } = context;
    const words = [...context.words];
    const host = flags.card ? '' : words.pop();
    if (host === undefined || words.length > 1)
      throw new UserError(
        'Write "cartwright mister add [NAME] ADDRESS", or "cartwright mister add [NAME] --card DIR".',
      );
    const draft = { ...(flags as DeviceDraft), host, name: words[0], port: Number(flags.port ?? 22) };
    const device = deviceFrom(draft, services.settings.read().mister);
    change(context, (mister) => withDevice(mister, device));
    const found = await services.misters.status(device.id);
    terminal.warn(`Added ${device.name}.`);
    show(context, found);
    return 0;
  },
};

export const list: Command = {
  usage: { 'mister list': 'List the MiSTers and cards' },
  flags: {},
  async run({ services, flags, terminal }) {
    const { devices, chosen } = services.settings.read().mister;
    const pinned = (id: string): string | undefined => services.misters.hostKeys.pinned(id);
    if (flags.json)
      terminal.json(devices.map((one) => ({ ...one, isChosen: one.id === chosen, fingerprint: pinned(one.id) })));
    else if (devices.length === 0) terminal.warn('No MiSTer has been added. "cartwright mister add ADDRESS" adds one.');
    else for (const one of devices) terminal.print(`${one.id === chosen ? '*' : ' '} ${one.name}  ${placeOf(one)}`);
    return 0;
  },
};

export const status: Command = {
  usage: { 'mister status [NAME]': 'Tell whether it is online, and what is running' },
  flags: {},
  async run(context) {
    const card = context.flags.card as string | undefined;
    const found = await context.services.misters.status(nameIn(context), { card });
    show(context, found);
    return found.state === 'online' ? 0 : 1;
  },
};

export const use: Command = {
  usage: { 'mister use NAME': 'Choose the MiSTer that is meant when none is named' },
  flags: {},
  async run(context) {
    const device = context.services.misters.find(nameIn(context));
    change(context, (mister) => ({ ...mister, chosen: device.id }));
    return report(context, device, `${device.name} is the chosen MiSTer.`);
  },
};

export const trust: Command = {
  usage: { 'mister trust [NAME]': 'Accept the host key that it has now' },
  flags: { fingerprint: { type: 'text', initial: '', about: 'Trust the host key only if it is this one' } },
  async run(context) {
    const { services, flags } = context;
    const { id, name, card } = services.misters.find(nameIn(context));
    if (card) throw new UserError(`${name} is a card, which has no host key.`);
    const fingerprint = await services.misters.offeredKey(id);
    if (flags.fingerprint && flags.fingerprint !== fingerprint)
      throw new UserError(`${name} shows the key ${fingerprint}, which is not the one you gave. Nothing was changed.`);
    services.misters.hostKeys.pin(id, fingerprint);
    return report(context, { id, name, fingerprint }, `${name} is now known by the host key ${fingerprint}.`);
  },
};

export const remove: Command = {
  usage: { 'mister remove NAME': 'Forget a MiSTer, its host key and its password' },
  flags: {},
  async run(context) {
    const { services } = context;
    if (!nameIn(context)) throw new UserError('Write "cartwright mister remove NAME".');
    const device = services.misters.find(nameIn(context));
    change(context, (mister) => withoutDevice(mister, device.id));
    await services.misters.forget(device);
    return report(context, device, `Removed ${device.name}. Its files are untouched.`);
  },
};
