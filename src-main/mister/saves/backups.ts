// Backups are plain files, with an index beside them. The index is a stored format: add to it, but do not change it.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import * as v from 'valibot';

import { FileError, UserError } from '../../base/index.ts';
import { readText, statOf, writeWhole } from '../../files/index.ts';
import { legalName } from '../../output-path/index.ts';
import { Lock } from '../../store/index.ts';
import type { Device } from '../device.ts';

const FORMAT = 1;
const INDEX = 'index.json';
export const SAVE_FOLDERS = ['saves', 'savestates'];

const isBelow = (given: string): boolean => given.split('/').every((part) => !/^\.{0,2}$/.test(part));
const isSave = (given: string): boolean => SAVE_FOLDERS.some((top) => given.startsWith(`${top}/`)) && isBelow(given);

const Version = v.looseObject({
  number: v.number(),
  /** By this machine's clock: a MiSTer's is often unset. */
  taken: v.pipe(v.string(), v.isoTimestamp()),
  size: v.number(),
  md5: v.string(),
  /** From the index's folder. */
  file: v.pipe(
    v.string(),
    v.check((file) => isBelow(file.replaceAll('\\', '/'))),
  ),
  /** A restore found it on the device, changed since the last backup. */
  isConflict: v.optional(v.boolean()),
});
const Save = v.pipe(
  v.looseObject({
    /** From the top of the card. */
    path: v.pipe(v.string(), v.check(isSave)),
    /** The version that was last backed up or restored. */
    current: v.number(),
    versions: v.array(Version),
  }),
  v.check(({ current, versions }) => versions.some(({ number }) => number === current)),
);
const Index = v.looseObject({
  format: v.literal(FORMAT),
  device: v.string(),
  lastBackup: v.optional(v.string()),
  saves: v.array(Save),
});

export type SaveVersion = v.InferOutput<typeof Version>;
export type Save = v.InferOutput<typeof Save>;

export interface SaveList {
  folder: string;
  lastBackup?: string;
  saves: Save[];
}

export const md5Of = (bytes: string | Buffer): string => createHash('md5').update(bytes).digest('hex');
export const currentOf = ({ current, versions }: Save): SaveVersion =>
  versions.find(({ number }) => number === current)!;

const backupsRootIn = (home: string): string => path.join(home, 'mister-saves');

function readIndex(file: string): v.InferOutput<typeof Index> {
  const text = readText(file);
  let data: { format?: unknown } | undefined;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    // It fails the schema below.
  }
  if (typeof data?.format === 'number' && data.format > FORMAT)
    throw new FileError(file, 'a newer Cartwright wrote it; update Cartwright');
  const parsed = v.safeParse(Index, data);
  if (parsed.success) return parsed.output;
  throw new FileError(file, 'it is damaged; move it away to start a new list. The saves beside it stay as they are');
}

/** Reads the device's name from an index. It never throws, as one damaged index must not hide the others. */
function deviceOf(index: string): string {
  try {
    return readIndex(index).device;
  } catch {
    return 'unreadable';
  }
}

/** Stores the versions of one device's saves. None is ever deleted. */
export class Backups {
  readonly folder: string;
  readonly #index: v.InferOutput<typeof Index>;
  readonly #saves: Map<string, Save>;

  private constructor(folder: string, name?: string) {
    const file = path.join(folder, INDEX);
    this.folder = folder;
    this.#index = statOf(file) ? readIndex(file) : { format: FORMAT, device: '', saves: [] };
    this.#index.device = name ?? this.#index.device;
    this.#saves = new Map(this.#index.saves.map((save) => [save.path, save]));
  }

  static of(home: string, { id, name }: Pick<Device, 'id' | 'name'>): Backups {
    // A card that is not in the settings has its folder in its id.
    const label = legalName([...id.split(/[\\/]/).at(-1)!].slice(0, 40).join(''));
    const folder = /^[a-z\d-]+$/.test(id) ? legalName(id) : `${label}-${md5Of(id).slice(0, 8)}`;
    return new Backups(path.join(backupsRootIn(home), folder), name);
  }

  /** Opens backups by their device's name or their folder's, so that those of a dead or removed card can be found. */
  static named(home: string, name: string): Backups {
    const root = backupsRootIn(home);
    const folders = (statOf(root) ? fs.readdirSync(root) : []).filter((one) => statOf(path.join(root, one, INDEX)));
    if (folders.includes(name)) return new Backups(path.join(root, name));
    const all = folders.map((folder) => ({ folder, device: deviceOf(path.join(root, folder, INDEX)) }));
    const found = all.filter(({ device }) => device.toLowerCase() === name.toLowerCase());
    if (found.length === 1) return new Backups(path.join(root, found[0]!.folder));
    const listed = (some: typeof all): string => some.map(({ folder, device }) => `${folder} (${device})`).join(', ');
    throw new UserError(
      found.length > 0
        ? `Several backups are of a "${name}". Name one by its folder: ${listed(found)}.`
        : `${root} has no backups named "${name}". It has: ${listed(all) || 'none'}.`,
    );
  }

  /** Runs `work` on a device's backups under the lock. Whatever it has stored is listed, even if it fails. */
  static async changing<T>(home: string, device: Device, work: (backups: Backups) => Promise<T>): Promise<T> {
    fs.mkdirSync(backupsRootIn(home), { recursive: true });
    const lock = Lock.take(path.join(home, 'mister-saves.lock'));
    if (!lock) throw new UserError('Another backup or restore of saves is under way. Try again when it has ended.');
    try {
      const backups = Backups.of(home, device);
      return await work(backups).finally(() => backups.write());
    } finally {
      lock.release();
    }
  }

  list(): SaveList {
    const saves = [...this.#saves.values()].sort((a, b) => a.path.localeCompare(b.path, 'en'));
    return { folder: this.folder, lastBackup: this.#index.lastBackup, saves };
  }

  get(save: string): Save | undefined {
    return this.#saves.get(save);
  }

  fileOf({ file }: SaveVersion): string {
    return path.join(this.folder, file);
  }

  isIntact(version: SaveVersion): boolean {
    const file = this.fileOf(version);
    return statOf(file)?.size === version.size && md5Of(fs.readFileSync(file)) === version.md5;
  }

  /** Gives the version with these contents, unless its file is lost or damaged. */
  versionWith(save: string, md5: string): SaveVersion | undefined {
    const version = this.get(save)?.versions.find((one) => one.md5 === md5);
    return version && this.isIntact(version) ? version : undefined;
  }

  /** Stores a version of a save. Contents that it has had before keep their version, whose file is written again. */
  store(savePath: string, bytes: Buffer, isConflict?: boolean): SaveVersion {
    const save = this.get(savePath) ?? { path: savePath, current: 1, versions: [] };
    const md5 = md5Of(bytes);
    let version = save.versions.find((one) => one.md5 === md5);
    const number = (save.versions.at(-1)?.number ?? 0) + 1;
    const taken = new Date().toISOString();
    // With the checksum in its name, it cannot replace another save that an index has lost.
    const name = `${number} ${taken.slice(0, 10)} ${md5.slice(0, 8)}${path.posix.extname(savePath).slice(0, 12)}`;
    const file = version?.file ?? [...savePath.split('/'), name].map((part) => legalName(part)).join('/');
    writeWhole(path.join(this.folder, file), [bytes]);
    if (!version) save.versions.push((version = { number, taken, size: bytes.length, md5, file, isConflict }));
    this.#saves.set(savePath, save);
    return version;
  }

  setCurrent(save: string, { number }: SaveVersion): void {
    this.get(save)!.current = number;
  }

  markBackedUp(): void {
    this.#index.lastBackup = new Date().toISOString();
  }

  write(): void {
    if (this.#saves.size === 0 && !this.#index.lastBackup) return;
    const index = { ...this.#index, saves: this.list().saves };
    writeWhole(path.join(this.folder, INDEX), [`${JSON.stringify(index, undefined, 1)}\n`]);
  }
}
