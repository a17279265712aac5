import { type BrowserWindow, MessageChannelMain, shell } from 'electron';
import * as v from 'valibot';

import type { BoardApi } from '../../src-preload/contract.ts';
import { BOARD_ACTIONS, BOARD_FILES, type BoardLauncher } from '../launch/index.ts';
import type { Backstage } from './backstage.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';
import { answer, slot } from './player-handlers.ts';

const address = v.pipe(count, v.maxValue(0xffff));
const item = { pages: v.pipe(v.array(text), v.maxLength(8)), id: text };
const effect = v.variant('kind', [
  v.object({ kind: v.literal('run'), ...item }),
  v.object({ kind: v.literal('choose'), ...item, chosen: count }),
]);

export function boardHandlers(
  window: BrowserWindow,
  board: BoardLauncher,
  backstage: Backstage,
): Pick<Handlers, keyof BoardApi> {
  /** Electron's ports cannot be handed to a worker, so this thread passes the messages on. */
  function connect(): number {
    const view = new MessageChannelMain();
    const sound = new MessageChannelMain();
    const { run, receive } = board.connect({
      update: (update) => view.port1.postMessage(update),
      sound: (samples) => sound.port1.postMessage(samples),
      close: () => [view, sound].forEach(({ port1 }) => port1.close()),
    });
    view.port1.on('message', ({ data }) => receive(data)).start();
    window.webContents.postMessage('boardPorts', run, [view.port2, sound.port2]);
    return run;
  }

  return {
    addLessons: [nothing, () => board.addLessons().then(() => backstage.rescan())],
    lessonsForRom: [text, (file) => board.lessonsFor(file)],

    boardConnect: [nothing, connect],
    boardFacts: [count, (run) => board.threadOf(run).call('facts', undefined)],
    boardChoose: [v.object({ run: count, effect }), ({ run, effect }) => board.threadOf(run).call('choose', effect)],
    boardLoad: [
      v.object({ run: count, what: v.picklist(BOARD_FILES), path: text }),
      ({ run, ...file }) => board.threadOf(run).call('load', file),
    ],
    boardAct: [
      v.object({ run: count, action: v.picklist(BOARD_ACTIONS) }),
      ({ run, action }) => board.threadOf(run).call('act', action),
    ],
    boardSlots: [count, (run) => board.threadOf(run).call('slots', undefined)],
    boardUseSlot: [
      v.object({ run: count, slot, isSaving: v.boolean() }),
      ({ run, slot, isSaving }) => board.threadOf(run).call(isSaving ? 'saveState' : 'loadState', slot),
    ],
    boardInspect: [
      v.object({ run: count, address: v.optional(address) }),
      ({ run, address }) => board.threadOf(run).call('inspect', address),
    ],
    boardToggleBreakpoint: [
      v.object({ run: count, address }),
      ({ run, address }) => board.threadOf(run).call('toggleBreakpoint', address),
    ],
    boardWait: [
      v.object({ run: count, frames: v.pipe(count, v.maxValue(10)) }),
      ({ run, frames }) => board.threadOf(run).call('wait', frames),
    ],
    boardBrowse: [
      count,
      async (run) => {
        const facts = await board.threadOf(run).call('facts', undefined);
        if (facts.address) await shell.openExternal(facts.address);
      },
    ],
    boardOrders: [count, (run) => board.commandsOf(run)?.fetch() ?? []],
    boardAnswer: [answer, ({ run, ...given }) => board.commandsOf(run)?.answer(given)],
    boardQuit: [count, (run) => board.stop(run)],
  };
}
