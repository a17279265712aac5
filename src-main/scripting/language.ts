/** TegraExplorer 1.3.1, as `<VERSION>` spells it. */
export const LANGUAGE_VERSION = 131;

/** Each command, with what its arguments are called in a message. */
export const COMMANDS = {
  COPY: ['file', 'new file'],
  'COPY-R': ['folder', 'parent folder'],
  MOVE: ['path', 'new path'],
  DEL: ['file'],
  'DEL-R': ['folder'],
  MKDIR: ['folder'],
  CON_MMC: ['SYSMMC or EMUMMC'],
  MNT_MMC: ['SYSTEM or USER'],
  PRINT: ['text'],
  ERRPRINT: [],
  EXIT: [],
  PAUSE: [],
  VERSION: ['131'],
  WAIT: ['seconds'],
  COLOR: ['colour'],
} as const;

export const FLAGS = ['ERROR', 'NOERROR', 'BTN_POWER', 'BTN_VOL+', 'BTN_VOL-', 'EMUMMC', 'NOEMUMMC'] as const;
export const COLOURS = ['red', 'orange', 'yellow', 'green', 'blue', 'violet', 'white'] as const;
export const SCRIPT_BUTTONS = ['power', 'vol+', 'vol-'] as const;
export const MMCS = ['sysmmc', 'emummc'] as const;
export const PARTITIONS = ['system', 'user'] as const;

export type CommandName = keyof typeof COMMANDS;
export type FlagName = (typeof FLAGS)[number];
export type Colour = (typeof COLOURS)[number];
export type ScriptButton = (typeof SCRIPT_BUTTONS)[number];
export type Mmc = (typeof MMCS)[number];
export type Partition = (typeof PARTITIONS)[number];

/** The folders that stand for a Switch's partitions. An empty one is not set. */
export type MmcFolders = Record<Mmc, Record<Partition, string>>;

/** Finds the member of `known` that a script's word means, in any case. */
export function oneOf<T extends string>(known: readonly T[], word: string): T | undefined {
  return known.find((one) => one.toLowerCase() === word.trim().toLowerCase());
}

export interface CommandStep {
  kind: 'command';
  name: CommandName;
  args: string[];
  line: number;
}

/** A script is flat, because a flag may jump into any block. Every jump goes forward, so every script ends. */
export type Step =
  | CommandStep
  /** If true, goes to the first step inside the next block. */
  | { kind: 'flag'; name: FlagName; to: number }
  /** A `{` that is walked into: goes to the step after its `}`. */
  | { kind: 'block'; to: number };

export interface Remark {
  line: number;
  column: number;
  text: string;
}

export interface CardScript {
  steps: Step[];
  /** What TegraExplorer passes over in silence, but is probably a slip. */
  warnings: Remark[];
}
