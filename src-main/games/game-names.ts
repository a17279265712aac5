import path from 'node:path';

import { splitExtension } from '../files/index.ts';
import { systemByFolder } from '../systems/index.ts';

const BLAND_WORD = /^(?:game|rom|image|eboot|default|track[\W_]?\d*|hdd?\d?|dis[ck]|cd|cdrom|dvd)$/i;
const BARE_DISC = /^\(?(?:dis[ck]|cd|dvd)[\W_]?(\d{1,2}|(?<=[\W_])[a-h])\)?$/i;

/** Recognises a name that says nothing of its game, such as `disc`, `EBOOT` or `CD2`. */
export const isBlandName = (stem: string): boolean => BLAND_WORD.test(stem) || BARE_DISC.test(stem);

/**
 * Gives the name of the game in a file: the file's own, or its folder's where that says nothing. `Saga/CD2/disc.gdi` is
 * "Saga (Disc 2)". A console's folder names no game, and neither does `top` or a folder above it.
 */
export function gameNameOf(file: string, top?: string): string {
  const [stem] = splitExtension(path.basename(file));
  let name = stem;
  let disc: string | undefined;
  for (let folder = path.dirname(file); isBlandName(name); folder = path.dirname(folder)) {
    disc ??= BARE_DISC.exec(name)?.[1];
    name = path.basename(folder);
    if (name === '' || folder === top || systemByFolder(name)) return stem;
  }
  return disc === undefined ? name : `${name} (Disc ${disc.toUpperCase()})`;
}
