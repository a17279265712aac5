// Does one step. A step is `ready` only while it changes names, and `recoverStep` tells afterwards how far it got.

import { FileError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import type { DriveEntry, Seen } from '../drive.ts';
import type { StepResult } from '../records.ts';
import { type DriveStep, refusal, type DriveRunContext } from './context.ts';
import { type TransferOptions, transfer } from './transfer.ts';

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
export async function prepare(
  context: DriveRunContext,
  step: DriveStep,
  options: TransferOptions,
): Promise<StepResult> {
  const { operation } = step;
  if (operation.kind !== 'write' && operation.kind !== 'link') return {};
  await mustReplace(context, step);
  const temporary = await context.temporaryOf(operation.path);
  try {
    if (operation.kind === 'write') return { temporary, ...(await transfer(context, operation, temporary, options)) };
    if (await context.has(temporary)) await context.drive.unlink(temporary);
    await context.drive.link(operation.target, temporary);
    return { temporary };
  } catch (error) {
    // The hidden name would tell the user nothing.
    const isHidden = error instanceof FileError && error.path.endsWith(context.temporaryName(operation.path));
    throw isHidden ? new FileError(operation.path, error.cause) : error;
  }
}

export async function commit(context: DriveRunContext, step: DriveStep, prepared: StepResult): Promise<void> {
  const { operation } = step;
  const file = operation.path;
  if (operation.kind === 'remove') {
    await expectSeen(context, file, operation.seen);
    await context.keep(step, {});
    return context.mark(step, 'done');
  }
  if (operation.kind === 'rename') {
    await expectSeen(context, operation.from, operation.seen);
    // Some exFAT drivers do not notice this when the two are spelled differently.
    if (folded(file).startsWith(folded(operation.from + context.paths.sep)))
      throw refusal(file, 'EINVAL', 'a folder cannot be moved into itself');
    if (folded(operation.from) !== folded(file) && (await context.has(file))) throw refusal(file, 'EEXIST');
  }
  const made = await context.missing(operation.kind === 'folder' ? file : context.paths.dirname(file));
  if (prepared.temporary && (await mustReplace(context, step))) await context.keep(step, { ...prepared, made });
  else context.mark(step, 'ready', { ...prepared, made });
  await context.make(made);
  if (operation.kind === 'rename') await context.rename(step, operation.from, file);
  else if (prepared.temporary) await context.drive.rename(prepared.temporary, file);
  context.mark(step, 'done');
}
