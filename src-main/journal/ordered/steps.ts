// One step forwards. A step is `ready` only while it changes names, and `settle` tells afterwards how far it got.

import { FileError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import type { DriveEntry, Seen } from '../drive.ts';
import type { StepResult } from '../records.ts';
import { type DriveStep, refusal, type DriveRunContext } from './site.ts';
import { type Transfer, transfer } from './transfer.ts';

const CHANGED = 'it has changed since the plan was made, and was left alone';

const isAsSeen = (found: DriveEntry, { kind, size, modified }: Seen): boolean =>
  found.kind === kind && (kind !== 'file' || (found.size === size && found.modified === modified));

async function expectSeen({ drive }: DriveRunContext, file: string, seen: Seen): Promise<void> {
  const found = await drive.lstat(file);
  if (!found) throw refusal(file, 'ENOENT');
  if (!isAsSeen(found, seen)) throw refusal(file, 'ECHANGED', CHANGED);
}

/** Whether there is something to set aside. Throws if that is not what the plan saw. */
async function mustReplace({ drive }: DriveRunContext, { operation }: DriveStep): Promise<boolean> {
  const found = await drive.lstat(operation.path);
  if (!found) return false;
  const replaces = 'replaces' in operation ? operation.replaces : undefined;
  if (!replaces) throw refusal(operation.path, 'EEXIST');
  if (!isAsSeen(found, replaces)) throw refusal(operation.path, 'ECHANGED', CHANGED);
  return true;
}

/** Makes a step's new file or link under a hidden name. Nothing that a user sees has changed after this. */
export async function stage(site: DriveRunContext, step: DriveStep, means: Transfer): Promise<StepResult> {
  const { operation } = step;
  if (operation.kind !== 'write' && operation.kind !== 'link') return {};
  await mustReplace(site, step);
  const temporary = await site.temporaryOf(operation.path);
  try {
    if (operation.kind === 'write') return { temporary, ...(await transfer(site, operation, temporary, means)) };
    if (await site.has(temporary)) await site.drive.unlink(temporary);
    await site.drive.link(operation.target, temporary);
    return { temporary };
  } catch (error) {
    // The hidden name would tell the user nothing.
    const isHidden = error instanceof FileError && error.path.endsWith(site.temporaryName(operation.path));
    throw isHidden ? new FileError(operation.path, error.cause) : error;
  }
}

export async function commit(site: DriveRunContext, step: DriveStep, staged: StepResult): Promise<void> {
  const { operation } = step;
  const file = operation.path;
  if (operation.kind === 'remove') {
    await expectSeen(site, file, operation.seen);
    await site.keep(step, {});
    return site.mark(step, 'done');
  }
  if (operation.kind === 'rename') {
    await expectSeen(site, operation.from, operation.seen);
    // Some exFAT drivers do not notice this when the two are spelled differently.
    if (folded(file).startsWith(folded(operation.from + site.paths.sep)))
      throw refusal(file, 'EINVAL', 'a folder cannot be moved into itself');
    if (folded(operation.from) !== folded(file) && (await site.has(file))) throw refusal(file, 'EEXIST');
  }
  const made = await site.missing(operation.kind === 'folder' ? file : site.paths.dirname(file));
  if (staged.temporary && (await mustReplace(site, step))) await site.keep(step, { ...staged, made });
  else site.mark(step, 'ready', { ...staged, made });
  await site.make(made);
  if (operation.kind === 'rename') await site.rename(step, operation.from, file);
  else if (staged.temporary) await site.drive.rename(staged.temporary, file);
  site.mark(step, 'done');
}

async function hasHappened(site: DriveRunContext, step: DriveStep): Promise<boolean> {
  const { operation, result } = step;
  if (operation.kind === 'remove') return site.has(result.kept);
  if (operation.kind === 'rename') return !(await site.isStillAt(step, operation.from, operation.path));
  return !(await site.has(result.temporary)) && (await site.has(operation.path));
}

/** Leaves a `ready` step either done or with no trace but its hidden file. */
export async function settle(site: DriveRunContext, step: DriveStep): Promise<void> {
  if (step.state !== 'ready') return;
  if (await hasHappened(site, step)) return site.mark(step, 'done');
  const { kept, made } = step.result;
  if (kept && (await site.has(kept))) await site.drive.rename(kept, step.operation.path);
  if (kept) await site.tidy(kept);
  await site.unmake(made);
  site.mark(step, 'pending', {});
}

/** Removes the hidden file of a step that was not done, from whichever folder was the nearest at the time. */
export async function sweep(site: DriveRunContext, { operation, state }: DriveStep): Promise<void> {
  if (state === 'done' || state === 'ready' || (operation.kind !== 'write' && operation.kind !== 'link')) return;
  const { dirname, join } = site.paths;
  const name = site.temporaryName(operation.path);
  for (let folder = dirname(operation.path); folder !== dirname(folder); folder = dirname(folder)) {
    if (await site.has(join(folder, name))) await site.drive.unlink(join(folder, name));
  }
}
