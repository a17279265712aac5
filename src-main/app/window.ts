import { BrowserWindow, session } from 'electron';

import { ORIGIN } from './protocol.ts';

/** The page gets no Node, no permission but to hold the mouse, no network, no other page and no second window. */
export function openWindow(preload: string): BrowserWindow {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === 'pointerLock'));
  defaultSession.setPermissionCheckHandler(() => false);
  // Chromium would otherwise fetch a dictionary.
  defaultSession.setSpellCheckerLanguages([]);

  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 960,
    minHeight: 560,
    title: 'Cartwright',
    backgroundColor: '#101218',
    autoHideMenuBar: true,
    webPreferences: {
      preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      autoplayPolicy: 'no-user-gesture-required',
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('will-attach-webview', (event) => event.preventDefault());
  void window.loadURL(`${ORIGIN}/index.html`);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
}
