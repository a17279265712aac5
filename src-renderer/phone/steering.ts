import type { PhoneButton } from '../../src-preload/contract.ts';
import { performFromPhone } from '../input/dispatch.ts';
import { type Action, focusScope } from '../input/index.ts';
import { Presses } from '../input/presses.ts';
import { bridge } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';

// Whoever holds a phone may choose a game and no more. A pad could go on to sort files, change an emulator's command
// or allow a program, so a phone is let through by a list of what is safe, and everything else is closed to it.

const MOVES: readonly Action[] = ['up', 'down', 'left', 'right', 'back', 'previousPage', 'nextPage'];
const CHOOSABLE = '.tile, .list-button, .button.play';
const GAME_DIALOG = '[role="dialog"]:has(.button.play)';
const POLL_MS = 20;

export function followPhones(): void {
  const app = useApp();
  const presses = new Presses();
  let held: PhoneButton[] = [];
  let timer: ReturnType<typeof setInterval> | undefined;

  function steer(action: Action): void {
    if (app.session) return;
    const scope = focusScope();
    const isClear = scope === document.body;
    if (action === 'menu' && isClear && app.screen !== 'welcome') app.screen = 'library';
    else if (!isClear && !scope.matches(GAME_DIALOG)) return;
    else if (app.screen !== 'library') app.notify('A phone steers only the library. Its Menu button goes there.');
    else if (MOVES.includes(action)) performFromPhone(action);
    else if (action === 'accept' && document.activeElement?.matches(CHOOSABLE)) performFromPhone(action);
  }

  const poll = (): void => presses.update([{ held: new Set(held), axes: [] }], performance.now()).forEach(steer);

  bridge.on('phoneSteers', (now) => {
    held = now;
    poll();
    clearInterval(timer);
    if (held.length > 0) timer = setInterval(poll, POLL_MS);
  });
}
