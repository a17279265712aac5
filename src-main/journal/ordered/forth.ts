import { setTimeout } from 'node:timers/promises';

import { Cancelled, problemAt } from '../../base/index.ts';
import { OpenArchives } from '../../files/index.ts';
import { type Drive, DriveLost } from '../drive.ts';
import { underWay } from './back.ts';
import { type DriveStep, isFull, type DriveRunContext, tried } from './site.ts';
import { commit, settle, stage, sweep } from './steps.ts';

/** How long to wait before each try to reach a lost drive again, in milliseconds. */
const PAUSES = [250, 1000, 3000];

const bytesOf = ({ operation }: DriveStep): number => (operation.kind === 'write' ? operation.size : 0);

/** Does steps that belong together: all are sent before the first gets its name. A failure is recorded, and thrown. */
export async function doSteps(
  site: DriveRunContext,
  steps: DriveStep[],
  onBytes: (bytes: number) => void,
): Promise<void> {
  const shelf = new OpenArchives();
  try {
    const staged = [];
    let sent = 0;
    for (const step of steps) {
      staged.push(await stage(site, step, { shelf, onBytes: (bytes) => onBytes(sent + bytes) }));
      sent += bytesOf(step);
    }
    for (const [at, step] of steps.entries()) await commit(site, step, staged[at]!);
  } catch (error) {
    if (error instanceof DriveLost) throw error;
    const { path, reason } = problemAt(steps[0]!.operation.path, error);
    for (const step of steps) {
      await settle(site, step);
      await tried(sweep(site, step));
      if (step.state === 'pending' && !(error instanceof Cancelled))
        site.mark(step, 'failed', { error: `${path}: ${reason}` });
    }
    throw error;
  } finally {
    shelf.closeAll();
  }
}

async function doPending(site: DriveRunContext): Promise<void> {
  const { run, signal, problems, onProgress } = site.session;
  for (const step of run.steps) await settle(site, step);
  const sum = (steps: DriveStep[]): number => steps.reduce((bytes, step) => bytes + bytesOf(step), 0);
  const past = run.steps.filter(({ state }) => state !== 'pending');
  const total = run.steps.length;
  const totalBytes = sum(run.steps);
  let done = past.length;
  let bytes = sum(past);

  for (let steps; !signal?.aborted && (steps = underWay(run.steps)).length > 0;) {
    const report = (sent: number): void => onProgress?.('writing', { done, total, bytes: bytes + sent, totalBytes });
    report(0);
    try {
      await doSteps(site, steps, report);
    } catch (error) {
      if (error instanceof Cancelled) return;
      if (error instanceof DriveLost || steps.some(({ state }) => state === 'ready' || state === 'pending'))
        throw error;
      problems.push(problemAt(steps[0]!.operation.path, error));
      if (run.setup.isAllOrNothing || isFull(error)) return;
    }
    done += steps.length;
    bytes += sum(steps);
  }
}

/** Carries out a run's pending steps. A drive that is lost is sought again, for as long as that gets the run further. */
export async function goForth(site: DriveRunContext, reopen: () => Promise<Drive>): Promise<void> {
  const { run, signal } = site.session;
  for (let [tries, reached] = [0, -1]; ; tries++) {
    try {
      if (reached >= 0)
        site.drive = await reopen().catch((cause: Error) => Promise.reject(new DriveLost(cause.message)));
      return await doPending(site);
    } catch (error) {
      if (!(error instanceof DriveLost)) throw error;
      const done = run.steps.filter(({ state }) => state === 'done').length;
      if (done > reached) {
        tries = 0;
        reached = done;
      }
      if (tries === PAUSES.length || signal?.aborted) throw error;
      await setTimeout(PAUSES[tries]);
    }
  }
}
