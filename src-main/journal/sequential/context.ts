import { createHash } from 'node:crypto';
import path from 'node:path';

import { errorCode, FileError, type Problem } from '../../base/index.ts';
import { folded, OWN_PREFIX } from '../../files/index.ts';
import { type Drive, DriveLost, type DriveOperation } from '../drive.ts';
import { KEEP_FOLDER, type RunContext } from '../executor.ts';
import {
  type Records,
  type Run,
  type RunSummary,
  type Step,
  type StepResult,
  type StepState,
  type Tally,
  tallySteps,
} from '../records.ts';

export type DriveStep = Step<DriveOperation>;
export type DriveRun = Run<DriveOperation>;

export const refusal = (file: string, code: string, reason = code): FileError =>
  new FileError(file, Object.assign(new Error(reason), { code }));

/** Tells whether work succeeded whose failure leaves only litter. It still throws if the drive is lost. */
export const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    (error: unknown) => (error instanceof DriveLost ? Promise.reject(error) : false),
  );

/** Counts a run's steps from the records alone, so that History needs no drive. */
export function tallyOf({ steps }: DriveRun): Tally {
  return tallySteps(steps, ({ operation, state, result }) => {
    if (state !== 'done' || !result.kept || result.isEmptied) return undefined;
    const seen = 'seen' in operation ? operation.seen : 'replaces' in operation ? operation.replaces : undefined;
    return seen?.kind === 'file' ? seen.size : 0;
  });
}

export const runsOnDrive = (records: Records, { address }: Drive): RunSummary[] =>
  records.list().filter(({ drive }) => JSON.stringify(drive) === JSON.stringify(address));

/** A run with its drive, and the file operations that every kind of step is made of. */
export class DriveRunContext {
  drive: Drive;
  readonly run: DriveRun;
  readonly records: Records;
  readonly problems: Problem[];
  readonly openDrive: RunContext['openDrive'];
  readonly signal?: AbortSignal;
  readonly onProgress: RunContext['onProgress'];
  readonly paths: path.PlatformPath;

  constructor(drive: Drive, context: RunContext<DriveOperation>) {
    this.drive = drive;
    this.run = context.run;
    this.records = context.records;
    this.problems = context.problems;
    this.openDrive = context.openDrive;
    this.signal = context.signal;
    this.onProgress = context.onProgress;
    this.paths = drive.address.kind === 'local' ? path : path.posix;
  }

  mark(step: DriveStep, state: StepState, result?: StepResult): void {
    this.records.mark(this.run, [[step, state, result]]);
  }

  async has(file: string | undefined): Promise<boolean> {
    return file !== undefined && (await this.drive.lstat(file)) !== undefined;
  }

  /** Gives `folder` and those above it that are not there, parents first. */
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

  /** Removes those of the folders that are empty, children first. */
  async unmake(folders: readonly string[] = []): Promise<void> {
    for (const folder of folders.toReversed()) await succeeds(this.drive.removeFolder(folder));
  }

  /**
   * Gives the hidden name under which `file` is sent. It is in the nearest folder that exists,
   * because an empty games folder would hide another. It is named for its goal and
   * not for its run, so that the same plan, made again, finds what has been sent.
   */
  async temporaryOf(file: string): Promise<string> {
    const [first = file] = await this.missing(this.paths.dirname(file));
    return this.paths.join(this.paths.dirname(first), this.temporaryName(file));
  }

  temporaryName(file: string): string {
    return `${OWN_PREFIX}${createHash('md5').update(file).digest('hex')}.part`;
  }

  /** Gives a hidden name in the folder of `file`. */
  asideOf({ position }: DriveStep, file: string): string {
    return this.paths.join(this.paths.dirname(file), `${OWN_PREFIX}${this.run.token}-${position}`);
  }

  /** Moves what is at the step's path to where undo keeps it. Each place is recorded before it is succeeds. */
  async keep(step: DriveStep, result: StepResult): Promise<void> {
    const { id, token, setup } = this.run;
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
    if (await succeeds(move())) return;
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

  /** Renames a file. Two spellings may be one file, so a change of case goes by way of a third name. */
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

  /** Tells whether a file is still at `from` after a `rename` that was cut. One that is in between is put back there. */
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
