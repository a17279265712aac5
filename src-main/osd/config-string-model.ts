// What a core's config string says, as plain data.

/** A run of status bits. */
export interface Bits {
  low: number;
  count: number;
}

/** `H`, `h`, `D` or `d`: takes effect while that bit of the core's menu mask is `when`. */
export interface Mask {
  effect: 'hide' | 'disable';
  bit: number;
  when: 0 | 1;
}

interface Picker {
  label: string;
  /** In upper case, without dots. `?` and `*` stand for any letters. */
  extensions: string[];
  /** `FC` and `SC`: the same file is used at the next start. */
  isRemembered: boolean;
}

export type Action =
  | { kind: 'option'; label: string; bits: Bits; values: string[] }
  | { kind: 'trigger'; label: string; bit: number; closesOsd: boolean }
  | ({ kind: 'file'; index: number; hasSave: boolean; address?: number } & Picker)
  | ({ kind: 'mount'; drive: number } & Picker)
  /** A MiST's `R`, which saves this many bytes of the core's memory. */
  | { kind: 'save'; label: string; bytes: number }
  | { kind: 'page'; label: string; opens: number }
  | { kind: 'text'; label: string }
  /** `C`, `CHEAT` and `DIP`, which need cheat files or an MRA. */
  | { kind: 'unavailable'; label: string };

/** A line of the OSD. Page 0 is the first one. */
export type Entry = Action & { id: string; page: number; masks: Mask[] };

export interface Speed {
  baud: number;
  label: string;
}

export interface Config {
  name: string;
  /** `V`. */
  version?: string;
  /** `v`: options that were stored under another number no longer apply. */
  optionsVersion: number;
  entries: Entry[];
  /** `J`: the names of joystick bits 4 and up. `-` leaves a bit out. */
  buttons: string[];
  /** `jn` and `jp`: for each button that is not left out, the one of a SNES pad that presses it. */
  byName?: string[];
  byPlace?: string[];
  /** `J1`. */
  isKeyboardJoystick: boolean;
  /** `JD`, `JA` and `JN`: the stick also steers the directions, the directions also move the stick, or neither. */
  steering: 'digital' | 'analog' | 'none';
  infos: string[];
  defaultMra?: string;
  /** `SS`: where in DDR the core keeps its own save states. */
  saveStates?: { base: number; size: number };
  uart: Speed[];
  midi: Speed[];
}

const maskOf = ({ low, count }: Bits): bigint => ((1n << BigInt(count)) - 1n) << BigInt(low);

export const readBits = (status: bigint, bits: Bits): number => Number((status & maskOf(bits)) >> BigInt(bits.low));

export function writeBits(status: bigint, bits: Bits, value: number): bigint {
  return (status & ~maskOf(bits)) | ((BigInt(value) << BigInt(bits.low)) & maskOf(bits));
}
