import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { Cancelled } from '../../base/index.ts';
import { isSystemClutter, isWithin, type Progress, OpenArchives, splitExtension } from '../../files/index.ts';
import { traitsOf } from '../../systems/index.ts';
import { picturesAmong, rankIn } from '../artwork/found-pictures.ts';
import type { LibraryContext } from '../context.ts';
import { type DirectoryFacts, type IndexChange, IndexWriter } from '../database/writer.ts';
import { archiveFormatOf, systemNamed } from './game-systems.ts';
import { type FolderEntries, folderGame, type FoundGame, identify, type FolderFile, stampOf } from './identify.ts';

export interface ScanOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Called whenever a part of the work that the user can see has been saved. */
  onChange?(): void;
}

interface StoredDirectory extends Omit<DirectoryFacts, 'claims'> {
  id: number;
  /** As JSON. */
  claims: string;
  offline: number;
}

/** What a folder takes from those above it. */
interface Inherited {
  root: string;
  system: string;
  rank?: number;
  claims: readonly string[];
  picturesOnly: boolean;
}

/** Raise this when files are told apart in a new way, so that every folder is looked at again. */
const SCAN_VERSION = 3;
const SKIPPED = /^(?:node_modules|bios|firmware|saves?|(?:save)?states|cheats|palettes|manuals|videos|marquees|wheel|fanart|backcovers|physicalmedia|named_logos)$/i; // prettier-ignore
/** Each save packs pages again, so saves are spaced out to take a small share of the time. */
const MIN_BATCH_MS = 2000;
const BATCH_TO_SAVE_RATIO = 5;
const MAX_BATCH_GAMES = 200_000;
const YIELD_EVERY_MS = 100;
/** Stands among a folder's claims for a part that is not there, and may turn up in another folder. */
const ANY_MISSING_PART = '?';

/** Gives the start of the signature of a folder that was read for this system's games. */
export const signatureStart = (system: string, picturesOnly = false): string =>
  `${SCAN_VERSION} ${system} ${picturesOnly} `;

export function list(directory: string): FolderEntries {
  const files: FolderFile[] = [];
  const folders: string[] = [];
  const prefix = path.join(directory, path.sep);
  for (const name of fs.readdirSync(directory)) {
    if (name.startsWith('.')) continue;
    try {
      const stats = fs.statSync(prefix + name);
      if (stats.isFile()) files.push({ name, size: stats.size, stamp: stampOf(stats) });
      else if (stats.isDirectory()) folders.push(name);
    } catch {
      // A broken link, or a file that has just gone.
    }
  }
  return { files, folders };
}

function signatureOf(files: readonly FolderFile[], folders: readonly string[], claims: readonly string[]): string {
  const stamps = new Float64Array(files.map(({ stamp }) => stamp));
  const names = files.map(({ name }) => name);
  return createHash('sha1')
    .update(`${names.join('/')}\0${folders.join('/')}\0${claims}`)
    .update(stamps)
    .digest('base64');
}

/** Scans some folders once. A folder whose listing is unchanged costs no reading and no writing. */
export class Scan {
  readonly #context: LibraryContext;
  readonly #options: ScanOptions;
  readonly #known: Map<string, StoredDirectory>;
  readonly #archives = new OpenArchives();
  readonly #visited = new Set<string>();
  /** The device of each folder that was read. */
  readonly #read = new Map<string, number>();
  readonly #unreachable: string[] = [];
  #pending: IndexChange[] = [];
  #pendingGames = 0;
  #saveAt = Date.now() + MIN_BATCH_MS;
  #yieldAt = 0;
  #files = 0;
  #changed = false;

  constructor(context: LibraryContext, options: ScanOptions) {
    this.#context = context;
    this.#options = options;
    const known = context.index.prepare(
      'SELECT id, path, signature, device, inode, entries, claims_json AS claims, offline FROM directories',
    );
    this.#known = new Map((known.all() as StoredDirectory[]).map((directory) => [directory.path, directory]));
  }

  /** Reads `games` and `media`, and forgets what is outside `kept()`. Tells whether the library changed. */
  async run(games: readonly string[], media: readonly string[], kept: () => string[]): Promise<boolean> {
    const roots = [...games, ...media];
    for (const root of roots) {
      await this.#walk(root, { root, system: '', claims: [], picturesOnly: media.includes(root) });
    }
    const keep = kept();
    for (const known of this.#known.values()) {
      const isIn = (folders: readonly string[]): boolean => folders.some((folder) => isWithin(folder, known.path));
      const wasRead = this.#read.has(known.path);
      if (!wasRead && isIn(keep) && !isIn(roots)) continue;
      const offline = !wasRead && isIn(keep) && (isIn(this.#unreachable) || this.#wasOnOtherDrive(known));
      if (!wasRead && !offline) this.#pending.push((writer) => writer.remove(known.id));
      else if (offline !== !!known.offline) this.#pending.push((writer) => writer.setOffline(known.id, offline));
    }
    this.#save();
    return this.#changed;
  }

  /** Tells whether a missing folder was on another drive. Desktops remove a drive's mount point with the drive. */
  #wasOnOtherDrive({ path: missing, device }: StoredDirectory): boolean {
    for (let above = missing; above !== path.dirname(above); above = path.dirname(above)) {
      if (this.#read.has(above))
        return device !== (this.#known.get(above)?.device ?? device) && !fs.existsSync(missing);
    }
    return false;
  }

  async #walk(directory: string, above: Inherited): Promise<void> {
    await this.#yieldIfDue();
    const known = this.#known.get(directory);
    let stats, files, folders;
    try {
      const real = fs.realpathSync.native(directory);
      // A link to a folder that is read under its own name would give every game twice.
      if (this.#visited.has(real) || (real !== directory && directory !== above.root && isWithin(above.root, real)))
        return;
      this.#visited.add(real);
      stats = fs.statSync(directory);
      ({ files, folders } = list(directory));
    } catch {
      this.#unreachable.push(directory);
      return;
    }
    const entries = files.length + folders.length;
    const { dev: device, ino: inode } = stats;
    // An emptied folder is still the same folder. A mount point without its drive is another.
    const isAnother = known && (known.device !== device || (directory === above.root && known.inode !== inode));
    if (entries === 0 && isAnother && known.entries > 0) return void this.#unreachable.push(directory);
    this.#read.set(directory, device);
    this.#files += files.length;

    const name = path.basename(directory);
    const { root, picturesOnly } = above;
    const system = systemNamed(name, () => files) ?? above.system;
    const rank = rankIn(name, above.rank);
    const inside = path.join(directory, path.sep).toLowerCase();
    const inherited = above.claims.filter((claim) => claim.startsWith(inside));
    const prefix = signatureStart(system, picturesOnly);
    const signature = `${prefix}${rank} ${signatureOf(files, folders, inherited)}`;
    let claims: string[] = JSON.parse(known?.claims ?? '[]');

    const mayBeGame = !picturesOnly && (directory !== root || folders.length === 0);
    const whole = mayBeGame ? folderGame(directory, { files, folders }, system) : undefined;
    // A sheet's parts in other folders can come, go and change without this one's listing changing.
    if (signature !== known?.signature || isAnother || claims.length > 0) {
      const claimed = new Set(inherited);
      const isKnown = !!known?.signature.startsWith(prefix);
      const recall = isKnown ? this.#recallIn(known!.id) : undefined;
      const folderContext = { directory, root, system, claims: claimed, archives: this.#archives, recall };
      const games = picturesOnly ? [] : whole ? [whole] : await identify(files, folderContext);
      const isElsewhere = (claim: string): boolean =>
        !claim.startsWith(inside) || claim.includes(path.sep, inside.length);
      claims = [...claimed].filter(isElsewhere);
      if (games.some(({ file, lacks }) => lacks?.length && !archiveFormatOf(file))) claims.push(ANY_MISSING_PART);
      const pictures = picturesAmong(files, directory, rank, root);
      const isFromOlderScan = !!known && !known.signature.startsWith(`${SCAN_VERSION} `);
      const facts: DirectoryFacts = { path: directory, signature, device, inode, entries, claims };
      this.#pending.push((writer) => writer.put({ ...facts, system, games, pictures, isFromOlderScan }));
      this.#pendingGames += games.length;
      if (Date.now() > this.#saveAt || this.#pendingGames > MAX_BATCH_GAMES) this.#save();
    }
    const mayHaveChdFolders = traitsOf(system).hasMameLayout && folders.length > 0;
    const archives = mayHaveChdFolders ? files.filter((file) => archiveFormatOf(file.name)) : [];
    const sets = new Set(archives.map((file) => splitExtension(file.name)[0]));
    for (const folder of whole ? [] : folders) {
      // Cartwright's own playlists would pass for games.
      const isHome = path.join(directory, folder) === this.#context.home;
      if (SKIPPED.test(folder) || isSystemClutter(folder) || isHome) continue;
      // The folder that is named after an arcade set holds its CHDs.
      const below = { root, system, rank, claims, picturesOnly: picturesOnly || sets.has(folder) };
      await this.#walk(path.join(directory, folder), below);
    }
  }

  #recallIn(directory: number): (archiveFile: FolderFile) => FoundGame[] | undefined {
    const byFile = new Map<string, FoundGame[]>();
    const stored = this.#context.index.prepare(
      'SELECT file, entry, name, system, size, stamp, discs, lacks_json AS lacks FROM games WHERE directory = ?',
    );
    for (const row of stored.all(directory) as (Omit<FoundGame, 'lacks'> & { lacks: string | null })[]) {
      const game = { ...row, lacks: row.lacks === null ? undefined : (JSON.parse(row.lacks) as string[]) };
      if (!byFile.get(game.file)?.push(game)) byFile.set(game.file, [game]);
    }
    return ({ name, stamp }) => (byFile.get(name)?.[0]!.stamp === stamp ? byFile.get(name) : undefined);
  }

  #save(): void {
    if (this.#pending.length === 0) return;
    const began = Date.now();
    const writeAll: IndexChange = (writer) => this.#pending.forEach((change) => change(writer));
    const changed = IndexWriter.write(this.#context.index, writeAll, this.#context.titles);
    this.#pending = [];
    this.#pendingGames = 0;
    this.#saveAt = Date.now() + Math.max(MIN_BATCH_MS, BATCH_TO_SAVE_RATIO * (Date.now() - began));
    this.#changed ||= changed;
    if (changed) this.#options.onChange?.();
  }

  async #yieldIfDue(): Promise<void> {
    if (Date.now() < this.#yieldAt) return;
    this.#options.onProgress?.({ done: this.#files, total: 0, bytes: 0, totalBytes: 0 });
    await new Promise(setImmediate);
    if (this.#options.signal?.aborted) throw new Cancelled();
    this.#yieldAt = Date.now() + YIELD_EVERY_MS;
  }
}
