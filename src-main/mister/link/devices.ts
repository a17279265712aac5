import { randomUUID } from 'node:crypto';
import path from 'node:path';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import { expandHome } from '../../files/index.ts';
import { type MisterDevice, MisterDeviceSchema, type MisterSettings } from '../../settings/index.ts';

export type DeviceDraft = Partial<Record<'id' | 'name' | 'host' | 'user' | 'keyFile' | 'root' | 'card', string>> & {
  port?: number;
};

const isNamed = (device: MisterDevice, name: string): boolean => device.name.toLowerCase() === name.toLowerCase();

/** Finds a device by its id or name. With neither, gives the chosen device or the only one. */
export function findDevice({ devices, chosen }: MisterSettings, wanted?: string): MisterDevice {
  const found = wanted
    ? (devices.find(({ id }) => id === wanted) ?? devices.find((one) => isNamed(one, wanted)))
    : (devices.find(({ id }) => id === chosen) ?? (devices.length === 1 ? devices[0] : undefined));
  if (found) return found;
  if (devices.length === 0)
    throw new UserError(
      'No MiSTer has been added. Add one on the MiSTer screen, or with "cartwright mister add ADDRESS".',
    );
  const names = devices.map(({ name }) => name).join(', ');
  throw new UserError(
    wanted ? `No MiSTer is called "${wanted}". There are: ${names}.` : `Name a MiSTer with --device: ${names}.`,
  );
}

/** Makes a device for the settings from what the user typed. The host may be written as `user@host:port`. */
export function deviceFrom(draft: DeviceDraft, { devices }: MisterSettings): MisterDevice {
  const others = devices.filter(({ id }) => id !== draft.id);
  const address = draft.card
    ? []
    : /^(?:([^@\s]+)@)?(?:\[([\w:.%]+)\]|([\w.-]+)|([\w:.%]+))(?::(\d+))?$/.exec(draft.host?.trim() ?? '');
  if (!address)
    throw new UserError(
      `"${draft.host ?? ''}" is no address. Write one such as 192.168.1.20, as the MiSTer's menu shows it.`,
    );
  const port = Number(address[5] ?? draft.port ?? 22);
  if (!Number.isInteger(port) || port < 1 || port > 65535) throw new UserError('A port is a number from 1 to 65535.');
  if (draft.root && !draft.root.startsWith('/'))
    throw new UserError(`The root "${draft.root}" must start with a slash.`);

  const usual = draft.card ? 'MiSTer card' : 'MiSTer';
  let name = draft.name?.trim() || usual;
  for (let count = 2; others.some((one) => isNamed(one, name)); count++) {
    if (draft.name?.trim())
      throw new UserError(`There is already a MiSTer called "${name}". Give this one another name.`);
    name = `${usual} ${count}`;
  }
  const absolute = (file = ''): string => file && path.resolve(expandHome(file));
  const parsed = v.safeParse(MisterDeviceSchema, {
    ...devices.find(({ id }) => id === draft.id),
    id: draft.id ?? randomUUID(),
    name,
    port,
    root: draft.root ?? '',
    host: address[2] ?? address[3] ?? address[4] ?? '',
    user: address[1] ?? (draft.user?.trim() || 'root'),
    keyFile: absolute(draft.keyFile),
    card: absolute(draft.card),
  });
  if (!parsed.success)
    throw new UserError(`The ${v.getDotPath(parsed.issues[0])} cannot be used: ${parsed.issues[0].message}`);
  return parsed.output;
}

/** Adds or replaces a device. The first device stays the chosen one when a second is added. */
export function withDevice(settings: MisterSettings, device: MisterDevice): MisterSettings {
  const isNew = !settings.devices.some(({ id }) => id === device.id);
  const devices = isNew
    ? [...settings.devices, device]
    : settings.devices.map((one) => (one.id === device.id ? device : one));
  return { ...settings, devices, chosen: settings.chosen || devices[0]!.id };
}

export function withoutDevice(settings: MisterSettings, gone: string): MisterSettings {
  const devices = settings.devices.filter(({ id }) => id !== gone);
  return { ...settings, devices, chosen: settings.chosen === gone ? (devices[0]?.id ?? '') : settings.chosen };
}
