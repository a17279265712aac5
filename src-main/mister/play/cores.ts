import path from 'node:path/posix';

import { UserError } from '../../base/index.ts';
import { CARD, type Device } from '../device.ts';

/** Finds the file that the MiSTer would take for an MGL's `rbf`: of those that start so, the last by name. */
export async function findCore({ drive }: Device, rbf: string): Promise<string | undefined> {
  const wanted = rbf.startsWith('/') ? rbf : path.join(CARD, rbf);
  const folder = path.dirname(wanted);
  const prefix = path.basename(wanted).toLowerCase();
  if ((await drive.stat(folder))?.kind !== 'folder') return undefined;
  const fits = (name: string): boolean =>
    name.endsWith('.rbf') && (name === prefix || name.startsWith(`${prefix}.`) || name.startsWith(`${prefix}_`));
  const names = (await drive.list(folder))
    .filter(({ kind, name }) => kind !== 'folder' && fits(name.toLowerCase()))
    .map(({ name }) => name);
  return names.length > 0 ? path.join(folder, names.sort().at(-1)!) : undefined;
}

export async function requireCore(device: Device, rbf: string): Promise<string> {
  const found = await findCore(device, rbf);
  if (found) return found;
  throw new UserError(`${device.name} does not have the core ${rbf}. Run its update script, or copy the core there.`);
}
