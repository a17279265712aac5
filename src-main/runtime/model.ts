import type { Progress } from '../files/index.ts';
import type { InboxState } from '../inbox/index.ts';
import type { Launcher, PlaySession } from '../launch/index.ts';
import type { JobLabel, JobName, Notice, ScriptUpdate } from '../operations/index.ts';
import type { JobPhase } from '../services.ts';
import type { Settings } from '../settings/index.ts';
import type { LoadedPlaylist, Token, TokenRecord } from '../zapscript/index.ts';
import type { Prompt } from './prompts.ts';
import type { Tapped } from './tap-handler.ts';

export interface Job extends JobLabel {
  id: string;
  operation: JobName;
  state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  phase?: JobPhase;
  progress?: Progress;
  /** When it was asked for, and when it ended, in milliseconds since 1970. */
  started: number;
  ended?: number;
  /** A finished job's summary, or its error. */
  message?: string;
  /** The runtime tells the user how it went, so the window need not. */
  hasOwnNotices?: boolean;
}

/** A console's games, or one game's details. */
export type Showing = { system: string } | { game: number };

/** What the runtime needs from the window, or from the terminal of `serve`. */
export interface UserInterface {
  hasWindow: boolean;
  /** The launchers that only this interface has, such as the built-in player. */
  launchers: Launcher[];
  notice(text: string, isProblem: boolean, details?: Pick<Notice, 'isNeutral' | 'report'>): void;
  show(showing: Showing): void;
  openUrl(url: string): Promise<void>;
}

export interface ScannedToken extends Token {
  time: number;
}

export interface RuntimeEvents {
  /** A reader has seen a token. An `unknown` one has neither a text nor a mapping, and may be given one. */
  tapped: [Tapped];
  /** The game being played, if any. */
  session: [now: PlaySession | undefined, before: PlaySession | undefined];
  /** A token is about to run. */
  token: [ScannedToken];
  /** It has run, and is in the history. */
  tokenRan: [TokenRecord];
  playlist: [LoadedPlaylist | undefined];
  /** What a script is asking the user, if anything. */
  prompt: [Prompt | undefined];
  /** Someone has pressed a key or a button in the window. */
  pressed: [];
  indexing: [boolean];
  libraryChanged: [];
  historyChanged: [];
  settings: [Settings];
  /** `JobQueue.all`. */
  jobs: [Job[]];
  /** The ids of previews that can no longer be applied. */
  plansDropped: [string[]];
  /** The states of the watched profiles, by name. */
  inboxStates: [Record<string, InboxState>];
  cardScript: [ScriptUpdate];
}
