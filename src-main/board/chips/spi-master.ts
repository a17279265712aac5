// The SPI master of lessons 7b and 8.
//
// Pins:       one address line and the data bus; SS, SCK, MOSI and MISO, to an SD card.
// Registers:  0, written: sends a byte. 1, written: bit 0 is SS, low to select. Either, read: the last byte received.
// Not:        the 16 clocks that a byte takes. It is there at once, where a real board would show it half shifted in.

import type { SdCard } from './sd-card.ts';

export class SpiMaster {
  received = 0;
  readonly #card: SdCard;

  constructor(card: SdCard) {
    this.#card = card;
  }

  reset(): void {
    this.#card.select(false);
  }

  read(): number {
    return this.received;
  }

  write(address: number, value: number): void {
    if (address & 1) this.#card.select((value & 1) === 0);
    else this.received = this.#card.exchange(value);
  }
}
