// Gives a game the key that its favourite, play time, picture, saves and states are stored under. The key stays the same
// through a rename, zipping, a header, a byte order and a conversion to CHD, and differs if one byte of the game does.

import fs from 'node:fs';
import path from 'node:path';

import { Cancelled, FileError } from '../base/index.ts';
import {
  type Chunks,
  collect,
  digest,
  extensionOf,
  fileChunks,
  formatOf,
  FORMATS,
  parseChdHeader,
  sheetFiles,
  OpenArchives,
} from '../files/index.ts';
import { isStartableKind, kindOf } from './file-kinds.ts';
import { plainReading, sheetReading, trackReading } from './identity-disc.ts';
import { type GameBytes, knownReading, type Reading, sha1Key } from './identity-reading.ts';
import { HEAD_BYTES, keyFromDirectory, plainKeyOf, romReading } from './identity-rom.ts';
import { archiveTree, Listings, MAX_SHEET_BYTES } from './listings.ts';
import { GameFinder } from './parts.ts';

export interface Identity {
  /** Safe as a file name. */
  key: string;
  /** What `mayBeSameGame` compares. */
  clue: string;
  /** Keys that other forms of the game may have been given. */
  otherKeys: string[];
}

/** A game of which only the start has been read. */
export interface ExaminedGame {
  clue: string;
  /** How much `identity` has to read. */
  bytesToRead: number;
  identity(): Promise<Identity>;
}

/** Only a separate program unpacks these, in minutes, so they are read as they lie. */
const SLOW_FORMATS = ['rvz', 'wia'];
/** The files of a folder-game that playing it does not change. */
const PROGRAM = /\.(?:exe|com|bat|rpx|scummvm)$|^(?:eboot\.bin|param\.sfo)$/i;
const MAX_PROGRAM_DEPTH = 2;

/** Tells by two games' clues whether it is worth reading them to compare their keys. */
export function mayBeSameGame(clue: string, other: string): boolean {
  const theirs = other.split(':');
  return clue.split(':').every((field, at) => field === theirs[at] || (at > 0 && (!field || !theirs[at])));
}

/** Gives a game's size without its header, which is the same in all of its forms. */
export const sizeInClue = (clue: string): number => parseInt(clue);

/** Tells whether two clues agree in more than their size. */
export const isStrongMatch = (clue: string, other: string): boolean =>
  clue.split(':').some((field, at) => at > 0 && field !== '' && field === other.split(':')[at]);

/** Gives the key that a header or a directory has told, or nothing. */
export const keyInClue = (clue: string): string => clue.split(':')[2] ?? '';

const clueOf = ({ size, start = '' }: Reading, key = ''): string => `${size}:${start}:${key}`;

const isPartOfSet = (name: string): boolean => !/(?:^|\/)(?:\.|__MACOSX\/)|\.(?:txt|nfo|sbi)$/i.test(name);

/** Works out how to read one game. Close it afterwards. */
class GameReader {
  readonly #archives = new OpenArchives();

  constructor(signal?: AbortSignal) {
    this.#archives.checkpoint = () => {
      if (signal?.aborted) throw new Cancelled();
    };
  }

  close(): void {
    this.#archives.closeAll();
  }

  async reading(file: string, entry: string): Promise<Reading> {
    if (fs.statSync(file).isDirectory()) return this.#folder(file);
    const kind = kindOf(file);
    if (kind === 'playlist') return this.reading(this.#firstDisc(file), '');
    if (kind === 'sheet') return this.#disc(file, new GameFinder(), (track) => this.#loose(track));
    const format = formatOf(file);
    if (format === 'chd') return this.#chd(file);
    if (!format || SLOW_FORMATS.includes(format)) return this.#single(this.#loose(file));
    if (FORMATS[format].named) return this.#packed(file, await this.#entries(file, entry));
    const [image] = await this.#entries(file, '').catch(() => []);
    return this.#single(image ?? this.#loose(file));
  }

  /** Gives a playlist's first disc. The discs share their saves, so that one stands for all. */
  #firstDisc(playlist: string): string {
    const references = new GameFinder().sheet(playlist)?.references ?? [];
    const first = references.find(({ file }) => !file || kindOf(file) !== 'playlist');
    if (!first?.file)
      throw new FileError(playlist, first ? `it lacks ${path.posix.basename(first.name)}` : 'it lists no disc');
    return first.file;
  }

  async *#cancellable(chunks: Chunks): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      this.#archives.checkpoint();
      yield chunk;
    }
  }

  #loose(file: string): GameBytes {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new FileError(file, 'only a regular file can be a game');
    return { name: file, size: stats.size, read: () => this.#cancellable(fileChunks(file)) };
  }

  async #entries(file: string, entry: string): Promise<GameBytes[]> {
    const archive = await this.#archives.open(file, formatOf(file)!);
    const entries: GameBytes[] = [];
    for (const { name, size, crc } of archive.entries) {
      if (entry ? name !== entry : !isPartOfSet(name)) continue;
      const read = (): Chunks => this.#cancellable(archive.read(name));
      let counted = 0;
      if (size === undefined) for await (const chunk of read()) counted += chunk.length;
      entries.push({ name, size: size ?? counted, crc, read });
    }
    return entries;
  }

  async #single(file: GameBytes): Promise<Reading> {
    const key = keyFromDirectory(file);
    if (key) return knownReading(key, file.size);
    const head = await collect(file.read(), HEAD_BYTES);
    return chdReading(head) ?? (await trackReading(file, head)) ?? romReading(file, head);
  }

  #disc(file: string, finder: GameFinder, open: (track: string) => GameBytes): Promise<Reading> {
    const sheet = finder.sheet(file);
    if (!sheet || sheet.references.length === 0) throw new FileError(file, 'it names no track');
    const missing = sheet.references.filter((track) => !track.file).map(({ name }) => path.posix.basename(name));
    if (missing.length > 0) throw new FileError(file, `it lacks ${missing.join(', ')}`);
    const tracks = sheet.references.map((track) => open(track.file!));
    return sheetReading(sheet.text, extensionOf(file), tracks);
  }

  async #packed(file: string, entries: readonly GameBytes[]): Promise<Reading> {
    const [sheet] = entries.filter(({ name }) => kindOf(name) === 'sheet').sort((a, b) => (a.name < b.name ? -1 : 1));
    if (sheet) {
      const text = new Map([[sheet.name, await collect(sheet.read(), MAX_SHEET_BYTES)]]);
      const byPath = new Map(entries.map((one) => [path.join(file, one.name), one]));
      const finder = new GameFinder(
        new Listings(
          archiveTree(
            file,
            entries.map(({ name }) => name),
            text,
          ),
        ),
      );
      return this.#disc(path.join(file, sheet.name), finder, (track) => byPath.get(track)!);
    }
    const files = entries.filter(({ name }) => kindOf(name) !== 'playlist');
    const others = files.filter(({ name }) => !isStartableKind(kindOf(name)));
    const isOneGame =
      files.length - others.length === 1 && others.every(({ name }) => !['unknown', 'other'].includes(kindOf(name)));
    if (isOneGame) return this.#single(files.find((one) => !others.includes(one))!);
    return this.#set(files);
  }

  /** Identifies an arcade set, or any other game that is several files of equal rank. */
  async #set(files: readonly GameBytes[]): Promise<Reading> {
    if (files.length === 0) throw new Error('it holds no game');
    if (files.length === 1) return this.#single(files[0]!);
    const size = files.reduce((sum, file) => sum + file.size, 0);
    async function keys(): Promise<[string]> {
      const sums: string[] = [];
      for (const file of files) sums.push(await plainKeyOf(file));
      return [`${digest(sums.sort().join(), 16)}-${size}`];
    }
    const isListed = files.every(({ crc }) => crc !== undefined);
    return isListed ? knownReading((await keys())[0], size) : { size, bytesToRead: size, keys };
  }

  #folder(folder: string): Promise<Reading> {
    const listings = new Listings();
    const programsIn = (at: string, depth: number): string[] => [
      ...listings
        .of(at)
        .files.filter((name) => PROGRAM.test(name))
        .map((name) => path.join(at, name)),
      ...(depth > 0 ? listings.of(at).folders.flatMap((name) => programsIn(path.join(at, name), depth - 1)) : []),
    ];
    const programs = programsIn(folder, MAX_PROGRAM_DEPTH);
    const chips = listings
      .of(folder)
      .files.filter((name) => isPartOfSet(name) && ['game', 'unknown'].includes(kindOf(name)))
      .map((name) => path.join(folder, name));
    return this.#set((programs.length > 0 ? programs : chips).map((file) => this.#loose(file)));
  }

  /** Identifies a CHD. It is unpacked only if its header has no checksum, or it is an ISO that was packed as a CD. */
  async #chd(file: string): Promise<Reading> {
    const whole = this.#loose(file);
    const head = await collect(whole.read(), HEAD_BYTES);
    const byHeader = chdReading(head);
    const asItLies = byHeader ?? romReading(whole, head);
    const [first, ...tracks] = await this.#entries(file, '').catch(() => []);
    if (!first) return asItLies;
    const isSheet = kindOf(first.name) === 'sheet';
    const text = isSheet ? String(await collect(first.read())) : '';
    const isIso = tracks.length === 1 && text.includes('/2048');
    if (byHeader && !isIso) return byHeader;
    // A GD-ROM's CHD offers its tracks twice, each time after a sheet.
    const extension = extensionOf(first.name);
    const ownTracks = tracks.slice(0, sheetFiles(text, extension).length);
    // Their starts are not at hand without unpacking.
    const unpacked = isSheet ? await sheetReading(text, extension, ownTracks, false) : plainReading([first]);
    return {
      ...unpacked,
      keys: async () => {
        const fallback = await asItLies.keys();
        // Without chdman or the room to unpack it, the game must still start.
        const keys = await unpacked.keys().catch((error) => (error instanceof Cancelled ? Promise.reject(error) : []));
        return [...keys, ...fallback] as [string, ...string[]];
      },
    };
  }
}

function chdReading(head: Buffer): Reading | undefined {
  try {
    const { dataSha1, size } = parseChdHeader(head);
    return dataSha1 ? knownReading(sha1Key(dataSha1, size), size) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Reads the start of a game, and lets `use` decide whether to read the rest. `entry` is its name inside an archive, or
 * empty. Throws a FileError if the game cannot be read or lacks a track.
 */
export async function examineGame<T>(
  file: string,
  entry: string,
  use: (game: ExaminedGame) => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const reader = new GameReader(signal);
  try {
    const reading = await reader.reading(file, entry);
    const identity = async (): Promise<Identity> => {
      const [key, ...otherKeys] = await reading.keys();
      return { key, otherKeys, clue: clueOf(reading, key) };
    };
    return await use({ clue: clueOf(reading, reading.key), bytesToRead: reading.bytesToRead, identity });
  } catch (error) {
    throw error instanceof Cancelled ? error : FileError.at((error as NodeJS.ErrnoException).path ?? file, error);
  } finally {
    reader.close();
  }
}

/** Reads a game whole, and gives its identity. */
export const identityOf = (file: string, entry = '', signal?: AbortSignal): Promise<Identity> =>
  examineGame(file, entry, (game) => game.identity(), signal);
