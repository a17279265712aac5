import fs from 'node:fs';
import path from 'node:path';

import { extensionOf } from '../paths.ts';
import { sheetFiles } from '../sheets.ts';
import { readText } from '../text.ts';
import type { ArchiveContext } from './archive.ts';
import { chdman } from './chdman.ts';
import { run } from './program.ts';

const MIN_SECTOR_BYTES = 2048;

/** Refuses an input that chdman would explain poorly, or a sheet that it would follow to any file. */
function checkInput(input: string, kind: 'cd' | 'dvd'): void {
  const extension = extensionOf(input);
  const isSheet = ['.cue', '.gdi'].includes(extension);
  if (isSheet && kind === 'dvd') throw new Error('a DVD is made from an ISO, not from a sheet and tracks');
  if (!isSheet && kind === 'cd' && extension !== '.iso') throw new Error('a CD is made from a .cue, .gdi or .iso file');
  const text = isSheet ? readText(input) : '';
  const names = isSheet ? sheetFiles(text, extension) : [path.basename(input)];
  if (names.length === 0 || (extension === '.cue' && !/^\s*TRACK\s+\d+/m.test(text))) {
    throw new Error('its sheet names no tracks');
  }
  for (const name of names) {
    if (name.split('/').includes('..') || path.isAbsolute(name)) throw new Error(`${name} is not beside its sheet`);
    const stat = fs.statSync(path.join(path.dirname(input), name), { throwIfNoEntry: false });
    if (!stat?.isFile()) throw new Error(`${name} is missing`);
    if (stat.size < MIN_SECTOR_BYTES) throw new Error(`${name} is smaller than a sector`);
  }
}

/**
 * Makes a CHD from a `.cue`, `.gdi` or `.iso` file, whose tracks lie beside it. `output` must not exist, and is
 * removed again on failure or cancel.
 */
export async function makeChd(
  input: string,
  output: string,
  kind: 'cd' | 'dvd',
  context: ArchiveContext,
): Promise<void> {
  checkInput(input, kind);
  const program = await chdman('no CHD could be made of it');
  // Claiming the name here gives the disk's own error, and makes it ours to remove.
  fs.closeSync(fs.openSync(output, 'wx'));
  try {
    await run(program, [`create${kind}`, '-f', '-i', path.resolve(input), '-o', path.resolve(output)], context);
  } catch (error) {
    fs.rmSync(output, { force: true });
    throw error;
  }
}
