import path from 'node:path/posix';

import { UserError } from '../../base/index.ts';
import { extensionOf } from '../../files/index.ts';
import type { GameRef } from '../../library/index.ts';
import { systemById } from '../../systems/index.ts';
import { CARD, type Device, volumeOf, VOLUMES } from '../device.ts';
import { FolderIndex } from './folder-index.ts';

/** Names that older cards have in place of today's. */
const FORMER_NAMES: Record<string, string> = { MegaDrive: 'Genesis' };

export interface GamesFolder {
  path: string;
  /** The others of its name, which the MiSTer does not show while this one exists. */
  hidden: string[];
}

/** Finds the first of a core's folders that exists, as the MiSTer does. A new one is the last, so it hides none. */
export async function gamesFolderNamed({ drive }: Device, name: string): Promise<GamesFolder> {
  for (const one of [name, FORMER_NAMES[name] ?? []].flat()) {
    const places = VOLUMES.flatMap((volume) => [path.join(volume, one), path.join(volume, 'games', one)]);
    const seen = await Promise.all(places.map((place) => drive.stat(place)));
    const [first, ...hidden] = places.filter((_, at) => seen[at]?.kind === 'folder');
    if (first) return { path: first, hidden };
  }
  return { path: path.join(CARD, 'games', name), hidden: [] };
}

export async function gamesFolder(device: Device, system: string): Promise<GamesFolder> {
  const row = systemById(system);
  if (!row?.folders.mister) throw new UserError(`A MiSTer has no folder for ${row?.name ?? system} games.`);
  return gamesFolderNamed(device, row.folders.mister);
}

/** Finds and lists the games folders that one job looks at, each once. */
export class GamesFolders {
  readonly notices: string[] = [];
  readonly #device: Device;
  readonly #signal?: AbortSignal;
  readonly #folders = new Map<string, GamesFolder>();
  readonly #indexes = new Map<string, FolderIndex>();

  constructor(device: Device, signal?: AbortSignal) {
    this.#device = device;
    this.#signal = signal;
  }

  get volumes(): string[] {
    return [...new Set([...this.#indexes.keys()].map(volumeOf))];
  }

  async folderFor({ system, path: file }: GameRef): Promise<GamesFolder> {
    if (extensionOf(file) === '.mra') return { path: `${CARD}/_Arcade`, hidden: [] };
    if (!this.#folders.has(system)) this.#folders.set(system, await gamesFolder(this.#device, system));
    return this.#folders.get(system)!;
  }

  async indexFor(game: GameRef): Promise<FolderIndex> {
    const { path: folder, hidden } = await this.folderFor(game);
    const known = this.#indexes.get(folder);
    if (known) return known;
    const index = await FolderIndex.read(this.#device, folder, this.#signal);
    this.#indexes.set(folder, index);
    const used = `${folder}${index.isEmpty ? ', which is empty' : ''}`;
    for (const other of hidden) {
      if ((await this.#device.drive.list(other)).length > 0)
        this.notices.push(`The MiSTer uses ${used}, and so does not show the games in ${other}.`);
    }
    return index;
  }
}
