import { createHash } from 'node:crypto';
import path from 'node:path';

import { errorCode, FileError } from '../../base/index.ts';
import { folded, OWN_PREFIX } from '../../files/index.ts';
import { KEEP_FOLDER } from '../disk.ts';
import { type Drive, DriveLost, type DriveOperation } from '../drive.ts';
import type { Run, Step, StepResult, StepState } from '../records.ts';
import type { RunContext } from '../session.ts';

export type DriveStep = Step<DriveOperation>;
export type DriveRun = Run<DriveOperation>;

export const refusal = (file: string, code: string, reason = code): FileError =>
  new FileError(file, Object.assign(new Error(reason), { code }));

/** For work whose failure leaves only litter. A lost drive is never passed over. */
export const tried = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    (error: unknown) => (error instanceof DriveLost ? Promise.reject(error) : false),
  );

/** One run on one drive: its hidden names there, and the moves that every kind of step is made of. */
export class DriveRunContext {
  drive: Drive;
  readonly session: RunContext<DriveOperation>;
  readonly paths: path.PlatformPath;

  constructor(drive: Drive, session: RunContext<DriveOperation>) {
    this.drive = drive;
    this.session = session;
    this.paths = drive.address.kind === 'local' ? path : path.posix;
  }

  mark(step: DriveStep, state: StepState, result?: StepResult): void {
    this.session.records.mark(this.session.run, [[step, state, result]]);
  }

  async has(file: string | undefined): Promise<boolean> {
    return file !== undefined && (await this.drive.lstat(file)) !== undefined;
  }

  /** `folder` and those above it that are not there, parents first. */
  async missing(folder: string): Promise<string[]> {
    const found = await this.drive.stat(folder);
    if (found?.kind === 'folder') return [];
    if (found || (await this.has(folder))) throw refusal(folder, 'ENOTDIR');
    const parent = this.paths.dirname(folder);
    if (parent === folder) throw refusal(folder, 'ENOENT');
    return [...(await this.missing(parent)), folder];
  }

  async make(folders: readonly string[]): Promise<void> {
    for (const folder of folders) await this.drive.makeFolder(folder);
  }

  /** Only those that are empty. */
  async unmake(folders: readonly string[] = []): Promise<void> {
    for (const folder of folders.toReversed()) await tried(this.drive.removeFolder(folder));
  }

  /**
   * In the nearest folder that exists, because an empty games folder would hide another. It is named for its goal and
   * not for its run, so that the same plan, made again, finds what has been sent.
   */
  async temporaryOf(file: string): Promise<string> {
    const [first = file] = await this.missing(this.paths.dirname(file));
    return this.paths.join(this.paths.dirname(first), this.temporaryName(file));
  }

  temporaryName(file: string): string {
    return `${OWN_PREFIX}${createHash('md5').update(file).digest('hex')}.part`;
  }

  /** A hidden name in the folder of `file`. */
  asideOf({ position }: DriveStep, file: string): string {
    return this.paths.join(this.paths.dirname(file), `${OWN_PREFIX}${this.session.run.token}-${position}`);
  }

  /** Moves what is at the step's path to where undo keeps it. Each place is recorded before it is tried. */
  async keep(step: DriveStep, result: StepResult): Promise<void> {
    const { id, token, setup } = this.session.run;
    const { join, basename, dirname, sep } = this.paths;
    const file = step.operation.path;
    const holders = setup.roots.filter((root) => file.startsWith(join(root, sep)));
    const root = holders.sort((a, b) => b.length - a.length)[0] ?? dirname(file);
    const label = `${step.position} ${[...basename(file)].slice(-60).join('')}`;
    const kept = join(root, KEEP_FOLDER, `${id}-${token}`, label);
    this.mark(step, 'ready', { ...result, kept });
    const move = async (): Promise<void> => {
      await this.make(await this.missing(dirname(kept)));
      await this.drive.rename(file, kept);
    };
    if (await tried(move())) return;
    // Another volume may be mounted or linked below the root.
    await this.tidy(kept);
    this.mark(step, 'ready', { ...result, kept: this.asideOf(step, file) });
    await this.drive.rename(file, step.result.kept!);
  }

  /** Removes the folders around a kept file, if they hold nothing more. */
  async tidy(kept: string): Promise<void> {
    const folder = this.paths.dirname(kept);
    const keep = this.paths.dirname(folder);
    if (this.paths.basename(keep) === KEEP_FOLDER) await this.unmake([keep, folder]);
  }

  /** Two spellings may be one file, so a change of case goes by way of a third name. */
  async rename(step: DriveStep, from: string, to: string): Promise<void> {
    if (folded(from) !== folded(to)) return this.drive.rename(from, to);
    const aside = this.asideOf(step, from);
    await this.drive.rename(from, aside);
    try {
      await this.drive.rename(aside, to);
    } catch (error) {
      if (!(error instanceof DriveLost)) await this.drive.rename(aside, from);
      throw error;
    }
  }

  /** After a `rename` that may have been cut short: whether the file is under `from`, where it is put if in between. */
  async isStillAt(step: DriveStep, from: string, to: string): Promise<boolean> {
    if (folded(from) !== folded(to)) return this.has(from);
    const aside = this.asideOf(step, from);
    if (await this.has(aside)) await this.drive.rename(aside, from);
    if (!(await this.has(from))) return false;
    const names = await this.drive.list(this.paths.dirname(from));
    return (
      !names.some(({ name }) => name === this.paths.basename(to)) ||
      names.some(({ name }) => name === this.paths.basename(from))
    );
  }

  /** Deletes a file, a link, or a folder with all that it holds, and gives the bytes freed. */
  async erase(file: string): Promise<number> {
    const found = await this.drive.lstat(file);
    if (!found) return 0;
    if (found.kind !== 'folder') return this.drive.unlink(file).then(() => found.size);
    let freed = 0;
    for (const { name } of await this.drive.list(file)) freed += await this.erase(this.paths.join(file, name));
    await this.drive.removeFolder(file);
    return freed;
  }
}

export const isFull = (error: unknown): boolean => errorCode((error as Error).cause) === 'ENOSPC';
