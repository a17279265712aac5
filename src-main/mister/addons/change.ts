import fs from 'node:fs';
import path, { posix } from 'node:path';

import { Cancelled, refuseOver, UserError } from '../../base/index.ts';
import { folded, statOf } from '../../files/index.ts';
import { DriveLost, type Journal, previewOf, type RunOutcome, type FileWorkContext } from '../../journal/index.ts';
import type { AddonSettings } from '../../settings/index.ts';
import type { Device } from '../device.ts';
import { GitHub } from './github.ts';
import { type AddonStatus, listAddons, rootsOf } from './installed.ts';
import { ADDON_COMMAND, undoInterrupted } from './interrupted.ts';
import { addonOf, unknownAddon } from './list.ts';
import { planInstall, planRemoval, type InstallTarget, type Steps } from './plan.ts';
import { readRecord } from './record.ts';
import { unpack } from './unpack.ts';

/** How long a run that was cut off can be resumed from its download. */
const KEEP_DOWNLOADS_MS = 7 * 24 * 3600_000;

export interface AddonRequest {
  /** `check` only asks for the newest versions. */
  action: 'install' | 'update' | 'remove' | 'check';
  /** None means all that are listed; for an update, all that are installed. */
  names: string[];
  isDryRun?: boolean;
  /** Installs even the release that is there already. */
  isForced?: boolean;
}

export interface AddonResult {
  name: string;
  /** In a dry run, what it would be. */
  outcome: 'installed' | 'updated' | 'removed' | 'current' | 'available' | 'absent' | 'failed';
  previous?: string;
  version?: string;
  run?: number;
  notes: string[];
  problem?: string;
  /** Of a dry run: what would be made or removed outside the add-on's folder, and the bytes to write. */
  preview?: { made: string[]; removed: string[]; bytes: number };
}

export interface AddonContext {
  home: string;
  settings: AddonSettings;
  journal: Journal;
  fileWork: FileWorkContext;
  onDownload?(name: string): void;
}

function chosen(all: AddonStatus[], { action, names }: AddonRequest): AddonStatus[] {
  const named = (name: string): AddonStatus | undefined => all.find((one) => folded(one.name) === folded(name));
  const known = all.map((one) => one.name);
  for (const name of names) if (!named(name)) throw unknownAddon(name, known);
  if (action === 'remove' && names.length === 0) throw new UserError('Name the add-ons to remove.');
  const usual = all.filter((one) => action === 'check' || (action === 'update' ? one.installed : one.isListed));
  const wanted = names.length > 0 ? names.map((name) => named(name)!) : usual;
  const visited = new Set<AddonStatus>();
  const order: AddonStatus[] = [];
  const visit = (one?: AddonStatus): void => {
    if (!one || visited.has(one)) return;
    visited.add(one);
    if (action !== 'remove') one.needs.map(named).forEach(visit);
    order.push(one);
  };
  wanted.forEach(visit);
  return order;
}

function newScratch(home: string): string {
  const parent = path.join(home, 'addon-downloads');
  fs.mkdirSync(parent, { recursive: true });
  for (const name of fs.readdirSync(parent)) {
    const old = path.join(parent, name);
    if (Date.now() - Number(statOf(old)?.mtimeMs) > KEEP_DOWNLOADS_MS) fs.rmSync(old, { recursive: true, force: true });
  }
  return fs.mkdtempSync(parent + path.sep);
}

const isPending = (run?: RunOutcome): boolean => run?.id !== undefined && !['done', 'undone'].includes(run.state);

class AddonChanger {
  #device: Device;
  readonly #request: AddonRequest;
  readonly #context: AddonContext;
  readonly #target: InstallTarget;
  #gitHub?: GitHub;

  constructor(device: Device, request: AddonRequest, context: AddonContext) {
    this.#device = device;
    this.#request = request;
    this.#context = context;
    this.#target = { drive: device.drive, settings: context.settings, signal: context.fileWork.signal };
  }

  /** Opens the device again if its connection was lost, as a run may outlast it. */
  async reconnect(open: () => Promise<Device>): Promise<void> {
    if (!this.#device.isLost) return;
    this.#device = await open().catch((error: Error) => Promise.reject(new DriveLost(error.message)));
    this.#target.drive = this.#device.drive;
  }

  async remove({ name }: AddonStatus): Promise<AddonResult> {
    const record = await readRecord(this.#target.drive, posix.join(this.#target.settings.folder, name));
    if (!record) return { name, outcome: 'absent', notes: [] };
    const steps = await planRemoval(this.#target, name, record);
    const run = await this.#apply(`Remove ${name} from ${this.#device.name}`, name, steps);
    return this.#result({ name, outcome: 'removed', previous: record.version }, steps, run);
  }

  async install(status: AddonStatus): Promise<AddonResult> {
    if (status.problem) throw new UserError(status.problem);
    const { drive, settings, signal } = this.#target;
    const addon = addonOf({ ...status });
    const { name } = addon;
    const old = await readRecord(drive, posix.join(settings.folder, name));
    const gitHub = (this.#gitHub ??= new GitHub(settings, signal));
    this.#context.onDownload?.(name);
    const release = await gitHub.newest(addon);
    const versions = { name, previous: old?.version, version: release.version };
    if (old?.identity === release.identity && !this.#request.isForced)
      return { ...versions, outcome: 'current', notes: [] };
    if (this.#request.action === 'check') return { ...versions, outcome: 'available', notes: [] };

    const scratch = newScratch(this.#context.home);
    let run: RunOutcome | undefined;
    try {
      const file = path.join(scratch, 'download');
      await gitHub.fetchInto(file, release);
      const request = { addon, release, old, contents: await unpack(file, addon, release, signal) };
      const title = `${old ? 'Update' : 'Install'} ${name} ${release.version} on ${this.#device.name}`;
      // A link that this computer makes on a card is not one that the MiSTer's own driver reads.
      let steps = await planInstall(this.#target, { ...request, hasLinks: !!this.#device.live });
      run = await this.#apply(title, name, steps);
      // Only trying tells whether a volume takes links.
      const failedAt = isPending(run) ? undefined : run?.problems[0]?.path;
      if (steps.operations.some((step) => step.kind === 'link' && step.path === failedAt)) {
        steps = await planInstall(this.#target, { ...request, hasLinks: false });
        run = await this.#apply(title, name, steps);
      }
      return this.#result({ ...versions, outcome: old ? 'updated' : 'installed' }, steps, run);
    } finally {
      if (!isPending(run)) fs.rmSync(scratch, { recursive: true, force: true });
    }
  }

  async #apply(title: string, name: string, { operations }: Steps): Promise<RunOutcome | undefined> {
    const { journal, fileWork, settings } = this.#context;
    const command = `${ADDON_COMMAND} ${this.#request.action} ${name}`;
    const plan = { title, command, operations, roots: rootsOf(settings), isAllOrNothing: true };
    refuseOver((await previewOf(this.#target.drive, plan)).obstacles);
    return this.#request.isDryRun ? undefined : journal.applyOn(this.#target.drive, plan, fileWork);
  }

  #result(expected: Omit<AddonResult, 'notes'>, { operations, notes }: Steps, run?: RunOutcome): AddonResult {
    if (!run) {
      const { folder } = this.#target.settings;
      const outside = operations.filter((step) => posix.relative(folder, step.path).startsWith('../'));
      const paths = (isRemoval: boolean): string[] =>
        outside.filter(({ kind }) => (kind === 'remove') === isRemoval).map((step) => step.path);
      const bytes = operations.reduce((sum, step) => sum + (step.kind === 'write' ? step.size : 0), 0);
      return { ...expected, notes, preview: { made: paths(false), removed: paths(true), bytes } };
    }
    if (run.state === 'done') return { ...expected, notes, run: run.id };
    const cause = run.problems[0] ? `${run.problems[0].path}: ${run.problems[0].reason}` : 'It was stopped';
    const rest = isPending(run)
      ? `Run ${run.id} is unfinished: try again, or resume or undo it.`
      : 'Nothing was changed.';
    return { ...expected, outcome: 'failed', notes: [], run: run.id, problem: `${cause.replace(/\.$/, '')}. ${rest}` };
  }
}

/** Installs, updates, checks or removes add-ons. Each is its own run, and a failure stops only those that need it. */
export async function changeAddons(
  open: () => Promise<Device>,
  request: AddonRequest,
  context: AddonContext,
): Promise<AddonResult[]> {
  const device = await open();
  const isReadOnly = request.isDryRun || request.action === 'check';
  const undoNotes = isReadOnly ? [] : await undoInterrupted(device, context.journal, context.fileWork);
  const all = await listAddons(context.settings, device.drive);
  const changes = new AddonChanger(device, request, context);
  const { action, names } = request;
  const results: AddonResult[] = [];
  let lost: DriveLost | undefined;
  for (const status of chosen(all, request)) {
    const { name, needs, installed } = status;
    if (context.fileWork.signal?.aborted) break;
    try {
      if (lost) throw lost;
      await changes.reconnect(open);
      const lacking = results.find(
        (one) => one.problem && !one.previous && needs.some((need) => folded(need) === folded(one.name)),
      );
      if (lacking && action !== 'remove' && action !== 'check')
        throw new UserError(`It needs ${lacking.name}, which was not installed.`);
      const isAbsent = action === 'update' && !installed && !status.problem && names.map(folded).includes(folded(name));
      if (isAbsent) results.push({ name, outcome: 'absent', notes: [] });
      else results.push(await (action === 'remove' ? changes.remove(status) : changes.install(status)));
    } catch (error) {
      if (!(error instanceof UserError || error instanceof Cancelled)) throw error;
      if (error instanceof DriveLost) lost = error;
      const problem = error instanceof Cancelled ? 'It was stopped. Nothing was changed.' : error.message;
      results.push({ name, outcome: 'failed', previous: installed, notes: [], problem });
    }
  }
  results[0]?.notes.unshift(...undoNotes);
  return results;
}
