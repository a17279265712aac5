// The Zilog Z80 (NMOS).
//
// Pins:       address, data, MREQ, IORQ, RD and WR, as a `Bus`; INT, as `isInterrupting`; NMI; RESET; HALT.
// Registers:  in state.ts, with the hidden WZ and Q.
// Emulated:   every opcode, documented or not, with its T-states and undocumented flags; interrupt modes 0, 1 and 2.
// Not:        WAIT and BUSRQ; the refresh address on the bus; an instruction of several bytes in mode 0, whose later
//             bytes are read from memory here.

import { PARITY } from './arithmetic.ts';
import { run } from './instructions.ts';
import { F, H, IX, IY, State } from './state.ts';

export type { Bus } from './state.ts';

const indexOf = (opcode: number): number => (opcode === 0xdd ? IX : opcode === 0xfd ? IY : H);

export class Z80 extends State {
  /** The level of INT, which is looked at between instructions. */
  isInterrupting = false;
  hasNmi = false;
  /** Set between two prefixes in a row, so that memory which holds nothing else cannot make one step endless. */
  prefix = H;

  reset(): void {
    this.pc = this.i = this.r = this.im = 0;
    this.iff1 = this.iff2 = this.isHalted = this.isAfterEi = this.hasNmi = false;
    this.prefix = H;
  }

  /** A falling edge on NMI. */
  triggerNmi(): void {
    this.hasNmi = true;
  }

  /** Runs one instruction, or takes an interrupt. */
  step(): void {
    const { q, isAfterEi, isAfterSpecialLoad } = this;
    this.q = 0;
    this.isAfterEi = this.isAfterSpecialLoad = false;
    if (this.prefix !== H) return this.#run(this.fetch(), q);
    if (this.hasNmi) return this.#takeNmi();
    if (this.isInterrupting && this.iff1 && !isAfterEi) {
      if (isAfterSpecialLoad) this.registers[F]! &= ~PARITY;
      return this.#takeInterrupt();
    }
    if (!this.isHalted) return this.#run(this.fetch(), q);
    this.refresh();
    this.cycles += 4;
  }

  /** Steps until `cycles` reaches `end`, while the pins stay as they are. Gives the T-states that it slept in HALT. */
  runUntil(end: number): number {
    while (this.cycles < end) {
      if (this.isHalted && !this.hasNmi && !(this.isInterrupting && this.iff1)) return this.#sleep(end);
      this.step();
    }
    return 0;
  }

  #sleep(end: number): number {
    const rounds = Math.ceil((end - this.cycles) / 4);
    this.r = (this.r & 0x80) | ((this.r + rounds) & 0x7f);
    this.cycles += rounds * 4;
    return rounds * 4;
  }

  #run(first: number, q: number): void {
    let hl = this.prefix;
    let opcode = first;
    if (hl === H && indexOf(opcode) !== H) {
      hl = indexOf(opcode);
      opcode = this.fetch();
    }
    this.prefix = indexOf(opcode);
    if (this.prefix === H) run(this, opcode, hl, q);
  }

  #takeNmi(): void {
    this.hasNmi = this.isHalted = this.iff1 = false;
    this.refresh();
    this.cycles += 4;
    this.call(0x66);
  }

  #takeInterrupt(): void {
    this.isHalted = this.iff1 = this.iff2 = false;
    this.refresh();
    this.cycles += 6;
    const byte = this.bus.acknowledge();
    if (this.im === 0) return this.#run(byte, 0);
    this.push(this.pc);
    this.jump(this.im === 1 ? 0x38 : this.readWord((this.i << 8) | byte));
  }
}
