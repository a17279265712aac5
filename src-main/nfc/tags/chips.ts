/** A Type 2 chip. Its user memory starts at page 4. */
export interface Chip {
  type: string;
  pages: number;
  /** The page after the user memory. On an NTAG it holds the dynamic lock bits, and the configuration follows. */
  userEnd: number;
  /** What the maker's capability container offers, which can be less than there is. */
  declaredSize: number;
}

export interface Ntag extends Chip {
  /** Byte 6 of GET_VERSION. */
  storage: number;
  pagesPerLockBit: number;
  /** What the maker puts before the message. */
  lockTlv: number[];
}

// prettier-ignore
export const NTAGS: Ntag[] = [
  { type: 'NTAG213', pages: 45, userEnd: 40, declaredSize: 144, storage: 0x0f, pagesPerLockBit: 2, lockTlv: [1, 3, 0xa0, 0x0c, 0x34] },
  { type: 'NTAG215', pages: 135, userEnd: 130, declaredSize: 496, storage: 0x11, pagesPerLockBit: 16, lockTlv: [] },
  { type: 'NTAG216', pages: 231, userEnd: 226, declaredSize: 872, storage: 0x13, pagesPerLockBit: 16, lockTlv: [] },
];

export const ULTRALIGHT: Chip = { type: 'MIFARE Ultralight', pages: 16, userEnd: 16, declaredSize: 48 };

/** How GET_VERSION starts on an NTAG21x: NXP, NTAG, 50 pF, version 1.0. */
export const NTAG_VERSION = Buffer.from([0, 4, 4, 2, 1, 0]);

/** What an Amiibo has in place of a capability container, and the page of the 8 bytes that name its character. */
export const AMIIBO_CONTAINER = Buffer.from([0xf1, 0x10, 0xff, 0xee]);
export const AMIIBO_PAGE = 21;

export function containerFor(chip: Chip): Buffer {
  return Buffer.from([0xe1, 0x10, chip.declaredSize / 8, 0]);
}
