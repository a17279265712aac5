import { type BrowserWindow, powerSaveBlocker } from 'electron';

import { shareOf } from '../../../src-preload/progress.ts';
import type { Runtime } from '../../runtime/index.ts';
import { bringForward } from '../window.ts';

/** Above 1, the task bar shows that work goes on, without saying how far it is. */
const UNKNOWN_SHARE = 2;

/** Shows a job's progress in the task bar, keeps the screen on during a game, and raises the window when it is needed. */
export function followRuntime(window: BrowserWindow, runtime: Runtime): void {
  let sleepBlocker: number | undefined;
  runtime.on('jobs', (jobs) => {
    const job = jobs.find(({ state }) => state === 'running');
    if (!window.isDestroyed()) window.setProgressBar(job ? (shareOf(job.progress) ?? UNKNOWN_SHARE) : -1);
  });
  runtime.on('session', (session) => {
    // The system does not count a pad as someone being there.
    if (sleepBlocker !== undefined) powerSaveBlocker.stop(sleepBlocker);
    sleepBlocker = session?.kind === 'builtin' ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
    if (!session || session.kind === 'builtin') bringForward(window);
  });
  runtime.on('prompt', (prompt) => prompt && bringForward(window));
}
