import { crc32 } from 'node:zlib';

import type { BlockDevice, Download } from '../core/index.ts';

export const BLOCK_SIZE = 1024;
export const DRIVES = 2;
export const NVRAM_INDEX = 2;

/** The last file that was downloaded, the mounted images, and the NVRAM. */
export class Storage {
  fileIndex = -1;
  fileSize = 0;
  fileSum = 0;
  readonly fileExtension = new Uint8Array(4);
  /** How many times a key has ever been pressed, little-endian. */
  readonly nvram = new Uint8Array(4);
  /** For each drive: 1 if its first block was written and read back, -1 if that failed, 0 if it was not tried. */
  readonly rewritten = new Int8Array(DRIVES);
  readonly #drives: ({ device: BlockDevice; sum: number | undefined } | undefined)[] = [];

  get presses(): number {
    return new DataView(this.nvram.buffer).getUint32(0, true);
  }

  /** `sum` is the CRC-32 of the first block, if that could be read. */
  drive(number: number): { device: BlockDevice; sum: number | undefined } | undefined {
    return this.#drives[number];
  }

  countPress(): void {
    new DataView(this.nvram.buffer).setUint32(0, this.presses + 1, true);
  }

  download({ index, extension, bytes }: Download): void {
    if (index === NVRAM_INDEX) return this.nvram.set(bytes.subarray(0, this.nvram.length));
    this.fileIndex = index;
    this.fileSize = bytes.length;
    this.fileSum = crc32(bytes);
    this.fileExtension.set(Buffer.from(extension.padEnd(4).slice(0, 4), 'latin1'));
  }

  mount(drive: number, device: BlockDevice | undefined): void {
    const block = new Uint8Array(BLOCK_SIZE);
    this.#drives[drive] = device && { device, sum: device.read(0, block) ? crc32(block) : undefined };
    this.rewritten[drive] = 0;
  }

  /** Writes only what it has just read: the image is the user's. */
  rewrite(): void {
    this.#drives.forEach((drive, number) => {
      if (!drive) return;
      const before = Buffer.alloc(BLOCK_SIZE);
      const after = Buffer.alloc(BLOCK_SIZE);
      const { device } = drive;
      const isGood = device.read(0, before) && device.write(0, before) && device.read(0, after) && before.equals(after);
      this.rewritten[number] = isGood ? 1 : -1;
    });
  }
}
