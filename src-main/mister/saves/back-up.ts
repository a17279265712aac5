import { type Problem, problemAt } from '../../base/index.ts';
import { OWN_PREFIX } from '../../files/index.ts';
import { type Drive, DriveLost } from '../../journal/index.ts';
import { CARD, type Device } from '../device.ts';
import { Backups, SAVE_FOLDERS } from './backups.ts';
import { fetchSaves, runningCore, type ProgressOptions } from './fetch.ts';

const MAX_DEPTH = 8;

export interface BackupOutcome {
  folder: string;
  stored: { path: string; version: number }[];
  unchanged: number;
  problems: Problem[];
  /** It may hold progress that is not yet on the card. */
  core?: string;
}

async function savesIn(drive: Drive, folder: string, problems: Problem[]): Promise<string[]> {
  const saves: string[] = [];
  try {
    if (folder.split('/').length > MAX_DEPTH) throw new Error(`it is more than ${MAX_DEPTH} folders deep`);
    for (const { name, kind } of await drive.list(`${CARD}/${folder}`)) {
      if (name.startsWith(OWN_PREFIX)) continue;
      if (name.includes('\uFFFD'))
        problems.push({ path: `${CARD}/${folder}/${name}`, reason: 'its name is not UTF-8; rename it' });
      else if (kind === 'folder') saves.push(...(await savesIn(drive, `${folder}/${name}`, problems)));
      else saves.push(`${folder}/${name}`);
    }
  } catch (error) {
    if (error instanceof DriveLost) throw error;
    problems.push(problemAt(`${CARD}/${folder}`, error));
  }
  return saves;
}

/** Stores each save whose contents are new. It changes nothing on the device. */
export function backUpSaves(home: string, device: Device, options: ProgressOptions = {}): Promise<BackupOutcome> {
  return Backups.changing(home, device, async (backups) => {
    const unlisted: Problem[] = [];
    const saves: string[] = [];
    for (const top of SAVE_FOLDERS)
      if (await device.drive.stat(`${CARD}/${top}`)) saves.push(...(await savesIn(device.drive, top, unlisted)));
    const { fetched, problems } = await fetchSaves(device, backups, saves, options);
    const stored: BackupOutcome['stored'] = [];
    for (const path of saves.sort()) {
      const found = fetched.get(path);
      if (found) backups.setCurrent(path, found.version);
      if (found?.isNew) stored.push({ path, version: found.version.number });
    }
    backups.markBackedUp();
    return {
      folder: backups.folder,
      stored,
      unchanged: fetched.size - stored.length,
      problems: [...unlisted, ...problems],
      core: await runningCore(device),
    };
  });
}
