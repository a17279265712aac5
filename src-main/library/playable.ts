/** A version of a game, ready to be launched. */
export interface Playable {
  /** Its identity: the same in every copy and form of the game. Safe as a file name. */
  key: string;
  system: string;
  title: string;
  /** The version's name, with its tags. */
  name: string;
  /** The file to give an emulator: a ROM, an archive, a cue sheet or a playlist. */
  path: string;
  /** The ROM's name inside `path`, or '' if that is no archive or is played whole. */
  entry: string;
  /** Discs to mount beside a hard disk's image. */
  companions?: string[];
  /** Battery saves that lie beside the game's originals and copies. They are looked for while it has none of its own. */
  batteries?: string[];
  /** Where it lay when it was last played, if that was elsewhere. Other emulators' saves have that name. */
  lastPlayedAs?: GameFile;
  /** The parts that it lacks, by name. */
  lacks?: string[];
}

/** A game's file, and its entry if that is an archive. */
export type GameFile = Pick<Playable, 'path' | 'entry'>;

/** A game that has been found, but not read yet. It has an `id` if it is in the index. */
export interface GameRef extends Omit<Playable, 'key'> {
  id?: number;
}

/** A version of a game, as all of its discs. Most have one. */
export interface DiscSet {
  name: string;
  discs: GameRef[];
  /** The other files that an arcade set needs, by their paths from its folder: its parent, BIOS and CHDs. */
  needs?: string[];
  missingDiscs?: string[];
}
