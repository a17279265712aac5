import { constants, type Stats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';

import { errorCode, FileError, pause } from '../../base/index.ts';
import { decodeText, expandHome } from '../../files/index.ts';
import type { Driver, Reader } from '../driver.ts';
import { ended } from './timing.ts';

export const MAX_FILE_BYTES = 64 << 10;
const POLL_MS = 125;
const RETRY_MS = 1000;
/** A file must stay the same for this many looks. Text with no line end is likelier to be half of something. */
const SETTLED = { ended: 1, unended: 5 };
/** FAT keeps times to two seconds. */
const CLOCK_SLACK_MS = 2000;

const versionOf = (stats: Stats | undefined): string => (stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '');

/** Gives a file's stats, or undefined if it has been deleted from a folder that is still there. */
async function lookAt(file: string): Promise<Stats | undefined> {
  try {
    const stats = await fs.stat(file);
    if (!stats.isFile()) throw new Error('not a plain file; choose a text file');
    return stats;
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    await fs.stat(path.dirname(file));
    return undefined;
  }
}

/** Reads a file's text, or gives undefined if it changed meanwhile. */
async function textOf(file: string, stats: Stats): Promise<string | undefined> {
  const handle = await fs.open(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(stats.size), 0, stats.size, 0);
    return versionOf(await handle.stat()) === versionOf(stats) ? decodeText(buffer.subarray(0, bytesRead)) : undefined;
  } finally {
    await handle.close();
  }
}

/** A text file as a reader: its text is the token, and emptying it takes the token away. */
export function fileDriver(given: string): Driver {
  const file = expandHome(given);
  return async (host, signal) => {
    if (!path.isAbsolute(file)) {
      host.hint(`The file reader needs a whole path, from the top folder on, and "${given}" is not one.`);
      return ended(signal);
    }

    let reader: Reader | undefined;
    let taken: string | undefined;
    const watch = async (isFirst: boolean): Promise<void> => {
      if (!(await lookAt(file))) await fs.writeFile(file, '', { flag: 'wx' });
      await fs.access(file, constants.R_OK);
      const found = await lookAt(file);
      // Old text is no tap, whether it was there at the start or came with a drive that was mounted later.
      if (isFirst || (found && found.ctimeMs < Date.now() - RETRY_MS - CLOCK_SLACK_MS)) taken = versionOf(found);
      reader = host.attach({ driver: 'file', path: given, name: `File ${path.basename(file)}`, canWrite: false });
      host.hint(undefined);

      let seen = versionOf(found);
      let looks = 0;
      let held = '';
      for (await pause(POLL_MS, signal); !signal.aborted; await pause(POLL_MS, signal)) {
        const stats = await lookAt(file);
        looks = versionOf(stats) === seen ? looks + 1 : 0;
        seen = versionOf(stats);
        if (seen === taken || looks < SETTLED.ended) continue;

        const isTooLarge = (stats?.size ?? 0) > MAX_FILE_BYTES;
        // Windows keeps others out of a file while it is being written.
        const whole = stats && !isTooLarge ? await textOf(file, stats).catch(unlessPassing) : '';
        if (whole === undefined || (!whole.endsWith('\n') && looks < SETTLED.unended)) continue;
        host.hint(
          isTooLarge ? `${file}: over ${MAX_FILE_BYTES >> 10} KB, too large for a token; write less to it` : undefined,
        );
        taken = seen;
        const text = whole.trim();
        if (text === held) continue;
        held = text;
        if (text) reader.placeScan({ type: 'File', uid: '', text, removable: true });
        else reader.remove();
      }
    };

    for (let isFirst = true; !signal.aborted; isFirst = false) {
      await watch(isFirst).catch((error) =>
        host.hint(`The file reader cannot use ${new FileError(file, error).message}`),
      );
      reader?.detach();
      reader = undefined;
      await pause(RETRY_MS, signal);
    }
  };
}

function unlessPassing(error: unknown): undefined {
  if (errorCode(error) !== 'EBUSY' && errorCode(error) !== 'ENOENT') throw error;
  return undefined;
}
