import fs from 'node:fs/promises';
import path from 'node:path';

import { errorCode, FileError } from '../../base/index.ts';
import { isWithin, makeWhole, splitExtension } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';

/** RetroArch can sort what it writes into folders, by the game's folder and then by core. */
const SORTING_DEPTH = 2;

export interface GameFile {
  file: string;
  changedAt: number;
}

/** Lists the names that RetroArch may give a game's files: that of the game's file, or of its archive. */
const stemsOf = ({ path: file, entry }: Playable): string[] =>
  [path.basename(file), path.posix.basename(entry)].filter(Boolean).map((name) => splitExtension(name)[0]);

/** Lists what RetroArch has written for a game in `folders`, by what follows the game's name. */
export async function filesOf(game: Playable, core: string, folders: string[], ending: RegExp): Promise<GameFile[]> {
  const stems = stemsOf(game);
  const sorted = [path.basename(path.dirname(game.path)), core].map((name) => name.toLowerCase());
  const found = new Map<string, GameFile>();
  async function look(folder: string, depth: number): Promise<void> {
    for (const name of await fs.readdir(folder).catch(() => [])) {
      if (depth > 0 && sorted.includes(name.toLowerCase())) await look(path.join(folder, name), depth - 1);
      if (!stems.some((stem) => name.startsWith(stem) && ending.test(name.slice(stem.length)))) continue;
      const file = path.join(folder, name);
      const stat = await fs.stat(file).catch(() => undefined);
      if (stat?.isFile()) found.set(file, { file, changedAt: stat.mtimeMs });
    }
  }
  for (const folder of new Set([...folders, path.dirname(game.path)])) await look(folder, SORTING_DEPTH);
  return [...found.values()];
}

const SAVE_OR_STATE = /^\.(?:srm|rtc|state\d*|state\.auto)$/;

/**
 * Copies the saves and states that RetroArch keeps under a game's last name to its present one, replacing none.
 * Each goes where RetroArch would have put it: beside the game, or in the same one of its own folders.
 */
export async function carrySaves(game: Playable, core: string, folders: string[]): Promise<void> {
  const old = game.lastPlayedAs && { ...game, ...game.lastPlayedAs };
  if (!old) return;
  const [oldFolder, newFolder] = [old, game].map(({ path: file }) => path.dirname(file)) as [string, string];
  const stem = stemsOf(game).at(-1)!;
  for (const { file } of await filesOf(old, core, folders, SAVE_OR_STATE)) {
    const name = path.basename(file);
    const ending = stemsOf(old)
      .map((one) => name.slice(one.length))
      .find((end) => SAVE_OR_STATE.test(end))!;
    const top = folders.find((folder) => isWithin(folder, file)) ?? oldFolder;
    const steps = path.relative(top, path.dirname(file)).split(path.sep);
    if (steps[0] === path.basename(oldFolder)) steps[0] = path.basename(newFolder);
    const copy = path.join(top === oldFolder ? newFolder : top, ...steps, stem + ending);
    if (await fs.stat(copy).catch(() => false)) continue;
    try {
      await makeWhole(copy, (temporary) => fs.copyFile(file, temporary));
    } catch (error) {
      // Where RetroArch cannot write, it does not look for saves either.
      if (!['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error) ?? '')) throw new FileError(copy, error);
    }
  }
}

/** Copies files into `folder`. A copy is named by the time of its original, so none is replaced or made twice. */
export async function keepCopies(files: GameFile[], folder: string): Promise<void> {
  for (const { file, changedAt } of files) {
    const time = new Date(changedAt).toISOString().replaceAll(':', '.');
    const copy = path.join(folder, time, path.basename(file));
    if (await fs.stat(copy).catch(() => false)) continue;
    try {
      await makeWhole(copy, (temporary) => fs.copyFile(file, temporary, fs.constants.COPYFILE_FICLONE));
    } catch (error) {
      throw new FileError(copy, error);
    }
  }
}

/** Tells whether a PNG is complete. RetroArch writes one in the background, under its final name. */
export async function isWholePng(file: string): Promise<boolean> {
  const bytes = await fs.readFile(file).catch(() => Buffer.alloc(0));
  return bytes.subarray(-8, -4).toString('latin1') === 'IEND';
}
