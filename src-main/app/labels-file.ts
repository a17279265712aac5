import fs from 'node:fs/promises';
import path from 'node:path';

import { errorCode, FileError } from '../base/index.ts';
import { makeWhole } from '../files/index.ts';

/** Makes an empty `stem.pdf`, or `stem 2.pdf` and so on, so that nothing else can take the name meanwhile. */
async function claim(stem: string): Promise<string> {
  for (let number = 1; ; number++) {
    const file = `${stem}${number > 1 ? ` ${number}` : ''}.pdf`;
    try {
      await fs.writeFile(file, '', { flag: 'wx' });
      return file;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
  }
}

/**
 * Writes a whole PDF or none, and gives its path. A `wanted` that ends in .pdf is a name that the user has agreed to,
 * and is replaced. Any other gets that ending, and nobody was asked about the result, so it replaces nothing.
 */
export async function writePdf(wanted: string, bytes: Uint8Array): Promise<string> {
  let claimed: string | undefined;
  try {
    // The folder was there when the user chose it. If it has gone, so has its drive, and it must not be made again.
    await fs.access(path.dirname(wanted));
    if (!/\.pdf$/i.test(wanted)) claimed = await claim(wanted);
    await makeWhole(claimed ?? wanted, (temporary) => fs.writeFile(temporary, bytes));
    return claimed ?? wanted;
  } catch (error) {
    if (claimed) await fs.rm(claimed, { force: true }).catch(() => {});
    throw new FileError(wanted, error);
  }
}
