import type { BrowserWindow } from 'electron';

import type { Log } from '../../base/index.ts';
import type { SendEvent } from '../events.ts';
import { keepPlacement, type Placement } from './placement.ts';

/** While a window changes its state, the system reports sizes that belong to neither. */
const SETTLING_MS = 400;

/** Stores where the window is, and keeps the full screen setting true to it however that is entered or left. */
export function rememberWindow(
  window: BrowserWindow,
  home: string,
  first: Placement,
  sendEvent: SendEvent,
  log: Log,
): void {
  let placement = first;
  let keeping: NodeJS.Timeout | undefined;
  let telling: NodeJS.Timeout | undefined;

  function keep(): void {
    clearTimeout(keeping);
    if (window.isDestroyed() || window.isMinimized()) return;
    const before = JSON.stringify(placement);
    const { x, y } = window.getBounds();
    // Of a window that fills a screen, only which screen that is counts.
    const isElsewhere = !coversMiddle(window, placement);
    if (window.isNormal()) placement = { ...window.getBounds(), isMaximised: false };
    else placement = { ...placement, ...(isElsewhere && { x, y }) };
    if (!window.isFullScreen()) placement.isMaximised = window.isMaximized();
    try {
      if (JSON.stringify(placement) !== before) keepPlacement(home, placement);
    } catch (error) {
      log.error(`The window's place was not stored. ${(error as Error).message}`);
    }
  }

  function changed(): void {
    clearTimeout(keeping);
    keeping = setTimeout(keep, SETTLING_MS);
  }

  function fullScreenChanged(): void {
    clearTimeout(telling);
    telling = setTimeout(() => window.isDestroyed() || sendEvent('fullScreen', window.isFullScreen()), SETTLING_MS);
  }

  window.on('resize', changed).on('move', changed).on('maximize', changed).on('unmaximize', changed);
  window.on('enter-full-screen', fullScreenChanged).on('leave-full-screen', fullScreenChanged);
  window.on('close', keep);
}

function coversMiddle(window: BrowserWindow, { x = 0, y = 0, width, height }: Placement): boolean {
  const now = window.getBounds();
  const across = x + width / 2 - now.x;
  const down = y + height / 2 - now.y;
  return across >= 0 && across < now.width && down >= 0 && down < now.height;
}
