import { UserError } from '../../base/index.ts';
import { chooseLauncher, type Controls, type PadButton, type PlaySession } from '../../launch/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { systemName } from '../methods/common.ts';
import { inputOnly } from './mister-keys.ts';
import type { NowPlaying, PhoneCalls } from './model.ts';

/** Somewhere that a phone can play. */
export interface Target {
  playing(): Promise<NowPlaying>;
  launch(id: number, maySend: boolean): Promise<ReturnType<PhoneCalls['launch']>>;
  stop(): Promise<void>;
  controls(): Promise<Controls>;
}

/** Tells the window which buttons phones hold while no game runs. */
export type Steer = (held: PadButton[]) => void;

// prettier-ignore
const STEERING_KEYS: Record<string, PadButton> = {
  ArrowUp: 'up', ArrowDown: 'down', ArrowLeft: 'left', ArrowRight: 'right', Enter: 'south', Escape: 'east',
  PageUp: 'l2', PageDown: 'r2',
};

const NO_GAME = 'No game is running.';

function steering({ prompts }: Runtime, steer: Steer): Controls {
  const held = new Set<PadButton>();
  async function button(name: PadButton, isDown: boolean): Promise<void> {
    if (isDown && prompts.current) throw new UserError('Cartwright is asking a question. Answer it at the computer.');
    held[isDown ? 'add' : 'delete'](name);
    steer([...held]);
  }
  return {
    button,
    ...inputOnly(NO_GAME),
    async key(code, isDown) {
      if (STEERING_KEYS[code]) return button(STEERING_KEYS[code], isDown);
      if (isDown) throw new UserError(`${NO_GAME} Only the arrows, Enter and Esc steer the library.`);
    },
  };
}

/** This computer: its game, or between games its library. */
export function here(runtime: Runtime, steer?: Steer): Target {
  const { launches, call } = runtime;
  const library = steer && steering(runtime, steer);
  const local = (): PlaySession | undefined => (launches.session?.kind === 'remote' ? undefined : launches.session);
  return {
    async playing() {
      const session = local();
      if (!session && !library) return { padNote: NO_GAME, isSteering: false };
      if (!session) return { padNote: 'No game is running, so this steers the library.', isSteering: true };
      const game = { title: session.title, detail: `${systemName(session.system)} · ${session.launcher}` };
      try {
        launches.controls();
        return { game, padNote: '' };
      } catch (error) {
        return { game, padNote: (error as Error).message };
      }
    },
    async launch(id) {
      const [game, all] = await Promise.all([call('playable', id), runtime.launchers()]);
      // The phone has asked for this computer, even if the game is set to play on a MiSTer.
      const elsewhere = all.filter(({ kind }) => kind === 'remote').map((launcher) => launcher.id);
      const onlyHere = (choices: Record<string, string>): Record<string, string> =>
        Object.fromEntries(Object.entries(choices).filter(([, chosen]) => !elsewhere.includes(chosen)));
      const { games, systems } = runtime.settings.load().settings.emulators;
      const launcher = chooseLauncher(all, game, { games: onlyHere(games), systems: onlyHere(systems) });
      await launches.launchWith(launcher, game);
      return {};
    },
    stop: async () => local() && runtime.stop(),
    async controls() {
      if (local()) return launches.controls();
      if (!library) throw new UserError(NO_GAME);
      return library;
    },
  };
}
