// What a lesson adds to the system on a chip.

import type { Cursor } from '../chips/cursor.ts';
import type { Expansion } from '../chips/dac.ts';
import type { MemoryMap } from '../chips/memory.ts';
import type { Audio, Core, CoreDefinition, Framework, Pins } from '../core/index.ts';

export const CPU_CLOCK = 4_000_000;

export interface Clock {
  /** T-states since power-on, resets included. During a port access it stands at the end of that access. */
  readonly cycles: number;
}

/** A chip in the I/O space. It answers where `port & mask` is `address`, and is given the bits of A7 to A0 outside the mask. */
export interface Ports {
  address: number;
  /** The address lines that are decoded: 0xfe for two ports, 0 for all of them. */
  mask: number;
  read?(register: number): number;
  write?(register: number, value: number): void;
}

export interface Wiring extends Pick<Core, 'restored' | 'key' | 'mouse' | 'mount'> {
  /** A port that no chip answers reads as 0. Without this list IORQ is not decoded, so IN and OUT reach memory. */
  ports?: readonly Ports[];
  /** What raises INT, which stays raised until it is acknowledged. A divider first fires half a period after reset. */
  interrupt?: 'vsync' | { hertz: number };
  /** The byte on the data bus when an interrupt is acknowledged. Default: 0. */
  acknowledge?(): number;
  /** `cpu`, `memory`, `vga`, `cursor`, `beam` and `soc` are taken. */
  parts?: Record<string, object>;
  audio?: Audio;
  /** Kept by reference: change its members. */
  pins?: Pins;
  cursor?: Cursor;
  /** Default: `padded`. */
  colours?: Expansion;
  /** At power-on, for a download, and before each frame in which reset is held. */
  reset?(): void;
  beginFrame?(): void;
  /** `seconds` is the length of a frame. The clock may be one instruction past its end. */
  endFrame?(seconds: number): void;
  /** What `debug_view` shows while bit 7 of the debug bus is set, by the other seven bits. */
  debugView?(index: number): number;
}

export interface SocLesson extends Pick<CoreDefinition, 'id' | 'title' | 'drives' | 'hasEthernet'> {
  /** Default: `sdram`. */
  memory?: MemoryMap;
  /** Default: true. Without an OSD, the scanlines are always on. */
  hasOsd?: boolean;
  wire?(framework: Framework, clock: Clock): Wiring;
}
