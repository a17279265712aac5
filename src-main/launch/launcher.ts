import type { Playable } from '../library/index.ts';
import type { Controls } from './controls.ts';

/** A game that has been started. */
export interface Running {
  /** Settles when the game is over, however that came about. It rejects, with a cause for the user, if it failed. */
  ended: Promise<void>;
  /** Asks it to end, giving it time to save. */
  stop(): void;
  /** Stops following a game that goes on. */
  detach?(): void;
  controls?: Controls;
  /** The system was asked to start it, and will not tell when it ends. */
  isHandedOver?: true;
}

/** Options that only a MiSTer uses. */
export interface StartOptions {
  setname?: string;
  sameDir?: boolean;
  /** Whether to send a game that it lacks. Default: the user is asked. */
  send?: boolean;
}

/** One way to play a game. */
export interface Launcher {
  /** As settings name it: `builtin`, `retroarch:mgba` or `command:Mednafen`. */
  id: string;
  name: string;
  /** A `remote` one plays on another machine, and leaves the window free. */
  kind: 'builtin' | 'external' | 'remote';
  canPlay(game: Pick<Playable, 'system' | 'path'>): boolean;
  /** Throws a UserError that says what is missing. */
  start(game: Playable, options?: StartOptions): Promise<Running>;
}

/** The running game, as the window sees it. */
export interface PlaySession {
  /** New for every launch. */
  id: number;
  title: string;
  system: string;
  kind: Launcher['kind'];
  launcher: string;
  launcherId: string;
  /** With the entry's name, if it is inside an archive. */
  path: string;
  isHandedOver?: true;
}
