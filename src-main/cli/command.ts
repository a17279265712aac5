import type { Services } from '../services.ts';
import type { Flag } from '../sorter/index.ts';
import type { Arguments } from './arguments.ts';
import type { Terminal } from './terminal.ts';

export interface Context extends Arguments {
  services: Services;
  terminal: Terminal;
}

export interface Command {
  /** Each way to call it, and what that does. */
  usage: Record<string, string>;
  flags: Record<string, Flag>;
  /** Of a command with several actions: the one that these arguments name, which takes only its own flags. */
  narrow?(argv: string[]): Command | undefined;
  /** Gives the exit code. */
  run(context: Context): Promise<number>;
}

/** As shells report a process that Ctrl-C ended. */
export const CANCELLED_EXIT = 130;
