// Finds the battery saves that emulators keep beside a game.

import path from 'node:path';

import { folded, splitExtension, statOf } from '../files/index.ts';

const ENDINGS = ['.srm', '.sav', '.SRM', '.SAV'];
const FOLDERS = ['', 'saves', 'Saves'];

/** Emulators name a save after the game's file or its entry in an archive, with or without the extension. */
function namesFor(file: string, entry: string): string[] {
  const names = [path.posix.basename(entry), path.basename(file)].filter(Boolean);
  return [...new Set(names.flatMap((name) => [splitExtension(name)[0], name]))];
}

/** Gives the battery saves beside a game, or in `saves` beside it. The game itself need not be there any more. */
export function batteriesBeside({ path: file, entry }: { path: string; entry: string }): string[] {
  return FOLDERS.flatMap((folder) =>
    namesFor(file, entry).flatMap((name) =>
      ENDINGS.map((ending) => path.join(path.dirname(file), folder, name + ending)),
    ),
  ).filter((save) => statOf(save)?.isFile());
}

/** Gives a test of whether a game has a battery save among these files of its folder. Undefined if none is a save. */
export function batteryTest(files: readonly string[]): ((file: string, entry: string) => boolean) | undefined {
  const stems = new Set(files.filter((name) => /\.(?:srm|sav)$/i.test(name)).map((name) => folded(name.slice(0, -4))));
  return stems.size === 0 ? undefined : (file, entry) => namesFor(file, entry).some((name) => stems.has(folded(name)));
}
