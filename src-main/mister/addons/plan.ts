import { posix } from 'node:path';

import { FileError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import { type Drive, type DriveEntry, type DriveOperation, seenOf } from '../../journal/index.ts';
import type { AddonSettings } from '../../settings/index.ts';
import { md5Of } from '../saves/backups.ts';
import type { Release } from './github.ts';
import { type Shortcut, shortcutsOf } from './hooks.ts';
import { type InstalledEntry, installedEntriesOf } from './installed-files.ts';
import type { Addon } from './list.ts';
import { stagingName } from './names.ts';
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

type ShortcutRecord = AddonRecord['shortcuts'][number];

const shortcutRecordOf = ({ path, script, target }: Shortcut): ShortcutRecord => ({ path, md5: md5Of(script), target });

function writeText(path: string, text: string, mode: number): DriveOperation & { kind: 'write' } {
  const bytes = Buffer.from(text);
  return { kind: 'write', path, content: { base64: bytes.toString('base64') }, size: bytes.length, mode };
}

async function matchesRecord(drive: Drive, entry: DriveEntry, { path, md5, target }: ShortcutRecord): Promise<boolean> {
  if (entry.kind === 'link') return (await drive.readLink(path)) === target;
  return entry.kind === 'file' && (await drive.md5(path)) === md5;
}

/** Lists a record's shortcuts that bear its add-on's name. A record comes from the card, so others are not trusted. */
const shortcutRecordsIn = (name: string, record?: AddonRecord): ShortcutRecord[] =>
  (record?.shortcuts ?? []).filter(
    ({ path }) =>
      path.startsWith('/media/') &&
      posix.normalize(path) === path &&
      folded(posix.basename(path)).startsWith(folded(name)),
  );

async function dropShortcuts(drive: Drive, records: ShortcutRecord[], { operations, notes }: Steps): Promise<void> {
  for (const recorded of records) {
    const there = await drive.lstat(recorded.path);
    if (!there) continue;
    if (await matchesRecord(drive, there, recorded))
      operations.push({ kind: 'remove', path: recorded.path, seen: seenOf(there) });
    else notes.push(`${recorded.path} has been changed, and is kept.`);
  }
}

/** Puts the release into `staging`, along with copies of whatever in the old folder is not the old release's. */
async function stageRelease(
  drive: Drive,
  staging: string,
  contents: Contents,
  installed: InstalledEntry[],
  steps: Steps,
): Promise<Contents> {
  const files = new Map(contents.files);
  const spelling = new Map([...files.keys(), ...contents.folders].map((path) => [folded(path), path]));
  const taken = new Set(spelling.keys());
  const spare = (path: string, ending: string): string => {
    let free = `${path}.${ending}`;
    for (let number = 2; taken.has(folded(free)); number++) free = `${path}.${ending}${number}`;
    taken.add(folded(free));
    return free;
  };

  async function carry(entries: InstalledEntry[], prefix: string): Promise<void> {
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
      const path = posix.join(staging, place);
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
    steps.operations.push({ kind: 'folder', path: posix.join(staging, folder) });
  await carry(installed, '');
  for (const [place, { file, size, crc, isProgram }] of files) {
    const content = { source: { path: file, size, crc } };
    const mode = isProgram ? 0o755 : 0o644;
    const path = posix.join(staging, place);
    steps.operations.push({ kind: 'write', path, content, size, mode, canBeHadAgain: true });
  }
  return { files: new Map([...contents.files, ...files]), folders: contents.folders };
}

export interface InstallRequest {
  addon: Addon;
  release: Release;
  contents: Contents;
  old?: AddonRecord;
  hasLinks: boolean;
}

/** Plans an install or update. Until the two renames of the swap, the old version and its scripts are only read. */
export async function planInstall({ drive, settings, signal }: InstallTarget, request: InstallRequest): Promise<Steps> {
  const { addon, release, old, hasLinks } = request;
  const folder = posix.join(settings.folder, addon.name);
  const staging = posix.join(settings.folder, stagingName(addon.name));
  const there = await drive.lstat(folder);
  if (there && there.kind !== 'folder')
    throw new FileError(
      folder,
      `a ${there.kind} stands where the add-on's folder should be; move it, or rename the add-on`,
    );

  const shortcuts = shortcutsOf(addon.name, request.contents, settings);
  const files = new Map(request.contents.files);
  // Hooks are often released without their mode, which a card does not keep.
  for (const path of shortcuts.flatMap(({ runs }) => runs)) files.set(path, { ...files.get(path)!, isProgram: true });
  const steps: Steps = { operations: [], notes: [] };
  const installed = there ? await installedEntriesOf(drive, folder, old, signal) : [];
  const placed = await stageRelease(drive, staging, { ...request.contents, files }, installed, steps);

  const oldRecords = new Map(shortcutRecordsIn(addon.name, old).map((recorded) => [folded(recorded.path), recorded]));
  const after: Steps = { operations: [], notes: steps.notes };
  for (const shortcut of shortcuts) {
    const { path, script, target } = shortcut;
    const oldRecord = oldRecords.get(folded(path));
    oldRecords.delete(folded(path));
    const make = target && hasLinks ? { kind: 'link' as const, path, target } : writeText(path, script, 0o755);
    const occupant = await drive.lstat(path);
    if (!occupant) steps.operations.push(make);
    else if (await matchesRecord(drive, occupant, shortcutRecordOf(shortcut))) continue;
    else if (oldRecord && (await matchesRecord(drive, occupant, oldRecord)))
      after.operations.push({ ...make, replaces: seenOf(occupant) });
    else
      steps.notes.push(
        `${path} is not Cartwright's, and is left alone. Move it and install again to get the add-on's.`,
      );
  }
  await dropShortcuts(drive, [...oldRecords.values()], after);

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
    shortcuts: shortcuts.map(shortcutRecordOf),
  };
  steps.operations.push(writeText(posix.join(staging, RECORD_NAME), JSON.stringify(record), 0o644));
  if (there) steps.operations.push({ kind: 'remove', path: folder, seen: seenOf(there) });
  const seen = { kind: 'folder', size: 0, modified: 0 } as const;
  steps.operations.push({ kind: 'rename', path: folder, from: staging, seen });
  return { operations: [...steps.operations, ...after.operations], notes: steps.notes };
}

export async function planRemoval(target: InstallTarget, name: string, record: AddonRecord): Promise<Steps> {
  const { drive, settings, signal } = target;
  const folder = posix.join(settings.folder, name);
  const steps: Steps = { operations: [], notes: [] };
  await dropShortcuts(drive, shortcutRecordsIn(name, record), steps);
  const installed = await installedEntriesOf(drive, folder, record, signal);
  const drop = (entries: InstalledEntry[]): void => {
    for (const entry of entries) {
      if (entry.isAsReleased) steps.operations.push({ kind: 'remove', path: entry.path, seen: seenOf(entry) });
      else drop(entry.children);
    }
  };
  const there = (await drive.lstat(folder))!;
  if (there.kind === 'folder' && installed.every(({ isAsReleased }) => isAsReleased)) {
    steps.operations.push({ kind: 'remove', path: folder, seen: seenOf(there) });
  } else {
    // The record goes last, so that a removal which is cut off can be made again.
    drop(installed.sort((a, b) => Number(a.name === RECORD_NAME) - Number(b.name === RECORD_NAME)));
    steps.notes.push(`Files that were added or changed are kept in ${folder}.`);
  }
  return steps;
}
