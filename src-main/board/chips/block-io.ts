// Lesson 7c's sector reader, which asks the I/O controller for blocks with no SD protocol between. It cannot write.
//
// Pins:       three address lines and the data bus; `sd_lba`, `sd_rd` and the sector's bytes, as a `BlockDevice`.
// Registers:  0 to 3, written: the sector's number, highest byte first. 4: a 1 in bit 0 starts a read, and bit 0 reads
//             as 1 while that lasts. 5, read: the sector's next byte. All others read as 0xff.
// Not:        the time that a read takes. It ends at once, or with no card when one is put in. There is no error bit,
//             so a sector that cannot be read is all zeros.

import type { BlockDevice } from '../core/index.ts';

const CONTROL = 4;
const DATA = 5;

export class BlockIo {
  readonly sectorNumber = new Uint8Array(4);
  readonly sector = new Uint8Array(512);
  position = 0;
  isBusy = false;
  /** Set by every read of a sector, for whoever lights the disk LED to clear. */
  wasUsed = false;
  #device: BlockDevice | undefined;

  insert(device: BlockDevice | undefined): void {
    this.#device = device;
    if (this.isBusy) this.#fetch();
  }

  read(address: number): number {
    if ((address & 7) === CONTROL) return this.isBusy ? 1 : 0;
    if ((address & 7) !== DATA) return 0xff;
    const byte = this.sector[this.position]!;
    this.position = (this.position + 1) & 511;
    return byte;
  }

  write(address: number, value: number): void {
    const register = address & 7;
    if (register < CONTROL) this.sectorNumber[register] = value;
    else if (register === CONTROL && value & 1) this.#fetch();
  }

  #fetch(): void {
    this.position = 0;
    this.isBusy = !this.#device;
    if (!this.#device) return;
    this.wasUsed = true;
    const number = this.sectorNumber.reduce((high, byte) => high * 256 + byte);
    if (!this.#device.read(number, this.sector)) this.sector.fill(0);
  }
}
