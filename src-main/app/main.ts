import path from 'node:path';

import { app, dialog, Menu, nativeTheme, shell } from 'electron';

import { canonical, outsideAsar } from '../files/index.ts';
import { BoardLauncher, BuiltinPlayer } from '../launch/index.ts';
import { ScreenReader } from '../nfc/index.ts';
import type { Notice } from '../operations/index.ts';
import { openLog, Runtime } from '../runtime/index.ts';
import { ApiServer } from '../server/index.ts';
import { defaultHome, withholdSecrets } from '../store/index.ts';
import { artResponse } from './art.ts';
import { builtFile } from './built.ts';
import { installBundledGames } from './bundled-game.ts';
import type { AppContext } from './context.ts';
import {
  catchFaults,
  followRuntime,
  installMenu,
  PendingOpenFiles,
  Quitting,
  rememberWindow,
  reviveAfterCrash,
  showLog,
} from './desktop/index.ts';
import { forwardEvents, type SendEvent } from './events.ts';
import { serveWindow } from './ipc.ts';
import { PasswordQuestions } from './password-questions.ts';
import { registerScheme, servePages } from './protocol.ts';
import { bringForward, openWindow, placementFor } from './window.ts';

/** Makes the app's parts, and opens its window. */
function makeContext(isFirstStart: boolean): AppContext {
  const sendEvent: SendEvent = (name, value) => {
    if (name === 'notice' && (value as Notice).isProblem) log.error((value as Notice).text);
    if (!window.isDestroyed()) window.webContents.send(`event:${name}`, value);
  };
  const player = new BuiltinPlayer({
    home,
    coresFolder: builtFile('cores'),
    askToStop: () => sendEvent('stopPlaying', undefined),
  });
  const board = new BoardLauncher({
    home,
    demos: outsideAsar(builtFile('../resources/board')),
    settings: () => runtime.settings.load().settings.board,
  });
  const runtime: Runtime = new Runtime(
    home,
    {
      hasWindow: true,
      launchers: [player, board],
      notice: (text, isProblem, details) => sendEvent('notice', { ...details, text, isProblem }),
      show: (showing) => sendEvent('show', showing),
      openUrl: (url) => shell.openExternal(url),
    },
    log,
  );
  // This opens the library while the window loads. A failure shows when the page asks the same.
  runtime.call('systemCounts', {}).catch(() => {});
  const api = new ApiServer(runtime, {
    steer: (held) => sendEvent('phoneSteers', held),
    onPhones: (paired) => sendEvent('phones', paired),
    onStatus(status) {
      sendEvent('apiStatus', status);
      if (!window.webContents.isLoading()) startWatching({ api, runtime });
    },
  });
  servePages(builtFile('renderer'), (url) => artResponse(runtime, url));
  const { settings, problem } = runtime.settings.load();
  if (problem) log.error(problem);
  const placement = placementFor(home);
  const window = openWindow(builtFile('preload/index.cjs'), placement, settings.fullScreen);
  rememberWindow(window, home, placement, sendEvent, log);
  return {
    window,
    runtime,
    api,
    player,
    board,
    screenReader: new ScreenReader(runtime.readers),
    passwords: new PasswordQuestions(runtime.misters, sendEvent),
    openedFiles,
    quitting: new Quitting(window, runtime, api, log),
    log,
    sendEvent,
    isFirstStart,
    hasCrashed: false,
  };
}

/** While "cartwright serve" has this home it has the readers and inboxes too, or one tap would start two games. */
function startWatching({ api, runtime }: Pick<AppContext, 'api' | 'runtime'>): void {
  if (api.claimHome()) runtime.startWatching();
}

function start(isFirstStart: boolean): void {
  nativeTheme.themeSource = 'dark';
  const context = makeContext(isFirstStart);
  const { window, runtime, api, player, sendEvent } = context;
  showFault = (message): void => sendEvent('notice', { text: `Something went wrong: ${message}`, isProblem: true });
  serveWindow(context);
  forwardEvents(runtime, sendEvent);
  followRuntime(window, runtime);
  installMenu(window, runtime, {
    order: (order) => sendEvent('menuOrder', order),
    open: async () => openedFiles.add((await dialog.showOpenDialog(window, { title: 'Open a game' })).filePaths),
    stopGame: () => void runtime.stop(),
    toggleFullScreen: () => window.setFullScreen(!window.isFullScreen()),
    showLog: () => showLog(log),
    showHome: () => void shell.openPath(home),
  });
  openedFiles.onRequest = (): void => {
    bringForward(window);
    sendEvent('filesArrived', undefined);
  };
  reviveAfterCrash(window, log, async () => {
    context.hasCrashed = true;
    if (runtime.launches.session?.kind !== 'builtin') return;
    // The page that would have ended the game is gone.
    player.end();
    await runtime.launches.stop();
  });
  void api.start();
  // Only once the window can hear of it, as a tag may be lying on a reader.
  window.webContents.once('did-finish-load', () => startWatching(context));
}

withholdSecrets();
const home = canonical(defaultHome());
// Chromium's own files go with ours, and so does its lock: each home can have a window of its own.
app.setPath('userData', path.join(home, 'window'));
const log = openLog(home);
const openedFiles = new PendingOpenFiles();
// Until there is a window, a fault means that there will be none.
let showFault = (message: string): void => {
  dialog.showErrorBox('Cartwright cannot start', `${message}\n\nThe details are in ${log.path}.`);
  app.exit(1);
};
if (openedFiles.claim()) {
  catchFaults(log, (message) => showFault(message));
  log.info(
    `Cartwright ${app.getVersion()}, Electron ${process.versions.electron}, ${process.platform} ${process.arch}.`,
  );
  // Or Electron would first build a menu of its own.
  Menu.setApplicationMenu(null);
  registerScheme();
  // Without its own game the app is still of use.
  void Promise.all([
    app.whenReady(),
    installBundledGames(builtFile('games'), home).catch((error: Error) => log.error(error.message)),
  ]).then(([, isFirstStart]) => start(Boolean(isFirstStart)));
} else app.quit();
