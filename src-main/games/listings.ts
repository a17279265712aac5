import fs from 'node:fs';
import path from 'node:path';

import { folded, statOf } from '../files/index.ts';

/** The names in one folder. */
export interface Listing {
  files: readonly string[];
  folders: readonly string[];
}

export interface FileTree {
  list(folder: string): Listing;
  /** Gives the bytes of a sheet or playlist, or nothing if it cannot be read. */
  read(file: string): Buffer | undefined;
}

export const MAX_SHEET_BYTES = 1 << 20;
const EMPTY: Listing = { files: [], folders: [] };

const DISK: FileTree = {
  list(folder) {
    const files: string[] = [];
    const folders: string[] = [];
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const kind = entry.isSymbolicLink() ? statOf(path.join(folder, entry.name)) : entry;
        if (kind?.isFile()) files.push(entry.name);
        else if (kind?.isDirectory()) folders.push(entry.name);
      }
    } catch {
      // Whoever walks the folders reports one that cannot be read.
    }
    return { files, folders };
  },
  read(file) {
    try {
      const stats = fs.statSync(file);
      return stats.isFile() && stats.size <= MAX_SHEET_BYTES ? fs.readFileSync(file) : undefined;
    } catch {
      return undefined;
    }
  },
};

/** Makes a tree of an archive's entries, at paths below the archive's own. `sheets` has the bytes of some, by entry. */
export function archiveTree(
  archive: string,
  entries: readonly string[],
  sheets: ReadonlyMap<string, Buffer>,
): FileTree {
  const listings = new Map<string, { files: string[]; folders: string[] }>([[archive, { files: [], folders: [] }]]);
  const bytes = new Map<string, Buffer | undefined>();
  for (const entry of entries) {
    const steps = entry.split('/');
    if (steps.some((step) => ['', '.', '..'].includes(step))) continue;
    let folder = archive;
    for (const step of steps.slice(0, -1)) {
      const inner = path.join(folder, step);
      if (!listings.has(inner)) {
        listings.get(folder)!.folders.push(step);
        listings.set(inner, { files: [], folders: [] });
      }
      folder = inner;
    }
    listings.get(folder)!.files.push(steps.at(-1)!);
    bytes.set(path.join(archive, entry), sheets.get(entry));
  }
  return { list: (folder) => listings.get(folder) ?? EMPTY, read: (file) => bytes.get(file) };
}

const withoutAccents = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The ways in which two names can count as one, the strictest first. */
const SPELLINGS = [(name: string): string => name, folded, withoutAccents];

/** Reads folders, each only once, and finds files in them as emulators do. Make a new one when the disk may have changed. */
export class Listings {
  readonly #tree: FileTree;
  readonly #listings = new Map<string, Listing>();
  readonly #indexes = new WeakMap<readonly string[], Map<string, string>[]>();

  constructor(tree = DISK) {
    this.#tree = tree;
  }

  of(folder: string): Listing {
    let listing = this.#listings.get(folder);
    if (!listing) this.#listings.set(folder, (listing = this.#tree.list(folder)));
    return listing;
  }

  /** Takes the listing of a folder that the caller has read already. */
  remember(folder: string, listing: Listing): this {
    this.#listings.set(folder, listing);
    return this;
  }

  read(file: string): Buffer | undefined {
    return this.#tree.read(file);
  }

  /** Finds a file by a relative path with `/` between its steps, whatever its case and accents. */
  find(start: string, relative: string): string | undefined {
    const steps = relative.split('/').filter((step) => step !== '' && step !== '.');
    let at = start;
    for (const [index, step] of steps.entries()) {
      const isLast = index === steps.length - 1;
      const name = step === '..' && !isLast ? step : this.#spelled(this.of(at)[isLast ? 'files' : 'folders'], step);
      if (name === undefined) return undefined;
      at = path.join(at, name);
    }
    return steps.length > 0 ? at : undefined;
  }

  #spelled(names: readonly string[], wanted: string): string | undefined {
    let indexes = this.#indexes.get(names);
    if (!indexes) this.#indexes.set(names, (indexes = []));
    for (const [at, spell] of SPELLINGS.entries()) {
      const found = (indexes[at] ??= new Map(names.map((name) => [spell(name), name]))).get(spell(wanted));
      if (found !== undefined) return found;
    }
    return undefined;
  }
}
