import path from 'node:path';

import type { Dat } from '../dat/index.ts';
import {
  canonical,
  extensionOf,
  folded,
  folderOf,
  isSameFile,
  isWithin,
  occupantOf,
  pathTest,
  splitExtension,
} from '../files/index.ts';
import {
  type GameFinder,
  isCompanionFolder,
  isCompanionKind,
  isDeviceFile,
  isStartableKind,
  kindOf,
} from '../games/index.ts';
import type { Operation } from '../journal/index.ts';
import { systemByDatName, systemByExtension, systemByFolder } from '../systems/index.ts';
import type { SortOptions } from './flags.ts';
import { groupsAround, neededByOthers } from './keep-whole.ts';
import type { OwnedRoms } from './match.ts';
import { append, type InputFile, type PlacedOutput } from './model.ts';
import { stampOfFile, wholeSource } from './pieces.ts';
import type { Layout } from './place.ts';

/** Snes9x's save states, which look like the parts of a split archive. */
const NUMBERED_STATE = /\.0\d\d$/;

/** Recognises, by its path below a console's folder, what a player, a frontend or a device keeps beside the games. */
export function isUserData(relative: string): boolean {
  const folders = relative.split(/[\\/]/);
  const name = folders.pop()!;
  const kind = kindOf(name);
  return (
    name.startsWith('.') ||
    isCompanionKind(kind) ||
    kind === 'playlist' ||
    isDeviceFile(name) ||
    /(^|[^a-z])(bios|firmware)([^a-z]|$)|^kick.*\.rom$|\.mra$/i.test(name) ||
    NUMBERED_STATE.test(name) ||
    folders.some((folder) => folder.startsWith('.') || folder.toLowerCase() === 'bios' || isCompanionFolder(folder))
  );
}

/** A folder that cleaning would take most of. */
export interface Sweep {
  folder: string;
  taken: number;
  total: number;
}

export interface Cleaning {
  files: InputFile[];
  sweeps: Sweep[];
}

export interface CleanState {
  /** Every file in the folders that were sorted into. */
  files: readonly InputFile[];
  outputs: readonly PlacedOutput[];
  /** Paths that the plan writes, reads or moves by itself. */
  usedByPlan: ReadonlySet<string>;
  /** Those of them that will be gone. */
  moved: ReadonlySet<string>;
  finder: GameFinder;
  /** The DATs that no input matched, and everything that was scanned. */
  idleDats: readonly Dat[];
  ownedRoms: OwnedRoms;
  /** Recognises a file that some DAT lists, wanted or not. */
  isKnown(file: InputFile): boolean;
  inputRoots: readonly string[];
  layout: Layout;
}

const MIN_FILES_TO_ASK = 21;

/** Whether a file plainly belongs to a console that this run did not sort, and that would share the folder. */
function isOfAnotherSystem(file: InputFile, home: string, sorted: ReadonlySet<string>, layout: Layout): boolean {
  const folders = path.relative(home, path.dirname(file.path)).split(path.sep);
  const isOther = (system?: { id: string }): boolean => !!system && !sorted.has(system.id);
  if (folders.some((folder) => isOther(systemByFolder(folder)))) return true;

  const { tokens, consoles } = layout.template;
  if (layout.dirDatName || layout.dirDatDescription || tokens.some((token) => token.startsWith('dat'))) return false;
  const names = [file.path, ...(file.facts.archive?.entries ?? []).map(({ name }) => name)];
  return names.some((name) => {
    const system = systemByExtension(extensionOf(name));
    const folderOf = (token: string): string => consoles.byExtension(extensionOf(name))?.folders[token] ?? '\0';
    return (
      isOther(system) && tokens.every((token) => !consoles.tokens.includes(token) || home.includes(folderOf(token)))
    );
  });
}

/** Gives those of the unwanted files that a game which stays needs, or that are companions of one. */
function sparedFor({ files, moved, finder, outputs }: CleanState, unwanted: ReadonlySet<string>): Set<string> {
  const written = new Set(outputs.map((output) => output.path));
  const stays = (file: string): boolean => written.has(file) || (!unwanted.has(file) && !moved.has(file));
  const spared = neededByOthers(groupsAround(files, finder), unwanted, stays);
  for (const folder of new Set(files.map((file) => folderOf(file.path)))) {
    for (const [game, namesakes] of finder.namesakesIn(folder))
      if (stays(game) || spared.has(game) || moved.has(game)) for (const { file } of namesakes) spared.add(file);
  }
  // A companion can be there before its game is.
  const stems = new Set(outputs.map((output) => folded(splitExtension(output.path)[0])));
  for (const file of unwanted)
    if (!isStartableKind(kindOf(file)) && stems.has(folded(splitExtension(file)[0]))) spared.add(file);
  // A link that stays must still lead somewhere.
  for (const { path: link } of files.filter((file) => file.link && stays(file.path))) spared.add(canonical(link));
  return spared;
}

/** Chooses what does not belong in the folders of the DATs that were sorted. */
export function chooseCleaning(
  state: CleanState,
  options: Pick<SortOptions, 'cleanExclude' | 'cleanBackup'>,
): Cleaning {
  const { outputs, usedByPlan, ownedRoms, layout } = state;
  const systems = new Map<string, Set<string>>();
  for (const { home, dat, pieces } of outputs) {
    const system = systemByDatName(dat.name) ?? systemByExtension(extensionOf(pieces[0]?.name ?? ''));
    systems.set(home, (systems.get(home) ?? new Set<string>()).add(system?.id ?? ''));
  }
  const ofIdleDats = new Set<InputFile>();
  for (const { games } of state.idleDats) {
    for (const { roms } of games)
      for (const rom of roms) for (const { file } of rom.size === 0 ? [] : ownedRoms.of(rom)) ofIdleDats.add(file);
  }
  const isExcluded = pathTest([...options.cleanExclude, ...(options.cleanBackup ? [options.cleanBackup] : [])]);
  // Where case counts for nothing, a game is in place under any spelling of its name.
  const outputAt = new Map(outputs.map((output) => [folded(output.path), output.path]));
  const isOutput = (file: string): boolean => isSameFile(file, outputAt.get(folded(file)) ?? '');
  // An inbox inside the output folder is not part of it.
  const inboxes = state.inputRoots.filter((root) => !outputs.some((output) => isWithin(root, output.path)));

  const byHome = new Map<string, InputFile[]>();
  for (const file of state.files) {
    let home = path.dirname(file.path);
    while (!systems.has(home) && path.dirname(home) !== home) home = path.dirname(home);
    if (systems.has(home) && !inboxes.some((root) => isWithin(root, file.path) && isWithin(home, root)))
      append(byHome, home, file);
  }

  // A file may be the game of an entry that a flaw in its DAT has lost.
  const flawedHomes = new Set(outputs.filter(({ dat }) => dat.hasFlaws).map(({ home }) => home));
  const gamesIn = new Map<string, InputFile[]>();
  const unwanted = new Set<string>();
  for (const [home, files] of byHome) {
    const games = files.filter((file) => !isUserData(path.relative(home, file.path)));
    gamesIn.set(home, games);
    for (const file of games) {
      const isWanted =
        usedByPlan.has(file.path) || isOutput(file.path) || ofIdleDats.has(file) || isExcluded(file.path);
      if (isWanted || (flawedHomes.has(home) && !state.isKnown(file))) continue;
      if (!isOfAnotherSystem(file, home, systems.get(home)!, layout)) unwanted.add(file.path);
    }
  }
  const spared = unwanted.size > 0 ? sparedFor(state, unwanted) : unwanted;

  const cleaning: Cleaning = { files: [], sweeps: [] };
  for (const [home, games] of gamesIn) {
    const files = byHome.get(home)!;
    const taken = games.filter((file) => unwanted.has(file.path) && !spared.has(file.path));
    cleaning.files = cleaning.files.concat(taken);
    // Pictures and saves must not hide that most of the games would go.
    const counted = [games, files].find(({ length }) => length >= MIN_FILES_TO_ASK && taken.length * 2 > length);
    if (counted) cleaning.sweeps.push({ folder: home, taken: taken.length, total: files.length });
  }
  return cleaning;
}

/** Cleaned files go to what undo keeps, or to the user's backup folder. Neither deletes anything. */
export function cleaningSteps(files: readonly InputFile[], backup: string): Operation[] {
  if (!backup) return files.map((file) => ({ kind: 'remove', path: file.path, stamp: stampOfFile(file), copies: [] }));
  const folder = canonical(backup);
  const taken = new Set<string>();
  return files.map((file) => {
    const [stem, extension] = splitExtension(path.basename(file.path));
    let target = path.join(folder, stem + extension);
    for (let number = 1; taken.has(target.toLowerCase()) || occupantOf(target); number++)
      target = path.join(folder, `${stem} (${number})${extension}`);
    taken.add(target.toLowerCase());
    return { kind: 'rename', path: target, from: file.path, stamp: stampOfFile(file), crc: wholeSource(file).crc };
  });
}
