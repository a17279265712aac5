import type { Launcher, LaunchService } from '../launch/index.ts';
import type { Readers } from '../nfc/index.ts';
import type { SettingsFile } from '../settings/index.ts';
import type { Token } from '../zapscript/index.ts';
import type { Indexer } from './indexer.ts';
import type { OnMister } from './on-mister.ts';
import type { Prompts } from './prompts.ts';
import type { StationThread } from './thread.ts';

/** A console's games, or one game's details. */
export type Showing = { system: string } | { game: number };

/** What stands between the runtime and its user: the window, or a terminal. */
export interface UserInterface {
  hasWindow: boolean;
  /** Those that only this front has, such as the built-in player. */
  launchers: Launcher[];
  notice(text: string, isProblem: boolean): void;
  show(showing: Showing): void;
  openUrl(url: string): Promise<void>;
}

export interface ScannedToken extends Token {
  time: number;
}

/** The parts of the runtime that a script acts on. */
export interface ScriptServices {
  home: string;
  front: UserInterface;
  desk: StationThread;
  launches: LaunchService;
  onMister: OnMister;
  prompts: Prompts;
  indexer: Indexer;
  readers: Readers;
  settings: SettingsFile;
  lastToken?: ScannedToken;
}
