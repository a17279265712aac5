import type { Keyboard, Step } from './sequence.ts';
import type { MbcSystem } from './systems.ts';

/** What mbc's commands act on. */
export interface Target {
  /** Refuses steps that it could not carry out. */
  keyboard(steps: readonly Step[]): Promise<Keyboard>;
  loadRom(system: MbcSystem, file: string, coreFile?: string): Promise<void>;
  loadCore(file: string): Promise<void>;
  coreOf(system: MbcSystem): Promise<string | undefined>;
  gamesOf(system: MbcSystem): Promise<string[]>;
  /** Runs `catch_input` or `wait_input`. */
  listen(command: string, timeoutMs: number, print: (line: string) => void, signal?: AbortSignal): Promise<void>;
}
