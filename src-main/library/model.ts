export interface LibraryQuery {
  text?: string;
  system?: string;
  /** `recent` is ordered by when each was last played; the others by title. */
  view?: 'favourites' | 'recent';
  /** Such as `region:us` or `unfinished:beta`. A title needs a version with one of the given tags of each type. */
  tags?: string[];
  verifiedOnly?: boolean;
}

/** What a tile and a list of versions both show of a version. */
export interface VersionSummary {
  id: number;
  /** The tags in its name, as they are spelled there: "USA · Rev 1". */
  label: string;
  verified: boolean;
  /** Its drive is not connected. */
  offline: boolean;
  /** The parts that it lacks, by name: tracks, discs, or an arcade set's parent, BIOS and CHDs. */
  lacks: string[];
}

/** All the versions of one title on one console, shown by one of them. */
export interface Tile extends VersionSummary {
  title: string;
  system: string;
  systemName: string;
  versions: number;
  favourite: boolean;
  /** The address of its picture, which changes when the picture does. */
  art?: string;
}

export interface Version extends VersionSummary {
  name: string;
  tags: string[];
  path: string;
  entry: string;
  size: number;
  discs: number;
}

export interface GameDetails extends Tile {
  /** The preferred one first. */
  all: Version[];
  playSeconds: number;
  lastPlayed?: number;
  /** From a gamelist.xml. */
  description?: string;
  hasOwnArt: boolean;
}

export interface SystemCount {
  system: string;
  name: string;
  tiles: number;
}

export interface SystemCounts {
  /** The consoles that have titles which match, whatever `system` and `view` say. */
  systems: SystemCount[];
  favourites: number;
  recent: number;
}

export interface LibraryFolder {
  path: string;
  offline: boolean;
}

export interface Letter {
  letter: string;
  index: number;
}

/** A title on one system, which has one tile. Keys that differ only in case are the same. */
export interface Title {
  system: string;
  key: string;
}
