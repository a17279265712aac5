import type { SystemTraits } from './traits.ts';

// prettier-ignore
export const FRONTENDS = [
  'adam', 'batocera', 'crossmix', 'es', 'funkeyos', 'jelos', 'minui', 'mister', 'miyoocfw', 'onion', 'pocket',
  'retrodeck', 'rocknix', 'romm', 'spruce', 'twmenu',
] as const;

export type Frontend = (typeof FRONTENDS)[number];

/** Where a core takes a file, in an MGL's terms. */
export interface Slot {
  /** Lower case with the dot; `?` is any one character. */
  extensions: readonly string[];
  /** Seconds from the core's start. */
  delay: number;
  /** `f` loads the file into memory, and `s` mounts it as a disk. */
  type: 'f' | 's';
  index: number;
}

export interface MisterCore {
  id: string;
  /** From the card's top, without the date and `.rbf`. */
  rbf: string;
  /** The name that it runs under, which gives it settings and a games folder of its own. */
  setname?: string;
  /** It keeps its usual games folder in spite of `setname`. */
  sameDir?: boolean;
  /** In seconds, for a core that must be reset once the game is in. */
  reset?: { delay: number; hold?: number };
  slots: readonly Slot[];
}

export interface System extends SystemTraits {
  /** Zaparoo's system ID where it has one, else ours in the same style. */
  id: string;
  aliases?: readonly string[];
  /** Zaparoo's IDs for systems whose games are kept under this one. Unlike aliases, they name no folder. */
  zaparooIds?: readonly string[];
  /** For display. */
  name: string;
  maker: string;
  /** Whole words to look for in a DAT's name, once that is lower case with a space for its punctuation. */
  datName: RegExp;
  /** Lower case with the dot; only those that identify this console alone. */
  extensions: readonly string[];
  folders: Partial<Record<Frontend, string>>;
  /**
   * For the built-in player: its cores, of which the first that the build has is used; the extension by which they
   * know this console's games; and the BIOS file that they cannot start without, in lower case.
   */
  core?: { ids: readonly string[]; extension: string; bios?: string };
  /** The first that takes a game's file is used. */
  misterCores?: readonly MisterCore[];
  /** Folder names that are recognised but never written: older ones, and those of a console's other cores. */
  otherFolders?: readonly string[];
  /**
   * Folders that replace the usual ones for some of this console's DATs: ES-DE keeps Famicom apart from NES.
   * The first whose pattern fits the DAT's name, as that is written, is used. A folder for one region is only for a
   * DAT that names no other region's console.
   */
  variants?: readonly { datName: RegExp; folders: Partial<Record<Frontend, string>> }[];
}
