// What the board's view asks for. `run` keeps a late call from one game away from the next.
import { MessageChannelMain, shell } from 'electron';
import * as v from 'valibot';

import { BOARD_ACTIONS, BOARD_FILES } from '../../launch/index.ts';
import { count, nothing, text } from '../../operations/index.ts';
import { direct } from '../context.ts';
import { answer, slot } from './playing.ts';

const address = v.pipe(count, v.maxValue(0xffff));
const item = { pages: v.pipe(v.array(text), v.maxLength(8)), id: text };
const effect = v.variant('kind', [
  v.object({ kind: v.literal('run'), ...item }),
  v.object({ kind: v.literal('choose'), ...item, chosen: count }),
]);

export const boardOperations = {
  /** Puts every lesson into the library. */
  addLessons: direct(nothing, ({ board, runtime }) => board.addLessons().then(() => runtime.indexer.rescan())),
  /** Gives the lessons that a ROM can run on, and the one that its folder suggests. Nothing for a lesson's own file. */
  lessonsForRom: direct(text, ({ board }, file) => board.lessonsFor(file)),

  /**
   * Gives the run, and posts the page `{ boardPorts: run }` with two ports: one takes `FromWindow` and gives `Update`,
   * and the other gives sound. Electron's ports cannot be handed to a worker, so this thread passes the messages on.
   */
  boardConnect: direct(nothing, ({ board, window }) => {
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
  }),
  boardFacts: direct(count, ({ board }, run) => board.threadOf(run).call('facts', undefined)),
  /** Does what an item of the core's menu is for. */
  boardChoose: direct(v.object({ run: count, effect }), ({ board }, { run, effect }) =>
    board.threadOf(run).call('choose', effect),
  ),
  boardLoad: direct(
    v.object({ run: count, what: v.picklist(BOARD_FILES), path: text }),
    ({ board }, { run, ...file }) => board.threadOf(run).call('load', file),
  ),
  /** Gives the path of the file that it wrote, if any. */
  boardAct: direct(v.object({ run: count, action: v.picklist(BOARD_ACTIONS) }), ({ board }, { run, action }) =>
    board.threadOf(run).call('act', action),
  ),
  boardSlots: direct(count, ({ board }, run) => board.threadOf(run).call('slots', undefined)),
  boardUseSlot: direct(v.object({ run: count, slot, isSaving: v.boolean() }), ({ board }, { run, slot, isSaving }) =>
    board.threadOf(run).call(isSaving ? 'saveState' : 'loadState', slot),
  ),
  /** Gives the registers and some memory: that at `address`, or else the stack. */
  boardInspect: direct(v.object({ run: count, address: v.optional(address) }), ({ board }, { run, address }) =>
    board.threadOf(run).call('inspect', address),
  ),
  boardToggleBreakpoint: direct(v.object({ run: count, address }), ({ board }, { run, address }) =>
    board.threadOf(run).call('toggleBreakpoint', address),
  ),
  /** Resolves after the time of so many frames. */
  boardWait: direct(v.object({ run: count, frames: v.pipe(count, v.maxValue(10)) }), ({ board }, { run, frames }) =>
    board.threadOf(run).call('wait', frames),
  ),
  /** Shows the board's web page in the user's browser. */
  boardBrowse: direct(count, async ({ board }, run) => {
    const facts = await board.threadOf(run).call('facts', undefined);
    if (facts.address) await shell.openExternal(facts.address);
  }),
  boardOrders: direct(count, ({ board }, run) => board.commandsOf(run)?.fetch() ?? []),
  boardAnswer: direct(answer, ({ board }, { run, ...given }) => board.commandsOf(run)?.answer(given)),
  boardQuit: direct(count, ({ board }, run) => board.stop(run)),
};
