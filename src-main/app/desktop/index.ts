import fs from 'node:fs/promises';

import { type BrowserWindow, dialog, shell } from 'electron';
import * as v from 'valibot';

import { type DesktopApi, type Dropped, type Licence, shareOf } from '../../../src-preload/desktop-contract.ts';
import { type Log, UserError } from '../../base/index.ts';
import type { GameRef } from '../../library/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { Backstage, Tell } from '../backstage.ts';
import { type Handlers, nothing, text, texts } from '../ipc.ts';
import { bringForward } from '../window.ts';
import type { PendingOpenFiles } from './pending-open-files.ts';
import { reviveAfterCrash } from './faults.ts';
import { installMenu } from './menu.ts';
import type { Quitting } from './quitting.ts';

export { PendingOpenFiles } from './pending-open-files.ts';
export { catchFaults } from './faults.ts';
export { Quitting } from './quitting.ts';
export { rememberWindow } from './remember.ts';

/** Above 1, the task bar shows that work goes on, without saying how far it is. */
const UNKNOWN_SHARE = 2;

interface Parts {
  window: BrowserWindow;
  runtime: Runtime;
  backstage: Backstage;
  arrivals: PendingOpenFiles;
  quitting: Quitting;
  log: Log;
  tell: Tell;
  /** Ends the built-in player's game without waiting for the page. */
  dropGame(): void;
  licencesFile: string;
}

/** Makes the window a citizen of the desktop: its menu, the task bar, files from outside, and a page that crashes. */
export function joinDesktop(parts: Parts): Pick<Handlers, keyof DesktopApi> {
  const { window, runtime, backstage, arrivals, quitting, log, tell } = parts;
  let hasCrashed = false;
  let kind: string | undefined;

  async function showLog(): Promise<void> {
    // It answers with a reason where no program opens such files.
    if (await shell.openPath(log.path)) shell.showItemInFolder(log.path);
  }

  installMenu(window, runtime, {
    order: (order) => tell('menuOrder', order),
    open: async () => arrivals.add((await dialog.showOpenDialog(window, { title: 'Open a game' })).filePaths),
    stopGame: () => void runtime.stop(),
    toggleFullScreen: () => window.setFullScreen(!window.isFullScreen()),
    showLog,
    showHome: () => void shell.openPath(runtime.home),
  });
  arrivals.onCall = (): void => {
    bringForward(window);
    tell('filesArrived', undefined);
  };
  backstage.onJob = (job): void => {
    if (job?.kind !== kind) log.info(job ? `Job: ${job.kind}.` : `Job ended: ${kind}.`);
    kind = job?.kind;
    if (!window.isDestroyed()) window.setProgressBar(job ? (shareOf(job.progress) ?? UNKNOWN_SHARE) : -1);
  };
  reviveAfterCrash(window, log, async () => {
    hasCrashed = true;
    if (runtime.launches.session?.kind !== 'builtin') return;
    parts.dropGame();
    await runtime.launches.stop();
  });

  async function gameIn(path: string): Promise<GameRef> {
    const target = await runtime.desk.call('find', { command: 'launch', path });
    if (target.kind !== 'game') throw new UserError(`${path}: only a MiSTer can start this.`);
    return target.game;
  }

  async function examine(paths: string[]): Promise<Dropped> {
    const sorted = await backstage.desk.call('classifyPaths', paths);
    if (paths.length !== 1 || sorted.files.length !== 1) return sorted;
    return gameIn(sorted.files[0]!).then(
      ({ title }) => ({ ...sorted, title }),
      ({ message }: Error) => ({ ...sorted, whyNoGame: message }),
    );
  }

  return {
    pageReady: [
      nothing,
      () => {
        // A page that has been loaded again has missed these.
        tell('job', backstage.job);
        if (runtime.launches.session) tell('session', runtime.launches.session);
        if (hasCrashed) tell('notice', { text: 'The window crashed, and was opened again.', isProblem: true });
        hasCrashed = false;
      },
    ],
    takeArrivals: [nothing, () => arrivals.take()],
    examinePaths: [texts, examine],
    playFile: [
      text,
      async (file) => runtime.launches.launch(await runtime.desk.call('playableOf', await gameIn(file))),
    ],
    quit: [
      v.optional(v.boolean()),
      (isConfirmed) => {
        const question = isConfirmed ? undefined : quitting.question;
        if (!question) void quitting.leave();
        return question;
      },
    ],
    logFault: [v.string(), (words) => log.error(`In the window: ${words}`)],
    showLog: [nothing, showLog],
    licences: [
      nothing,
      async () => {
        const built = JSON.parse(await fs.readFile(parts.licencesFile, 'utf8')) as Licence[];
        // One build runs on either runtime.
        return built.map((one) => (one.name === 'Electron' ? { ...one, version: process.versions.electron } : one));
      },
    ],
  };
}
