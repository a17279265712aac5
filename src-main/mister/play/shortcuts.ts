import path from 'node:path/posix';

import { UserError } from '../../base/index.ts';
import { digest } from '../../files/index.ts';
import { DriveLost, type DriveOperation, type DrivePlan, seenOf } from '../../journal/index.ts';
import { legalName } from '../../output-path/index.ts';
import { CARD, type Device } from '../device.ts';
import { mglText } from './mgl.ts';
import { planStart, readSmall, writing } from './start.ts';

export const FAVOURITES_FOLDER = '_@Favorites';
const MAX_TITLE_BYTES = 200;
const MAX_SHORTCUT_BYTES = 16 << 10;

export interface Favourite {
  title: string;
  system: string;
  /** Where it is on the device, if it is. */
  file?: string;
}

export interface ShortcutPlan {
  plan: DrivePlan;
  unchanged: number;
  skipped: { title: string; reason: string }[];
}

/** Appends a checksum. A shortcut is ours only while that fits the rest, so one that the user edited is theirs. */
const signed = (mgl: string): string => `${mgl}<!-- Cartwright ${digest(mgl, 12)} -->\n`;
const isOurs = (text: string): boolean => text === signed(text.slice(0, text.lastIndexOf('<!--')));

function folderOf(given: string): string {
  const inCard = given.replace(/^\/media\/fat\//, '');
  const parts = inCard.split('/').filter(Boolean);
  if (parts.length === 0 || parts.some((part) => !part.startsWith('_') || legalName(part) !== part))
    throw new UserError(
      `"${given}" cannot hold shortcuts. A MiSTer's menu shows only the card's folders that start with _, such as _Best.`,
    );
  return path.join(CARD, ...parts);
}

function stemOf(title: string): string {
  const letters = [...title.normalize().replace(/[\\/]/g, '-').replace(/^\.+/, '')];
  while (Buffer.byteLength(letters.join('')) > MAX_TITLE_BYTES) letters.pop();
  return legalName(letters.join('') || 'Game');
}

async function textFor(device: Device, { system, file }: Favourite): Promise<string> {
  if (!file) throw new UserError(`It is not on ${device.name}. Send it first.`);
  const { load, changes } = await planStart(device, file, { system });
  if (typeof load === 'string' || changes.length > 0) throw new UserError('An MGL cannot start this kind of game.');
  return signed(mglText(load));
}

/** Brings a folder's shortcuts into line with the favourites. The user's own files there are left alone. */
export async function planShortcuts(
  device: Device,
  favourites: readonly Favourite[],
  given = FAVOURITES_FOLDER,
): Promise<ShortcutPlan> {
  const folder = folderOf(given);
  const taken = new Set<string>();
  const ours = new Map<string, { text: string; removal: DriveOperation }>();
  for (const entry of (await device.drive.stat(folder)) ? await device.drive.list(folder) : []) {
    const { name, kind, size } = entry;
    const file = path.join(folder, name);
    const text =
      kind === 'file' && /\.mgl$/i.test(name) && size < MAX_SHORTCUT_BYTES ? String(await readSmall(device, file)) : '';
    if (isOurs(text))
      ours.set(name.toLowerCase(), { text, removal: { kind: 'remove', path: file, seen: seenOf(entry) } });
    else taken.add(name.toLowerCase());
  }
  const operations: DriveOperation[] = [];
  const skipped: ShortcutPlan['skipped'] = [];
  let unchanged = 0;
  for (const favourite of favourites) {
    const { title, system } = favourite;
    const stem = stemOf(title);
    let name = `${stem}.mgl`;
    for (let count = 1; taken.has(name.toLowerCase()); count++)
      name = `${stem} (${system}${count > 1 ? ` ${count}` : ''}).mgl`;
    taken.add(name.toLowerCase());
    const old = ours.get(name.toLowerCase());
    // Even that of a game that is skipped stays: its drive may only be unplugged.
    ours.delete(name.toLowerCase());
    try {
      const text = await textFor(device, favourite);
      if (text === old?.text) unchanged++;
      else operations.push(await writing(device, old?.removal.path ?? path.join(folder, name), Buffer.from(text)));
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof DriveLost) throw error;
      skipped.push({ title, reason: error.message });
    }
  }
  operations.push(...[...ours.values()].map(({ removal }) => removal));
  const plan = { title: `Shortcuts on ${device.name}`, command: 'mister shortcuts', operations, roots: [CARD] };
  return { plan, unchanged, skipped };
}
