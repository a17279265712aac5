import {
  type Depth,
  type Facts,
  folderOf,
  formatOf,
  FORMATS,
  type FoundFile,
  foundFile,
  isSheet,
  isWholeFile,
  joined,
  occupantOf,
  type ScannedFile,
  scanFiles,
  type ScanContext,
  statOf,
} from '../files/index.ts';
import type { PlacedOutput } from './model.ts';

/** What stands at a path that the plan wants. It has no facts if it could not be read, or had no need to be. */
export interface Occupant extends FoundFile {
  facts?: Facts;
  isFolder?: true;
}

/** What the output folder holds already, at the paths that matter. */
export class Existing {
  readonly #occupants = new Map<string, Occupant | undefined>();
  readonly #folders = new Map<string, boolean>();
  readonly #depth: Depth;
  readonly #context: ScanContext;

  constructor(known: Iterable<ScannedFile>, depth: Depth, context: ScanContext) {
    for (const file of known) this.#occupants.set(file.path, file);
    this.#depth = depth;
    this.#context = context;
  }

  /** Looks at the paths that it has not seen yet. */
  async look(outputs: readonly PlacedOutput[]): Promise<void> {
    const toRead: Occupant[] = [];
    for (const { path } of outputs) {
      if (!this.#mayHold(folderOf(path)) || this.#occupants.has(path)) continue;
      const occupant = this.#occupantAt(path);
      this.#occupants.set(path, occupant);
      if (occupant && !occupant.isFolder) toRead.push(occupant);
    }
    if (toRead.length === 0) return;
    // A ROM that is itself an archive is known by its own bytes.
    const wholes = new Set(
      outputs
        .filter(({ packed, path, pieces }) => !packed && formatOf(path) && !pieces[0]?.rom.disk)
        .map(({ path }) => path),
    );
    for (const wholeArchives of [false, true]) {
      const files = toRead.filter(({ path }) => wholes.has(path) === wholeArchives);
      await scanFiles(files, { ...this.#depth, wholeArchives }, this.#context);
    }
  }

  at(file: string): Occupant | undefined {
    return this.#occupants.get(file);
  }

  /** Whether the output's path holds its contents already, however they are compressed. */
  holds({ path, packed, pieces, content }: PlacedOutput): boolean {
    const occupant = this.at(path);
    if (!occupant?.facts) return false;
    const { whole, archive, damage } = occupant.facts;
    const original = 'source' in content ? content.source : undefined;
    if (original?.path === path && original.size === occupant.size && isWholeFile(original)) return true;
    if (!packed) {
      const { rom, source } = pieces[0]!;
      if (rom.disk) return archive?.diskSha1 === (rom.sha1 ?? rom.md5);
      return whole?.size === source.size && whole.crc === source.crc;
    }
    if (!archive || damage) return false;
    if (archive.format === 'chd') {
      // Its sheet is made up from its name, and a single image comes out of it cut into tracks.
      const tracks = pieces.filter(({ name }) => !isSheet(name)).map(({ source }) => source);
      const held = archive.entries.filter(({ name }) => !isSheet(name));
      const forms = [...held, joined(held)];
      return tracks.every(({ size, crc }) => forms.some((form) => form.size === size && form.crc === crc));
    }
    const sumOf = ({ size, crc }: { size: number; crc?: number }): string => `${size} ${crc}`;
    const wanted = original
      ? pieces.find(({ owned }) => owned)!.owned!.file.facts.archive!.entries
      : pieces.map(({ name, source }) => ({ name, ...source }));
    const named = FORMATS[archive.format].named;
    const listOf = (entries: readonly { name: string; size: number; crc?: number }[]): string =>
      entries
        .map((entry) => `${named ? entry.name : ''} ${sumOf(entry)}`)
        .sort()
        .join('\n');
    return archive.entries.length === wanted.length && listOf(archive.entries) === listOf(wanted);
  }

  /** Tells whether a folder exists. If it does not, none of its files need be looked for. */
  #mayHold(folder: string): boolean {
    let exists = this.#folders.get(folder);
    if (exists === undefined) this.#folders.set(folder, (exists = !!this.#occupantAt(folder)));
    return exists;
  }

  #occupantAt(file: string): Occupant | undefined {
    try {
      const direct = occupantOf(file);
      if (!direct) return undefined;
      const stats = (direct.isSymbolicLink() && statOf(file)) || direct;
      const occupant: Occupant = foundFile(file, stats);
      if (direct.isSymbolicLink()) occupant.link = true;
      if (!stats.isFile() && !stats.isSymbolicLink()) occupant.isFolder = true;
      return occupant;
    } catch {
      // A folder that may not be entered: the write will fail, and say so.
      return undefined;
    }
  }
}
