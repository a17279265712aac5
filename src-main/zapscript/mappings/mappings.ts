import { UserError } from '../../base/index.ts';
import type { Database } from '../../store/index.ts';
import { parseScript } from '../language/index.ts';
import { type FileMapping, type LoadedMappings, MappingFiles } from './files.ts';
import { type Rule, testOf, type Token } from './rule.ts';

export interface MappingDraft extends Rule {
  label: string;
  enabled: boolean;
}

export interface Mapping extends MappingDraft {
  id: number;
  added: number;
}

export interface AllMappings {
  stored: Mapping[];
  fromFiles: FileMapping[];
  problems: string[];
  folder: string;
}

/** The user's mappings: those in the database, which win, and those in files. */
export class Mappings {
  readonly #database: Database;
  readonly #files: MappingFiles;
  readonly #tests = new Map<string, (token: Token) => boolean>();
  #reported?: LoadedMappings;

  constructor(home: string, userData: Database) {
    this.#database = userData;
    this.#files = new MappingFiles(home);
  }

  all(): AllMappings {
    const { mappings, problems } = this.#files.current();
    const fromFiles = mappings.map(({ mapping }) => mapping);
    return { stored: this.#stored(), fromFiles, problems, folder: this.#files.folder };
  }

  /** The script of the first mapping that matches. A fault in the files is told once for each time that they change. */
  lookUp(token: Token): { script?: string; problems: string[] } {
    const loaded = this.#files.current();
    const problems = loaded === this.#reported ? [] : loaded.problems;
    this.#reported = loaded;
    const found =
      this.#stored().find((mapping) => mapping.enabled && this.#testOf(mapping)(token)) ??
      loaded.mappings.find(({ test }) => test(token))?.mapping;
    return { script: found?.script, problems };
  }

  add(draft: MappingDraft): number {
    const sql = `INSERT INTO mappings (added, label, enabled, field, match, pattern, script)
                 VALUES (@added, @label, @enabled, @field, @match, @pattern, @script)`;
    return Number(this.#database.prepare(sql).run(this.#row({ ...draft, added: Date.now() })).lastInsertRowid);
  }

  update(id: number, changes: Partial<MappingDraft>): void {
    const before = this.#stored().find((mapping) => mapping.id === id);
    if (!before) throw new UserError(`There is no mapping ${id}.`);
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    const sql = `UPDATE mappings SET label = @label, enabled = @enabled, field = @field, match = @match,
                 pattern = @pattern, script = @script WHERE id = @id`;
    this.#database.prepare(sql).run(this.#row({ ...before, ...Object.fromEntries(given), id }));
  }

  delete(id: number): void {
    if (this.#database.prepare('DELETE FROM mappings WHERE id = ?').run(id).changes === 0)
      throw new UserError(`There is no mapping ${id}.`);
  }

  reload(): void {
    this.#files.forget();
  }

  #stored(): Mapping[] {
    const rows = this.#database.prepare('SELECT * FROM mappings ORDER BY id').all() as Mapping[];
    return rows.map((row) => ({ ...row, enabled: !!row.enabled }));
  }

  #row<T extends MappingDraft>(mapping: T): object {
    try {
      this.#testOf(mapping);
      parseScript(mapping.script);
    } catch (error) {
      throw new UserError(`The mapping was not saved: ${(error as Error).message}`);
    }
    return { ...mapping, enabled: Number(mapping.enabled) };
  }

  #testOf(rule: Rule): (token: Token) => boolean {
    const key = `${rule.field} ${rule.match} ${rule.pattern}`;
    return this.#tests.get(key) ?? this.#tests.set(key, testOf(rule)).get(key)!;
  }
}
