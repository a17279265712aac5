// What the debugger shows, as plain data that can cross threads.

export interface Instruction {
  address: number;
  bytes: number[];
  /** In Zilog's words: `ld a,(ix+0x05)`. */
  text: string;
}

export interface Registers {
  /** `af`, `bc`, `de`, `hl`, the same with `'`, `ix`, `iy`, `sp` and `pc`, in that order. */
  pairs: Record<string, number>;
  /** `SZ5H3PNC`, with `-` for each flag that is clear. */
  flags: string;
  i: number;
  r: number;
  interruptMode: number;
  takesInterrupts: boolean;
  isHalted: boolean;
  /** T-states since power-on. */
  cycles: number;
}

/** What the picture shows: `debug_view` in white, system info in red, or target info in blue. */
export type Display = 'view' | 'system' | 'target';

export interface DebugView {
  isPaused: boolean;
  /** Whole frames since the last reset. */
  frames: number;
  layers: number;
  channels: number;
  debugBus: number;
  display: Display;
  /** The byte that `display` stands for. */
  value: number;
  recordingState: 'recording' | 'replaying' | undefined;
  breakpoints: number[];
  /** Missing for a core that has no Z80. */
  processor?: {
    registers: Registers;
    /** From the program counter on. */
    disassembly: Instruction[];
    memory: { address: number; bytes: number[] };
  };
}
