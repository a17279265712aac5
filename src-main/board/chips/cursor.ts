// The hardware cursor: a sprite of 8 by 8 pixels, which the VGA controller lays over the picture.
//
// Pins:       the controller's write port, and RESET, which moves the cursor off the screen.
// Registers:  write-only, just past video memory.
//               3EFB, 3EFC    colours 0 and 1
//               3EFD          hot spot: X in bits 7 to 4, Y in bits 3 to 0
//               3EFE, 3EFF    X and Y of the hot spot on the screen
//               3F00 to 3F07  shape, a byte for each row, with bit 7 on the left
//               3F08 to 3F0F  mask: where it is 1, the shape picks a colour; where it is 0, the shape casts a shadow

/** Beside an RGB332 colour: it is shown at half its brightness. */
export const DARK = 0x100;

const FIRST = 0x3efb;
const REGISTER = { colours: 0, hotSpot: 2, x: 3, y: 4, shape: 5, mask: 13 };

export class Cursor {
  readonly registers = new Uint8Array(REGISTER.mask + 8);

  reset(): void {
    this.registers[REGISTER.x] = 200;
  }

  /** Whether a write would make a difference. */
  isChangedBy(address: number, value: number): boolean {
    const place = address - FIRST;
    return place >= 0 && place < this.registers.length && this.registers[place] !== value;
  }

  write(address: number, value: number): void {
    this.registers[address - FIRST] = value;
  }

  /** It wraps at 256, so that the cursor can hang over the top edge. */
  get top(): number {
    return (this.registers[REGISTER.y]! - (this.registers[REGISTER.hotSpot]! & 15)) & 0xff;
  }

  covers(row: number): boolean {
    return ((row - this.top) & 0xff) < 8;
  }

  /** What becomes of a pixel in a row that the cursor covers. */
  over(colour: number, column: number, row: number, hasShadow: boolean): number {
    const { registers } = this;
    const across = (column - registers[REGISTER.x]! + (registers[REGISTER.hotSpot]! >> 4)) & 0xff;
    if (across > 7) return colour;
    const down = (row - this.top) & 7;
    const shape = (registers[REGISTER.shape + down]! >> (7 - across)) & 1;
    if ((registers[REGISTER.mask + down]! >> (7 - across)) & 1) return registers[REGISTER.colours + shape]!;
    return shape && hasShadow ? colour | DARK : colour;
  }
}
