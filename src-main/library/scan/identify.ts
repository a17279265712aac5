// Makes rows of the index from the files of one folder.

import fs from 'node:fs';
import path from 'node:path';

import {
  collect,
  extensionOf,
  fileChunks,
  formatOf,
  type OpenArchives,
  splitExtension,
  statOf,
} from '../../files/index.ts';
import {
  batteryTest,
  type FileKind,
  finderInArchive,
  folderGameAt,
  type GameFiles,
  GameFinder,
  gameNameOf,
  isBlandName,
  isCompanionFolder,
  isDeviceFile,
  isStartableKind,
  kindOf,
  type Listing,
  Listings,
  listsOneGame,
  MAX_SHEET_BYTES,
} from '../../games/index.ts';
import { systemByExtension, traitsOf } from '../../systems/index.ts';
import { missingDiscs } from '../versions/missing-discs.ts';
import { isAnySheet, isNeverGame, namesOtherFiles, archiveFormatOf, systemNamed, systemOf } from './game-systems.ts';

export interface FolderFile {
  name: string;
  size: number;
  /** Changes when the file does. */
  stamp: number;
}

export interface FolderEntries {
  files: FolderFile[];
  folders: string[];
}

export interface FoundGame {
  /** Empty for a game that is the whole folder. */
  file: string;
  entry: string;
  name: string;
  /** Empty when only a DAT could tell. Such a game is not shown. */
  system: string;
  size: number;
  stamp: number;
  discs: number;
  /** The names of the parts that are not there. */
  lacks?: string[];
  /** A battery save lies beside it. */
  hasBattery?: boolean;
}

export interface FolderContext {
  directory: string;
  /** The library's folder, whose name is no game's. */
  root?: string;
  /** The console that its folders name, if any. */
  system: string;
  /** In lower case, the paths that are part of a sheet's game. The sheets here add to it. */
  claims: Set<string>;
  archives: OpenArchives;
  /** Gives the stored games of an archive that has not changed since it was last opened. */
  recall?(archiveFile: FolderFile): FoundGame[] | undefined;
}

export const stampOf = ({ size, mtimeMs }: fs.Stats): number => mtimeMs + size * Math.SQRT2;

/** Tells whether an `.md` file is a Mega Drive game for certain, by its name and size alone. */
function isPlainlyCartridge(stem: string, size: number, inFolder: string): boolean {
  return (
    (size > 0 && size % 16384 === 0) ||
    (stem.includes('(') && (inFolder === systemByExtension('.md')?.id || size % 512 === 0))
  );
}

/** Tells a ROM from Markdown, which has no control bytes. */
const isBinary = (head: Buffer): boolean => head.some((byte) => byte < 9);

/** Lists the files that hold the data of a sheet's or a playlist's discs. */
export const tracksOf = ({ parts }: GameFiles): string[] =>
  parts.filter((part) => !isAnySheet(part) && kindOf(part) !== 'sidecar');

const stampOfAll = (files: readonly string[]): number =>
  files.map((file) => statOf(file)).reduce((sum, stats) => sum + (stats ? stampOf(stats) : 0), 0);

/** Lists the files that a game which is a folder is known by. */
export const filesOfFolderGame = (folder: string): string[] =>
  new Listings()
    .of(folder)
    .files.filter((name) => !name.startsWith('.') && !isNeverGame(name))
    .map((name) => path.join(folder, name));

/** Gives the stamp that a scan would give the game at this path now. */
export function stampOfGame(file: string): number {
  if (statOf(file)?.isDirectory()) return stampOfAll(filesOfFolderGame(file));
  return stampOfAll(isAnySheet(file) ? [file, ...new GameFinder().filesOf(file).parts] : [file]);
}

const nameOf = (stem: string, file: string, { directory, root }: Pick<FolderContext, 'directory' | 'root'>): string =>
  isBlandName(stem) ? gameNameOf(path.join(directory, file), root) : stem;

function sheetGame(name: string, context: FolderContext, finder: GameFinder): FoundGame | undefined {
  const file = path.join(context.directory, name);
  const sheet = finder.sheet(file);
  const isPlaylist = kindOf(name) === 'playlist';
  if (!sheet || (isPlaylist && !listsOneGame(sheet))) return undefined;
  const game = finder.filesOf(file);
  const { discs, parts, missing, companions } = game;
  if (isPlaylist && discs.length === 0) return undefined;
  // A disc that is a CloneCD or Alcohol description is of the console that any image here would be of.
  const start = isPlaylist ? path.basename(discs[0]!).replace(/\.(?:ccd|mds)$/i, '.img') : name;
  const system = systemOf(start, context.system);
  if (isPlaylist && system === undefined) return undefined;
  for (const part of [...parts, ...companions]) context.claims.add(part.toLowerCase());
  const tracks = tracksOf(game);
  if (system === undefined || tracks.length === 0) return undefined;
  const listed = sheet.references.filter((disc) => disc.file !== file);
  const gaps = isPlaylist ? missingDiscs(listed.map((disc) => gameNameOf(disc.file ?? disc.name))) : [];
  return {
    file: name,
    entry: '',
    name: nameOf(splitExtension(name)[0], name, context),
    system,
    size: tracks.reduce((sum, track) => sum + (statOf(track)?.size ?? 0), 0),
    stamp: stampOfAll([file, ...parts]),
    discs: isPlaylist ? listed.length : 1,
    lacks: [...missing, ...gaps],
  };
}

/** Lists the tracks that the sheets in a zip name and that it does not hold. */
async function missingInZip(file: string, archives: OpenArchives): Promise<string[]> {
  const archive = await archives.open(file, 'zip');
  const names = archive.entries.map(({ name }) => name);
  const sheets = new Map<string, Buffer>();
  for (const name of names)
    if (kindOf(name) === 'sheet') sheets.set(name, await collect(archive.read(name), MAX_SHEET_BYTES));
  const finder = finderInArchive(file, names, sheets);
  return [...sheets.keys()].flatMap((name) => finder.filesOf(path.join(file, name)).missing);
}

async function gamesInArchive(fileName: string, stamp: number, context: FolderContext): Promise<FoundGame[]> {
  const { directory, system: inFolder, archives } = context;
  const file = directory + path.sep + fileName;
  if (isDeviceFile(fileName)) return [];
  const stem = nameOf(splitExtension(fileName)[0], fileName, context);
  const whole = { file: fileName, entry: '', name: stem, system: inFolder, size: 0, stamp, discs: 1 };
  try {
    const format = archiveFormatOf(fileName)!;
    const archive = await archives.open(file, format);
    const inside: FoundGame[] = [];
    let sheets = 0;
    for (const { name: entry, size = 0 } of archive.entries) {
      if (/(^|\/)(\.|__MACOSX\/)/.test(entry)) continue;
      const base = entry.slice(entry.lastIndexOf('/') + 1);
      const [name, ending] = splitExtension(base);
      const extension = ending.toLowerCase();
      const kind = kindOf(base);
      if (kind === 'sheet') sheets++;
      else if (kind !== 'playlist') whole.size += size;
      if (kind === 'sheet') whole.system ||= systemByExtension(extension)?.id ?? '';
      const system = archiveFormatOf(entry) ? undefined : systemOf(base, inFolder, kind);
      if (system === undefined) continue;
      if (extension === '.md' && !isPlainlyCartridge(name, size, inFolder)) {
        if (!isBinary(await collect(archive.read(entry), 512))) continue;
      }
      inside.push({ ...whole, entry, name, system, size });
    }
    // An arcade set or a disc is many files but one game. Reading a sheet in any other archive would unpack it all.
    if (sheets > 0 && format === 'zip' && whole.size > 0)
      return [{ ...whole, lacks: await missingInZip(file, archives) }];
    if (sheets > 0 || traitsOf(inFolder).hasSets || traitsOf(inFolder).hasProgramFolders)
      return whole.size > 0 ? [whole] : [];
    const sure = inside.filter(({ entry, system }) => system && systemByExtension(extensionOf(entry)));
    const games = sure.length > 0 ? sure : withoutCompanions(inside);
    // Of two names the one with tags says more, and otherwise the archive's is the one that the user sees.
    if (games.length === 1)
      return [{ ...games[0]!, name: !stem.includes('(') && games[0]!.name.includes('(') ? games[0]!.name : stem }];
    return sure.length > 0 || games.every(({ name }) => name.includes('(')) ? games : [whole];
  } catch {
    // Half a download is no game. Its stamp changes when it is complete.
    return [];
  } finally {
    archives.close(file);
  }
}

function withoutCompanions(entries: readonly FoundGame[]): FoundGame[] {
  if (entries.length < 2) return [...entries];
  const top = path.resolve(path.sep, 'archive');
  const names = entries.map(({ entry }) => entry);
  const finder = finderInArchive(top, names);
  const companions = new Set(names.flatMap((name) => finder.namesakesOf(path.join(top, name)).map(({ file }) => file)));
  return entries.filter(({ entry }) => !companions.has(path.join(top, entry)));
}

/** Picks a folder's files that may be games, by their names and sheets alone. No archive is opened. */
export function likelyGames(directory: string, files: readonly FolderFile[]): FolderFile[] {
  const games = new Map(new GameFinder().gamesIn(directory).map((game) => [path.basename(game.file), game]));
  return files.filter(({ name, size }) => {
    const game = games.get(name);
    // Any console will do: it only keeps a file of an unknown kind from being turned away.
    if (size === 0 || systemOf(name, 'PC') === undefined) return false;
    return game
      ? !isAnySheet(name) || tracksOf(game).length > 0
      : !isStartableKind(kindOf(name)) && kindOf(name) !== 'unknown';
  });
}

/** Tells whether a folder holds other games beside `start`. Taking it for one game would hide the rest. */
function holdsOtherGames({ files, folders }: Listing, start?: string): boolean {
  const isWholeGame = (name: string): boolean => !!formatOf(name) || isAnySheet(name) || /\.(?:iso|pbp)$/i.test(name);
  const hasOthers = !!start && files.some((name) => name !== path.basename(start) && isWholeGame(name));
  return hasOthers || (!!start && folders.some((name) => systemNamed(name)));
}

/** Recognises a folder that is one game: an unzipped Neo Geo set, a DOS game, an `EBOOT.PBP` with its files. */
export function folderGame(
  directory: string,
  { files, folders }: FolderEntries,
  system: string,
): FoundGame | undefined {
  const listing = { files: files.map(({ name }) => name), folders };
  const found = folderGameAt(directory, new Listings().remember(directory, listing));
  if (!found || holdsOtherGames(listing, found.file)) return undefined;
  const game = { entry: '', name: found.name, system: found.system ?? system, discs: 1 };
  const start = files.find(({ name }) => path.join(directory, name) === found.file);
  if (start) return { ...game, file: start.name, size: start.size, stamp: start.stamp };
  const size = files.reduce((sum, file) => sum + (isNeverGame(file.name) ? 0 : file.size), 0);
  return { ...game, file: '', size, stamp: stampOfGame(directory) };
}

/** Claims the files of an unknown kind that bear a game's name, as an emulator's saves do. */
function claimNamesakes(files: FolderFile[], kinds: FileKind[], context: FolderContext, finder: GameFinder): void {
  if (!kinds.includes('unknown') || !kinds.some(isStartableKind)) return;
  for (const [at, { name }] of files.entries()) {
    if (!isStartableKind(kinds[at]!)) continue;
    for (const { file } of finder.namesakesOf(path.join(context.directory, name)))
      context.claims.add(file.toLowerCase());
  }
}

/** Lists the games among one folder's files. */
export async function identify(files: FolderFile[], context: FolderContext): Promise<FoundGame[]> {
  const { directory, system: inFolder, claims } = context;
  const finder = new GameFinder();
  const kinds = files.map(({ name }) => kindOf(name));
  const holdsCompanions = directory !== context.root && isCompanionFolder(path.basename(directory));
  claimNamesakes(files, kinds, context, finder);
  let games: FoundGame[] = [];
  for (const [at, file] of files.entries()) {
    const { size, stamp } = file;
    const kind = kinds[at]!;
    const [stem, ending] = splitExtension(file.name);
    const extension = ending.toLowerCase();
    if (size === 0 || (holdsCompanions && kind === 'unknown')) continue;
    if (namesOtherFiles(kind)) {
      const game = sheetGame(file.name, context, finder);
      if (game) games.push(game);
    } else if (!systemByExtension(extension) && archiveFormatOf(file.name)) {
      const inside = context.recall?.(file) ?? (await gamesInArchive(file.name, stamp, context));
      for (const game of inside) games.push(game);
    } else {
      const system = systemOf(file.name, inFolder, kind);
      if (system === undefined) continue;
      if (extension === '.md' && !isPlainlyCartridge(stem, size, inFolder)) {
        const head = await collect(fileChunks(path.join(directory, file.name), 0, 512)).catch(() => Buffer.alloc(0));
        if (!isBinary(head)) continue;
      }
      games.push({ file: file.name, entry: '', name: nameOf(stem, file.name, context), system, size, stamp, discs: 1 });
    }
  }
  if (claims.size > 0) games = games.filter(({ file }) => !claims.has(path.join(directory, file).toLowerCase()));
  const hasBattery = kinds.includes('save') ? batteryTest(files.map(({ name }) => name)) : undefined;
  return hasBattery ? games.map((game) => ({ ...game, hasBattery: hasBattery(game.file, game.entry) })) : games;
}
