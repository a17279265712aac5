import { randomUUID } from 'node:crypto';

import { type Drive, type DriveOperation, type Seen, seenOf } from '../journal/index.ts';
import { CommandFailure, denied } from './results.ts';
import { Listing, type Roots, displayPath, splitPath, type CardPath } from './roots.ts';

/** Links to folders can make a small tree look endless. */
const MAX_COPIED_FILES = 500_000;

/** What a copy reads, listed whole before anything is written. */
interface TreeNode {
  name: string;
  cardPath: CardPath;
  inside?: TreeNode[];
}

type ApplyOperation = (operation: DriveOperation) => Promise<unknown>;

interface CopyCheck {
  count: number;
  /** Why the first thing that cannot be copied cannot be. */
  leftOut?: CommandFailure;
}

function seenAt(cardPath: CardPath): Seen {
  if (!cardPath.entry) throw new CommandFailure('noFile', `there is no ${displayPath(cardPath)}`);
  return seenOf(cardPath.entry);
}

function needFolder(cardPath: CardPath): void {
  if (cardPath.entry?.kind !== 'folder')
    throw new CommandFailure('noPath', `there is no folder ${displayPath(cardPath)}`);
}

const taken = (cardPath: CardPath): CommandFailure =>
  new CommandFailure('exists', `${displayPath(cardPath)} is there already`);

/** Runs the commands that change files, by FatFs's rules. Each throws a CommandFailure, or calls `change`. */
export class FileCommands {
  readonly #drive: Drive;
  readonly #roots: Roots;
  readonly #change: ApplyOperation;
  readonly #signal?: AbortSignal;

  constructor(drive: Drive, roots: Roots, change: ApplyOperation, signal?: AbortSignal) {
    this.#drive = drive;
    this.#roots = roots;
    this.#change = change;
    this.#signal = signal;
  }

  async copy(from: string, to: string): Promise<void> {
    const source = await this.#roots.find(from, true);
    if (seenAt(source).kind !== 'file')
      throw new CommandFailure('noFile', `${displayPath(source)} is not a file; <COPY-R> copies a folder`);
    await this.#copyFile(source, await this.#roots.find(to, true));
  }

  async copyFolder(from: string, parent: string): Promise<void> {
    const source = await this.#roots.find(from, true);
    needFolder(source);
    const above = await this.#roots.find(parent, true);
    needFolder(above);
    // A link's copy has the link's name, and a root has no name: its contents go straight into the parent.
    const name = (await this.#roots.find(from, false)).names.at(-1);
    const target = name === undefined ? above : await this.#roots.follow(await this.#roots.child(above, name));
    this.#refuseIntoItself(source, target);
    const check: CopyCheck = { count: 0 };
    await this.#copyTree(await this.#listTree(source, [], check), target);
    if (check.leftOut) throw check.leftOut;
  }

  async move(from: string, to: string): Promise<void> {
    const source = await this.#roots.find(from, false);
    const seen = seenAt(source);
    const target = await this.#roots.find(to, false);
    await this.#requireRemovable(source);
    if (target.path === source.path) return this.#changeCase(source, splitPath(to).names.at(-1)!);
    if (target.entry) throw taken(target);
    this.#refuseIntoItself(source, target);
    if (source.root === target.root) await this.#change({ kind: 'rename', path: target.path, from: source.path, seen });
    else await this.#moveAcross(source, target);
  }

  async delete(given: string): Promise<void> {
    const cardPath = await this.#roots.find(given, false);
    const seen = seenAt(cardPath);
    if (seen.kind === 'folder' && !this.#roots.holdsRoot(cardPath) && (await this.#roots.list(cardPath)).length > 0)
      throw denied(`${displayPath(cardPath)} is a folder that is not empty; <DEL-R> deletes that`);
    await this.#requireRemovable(cardPath);
    await this.#change({ kind: 'remove', path: cardPath.path, seen });
  }

  /** Deletes a folder. It is set aside for undo in one piece, so no link in it is followed. */
  async deleteFolder(given: string): Promise<void> {
    const cardPath = await this.#roots.find(given, false);
    if (cardPath.entry?.kind === 'file') throw denied(`${displayPath(cardPath)} is a file; <DEL> deletes that`);
    if (cardPath.entry?.kind !== 'link') needFolder(cardPath);
    await this.#requireRemovable(cardPath);
    await this.#change({ kind: 'remove', path: cardPath.path, seen: seenAt(cardPath) });
  }

  async makeFolder(given: string): Promise<void> {
    const cardPath = await this.#roots.find(given, false);
    if (cardPath.entry) throw taken(cardPath);
    await this.#change({ kind: 'folder', path: cardPath.path });
  }

  #refuseIntoItself(source: CardPath, target: CardPath): void {
    if (this.#roots.holds(source.path, target.path)) throw denied(`${displayPath(source)} cannot be put into itself`);
  }

  async #requireRemovable(cardPath: CardPath): Promise<void> {
    if (this.#roots.holdsRoot(cardPath))
      throw denied(`${displayPath(cardPath)} is or holds a root, which cannot be moved or deleted`);
    for (const folders = cardPath.entry?.kind === 'folder' ? [cardPath] : []; folders.length > 0;) {
      this.#signal?.throwIfAborted();
      for (const inner of await this.#roots.list(folders.pop()!)) {
        if (this.#roots.isPrivate(inner))
          throw denied(`${displayPath(cardPath)} holds ${displayPath(inner)}, which Cartwright needs for undo`);
        if (inner.entry?.kind === 'folder') folders.push(inner);
      }
    }
  }

  /** Changes a name's case. A card takes the new name for occupied, so there it goes by way of a third. */
  async #changeCase(source: CardPath, name: string): Promise<void> {
    const target = this.#roots.sibling(source, name).path;
    const seen = seenAt(source);
    if (target === source.path) return;
    let from = source.path;
    if (await this.#drive.lstat(target)) {
      from = this.#roots.sibling(source, `${name.slice(0, 100)}.${randomUUID().slice(0, 8)}`).path;
      await this.#change({ kind: 'rename', path: from, from: source.path, seen });
    }
    await this.#change({ kind: 'rename', path: target, from, seen });
  }

  /** Moves by copying and deleting, as two roots may be two disks, which no rename crosses. */
  async #moveAcross(source: CardPath, target: CardPath): Promise<void> {
    const check: CopyCheck = { count: 0 };
    const node = await this.#listTree(source, [], check);
    if (check.leftOut) throw check.leftOut;
    await this.#copyTree(node, target);
    await this.#change({ kind: 'remove', path: source.path, seen: seenAt(source) });
  }

  async #listTree(found: CardPath, above: readonly string[], check: CopyCheck): Promise<TreeNode> {
    this.#signal?.throwIfAborted();
    const name = found.names.at(-1) ?? '';
    const cardPath = await this.#roots.follow(found);
    const { kind } = seenAt(cardPath);
    if (kind === 'file') return { name, cardPath };
    if (kind !== 'folder') throw denied(`${displayPath(found)} is neither a file nor a folder`);
    if (above.some((folder) => this.#roots.holds(cardPath.path, folder)))
      throw denied(`${displayPath(found)} is a link to a folder that holds it`);
    const inside: TreeNode[] = [];
    for (const inner of await this.#roots.list(cardPath)) {
      if (this.#roots.isPrivate(inner)) continue;
      if (++check.count > MAX_COPIED_FILES) throw denied(`a copy may have at most ${MAX_COPIED_FILES} files`);
      try {
        inside.push(await this.#listTree(inner, [...above, cardPath.path], check));
      } catch (error) {
        if (!(error instanceof CommandFailure) || check.count > MAX_COPIED_FILES) throw error;
        check.leftOut ??= denied(`${error.message}, so ${displayPath(inner)} was not copied`);
      }
    }
    return { name, cardPath, inside };
  }

  async #copyTree({ cardPath, inside }: TreeNode, target: CardPath): Promise<void> {
    if (!inside) return this.#copyFile(cardPath, target);
    if (!target.entry) await this.#change({ kind: 'folder', path: target.path });
    else if (target.entry.kind !== 'folder') throw taken(target);
    const listing = new Listing(target.entry ? await this.#drive.list(target.path) : []);
    for (const node of inside) {
      const inner = await this.#roots.follow(await this.#roots.child(target, node.name, listing));
      await this.#copyTree(node, inner);
    }
  }

  async #copyFile(source: CardPath, target: CardPath): Promise<void> {
    if (source.path === target.path) throw denied(`${displayPath(source)} cannot be copied onto itself`);
    if (target.entry && target.entry.kind !== 'file')
      throw denied(`${displayPath(target)} is not a file; give the copy's whole name`);
    const replaces = target.entry && seenAt(target);
    const { size } = seenAt(source);
    await this.#change({ kind: 'write', path: target.path, content: { copyOf: source.path }, size, replaces });
  }
}
