import fs from 'node:fs';
import path from 'node:path';

import { FileError, type Problem, problemAt } from '../base/index.ts';
import { canonical, findFiles, readText, statOf } from '../files/index.ts';
import { systemByDatName } from '../systems/index.ts';
import { type CloneList, parseCloneList } from './clone-list.ts';
import { TitleIndex } from './title-index.ts';

/** Where downloaded lists are kept. */
export const cloneListFolder = (home: string): string => path.join(home, 'clonelists');

const MAX_LIST_BYTES = 32 << 20;

interface Source {
  file: string;
  /** The name of the DAT that it is for. */
  name: string;
  /** The user named this very file, so it is meant even if it does not say for which console. */
  isNamed: boolean;
  list?: CloneList;
}

/** Retool keeps its lists' checksums beside them, in hash.json. */
const isListFile = (file: string): boolean => /^(?!\.|hash\.json$).*\.json$/i.test(path.basename(file));

const withoutCatalogue = (name: string): string => name.replace(/ \((?:No-Intro|Redump)\)$/i, '').toLowerCase();

export function readCloneList(file: string): CloneList {
  try {
    if (fs.statSync(file).size > MAX_LIST_BYTES) throw new Error('it is too large to be a clone list');
    return parseCloneList(readText(file));
  } catch (error) {
    throw FileError.at(file, error);
  }
}

/** The paths of the lists that have been downloaded. */
export function downloadedCloneLists(home: string): string[] {
  const folder = cloneListFolder(home);
  const names = statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
  return names
    .filter(isListFile)
    .sort()
    .map((name) => path.join(folder, name));
}

/** The clone lists that the user names, and then the downloaded ones, which are read when their console is asked for. */
export class CloneLists {
  /** The lists in folders that could not be used. */
  readonly problems: Problem[] = [];
  readonly #sources: Source[] = [];
  readonly #indexes = new Map<string, TitleIndex>();

  /** `paths` are files, folders or globs. A file that is named and is no clone list is an error. */
  constructor(paths: readonly string[] = [], home?: string) {
    const found = findFiles(paths, () => false);
    if (found.unmatched[0]) throw new FileError(found.unmatched[0], 'no such clone list or folder');
    const named = new Set(paths.map((given) => canonical(given)));
    for (const { path: file } of found.files) {
      const isNamed = named.has(canonical(file));
      if (!isNamed && !isListFile(file)) continue;
      const list = isNamed ? readCloneList(file) : this.#tryToRead(file);
      this.#sources.push({ file, name: list.name ?? path.parse(file).name, isNamed, list });
    }
    this.problems.push(...found.problems);
    if (paths[0] && this.#sources.length === 0)
      this.problems.push({ path: paths[0], reason: 'it holds no clone lists' });
    for (const file of home === undefined ? [] : downloadedCloneLists(home))
      this.#sources.push({ file, name: path.parse(file).name, isNamed: false });
  }

  get files(): string[] {
    return this.#sources.map(({ file }) => file);
  }

  /** The titles of a console, by its ID, or else of the DAT of this name. */
  indexFor(system: string | undefined, datName = ''): TitleIndex {
    const key = system ?? `DAT ${datName}`;
    let index = this.#indexes.get(key);
    if (!index) {
      const sources = this.#sources.filter(({ name, isNamed }) => {
        const own = systemByDatName(name)?.id;
        return own ? own === system : isNamed || withoutCatalogue(name) === withoutCatalogue(datName);
      });
      index = new TitleIndex(sources.flatMap((source) => (source.list ??= this.#tryToRead(source.file)).entries));
      this.#indexes.set(key, index);
    }
    return index;
  }

  #tryToRead(file: string): CloneList {
    try {
      return readCloneList(file);
    } catch (error) {
      this.problems.push(problemAt(file, error));
      return { entries: [] };
    }
  }
}
