import fs from 'node:fs/promises';

import { errorCode, FileError } from '../base/index.ts';
import { temporaryBeside } from '../files/index.ts';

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
  const temporary = temporaryBeside(wanted);
  try {
    await fs.writeFile(temporary, bytes, { flush: true });
    const file = /\.pdf$/i.test(wanted) ? wanted : await claim(wanted);
    await fs.rename(temporary, file);
    return file;
  } catch (error) {
    await fs.rm(temporary, { force: true }).catch(() => {});
    throw new FileError(wanted, error);
  }
}
