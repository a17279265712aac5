import path from 'node:path';

import { app, type BrowserWindow, dialog, nativeTheme, shell } from 'electron';

import { canonical, outsideAsar } from '../files/index.ts';
import { BoardLauncher, BuiltinPlayer } from '../launch/index.ts';
import { ApiServer } from '../remote/index.ts';
import { Station } from '../station/index.ts';
import { defaultHome, withholdSecrets } from '../store/index.ts';
import { Backstage, type Tell } from './backstage.ts';
import { boardHandlers } from './board-handlers.ts';
import { installBundledGames } from './bundled-game.ts';
import { handlersFor } from './handlers.ts';
import { serveWindow } from './ipc.ts';
import { artResponse } from './library-handlers.ts';
import { phoneHandlers } from './phone-handlers.ts';
import { playerHandlers } from './player-handlers.ts';
import { playing } from './playing.ts';
import { registerScheme, servePages } from './protocol.ts';
import { readerHandlers } from './reader-handlers.ts';
import { scriptHandlers } from './script-handlers.ts';
import { bringForward, openWindow } from './window.ts';

const built = (file: string): string => path.join(import.meta.dirname, '..', file);

async function mayStopSorting(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Files are being sorted.',
    detail: 'Stopping loses nothing. You can finish or undo the run from History later.',
    buttons: ['Keep going', 'Stop and quit'],
    cancelId: 0,
  });
  return response === 1;
}

function start(home: string): void {
  nativeTheme.themeSource = 'dark';
  const tell: Tell = (event, value) => {
    if (!window.isDestroyed()) window.webContents.send(`event:${event}`, value);
  };
  const player = new BuiltinPlayer({
    home,
    coresFolder: built('cores'),
    askToStop: () => tell('stopPlaying', undefined),
  });
  const board = new BoardLauncher({
    home,
    demos: outsideAsar(built('../resources/board')),
    settings: () => station.settings.load().settings.board,
  });
  const station: Station = new Station(home, {
    hasWindow: true,
    launchers: [player, board],
    notice: (text, isProblem) => tell('notice', { text, isProblem }),
    show: (showing) => tell('show', showing),
    openUrl: (url) => shell.openExternal(url),
  });
  const backstage = new Backstage(station, tell);
  const api = new ApiServer(station, {
    steer: (held) => tell('phoneSteers', held),
    onPhones: (paired) => tell('phones', paired),
    onStatus(status) {
      tell('apiStatus', status);
      if (!window.webContents.isLoading()) useReaders();
    },
  });
  // While "cartwright serve" has this home it has the readers too, or one tap would start two games.
  const useReaders = (): void => void (api.claimHome() && station.useReaders());
  servePages(built('renderer'), (url) => artResponse(backstage, url));
  const window = openWindow(built('preload/index.cjs'));
  serveWindow({
    ...handlersFor(window, backstage, station, tell),
    ...playing(window, station, tell),
    ...playerHandlers(player),
    ...boardHandlers(window, board, backstage),
    ...phoneHandlers(api),
    ...readerHandlers(station, tell),
    ...scriptHandlers(station, tell, () => api.status),
  });
  void api.start();
  // Once the window hears of it, as a tag may be lying on a reader.
  window.webContents.once('did-finish-load', useReaders);

  app.on('second-instance', () => bringForward(window));
  window.on('close', async (event) => {
    event.preventDefault();
    if (backstage.isChangingFiles && !(await mayStopSorting(window))) return;
    await api.close();
    await station.close();
    await backstage.close();
    window.destroy();
    app.quit();
  });
}

withholdSecrets();
const home = canonical(defaultHome());
// Chromium's own files go with ours, and so does its lock: each home can have a window of its own.
app.setPath('userData', path.join(home, 'window'));
if (app.requestSingleInstanceLock()) {
  registerScheme();
  // Without its own game the app is still of use.
  void Promise.all([app.whenReady(), installBundledGames(built('games'), home).catch(console.error)]).then(() =>
    start(home),
  );
} else app.quit();
