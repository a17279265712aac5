import path from 'node:path/posix';

import { Cancelled, UserError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import type { DriveEntry } from '../../journal/index.ts';
import type { Device } from '../device.ts';

const MAX_DEPTH = 4;
const MAX_ENTRIES = 500_000;
const LISTS_AT_ONCE = 16;

export interface DeviceFile extends DriveEntry {
  path: string;
}

/** Lists a games folder once, and looks files up in it. Upper and lower case are alike, as on a card. */
export class FolderIndex {
  readonly folder: string;
  readonly #byPath = new Map<string, DeviceFile>();
  readonly #byName = new Map<string, DeviceFile[]>();

  private constructor(folder: string) {
    this.folder = folder;
  }

  static async read({ drive }: Device, folder: string, signal?: AbortSignal): Promise<FolderIndex> {
    const index = new FolderIndex(folder);
    let level = (await drive.stat(folder)) ? [folder] : [];
    for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++) {
      const next: string[] = [];
      for (let at = 0; at < level.length; at += LISTS_AT_ONCE) {
        if (signal?.aborted) throw new Cancelled();
        const parents = level.slice(at, at + LISTS_AT_ONCE);
        const lists = await Promise.all(parents.map((parent) => drive.list(parent)));
        for (const [which, entries] of lists.entries()) {
          for (const listed of entries.filter(({ name }) => !name.startsWith('.'))) {
            const file = path.join(parents[which]!, listed.name);
            const entry = (listed.kind === 'link' && (await drive.stat(file).catch(() => undefined))) || listed;
            if (entry.kind === 'folder') next.push(file);
            index.#add({ ...entry, name: listed.name, path: file });
          }
        }
      }
      level = next;
    }
    return index;
  }

  get isEmpty(): boolean {
    return this.#byPath.size === 0;
  }

  at(file: string): DeviceFile | undefined {
    return this.#byPath.get(folded(file));
  }

  /** Lists the files of this name in any subfolder, the nearest first. */
  named(name: string): DeviceFile[] {
    return this.#byName.get(folded(name)) ?? [];
  }

  /** Respells a path as the folders that exist, so that no second `psx` appears beside `PSX` on a share. */
  spelled(file: string): string {
    if (file.length <= this.folder.length) return file;
    return this.at(file)?.path ?? path.join(this.spelled(path.dirname(file)), path.basename(file));
  }

  #add(file: DeviceFile): void {
    if (this.#byPath.size >= MAX_ENTRIES)
      throw new UserError(`${this.folder}: refused, as it holds more than 500,000 files.`);
    this.#byPath.set(folded(file.path), file);
    if (file.kind === 'file') this.#byName.set(folded(file.name), [...this.named(file.name), file]);
  }
}
