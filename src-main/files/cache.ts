import { isDeepStrictEqual } from 'node:util';

import { errorCode } from '../base/index.ts';
import { type Database, emptyIfDamaged, isDamage, type Statement } from '../store/index.ts';
import { formatOf } from './archives/formats.ts';
import type { FoundFile } from './find.ts';
import { type Depth, type Facts, isDeepEnough, USUAL_DEPTH } from './inspect.ts';

/** Raise this when `inspect` learns something new or `USUAL_DEPTH` changes, so that older rows are read again. */
const EDITION = 1;
const ROWS_AT_ONCE = 250;

/** The depth is left out when it is the usual one. */
type Known = [edition: number, size: number, modified: number, changed: number, facts: Facts, depth?: Depth];

export interface Remembered {
  file: FoundFile;
  facts: Facts;
}

const isOf = (known: Known, { size, modified }: FoundFile): boolean =>
  known[0] === EDITION && known[1] === size && known[2] === modified;

/** Remembers what files hold. A row counts only while the file's size and both of its times are unchanged. */
export class ChecksumCache {
  readonly #database: Database;
  readonly #select: Statement;
  readonly #selectMany: Statement;
  readonly #upsert: Statement;
  readonly #delete: Statement;

  constructor(database: Database) {
    this.#database = database;
    this.#select = database.prepare('SELECT known_json FROM checksums WHERE path = ?').pluck();
    // One text for many rows, as a call into SQLite costs more than the row that it finds.
    this.#selectMany = database
      .prepare(
        `SELECT group_concat('[' || wanted.key || ',' || known_json || ']')
         FROM json_each(?) AS wanted CROSS JOIN checksums ON checksums.path = wanted.value`,
      )
      .pluck();
    this.#upsert = database.prepare('REPLACE INTO checksums (path, known_json) VALUES (?, ?)');
    this.#delete = database.prepare('DELETE FROM checksums WHERE path = ?');
  }

  /** Gives the cached facts of each file, in order; undefined for those that have to be read. */
  recall(files: readonly FoundFile[], want: Depth): (Facts | undefined)[] {
    const recallAll = (): (Facts | undefined)[] => {
      const recalled = new Array<Facts | undefined>(files.length).fill(undefined);
      for (let first = 0; first < files.length; first += ROWS_AT_ONCE) {
        const paths = files.slice(first, first + ROWS_AT_ONCE).map(({ path }) => path);
        const rows: [at: number, Known][] = JSON.parse(`[${this.#selectMany.get(JSON.stringify(paths)) ?? ''}]`);
        for (const [at, known] of rows) {
          const file = files[first + at]!;
          const isCurrent = isOf(known, file) && known[3] === file.changed;
          if (isCurrent && isDeepEnough(known[4], known[5] ?? USUAL_DEPTH, want)) recalled[first + at] = known[4];
        }
      }
      return recalled;
    };
    return this.#tolerantly(recallAll) ?? [];
  }

  remember(entries: readonly Remembered[], depth: Depth): void {
    const unusual = isDeepStrictEqual(depth, USUAL_DEPTH) ? undefined : depth;
    this.#write(() => entries.forEach(({ file, facts }) => this.#put(file, facts, unusual)));
  }

  /** Carries rows over to the new names of files that were renamed. */
  renamed(moves: readonly { from: string; to: FoundFile }[]): void {
    this.#write(() => {
      for (const { from, to } of moves) {
        const known = this.#known(from, to);
        this.#delete.run(from);
        // What a file is taken for depends on whether its name is an archive's.
        if (known && formatOf(from) === formatOf(to.path)) this.#put(to, known[4], known[5]);
      }
    });
  }

  forget(paths: readonly string[]): void {
    this.#write(() => paths.forEach((path) => this.#delete.run(path)));
  }

  #known(path: string, file: FoundFile): Known | undefined {
    const json = this.#select.get(path) as string | undefined;
    const known: Known | undefined = json && JSON.parse(json);
    return known && isOf(known, file) ? known : undefined;
  }

  #put({ path, size, modified, changed }: FoundFile, facts: Facts, depth?: Depth): void {
    const known: Known = [EDITION, size, modified, changed, facts];
    if (depth) known[5] = depth;
    this.#upsert.run(path, JSON.stringify(known));
  }

  #write(change: () => void): void {
    this.#tolerantly(() => this.#database.transaction(change).immediate());
  }

  /** Runs `use`, and ignores a failure of the database: a full, locked or damaged cache must not stop a run. */
  #tolerantly<T>(use: () => T): T | undefined {
    try {
      return use();
    } catch (error) {
      if (!(error instanceof SyntaxError) && !errorCode(error)?.startsWith('SQLITE_')) throw error;
      if (isDamage(error)) emptyIfDamaged(this.#database);
    }
  }
}
