import { type BrowserWindow, Menu, shell } from 'electron';

import type { Log } from '../../base/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { type MenuActions, menuTemplate, NOT_IN_GAMES, ONLY_IN_GAMES } from './menu-template.ts';

/** Sets the system's menu. It leaves every key to a game in the window, and is out of sight in full screen. */
export function installMenu(window: BrowserWindow, runtime: Runtime, actions: MenuActions): void {
  const menu = Menu.buildFromTemplate(menuTemplate(process.platform, actions));
  Menu.setApplicationMenu(menu);

  window.setMenuBarVisibility(!window.isFullScreen());
  // Afterwards, or Electron would take the bar for one that was hidden all along, and leave it so.
  const showBar = (isShown: boolean): void =>
    void setImmediate(() => window.isDestroyed() || window.setMenuBarVisibility(isShown));
  window.on('enter-full-screen', () => showBar(false)).on('leave-full-screen', () => showBar(true));

  runtime.on('session', (session) => {
    const hasWindow = !!session && session.kind !== 'remote';
    for (const id of NOT_IN_GAMES) menu.getMenuItemById(id)!.enabled = !hasWindow;
    for (const id of ONLY_IN_GAMES) menu.getMenuItemById(id)!.enabled = !!session;
    // Ctrl and Alt are a game's keys too. Command is not, and Command-Q must always work.
    if (!window.isDestroyed())
      window.webContents.setIgnoreMenuShortcuts(session?.kind === 'builtin' && process.platform !== 'darwin');
  });
}

export async function showLog(log: Log): Promise<void> {
  // It answers with a reason where no program opens such files.
  if (await shell.openPath(log.path)) shell.showItemInFolder(log.path);
}
