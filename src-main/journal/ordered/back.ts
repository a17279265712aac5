import { FileError, problemAt } from '../../base/index.ts';
import { folded, hasStamp, occupantOf } from '../../files/index.ts';
import { DriveLost } from '../drive.ts';
import { type DriveStep, type DriveRunContext, tried } from './site.ts';
import { settle, sweep } from './steps.ts';

const leftAlone = (file: string, why: string): FileError => new FileError(file, `left alone, because ${why}`);

async function isOurs({ drive }: DriveRunContext, { operation, result }: DriveStep): Promise<boolean> {
  const found = await drive.lstat(operation.path);
  if (operation.kind === 'link')
    return found?.kind === 'link' && (await drive.readLink(operation.path)) === operation.target;
  return found?.kind === 'file' && found.size === result.size && (await drive.md5(operation.path)) === result.md5;
}

async function isLastCopy(site: DriveRunContext, { operation, result }: DriveStep): Promise<boolean> {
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
  return (await site.drive.stat(original))?.kind !== 'file' || (await site.drive.md5(original)) !== result.md5;
}

async function moveBack(site: DriveRunContext, step: DriveStep, from: string, to: string): Promise<void> {
  await site.make(await site.missing(site.paths.dirname(to)));
  await site.rename(step, from, to);
}

/** It can be cut short at any point, and run again. */
async function takeBack(site: DriveRunContext, step: DriveStep): Promise<void> {
  const { operation, result } = step;
  const { kept, isGoingBack } = result;
  const file = operation.path;
  const goBack = (): void => site.mark(step, 'done', { ...result, isGoingBack: true });

  if (operation.kind === 'rename') {
    if (isGoingBack && !(await site.isStillAt(step, file, operation.from))) return;
    if ((await site.drive.lstat(file))?.kind !== operation.seen.kind) throw leftAlone(file, 'it is no longer there');
    goBack();
    return moveBack(site, step, file, operation.from);
  }
  if (operation.kind === 'folder') return;
  if (kept && !(await site.has(kept))) {
    if (isGoingBack) return;
    throw leftAlone(file, 'what was there before is no longer kept');
  }
  if (await site.has(file)) {
    if (operation.kind === 'remove') throw leftAlone(file, `another file has its name; the old one is ${kept}`);
    if (!(await isOurs(site, step))) throw leftAlone(file, 'it has changed since');
    if (await isLastCopy(site, step)) throw leftAlone(file, 'the file that it was copied from has changed or gone');
    await site.drive.unlink(file);
  }
  if (!kept) return;
  goBack();
  await moveBack(site, step, kept, file);
}

/** The steps that may have a hidden file: the first that is not done, and the rest of its group. */
export function underWay(steps: readonly DriveStep[]): DriveStep[] {
  const first = steps.find(({ state }) => state === 'pending' || state === 'ready');
  const groupOf = ({ operation }: DriveStep): string | undefined =>
    'group' in operation ? operation.group : undefined;
  if (!first || groupOf(first) === undefined) return first ? [first] : [];
  let end = first.position;
  while (end < steps.length && groupOf(steps[end]!) === groupOf(first)) end++;
  return steps.slice(first.position, end).filter(({ state }) => state === 'pending' || state === 'ready');
}

/** Takes back a run's steps, last first. What cannot be taken back stays `done`, and is reported. */
export async function goBack(site: DriveRunContext, signal?: AbortSignal): Promise<void> {
  const { run, problems, onProgress } = site.session;
  for (const step of run.steps) await settle(site, step);
  for (const step of underWay(run.steps)) await tried(sweep(site, step));
  const steps = run.steps.filter(({ state }) => state === 'done').reverse();
  for (const [done, step] of steps.entries()) {
    if (signal?.aborted) return;
    onProgress?.('restoring', { done, total: steps.length, bytes: 0, totalBytes: 0 });
    try {
      await takeBack(site, step);
      if (step.result.kept) await site.tidy(step.result.kept);
      await site.unmake(step.result.made);
      site.mark(step, 'undone');
    } catch (error) {
      if (error instanceof DriveLost) throw error;
      problems.push(problemAt(step.operation.path, error));
    }
  }
}
