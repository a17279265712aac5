// The PS/2 mouse decoder, which adds up movement until the processor fetches it.
//
// Pins:       PS/2 clock and data, here as whole `ps2_mouse` words; RESET.
// Registers:  read-only.
//               0     movement to the right, signed, in units of four counts. Reading leaves only the remainder.
//               1     the same upwards
//               2, 3  the left button in bit 0 and the right one in bit 1
// Not:        the bits on the wire. A packet arrives at once, and a click lasts at least a frame, as it would on the wire.

const IS_LEFTWARD = 0x10;
const IS_DOWNWARD = 0x20;

export class Mouse {
  /** X and Y, in 10 bits that wrap. */
  readonly counts = new Uint16Array(2);
  held = 0;
  /** Buttons that went down since the last frame ended. */
  clicked = 0;

  reset(): void {
    this.counts.fill(0);
  }

  receive(word: number): void {
    this.#move(0, ((word >> 8) & 0xff) - (word & IS_LEFTWARD ? 0x100 : 0));
    this.#move(1, ((word >> 16) & 0xff) - (word & IS_DOWNWARD ? 0x100 : 0));
    this.clicked |= word & 3 & ~this.held;
    this.held = word & 3;
  }

  peek(register: number): number {
    return register < 2 ? this.counts[register]! >> 2 : this.held | this.clicked;
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register < 2) this.counts[register]! &= 3;
    return value;
  }

  endFrame(): void {
    this.clicked = 0;
  }

  #move(axis: number, by: number): void {
    this.counts[axis] = (this.counts[axis]! + by) & 0x3ff;
  }
}
