// NTAG213, 215 and 216, and the first Ultralight. Not simulated: PWD_AUTH, FAST_READ, the counter and the mirror.
import type { Chip } from './tags.ts';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

const NTAG215 = { pages: 135, storage: 0x11, pagesPerLockBit: 16, delivered: 'e1103e00 0300fe00' };
const SHEETS = {
  NTAG213: { pages: 45, storage: 0x0f, pagesPerLockBit: 2, delivered: 'e1101200 0103a00c 340300fe' },
  NTAG215,
  NTAG216: { pages: 231, storage: 0x13, pagesPerLockBit: 16, delivered: 'e1106d00 0300fe00' },
  Ultralight: { pages: 16, storage: 0, pagesPerLockBit: 0, delivered: 'e1100600 0300fe00' },
  Amiibo: NTAG215,
};

/** Pages 21 and 22 of the simulated Amiibo. */
export const AMIIBO_CHARACTER = '0100000000040002';

export function type2Chip(type: keyof typeof SHEETS, uid: Buffer, harm: string[]): Chip {
  if (uid.length !== 7) throw new Error(`The ID of ${type} has 7 bytes.`);
  const { pages, storage, pagesPerLockBit, delivered } = SHEETS[type];
  const isNtag = type !== 'Ultralight';
  const dynamicLock = pages - 5;
  const config0 = pages - 4;
  const config1 = pages - 3;
  const password = pages - 2;
  const memory = Buffer.alloc(pages * 4);
  const page = (number: number) => memory.subarray(number * 4, number * 4 + 4);
  const xor = (bytes: Buffer) => bytes.reduce((sum, byte) => sum ^ byte, 0);

  memory.set([...uid.subarray(0, 3), 0x88 ^ xor(uid.subarray(0, 3)), ...uid.subarray(3), xor(uid.subarray(3)), 0x48]);
  memory.set(hex(delivered), 12);
  if (isNtag) memory.set(hex('000000bd 040000ff 00050000 ffffffff'), dynamicLock * 4);
  if (type === 'Amiibo') {
    for (let at = 16; at < dynamicLock * 4; at++) memory[at] = (at * 197 + 31) % 251;
    memory.set(hex('0fe0 f110ffee a5'), 10);
    memory.set(hex(AMIIBO_CHARACTER), 21 * 4);
    memory.set(hex('01000fbd 00000004 5f000000 1badc0de 80800000'), dynamicLock * 4);
  }

  const firstProtected = () => (isNtag ? Math.min(page(config0)[3]!, pages) : pages);
  const readablePages = () => (isNtag && page(config1)[0]! & 0x80 ? firstProtected() : pages);

  function isLocked(number: number) {
    if (number < 16) return number >= 3 && Boolean((memory.readUInt16LE(10) >> number) & 1);
    if (number < dynamicLock)
      return Boolean((page(dynamicLock).readUInt16LE() >> Math.floor((number - 16) / pagesPerLockBit)) & 1);
    return (number === config0 || number === config1) && Boolean(page(config1)[0]! & 0x40);
  }

  /** Lock bits are only ever set, and not once their block-locking bit is. */
  function withLocks(number: number, bytes: Buffer) {
    const after = Buffer.from(page(number));
    if (number === 2) {
      const frozen = [0x0008, 0x03f0, 0xfc00].reduce((all, bits, at) => ((after[2]! >> at) & 1 ? all | bits : all), 0);
      after.writeUInt16LE(after.readUInt16LE(2) | (bytes.readUInt16LE(2) & ~frozen), 2);
    } else {
      let frozen = 0;
      for (let bit = 0; bit < 8; bit++) if ((after[2]! >> bit) & 1) frozen |= 3 << (bit * 2);
      after.writeUInt16LE(after.readUInt16LE() | (bytes.readUInt16LE() & ~frozen));
      after[2]! |= bytes[2]!;
    }
    return after;
  }

  return {
    atqa: hex('0044'),
    sak: 0,
    memory,
    unit: 4,
    writeCode: 0xa2,
    version: isNtag ? Buffer.from([0, 4, 4, 2, 1, 0, storage, 3]) : undefined,
    reset() {},
    read(first) {
      const end = readablePages();
      if (first >= end) return undefined;
      const numbers = [0, 1, 2, 3].map((step) => (first + step) % end);
      return Buffer.concat(numbers.map((number) => (isNtag && number >= password ? Buffer.alloc(4) : page(number))));
    },
    accept(number, bytes) {
      const isLockPage = number === 2 || (isNtag && number === dynamicLock);
      if (number < 2) harm.push(`ID page ${number}`);
      else if (isLockPage) harm.push(`lock page ${number}`);
      else if (number === 3) harm.push('capability container');
      else if (isNtag && number > dynamicLock && number < pages) harm.push(`configuration page ${number}`);

      if (number < 2 || number >= firstProtected() || isLocked(number)) return undefined;
      if (isLockPage) return withLocks(number, bytes);
      return Buffer.from(number === 3 ? bytes.map((byte, at) => byte | page(3)[at]!) : bytes);
    },
  };
}
