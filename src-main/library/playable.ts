/** A version of a game, ready to be launched. */
export interface Playable {
  /** Stands for its contents: it is the same after a rename, a re-sort or zipping. Safe as a file name. */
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
}

/** A game that has been found, but not read yet. It has an `id` if it is in the index. */
export interface Located extends Omit<Playable, 'key'> {
  id?: number;
}

/** A version of a game, as all of its discs. Most have one. */
export interface DiscSet {
  name: string;
  discs: Located[];
}
