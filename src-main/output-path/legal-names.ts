import { crc32 } from 'node:zlib';

import { crcHex, OWN_PREFIX, splitExtension } from '../files/index.ts';

const MAX_NAME_BYTES = 255;
// eslint-disable-next-line no-control-regex -- control characters are what it is there to find
const ILLEGAL = /[\x00-\x1f\x7f"*/<>?\\|]/g;
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
const PLAIN = /^(?![.]|con|prn|aux|nul|com|lpt)[\w !#$%&'()+,;=@[\]^`{}~.-]{0,254}[\w)\]]$/i;

function shorten(name: string): string {
  const [stem, extension] = splitExtension(name);
  const tail = `~${crcHex(crc32(name))}${extension}`;
  let kept = '';
  let room = MAX_NAME_BYTES - tail.length;
  for (const char of stem) {
    if ((room -= Buffer.byteLength(char)) < 0) break;
    kept += char;
  }
  return kept + tail;
}

/**
 * One file or folder name that FAT, exFAT, Windows, macOS and Linux all accept, and that cannot lead out of its
 * folder. The same rules hold everywhere, so that a sorted folder can be copied to a card later.
 */
export function legalName(name: string): string {
  if (PLAIN.test(name)) return name;
  let end = name.length;
  while (name[end - 1] === '.' || name[end - 1] === ' ') end--;
  let legal = name.slice(0, end).replaceAll(':', ';').replace(ILLEGAL, '_').replace(DEVICE, '$1_') || '_';
  legal = Buffer.from(legal).toString();
  if (legal.startsWith(OWN_PREFIX)) legal = `_${legal}`;
  return Buffer.byteLength(legal) > MAX_NAME_BYTES ? shorten(legal) : legal;
}

/** The steps of a path from a DAT or an archive, without any that would lead up or to a root. */
export function safeParts(name: string): string[] {
  const parts = name.replace(/^[a-z]:[\\/]/i, '').split(/[\\/]/);
  const kept = parts.filter((part) => part !== '' && part !== '.' && part !== '..');
  return kept.length > 0 ? kept : ['_'];
}

/** A relative path, with `/` between legal names. */
export function legalPath(name: string): string {
  return PLAIN.test(name) ? name : safeParts(name).map(legalName).join('/');
}
