import path from 'node:path';

import { extensionOf, findFiles } from '../files/index.ts';

const DAT_ARCHIVE = /\bdat(s|file)?\b|no-intro|redump|tosec|parent-clone|\(\d{8}-\d{6}\)/i;

const looksLikeDat = (file: string): boolean =>
  ['.dat', '.xml'].includes(extensionOf(file)) ||
  (extensionOf(file) === '.zip' && DAT_ARCHIVE.test(path.basename(file)));

/** Guesses by names whether a file or folder that was dropped on the window holds DATs rather than games. */
export function holdsDats(given: string): boolean {
  let looked = 0;
  const { files } = findFiles([given], () => looked++ > 500);
  const candidates = files.filter((file) => !/\.(txt|md|nfo)$|gamelist\.xml$/i.test(file.path));
  return candidates.filter((file) => looksLikeDat(file.path)).length * 2 > candidates.length;
}
