export const LISTING_SORTS = ['name-asc', 'name-desc', 'filename-asc', 'filename-desc'] as const;

/** Where a game stands in an order: its title's key, system and name, or its folder, file and entry; then its id. */
export type Position = [string, string, string, number];

export interface ListingQuery {
  text?: string;
  systems?: readonly string[];
  /** Terms of a tag filter. */
  tags?: readonly string[];
  /** `A` to `Z`, `0-9` or `#`. */
  letter?: string;
  folder?: string;
  /** Takes in the folders below `folder` too. */
  isDeep?: boolean;
  sort?: (typeof LISTING_SORTS)[number];
}

/** A file, or an entry in an archive. */
export interface ListedGame {
  id: number;
  system: string;
  title: string;
  /** With the entry's name, if it is inside an archive. */
  path: string;
  /** From the library folder that holds it. */
  relativePath?: string;
  tags: string[];
  /** Those that another version of its title lacks. */
  ownTags: string[];
  hasCover: boolean;
}

export interface ListedFolder {
  path: string;
  /** The games in it and below it. */
  games: number;
  systems: string[];
}

export interface LetterGroup {
  letter: string;
  count: number;
  offset: number;
  /** Just before its first game. */
  after: Position;
}

export interface PlaysQuery {
  systems?: readonly string[];
  since?: number;
  /** Every play session, the last of each game, or the sum for each game. */
  order: 'sessions' | 'latest' | 'longest';
  before?: [started: number, key: string];
  limit: number;
}

export interface Play {
  /** The game's identity. */
  key: string;
  system: string;
  title: string;
  path: string;
  /** While it is in the index. */
  game?: ListedGame;
  /** Of the last play session. */
  started: number;
  seconds: number;
  sessions: number;
}
