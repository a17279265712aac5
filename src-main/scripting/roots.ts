import path from 'node:path';

import { folded, OWN_PREFIX } from '../files/index.ts';
import type { Drive, DriveEntry } from '../journal/index.ts';
import { CommandFailure, denied } from './results.ts';

const MAX_LINK_HOPS = 16;
// eslint-disable-next-line no-control-regex
const ILLEGAL = /[\x00-\x1f\x7f"*:<>?|]/;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i;

interface Mount {
  /** The script's `sd` or `emmc`. */
  volume: string;
  root: string;
}

/** A name under a root. No folder on the way to it is a link, so the drive goes nowhere else. */
export interface CardPath extends Mount {
  /** As the drive spells them. */
  names: string[];
  path: string;
  /** Undefined if nothing has this name. */
  entry?: Pick<DriveEntry, 'kind' | 'size' | 'modified'>;
}

export const displayPath = ({ volume, names }: CardPath): string => `${volume}:/${names.join('/')}`;
const isOurs = (name: string): boolean => folded(name).startsWith(OWN_PREFIX);

/** A folder's entries, found as on a card: the exact name if it is there, else one in any case. */
export class Listing {
  readonly #exact = new Map<string, DriveEntry>();
  readonly #byFoldedName = new Map<string, DriveEntry>();

  constructor(entries: readonly DriveEntry[]) {
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? 1 : -1))) {
      this.#exact.set(entry.name, entry);
      this.#byFoldedName.set(folded(entry.name), entry);
    }
  }

  find(name: string): DriveEntry | undefined {
    return this.#exact.get(name) ?? this.#byFoldedName.get(folded(name));
  }
}

/** Splits `sd:/a/b` as FatFs does: either slash divides, a name's last dots and spaces go, and `sd:` is the default. */
export function splitPath(given: string): { volume: string; names: string[] } {
  const [, volume = 'sd', rest = ''] = /^(?:([^:/\\]*):)?(.*)$/s.exec(given)!;
  if (given.trim() === '') throw new CommandFailure('invalidName', 'the path is empty');
  const names: string[] = [];
  for (const part of rest.split(/[/\\]/)) {
    if (part === '' || part === '.') continue;
    if (part === '..') {
      if (names.pop() === undefined) throw denied(`${given} leads out of ${volume}:/`);
      continue;
    }
    const name = part.replace(/[. ]+$/, '');
    const isDevice = process.platform === 'win32' && WINDOWS_DEVICE.test(name);
    if (name === '' || name.length > 255 || ILLEGAL.test(name) || isDevice)
      throw new CommandFailure('invalidName', `${given} has a name that a card cannot hold`);
    names.push(name);
  }
  return { volume: volume.toLowerCase(), names };
}

/** Turns a script's paths into the drive's, and is the one guard of its roots. It asks the drive afresh each time. */
export class Roots {
  /** The folder that is mounted as `emmc:/`. */
  emmc?: string;
  readonly #drive: Drive;
  readonly #paths: path.PlatformPath;
  readonly #sd: string;
  readonly #all: readonly string[];
  readonly #home?: string;

  /** `all` has every folder that may be mounted. `home` is Cartwright's own, if it is on this drive. */
  constructor(drive: Drive, sd: string, all: readonly string[], home?: string) {
    this.#drive = drive;
    this.#paths = drive.address.kind === 'local' ? path : path.posix;
    this.#sd = sd;
    this.#all = all;
    // A card that the user keeps inside the home holds none of the home's own files.
    this.#home = home && all.some((root) => this.holds(root, home)) ? home : undefined;
  }

  /** Resolves a script's path. With `follow`, a last name that is a link gives what it leads to. */
  async find(given: string, follow: boolean): Promise<CardPath> {
    const { volume, names } = splitPath(given);
    if (volume !== 'sd' && volume !== 'emmc')
      throw new CommandFailure('invalidDrive', `${given}: a script has only sd:/ and emmc:/`);
    const root = volume === 'sd' ? this.#sd : this.emmc;
    if (!root)
      throw new CommandFailure('notMounted', `${given}: nothing is mounted; use <CON_MMC> and <MNT_MMC> first`);
    return this.#walk({ volume, root }, names, follow, given);
  }

  async follow(link: CardPath): Promise<CardPath> {
    return link.entry?.kind === 'link' ? this.#walk(link, link.names, true, displayPath(link)) : link;
  }

  async list(folder: CardPath): Promise<CardPath[]> {
    const entries = await this.#drive.list(folder.path);
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1)).map((entry) => this.#below(folder, entry.name, entry));
  }

  /** Resolves a name in a folder, whether or not something has it. */
  async child(folder: CardPath, name: string, listing?: Listing): Promise<CardPath> {
    const entry = (listing ?? new Listing(await this.#drive.list(folder.path))).find(name);
    const cardPath = this.#below(folder, entry?.name ?? name, entry);
    if (this.isPrivate(cardPath)) throw denied(`${displayPath(cardPath)} is Cartwright's own`);
    // FAT and Windows answer to short names that they do not list, which would get round the checks by name.
    if (!entry && name.includes('~') && (await this.#drive.lstat(cardPath.path)))
      throw denied(`${displayPath(cardPath)} is a short name; use the long one`);
    return cardPath;
  }

  sibling(cardPath: CardPath, name: string): CardPath {
    return this.#cardPath(cardPath, [...cardPath.names.slice(0, -1), name]);
  }

  /** Tells whether a path is one of the files kept for undo, or in Cartwright's home. */
  isPrivate(cardPath: CardPath): boolean {
    return cardPath.names.some(isOurs) || (!!this.#home && this.holds(folded(this.#home), folded(cardPath.path)));
  }

  holdsRoot(cardPath: CardPath): boolean {
    return this.#all.some((root) => this.holds(folded(cardPath.path), folded(root)));
  }

  /** Tells whether `inner` is `folder`, or is in it. */
  holds(folder: string, inner: string): boolean {
    const way = this.#paths.relative(folder, inner);
    return way.split(this.#paths.sep)[0] !== '..' && !this.#paths.isAbsolute(way);
  }

  #cardPath({ volume, root }: Mount, names: string[], entry?: CardPath['entry']): CardPath {
    return { volume, root, names, path: this.#paths.join(root, ...names), entry };
  }

  #below(folder: CardPath, name: string, entry?: CardPath['entry']): CardPath {
    return this.#cardPath(folder, [...folder.names, name], entry);
  }

  async #walk(on: Mount, names: string[], follow: boolean, given: string): Promise<CardPath> {
    const outside = (): CommandFailure => denied(`${given} leads out of ${on.volume}:/ by a link`);
    const trail = [this.#cardPath(on, [], { kind: 'folder', size: 0, modified: 0 })];
    const ahead = [...names];
    for (let links = 0; ahead.length > 0;) {
      const here = trail.at(-1)!;
      const name = ahead.shift()!;
      if (here.entry?.kind !== 'folder') throw new CommandFailure('noPath', `there is no folder ${displayPath(here)}`);
      if (name === '..') {
        trail.pop();
        if (trail.length === 0) throw outside();
        continue;
      }
      const next = await this.child(here, name);
      if (next.entry?.kind !== 'link' || (ahead.length === 0 && !follow)) {
        trail.push(next);
        continue;
      }
      if (++links > MAX_LINK_HOPS) throw denied(`${given} is a link that leads back to itself`);
      let target = await this.#drive.readLink(next.path);
      if (this.#paths.isAbsolute(target)) {
        if (!this.holds(on.root, target)) throw outside();
        target = this.#paths.relative(on.root, target);
        trail.length = 1;
      }
      const parts = this.#paths.sep === '/' ? target.split('/') : target.split(/[/\\]/);
      ahead.unshift(...parts.filter((part) => part !== '' && part !== '.'));
    }
    return trail.at(-1)!;
  }
}
