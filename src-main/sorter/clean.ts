import path from 'node:path';

import {
  canonical,
  extensionOf,
  folded,
  folderOf,
  isSameFile,
  isWithin,
  occupantOf,
  pathTest,
  sourcesOf,
  splitExtension,
} from '../files/index.ts';
import { type GameFinder, isStartableKind, kindOf } from '../games/index.ts';
import type { Operation } from '../journal/index.ts';
import { systemByDatName, systemByExtension, systemByFolder } from '../systems/index.ts';
import type { Choice } from './choice.ts';
import { groupsAround, neededByOthers } from './keep-whole.ts';
import { append, type InputFile } from './model.ts';
import { stampOfFile, wholeSource } from './pieces.ts';
import type { Layout } from './place.ts';
import type { SortSetup } from './setup.ts';
import { isUserData } from './user-data.ts';
import type { Writes } from './writes.ts';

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
function sparedFor(
  files: readonly InputFile[],
  unwanted: ReadonlySet<string>,
  { outputs, cleared }: Writes,
  finder: GameFinder,
): Set<string> {
  const moved = new Set(Array.from(cleared, (file) => file.path));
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

/** Gives the files that outputs are, or will be, symbolic links to. Without them the games would be gone. */
function linkedFiles({ outputs, existing }: Writes): string[] {
  return outputs.flatMap(({ path, content }) => [
    ...(existing.at(path)?.link ? [canonical(path)] : []),
    ...(content.kind === 'link' && content.mode === 'symlink'
      ? [content.source.path, canonical(content.source.path)]
      : []),
  ]);
}

/** Gives the paths that the plan writes, reads or moves by itself. */
function pathsInUse({ references, rules }: SortSetup, writes: Writes): Set<string> {
  const { outputs, fates, cleared, warnings } = writes;
  const declined = outputs.filter((output) => fates.get(output) === 'declined');
  const files = [...outputs, ...declined.flatMap(({ content }) => sourcesOf(content)), ...cleared, ...warnings];
  return new Set([...references, ...rules.cloneLists.files, ...linkedFiles(writes), ...files.map(({ path }) => path)]);
}

/** Chooses what does not belong in the folders of the DATs that were sorted, if the verb `clean` asks for that. */
export function planCleaning(setup: SortSetup, choice: Choice, writes: Writes): Cleaning {
  const { options, ownedRoms, layout } = setup;
  const cleaning: Cleaning = { files: [], sweeps: [] };
  if (!layout || !options.verbs.includes('clean')) return cleaning;
  const { outputs } = writes;
  const inUse = pathsInUse(setup, writes);
  const systems = new Map<string, Set<string>>();
  for (const { home, dat, pieces } of outputs) {
    const system = systemByDatName(dat.name) ?? systemByExtension(extensionOf(pieces[0]?.name ?? ''));
    systems.set(home, (systems.get(home) ?? new Set<string>()).add(system?.id ?? ''));
  }
  const ofIdleDats = new Set<InputFile>();
  for (const { games } of setup.dats.filter((dat) => !choice.sortedDats.has(dat))) {
    for (const { roms } of games)
      for (const rom of roms) for (const { file } of rom.size === 0 ? [] : ownedRoms.of(rom)) ofIdleDats.add(file);
  }
  const isExcluded = pathTest([...options.cleanExclude, ...(options.cleanBackup ? [options.cleanBackup] : [])]);
  // Where case counts for nothing, a game is in place under any spelling of its name.
  const outputAt = new Map(outputs.map((output) => [folded(output.path), output.path]));
  const isOutput = (file: string): boolean => isSameFile(file, outputAt.get(folded(file)) ?? '');
  // An inbox inside the output folder is not part of it.
  const inboxes = [...setup.spellings.keys()].filter((root) => !outputs.some((output) => isWithin(root, output.path)));

  const byHome = new Map<string, InputFile[]>();
  for (const file of choice.outputFiles) {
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
      const isWanted = inUse.has(file.path) || isOutput(file.path) || ofIdleDats.has(file) || isExcluded(file.path);
      if (isWanted || (flawedHomes.has(home) && !choice.skipReasons.isKnown(file))) continue;
      if (!isOfAnotherSystem(file, home, systems.get(home)!, layout)) unwanted.add(file.path);
    }
  }
  const spared = unwanted.size > 0 ? sparedFor(choice.outputFiles, unwanted, writes, setup.files.finder) : unwanted;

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

/** Gives the steps that move cleaned files to what undo keeps, or to the user's backup folder. None deletes. */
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
