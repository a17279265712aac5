import { computed, type ComputedRef, onScopeDispose, shallowReactive } from 'vue';

import type { Effect, Page } from '../../src-main/osd/index.ts';
import type {
  BoardAction,
  BoardFacts,
  BoardFile,
  FromWindow,
  Rows,
  Signs,
  Slot,
  SlotInfo,
  Update,
} from '../../src-preload/contract.ts';
import type { Shape } from '../player/fit.ts';
import type { PlayerSession } from '../player/player-session.ts';
import { refuseRemoteOverwrite, needQuickState, slotWithId } from '../player/slots.ts';
import { SerialQueue } from '../../src-shared/serial-queue.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { choosePaths } from '../ui/choose.ts';
import { BoardControls } from './controls.ts';
import { connect, draw } from './link.ts';
import { boardMenu, OURS } from './menus.ts';
import { playSound } from './sound.ts';

/** How often an open menu is read again. A core may hide or change its items while they are shown. */
const MENU_REFRESH_MS = 300;

interface State {
  /** `paused` is as in the built-in player: the menu is open. The board runs on behind it. */
  phase: 'starting' | 'playing' | 'paused' | 'ended';
  run: number;
  facts?: BoardFacts;
  signs?: Signs;
  shape?: Shape & Pick<Rows, 'size'>;
  slots: SlotInfo[];
  isDebugging: boolean;
  underruns: number;
  status?: { text: string; isProblem?: boolean };
}

export interface BoardSession extends Pick<PlayerSession, 'openMenu' | 'perform' | 'obey' | 'whyIdle' | 'settled'> {
  state: State;
  menu: ComputedRef<Page | undefined>;
  controls: BoardControls;
  start(canvas: HTMLCanvasElement): Promise<void>;
}

/** Connects to the running board, draws its picture, and carries out its menu's choices. */
export function useBoard(title: string): BoardSession {
  const app = useApp();
  const state = shallowReactive<State>({ phase: 'starting', run: 0, slots: [], isDebugging: false, underruns: 0 });
  const ending = new AbortController();
  let port: MessagePort | undefined;
  /** The menu was asked for while the board was starting. */
  let isMenuWanted = false;
  // Commands of tokens and the API do not wait behind the menu, which may be waiting for the user to choose a file.
  const menuQueue = new SerialQueue();
  const remoteQueue = new SerialQueue();
  const send = (message: FromWindow): void => port?.postMessage(message);
  const controls = new BoardControls(send);

  const menu = computed(() => {
    if (state.phase !== 'paused') return undefined;
    const { facts, slots, isDebugging } = state;
    return boardMenu({ title, facts: facts!, slots, isDebugging, isPaused: isPaused.value });
  });
  const isPaused = computed(() => !!state.signs?.isPaused);

  const act = (action: BoardAction): Promise<string | undefined> => call('boardAct', { run: state.run, action });
  const refresh = async (): Promise<void> => void (state.facts = await call('boardFacts', state.run));
  const listSlots = async (): Promise<void> => void (state.slots = await call('boardSlots', state.run));

  function enqueue(work: () => Promise<void>): void {
    menuQueue.run(work).catch((error: Error) => void (state.status = { text: error.message, isProblem: true }));
  }

  function show(canvas: HTMLCanvasElement, { rows, signs }: Update): void {
    if (rows) {
      draw(canvas, rows);
      const { width, height, aspect, size } = rows;
      const shape = { width, height, aspect, size };
      if (JSON.stringify(shape) !== JSON.stringify(state.shape)) state.shape = shape;
    }
    send({ kind: 'drawn' });
    if (JSON.stringify(signs) === JSON.stringify(state.signs)) return;
    const wasOsdPressed = signs.osdPresses > (state.signs?.osdPresses ?? 0);
    state.signs = signs;
    if (wasOsdPressed) setMenu(state.phase === 'playing');
  }

  async function start(canvas: HTMLCanvasElement): Promise<void> {
    const { run, view, sound } = await connect(ending.signal);
    state.run = run;
    port = view;
    await Promise.all([refresh(), listSlots().catch(app.complain)]);
    if (ending.signal.aborted) return;
    state.phase = 'playing';
    // The first picture waits in the port until now, so that a board which can be seen also takes input.
    view.onmessage = ({ data }: MessageEvent<Update>) => show(canvas, data);
    if (isMenuWanted) setMenu(true);
    await playSound(sound, ending.signal, (total) => (state.underruns = total));
  }

  function setMenu(isOpen: boolean): void {
    if (state.phase === 'starting') isMenuWanted = isOpen;
    if (state.phase !== (isOpen ? 'playing' : 'paused')) return;
    Object.assign(state, { phase: isOpen ? 'paused' : 'playing', status: undefined });
    controls.releaseAll();
    send({ kind: 'osd', isOpen });
    if (isOpen) enqueue(refresh);
  }

  async function useSlot(slot: Slot, isSaving: boolean): Promise<void> {
    await call('boardUseSlot', { run: state.run, slot, isSaving });
    if (isSaving) await listSlots();
  }

  async function load(what: BoardFile, kind: 'file' | 'folder', asking: string, isRemote: boolean): Promise<void> {
    if (isRemote) throw new Error('Only your own pad, keyboard or mouse can choose a file.');
    const [path] = await choosePaths(kind, asking);
    if (!path) return;
    await call('boardLoad', { run: state.run, what, path });
    setMenu(false);
  }

  async function run(id: string, page: string | undefined, isRemote: boolean): Promise<void> {
    const slot = slotWithId(id);
    if (slot && page === 'save') {
      if (isRemote) refuseRemoteOverwrite(state.slots, slot);
      await useSlot(slot, true);
      return void (state.status = { text: `Saved in slot ${slot}.` });
    }
    if (id === 'screenshot') return void (state.status = { text: `Saved as ${await act('screenshot')}` });
    if (id === 'song') return load('song', 'file', 'Choose a .ym song', isRemote);
    if (id === 'quit') return call('boardQuit', state.run);
    if (isRemote && (id === 'browse' || id === 'debug'))
      throw new Error('Only your own pad, keyboard or mouse can open that.');
    if (id === 'browse') return call('boardBrowse', state.run);
    if (id === 'debug') state.isDebugging = !state.isDebugging;
    if (slot) await useSlot(slot, false);
    else if (id === 'debug' && state.isDebugging) await act('pause');
    else await act(id === 'reset' ? 'reset' : 'resume');
    setMenu(false);
  }

  function perform(effect: Effect, isRemote = false): void {
    enqueue(async () => {
      if (state.phase !== 'paused') return;
      if (effect.kind === 'close') return setMenu(false);
      const { pages, id } = effect;
      if ((pages[0] ?? id).startsWith(OURS)) return run(id.replace(OURS, ''), pages.at(-1), isRemote);
      const { wants, closesMenu } = await call('boardChoose', {
        run: state.run,
        effect: { ...effect, pages: [...pages] },
      });
      if (wants) await load('asked', wants.isFolder ? 'folder' : 'file', wants.title, isRemote);
      if (closesMenu) setMenu(false);
      await refresh();
    });
  }

  const whyIdle = (): Error => new Error('The game has ended.');

  const obey: PlayerSession['obey'] = async (request) => {
    if (state.phase === 'ended') throw whyIdle();
    if (request === 'load_state') needQuickState(state.slots, title);
    if (request === 'toggle_menu') setMenu(state.phase === 'playing');
    else if (request === 'toggle_pause') await act(isPaused.value ? 'resume' : 'pause');
    else if (request === 'save_state' || request === 'load_state') await useSlot('quick', request === 'save_state');
    else if (request === 'pause' || request === 'resume' || request === 'reset' || request === 'screenshot')
      return act(request);
    return undefined;
  };

  const timer = setInterval(() => state.phase === 'paused' && refresh().catch(() => {}), MENU_REFRESH_MS);
  onScopeDispose(() => {
    state.phase = 'ended';
    clearInterval(timer);
    ending.abort();
    port?.close();
  });

  return {
    state,
    menu,
    controls,
    // A board that has ended meanwhile has said why.
    start: (canvas) => start(canvas).catch((error) => void (ending.signal.aborted || app.complain(error))),
    openMenu: () => setMenu(true),
    perform,
    obey: (request) => remoteQueue.run(() => obey(request)),
    whyIdle,
    settled: () => menuQueue.idle(),
  };
}
