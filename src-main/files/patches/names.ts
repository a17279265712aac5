import path from 'node:path';

import { crcHex } from '../checksums.ts';

const CRC_WORD = /(?<![a-z\d])(?:0x)?([a-f\d]{8})(?![a-z\d])/i;

/** The first word of eight hex digits. */
export function crcInName(fileName: string): number | undefined {
  const digits = CRC_WORD.exec(path.parse(fileName).name)?.[1];
  return digits === undefined ? undefined : parseInt(digits, 16);
}

/** Names a patched game: the patch's name less the CRC. Its brackets stay, so that igir's names are kept. */
export function patchedName(fileName: string, sourceCrc: number): string {
  const digits = crcHex(sourceCrc);
  const name = path.parse(fileName).name.replace(new RegExp(digits, 'gi'), '').replace(/ +/g, ' ').trim();
  // An empty name would make a hidden file, and one of dots would lead out of the folder.
  return /^[. ]*$/.test(name) ? digits : name;
}
