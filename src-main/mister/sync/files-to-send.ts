// A game of the library as the files that a MiSTer can start.

import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import {
  collect,
  extensionOf,
  folded,
  formatOf,
  isSheet,
  readChecked,
  type OpenArchives,
  type Source,
  splitExtension,
  stampOf,
  sumOfText,
} from '../../files/index.ts';
import {
  finderInArchive,
  GameFinder,
  gameNameOf,
  isBlandName,
  kindOf,
  MAX_SHEET_BYTES,
  namesakeName,
  rewriteSheet,
} from '../../games/index.ts';
import { type DiscSet, findNeed, type GameRef, archiveFormatOf } from '../../library/index.ts';
import { legalName, legalPath } from '../../output-path/index.ts';
import { systemById, traitsOf } from '../../systems/index.ts';
import { slotFor } from '../play/index.ts';

export interface Piece {
  /** From the disc's folder, with `/` between the names. */
  name: string;
  source: Source;
}

export interface Disc {
  /** The first is the one that is started. */
  pieces: Piece[];
  /** The zip that a ROM is taken from. A MiSTer that has this zip needs no second copy. */
  zip?: Piece & { entry: string };
  /** It is an arcade set's parent or BIOS, which other games may need too. */
  isShared?: true;
}

export interface FilesToSend {
  /** Within the games folder. A game of one file has none. */
  folder: string;
  discs: Disc[];
}

function loose(file: string, name = legalName(path.basename(file))): Piece {
  let stats: fs.Stats;
  try {
    stats = fs.statSync(file);
  } catch (error) {
    throw FileError.at(file, error);
  }
  if (!stats.isFile()) throw new FileError(file, 'only files can be sent');
  return { name, source: { path: file, size: stats.size, stamp: stampOf(stats) } };
}

/** Checks that a track's name is legal on a card. Its sheet names it, so it cannot be given another. */
function trackName(sheet: string, name: string): string {
  const plain = path.posix.normalize(name);
  if (legalPath(plain) === plain) return plain;
  throw new FileError(sheet, `it names "${name}", which cannot lie beside it on a card. Sort it for MiSTer first`);
}

const lacking = (file: string, names: readonly string[]): FileError =>
  new FileError(file, `it lacks ${names.join(', ')}`);

/** Lists a file's sidecars, named to match it, as a core finds them by the name of the file that it has loaded. */
function sidecarsOf(file: string, name: string, finder: GameFinder): Piece[] {
  const sidecars = finder.namesakesOf(file).filter(({ role }) => role === 'sidecar');
  return sidecars.map((sidecar) => loose(sidecar.file, namesakeName(sidecar, name)));
}

function withSidecars(pieces: readonly Piece[], finder: GameFinder): Piece[] {
  const all = [...pieces, ...pieces.flatMap(({ name, source }) => sidecarsOf(source.path, name, finder))];
  // A sheet and its only track have one name, and so the same sidecars.
  return [...new Map(all.map((piece) => [`${folded(piece.name)}\0${piece.source.path}`, piece])).values()];
}

/** Lists a sheet and its tracks. A sheet that a MiSTer could not follow is rewritten to name the tracks beside it. */
function sheetWithTracks(file: string, finder: GameFinder): Piece[] {
  const start = loose(file);
  const sheet = finder.sheet(file);
  if (!sheet) throw new FileError(file, 'it cannot be read as a sheet');
  const { missing } = finder.filesOf(file);
  if (missing.length > 0) throw lacking(file, missing);
  const isOnOtherDrive = sheet.references.some(({ name }) => /^[a-z]:\//i.test(name));
  const mustBeRewritten = sheet.hasOldEncoding || isOnOtherDrive;
  const tracks = sheet.references.map(({ name, file: track }) =>
    loose(track!, mustBeRewritten ? undefined : trackName(file, name)),
  );
  const names = tracks.map(({ name }) => name);
  const text = mustBeRewritten ? rewriteSheet(sheet, names) : undefined;
  if (text !== undefined) start.source = { ...start.source, ...sumOfText(text), text };
  return [start, ...tracks];
}

/** Lists the other files that an arcade set needs, which lie beside it on the card. */
function neededBy({ path: set, system }: GameRef, all: readonly string[], { listings }: GameFinder): Disc[] {
  // The Neo Geo core has a BIOS of its own.
  if (!traitsOf(system).hasMameLayout) return [];
  // No arcade core reads a CHD.
  const needs = all.filter((need) => extensionOf(need) === '.zip');
  const files = needs.map((need) => findNeed(path.dirname(set), need, listings));
  const missing = needs.filter((_, at) => !files[at]).map((need) => path.posix.basename(need));
  if (missing.length > 0) throw lacking(set, missing);
  return needs.map((need, at) => {
    if (extensionOf(files[at]!) !== extensionOf(need))
      throw new FileError(files[at]!, 'a MiSTer reads only stored or deflated zips. Sort it with "zip" first');
    return { pieces: [loose(files[at]!, legalPath(need))], isShared: true };
  });
}

function canStart(system: string, name: string): boolean {
  return systemById(system)?.misterCores?.some((core) => slotFor(core, name)) ?? true;
}

async function unpacked({ system, path: file, entry }: GameRef, archives: OpenArchives): Promise<Disc> {
  const format = formatOf(file)!;
  const whole = loose(file);
  const archive = await archives.open(file, format);
  if (traitsOf(system).hasSets && !archive.entries.some(({ name }) => extensionOf(name) === '.neo')) {
    if (archive.isPlainZip) return { pieces: [whole] };
    throw new FileError(file, 'a MiSTer reads only stored or deflated zips. Sort it with "zip" first');
  }
  const names = archive.entries.map(({ name }) => name);
  const inside = entry ? finderInArchive(file, names) : undefined;
  const parts = new Set(inside?.filesOf(path.join(file, entry)).parts);
  const wanted = archive.entries.filter(({ name }) =>
    entry ? name === entry || parts.has(path.join(file, name)) : !/\.m3u$|(^|\/)(\.|__MACOSX\/)/i.test(name),
  );
  if (wanted.length === 0) throw new FileError(file, `it no longer holds ${entry || 'a game'}. Rescan the library`);
  const start =
    wanted.find(({ name }) => name === entry) ??
    wanted.find(({ name }) => isSheet(name)) ??
    wanted.find(({ name }) => canStart(system, name)) ??
    wanted[0]!;
  if (isSheet(start.name)) {
    const text = new Map([[start.name, await collect(archive.read(start.name), MAX_SHEET_BYTES)]]);
    const { missing } = finderInArchive(file, names, text).filesOf(path.join(file, start.name));
    if (missing.length > 0) throw lacking(file, missing);
  }
  const top = start.name.slice(0, start.name.lastIndexOf('/') + 1);
  const pieces: Piece[] = [];
  for (const listed of [start, ...wanted.filter((other) => other !== start)]) {
    let { size = 0 } = listed;
    if (listed.size === undefined) for await (const chunk of archive.read(listed.name)) size += chunk.length;
    const within = listed.name.startsWith(top) ? listed.name.slice(top.length) : listed.name;
    const name = listed === start || !isSheet(start.name) ? legalPath(within) : trackName(file, within);
    const { stamp } = whole.source;
    pieces.push({ name, source: { path: file, entry: { format, name: listed.name }, size, crc: listed.crc, stamp } });
  }
  // The library goes by the archive's name where that of its only file says less, as "rom.nes" does.
  const [stem, extension] = splitExtension(pieces[0]!.name);
  if (archive.entries.length === 1 && !stem.includes('('))
    pieces[0]!.name = legalName(splitExtension(whole.name)[0] + extension);
  return { pieces, zip: entry && pieces.length === 1 && archive.isPlainZip ? { ...whole, entry } : undefined };
}

function loosePieces({ path: file, companions = [] }: GameRef, finder: GameFinder): Piece[] {
  if (isSheet(file)) return withSidecars(sheetWithTracks(file, finder), finder);
  const discs = companions.flatMap((disc) => (isSheet(disc) ? sheetWithTracks(disc, finder) : loose(disc)));
  return withSidecars([loose(file), ...discs], finder);
}

async function discOf(game: GameRef, archives: OpenArchives, finder: GameFinder): Promise<Disc> {
  const isPacked = archiveFormatOf(game.path);
  const disc = isPacked
    ? await unpacked(game, archives).finally(() => game.entry || archives.close(game.path))
    : { pieces: loosePieces(game, finder) };
  // A zipped disc often has its .sbi beside the zip.
  if (isPacked && disc.pieces[0]!.source.entry) {
    const held = new Set(disc.pieces.map((piece) => folded(piece.name)));
    const beside = sidecarsOf(game.path, disc.pieces[0]!.name, finder).filter((piece) => !held.has(folded(piece.name)));
    if (beside.length > 0) Object.assign(disc, { pieces: [...disc.pieces, ...beside], zip: undefined });
  }
  const { name } = disc.pieces[0]!;
  if (canStart(game.system, name)) return disc;
  const known = systemById(game.system)!.misterCores!.flatMap(({ slots }) => slots.flatMap((slot) => slot.extensions));
  throw new FileError(game.path, `its MiSTer core loads only ${[...new Set(known)].join(', ')} files`);
}

function discsOf(game: GameRef, finder: GameFinder): GameRef[] {
  if (kindOf(game.path) !== 'playlist') return [game];
  const { discs, missing } = finder.filesOf(game.path);
  if (missing.length > 0) throw lacking(game.path, missing);
  return discs.map((disc) => ({ ...game, path: disc }));
}

/** Throws a FileError that says why a game cannot be sent, such as a part that it lacks. */
export async function filesToSend(
  { name, discs: listed, needs = [] }: DiscSet,
  archives: OpenArchives,
  finder = new GameFinder(),
): Promise<FilesToSend> {
  // A MiSTer has no playlists: a game's discs share a folder.
  const games = listed.flatMap((game) => discsOf(game, finder));
  if (games.length === 0) throw new FileError(listed[0]!.path, 'it is gone, or lists no disc');
  const discs: Disc[] = [];
  for (const game of games)
    discs.push(
      await discOf(game, archives, finder).catch((error: unknown) => Promise.reject(FileError.at(game.path, error))),
    );
  const names = discs.flatMap(({ pieces }) => pieces.map((piece) => folded(piece.name)));
  if (new Set(names).size < names.length)
    throw new FileError(
      games[0]!.path,
      'two of its files have one name, and a MiSTer needs them in one folder. Sort it first',
    );
  const isBland = isBlandName(splitExtension(discs[0]!.pieces[0]!.name)[0]);
  const folder = isBlandName(name) ? gameNameOf(games[0]!.path) : name;
  return {
    folder: names.length > 1 || isBland ? legalName(folder) : '',
    discs: [...discs, ...neededBy(games[0]!, needs, finder)],
  };
}

/** Checks that an NES game has its header. This reads the file, so call it only for what is about to be sent. */
export async function checkHeader({ name, source }: Piece, archives: OpenArchives): Promise<void> {
  if (extensionOf(name) !== '.nes') return;
  const head = await collect(readChecked(source, { archives: archives, onBytes() {} }), 4);
  if (head.toString('latin1', 0, 4) !== 'NES\x1a')
    throw new FileError(source.path, 'it has no iNES header, which the NES core needs');
}
