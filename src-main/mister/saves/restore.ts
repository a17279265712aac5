import fs from 'node:fs';
import { posix } from 'node:path';

import { countOf, type Problem, refuseOver, UserError } from '../../base/index.ts';
import { folded, stampOf, statOf } from '../../files/index.ts';
import {
  type DriveOperation,
  type Journal,
  previewOf,
  type RunOutcome,
  type FileWorkContext,
} from '../../journal/index.ts';
import { CARD, type Device } from '../device.ts';
import { Backups, currentOf, type Save, type SaveVersion } from './backups.ts';
import { fetchSaves, runningCore } from './fetch.ts';

export interface RestoreRequest {
  /** Its path on the card, or enough of its name. Default: all. */
  save?: string;
  /** Of one save. Default: the one last backed up or restored. */
  version?: number;
  /** Another device, by its name or its backups' folder. */
  from?: string;
}

export interface RestoreOutcome {
  restored: { path: string; version: number }[];
  unchanged: number;
  /** Saves that had changed since the last backup. What the device had is now the version `keptAs`, in `file`. */
  conflicts: { path: string; keptAs: number; file: string }[];
  problems: Problem[];
  run?: RunOutcome;
}

/** Picks the saves that `words` name exactly, or failing that, in part. */
export function savesLike(saves: readonly Save[], words: string): Save[] {
  const wanted = folded(words.replace(`${CARD}/`, ''));
  const tests = [
    (path: string) => path === words,
    (path: string) => `/${folded(path)}`.endsWith(`/${wanted}`),
    (path: string) => folded(path).includes(wanted),
  ];
  return tests.map((test) => saves.filter(({ path }) => test(path))).find(({ length }) => length > 0) ?? [];
}

function choose(source: Backups, { save: words, version }: RestoreRequest): Map<string, SaveVersion> {
  const { saves, folder } = source.list();
  if (saves.length === 0)
    throw new UserError(`${folder} has no backups yet. Back up first, or name another device's with --from.`);
  if (words === undefined && version !== undefined) throw new UserError('A version is of one save. Name the save.');
  if (words === undefined) return new Map(saves.map((save) => [save.path, currentOf(save)]));
  const [save, ...others] = savesLike(saves, words);
  if (!save) throw new UserError(`No backup is named "${words}". "cartwright mister saves list" shows them.`);
  if (others[0])
    throw new UserError(
      `"${words}" fits ${others.length + 1} saves, such as ${save.path} and ${others[0].path}. Name one.`,
    );
  const chosen = save.versions.find(({ number }) => number === (version ?? save.current));
  if (!chosen)
    throw new UserError(`${save.path} has no version ${version}. Its newest is ${save.versions.at(-1)!.number}.`);
  return new Map([[save.path, chosen]]);
}

/** Throws if a core is running. A core holds its save open, and its name does not tell which folders it uses. */
async function requireMenu(device: Device): Promise<void> {
  const core = await runningCore(device);
  if (core)
    throw new UserError(
      `${device.name} is running ${core}, which could write over a restored save. Save your game, go back to the MiSTer's menu, and try again.`,
    );
}

/** Puts saves back, through the journal. It replaces only what it has just backed up. */
export function restoreSaves(
  { home, journal }: { home: string; journal: Journal },
  device: Device,
  request: RestoreRequest,
  context: FileWorkContext,
): Promise<RestoreOutcome> {
  return Backups.changing(home, device, async (backups) => {
    const source = request.from ? Backups.named(home, request.from) : backups;
    const wanted = choose(source, request);
    await requireMenu(device);
    const before = new Map(backups.list().saves.map((save) => [save.path, currentOf(save).md5]));
    const saves = [...wanted.keys()];
    const { fetched, problems } = await fetchSaves(device, backups, saves, { ...context, isConflict: true });
    backups.write();

    const outcome: RestoreOutcome = { restored: [], unchanged: 0, conflicts: [], problems };
    const operations: DriveOperation[] = [];
    const sent = new Map<string, SaveVersion>();
    for (const [save, version] of wanted) {
      const path = `${CARD}/${save}`;
      const file = source.fileOf(version);
      const there = fetched.get(save);
      if (there?.version.md5 === version.md5) {
        backups.setCurrent(save, there.version);
        outcome.unchanged++;
      } else if (!source.isIntact(version)) {
        problems.push({ path: file, reason: 'this backup is missing or damaged; restore another version' });
      } else if (there || !(await device.drive.lstat(path))) {
        const content = { source: { path: file, size: version.size, stamp: stampOf(statOf(file)!) } };
        operations.push({ kind: 'write', path, content, size: version.size, replaces: there?.seen });
        sent.set(save, version);
      } else if (!problems.some((problem) => problem.path === path)) {
        problems.push({ path, reason: 'it could not be backed up first, and was left alone' });
      }
    }
    if (operations.length === 0) return outcome;

    const what = operations.length === 1 ? posix.basename(operations[0]!.path) : countOf(operations.length, 'save');
    const title = `Restore ${what} on ${device.name}`;
    const plan = { title, command: 'mister saves restore', operations, roots: [CARD] };
    refuseOver((await previewOf(device.drive, plan)).obstacles);
    await requireMenu(device);
    const run = (outcome.run = await journal.applyOn(device.drive, plan, context));
    problems.push(...run.problems);

    for (const [save, version] of sent) {
      const there = fetched.get(save)?.version;
      // A version that an ordinary backup took, and that an undo has put back, is no news.
      if (there?.isConflict && there.md5 !== before.get(save))
        outcome.conflicts.push({ path: save, keptAs: there.number, file: backups.fileOf(there) });
      // A run that ended early does not say which steps it did, but the device does, if it is still there.
      const now = run.state === 'done' ? version.md5 : await device.drive.md5(`${CARD}/${save}`).catch(() => undefined);
      if (now !== version.md5) continue;
      const own = backups.versionWith(save, now) ?? backups.store(save, fs.readFileSync(source.fileOf(version)));
      backups.setCurrent(save, own);
      outcome.restored.push({ path: save, version: version.number });
    }
    return outcome;
  });
}
