import { posix } from 'node:path';

import { FileError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import { type Drive, type DriveEntry, type DriveOperation, seenOf } from '../../journal/index.ts';
import type { AddonSettings } from '../../settings/index.ts';
import { md5Of } from '../saves/backups.ts';
import type { Release } from './github.ts';
import { type Held, holdingsOf } from './installed-files.ts';
import { type Shortcut, shortcutsOf } from './hooks.ts';
import type { Addon } from './list.ts';
import { asideName } from './names.ts';
import { type AddonRecord, RECORD_FORMAT, RECORD_NAME } from './record.ts';
import type { Contents } from './tree.ts';

export interface Steps {
  operations: DriveOperation[];
  /** What was done differently for the sake of the user's files. */
  notes: string[];
}

export interface InstallTarget {
  drive: Drive;
  settings: AddonSettings;
  signal?: AbortSignal;
}

type Mark = AddonRecord['shortcuts'][number];

const markOf = ({ path, script, target }: Shortcut): Mark => ({ path, md5: md5Of(script), target });

function writeText(path: string, text: string, mode: number): DriveOperation & { kind: 'write' } {
  const bytes = Buffer.from(text);
  return { kind: 'write', path, content: { base64: bytes.toString('base64') }, size: bytes.length, mode };
}

async function bears(drive: Drive, entry: DriveEntry, { path, md5, target }: Mark): Promise<boolean> {
  if (entry.kind === 'link') return (await drive.readLink(path)) === target;
  return entry.kind === 'file' && (await drive.md5(path)) === md5;
}

/** A record comes from the card, so it is believed only about scripts that bear its add-on's name. */
const marksOf = (name: string, record?: AddonRecord): Mark[] =>
  (record?.shortcuts ?? []).filter(
    ({ path }) =>
      path.startsWith('/media/') &&
      posix.normalize(path) === path &&
      folded(posix.basename(path)).startsWith(folded(name)),
  );

async function dropShortcuts(drive: Drive, marks: Mark[], { operations, notes }: Steps): Promise<void> {
  for (const mark of marks) {
    const there = await drive.lstat(mark.path);
    if (!there) continue;
    if (await bears(drive, there, mark)) operations.push({ kind: 'remove', path: mark.path, seen: seenOf(there) });
    else notes.push(`${mark.path} has been changed, and is kept.`);
  }
}

/** Puts the release into `stage`, along with copies of whatever in the old folder is not the old release's. */
async function staged(drive: Drive, stage: string, contents: Contents, held: Held[], steps: Steps): Promise<Contents> {
  const files = new Map(contents.files);
  const spelling = new Map([...files.keys(), ...contents.folders].map((path) => [folded(path), path]));
  const taken = new Set(spelling.keys());
  const spare = (path: string, ending: string): string => {
    let free = `${path}.${ending}`;
    for (let number = 2; taken.has(folded(free)); number++) free = `${path}.${ending}${number}`;
    taken.add(folded(free));
    return free;
  };

  async function carry(entries: Held[], prefix: string): Promise<void> {
    const yours = entries.filter(({ isAsReleased }) => !isAsReleased);
    for (const { name } of yours) taken.add(folded(prefix + name));
    for (const entry of yours) {
      const rival = spelling.get(folded(prefix + entry.name));
      const fresh = rival === undefined ? undefined : files.get(rival);
      let place = rival ?? prefix + entry.name;
      if (fresh && entry.kind === 'file' && fresh.size === entry.size && fresh.md5 === (await drive.md5(entry.path)))
        continue;
      if (fresh && entry.kind !== 'folder' && !fresh.isProgram) {
        files.delete(place);
        if (fresh.md5 !== entry.released) {
          const beside = spare(place, 'new');
          files.set(beside, fresh);
          steps.notes.push(`Your ${entry.path} is kept; the release's is beside it as ${posix.basename(beside)}.`);
        }
      } else if (fresh && entry.kind === 'file' && fresh.md5 === entry.released) {
        files.delete(place);
      } else if (rival !== undefined && !(entry.kind === 'folder' && contents.folders.has(rival))) {
        place = spare(prefix + entry.name, 'old');
        steps.notes.push(`The release replaces ${entry.path}; yours is beside it as ${posix.basename(place)}.`);
      }
      const path = posix.join(stage, place);
      if (entry.kind === 'folder') {
        if (!contents.folders.has(place)) steps.operations.push({ kind: 'folder', path });
        await carry(entry.children, `${place}/`);
      } else if (entry.kind === 'link') {
        steps.operations.push({ kind: 'link', path, target: await drive.readLink(entry.path) });
      } else if (entry.kind === 'file') {
        const { size, mode } = entry;
        steps.operations.push({ kind: 'write', path, content: { copyOf: entry.path }, size, mode: mode & 0o777 });
      }
    }
  }

  for (const folder of ['', ...contents.folders])
    steps.operations.push({ kind: 'folder', path: posix.join(stage, folder) });
  await carry(held, '');
  for (const [place, { file, size, crc, isProgram }] of files) {
    const content = { source: { path: file, size, crc } };
    const mode = isProgram ? 0o755 : 0o644;
    steps.operations.push({ kind: 'write', path: posix.join(stage, place), content, size, mode, canBeHadAgain: true });
  }
  return { files: new Map([...contents.files, ...files]), folders: contents.folders };
}

export interface Arrival {
  addon: Addon;
  release: Release;
  contents: Contents;
  old?: AddonRecord;
  hasLinks: boolean;
}

/** Until the two renames of the swap, the old version and its scripts are only read. */
export async function planInstall({ drive, settings, signal }: InstallTarget, arrival: Arrival): Promise<Steps> {
  const { addon, release, old, hasLinks } = arrival;
  const folder = posix.join(settings.folder, addon.name);
  const stage = posix.join(settings.folder, asideName(addon.name));
  const there = await drive.lstat(folder);
  if (there && there.kind !== 'folder')
    throw new FileError(
      folder,
      `a ${there.kind} stands where the add-on's folder should be; move it, or rename the add-on`,
    );

  const shortcuts = shortcutsOf(addon.name, arrival.contents, settings);
  const files = new Map(arrival.contents.files);
  // Hooks are often released without their mode, which a card does not keep.
  for (const path of shortcuts.flatMap(({ runs }) => runs)) files.set(path, { ...files.get(path)!, isProgram: true });
  const steps: Steps = { operations: [], notes: [] };
  const held = there ? await holdingsOf(drive, folder, old, signal) : [];
  const placed = await staged(drive, stage, { ...arrival.contents, files }, held, steps);

  const oldMarks = new Map(marksOf(addon.name, old).map((mark) => [folded(mark.path), mark]));
  const after: Steps = { operations: [], notes: steps.notes };
  for (const shortcut of shortcuts) {
    const { path, script, target } = shortcut;
    const oldMark = oldMarks.get(folded(path));
    oldMarks.delete(folded(path));
    const make = target && hasLinks ? { kind: 'link' as const, path, target } : writeText(path, script, 0o755);
    const occupant = await drive.lstat(path);
    if (!occupant) steps.operations.push(make);
    else if (await bears(drive, occupant, markOf(shortcut))) continue;
    else if (oldMark && (await bears(drive, occupant, oldMark)))
      after.operations.push({ ...make, replaces: seenOf(occupant) });
    else
      steps.notes.push(
        `${path} is not Cartwright's, and is left alone. Move it and install again to get the add-on's.`,
      );
  }
  await dropShortcuts(drive, [...oldMarks.values()], after);

  const { owner, repo, pattern, type } = addon;
  const record: AddonRecord = {
    format: RECORD_FORMAT,
    owner,
    repo,
    pattern,
    type,
    version: release.version,
    identity: release.identity,
    files: Array.from(placed.files, ([path, { md5 }]) => [path, md5]),
    folders: [...placed.folders],
    shortcuts: shortcuts.map(markOf),
  };
  steps.operations.push(writeText(posix.join(stage, RECORD_NAME), JSON.stringify(record), 0o644));
  if (there) steps.operations.push({ kind: 'remove', path: folder, seen: seenOf(there) });
  steps.operations.push({ kind: 'rename', path: folder, from: stage, seen: { kind: 'folder', size: 0, modified: 0 } });
  return { operations: [...steps.operations, ...after.operations], notes: steps.notes };
}

export async function planRemoval(target: InstallTarget, name: string, record: AddonRecord): Promise<Steps> {
  const { drive, settings, signal } = target;
  const folder = posix.join(settings.folder, name);
  const steps: Steps = { operations: [], notes: [] };
  await dropShortcuts(drive, marksOf(name, record), steps);
  const held = await holdingsOf(drive, folder, record, signal);
  const drop = (entries: Held[]): void => {
    for (const entry of entries) {
      if (entry.isAsReleased) steps.operations.push({ kind: 'remove', path: entry.path, seen: seenOf(entry) });
      else drop(entry.children);
    }
  };
  const there = (await drive.lstat(folder))!;
  if (there.kind === 'folder' && held.every(({ isAsReleased }) => isAsReleased)) {
    steps.operations.push({ kind: 'remove', path: folder, seen: seenOf(there) });
  } else {
    // The record goes last, so that a removal which is cut off can be made again.
    drop(held.sort((a, b) => Number(a.name === RECORD_NAME) - Number(b.name === RECORD_NAME)));
    steps.notes.push(`Files that were added or changed are kept in ${folder}.`);
  }
  return steps;
}
