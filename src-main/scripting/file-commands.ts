import { randomUUID } from 'node:crypto';

import { type Drive, type DriveOperation, type Seen, seenOf } from '../journal/index.ts';
import { Refusal } from './results.ts';
import { Listing, type Roots, shown, splitPath, type Spot } from './roots.ts';

/** Links to folders can make a small tree look endless. */
const MAX_COPIED_FILES = 500_000;

/** What a copy reads, listed whole before anything is written. */
interface Branch {
  name: string;
  spot: Spot;
  inside?: Branch[];
}

type ApplyOperation = (operation: DriveOperation) => Promise<unknown>;

interface Survey {
  count: number;
  /** Why the first thing that cannot be copied cannot be. */
  leftOut?: Refusal;
}

function seenAt(spot: Spot): Seen {
  if (!spot.entry) throw new Refusal('noFile', `there is no ${shown(spot)}`);
  return seenOf(spot.entry);
}

function needFolder(spot: Spot): void {
  if (spot.entry?.kind !== 'folder') throw new Refusal('noPath', `there is no folder ${shown(spot)}`);
}

const taken = (spot: Spot): Refusal => new Refusal('exists', `${shown(spot)} is there already`);

/** The commands that change files, with FatFs's rules. Each throws a Refusal, or makes its changes through `change`. */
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
      throw new Refusal('noFile', `${shown(source)} is not a file; <COPY-R> copies a folder`);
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
    this.#keepApart(source, target);
    const survey: Survey = { count: 0 };
    await this.#copyTree(await this.#survey(source, [], survey), target);
    if (survey.leftOut) throw survey.leftOut;
  }

  async move(from: string, to: string): Promise<void> {
    const source = await this.#roots.find(from, false);
    const seen = seenAt(source);
    const target = await this.#roots.find(to, false);
    await this.#mayGo(source);
    if (target.path === source.path) return this.#respell(source, splitPath(to).names.at(-1)!);
    if (target.entry) throw taken(target);
    this.#keepApart(source, target);
    if (source.root === target.root) await this.#change({ kind: 'rename', path: target.path, from: source.path, seen });
    else await this.#moveAcross(source, target);
  }

  async delete(given: string): Promise<void> {
    const spot = await this.#roots.find(given, false);
    const seen = seenAt(spot);
    if (seen.kind === 'folder' && !this.#roots.holdsRoot(spot) && (await this.#roots.list(spot)).length > 0)
      throw new Refusal('denied', `${shown(spot)} is a folder that is not empty; <DEL-R> deletes that`);
    await this.#mayGo(spot);
    await this.#change({ kind: 'remove', path: spot.path, seen });
  }

  /** The folder goes to undo's keeping in one piece, so no link in it is followed. */
  async deleteFolder(given: string): Promise<void> {
    const spot = await this.#roots.find(given, false);
    if (spot.entry?.kind === 'file') throw new Refusal('denied', `${shown(spot)} is a file; <DEL> deletes that`);
    if (spot.entry?.kind !== 'link') needFolder(spot);
    await this.#mayGo(spot);
    await this.#change({ kind: 'remove', path: spot.path, seen: seenAt(spot) });
  }

  async makeFolder(given: string): Promise<void> {
    const spot = await this.#roots.find(given, false);
    if (spot.entry) throw taken(spot);
    await this.#change({ kind: 'folder', path: spot.path });
  }

  #keepApart(source: Spot, target: Spot): void {
    if (this.#roots.holds(source.path, target.path))
      throw new Refusal('denied', `${shown(source)} cannot be put into itself`);
  }

  async #mayGo(spot: Spot): Promise<void> {
    if (this.#roots.holdsRoot(spot))
      throw new Refusal('denied', `${shown(spot)} is or holds a root, which cannot be moved or deleted`);
    for (const folders = spot.entry?.kind === 'folder' ? [spot] : []; folders.length > 0;) {
      this.#signal?.throwIfAborted();
      for (const inner of await this.#roots.list(folders.pop()!)) {
        if (this.#roots.isPrivate(inner))
          throw new Refusal('denied', `${shown(spot)} holds ${shown(inner)}, which Cartwright needs for undo`);
        if (inner.entry?.kind === 'folder') folders.push(inner);
      }
    }
  }

  /** Changes a name's case. A card takes the new name for occupied, so there it goes by way of a third. */
  async #respell(source: Spot, name: string): Promise<void> {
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

  /** Two roots may be two disks, which no rename crosses. */
  async #moveAcross(source: Spot, target: Spot): Promise<void> {
    const survey: Survey = { count: 0 };
    const branch = await this.#survey(source, [], survey);
    if (survey.leftOut) throw survey.leftOut;
    await this.#copyTree(branch, target);
    await this.#change({ kind: 'remove', path: source.path, seen: seenAt(source) });
  }

  async #survey(found: Spot, above: readonly string[], survey: Survey): Promise<Branch> {
    this.#signal?.throwIfAborted();
    const name = found.names.at(-1) ?? '';
    const spot = await this.#roots.follow(found);
    const { kind } = seenAt(spot);
    if (kind === 'file') return { name, spot };
    if (kind !== 'folder') throw new Refusal('denied', `${shown(found)} is neither a file nor a folder`);
    if (above.some((folder) => this.#roots.holds(spot.path, folder)))
      throw new Refusal('denied', `${shown(found)} is a link to a folder that holds it`);
    const inside: Branch[] = [];
    for (const inner of await this.#roots.list(spot)) {
      if (this.#roots.isPrivate(inner)) continue;
      if (++survey.count > MAX_COPIED_FILES)
        throw new Refusal('denied', `a copy may have at most ${MAX_COPIED_FILES} files`);
      try {
        inside.push(await this.#survey(inner, [...above, spot.path], survey));
      } catch (error) {
        if (!(error instanceof Refusal) || survey.count > MAX_COPIED_FILES) throw error;
        survey.leftOut ??= new Refusal('denied', `${error.message}, so ${shown(inner)} was not copied`);
      }
    }
    return { name, spot, inside };
  }

  async #copyTree({ spot, inside }: Branch, target: Spot): Promise<void> {
    if (!inside) return this.#copyFile(spot, target);
    if (!target.entry) await this.#change({ kind: 'folder', path: target.path });
    else if (target.entry.kind !== 'folder') throw taken(target);
    const listing = new Listing(target.entry ? await this.#drive.list(target.path) : []);
    for (const branch of inside) {
      const inner = await this.#roots.follow(await this.#roots.child(target, branch.name, listing));
      await this.#copyTree(branch, inner);
    }
  }

  async #copyFile(source: Spot, target: Spot): Promise<void> {
    if (source.path === target.path) throw new Refusal('denied', `${shown(source)} cannot be copied onto itself`);
    if (target.entry && target.entry.kind !== 'file')
      throw new Refusal('denied', `${shown(target)} is not a file; give the copy's whole name`);
    const replaces = target.entry && seenAt(target);
    const { size } = seenAt(source);
    await this.#change({ kind: 'write', path: target.path, content: { copyOf: source.path }, size, replaces });
  }
}
