import type { Waits } from './sequence.ts';
import type { MbcSystem } from './systems.ts';

export interface Load {
  /** None only where the core is a launcher, which leaves the system to the file. */
  system?: MbcSystem;
  file: string;
  core?: string;
}

/** What mbc's commands act on. */
export interface Target {
  /** The systems that it lists. The first that takes a game has it. */
  ids: readonly string[];
  /** Sends no key of a sequence that it could not finish. */
  press(sequence: string, waits: Waits): Promise<void>;
  loadRom(load: Load, waits: Waits): Promise<void>;
  loadCore(file: string): Promise<void>;
  isLauncher?(core: string): boolean;
  /** Finds each system's core, if that is there. */
  coresOf(systems: readonly MbcSystem[]): Promise<string[][]>;
  gamesOf(systems: readonly MbcSystem[]): Promise<string[][]>;
  listen(command: 'catch_input' | 'wait_input', timeoutMs: number, print: (line: string) => void): Promise<void>;
  isLost(): boolean;
  close?(): void;
}
