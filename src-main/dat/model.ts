/** One file of a game, as a DAT describes it. Checksums are absent where the DAT gives none. */
export interface Rom {
  name: string;
  size?: number;
  /** CRC32 as an unsigned number. The other checksums are lower-case hex. */
  crc?: number;
  md5?: string;
  sha1?: string;
  sha256?: string;
  /** The name of the same file in the parent or BIOS set. */
  merge?: string;
  /** A MAME disk: a CHD, known by the SHA-1 in its header. */
  disk?: true;
  /** The same dump as the DAT also lists it, best first: `.unh` beside `.nes`. Having any form is having the ROM. */
  otherForms?: Rom[];
}

export interface Game {
  name: string;
  roms: Rom[];
  /** Absent when it only repeats the name. */
  description?: string;
  /** The name of the parent, where the DAT gives one. */
  cloneOf?: string;
  /** The set that this one borrows ROMs from: its parent or its BIOS. */
  romOf?: string;
  bios?: true;
  device?: true;
  deviceRefs?: string[];
  categories?: string[];
  genre?: string;
  manufacturer?: string;
  /** As the DAT spells them, from its releases. */
  regions?: string[];
  languages?: string[];
  /** A console's ID, for a game that was inferred from files and not listed by a DAT. */
  system?: string;
  /** The folders that RomVault's `dir` puts it in, with `/` between them. */
  dir?: string;
}

export interface Dat {
  name: string;
  description: string;
  version?: string;
  /** Where it was read from, for messages: a path, `archive|entry` or a URL. */
  source: string;
  /** The folders between the one that was asked for and its file. */
  folder?: string;
  games: Game[];
  /** An entry was lost to a flaw, so a file that matches nothing here may still be one of this DAT's games. */
  hasFlaws?: true;
  /** It was made from the inputs, as no DAT was given. */
  isInferred?: true;
}
