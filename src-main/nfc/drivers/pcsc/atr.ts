import type { TagLink } from '../../tags/link.ts';

// PC/SC part 3 has a reader make up this ATR for a storage card:
//   3B 8F 80 01  80 4F 0C  A0 00 00 03 06  standard  name name  00 00 00 00  checksum
const STORAGE = Buffer.from('3b8f8001804f0ca000000306', 'hex');
/** I²C and two- and three-wire cards, which go into a contact slot. */
const CONTACT_STANDARDS = [0x0d, 0x0e, 0x0f, 0x10];

const FAMILIES: Record<number, TagLink['family']> = {
  0x0001: 'classic1k',
  // Infineon's, which an ACR122U names by its SAK.
  0xff88: 'classic1k',
  // Ultralight, which is also what NTAGs are called; Ultralight C; Ultralight EV1.
  0x0003: 'type2',
  0x003a: 'type2',
  0x003d: 'type2',
};

/** Reads the tag's family from an ATR. Gives undefined for a card that is no contactless storage tag. */
export function familyOf(atr: Buffer): TagLink['family'] | undefined {
  if (atr.length !== 20 || !atr.subarray(0, STORAGE.length).equals(STORAGE)) return undefined;
  return CONTACT_STANDARDS.includes(atr[12]!) ? undefined : (FAMILIES[atr.readUInt16BE(13)] ?? 'other');
}
