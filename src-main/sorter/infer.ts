// With no DAT, makes one from what the inputs are.

import path from 'node:path';

import type { Dat, Game, Rom } from '../dat/index.ts';
import { extensionOf, folderOf, isSheet, layoutOf, splitExtension } from '../files/index.ts';
import { type FolderGame, folderGameAt, gameNameOf, isDeviceFile, isStartableKind, kindOf } from '../games/index.ts';
import { legalPath } from '../output-path/index.ts';
import { systemByDatName, systemByExtension, systemByFolder } from '../systems/index.ts';
import { type InputDisc, type InputFiles, NUMBERED_TRACK, sheetNaming } from './input-files.ts';
import { wholeRom } from './match.ts';
import { append, groupBy, type OwnedRom, type InferredGame, type InputFile, romOf } from './model.ts';

export interface InferOptions {
  /** A subfolder of loose files is one game, whatever is in it. */
  foldersAreGames: boolean;
  /** Games are to be written, so what only goes along with one is no game, and a sheet must name its tracks rightly. */
  isWriting: boolean;
  isExtracting: boolean;
  /** Links that lead to other inputs, which a move points to the new place and does not copy. */
  links: ReadonlySet<InputFile>;
}

/** Merges games of one name and the same contents: the user has that game more than once. */
function withoutRepeats(games: Game[], pinned: Map<Rom, OwnedRom[]>): Game[] {
  const firsts = new Map<string, Rom[]>();
  return games.filter(({ name, roms }) => {
    const own = roms.filter((rom) => roms.length === 1 || !isSheet(rom.name)).sort((a, b) => a.crc! - b.crc!);
    if (own.some(({ crc, sha1 }) => (crc ?? sha1) === undefined)) return true;
    const key = [name, ...own.map(({ size, crc, sha1 }) => `${size} ${crc ?? sha1}`)].join('/');
    const first = firsts.get(key);
    first?.forEach((rom, at) => pinned.get(rom)!.push(...pinned.get(own[at]!)!));
    return !first && firsts.set(key, own);
  });
}

/** Recognises a game's console by its files' extensions or else its folders. In a folder of arcade sets, only that counts. */
function systemOf({ root, folder }: InputFile, roms: readonly Rom[]): string | undefined {
  const named = folder.split('/').map(systemByFolder).findLast(Boolean) ?? systemByDatName(path.basename(root));
  if (named?.hasSets && roms.length > 1) return named.id;
  return (roms.map(({ name }) => systemByExtension(extensionOf(name))).find(Boolean) ?? named)?.id;
}

/** Finds the games among the files of one input folder. */
class GameInference {
  readonly #files: InputFiles;
  readonly #pinned: Map<Rom, OwnedRom[]>;
  readonly #options: InferOptions;
  readonly #folderGames = new Map<string, (FolderGame & { folder: string }) | undefined>();

  constructor(files: InputFiles, pinned: Map<Rom, OwnedRom[]>, options: InferOptions) {
    this.#files = files;
    this.#pinned = pinned;
    this.#options = options;
  }

  async gamesAmong(inputs: readonly InputFile[]): Promise<Game[]> {
    const discs = new Set<InputDisc>();
    const archives: InputFile[] = [];
    const loose: InputFile[] = [];
    const inFolderGames = new Map<FolderGame & { folder: string }, InputFile[]>();
    for (const file of inputs) {
      const { archive, whole, damage } = file.facts;
      const folderGame = this.#folderGameAround(folderOf(file.path), file.root);
      const own = this.#files.looseDiscsOf(file).filter((disc) => this.#isGame(disc));
      if (folderGame) append(inFolderGames, folderGame, file);
      else if (own.length > 0) own.forEach((disc) => discs.add(disc));
      else if (this.#options.links.has(file)) continue;
      else if (archive && !archive.disguised && !damage) archives.push(file);
      else if (whole && (!damage || archive?.disguised)) loose.push(file);
    }
    // A loose disc comes before any CHD of it, whose sheet is only made up.
    const games = Array.from(discs, (disc) => this.#discGame(disc));
    for (const file of archives) games.push(await this.#archiveGame(file));
    for (const [found, members] of inFolderGames) games.push(this.#folderGame(found, members));
    const all = withoutRepeats(games.concat(this.#looseGames(loose)), this.#pinned);
    return all.sort((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0));
  }

  /** Tells whether a disc counts as one game. dir2dat lists the files of one that lacks a track separately. */
  #isGame({ sheet, tracks }: InputDisc): boolean {
    return this.#options.isWriting || (!!sheet && tracks.every(({ owned }) => owned));
  }

  #pin(owned: OwnedRom | undefined, name: string): Rom {
    const rom = owned ? romOf(owned, name) : { name };
    this.#pinned.set(rom, owned ? [owned] : []);
    return rom;
  }

  #game(file: InputFile, roms: Rom[]): InferredGame {
    const name = gameNameOf(file.path, file.root);
    const isGame = ['game', 'sheet', 'unknown'].includes(kindOf(file.path)) && !isDeviceFile(path.basename(file.path));
    const game: InferredGame = { name, roms, system: isGame ? systemOf(file, roms) : '' };
    if (name !== splitExtension(path.basename(file.path))[0]) game.folder = 'named';
    return game;
  }

  #discRoms(disc: InputDisc, folder = ''): Rom[] {
    const { sheet, tracks } = disc;
    const fitting = (name: string): string => legalPath(name.startsWith('../') ? path.posix.basename(name) : name);
    const names = tracks.map(({ name }) => (this.#options.isWriting ? fitting(name) : name));
    const roms = tracks.map(({ owned }, at) => this.#pin(owned, path.posix.join(folder, names[at]!)));
    if (!sheet) return roms;
    const owned = this.#options.isWriting ? sheetNaming(disc, names) : sheet;
    return [this.#pin(owned, sheet.entry ?? path.basename(sheet.file.path)), ...roms];
  }

  #discGame(disc: InputDisc): Game {
    const { file } = disc.sheet ?? disc.tracks[0]!.owned!;
    const game = this.#game(file, this.#discRoms(disc));
    if (!disc.sheet) game.name = NUMBERED_TRACK.exec(path.basename(file.path))![1] || game.name;
    return game;
  }

  async #archiveGame(file: InputFile): Promise<Game> {
    const { format, entries, diskSha1 } = file.facts.archive!;
    // A hard disk or a laserdisc is of use only as a CHD.
    if (diskSha1 && entries.every(({ name }) => name.endsWith('.img'))) {
      const disk: Rom = { name: path.basename(file.path), sha1: diskSha1, disk: true };
      this.#pinned.set(disk, [wholeRom(file)]);
      return this.#game(file, [disk]);
    }
    // A GD-ROM's CHD offers its disc in two forms.
    const wanted = entries.filter(({ name }) => format !== 'chd' || layoutOf(name) === layoutOf(entries[0]!.name));
    const needsNewNames = wanted.some(({ name }) => legalPath(name) !== name);
    const discs = this.#options.isExtracting && format !== 'chd' ? await this.#files.discsIn(file, needsNewNames) : [];
    const roms = discs
      .filter(({ parsed, tracks }) => parsed && tracks.every(({ owned }) => owned))
      .flatMap((disc) => this.#discRoms(disc, path.posix.dirname(disc.sheet!.entry!)));
    const taken = new Set(roms.map((rom) => this.#pinned.get(rom)![0]!.contents));
    for (const contents of wanted) {
      if (!taken.has(contents))
        roms.push(this.#pin({ file, entry: contents.name, contents, sums: contents }, contents.name));
    }
    return this.#game(file, roms);
  }

  /** Gives the outermost folder, from the input's own down to this one, that is one game. */
  #folderGameAround(folder: string, root: string): (FolderGame & { folder: string }) | undefined {
    if (!this.#folderGames.has(folder)) {
      const outer = folder.length > root.length ? this.#folderGameAround(path.dirname(folder), root) : undefined;
      const own = outer ? undefined : folderGameAt(folder, this.#files.finder.listings);
      this.#folderGames.set(folder, outer ?? (own && { ...own, folder }));
    }
    return this.#folderGames.get(folder);
  }

  #folderGame({ name, system, folder }: FolderGame & { folder: string }, members: InputFile[]): InferredGame {
    const roms = members.map((file) => this.#pin(wholeRom(file), path.relative(folder, file.path)));
    // Frontends know some by their folder's extension.
    const hasExtension = name !== path.basename(folder);
    return {
      name: hasExtension ? path.basename(folder) : name,
      roms,
      system: system ?? systemOf(members[0]!, []),
      folder: 'oneGame',
    };
  }

  #looseGames(loose: readonly InputFile[]): Game[] {
    const { finder } = this.#files;
    const attached = new Set<string>();
    for (const folder of new Set(this.#options.isWriting ? loose.map((file) => folderOf(file.path)) : [])) {
      // A folder such as "saves" belongs to the games in the one above it.
      for (const owners of [folder, path.dirname(folder), path.resolve(folder, '../..')]) {
        for (const [game, namesakes] of finder.namesakesIn(owners))
          if (this.#files.at(game)) for (const { file } of namesakes) attached.add(file);
      }
    }
    const isPlaylistOfInputs = ({ path: file }: InputFile): boolean =>
      this.#options.isWriting &&
      kindOf(file) === 'playlist' &&
      !!finder.sheet(file)?.references.some((reference) => this.#files.at(reference.file ?? ''));
    const hasSidecars = (file: InputFile): boolean =>
      this.#options.isWriting &&
      isStartableKind(kindOf(file.path)) &&
      this.#files.sidecarsOf(wholeRom(file)).length > 0;

    const groups = new Map<string | InputFile, InputFile[]>();
    for (const file of loose) {
      const isInFolder = this.#options.foldersAreGames && file.folder !== '' && !hasSidecars(file);
      append(groups, isInFolder ? file.folder : file, file);
    }
    return [...groups.values()].flatMap((group): InferredGame[] => {
      const members = group.filter((file) => !attached.has(file.path) && !isPlaylistOfInputs(file));
      const roms = members.map((file) => this.#pin(wholeRom(file), path.basename(file.path)));
      if (members.length === 0) return [];
      if (group.length === 1) return [this.#game(members[0]!, roms)];
      const system = members.length === 1 ? this.#game(members[0]!, roms).system : '';
      return [{ name: path.basename(group[0]!.folder), roms, system, folder: 'mixed' }];
    });
  }
}

/**
 * Makes a DAT for each input folder from what is in it, and pins each ROM to its file. An archive is a game; so is a
 * sheet with its tracks, and so may a subfolder be.
 */
export async function inferDats(
  inputs: readonly InputFile[],
  { files, pinned }: { files: InputFiles; pinned: Map<Rom, OwnedRom[]> },
  options: InferOptions,
): Promise<Dat[]> {
  const byRoot = groupBy(inputs, (file) => file.root);
  const dats: Dat[] = [];
  for (const [root, inside] of byRoot) {
    const name = path.basename(root) || 'ROMs';
    const games = await new GameInference(files, pinned, options).gamesAmong(inside);
    dats.push({ name, description: name, source: root, games, isInferred: true });
  }
  return dats;
}
