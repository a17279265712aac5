// The port through which lesson 7a's program moves an SD card's pins itself.
//
// Pins:       the data bus; CS, SCK, DI and DO, to an SD card.
// Registers:  one. Bit 0 is CS, low to select; bit 1 SCK; bit 2 DI. A read gives them back, with DO in bit 3.
// Not:        the time that a pin takes to settle.

import type { SdCard } from './sd-card.ts';

export class BitBangPort {
  levels = 7;
  readonly #card: SdCard;

  constructor(card: SdCard) {
    this.#card = card;
  }

  reset(): void {
    this.write(7);
  }

  read(): number {
    return this.levels | (this.#card.dataOut ? 8 : 0);
  }

  write(value: number): void {
    this.levels = value & 7;
    this.#card.setPins((value & 1) === 0, (value & 2) !== 0, (value & 4) !== 0);
  }
}
