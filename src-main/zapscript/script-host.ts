import type { Controls, StartOptions } from '../launch/index.ts';
import type { Target, GameRequest } from './finding/index.ts';
import type { Environment } from './language/index.ts';
import type { Playlist } from './playlists/model.ts';

/** What a script asks of a MiSTer, apart from a game of this machine. */
export type MisterCommand =
  /** `isSure` unless it is only the last place to look. */
  | { kind: 'path'; path: string; system?: string; options: StartOptions; isSure: boolean }
  | { kind: 'system'; system: string; options: StartOptions }
  | { kind: 'core'; rbf: string }
  | { kind: 'mgl'; rbf: string; text: string }
  | { kind: 'ini'; number: number }
  | { kind: 'script'; words: string[]; isHidden: boolean };

export interface LaunchOptions extends StartOptions {
  /** The command that asked. */
  command: string;
  launcher?: string;
  /** Show the game instead of starting it. */
  details?: boolean;
}

export interface WebRequest {
  url: string;
  method: 'GET' | 'POST';
  type?: string;
  body?: string;
}

export interface Picker {
  title: string;
  items: string[];
  selected: number;
}

/** Every effect that a script can have. A dry run uses a host that only records them. */
export interface ScriptHost {
  environment(): Environment;
  find(request: GameRequest): Promise<Target>;
  /** Reads a playlist from a folder or a `.pls` file. */
  readPlaylist(path: string): Promise<Playlist>;

  launch(target: Target, options: LaunchOptions): Promise<void>;
  /** Whether one is set up; it may be off. */
  hasMister(): boolean;
  /** Sends a command to the MiSTer. False if that has no such path. */
  mister(command: MisterCommand, signal: AbortSignal): Promise<boolean>;
  stop(): Promise<void>;
  /** Calls `use` with the running game's controls. `does` finishes the sentence "This would…". */
  control(does: string, use: (controls: Controls) => Promise<unknown>): Promise<void>;
  wait(milliseconds: number, signal: AbortSignal): Promise<void>;

  notice(text: string): void;
  log(text: string): void;
  /** Shows a picker, and gives the chosen index, or undefined if the user backs out. */
  pick(picker: Picker, signal: AbortSignal): Promise<number | undefined>;

  /** Resolves once the user has allowed it, with the request under way. */
  request(request: WebRequest, signal: AbortSignal): Promise<{ answered: Promise<void> }>;
  /** Downloads the script behind a Zap Link. */
  follow(url: string, signal: AbortSignal): Promise<string>;
  /** Fetches a game, unless it has been already. */
  install(remote: { url: string; system: string; name?: string }, signal: AbortSignal): Promise<Target>;
  /** Resolves once a tag other than the script's own has been written. */
  write(text: string, signal: AbortSignal): Promise<void>;
  execute(words: string[], signal: AbortSignal): Promise<void>;
}
