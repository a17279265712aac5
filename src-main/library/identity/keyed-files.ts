// The files in Cartwright's home that are named by a game's key. docs/playing.md has the layout.

import fs from 'node:fs';
import path from 'node:path';

import { occupantOf, rename, statOf } from '../../files/index.ts';

/** Files that only make sense together, such as a state and its picture: `stem` and then each of `endings`. */
interface FileGroup {
  folder: string;
  stem: string;
  endings: string[];
}

const STATE_ENDINGS = ['.state', '.png', '.battery'];
const BATTERY_ENDINGS = ['.srm', '.rtc', '.previous.srm', '.before-state.srm'];

const pathIn = ({ folder, stem }: FileGroup, ending: string): string => path.join(folder, stem + ending);
const exists = (group: FileGroup): boolean => group.endings.some((ending) => occupantOf(pathIn(group, ending)));
const changedAt = (group: FileGroup): number => statOf(pathIn(group, group.endings[0]!))?.mtimeMs ?? 0;

function move(from: FileGroup, to: FileGroup): void {
  fs.mkdirSync(to.folder, { recursive: true });
  for (const ending of from.endings)
    if (occupantOf(pathIn(from, ending))) rename(pathIn(from, ending), pathIn(to, ending));
}

/** Moves a group to a name that may be taken. Then the newer one has the name, and the older the first free `spare`. */
function merge(from: FileGroup, stem: string, folder: string, spare: (number: number) => string): void {
  if (!exists(from)) return;
  const to = { ...from, folder, stem };
  if (!exists(to)) return move(from, to);
  let aside = to;
  for (let number = 1; exists(aside); number++) aside = { ...to, stem: spare(number) };
  if (changedAt(from) <= changedAt(to)) return move(from, aside);
  move(to, aside);
  move(from, to);
}

const otherName = (stem: string) => (number: number) => `${stem}.other-${number}`;

function mergeFolder(from: string, to: string): void {
  if (!statOf(from)?.isDirectory()) return;
  fs.mkdirSync(path.dirname(to), { recursive: true });
  if (!occupantOf(to)) return rename(from, to);
  const names = fs.readdirSync(from);
  const slots = names.flatMap((name) => /^([1-9]\d*|resume|quick)\.state$/.exec(name)?.[1] ?? []);
  // Those that keep their slots go first, so that no other is put there meanwhile.
  const isTaken = (slot: string): number => Number(!!occupantOf(path.join(to, `${slot}.state`)));
  for (const stem of slots.sort((a, b) => isTaken(a) - isTaken(b)))
    merge({ folder: from, stem, endings: STATE_ENDINGS }, stem, to, String);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const { name: stem, ext } = path.parse(entry.name);
    if (entry.isDirectory()) mergeFolder(path.join(from, entry.name), path.join(to, entry.name));
    else merge({ folder: from, stem, endings: [ext] }, stem, to, otherName(stem));
  }
  fs.rmdirSync(from);
}

/** Gives one key's saves, states and screenshot to another. It replaces no file, and may be repeated after a crash. */
export function moveKeyedFiles(home: string, from: string, to: string): void {
  const saves = path.join(home, 'saves');
  const screenshots = path.join(home, 'screenshots', 'last');
  merge({ folder: saves, stem: from, endings: BATTERY_ENDINGS }, to, saves, otherName(to));
  merge({ folder: screenshots, stem: from, endings: ['.png'] }, to, screenshots, otherName(to));
  for (const folder of ['states', 'unpacked']) mergeFolder(path.join(home, folder, from), path.join(home, folder, to));
}

export const hasBatterySave = (home: string, key: string): boolean =>
  !!statOf(path.join(home, 'saves', `${key}.srm`))?.size;

/**
 * Gives the folder for the playlist of a game's discs. One that was made under a former key stays in use, as an
 * emulator may file its saves under that folder's name.
 */
export function discSetFolder(home: string, key: string, formerKeys: readonly string[]): string {
  const folders = [key, ...formerKeys].map((one) => path.join(home, 'disc-sets', one));
  const usedAt = (folder: string): number => statOf(folder)?.mtimeMs ?? 0;
  return folders.reduce((best, folder) => (usedAt(folder) > usedAt(best) ? folder : best));
}

export function hasKeyedFiles(home: string, key: string): boolean {
  const files = [`saves/${key}.srm`, `saves/${key}.rtc`, `screenshots/last/${key}.png`];
  const folders = ['states', 'unpacked', 'disc-sets'].map((folder) => `${folder}/${key}`);
  return [...files, ...folders].some((name) => occupantOf(path.join(home, name)));
}
