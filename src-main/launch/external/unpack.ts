import fs from 'node:fs/promises';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { checkedChunks, formatOf, makeWhole, OpenArchives, statOf } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';
import { legalName } from '../../output-path/index.ts';

/** A fresh copy is dated long ago, so that any write to it shows, even after Cartwright has quit before the emulator. */
const UNPACKED_AT = new Date('1990-01-01');
const CHANGED_AFTER = new Date('1991-01-01');

/** Tells whether an unpacked copy has been written to, as emulators save a game into its own disk image. */
const holdsSaves = (file: string): boolean => (statOf(file)?.mtimeMs ?? 0) > CHANGED_AFTER.getTime();

/** Unpacks a game for an emulator that reads no archives, always to the same path. A copy with saves in it is used again. */
export async function unpackGame(game: Playable, home: string): Promise<string> {
  const file = path.join(home, 'unpacked', game.key, legalName(path.posix.basename(game.entry)));
  if (holdsSaves(file)) return file;
  const archives = new OpenArchives();
  try {
    const archive = await archives.open(game.path, formatOf(game.path)!);
    const listed = archive.entries.find(({ name }) => name === game.entry) ?? {};
    const fill = async (temporary: string): Promise<void> => {
      await fs.writeFile(temporary, checkedChunks(archive.read(game.entry), listed));
      await fs.utimes(temporary, UNPACKED_AT, UNPACKED_AT);
    };
    await makeWhole(file, fill, { mustSurvivePowerCut: false });
    return file;
  } catch (error) {
    throw new FileError(game.path, error);
  } finally {
    archives.closeAll();
  }
}

/** Removes an unpacked copy, unless the emulator has saved into it. */
export async function removeUnpacked(file: string): Promise<void> {
  if (!holdsSaves(file)) await fs.rm(file, { force: true });
}
