// The two 128-bit registers in which an SD card describes itself: the CID and the CSD.

import type { BlockDevice } from '../core/index.ts';

/** A value, and the place of its lowest bit. */
type Field = [value: number, lowest: number];

export const isHighCapacity = (device: BlockDevice): boolean => device.size > 2 ** 31;

function register(fields: Field[]): Uint8Array {
  const all = fields.reduce((bits, [value, lowest]) => bits | (BigInt(value) << BigInt(lowest)), 0n);
  const bytes = Uint8Array.from({ length: 16 }, (_, at) => Number((all >> BigInt(120 - at * 8)) & 0xffn));
  // The last byte is a CRC-7 of the others, and a stop bit.
  let crc = 0;
  for (const byte of bytes.subarray(0, 15)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x12 : 0)) & 0xff;
  }
  bytes[15] = crc | 1;
  return bytes;
}

export function cardIdentity(): Uint8Array {
  const makerAndProduct = [...'CWBOARD'].map((letter, at): Field => [letter.charCodeAt(0), 112 - at * 8]);
  const revision: Field = [0x10, 56];
  const serial: Field = [1, 24];
  const january2020: Field = [(20 << 4) | 1, 8];
  return register([...makerAndProduct, revision, serial, january2020]);
}

/** The size is rounded down to what the register can express. */
export function cardSpecifics(device: BlockDevice): Uint8Array {
  const common = (blockBits: number): Field[] => [
    [0x0e, 112], // TAAC: 1 ms
    [0x32, 96], // TRAN_SPEED: 25 MHz
    [0x115, 84], // CCC: basic, read, write and application commands
    [blockBits, 80], // READ_BL_LEN
    [0xff, 39], // ERASE_BLK_EN and SECTOR_SIZE
    [2, 26], // R2W_FACTOR
    [blockBits, 22], // WRITE_BL_LEN
    [device.isReadOnly ? 1 : 0, 12], // TMP_WRITE_PROTECT
  ];
  if (isHighCapacity(device)) {
    const halfMegabytes = Math.min(Math.floor(device.size / 2 ** 19), 2 ** 22);
    return register([[1, 126], ...common(9), [halfMegabytes - 1, 48]]);
  }
  // Version 1 counts up to 4,096 units, each of 4 to 512 blocks.
  const blockBits = device.size > 2 ** 30 ? 10 : 9;
  const unitBits = Math.max(blockBits + 2, Math.ceil(Math.log2(device.size / 4096)));
  const units = Math.max(1, Math.floor(device.size / 2 ** unitBits));
  return register([...common(blockBits), [units - 1, 62], [unitBits - blockBits - 2, 47]]);
}
