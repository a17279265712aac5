// The MIFARE Application Directory (AN10787): blocks 1 and 2 of a Classic, which say whose each sector is.

export const SECTORS = Array.from({ length: 15 }, (_, at) => at + 1);
const NDEF_APPLICATION = [0x03, 0xe1];

function crc(bytes: Uint8Array): number {
  let sum = 0xc7;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (sum & 0x80 ? 0x1d : 0)) & 0xff;
  }
  return sum;
}

const entries = Buffer.from([0x01, ...SECTORS.flatMap(() => NDEF_APPLICATION)]);

/** Gives every sector to NDEF. */
export const NDEF_DIRECTORY = Buffer.concat([Buffer.of(crc(entries)), entries]);

/** Undefined if these bytes are no directory. */
export function ndefSectors(directory: Buffer): number[] | undefined {
  if (directory[0] !== crc(directory.subarray(1))) return undefined;
  return SECTORS.filter((sector) => NDEF_APPLICATION.every((byte, at) => directory[sector * 2 + at] === byte));
}
