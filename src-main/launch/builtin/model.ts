import type { PadButton } from '../controls.ts';

/** A cartridge's battery-backed memory. */
export interface Battery {
  ram?: Uint8Array;
  /** Its real-time clock, where it has one. */
  clock?: Uint8Array;
}

/** All that the player's page needs to start a game. */
export interface Cartridge {
  /** New for every start. */
  run: number;
  core: string;
  coreName: string;
  system: string;
  systemName: string;
  /** With its dot. A core that plays several consoles tells them apart by it. */
  extension: string;
  rom: Uint8Array;
  bios: { name: string; bytes: Uint8Array }[];
  battery: Battery;
}

/** `resume` is written when a game is left, and `quick` by tokens and the API. */
export type Slot = number | 'resume' | 'quick';

export interface SavedState {
  state: Uint8Array;
  /** A PNG. */
  picture: Uint8Array;
}

export interface SlotInfo {
  slot: Slot;
  savedAt: number;
  picture?: Uint8Array;
}

// prettier-ignore
export const PLAYER_ACTIONS = [
  'toggle_pause', 'pause', 'resume', 'save_state', 'load_state', 'save_ram', 'toggle_menu', 'reset', 'fast_forward',
] as const;

export type PlayerAction = (typeof PLAYER_ACTIONS)[number];

/** What a token or the API asks of the game. */
export type PlayerCommand =
  | { kind: 'key'; code: string; isDown: boolean }
  | { kind: 'button'; button: PadButton; isDown: boolean; player: number }
  | { kind: 'act'; action: PlayerAction }
  | { kind: 'ready' }
  | { kind: 'screenshot' };

export type QueuedCommand = PlayerCommand & { id: number };

export interface CommandResult {
  id: number;
  problem?: string;
  /** Of a screenshot. */
  path?: string;
}

/** A core of this build, as `cores.json` lists it. */
export interface CoreNotice {
  id: string;
  name: string;
  licence: string;
  isNonCommercial: boolean;
  source: string;
  text: string;
}
