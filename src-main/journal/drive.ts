import { UserError } from '../base/index.ts';
import type { Chunks, Source } from '../files/index.ts';

// Journals store `DriveAddress` and `DriveOperation`, so a later release may add to them but not change them.

/** Enough to reach a drive again, for an undo. It holds no secret. */
export type DriveAddress =
  /** This machine's own files, by their own paths. */
  | { kind: 'local' }
  /** A MiSTer of the settings, or its card, by the paths that the MiSTer sees. */
  | { kind: 'mister'; id: string };

export interface DriveEntry {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'other';
  size: number;
  /** Milliseconds since 1970. FAT keeps it to two seconds, and a MiSTer's clock may be unset. */
  modified: number;
  mode: number;
}

/** The connection has gone, or the card was pulled: nothing is known of the call that it ended. */
export class DriveLost extends UserError {}

/**
 * Files that may be far away. Paths are absolute, and may or may not tell upper from lower case. A failure throws a
 * FileError that names the path, whose `cause` has a `code` such as ENOENT where it is known, or DriveLost.
 */
export interface Drive {
  readonly address: DriveAddress;
  /** Undefined if nothing is there. Only `stat` follows a link. */
  stat(path: string): Promise<DriveEntry | undefined>;
  lstat(path: string): Promise<DriveEntry | undefined>;
  list(folder: string): Promise<DriveEntry[]>;
  read(path: string, start?: number): Chunks;
  /** Makes a file, or goes on with one from `start`. It is flushed when this resolves. */
  write(path: string, chunks: Chunks, options?: { start?: number; mode?: number; modified?: number }): Promise<void>;
  /** The MD5 in hex of a file, or of its first `size` bytes; worked out where it lies, if that can be done. */
  md5(path: string, size?: number): Promise<string>;
  /** Never takes an occupied name. */
  rename(from: string, to: string): Promise<void>;
  unlink(path: string): Promise<void>;
  makeFolder(path: string): Promise<void>;
  /** Only an empty one. */
  removeFolder(path: string): Promise<void>;
  link(target: string, path: string): Promise<void>;
  readLink(path: string): Promise<string>;
  /** Of the volume that holds `path`, or would hold it. */
  freeBytes(path: string): Promise<number | undefined>;
}

/** What a plan saw at a path. A step leaves alone what has changed since. */
export type Seen = Pick<DriveEntry, 'kind' | 'size' | 'modified'>;
export const seenOf = ({ kind, size, modified }: Seen): Seen => ({ kind, size, modified });

/** A file of this machine or an entry of its archives, a few bytes of the plan's own, or another file on the drive. */
export type DriveContent = { source: Source } | { base64: string } | { copyOf: string };

/** Missing parent folders are made. Whatever is replaced or removed is kept for undo. */
export type DriveOperation =
  | {
      kind: 'write';
      path: string;
      content: DriveContent;
      size: number;
      mode?: number;
      replaces?: Seen;
      /** Neighbouring writes of one group, such as a game's tracks, are all sent before any gets its name. */
      group?: string;
      /** Undo deletes it even if its source has gone, as that of a download has. */
      canBeHadAgain?: true;
    }
  | { kind: 'link'; path: string; target: string; replaces?: Seen }
  | { kind: 'folder'; path: string }
  /** A file, a link, or a folder with all that it holds. */
  | { kind: 'rename'; path: string; from: string; seen: Seen }
  | { kind: 'remove'; path: string; seen: Seen };

/** Unlike a sort's, these steps are done in their order, and undone in the opposite one. */
export interface DrivePlan {
  title: string;
  command: string;
  operations: DriveOperation[];
  /** The volumes' top folders. What undo keeps stays on its own volume, in a hidden folder of one of these. */
  roots: string[];
  /** A failed step or a cancel takes back all the steps before it. */
  isAllOrNothing?: boolean;
}
