import path from 'node:path';

import { naturally } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { extensionOf } from '../files/index.ts';
import { isCompanionFolder, isDeviceFile, kindOf } from '../games/index.ts';
import { systemByDatName, systemByExtension, systemByFolder } from '../systems/index.ts';
import { type Completion, completionsOf, filesOf } from './completion.ts';
import type { SortOptions } from './flags.ts';
import { append, lackedBy } from './model.ts';
import { readOptions } from './options.ts';
import type { SortPlan } from './plan.ts';
import { byName, csvOf, fileRow, gameRow, type Row, writeFixdats } from './reports.ts';

/** A game as Collection lists it. */
export interface ListedGame {
  title: string;
  /** The name of its arcade set, or its short name in a software list. */
  set?: string;
  /** The files that an incomplete game lacks. */
  lacks?: string[];
}

/** How complete one DAT's games are. */
export interface DatCompletion {
  /** The console's name, or the DAT's where that names no console. */
  name: string;
  /** Which DAT this is, where a console has several: its name, or its file's if two have one name. */
  dat?: string;
  have: ListedGame[];
  incomplete: ListedGame[];
  missing: ListedGame[];
  /** Files that seem to be for this console, but that no DAT knows. */
  unknown: string[];
}

/** The one count of a library against DATs. */
export interface CollectionCount {
  completions: Completion[];
  /** The files that no DAT knows, by the name of the console that they seem to be for. */
  unknown: Map<string, string[]>;
  /** Second copies of games. */
  duplicates: Set<string>;
}

const OTHER = 'Other files';
/** The options that decide which games there are, and whether a file is one of them. */
const MATCHING = /^(dat|inputChecksum|header$|trimmedGlob|trimScan|mergeRoms|excludeDisks)/;
/** The options that decide which of those games a sort takes. */
const CHOOSING = /^(filter|no[A-Z]|only|single|onePerTitle|cloneList|keepVersion|prefer|mergeDiscs)/;

/** The options that count the folders of `input` as a profile sees them: against all games, or those that it takes. */
export function collectionOptions(profile: SortOptions, input: string[], wantedOnly: boolean): SortOptions {
  const kept = Object.entries(profile).filter(([name]) => MATCHING.test(name) || (wantedOnly && CHOOSING.test(name)));
  return readOptions({ ...Object.fromEntries(kept), verbs: ['report', 'fixdat'], input });
}

/** Tells whether a DAT could list a file. None lists saves, pictures, playlists, notes or a device's own files. */
function mayBeGame(relative: string): boolean {
  const steps = relative.split(/[\\/]/);
  if (steps.some((step) => step.startsWith('.'))) return false;
  const name = steps.pop()!;
  if (isDeviceFile(name) || extensionOf(name) === '.mra') return false;
  if (steps.some((folder) => isCompanionFolder(folder) || /^bios$/i.test(folder))) return false;
  return ['game', 'sheet', 'unknown'].includes(kindOf(name));
}

export function countCollection({ selections, leftOut, inputs }: SortPlan): CollectionCount {
  const unknown = new Map<string, string[]>();
  const duplicates = new Set<string>();
  const inputAt = new Map(inputs.map((file) => [file.path, file]));
  for (const { kind, path: file, entry, partly } of leftOut) {
    const input = inputAt.get(file);
    if (kind === 'duplicate' && !partly) duplicates.add(file);
    if (!input || (kind !== 'unknown' && kind !== 'damaged')) continue;
    if (!mayBeGame(path.relative(input.root, file)) || (entry && !mayBeGame(entry))) continue;
    const names = [entry ?? input.facts.archive?.entries[0]?.name ?? '', file];
    const folders = [path.basename(input.root), ...input.folder.split('/')].reverse();
    const systems = [...names.map((name) => systemByExtension(extensionOf(name))), ...folders.map(systemByFolder)];
    append(unknown, systems.find(Boolean)?.name ?? OTHER, entry ? path.join(file, entry) : file);
  }
  return { completions: completionsOf(selections), unknown, duplicates };
}

/** Gives a game's title. Arcade DATs and software lists have that as the description, and a short word as the name. */
function listed({ name, description }: Game): ListedGame {
  return description && /^[a-z0-9_]+$/.test(name) ? { title: description, set: name } : { title: name };
}

const inOrder = (games: ListedGame[]): ListedGame[] => games.sort((a, b) => naturally(a.title, b.title));

/** Gives how complete each DAT is, for the screen: those with games first. */
export function datCompletionsOf({ completions, unknown }: CollectionCount): DatCompletion[] {
  const byConsole = new Map<string, DatCompletion[]>();
  for (const { dat, have, incomplete, missing } of completions) {
    if (have.length + incomplete.length + missing.length === 0) continue;
    const name = systemByDatName(dat.name)?.name ?? dat.name;
    const hasNamesake = completions.some((other) => other.dat !== dat && other.dat.name === dat.name);
    append(byConsole, name, {
      name,
      dat: hasNamesake ? path.basename(dat.source) : dat.name,
      have: inOrder(have.map(({ game }) => listed(game))),
      incomplete: inOrder(incomplete.map((match) => ({ ...listed(match.game), lacks: lackedBy(match) }))),
      missing: inOrder(missing.map(listed)),
      unknown: [],
    });
  }
  for (const name of unknown.keys())
    if (!byConsole.has(name)) append(byConsole, name, { name, have: [], incomplete: [], missing: [], unknown: [] });
  for (const [name, ofConsole] of byConsole) {
    const fullest = ofConsole.sort((a, b) => b.have.length - a.have.length)[0]!;
    fullest.unknown = unknown.get(name) ?? [];
    if (ofConsole.length === 1) delete fullest.dat;
  }
  const rank = ({ name, have, incomplete, unknown }: DatCompletion): number =>
    have.length + incomplete.length > 0 ? 0 : name === OTHER ? 2 : unknown.length > 0 ? 1 : 3;
  return [...byConsole.values()].flat().sort((a, b) => rank(a) - rank(b) || naturally(a.name, b.name));
}

function* rowsOf({ completions, unknown, duplicates }: CollectionCount): Generator<Row> {
  for (const { dat, have, incomplete, missing } of completions) {
    const matchOf = new Map([...have, ...incomplete].map((match) => [match.game, match]));
    for (const game of [...matchOf.keys(), ...missing].sort(byName)) {
      const match = matchOf.get(game);
      const files = match ? filesOf(match).map((file) => file.path) : [];
      const listedFiles = files.filter((file) => !duplicates.has(file));
      yield gameRow(dat, game, !match ? 'MISSING' : match.complete ? 'FOUND' : 'INCOMPLETE', listedFiles);
    }
  }
  for (const file of duplicates) yield fileRow('DUPLICATE', file);
  for (const files of unknown.values()) for (const file of files) yield fileRow('UNUSED', file);
}

/** A count as a CSV with the columns of `report`. */
export const collectionCsv = (count: CollectionCount): Iterable<string> => csvOf(rowsOf(count));

/** Writes the missing and incomplete games of a count as DATs, and gives their paths. */
export function writeCollectionFixdats({ completions }: CollectionCount, folder: string): string[] {
  const lacking = completions.map(({ dat, incomplete, missing }) => ({
    dat,
    missing: [...incomplete.map(({ game }) => game), ...missing].sort(byName),
  }));
  return writeFixdats(lacking, folder);
}
