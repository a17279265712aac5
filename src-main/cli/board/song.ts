import fs from 'node:fs';

import { errorCode, FileError, UserError } from '../../base/index.ts';
import { loadSong } from '../../board/index.ts';
import { expandHome, writeWhole } from '../../files/index.ts';
import type { Context } from '../command.ts';

/** Takes the name first, which fails if anything has it, and then puts the whole file in its place. */
function writeNew(file: string, bytes: Uint8Array): void {
  try {
    fs.writeFileSync(file, '', { flag: 'wx' });
  } catch (error) {
    throw new FileError(file, errorCode(error) === 'EEXIST' ? 'it exists already; choose another name' : error);
  }
  try {
    writeWhole(file, [bytes]);
  } catch (error) {
    fs.rmSync(file, { force: true });
    throw error;
  }
}

export function convertSongFile({ words, flags, terminal }: Context): void {
  const [input, output] = words.map((word) => expandHome(word));
  if (!input || !output || words.length > 2) {
    throw new UserError('Name the song and a new file for it: cartwright board ym tune.ym song.ym');
  }
  const { bytes, title, author, seconds, hadEffects } = loadSong(input);
  writeNew(output, bytes);
  if (hadEffects) terminal.warn(`${input}: its sampled drums and timer effects are left out; the board plays neither`);
  if (flags.json) return terminal.json({ path: output, title, author, seconds, hadEffects });
  terminal.print(`${output}: ${[title, author, `${seconds} s`].filter(Boolean).join(', ')}`);
}
