import path from 'node:path/posix';

import { FileError } from '../../base/index.ts';
import { collect, extensionOf, folded } from '../../files/index.ts';
import { CD_IMAGE_EXTENSIONS } from '../../games/index.ts';
import { type DriveOperation, seenOf } from '../../journal/index.ts';
import { systemById, traitsOf } from '../../systems/index.ts';
import { CARD, type Device } from '../device.ts';
import { requireCore } from './cores.ts';
import { containerOf, isListingLine, systemOfPath } from './find.ts';
import { loadsDirectly } from './load.ts';
import { describeMgl, type Mgl, type MglOptions } from './mgl.ts';

/** How a file of the device is started. */
export interface Start {
  load: string | Mgl;
  /** Some Amiga games are named in a file on the card, which must be written first. */
  changes: DriveOperation[];
}

const AO486_CD_SLOT = 4;
const MAX_SMALL_FILE_BYTES = 4 << 20;
/** Where Minimig's settings hold the path of its CD. */
const CD32 = { settings: `${CARD}/config/AmigaCD32.cfg`, offset: 3100, length: 108 };

export async function readSmall({ drive }: Device, file: string): Promise<Buffer> {
  const bytes = await collect(drive.read(file), MAX_SMALL_FILE_BYTES + 1);
  if (bytes.length > MAX_SMALL_FILE_BYTES) throw new FileError(file, 'too large: this should be under 4 MB');
  return bytes;
}

export async function writing({ drive }: Device, file: string, bytes: Buffer): Promise<DriveOperation> {
  const seen = await drive.lstat(file);
  const replaces = seen && seenOf(seen);
  return { kind: 'write', path: file, content: { base64: bytes.toString('base64') }, size: bytes.length, replaces };
}

async function withDisc(device: Device, mgl: Mgl, disk: string): Promise<Mgl> {
  const folder = path.dirname(disk);
  const names = containerOf(disk) === disk ? (await device.drive.list(folder)).map(({ name }) => name).sort() : [];
  const filesWith = (extensions: string[]): string[] =>
    names.filter((name) => !name.startsWith('.') && extensions.includes(extensionOf(name)));
  // Among several hard disks, a disc could be anyone's.
  const [disc] = filesWith(['.vhd']).length === 1 ? filesWith(CD_IMAGE_EXTENSIONS) : [];
  const discs = disc ? [{ ...mgl.files[0]!, index: AO486_CD_SLOT, path: path.join(folder, disc) }] : [];
  return { ...mgl, files: [...mgl.files, ...discs], reset: { delay: 1 } };
}

/** Plans the start of a line of a listing. AmigaVision starts the game that `shared/ags_boot` names. */
async function fromListing(device: Device, file: string, system: string, options: MglOptions): Promise<Start> {
  const listing = containerOf(file);
  const wanted = file.slice(listing.length + 1);
  const bytes = await readSmall(device, listing);
  const readings = (['utf8', 'latin1'] as const).flatMap((encoding) =>
    bytes
      .toString(encoding)
      .split(/\r\n?|\n/)
      .map((line) => ({ line: line.trim(), encoding })),
  );
  const found = readings.find(({ line }) => folded(line) === folded(wanted));
  if (!found) throw new FileError(listing, `it does not list "${wanted}"`);
  const boot = path.join(listing, '../../shared/ags_boot');
  return {
    load: describeMgl(system, undefined, { ...options, setname: options.setname ?? system }),
    changes: [await writing(device, boot, Buffer.from(`${found.line}\n`, found.encoding))],
  };
}

async function asCd32(device: Device, file: string, mgl: Mgl): Promise<Start> {
  const { settings, offset, length } = CD32;
  const bytes = (await device.drive.stat(settings)) && (await readSmall(device, settings));
  if (!bytes || bytes.length < offset + length)
    throw new FileError(settings, 'CD32 games need these settings, which come with AmigaVision. Install that first');
  const disc = Buffer.from(file.replace(/^\/media/, '..'));
  if (disc.length >= length) throw new FileError(file, `a CD32 game's path must be under ${length} bytes. Shorten it`);
  disc.copy(bytes.fill(0, offset, offset + length), offset);
  return { load: { rbf: mgl.rbf, setname: 'AmigaCD32', files: [] }, changes: [await writing(device, settings, bytes)] };
}

async function plan(device: Device, file: string, system: string | undefined, options: MglOptions): Promise<Start> {
  const id = system ? (systemById(system)?.id ?? system) : systemOfPath(file);
  if (!id) throw new FileError(file, 'neither its folder nor its extension tells its console. Add ?system=ID');
  const traits = traitsOf(id);
  if (traits.hasGameListings && isListingLine(file)) return fromListing(device, file, id, options);
  if (traits.misterStartsBy === 'mra')
    throw new FileError(file, 'a MiSTer starts an arcade game by its .mra file, in _Arcade');
  const mgl = describeMgl(id, file, options);
  if (traits.misterStartsBy === 'cd32Settings') return asCd32(device, file, mgl);
  const isHardDisk = traits.mountsCdWithHardDisk && extensionOf(file) === '.vhd';
  return { load: isHardDisk ? await withDisc(device, mgl, file) : mgl, changes: [] };
}

/** Reads the device, checks that it has the core, and changes nothing. */
export async function planStart(
  device: Device,
  file: string,
  { system, ...options }: MglOptions & { system?: string } = {},
): Promise<Start> {
  if (/\.rbf$/i.test(file) && options.setname)
    return { load: { ...options, rbf: path.relative(CARD, file).slice(0, -4), files: [] }, changes: [] };
  if (loadsDirectly(file)) return { load: file, changes: [] };
  const start = await plan(device, file, system, options);
  await requireCore(device, (start.load as Mgl).rbf);
  return start;
}
