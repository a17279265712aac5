import path from 'node:path';

import { digest, statOf } from '../../files/index.ts';
import { CloneLists, downloadedCloneLists, type GameTitle, sharedTitle, titleKey } from '../../names/index.ts';
import type { Sql } from '../database/statements.ts';

/** Raise this when a name's title or tags are read differently, so that the index is brought up to date. */
const READER_VERSION = 1;

/** The keys of a game's row. */
export interface TitleKeys {
  /** Its tile's. */
  key: string;
  /** That of the title in its own name, where that is another. Search and tokens find it by this too. */
  ownKey: string | null;
}

/** Tells which tile a name belongs to, by the rule of `--one-per-title` and the downloaded clone lists. */
export class Titles {
  readonly #home?: string;
  readonly #sql: Sql;
  #lists?: CloneLists;
  #loadedEdition?: string;

  /** Without a `home` there are no clone lists. */
  constructor(sql: Sql, home?: string) {
    this.#home = home;
    this.#sql = sql;
  }

  /** Gives a checksum of the clone lists on the disk, with the version of the code that reads names. */
  currentEdition(): string {
    const files = this.#home === undefined ? [] : downloadedCloneLists(this.#home);
    const stamps = files.map((file) => [path.basename(file), statOf(file)?.size, statOf(file)?.mtimeMs]);
    return `${READER_VERSION} ${digest(JSON.stringify(stamps), 16)}`;
  }

  /** Gives the edition that the index was keyed by. */
  indexedEdition(): string | undefined {
    return this.#sql('SELECT edition FROM naming').pluck().get() as string | undefined;
  }

  /** Reads the lists again if another thread, or a download, has changed the edition. */
  follow(): this {
    const edition = this.indexedEdition();
    if (edition !== this.#loadedEdition) this.#lists = undefined;
    this.#loadedEdition = edition;
    return this;
  }

  of(system: string, name: string): GameTitle {
    this.#lists ??= new CloneLists([], this.#home);
    return this.#lists.indexFor(system).titleOf(name);
  }

  keysOf(system: string, name: string): TitleKeys {
    const { key, title } = this.of(system, name);
    const own = sharedTitle(name);
    // A key spells out the sign that ends a title such as "Tetris+".
    if (title === own && !own.endsWith('+') && !own.endsWith("'")) return { key, ownKey: null };
    const ownKey = titleKey(own);
    return { key, ownKey: ownKey.toLowerCase() === key.toLowerCase() ? null : ownKey };
  }
}
