import fs from 'node:fs';
import path from 'node:path';

import { errorCode } from '../../base/index.ts';
import {
  flush,
  folded,
  folderOf,
  isSameFile,
  isWithin,
  occupantOf,
  OWN_PREFIX,
  rename,
  sameBytes,
  statOf,
} from '../../files/index.ts';
import { KEEP_FOLDER } from '../executor.ts';
import type { Run, Step } from '../records.ts';

export const AWAY = 'its folder is not there; if it is on a drive, connect that and try again';

/** Gives a step's temporary name. It is beside the final one, so that the last step is a rename. */
export function temporaryOf(run: Run, step: Step, file = step.operation.path): string {
  const folder = folderOf(file);
  return `${folder}${folder.endsWith(path.sep) ? '' : path.sep}${OWN_PREFIX}${run.token}-${step.position}.part`;
}

const labelOf = ({ position, operation }: Step): string =>
  `${position} ${[...path.basename(operation.path)].slice(-60).join('')}`;

/** Gives the name that a file has while `takeAway` looks for its copies. Unlike a temporary file, it is never swept. */
function asideOf(run: Run, step: Step): string {
  return path.join(folderOf(step.operation.path), `${OWN_PREFIX}${run.token}-${labelOf(step)}`);
}

/** Gives back its name to a file that was left aside. */
export function putBack(run: Run, step: Step): void {
  const aside = asideOf(run, step);
  const file = step.operation.path;
  try {
    if (occupantOf(aside) && !occupantOf(file)) rename(aside, file);
  } catch (error) {
    throw new Error(`it is safe as ${aside}, but could not be given back its name`, { cause: error });
  }
}

/**
 * Hands a step's file to `dispose`, if `others` are still there once it is renamed.
 * A pooled drive, or a share mounted twice, shows
 * one file under two paths that nothing else tells from a file and its copy.
 */
export function takeAway(run: Run, step: Step, others: readonly string[], dispose: (file: string) => void): void {
  const aside = asideOf(run, step);
  rename(step.operation.path, aside);
  try {
    for (const other of others) {
      try {
        // A stat may be answered from a cache.
        fs.closeSync(fs.openSync(other, 'r'));
      } catch (error) {
        if (errorCode(error) !== 'ENOENT') throw error;
        throw new Error(`left in place: ${other} is this same file by another path, not a copy`, { cause: error });
      }
    }
    dispose(aside);
  } finally {
    putBack(run, step);
  }
}

/** Gives the path at which undo keeps a step's file. That is on its own drive, so it is instant and needs no room. */
export function keptPathOf(run: Run, step: Step, home: string): string {
  const file = step.operation.path;
  const root = run.setup.roots.filter((root) => isWithin(root, file)).sort((a, b) => b.length - a.length)[0];
  const onHomeDrive = occupantOf(file)?.dev === statOf(home)?.dev;
  const folder = onHomeDrive ? path.join(home, 'undo') : path.join(root ?? path.dirname(file), KEEP_FOLDER);
  return path.join(folder, `${run.id}-${run.token}`, labelOf(step));
}

/** Removes the folders of kept files that have gone. */
export function tidyKeeps(run: Run): void {
  for (const folder of new Set(run.steps.flatMap(({ result }) => (result.kept ? [path.dirname(result.kept)] : [])))) {
    if (removeIfEmpty(folder)) removeIfEmpty(path.dirname(folder));
  }
}

export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch {
    // Not empty, not there or not ours to remove: each is a reason to leave it.
    return false;
  }
}

/** Removes a temporary file. One that cannot be removed is only litter, and scans skip it. */
export function discard(file: string): void {
  try {
    if (occupantOf(file)) fs.unlinkSync(file);
  } catch {
    return;
  }
}

export function setTimeAndMode(file: string, modified: number, mode?: number): void {
  fs.utimesSync(file, new Date(), modified / 1000);
  try {
    if (mode !== undefined) fs.chmodSync(file, mode);
  } catch {
    // FAT has no permissions.
  }
}

/** Renames, over whatever is at `to`. Across drives it copies, and the original goes only once the copy is on disk. */
export function moveFile(from: string, to: string, temporary: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  try {
    return rename(from, to);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
  }
  const stats = fs.lstatSync(from);
  discard(temporary);
  try {
    if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(from), temporary);
    else {
      fs.copyFileSync(from, temporary, fs.constants.COPYFILE_EXCL);
      if (!sameBytes(from, temporary)) throw new Error('its copy reads back differently; check the drive');
      setTimeAndMode(temporary, stats.mtimeMs);
      flush(temporary);
    }
    rename(temporary, to);
  } finally {
    discard(temporary);
  }
  flush(path.dirname(to));
  fs.unlinkSync(from);
}

/** The folders that have to be made for `files` to be written, parents first. */
export function missingFolders(files: Iterable<string>): string[] {
  const seen = new Set<string>();
  const missing: string[] = [];
  const add = (folder: string): void => {
    if (seen.has(folder)) return;
    seen.add(folder);
    if (occupantOf(folder)) return;
    add(path.dirname(folder));
    missing.push(folder);
  };
  for (const file of files) add(folderOf(file));
  return missing;
}

/** Whether `to` is taken by anything but `from` itself under another case, as it is on FAT, Windows and macOS. */
export function isTaken(to: string, from?: string): boolean {
  if (!occupantOf(to)) return false;
  if (from === undefined || folded(from) !== folded(to)) return true;
  return !isSameFile(from, to) || fs.readdirSync(path.dirname(to)).includes(path.basename(to));
}

/** Puts renames on the disk. They are whole or absent after a power cut either way, so a failure here is no loss. */
export function flushFolders(files: readonly string[]): void {
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    try {
      flush(folder);
    } catch {
      continue;
    }
  }
}
