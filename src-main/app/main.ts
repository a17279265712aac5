import path from 'node:path';

import { app, dialog, Menu, nativeTheme, shell } from 'electron';

import type { Events } from '../../src-preload/contract.ts';
import { Log } from '../base/index.ts';
import { canonical, outsideAsar } from '../files/index.ts';
import { BoardLauncher, BuiltinPlayer } from '../launch/index.ts';
import { ApiServer } from '../server/index.ts';
import { SettingsFile } from '../settings/index.ts';
import { Runtime } from '../runtime/index.ts';
import { defaultHome, secretIn, withholdSecrets } from '../store/index.ts';
import { Backstage, type Tell } from './backstage.ts';
import { boardHandlers } from './board-handlers.ts';
import { installBundledGames } from './bundled-game.ts';
import { PendingOpenFiles, catchFaults, joinDesktop, Quitting, rememberWindow } from './desktop/index.ts';
import { handlersFor } from './handlers.ts';
import { serveWindow } from './ipc.ts';
import { artResponse } from './library-handlers.ts';
import { phoneHandlers } from './phone-handlers.ts';
import { playerHandlers } from './player-handlers.ts';
import { playing } from './playing.ts';
import { registerScheme, servePages } from './protocol.ts';
import { readerHandlers } from './reader-handlers.ts';
import { scriptHandlers } from './script-handlers.ts';
import { openWindow, placementFor } from './window.ts';

const built = (file: string): string => path.join(import.meta.dirname, '..', file);

function start(home: string, isFirstStart: boolean): void {
  nativeTheme.themeSource = 'dark';
  const tell: Tell = (event, value) => {
    const notice = event === 'notice' ? (value as Events['notice']) : undefined;
    if (notice?.isProblem) log.error(notice.text);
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
    settings: () => runtime.settings.load().settings.board,
  });
  const runtime: Runtime = new Runtime(home, {
    hasWindow: true,
    launchers: [player, board],
    notice: (text, isProblem) => tell('notice', { text, isProblem }),
    show: (showing) => tell('show', showing),
    openUrl: (url) => shell.openExternal(url),
  });
  const backstage = new Backstage(runtime, tell, isFirstStart);
  const api = new ApiServer(runtime, {
    steer: (held) => tell('phoneSteers', held),
    onPhones: (paired) => tell('phones', paired),
    onStatus(status) {
      tell('apiStatus', status);
      if (!window.webContents.isLoading()) useReaders();
    },
  });
  // While "cartwright serve" has this home it has the readers too, or one tap would start two games.
  const useReaders = (): void => void (api.claimHome() && runtime.useReaders());
  servePages(built('renderer'), (url) => artResponse(backstage, url));
  const { settings, problem } = runtime.settings.load();
  if (problem) log.error(problem);
  const placement = placementFor(home);
  const window = openWindow(built('preload/index.cjs'), placement, settings.fullScreen);
  rememberWindow(window, home, placement, tell, log);
  showFault = (message): void => tell('notice', { text: `Something went wrong: ${message}`, isProblem: true });
  const closers = [api, runtime, backstage].map((part) => (): Promise<void> => part.close());
  const quitting = new Quitting(window, backstage, closers, log);
  serveWindow(
    {
      ...handlersFor(window, backstage, runtime, tell),
      ...playing(window, runtime, tell),
      ...playerHandlers(player),
      ...boardHandlers(window, board, backstage),
      ...phoneHandlers(api),
      ...readerHandlers(runtime, tell),
      ...scriptHandlers(runtime, tell, () => api.status),
      ...joinDesktop({
        window,
        runtime,
        backstage,
        arrivals,
        quitting,
        log,
        tell,
        dropGame: () => player.end(),
        licencesFile: built('licences.json'),
      }),
    },
    (failure) => log.error(failure),
  );
  void api.start();
  // Once the window hears of it, as a tag may be lying on a reader.
  window.webContents.once('did-finish-load', useReaders);
}

withholdSecrets();
const home = canonical(defaultHome());
// Chromium's own files go with ours, and so does its lock: each home can have a window of its own.
app.setPath('userData', path.join(home, 'window'));
const log = new Log(home, () => [
  secretIn('CARTWRIGHT_MISTER_PASSWORD'),
  secretIn('CARTWRIGHT_GITHUB_TOKEN'),
  new SettingsFile(home).load().settings.api.key,
]);
const arrivals = new PendingOpenFiles();
// Until there is a window, a fault means that there will be none.
let showFault = (message: string): void => {
  dialog.showErrorBox('Cartwright cannot start', `${message}\n\nThe details are in ${log.path}.`);
  app.exit(1);
};
if (arrivals.claim()) {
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
    installBundledGames(built('games'), home).catch((error: Error) => log.error(error.message)),
  ]).then(([, isFirstStart]) => start(home, Boolean(isFirstStart)));
} else app.quit();
