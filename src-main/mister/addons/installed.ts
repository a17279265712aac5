import { posix } from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import type { Drive } from '../../journal/index.ts';
import type { AddonSettings, ListedAddon } from '../../settings/index.ts';
import { addonOf, isNamed, nameOf } from './list.ts';
import { isStagingName, nameFault, quoteSafely } from './names.ts';
import { type AddonRecord, readRecord } from './record.ts';

/** An add-on of the list, or one that is installed without being on it. */
export interface AddonStatus {
  name: string;
  owner: string;
  repo: string;
  pattern: string;
  type: string;
  needs: string[];
  isListed: boolean;
  /** Its place in the list. */
  position?: number;
  /** The version on the device. */
  installed?: string;
  /** What is wrong with its entry or its record. */
  problem?: string;
}

/** Lists the top folders of the volumes that add-ons are put on. */
export function rootsOf(settings: AddonSettings): string[] {
  const keys = (['folder', 'scripts', 'links'] as const).filter((key) => key === 'folder' || settings[key]);
  const roots = keys.map((key) => {
    const root = /^\/media\/[^/]+/.exec(posix.normalize(settings[key]))?.[0];
    if (root) return root;
    throw new UserError(
      `addons.${key} in the settings is ${quoteSafely(settings[key])}. Give a folder such as /media/fat/misc.`,
    );
  });
  return [...new Set(roots)];
}

function statusOf(listed: ListedAddon, isListed: boolean): AddonStatus {
  const { owner, repo, pattern, type, needs = [] } = listed;
  try {
    return { ...addonOf(listed), needs, isListed };
  } catch (error) {
    return { name: nameOf(listed), owner, repo, pattern, type, needs, isListed, problem: (error as Error).message };
  }
}

/** Lists the add-ons, with their installed versions if there is a drive. It does not ask GitHub. */
export async function listAddons(settings: AddonSettings, drive?: Drive): Promise<AddonStatus[]> {
  const all: AddonStatus[] = settings.packages.map((listed, at) => {
    const isRepeated = settings.packages.findIndex((other) => isNamed(other, nameOf(listed))) < at;
    const status = { ...statusOf(listed, true), position: at };
    return isRepeated ? { ...status, problem: 'An earlier add-on has this name. Rename it.' } : status;
  });
  if (!drive) return all;
  rootsOf(settings);
  if ((await drive.stat(settings.folder))?.kind !== 'folder') return all;
  for (const { name } of await drive.list(settings.folder)) {
    if (nameFault(name) || isStagingName(name)) continue;
    let record: AddonRecord | undefined;
    let problem: string | undefined;
    try {
      record = await readRecord(drive, posix.join(settings.folder, name));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      problem = error.message;
    }
    if (!record && !problem) continue;
    const { owner = '', repo = '', pattern = '', type = '', version } = record ?? {};
    let status = all.find((one) => folded(one.name) === folded(name));
    if (!status) all.push((status = statusOf({ owner, repo, pattern, type, name }, false)));
    Object.assign(status, { name, installed: version }, problem && { problem });
  }
  return all;
}
