import { FileError, problemAt } from '../../base/index.ts';
import { folded, hasStamp, occupantOf } from '../../files/index.ts';
import { DriveLost } from '../drive.ts';
import { type DriveStep, type DriveRunContext, succeeds } from './context.ts';
import { recoverStep, sweep, underWay } from './recover.ts';

const leftAlone = (file: string, why: string): FileError => new FileError(file, `left alone, because ${why}`);

async function isOurs({ drive }: DriveRunContext, { operation, result }: DriveStep): Promise<boolean> {
  const found = await drive.lstat(operation.path);
  if (operation.kind === 'link')
    return found?.kind === 'link' && (await drive.readLink(operation.path)) === operation.target;
  return found?.kind === 'file' && found.size === result.size && (await drive.md5(operation.path)) === result.md5;
}

async function isLastCopy(context: DriveRunContext, { operation, result }: DriveStep): Promise<boolean> {
  if (operation.kind !== 'write' || operation.canBeHadAgain) return false;
  const { content } = operation;
  if ('base64' in content || result.size === 0) return false;
  if ('source' in content) {
    const { path, stamp } = content.source;
    return stamp ? !hasStamp(path, stamp) : !occupantOf(path);
  }
  // A file may have been copied over itself, or over the folder that held it.
  if (result.kept && folded(`${content.copyOf}/`).startsWith(folded(`${operation.path}/`))) return false;
  const original = content.copyOf;
  return (await context.drive.stat(original))?.kind !== 'file' || (await context.drive.md5(original)) !== result.md5;
}

async function moveBack(context: DriveRunContext, step: DriveStep, from: string, to: string): Promise<void> {
  await context.make(await context.missing(context.paths.dirname(to)));
  await context.rename(step, from, to);
}

/** Reverses one step. It can be cut short at any point, and run again. */
async function undoStep(context: DriveRunContext, step: DriveStep): Promise<void> {
  const { operation, result } = step;
  const { kept, isGoingBack } = result;
  const file = operation.path;
  const markGoingBack = (): void => context.mark(step, 'done', { ...result, isGoingBack: true });

  if (operation.kind === 'rename') {
    if (isGoingBack && !(await context.isStillAt(step, file, operation.from))) return;
    if ((await context.drive.lstat(file))?.kind !== operation.seen.kind) throw leftAlone(file, 'it is no longer there');
    markGoingBack();
    return moveBack(context, step, file, operation.from);
  }
  if (operation.kind === 'folder') return;
  if (kept && !(await context.has(kept))) {
    if (isGoingBack) return;
    throw leftAlone(file, 'what was there before is no longer kept');
  }
  if (await context.has(file)) {
    if (operation.kind === 'remove') throw leftAlone(file, `another file has its name; the old one is ${kept}`);
    if (!(await isOurs(context, step))) throw leftAlone(file, 'it has changed since');
    if (await isLastCopy(context, step)) throw leftAlone(file, 'the file that it was copied from has changed or gone');
    await context.drive.unlink(file);
  }
  if (!kept) return;
  markGoingBack();
  await moveBack(context, step, kept, file);
}

/** Takes back a run's steps, last first. What cannot be taken back stays `done`, and is reported. */
export async function undoSteps(context: DriveRunContext, signal?: AbortSignal): Promise<void> {
  const { run, problems, onProgress } = context;
  for (const step of run.steps) await recoverStep(context, step);
  for (const step of underWay(run.steps)) await succeeds(sweep(context, step));
  const steps = run.steps.filter(({ state }) => state === 'done').reverse();
  for (const [done, step] of steps.entries()) {
    if (signal?.aborted) return;
    onProgress?.('restoring', { done, total: steps.length, bytes: 0, totalBytes: 0 });
    try {
      await undoStep(context, step);
      if (step.result.kept) await context.tidy(step.result.kept);
      await context.unmake(step.result.made);
      context.mark(step, 'undone');
    } catch (error) {
      if (error instanceof DriveLost) throw error;
      problems.push(problemAt(step.operation.path, error));
    }
  }
}
