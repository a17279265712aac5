import fs from 'node:fs';
import path from 'node:path';

import { fileChunks, readAt, withFile } from '../io.ts';
import { checkLimits, type OpenArchive, ProgramUnavailable } from './archive.ts';
import { once } from './outcome.ts';
import { checkRoom, findOnPath, lastLine, type Program, run } from './program.ts';

const REMEDY = 'install the Dolphin emulator, then put dolphin-tool on the PATH or name it in CARTWRIGHT_DOLPHIN_TOOL';
/** A Wii disc of two layers holds 8.5 GB. */
const MAX_DISC_BYTES = 9e9;

function dolphinTool(): Program {
  const named = process.env.CARTWRIGHT_DOLPHIN_TOOL;
  const file = named ? path.resolve(named) : findOnPath(['dolphin-tool', 'DolphinTool']);
  if (!file) throw new ProgramUnavailable(`reading it needs dolphin-tool: ${REMEDY}`);
  if (!fs.existsSync(file)) throw new ProgramUnavailable(`there is no ${file}: ${REMEDY}`);
  return {
    file,
    explain: (complaint) => `dolphin-tool could not unpack it (${lastLine(complaint) || 'no cause given'})`,
  };
}

/** The size of the disc, and the size that the file should have. */
function sizesIn(header: Buffer): { size: number; packedSize: number } {
  const magic = header.toString('latin1', 0, 4);
  if (header.length >= 52 && ['RVZ\x01', 'WIA\x01'].includes(magic)) {
    return { size: Number(header.readBigUInt64BE(36)), packedSize: Number(header.readBigUInt64BE(44)) };
  }
  throw new Error('not an RVZ or WIA image');
}

/** RVZ and WIA images of GameCube and Wii discs, which Dolphin's own program turns back into an ISO. */
export const openDolphin: OpenArchive = (file, context) => {
  const { size, packedSize } = sizesIn(withFile(file, 'r', (fd) => readAt(fd, 0, 52)));
  if (fs.statSync(file).size < packedSize) throw new Error('damaged: it is cut short');
  // An RVZ leaves out the filler of a disc, so a small game may pass any ratio.
  if (size > MAX_DISC_BYTES) checkLimits(1, size, fs.statSync(file).size);
  const program = dolphinTool();

  const unpack = once(async () => {
    const folder = context.scratch();
    checkRoom(folder, size);
    const iso = path.join(folder, 'disc.iso');
    // Without a user folder of its own it makes one in the home folder.
    const args = ['convert', '-u', path.join(folder, 'user'), '-f', 'iso', '-i', path.resolve(file), '-o', iso];
    await run(program, args, context);
    if (fs.statSync(iso, { throwIfNoEntry: false })?.size !== size) {
      throw new Error('damaged: it does not unpack to the size that its header gives');
    }
    return iso;
  });

  return {
    entries: [{ name: `${path.parse(file).name}.iso`, size }],
    // Any name will do: it may come from a scan of this file under an earlier name.
    async *read() {
      yield* fileChunks(await unpack());
    },
    close() {},
  };
};
