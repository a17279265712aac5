import type { Dat, Game, Rom } from '../dat/index.ts';
import {
  type Checksums,
  type Content,
  type Contents,
  type ScannedFile,
  type Source,
  type Sum,
  sumOfText,
} from '../files/index.ts';

/** A file that was scanned: an input, or one that is in the output already, which counts as owned but is never a source. */
export interface InputFile extends ScannedFile {
  isInOutput?: true;
}

/** One way in which a file, or an entry of it, can stand for a ROM. */
export interface OwnedRom {
  file: InputFile;
  /** The entry's name. */
  entry?: string;
  contents: Contents;
  /** What matched: the contents themselves, or those without their header, or with padding. */
  sums: Checksums & { byte?: number };
  /** A CHD's own sheet, or this `text`, in place of the one that the DAT lists. */
  standsIn?: true;
  text?: string;
  /** `text` is the user's own sheet or playlist, with new names for its files. */
  isRewritten?: true;
  /** A patch to apply to it, and what comes out. */
  patch?: Source['patch'];
  patchedSum?: Sum;
}

/** A game that was made from the inputs, with no DAT. */
export interface InferredGame extends Game {
  /**
   * Why it has a folder of its own: its file's name says nothing, so it is `named` by that; the folder is `oneGame`; or
   * it is a `mixed` folder of loose files, taken as one game as igir does.
   */
  folder?: 'named' | 'oneGame' | 'mixed';
}

/** A game with the owned ROMs of each of its ROMs, best first. A ROM of no bytes needs none. */
export interface Match {
  dat: Dat;
  game: Game;
  parts: { rom: Rom; ownedRoms: OwnedRom[] }[];
  complete: boolean;
}

/** A ROM on its way to the output. */
export interface Piece {
  /** Its path inside the game's folder or zip. */
  name: string;
  rom: Rom;
  owned?: OwnedRom;
  source: Source;
}

/** A file that the output should hold. */
export interface Output {
  dat: Dat;
  game: Game;
  content: Content;
  pieces: Piece[];
  /** Its pieces are entries, under their names, rather than the file itself. */
  packed: boolean;
  /** Its path below the letter folder, as the DAT would have it. */
  name: string;
  /** Another file of its game, in whose folder it must end up. */
  follows?: Output;
  /** A save, a picture or the like, which goes along with its game but is no part of it. */
  isCompanion?: true;
  /** Something surprising about it. */
  remark?: string;
}

export interface PlacedOutput extends Output {
  path: string;
  /** The DAT's own folder, which `clean` looks after. */
  home: string;
  /** Why its name is not the DAT's. */
  renamed?: string;
}

export type Fate = 'write' | 'replace' | 'rename' | 'present' | 'declined';

export const LEFT_OUT_KINDS = {
  damaged: 'Damaged or unreadable',
  blocked: 'Another file is in the way',
  noFolder: 'No folder for it',
  unsuitable: 'Cannot be written this way',
  incomplete: 'Part of an incomplete game',
  filtered: 'Filtered out',
  notPreferred: 'Another version is preferred',
  duplicate: 'Duplicate',
  companion: 'Belongs to a game, or to a device',
  unknown: 'In no DAT',
} as const;

export type LeftOutKind = keyof typeof LEFT_OUT_KINDS;

export interface Reason {
  kind: LeftOutKind;
  reason: string;
  game?: string;
  /** The ID of that game's console. */
  system?: string;
}

export interface LeftOut extends Reason {
  path: string;
  entry?: string;
  size: number;
  /** Other entries of its archive are used. */
  partly?: true;
}

/** Records why some of the user's files are not used. */
export type Decline = (ownedRoms: Iterable<OwnedRom | undefined>, reason: Reason) => void;

export const ownedRomsOf = (match: Match): OwnedRom[] => match.parts.flatMap(({ ownedRoms }) => ownedRoms);

export const isEmpty = (rom: Rom): boolean => rom.size === 0 && !rom.disk;

/** Gives the names of the files that an incomplete game lacks. */
export const lackedBy = ({ parts }: Match): string[] =>
  parts.filter(({ rom, ownedRoms }) => ownedRoms.length === 0 && !isEmpty(rom)).map(({ rom }) => rom.name);

/** Describes an owned ROM as a DAT would. */
export function romOf({ sums, text }: OwnedRom, name: string): Rom {
  const { size, crc, md5, sha1, sha256 }: Checksums = text === undefined ? sums : sumOfText(text);
  return { name, size, crc: Number.isNaN(crc) ? undefined : crc, md5, sha1, sha256 };
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}
