import type { GameRef } from '../../library/index.ts';

/** What a launch command asks for, with its expressions evaluated. `tags` is the advanced argument, as written. */
export type GameRequest =
  | { command: 'launch'; path: string; system?: string; tags?: string }
  | { command: 'launch.title' | 'launch.search'; query: string; tags?: string }
  | { command: 'launch.random'; queries: string[]; tags?: string }
  | { command: 'launch.last'; offset: number };

export type Target =
  | { kind: 'game'; game: GameRef }
  /** A core with no game, such as `_Console/SNES`. */
  | { kind: 'system'; system: string }
  | { kind: 'uri'; uri: string };
