import type { Chunks } from '../io.ts';

export interface ArchiveEntry {
  /** With `/` between folders, and unique in its archive. It comes from the archive: never use it as a path. */
  name: string;
  /** Size and CRC32, where the archive's directory has them. Otherwise a scan reads the entry to find out. */
  size?: number;
  crc?: number;
}

export type ZipFormat = 'torrentzip' | 'rvzstd';

/** An open archive, or a compressed disc image. Its methods throw errors whose message is the cause, in plain words. */
export interface Archive {
  /** Every file in it; folders are left out. */
  entries: ArchiveEntry[];
  structure?: ZipFormat;
  /** A zip whose entries are all stored or deflated, which any reader can open. */
  isPlainZip?: boolean;
  /** The SHA-1 by which MAME knows a CHD. */
  diskSha1?: string;
  /** It holds something that `entries` cannot list, such as a link, so extracting it all would not replace it. */
  hasMore?: true;
  read(name: string): Chunks;
  /** The first `length` bytes, for formats that can give them cheaply. */
  peek?(name: string, length: number): Promise<Buffer>;
  close(): void;
}

export interface ArchiveContext {
  /** Makes a new, empty folder for unpacking. The caller removes it when the archive is closed. */
  scratch(): string;
  /** Throws when the work has been cancelled. Call it during anything long. */
  checkpoint(): void;
}

export type OpenArchive = (path: string, context: ArchiveContext) => Archive | Promise<Archive>;

const MAX_ENTRIES = 1_000_000;
const ALWAYS_ALLOWED = 4 * 2 ** 30;
const MAX_COMPRESSION_RATIO = 2000;

/** Refuses an archive bomb. Deflate cannot pass 1,032 to 1, and no real game past 4 GB comes near it in any format. */
export function checkLimits(entries: number, unpackedBytes: number, archiveBytes: number): void {
  if (entries > MAX_ENTRIES) throw new Error('refused: it has more than 1,000,000 entries');
  if (unpackedBytes > Math.max(ALWAYS_ALLOWED, archiveBytes * MAX_COMPRESSION_RATIO)) {
    throw new Error('refused as an archive bomb: it unpacks to over 4 GB and over 2,000 times its own size');
  }
}

/** Archives may hold one name twice. Numbering the later ones keeps each of them reachable. */
export function uniqueName(name: string, taken: { has(name: string): boolean; size: number }): string {
  let unique = name;
  for (let number = taken.size + 1; taken.has(unique); number++) unique = `${name} (${number})`;
  return unique;
}

/** A program that is needed is missing or could not do its work. The file is not at fault, so do not remember it. */
export class ProgramUnavailable extends Error {
  override name = 'ProgramUnavailable';
}
