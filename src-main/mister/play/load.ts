import { FileError, UserError } from '../../base/index.ts';
import { CARD, type Device, type Live, MAX_COMMAND_BYTES } from '../device.ts';
import { requireCore } from './cores.ts';
import { type Mgl, mglText } from './mgl.ts';

const TEMPORARY_MGL = '/tmp/cartwright.mgl';

/** Tells whether a MiSTer starts a file by itself, with no MGL. */
export const loadsDirectly = (file: string): boolean => /\.(mra|mgl|rbf)$/i.test(file);

export function requireLive({ live, name }: Device): Live {
  if (!live) throw new UserError(`${name} is a card in a reader. This needs a MiSTer that is switched on.`);
  return live;
}

/** Replaces a file in the MiSTer's temporary folder, which is in its memory and holds nothing of the user's. */
export async function writeTemporary({ drive }: Device, file: string, text: string, mode?: number): Promise<void> {
  if (await drive.lstat(file)) await drive.unlink(file);
  await drive.write(file, [Buffer.from(text)], { mode });
}

async function loadFile(device: Device, file: string): Promise<void> {
  const line = `load_core ${device.hostPath(file)}`;
  if (/\p{Cc}/u.test(line)) throw new FileError(file, 'a MiSTer cannot load a name with a control character');
  if (Buffer.byteLength(line) > MAX_COMMAND_BYTES) throw new FileError(file, 'this path is too long for a MiSTer');
  await requireLive(device).command(line);
}

/** Starts an `.rbf`, `.mra` or `.mgl` of the device, or an MGL whose paths are as the MiSTer sees them. */
export async function loadOn(device: Device, what: string | Mgl | { text: string }): Promise<void> {
  requireLive(device);
  if (typeof what === 'string') {
    if (!loadsDirectly(what)) throw new FileError(what, 'a MiSTer loads only .rbf, .mra and .mgl files directly');
    if (!(await device.drive.stat(what))) throw new FileError(what, `it is not on ${device.name}`);
    return loadFile(device, what);
  }
  if ('rbf' in what) await requireCore(device, what.rbf);
  await writeTemporary(device, TEMPORARY_MGL, 'text' in what ? what.text : mglText(what));
  await loadFile(device, TEMPORARY_MGL);
}

export const backToMenu = (device: Device): Promise<void> => loadFile(device, `${CARD}/menu.rbf`);
