import fs from 'node:fs';
import path from 'node:path';

import {
  collect,
  extensionOf,
  fileChunks,
  formatOf,
  type FormatName,
  FORMATS,
  readText,
  sheetFiles,
  type Shelf,
  splitExtension,
} from '../files/index.ts';
import { systemByExtension, SYSTEMS } from '../systems/index.ts';

export interface Listed {
  name: string;
  size: number;
  /** Changes when the file does. */
  stamp: number;
}

export interface FoundGame {
  file: string;
  entry: string;
  name: string;
  /** Empty when only a DAT could tell. Such a game is not shown. */
  system: string;
  size: number;
  stamp: number;
  discs: number;
}

const extensions = (list: string): Set<string> => new Set(list.split(/\s+/).map((extension) => `.${extension}`));

const NEVER_GAMES = extensions(`txt nfo diz xml json dat csv ini cfg conf toml yml yaml opt lpl db log bak old tmp part
  crdownload htm html pdf doc docx rtf url lnk sh dll so sfv md5 sha1 torrent png jpg jpeg gif webp bmp svg ico mp4 mkv
  avi webm mp3 ogg flac sav srm sa1 sra eep fla mpk mcr mcd mc dsv brm nv nvram hi state auto ss rtc rbf mgl pal gbp cht
  ips bps ups ppf aps xdelta vcdiff sbi sub ccd mds pls`);
/** These are a console's, but other programs' too, or several consoles'. */
const DOUBTFUL = extensions(`hex jar crt do po int sc sg act pb tv mn cv eb ef ua sb st gam min col vb sv fig mdx psf
  vc vec bs fc 2d prc ssd dsd cso`);
const ANY_CONSOLE = extensions('bin rom iso img cue chd pbp rvz wia');
const SHEETS = extensions('cue gdi m3u');
/** A console that runs another's files, in a folder of its own. */
const BORROWERS = new Set(['Gameboy2P', 'SuperGameboy', 'GBA2P', 'GameGear2P', 'Sufami', 'Satellaview', 'SuperGrafx', 'DSi']); // prettier-ignore
const ONLY_SOME = new Map(SYSTEMS.map(({ id, onlyExtensions }) => [id, onlyExtensions]));
const SETS_ARE_GAMES = new Set(['Arcade', 'NeoGeo', 'DOS']);
const FIRMWARE = /^(?:\[bios\]|boot\d*$|(?:scph|syscard|kick)[-_]?\d|(?:neogeo|pgm|qsound|disksys|lynxboot|firmware|[cd][gm][bg]_boot|dc_(?:boot|flash))$)|(?:^|[\s_(-])bios(?:$|[\d_)-]|\s[([v])/i; // prettier-ignore
const PAPERWORK = /^(?:readme|license|copying|changelog)$/i;
const LARGEST_SHEET = 1 << 20;

export const isAnySheet = (name: string): boolean => SHEETS.has(extensionOf(name));

export function packFormat(name: string): FormatName | undefined {
  const format = formatOf(name);
  return format && FORMATS[format].named ? format : undefined;
}

/** Saves, pictures, paperwork and the like. */
export const isNeverGame = (extension: string): boolean =>
  !systemByExtension(extension) && (NEVER_GAMES.has(extension) || /^\.(state|ss|st)\d+$/.test(extension));

export const isGameExtension = (extension: string): boolean =>
  !!(systemByExtension(extension) ?? formatOf(`a${extension}`)) || ANY_CONSOLE.has(extension) || SHEETS.has(extension);

/** Undefined for what is no game, and empty for what may be one on some console. */
function systemOf(stem: string, extension: string, inFolder: string): string | undefined {
  const own = systemByExtension(extension)?.id;
  // Steam's shortcuts on Windows.
  if (extension === '.url' && inFolder === 'PC') return inFolder;
  if (!own && (extension === '' || isNeverGame(extension))) return;
  if (FIRMWARE.test(stem) || PAPERWORK.test(stem)) return;
  if (ONLY_SOME.get(inFolder)?.includes(extension) === false) return DOUBTFUL.has(extension) ? undefined : own;
  if (!own) return inFolder || (ANY_CONSOLE.has(extension) ? '' : undefined);
  if (DOUBTFUL.has(extension)) return inFolder || (stem.includes(' (') ? own : '');
  return BORROWERS.has(inFolder) ? inFolder : own;
}

/** Whether an `.md` file is a Mega Drive game for certain, by its name and size alone. */
function isPlainlyCartridge(stem: string, size: number, inFolder: string): boolean {
  return (size > 0 && size % 16384 === 0) || (stem.includes('(') && (inFolder === 'Genesis' || size % 512 === 0));
}

/** Markdown has no control bytes. */
const isBinary = (head: Buffer): boolean => head.some((byte) => byte < 9);

/** The files that a sheet names, and those that its sheets name. An unreadable sheet names nothing. */
export function partsOf(sheet: string, nested = false): string[] {
  try {
    const stats = fs.statSync(sheet);
    if (!stats.isFile() || stats.size > LARGEST_SHEET) return [];
    // A sheet may have been downloaded, and on Windows even a look at `//host/share` contacts that host.
    const share = path.parse(sheet).root.replaceAll('\\', '/');
    const isNear = (name: string): boolean =>
      !/^\/[/?]/.test(name) || (share.startsWith('//') && name.startsWith(share));
    const named = sheetFiles(readText(sheet), extensionOf(sheet)).filter(isNear);
    const files = named.map((name) => inItsOwnCase(path.resolve(path.dirname(sheet), name)));
    return nested ? files.flatMap((file) => (isAnySheet(file) ? [file, ...partsOf(file)] : [file])) : files;
  } catch {
    return [];
  }
}

/** Sheets written on Windows often spell their tracks in another case. */
function inItsOwnCase(file: string): string {
  const [folder, name] = [path.dirname(file), path.basename(file).toLowerCase()];
  if (fs.existsSync(file) || !fs.existsSync(folder)) return file;
  return path.join(folder, fs.readdirSync(folder).find((other) => other.toLowerCase() === name) ?? path.basename(file));
}

export const stampOf = ({ size, mtimeMs }: fs.Stats): number => mtimeMs + size * Math.SQRT2;

function sheetGame(directory: string, sheet: Listed, inFolder: string, claims: Set<string>): FoundGame | undefined {
  const [name, ending] = splitExtension(sheet.name);
  const [extension, file] = [ending.toLowerCase(), path.join(directory, sheet.name)];
  const parts = partsOf(file, true);
  const game = { file: sheet.name, entry: '', name, size: 0, stamp: sheet.stamp, discs: 1 };
  let system = systemOf(name, extension, inFolder);
  if (extension === '.m3u') {
    const discs = partsOf(file).map((disc) => splitExtension(path.basename(disc)));
    const systems = discs.map(([stem, end]) => systemOf(stem, end.toLowerCase(), inFolder));
    // A list of music or of different games is not one game.
    const titles = new Set(
      discs.map(([stem]) => stem.toLowerCase().replace(/\s*[([].*|(?:dis[ck]|cd|side)\W*\w+$|\d+$/, '')),
    );
    if (systems.includes(undefined) || titles.size !== 1) return undefined;
    [system, game.discs] = [systems[0], discs.length];
  }
  let present = 0;
  for (const part of parts) {
    claims.add(part.toLowerCase());
    if (!fs.existsSync(part)) continue;
    const stats = fs.statSync(part);
    present++;
    game.stamp += stampOf(stats);
    if (!isAnySheet(part)) game.size += stats.size;
  }
  return system === undefined || present === 0 ? undefined : { ...game, system };
}

async function packedGames(directory: string, pack: Listed, inFolder: string, shelf: Shelf): Promise<FoundGame[]> {
  const file = directory + path.sep + pack.name;
  const [stem] = splitExtension(pack.name);
  if (FIRMWARE.test(stem)) return [];
  const whole = { file: pack.name, entry: '', name: stem, system: inFolder, size: 0, stamp: pack.stamp, discs: 1 };
  try {
    const archive = await shelf.open(file, packFormat(pack.name)!);
    const inside: FoundGame[] = [];
    let sheets = 0;
    for (const { name: entry, size = 0 } of archive.entries) {
      if (/(^|\/)(\.|__MACOSX\/)/.test(entry)) continue;
      const [name, ending] = splitExtension(entry.slice(entry.lastIndexOf('/') + 1));
      const extension = ending.toLowerCase();
      if (!SHEETS.has(extension)) whole.size += size;
      else if (extension !== '.m3u') sheets++;
      if (extension === '.gdi') whole.system ||= 'Dreamcast';
      const system = packFormat(entry) ? undefined : systemOf(name, extension, inFolder);
      if (system === undefined) continue;
      if (extension === '.md' && !isPlainlyCartridge(name, size, inFolder)) {
        if (!isBinary(await collect(archive.read(entry), 512))) continue;
      }
      inside.push({ ...whole, entry, name, system, size });
    }
    // An arcade set or a disc is many files but one game.
    if (sheets > 0 || SETS_ARE_GAMES.has(inFolder)) return whole.size > 0 ? [whole] : [];
    const sure = inside.filter(({ entry, system }) => system && systemByExtension(extensionOf(entry)));
    const games = sure.length > 0 ? sure : inside;
    // Of two names the one with tags says more, and otherwise the archive's is the one that the user sees.
    if (games.length === 1)
      return [{ ...games[0]!, name: !stem.includes('(') && games[0]!.name.includes('(') ? games[0]!.name : stem }];
    return sure.length > 0 || games.every(({ name }) => name.includes('(')) ? games : [whole];
  } catch {
    // Half a download is no game. Its stamp changes when it is complete.
    return [];
  } finally {
    shelf.close(file);
  }
}

/** Those of a folder's files that may be games, by their names and sheets alone. No archive is opened. */
export function likelyGames(directory: string, files: readonly Listed[]): Listed[] {
  const claims = new Set<string>();
  // Any console will do: it only keeps a file of an unknown kind from being turned away.
  const inFolder = 'PC';
  return files
    .filter((file) => {
      if (isAnySheet(file.name)) return sheetGame(directory, file, inFolder, claims);
      const [stem, ending] = splitExtension(file.name);
      return file.size > 0 && systemOf(stem, ending.toLowerCase(), inFolder) !== undefined;
    })
    .filter(({ name }) => !claims.has(path.join(directory, name).toLowerCase()));
}

const isWholeGame = (name: string): boolean => !!formatOf(name) || isAnySheet(name) || /\.(neo|mgl|iso)$/i.test(name);

/** The game that a Neo Geo folder is, if it holds the chips of an unzipped set. Having no file of its own, it has `''`. */
export function chipSet(directory: string, files: readonly Listed[]): FoundGame | undefined {
  if (files.some(({ name }) => isWholeGame(name))) return undefined;
  // Darksoft's sets name their chips `prom`, `crom0` and so on.
  if (likelyGames(directory, files).length === 0 && !files.some(({ name }) => /^prom$/i.test(name))) return undefined;
  const chips = files.filter(isChip);
  const total = (field: 'size' | 'stamp'): number => chips.reduce((sum, chip) => sum + chip[field], 0);
  const name = path.basename(directory);
  return { file: '', entry: '', name, system: 'NeoGeo', size: total('size'), stamp: total('stamp'), discs: 1 };
}

export const isChip = ({ name }: Listed): boolean => !isNeverGame(extensionOf(name));

export interface Surroundings {
  directory: string;
  /** The console that its folders name, if any. */
  system: string;
  /** In lower case, the paths that are part of a sheet's game. The sheets here add to it. */
  claims: Set<string>;
  shelf: Shelf;
  /** The games of an archive that has not changed since it was last opened. */
  recall(pack: Listed): FoundGame[] | undefined;
}

/** The games among one folder's files. */
export async function identify(files: readonly Listed[], around: Surroundings): Promise<FoundGame[]> {
  const { directory, system: inFolder, claims } = around;
  const games: FoundGame[] = [];
  const sheets: Listed[] = [];
  for (const file of files) {
    const { size, stamp } = file;
    const [name, ending] = splitExtension(file.name);
    const extension = ending.toLowerCase();
    if (size === 0) continue;
    if (SHEETS.has(extension)) sheets.push(file);
    else if (!systemByExtension(extension) && packFormat(file.name)) {
      for (const game of around.recall(file) ?? (await packedGames(directory, file, inFolder, around.shelf)))
        games.push(game);
    } else {
      const system = systemOf(name, extension, inFolder);
      if (system === undefined) continue;
      if (extension === '.md' && !isPlainlyCartridge(name, size, inFolder)) {
        const head = await collect(fileChunks(path.join(directory, file.name), 0, 512)).catch(() => Buffer.alloc(0));
        if (!isBinary(head)) continue;
      }
      games.push({ file: file.name, entry: '', name, system, size, stamp, discs: 1 });
    }
  }
  for (const sheet of sheets) {
    const game = sheetGame(directory, sheet, inFolder, claims);
    if (game) games.push(game);
  }
  return claims.size === 0 ? games : games.filter(({ file }) => !claims.has(path.join(directory, file).toLowerCase()));
}
