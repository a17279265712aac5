// What the inputs are to each other: sheets and their tracks, games and their sidecars.

import path from 'node:path';

import { naturally } from '../base/index.ts';
import { collect, folded, folderOf, layoutOf, OpenArchives, splitExtension, sumOfText } from '../files/index.ts';
import {
  archiveTree,
  GameFinder,
  kindOf,
  Listings,
  MAX_SHEET_BYTES,
  type Namesake,
  rewriteSheet,
  type Sheet,
} from '../games/index.ts';
import { wholeRom } from './match.ts';
import { append, type InputFile, type OwnedRom } from './model.ts';

export interface Track {
  /** From the sheet's folder, with `/` between the steps. */
  name: string;
  /** Absent when the track is not among the inputs. */
  owned?: OwnedRom;
}

/** A disc as it lies among the inputs: loose, in an archive or in a CHD. */
export interface InputDisc {
  /** Absent for numbered tracks that came without one. */
  sheet?: OwnedRom;
  /** Absent where the sheet was not read, as that of a CHD never is. */
  parsed?: Sheet;
  tracks: Track[];
}

export interface Sidecar extends Namesake {
  owned: OwnedRom;
}

/** Redump's and TOSEC's way to number a track. The groups are what comes before it, and the number. */
export const NUMBERED_TRACK = /^(.*?) ?\(Track (\d+)(?: of \d+)?\)\.\w+$/i;
const TRACK_FILE = /\.(?:bin|raw|iso|img|wav|mp3|ogg|flac)$/i;

const withSlashes = (relative: string): string => relative.split(path.sep).join('/');

/** Gives an owned ROM's path, which for an entry is below its archive's. */
export const pathOf = ({ file, entry }: OwnedRom): string =>
  entry === undefined ? file.path : path.join(file.path, entry);

function entryRoms(file: InputFile): OwnedRom[] {
  return (file.facts.archive?.entries ?? []).map((contents) => ({
    file,
    entry: contents.name,
    contents,
    sums: contents,
  }));
}

/** Gives the sheet's owned ROM as it must be for its tracks to have these names. */
export function sheetNaming({ sheet, parsed, tracks }: InputDisc, names: readonly string[]): OwnedRom {
  const folder = path.dirname(parsed?.path ?? '');
  const newName = ({ name, file }: Sheet['references'][number]): string =>
    names[tracks.findIndex((track) => track.name === (file ? withSlashes(path.relative(folder, file)) : name))]!;
  const text = parsed && rewriteSheet(parsed, parsed.references.map(newName));
  return text === undefined ? sheet! : { ...sheet!, sums: sumOfText(text), text, isRewritten: true };
}

export class InputFiles {
  readonly finder = new GameFinder(new Listings(), { subfolders: true });
  readonly #byPath = new Map<string, InputFile>();
  /** The loose discs, under the path of each of their files. */
  readonly #looseDiscs = new Map<string, InputDisc[]>();
  readonly #archiveFinders = new Map<InputFile, GameFinder>();
  readonly #archiveDiscs = new Map<InputFile, InputDisc[]>();
  readonly #scratch?: string;
  /** False while nothing among the inputs is a disc of several files, which spares a search of every DAT. */
  hasDiscs = false;
  hasSidecars = false;

  constructor(scratch?: string) {
    this.#scratch = scratch;
  }

  add(files: readonly InputFile[]): this {
    const sheets: InputFile[] = [];
    const numbered = new Map<string, InputFile[]>();
    for (const file of files) {
      this.#byPath.set(file.path, file);
      const kind = kindOf(file.path);
      if (kind === 'sheet' && file.facts.whole) sheets.push(file);
      else if (kind === 'sidecar') this.hasSidecars = true;
      const stem = file.facts.whole && NUMBERED_TRACK.exec(file.path)?.[1];
      if (stem) append(numbered, folded(stem), file);
      for (const { name } of file.facts.archive?.entries ?? []) {
        const entryKind = kindOf(name);
        if (entryKind === 'sheet') this.hasDiscs = true;
        else if (entryKind === 'sidecar') this.hasSidecars = true;
      }
    }
    for (const file of sheets) {
      const parsed = this.finder.sheet(file.path);
      if (parsed) this.#addLoose(discOfSheet(wholeRom(file), parsed, (track) => this.#looseRom(track)));
    }
    for (const tracks of numbered.values()) {
      if (tracks.some((file) => this.#looseDiscs.has(file.path))) continue;
      const inOrder = tracks.toSorted((a, b) => naturally(a.path, b.path));
      this.#addLoose({
        tracks: inOrder.map((file) => ({ name: path.basename(file.path), owned: wholeRom(file) })),
      });
    }
    return this;
  }

  at(file: string): InputFile | undefined {
    return this.#byPath.get(file);
  }

  /** Gives the file at a path if it is a sheet, or the sheets in it if it is an archive. */
  sheetsIn(at: string): OwnedRom[] {
    const file = this.#byPath.get(at);
    const ownedRoms = !file ? [] : file.facts.archive ? entryRoms(file) : [wholeRom(file)];
    return ownedRoms.filter((owned) => kindOf(owned.entry ?? at) === 'sheet');
  }

  /** Gives the loose discs of which a file is the sheet or a track. */
  looseDiscsOf(file: InputFile): InputDisc[] {
    return this.#looseDiscs.get(file.path) ?? [];
  }

  /** Gives the discs of which an owned ROM is a track. */
  async discsOf(owned: OwnedRom, mustRead = false): Promise<InputDisc[]> {
    const discs = owned.entry === undefined ? this.looseDiscsOf(owned.file) : await this.discsIn(owned.file, mustRead);
    return discs.filter(({ tracks }) => tracks.some((track) => track.owned?.contents === owned.contents));
  }

  /**
   * Gives the discs in an archive or a CHD. To reach a sheet in a 7z or a RAR can mean unpacking all its tracks, so the
   * only sheet of one is taken to name them all, unless `mustRead`.
   */
  async discsIn(file: InputFile, mustRead = false): Promise<InputDisc[]> {
    const known = this.#archiveDiscs.get(file);
    if (known && (!mustRead || known.every(({ parsed }) => parsed))) return known;
    const entries = entryRoms(file);
    const sheets = entries.filter(({ entry }) => kindOf(entry!) === 'sheet');
    const format = file.facts.archive?.format;
    const isAssumed = format === 'chd' || (format !== 'zip' && sheets.length === 1 && !mustRead);
    const discs =
      isAssumed || sheets.length === 0
        ? sheets.map((sheet) => assumedDisc(sheet, entries))
        : await this.#readDiscs(file, sheets, entries);
    this.#archiveDiscs.set(file, discs);
    return discs;
  }

  /** Gives the sidecars that lie beside an owned ROM, in its archive or beside that. */
  sidecarsOf(owned: OwnedRom): Sidecar[] {
    const { file, entry } = owned;
    const sidecars: Sidecar[] = [];
    const take = (namesakes: Namesake[], romAt: (path: string) => OwnedRom | undefined): void => {
      for (const namesake of namesakes) {
        const found = namesake.role === 'sidecar' && romAt(namesake.file);
        if (found) sidecars.push({ ...namesake, owned: found });
      }
    };
    if (!this.hasSidecars || file.isInOutput) return sidecars;
    take(this.finder.namesakesOf(file.path), (at) => this.#looseRom(at));
    if (entry === undefined || !file.facts.archive!.entries.some(({ name }) => kindOf(name) === 'sidecar'))
      return sidecars;
    const entries = entryRoms(file);
    if (!this.#archiveFinders.has(file)) this.#archiveFinders.set(file, finderIn(file, entries, new Map()));
    take(this.#archiveFinders.get(file)!.namesakesOf(pathOf(owned)), (at) => entries.find((one) => pathOf(one) === at));
    return sidecars;
  }

  #looseRom(at: string): OwnedRom | undefined {
    const file = this.#byPath.get(at);
    return file?.facts.whole && wholeRom(file);
  }

  #addLoose(disc: InputDisc): void {
    // A sheet none of whose tracks is here, as in a pack of cue sheets, is only a file.
    if (!disc.tracks.some(({ owned }) => owned)) return;
    this.hasDiscs = true;
    for (const owned of [disc.sheet, ...disc.tracks.map((track) => track.owned)]) {
      if (owned) this.#looseDiscs.set(owned.file.path, [...this.looseDiscsOf(owned.file), disc]);
    }
  }

  async #readDiscs(file: InputFile, sheets: OwnedRom[], entries: OwnedRom[]): Promise<InputDisc[]> {
    const bytes = new Map<string, Buffer>();
    const archives = new OpenArchives(this.#scratch);
    try {
      const archive = await archives.open(file.path, file.facts.archive!.format);
      for (const { entry, contents } of sheets)
        if (contents.size <= MAX_SHEET_BYTES) bytes.set(entry!, await collect(archive.read(entry!), contents.size));
    } catch {
      // Its damage is reported when it is written.
      return sheets.map((sheet) => assumedDisc(sheet, entries));
    } finally {
      archives.closeAll();
    }
    const finder = finderIn(file, entries, bytes);
    const byPath = new Map(entries.map((owned) => [pathOf(owned), owned]));
    return sheets.flatMap((sheet) => {
      const parsed = finder.sheet(pathOf(sheet));
      return parsed ? discOfSheet(sheet, parsed, (track) => byPath.get(track)) : [];
    });
  }
}

function finderIn(file: InputFile, entries: readonly OwnedRom[], sheets: Map<string, Buffer>): GameFinder {
  const names = entries.map(({ entry }) => entry!);
  return new GameFinder(new Listings(archiveTree(file.path, names, sheets)));
}

function discOfSheet(sheet: OwnedRom, parsed: Sheet, romAt: (file: string) => OwnedRom | undefined): InputDisc {
  const tracks = new Map<string, Track>();
  for (const reference of parsed.references) {
    const { file } = reference;
    const name = file ? withSlashes(path.relative(folderOf(parsed.path), file)) : reference.name;
    tracks.set(name, { name, owned: file === undefined || file === parsed.path ? undefined : romAt(file) });
  }
  return { sheet, parsed, tracks: [...tracks.values()] };
}

function assumedDisc(sheet: OwnedRom, entries: readonly OwnedRom[]): InputDisc {
  const folder = path.posix.dirname(sheet.entry!);
  // A GD-ROM's CHD offers its disc in two layouts.
  const isOwn = (entry: string): boolean =>
    sheet.file.facts.archive!.format !== 'chd' || layoutOf(entry) === splitExtension(sheet.entry!)[1].slice(1);
  const tracks = entries
    .filter(({ entry }) => TRACK_FILE.test(entry!) && isOwn(entry!))
    .map((owned) => ({ name: path.posix.relative(folder, owned.entry!), owned }));
  return { sheet, tracks: tracks.sort((a, b) => naturally(a.name, b.name)) };
}
