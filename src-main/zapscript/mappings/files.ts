import path from 'node:path';

import * as v from 'valibot';

import { problemAt } from '../../base/index.ts';
import { extensionOf, findFiles, readToml, statOf } from '../../files/index.ts';
import { type Rule, testOf, type Token } from './rule.ts';

const MAX_FILE_BYTES = 8 << 20;
const FIELDS = { id: 'uid', uid: 'uid', value: 'text', text: 'text', data: 'data', '': 'uid' } as const;

const FileSchema = v.object({ mappings: v.optional(v.object({ entry: v.optional(v.array(v.unknown()), []) }), {}) });
const EntrySchema = v.object(
  {
    token_key: v.optional(
      v.picklist(Object.keys(FIELDS) as (keyof typeof FIELDS)[], 'it can be id, value or data'),
      '',
    ),
    match_pattern: v.string('it must be a text, in quotes'),
    zapscript: v.string('it must be a text, in quotes'),
  },
  'it is missing',
);

export interface FileMapping extends Rule {
  file: string;
}

export interface LoadedMappings {
  mappings: { mapping: FileMapping; test(token: Token): boolean }[];
  /** One bad file or entry does not stop the others. */
  problems: string[];
}

function ruleOf(entry: unknown): Rule {
  const parsed = v.safeParse(EntrySchema, entry);
  if (!parsed.success) throw new Error(`${v.getDotPath(parsed.issues[0]) ?? 'its table'}: ${parsed.issues[0].message}`);
  const { token_key: key, match_pattern: pattern, zapscript: script } = parsed.output;
  if (/^\/.+\/$/s.test(pattern)) return { field: FIELDS[key], match: 'regex', pattern: pattern.slice(1, -1), script };
  return { field: FIELDS[key], match: pattern.includes('*') ? 'glob' : 'exact', pattern, script };
}

function load(files: readonly { path: string; size: number }[]): LoadedMappings {
  const loaded: LoadedMappings = { mappings: [], problems: [] };
  const attempt = (file: string, where: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      loaded.problems.push(`${file}: ${where}${problemAt(file, error).reason}`);
    }
  };
  for (const { path: file, size } of files) {
    attempt(file, '', () => {
      if (size > MAX_FILE_BYTES)
        throw new Error(`refused: a mappings file may have at most ${MAX_FILE_BYTES >> 20} MB`);
      const table = readToml(file);
      const entries = v.is(FileSchema, table) ? v.parse(FileSchema, table).mappings.entry : [];
      if (entries.length === 0 && Object.keys(table).length > 0) throw new Error('it has no [[mappings.entry]]');
      entries.forEach((entry, at) =>
        attempt(file, `entry ${at + 1}: `, () => {
          const rule = ruleOf(entry);
          loaded.mappings.push({ mapping: { ...rule, file }, test: testOf(rule) });
        }),
      );
    });
  }
  return loaded;
}

/** The TOML files in `mappings` in Cartwright's home. They are read again whenever one has changed. */
export class MappingFiles {
  readonly folder: string;
  #known?: { stamps: string; loaded: LoadedMappings };

  constructor(home: string) {
    this.folder = path.join(home, 'mappings');
  }

  current(): LoadedMappings {
    const files = (statOf(this.folder) ? findFiles([this.folder]).files : [])
      .filter((file) => extensionOf(file.path) === '.toml')
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    const stamps = JSON.stringify(files.map(({ path, size, modified }) => [path, size, modified]));
    if (stamps !== this.#known?.stamps) this.#known = { stamps, loaded: load(files) };
    return this.#known.loaded;
  }

  forget(): void {
    this.#known = undefined;
  }
}
