// A game of the library as the files that a MiSTer can start.

import fs from 'node:fs';
import path from 'node:path';

import {
  collect,
  extensionOf,
  FileError,
  folded,
  formatOf,
  FORMATS,
  isSheet,
  readChecked,
  readText,
  sheetFiles,
  type Shelf,
  type Source,
  splitExtension,
  stampOf,
} from '../../files/index.ts';
import { type Located, partsOf } from '../../library/index.ts';
import { legalName, legalPath } from '../../output-path/index.ts';
import { systemById } from '../../systems/index.ts';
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
}

export interface Parcel {
  /** Within the games folder. A game of one file has none. */
  folder: string;
  discs: Disc[];
}

const WHOLE_SETS = ['Arcade', 'NeoGeo'];
/** A name that says nothing of the game, so that its folder's is used. */
const BLAND = /^(?:game|dis[ck]|cd|image|track|hdd?)\W?\d*$/i;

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

/** A sheet names its tracks, so they cannot be given other names. */
function trackName(sheet: string, name: string): string {
  const plain = path.posix.normalize(name);
  if (legalPath(plain) === plain) return plain;
  throw new FileError(sheet, `it names "${name}", which cannot lie beside it on a card. Sort it for MiSTer first`);
}

function sheetWithTracks(sheet: string): Piece[] {
  const names = sheetFiles(readText(sheet), extensionOf(sheet)).map((name) => trackName(sheet, name));
  const tracks = new Map(partsOf(sheet).map((file, at) => [folded(names[at]!), loose(file, names[at])]));
  return [loose(sheet), ...tracks.values()];
}

function canStart(system: string, name: string): boolean {
  return systemById(system)?.misterCores?.some((core) => slotFor(core, name)) ?? true;
}

async function unpacked({ system, path: file, entry }: Located, shelf: Shelf): Promise<Disc> {
  const [format, whole] = [formatOf(file)!, loose(file)];
  const archive = await shelf.open(file, format);
  if (WHOLE_SETS.includes(system) && !archive.entries.some(({ name }) => extensionOf(name) === '.neo')) {
    if (archive.isPlainZip) return { pieces: [whole] };
    throw new FileError(file, 'a MiSTer reads only stored or deflated zips. Sort it with "zip" first');
  }
  const wanted = archive.entries.filter(({ name }) =>
    entry ? name === entry : !/\.m3u$|(^|\/)(\.|__MACOSX\/)/i.test(name),
  );
  if (wanted.length === 0) throw new FileError(file, `it no longer holds ${entry || 'a game'}. Rescan the library`);
  const start =
    wanted.find(({ name }) => isSheet(name)) ?? wanted.find(({ name }) => canStart(system, name)) ?? wanted[0]!;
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
  return { pieces, zip: entry && archive.isPlainZip ? { ...whole, entry } : undefined };
}

async function discOf(game: Located, shelf: Shelf): Promise<Disc> {
  const format = formatOf(game.path);
  const disc =
    format && FORMATS[format].named
      ? await unpacked(game, shelf).finally(() => game.entry || shelf.close(game.path))
      : {
          pieces: isSheet(game.path)
            ? sheetWithTracks(game.path)
            : [game.path, ...(game.companions ?? [])].map((file) => loose(file)),
        };
  const { name } = disc.pieces[0]!;
  if (canStart(game.system, name)) return disc;
  const known = systemById(game.system)!.misterCores!.flatMap(({ slots }) => slots.flatMap((slot) => slot.extensions));
  throw new FileError(game.path, `its MiSTer core loads only ${[...new Set(known)].join(', ')} files`);
}

/** `name` is the version's, and `listed` its discs. Throws a FileError that says why a game cannot be sent. */
export async function parcelOf(name: string, listed: readonly Located[], shelf: Shelf): Promise<Parcel> {
  // A MiSTer has no playlists: a game's discs share a folder.
  const games = listed.flatMap((game) =>
    extensionOf(game.path) === '.m3u' ? partsOf(game.path).map((disc) => ({ ...game, path: disc })) : [game],
  );
  if (games.length === 0) throw new FileError(listed[0]!.path, 'it is gone, or lists no disc');
  const discs: Disc[] = [];
  for (const game of games)
    discs.push(await discOf(game, shelf).catch((error: unknown) => Promise.reject(FileError.at(game.path, error))));
  const names = discs.flatMap(({ pieces }) => pieces.map((piece) => folded(piece.name)));
  if (new Set(names).size < names.length)
    throw new FileError(
      games[0]!.path,
      'two of its files have one name, and a MiSTer needs them in one folder. Sort it first',
    );
  const isBland = BLAND.test(name);
  const folder = isBland ? path.basename(path.dirname(games[0]!.path)) : name;
  return { folder: names.length > 1 || isBland ? legalName(folder) : '', discs };
}

/** This reads the file, so it is asked only of what is about to be sent. */
export async function checkHeader({ name, source }: Piece, shelf: Shelf): Promise<void> {
  if (extensionOf(name) !== '.nes') return;
  const head = await collect(readChecked(source, { shelf, onBytes() {} }), 4);
  if (head.toString('latin1', 0, 4) !== 'NES\x1a')
    throw new FileError(source.path, 'it has no iNES header, which the NES core needs');
}
