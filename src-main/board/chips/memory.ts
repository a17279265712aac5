// The Z80's ROM and RAM. A15 alone chooses between them, so one that is smaller than 32K repeats through its half.
//
// Pins:       address, data, read and write; the download port, which alone can write the ROM.
// Maps:       `chip`   4K of ROM and 4K of RAM, both in the FPGA
//             `mixed`  4K of ROM in the FPGA, and 32K of RAM at the start of SDRAM
//             `sdram`  32K of ROM at the start of SDRAM, and 32K of RAM after it
// Not:        SDRAM's commands and refresh. Its controller finishes each access within one T-state, so no program waits.

import type { Memory } from '../core/index.ts';

export type MemoryMap = 'chip' | 'mixed' | 'sdram';

const SMALL = 0x1000;
const HALF = 0x8000;

export const romBytesOf = (map: MemoryMap): number => (map === 'sdram' ? HALF : SMALL);

export class MainMemory {
  /** Each is empty where SDRAM takes its place. */
  readonly rom: Uint8Array;
  readonly ram: Uint8Array;
  /** Accesses since `takeSdramAccesses`. */
  romAccesses = 0;
  ramAccesses = 0;
  readonly #sdram: Memory;
  readonly #romMask: number;
  readonly #ramMask: number;
  #low: Uint8Array;
  #high: Uint8Array;

  constructor(map: MemoryMap, sdram: Memory) {
    this.#low = this.rom = new Uint8Array(map === 'sdram' ? 0 : SMALL);
    this.#high = this.ram = new Uint8Array(map === 'chip' ? SMALL : 0);
    this.#sdram = sdram;
    this.connect();
    this.#romMask = this.#low.length - 1;
    this.#ramMask = this.#high.length - 1;
  }

  /** Again after a save state, which may bring new pages of SDRAM. */
  connect(): void {
    if (this.ram.length) return;
    const page = this.#sdram.page(0);
    if (!this.rom.length) this.#low = page.subarray(0, HALF);
    this.#high = this.rom.length ? page.subarray(0, HALF) : page.subarray(HALF);
  }

  /** A ROM in the FPGA is built anew. In SDRAM, what lies past the end of the file stays. */
  load(bytes: Uint8Array): void {
    this.rom.fill(0);
    this.#low.set(bytes.subarray(0, this.#low.length));
  }

  peek(address: number): number {
    return address < HALF ? this.#low[address & this.#romMask]! : this.#high[address & this.#ramMask]!;
  }

  read(address: number): number {
    if (address < HALF) {
      this.romAccesses++;
      return this.#low[address & this.#romMask]!;
    }
    this.ramAccesses++;
    return this.#high[address & this.#ramMask]!;
  }

  writeRam(address: number, value: number): void {
    this.ramAccesses++;
    this.#high[address & this.#ramMask] = value;
  }

  /** A halted Z80 goes on fetching from one address. */
  countReads(address: number, count: number): void {
    if (address < HALF) this.romAccesses += count;
    else this.ramAccesses += count;
  }

  takeSdramAccesses(): number {
    const count = (this.rom.length ? 0 : this.romAccesses) + (this.ram.length ? 0 : this.ramAccesses);
    this.romAccesses = this.ramAccesses = 0;
    return count;
  }
}
