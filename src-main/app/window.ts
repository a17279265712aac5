import { BrowserWindow, screen, session } from 'electron';

import { fitted, lastPlacement, type Placement, MIN_WINDOW_SIZE } from './desktop/placement.ts';
import { ORIGIN } from './protocol.ts';

export function placementFor(home: string): Placement {
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  return fitted(lastPlacement(home), screens);
}

/** The page gets no Node, no permission but to hold the mouse, no network, no other page and no second window. */
export function openWindow(
  preload: string,
  { isMaximised, ...bounds }: Placement,
  isFullScreen: boolean,
): BrowserWindow {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === 'pointerLock'));
  defaultSession.setPermissionCheckHandler(() => false);
  // Chromium would otherwise fetch a dictionary.
  defaultSession.setSpellCheckerLanguages([]);

  const window = new BrowserWindow({
    ...bounds,
    minWidth: MIN_WINDOW_SIZE.width,
    minHeight: MIN_WINDOW_SIZE.height,
    title: 'Cartwright',
    backgroundColor: '#101218',
    webPreferences: {
      preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      autoplayPolicy: 'no-user-gesture-required',
    },
  });
  if (isMaximised) window.maximize();
  if (isFullScreen) window.setFullScreen(true);
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('will-attach-webview', (event) => event.preventDefault());
  void window.loadURL(`${ORIGIN}/index.html`);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  if (!window.isVisible()) window.show();
  window.focus();
}
