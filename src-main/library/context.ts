import { statOf } from '../files/index.ts';
import { SettingsFile } from '../settings/index.ts';
import type { Database } from '../store/index.ts';
import { Artwork } from './artwork/artwork.ts';
import { Catalogue } from './search/catalogue.ts';
import { Folders } from './folders.ts';
import { UserGameData } from './identity/user-game-data.ts';
import { type Sql, statementsOf } from './database/statements.ts';
import { Titles } from './versions/titles.ts';

/** What the library's faces share on one thread. */
export class LibraryContext {
  readonly home: string;
  readonly userData: Database;
  readonly index: Database;
  readonly sql: Sql;
  readonly settings: SettingsFile;
  readonly folders: Folders;
  readonly catalogue: Catalogue;
  readonly marks: UserGameData;
  readonly artwork: Artwork;
  readonly titles: Titles;
  #preferred?: { stamp: string; regions: string[] };

  constructor(home: string, userData: Database, index: Database) {
    this.home = home;
    this.userData = userData;
    this.index = index;
    this.sql = statementsOf(index);
    this.settings = new SettingsFile(home);
    this.folders = new Folders(home, userData, this.sql);
    this.catalogue = new Catalogue(this.sql);
    this.marks = new UserGameData(userData, this.sql);
    this.artwork = new Artwork(home, this.sql);
    this.titles = new Titles(this.sql, home);
  }

  /** So that all the answers given inside agree, whatever a scan does meanwhile. */
  reading<T>(read: () => T): T {
    return this.index.transaction(read)();
  }

  /** The regions that the user prefers, best first. */
  regions(): string[] {
    const stats = statOf(this.settings.path);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
    if (this.#preferred?.stamp !== stamp)
      this.#preferred = { stamp, regions: this.settings.load().settings.preferredRegions };
    return this.#preferred.regions;
  }
}
