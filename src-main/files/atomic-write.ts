// Writes a file whole or not at all, outside the journal: for settings, reports and downloads, never for the user's games.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../base/index.ts';
import { flush, rename, withFile } from './io.ts';
import { OWN_PREFIX } from './paths.ts';

/** Gives a hidden name in the folder of `file` that no other thread or process uses. */
const temporaryBeside = (file: string): string =>
  path.join(path.dirname(file), `${OWN_PREFIX}${randomBytes(6).toString('hex')}.part`);

/** Replaces a file with `pieces` in one step, and blocks the thread meanwhile. Missing folders are made. */
export function writeWhole(file: string, pieces: Iterable<string | Uint8Array>): void {
  const temporary = temporaryBeside(file);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    withFile(temporary, 'w', (fd) => {
      for (const piece of pieces) fs.writeFileSync(fd, piece);
      fs.fsyncSync(fd);
    });
    rename(temporary, file);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    throw new FileError(file, error);
  }
}

async function flushInBackground(file: string): Promise<void> {
  if (process.platform === 'win32' || fs.statSync(file).isDirectory()) return flush(file);
  const handle = await fs.promises.open(file, 'r');
  await handle.sync().finally(() => handle.close());
}

/**
 * Lets `fill` make a file or a folder under a temporary name, and then renames it to `file`. Missing folders are made.
 * An error is thrown as it is, for the caller to name the file or address at fault.
 */
export async function makeWhole(
  file: string,
  fill: (temporary: string) => Promise<unknown>,
  { mustSurvivePowerCut = true } = {},
): Promise<void> {
  const temporary = temporaryBeside(file);
  try {
    await fs.promises.mkdir(path.dirname(file), { recursive: true });
    await fill(temporary);
    if (mustSurvivePowerCut) await flushInBackground(temporary);
    rename(temporary, file);
  } catch (error) {
    await fs.promises.rm(temporary, { force: true, recursive: true }).catch(() => {});
    throw error;
  }
}
