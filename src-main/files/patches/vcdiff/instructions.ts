// VCDIFF's instructions, address caches and default code table (RFC 3284, section 5).
import type { Cursor } from '../cursor.ts';
import { Damaged } from '../refusals.ts';
import { copyBytes, type Original, type Result } from '../roms.ts';
import { readNumber, type Window } from './windows.ts';

const SELF = 0;
const HERE = 1;
const FIRST_NEAR = 2;
const FIRST_SAME = 6;
const MODES = 9;
const NEAR_SLOTS = FIRST_SAME - FIRST_NEAR;
const SAME_SLOTS = (MODES - FIRST_SAME) * 256;

interface Instruction {
  kind: 'add' | 'run' | 'copy';
  /** Zero if the size follows the code. */
  size: number;
  mode: number;
}

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const add = (size: number): Instruction => ({ kind: 'add', size, mode: 0 });
const copy = (size: number, mode: number): Instruction => ({ kind: 'copy', size, mode });
const ALL_MODES = range(0, MODES - 1);

const CODE_TABLE: Instruction[][] = [
  [{ kind: 'run', size: 0, mode: 0 }],
  ...range(0, 17).map((size) => [add(size)]),
  ...ALL_MODES.flatMap((mode) => [0, ...range(4, 18)].map((size) => [copy(size, mode)])),
  ...ALL_MODES.flatMap((mode) =>
    range(1, 4).flatMap((added) => range(4, mode < FIRST_SAME ? 6 : 4).map((size) => [add(added), copy(size, mode)])),
  ),
  ...ALL_MODES.map((mode) => [copy(4, mode), add(1)]),
];

class AddressCache {
  #near = new Array<number>(NEAR_SLOTS).fill(0);
  #same = new Array<number>(SAME_SLOTS).fill(0);
  #next = 0;

  read(addresses: Cursor, mode: number, here: number): number {
    let address;
    if (mode === SELF) address = readNumber(addresses);
    else if (mode === HERE) address = here - readNumber(addresses);
    else if (mode < FIRST_SAME) address = this.#near[mode - FIRST_NEAR]! + readNumber(addresses);
    else address = this.#same[(mode - FIRST_SAME) * 256 + addresses.byte()]!;
    if (address < 0 || address >= here) throw new Damaged('it copies from outside the ROM');
    this.#near[this.#next++ % NEAR_SLOTS] = address;
    this.#same[address % SAME_SLOTS] = address;
    return address;
  }
}

export type Sections = Record<'data' | 'instructions' | 'addresses', Cursor>;

/** Fills `into` with a window's result. Addresses count through the segment of `file`, and then on through `into`. */
export function runInstructions(
  { data, instructions, addresses }: Sections,
  segment: Window['segment'],
  file: Original | Result,
  into: Buffer,
): void {
  const cache = new AddressCache();
  let at = 0;
  while (instructions.left > 0) {
    for (const { kind, size, mode } of CODE_TABLE[instructions.byte()]!) {
      const end = at + (size || readNumber(instructions));
      if (end > into.length) throw new Damaged('it writes past the end of a window');
      if (kind === 'add') {
        copyBytes(data.bytes, data.skip(end - at), into, at, end - at);
      } else if (kind === 'run') {
        into.fill(data.byte(), at, end);
      } else {
        const address = cache.read(addresses, mode, segment.length + at);
        const from = address - segment.length;
        if (from < 0) {
          if (from + end - at > 0) throw new Damaged('it copies from outside the ROM');
          file.readInto(into, at, segment.position + address, end - at);
        } else if (from + end - at <= at) {
          copyBytes(into, from, into, at, end - at);
        } else {
          // It runs into the bytes that it makes, and so repeats.
          into.fill(into.subarray(from, at), at, end);
        }
      }
      at = end;
    }
  }
  if (at < into.length || data.left > 0 || addresses.left > 0) throw new Damaged("a window's sizes disagree");
}
