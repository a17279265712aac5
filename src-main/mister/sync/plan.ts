import path from 'node:path/posix';

import { Cancelled, countOf, FileError, problemAt, UserError } from '../../base/index.ts';
import { extensionOf, folded, type Progress, OpenArchives } from '../../files/index.ts';
import { CD_IMAGE_EXTENSIONS, GameFinder, kindOf } from '../../games/index.ts';
import { DriveLost, type DriveOperation, type DrivePlan, seenOf } from '../../journal/index.ts';
import type { DiscSet } from '../../library/index.ts';
import { systemById, traitsOf } from '../../systems/index.ts';
import type { Device } from '../device.ts';
import { slotFor } from '../play/index.ts';
import { checkHeader, type FilesToSend, filesToSend } from './files-to-send.ts';
import type { FolderIndex } from './folder-index.ts';
import { GamesFolders } from './folders.ts';
import { destinationOf, lookalikes, type Placement } from './placement.ts';
import type { VerifiedCopies } from './verified-copies.ts';

export interface SyncOptions {
  /** Take files of one name and size to be the same, without reading them. */
  quick?: boolean;
  /** Also replace disks that a core writes to, although they may hold progress. */
  replaceDisks?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface SyncFile {
  path: string;
  from: string;
  size: number;
  action: 'send' | 'replace' | 'present';
}

export interface SyncPlan {
  plan: DrivePlan;
  files: SyncFile[];
  /** For each game that will be there, what to load. */
  starts: string[];
  leftOut: { game: string; path: string; reason: string }[];
  notices: string[];
}

/** What a core mounts as a drive but never writes to. */
const READ_ONLY = [...CD_IMAGE_EXTENSIONS, '.car', '.a52', '.bin', '.rom'];

function isWrittenTo(system: string, file: string): boolean {
  const isReadOnly = ['sheet', 'sidecar'].includes(kindOf(file)) || READ_ONLY.includes(extensionOf(file));
  const isMounted = systemById(system)?.misterCores?.some((core) => slotFor(core, file)?.type === 's');
  return !!(isMounted || traitsOf(system).misterWritesToDisks) && !isReadOnly;
}

/** Works out which files must be sent. It reads both sides, and changes neither. */
export class SyncPlanner {
  readonly #device: Device;
  readonly #verifiedCopies: VerifiedCopies;
  readonly #options: SyncOptions;
  readonly #archives = new OpenArchives();
  readonly #finder = new GameFinder();
  readonly #folders: GamesFolders;
  /** The files that earlier games have, each with what happens to it. */
  readonly #claimed = new Map<string, SyncFile>();
  readonly #differing = new Set<string>();

  constructor(device: Device, verifiedCopies: VerifiedCopies, options: SyncOptions = {}) {
    this.#device = device;
    this.#verifiedCopies = verifiedCopies;
    this.#options = options;
    this.#folders = new GamesFolders(device, options.signal);
  }

  async plan(wanted: readonly DiscSet[], command: string): Promise<SyncPlan> {
    const operations: DriveOperation[] = [];
    const sync: Omit<SyncPlan, 'plan'> = { files: [], starts: [], leftOut: [], notices: this.#folders.notices };
    const sent: string[] = [];
    try {
      for (const [done, game] of wanted.entries()) {
        if (done % 64 === 0) await new Promise(setImmediate);
        this.#throwIfCancelled();
        this.#options.onProgress?.({ done, total: wanted.length, bytes: 0, totalBytes: 0 });
        try {
          const { start, files, writes } = await this.#game(game, String(done));
          sync.starts.push(start);
          if (game.missingDiscs?.length) sync.notices.push(`${game.name} lacks ${game.missingDiscs.join(', ')}.`);
          sync.files.push(...files);
          operations.push(...writes);
          if (writes.length > 0) sent.push(game.name);
        } catch (error) {
          if (!(error instanceof UserError) || error instanceof DriveLost) throw error;
          sync.leftOut.push({ game: game.name, ...problemAt(game.discs[0]!.path, error) });
        }
      }
    } finally {
      this.#archives.closeAll();
    }
    const title = `Send ${sent.length === 1 ? sent[0] : countOf(sent.length, 'game')} to ${this.#device.name}`;
    const roots = this.#folders.volumes;
    return { ...sync, plan: { title, command, operations, roots } };
  }

  async #game(game: DiscSet, group: string): Promise<{ start: string; files: SyncFile[]; writes: DriveOperation[] }> {
    const { discs } = game;
    const { system, path: from } = discs[0]!;
    const index = await this.#folders.indexFor(discs[0]!);
    const toSend = await filesToSend(game, this.#archives, this.#finder);
    const placements = await this.#placements(index, toSend);
    const files: SyncFile[] = [];
    const writes: DriveOperation[] = [];
    for (const { path: file, piece } of placements.flatMap((placement) => placement.files)) {
      const { source } = piece;
      const there = index.at(file);
      const owner = this.#claimed.get(folded(file));
      // A parent or a BIOS that an earlier game brings along.
      if (owner?.from === source.path && !source.entry) continue;
      const isSame = await this.#isThere(index, { path: file, piece });
      if (owner && !(isSame && owner.action === 'present'))
        throw new FileError(from, `${owner.from} has the same name on the MiSTer`);
      const action = isSame ? 'present' : there ? 'replace' : 'send';
      files.push({ path: file, from: source.path, size: source.size, action });
      if (isSame) continue;
      if (there && there.kind !== 'file') throw new FileError(file, 'something that is not a file has its name');
      if (there && isWrittenTo(system, file) && !this.#options.replaceDisks)
        throw new FileError(file, 'the disk on the MiSTer differs, and may hold saved games, so it is left as it is');
      await checkHeader(piece, this.#archives);
      const seen = there && (await this.#device.drive.lstat(file));
      const replaces = seen && seenOf(seen);
      // The sheet goes last, so that the menu never offers a game before its tracks.
      writes.unshift({ kind: 'write', path: file, content: { source }, size: source.size, group, replaces });
    }
    for (const file of files) this.#claimed.set(folded(file.path), file);
    return { start: placements[0]!.start, files, writes };
  }

  /** Places each disc where the MiSTer has it. Those that it lacks go beside the others. */
  async #placements(index: FolderIndex, toSend: FilesToSend): Promise<Placement[]> {
    const found: (Placement | undefined)[] = [];
    for (const disc of toSend.discs) {
      let same: Placement | undefined;
      for (const placement of disc.isShared ? [] : lookalikes(index, toSend, disc)) {
        let isSame = !same;
        for (const file of placement.files) isSame &&= await this.#isThere(index, file);
        if (isSame) same = placement;
      }
      found.push(same);
    }
    const home = found.find(Boolean)?.files[0]?.path;
    const folder = home && path.relative(index.folder, path.dirname(home));
    return toSend.discs.map((disc, at) => {
      const beside = destinationOf(index, { ...toSend, folder: folder ?? toSend.folder }, disc);
      // In a folder that is not ours, a file of the same name may be another game's.
      const isTaken = beside.files.some((file) => index.at(file.path));
      return found[at] ?? (isTaken ? destinationOf(index, toSend, disc) : beside);
    });
  }

  async #isThere(index: FolderIndex, { path: file, piece: { source } }: Placement['files'][number]): Promise<boolean> {
    const there = index.at(file);
    if (there?.kind !== 'file' || there.size !== source.size) return false;
    if (this.#options.quick || this.#verifiedCopies.has(there, source)) return true;
    const pair = [file, source.path, source.entry?.name].join('\0');
    if (this.#differing.has(pair)) return false;
    const isSame = await this.#verifiedCopies.compare(there, source, {
      archives: this.#archives,
      onBytes: () => this.#throwIfCancelled(),
    });
    if (!isSame) this.#differing.add(pair);
    return isSame;
  }

  #throwIfCancelled(): void {
    if (this.#options.signal?.aborted) throw new Cancelled();
  }
}
