// The PS/2 keyboard decoder, which knows three keys.
//
// Pins:       PS/2 clock and data, here as whole `ps2_key` words; RESET.
// Registers:  one, read-only: bit 0 is Space, bit 1 is S and bit 2 is C, each 1 while the key is down.
// Not:        the bits on the wire. A key arrives at once, and stays down for at least a frame, as it would on the wire.

/** Set 2 scan codes. The decoder takes no notice of the E0 prefix. */
const KEYS = [0x29, 0x1b, 0x21];
const PRESSED = 0x200;

export class Keyboard {
  held = 0;
  /** Keys that went down since the last frame ended. */
  struck = 0;

  reset(): void {
    this.held = this.struck = 0;
  }

  receive(word: number): void {
    const place = KEYS.indexOf(word & 0xff);
    if (place < 0) return;
    if (word & PRESSED) {
      this.held |= 1 << place;
      this.struck |= 1 << place;
    } else this.held &= ~(1 << place);
  }

  read(): number {
    return this.held | this.struck;
  }

  endFrame(): void {
    this.struck = 0;
  }
}
