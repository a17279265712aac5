import { app, type BrowserWindow, dialog } from 'electron';

import { type Log, stackOf } from '../../base/index.ts';

/** A page that dies again this soon would only do so for ever. */
const MIN_PAGE_LIFE_MS = 5000;

/** Logs uncaught errors and crashed processes. Electron would show a dialog, which stops the main thread, and with it a game and the API. */
export function catchFaults(log: Log, onFault: (message: string) => void): void {
  function caught(thrown: unknown): void {
    log.error(`Uncaught: ${stackOf(thrown)}`);
    onFault(thrown instanceof Error ? thrown.message : String(thrown));
  }
  process.on('uncaughtException', caught);
  process.on('unhandledRejection', caught);
  process.on('worker', (worker) => worker.on('error', (error) => log.error(`A thread failed: ${stackOf(error)}`)));
  app.on('render-process-gone', (_event, _page, { reason, exitCode }) => {
    if (reason !== 'clean-exit') log.error(`A page's process ended: ${reason} (${exitCode})`);
  });
  app.on('child-process-gone', (_event, { type, reason, exitCode }) => {
    if (reason !== 'clean-exit') log.error(`The ${type} process ended: ${reason} (${exitCode})`);
  });
}

/** Loads the page again when its process dies. `tidy` ends what lived in it. Jobs run elsewhere, and go on. */
export function reviveAfterCrash(window: BrowserWindow, log: Log, tidy: () => Promise<void>): void {
  let revived = -Infinity;

  async function isWanted(): Promise<boolean> {
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: "Cartwright's window keeps crashing.",
      detail: `Your files are not affected. The details are in ${log.path}.`,
      buttons: ['Try again', 'Quit'],
      cancelId: 1,
    });
    return response === 0;
  }

  window.on('unresponsive', () => log.error('The window does not respond.'));
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    await tidy();
    // Electron crashes if it is told to navigate from within this event.
    await new Promise((resolve) => setImmediate(resolve));
    if (window.isDestroyed()) return;
    if (performance.now() - revived < MIN_PAGE_LIFE_MS && !(await isWanted())) return window.close();
    revived = performance.now();
    window.webContents.reload();
  });
}
