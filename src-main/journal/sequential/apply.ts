import { setTimeout } from 'node:timers/promises';

import { Cancelled, problemAt } from '../../base/index.ts';
import { OpenArchives } from '../../files/index.ts';
import { DriveLost } from '../drive.ts';
import { type DriveStep, isFull, type DriveRunContext, succeeds } from './context.ts';
import { recoverStep, sweep, underWay } from './recover.ts';
import { commit, prepare } from './steps.ts';

/** How long to wait before each try to reach a lost drive again. */
const RECONNECT_DELAYS_MS = [250, 1000, 3000];

const bytesOf = ({ operation }: DriveStep): number => (operation.kind === 'write' ? operation.size : 0);

/** Does steps that belong together: all are sent before the first gets its name. A failure is recorded, and thrown. */
export async function applyGroup(
  context: DriveRunContext,
  steps: DriveStep[],
  onBytes: (bytes: number) => void,
): Promise<void> {
  const archives = new OpenArchives();
  try {
    const prepared = [];
    let sent = 0;
    for (const step of steps) {
      prepared.push(await prepare(context, step, { archives, onBytes: (bytes) => onBytes(sent + bytes) }));
      sent += bytesOf(step);
    }
    for (const [at, step] of steps.entries()) await commit(context, step, prepared[at]!);
  } catch (error) {
    if (error instanceof DriveLost) throw error;
    const { path, reason } = problemAt(steps[0]!.operation.path, error);
    for (const step of steps) {
      await recoverStep(context, step);
      await succeeds(sweep(context, step));
      if (step.state === 'pending' && !(error instanceof Cancelled))
        context.mark(step, 'failed', { error: `${path}: ${reason}` });
    }
    throw error;
  } finally {
    archives.closeAll();
  }
}

async function doPending(context: DriveRunContext): Promise<void> {
  const { run, signal, problems, onProgress } = context;
  for (const step of run.steps) await recoverStep(context, step);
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
      await applyGroup(context, steps, report);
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
export async function applySteps(context: DriveRunContext): Promise<void> {
  const { run, signal, openDrive } = context;
  let reached = -1;
  for (let tries = 0; ; tries++) {
    try {
      if (reached >= 0)
        context.drive = await openDrive(run.setup.drive!).catch((cause: Error) =>
          Promise.reject(new DriveLost(cause.message)),
        );
      return await doPending(context);
    } catch (error) {
      if (!(error instanceof DriveLost)) throw error;
      const done = run.steps.filter(({ state }) => state === 'done').length;
      if (done > reached) {
        tries = 0;
        reached = done;
      }
      if (tries === RECONNECT_DELAYS_MS.length || signal?.aborted) throw error;
      await setTimeout(RECONNECT_DELAYS_MS[tries]);
    }
  }
}
