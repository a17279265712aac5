import { UserError } from '../base/index.ts';
import { statOf } from '../files/index.ts';
import { SettingsFile } from '../settings/index.ts';
import type { Database } from '../store/index.ts';
import { Artwork } from './artwork/artwork.ts';
import { filesOfTitle, filesWhere, type IndexedFile } from './database/indexed-files.ts';
import { type Sql, statementsOf } from './database/statements.ts';
import { Folders } from './folders.ts';
import { Identities } from './identity/identities.ts';
import { UserGameData } from './identity/user-game-data.ts';
import type { Title } from './model.ts';
import { Catalogue } from './search/catalogue.ts';
import { Titles } from './versions/titles.ts';
import { type GameVersion, rankedVersions } from './versions/versions.ts';

/** The databases, settings and helpers that all parts of the library share on one thread. */
export class LibraryContext {
  readonly home: string;
  readonly userData: Database;
  readonly index: Database;
  /** Statements on the index. */
  readonly sql: Sql;
  readonly settings: SettingsFile;
  readonly folders: Folders;
  readonly catalogue: Catalogue;
  readonly gameData: UserGameData;
  readonly artwork: Artwork;
  readonly titles: Titles;
  readonly identities = new Identities(this);
  #preferred?: { stamp: string; regions: string[] };

  constructor(home: string, userData: Database, index: Database) {
    this.home = home;
    this.userData = userData;
    this.index = index;
    this.sql = statementsOf(index);
    this.settings = new SettingsFile(home);
    this.folders = new Folders(home, userData, this.sql);
    this.catalogue = new Catalogue(this.sql);
    this.gameData = new UserGameData(userData, this.sql);
    this.artwork = new Artwork(home, this.sql);
    this.titles = new Titles(this.sql, home);
  }

  /** Runs `read` in one transaction, so that its results agree whatever a scan does meanwhile. */
  reading<T>(read: () => T): T {
    return this.index.transaction(read)();
  }

  /** Lists the versions of some titles, the preferred one first. */
  versionsOf(...titles: Title[]): GameVersion[] {
    return this.ranked(titles.flatMap((title) => filesOfTitle(this.sql, title)));
  }

  fileWithId(id: number): IndexedFile {
    const [file] = filesWhere(this.sql, `games.id = ? AND system != ''`, id);
    if (!file) throw new UserError('That game is no longer in the library.');
    return file;
  }

  /** Finds the version that a file belongs to, with all the versions of its title. */
  findVersion(id: number): { title: Title; versions: GameVersion[]; version: GameVersion } {
    return this.reading(() => {
      const title = this.fileWithId(id);
      const versions = this.versionsOf(title);
      return { title, versions, version: versions.find(({ files }) => files.some((file) => file.id === id))! };
    });
  }

  /** Groups files into versions, the preferred one first. */
  ranked(files: readonly IndexedFile[]): GameVersion[] {
    return rankedVersions(files, files.length > 1 ? this.regions() : [], this.titles);
  }

  /** Gives the regions that the user prefers, best first. */
  regions(): string[] {
    const stats = statOf(this.settings.path);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
    if (this.#preferred?.stamp !== stamp)
      this.#preferred = { stamp, regions: this.settings.load().settings.preferredRegions };
    return this.#preferred.regions;
  }
}
