import { computed, type ComputedRef, onScopeDispose, shallowReactive } from 'vue';

import type { Effect, Page } from '../../src-main/osd/index.ts';
import type { Cartridge, PlayerAction, Slot, SlotInfo } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import type { Controls } from './controls.ts';
import type { Core } from './core/core.ts';
import type { CoreOption } from './core/options.ts';
import type { CorePage } from './core/page.ts';
import type { Shape } from './fit.ts';
import { Game } from './game.ts';
import { CHOICES, failureNotice, pauseMenu, resumeOffer } from './menus.ts';
import { Picture } from './picture.ts';
import { isFull, refuseRemoteOverwrite, needQuickState, slotWithId } from './slots.ts';
import { SerialQueue } from '../../src-shared/serial-queue.ts';

/** What `control:fast_forward` switches to. */
const FAST_FORWARD_SPEED = 4;

type Request = PlayerAction | 'ready' | 'screenshot';

interface State {
  phase: 'starting' | 'offering' | 'playing' | 'paused' | 'failed' | 'ended';
  cartridge?: Cartridge;
  shape?: Shape;
  speed: number;
  slots: SlotInfo[];
  options: CoreOption[];
  /** What the last thing done in the menu came to. */
  status?: { text: string; isProblem?: boolean };
}

export interface PlayerSession {
  state: Readonly<State>;
  menu: ComputedRef<Page | undefined>;
  start(page: CorePage, canvas: HTMLCanvasElement): void;
  openMenu(): void;
  /** `isRemote`: a token or the API asked for it. */
  perform(effect: Effect, isRemote?: boolean): void;
  /** Does what a token or the API asks. A screenshot gives its path. */
  obey(request: Request): Promise<string | undefined>;
  whyIdle(): Error;
  /** Resolves once all that has been asked so far is done. */
  settled(): Promise<unknown>;
  clearStatus(): void;
  /** Saves and ends, for when the app or another game wants the screen. */
  stop(): void;
}

/** Runs one game in the built-in player, and carries out its menus' choices. */
export function usePlayerSession(title: string, controls: Controls): PlayerSession {
  const app = useApp();
  const state = shallowReactive<State>({ phase: 'starting', speed: 1, slots: [], options: [] });
  let core: Core;
  let game: Game | undefined;
  let cause = '';
  let mayQuitUnsaved = false;
  /** The menu was asked for while the game was starting. */
  let isMenuWanted = false;
  const queue = new SerialQueue();

  const menu = computed(() => {
    const facts = { ...state, title, look: app.settings.player };
    if (state.phase === 'paused') return pauseMenu(facts);
    if (state.phase === 'offering') return resumeOffer(facts);
    return state.phase === 'failed' ? failureNotice(title, cause) : undefined;
  });

  const isOver = (): boolean => state.phase === 'ended';

  /** One at a time, so that quitting waits for a save that is under way. */
  function enqueue(work: () => void | Promise<void>): void {
    queue
      .run(() => (isOver() ? undefined : work()))
      .catch((error: Error) => (state.status = { text: error.message, isProblem: true }));
  }

  function fail(why: string): void {
    cause = why;
    if (!isOver()) state.phase = 'failed';
  }

  async function boot(page: CorePage, canvas: HTMLCanvasElement): Promise<void> {
    const cartridge = (state.cartridge = await call('playerGame'));
    core = await page.boot(cartridge, { ...app.settings.player.coreOptions[cartridge.core] });
    await listSlots();
    if (isOver()) return;
    game = new Game({
      cartridge,
      core,
      controls,
      picture: new Picture(canvas),
      reshaped(shape) {
        state.shape = shape;
        // Not at once, as the game asks for its next frame after this call.
        if (isMenuWanted) queueMicrotask(openMenu);
        isMenuWanted = false;
      },
      crashed: () => fail(`The ${cartridge.coreName} core stopped working. What the game had saved is kept.`),
      saveFailed: (error) => app.complain(error),
    });
    if (!isFull(state.slots, 'resume')) return play();
    isMenuWanted = false;
    state.phase = 'offering';
  }

  async function listSlots(): Promise<void> {
    state.slots = await call('playerSlots', state.cartridge!.run);
  }

  function play(): void {
    if (isOver()) return;
    state.phase = 'playing';
    game!.speed = state.speed;
    game!.play();
  }

  function openMenu(): void {
    if (state.phase === 'starting') isMenuWanted = true;
    if (state.phase !== 'playing') return;
    game!.pause();
    Object.assign(state, { phase: 'paused', status: undefined, options: core.options() });
    enqueue(() => game!.saveBattery());
  }

  async function quit(mustEnd: boolean): Promise<void> {
    game?.pause();
    try {
      // A game that never ran, or crashed, has nothing worth more than what is on the disk.
      if (state.phase === 'playing' || state.phase === 'paused') await game!.saveState('resume');
    } catch (error) {
      const text = `The game could not be saved. ${(error as Error).message}.`;
      if (mustEnd) app.notify(text, true);
      else {
        mayQuitUnsaved = true;
        throw new Error(`${text} Quit again to leave all the same.`, { cause: error });
      }
    }
    state.phase = 'ended';
    await call('playerEnded', state.cartridge?.run);
  }

  async function useSlot(slot: Slot, isSaving: boolean): Promise<void> {
    if (isSaving) {
      await game!.saveState(slot);
      await listSlots();
      state.status = { text: `Saved in slot ${slot}.` };
    } else {
      await game!.loadState(slot);
      play();
    }
  }

  async function run(id: string, page: string | undefined, isRemote: boolean): Promise<void> {
    const slot = slotWithId(id);
    if (slot && isRemote && page === 'save') refuseRemoteOverwrite(state.slots, slot);
    if (slot) return useSlot(slot, page === 'save');
    if (id === 'quit') return quit(mayQuitUnsaved && !isRemote);
    if (id === 'screenshot') {
      state.status = { text: `Saved as ${await game!.screenshot()}` };
      return;
    }
    if (id === 'reset') core.reset();
    play();
  }

  function choose(id: string, chosen: number, page: string | undefined): void {
    const { player } = app.settings;
    if (page === 'options') {
      const value = state.options.find(({ key }) => key === id)!.values[chosen]!;
      core.setOption(id, value);
      player.coreOptions[state.cartridge!.core] = { ...player.coreOptions[state.cartridge!.core], [id]: value };
      state.options = state.options.map((option) => (option.key === id ? { ...option, value } : option));
    } else Object.assign(id === 'speed' ? state : player, { [id]: CHOICES[id as keyof typeof CHOICES][chosen]![0] });
  }

  function perform(effect: Effect, isRemote = false): void {
    if (effect.kind === 'choose') return choose(effect.id, effect.chosen, effect.pages.at(-1));
    const { phase } = state;
    enqueue(() => {
      // A second press may have been queued behind the one that closed its menu.
      if (state.phase !== phase) return;
      if (effect.kind === 'run') return run(effect.id, effect.pages.at(-1), isRemote);
      return phase === 'paused' ? play() : quit(true);
    });
  }

  function whyIdle(): Error {
    if (state.phase === 'failed') return new Error(`${title} cannot be played. ${cause}`);
    return new Error(isOver() ? 'The game has ended.' : `${title} has not started. Choose whether to resume it first.`);
  }

  async function obey(request: Request): Promise<string | undefined> {
    if (state.phase !== 'playing' && state.phase !== 'paused') throw whyIdle();
    const isPaused = state.phase === 'paused';
    if (request === 'screenshot') return game!.screenshot();
    if (request === 'save_ram') await game!.saveBattery();
    else if (request === 'save_state') await game!.saveState('quick').then(listSlots);
    else if (request === 'load_state') {
      needQuickState(state.slots, title);
      await game!.loadState('quick');
    } else if (request === 'reset') core.reset();
    else if (request === 'fast_forward') {
      state.speed = state.speed === 1 ? FAST_FORWARD_SPEED : 1;
      if (!isPaused) play();
    } else if (request === 'pause' || (request.startsWith('toggle_') && !isPaused)) openMenu();
    else if (request !== 'ready' && isPaused) play();
    return undefined;
  }

  onScopeDispose(() => {
    game?.pause();
    state.phase = 'ended';
  });

  return {
    state,
    menu,
    start: (page: CorePage, canvas: HTMLCanvasElement) =>
      enqueue(() => boot(page, canvas).catch((error: Error) => fail(error.message))),
    openMenu,
    perform,
    obey: (request) => queue.run(() => obey(request)),
    whyIdle,
    settled: () => queue.idle(),
    clearStatus: () => (state.status = undefined),
    stop: () => enqueue(() => quit(true)),
  };
}
