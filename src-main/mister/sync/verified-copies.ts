import { hashOf, readChecked, type OpenArchives, type Source } from '../../files/index.ts';
import type { Database } from '../../store/index.ts';
import type { Device } from '../device.ts';
import type { DeviceFile } from './folder-index.ts';

const fingerprintOf = (there: DeviceFile, { crc, stamp }: Source): string =>
  `${there.size} ${there.modified} ${crc ?? `at ${stamp?.modified}`}`;

/** Remembers which of a MiSTer's files equal ours, for as long as neither changes, as a card is slow to read. */
export class VerifiedCopies {
  readonly #database: Database;
  readonly #device: Device;
  readonly #known: Map<string, string>;

  constructor(database: Database, device: Device) {
    this.#database = database;
    this.#device = device;
    const rows = database.prepare('SELECT path, proof FROM mister_files WHERE device = ?').raw().all(device.id);
    this.#known = new Map(rows as [string, string][]);
  }

  has(there: DeviceFile, source: Source): boolean {
    return this.#known.get(there.path) === fingerprintOf(there, source);
  }

  /** Sums both files, each on its own machine. */
  async compare(
    there: DeviceFile,
    source: Source,
    context: { archives: OpenArchives; onBytes(count: number): void },
  ): Promise<boolean> {
    const ours = hashOf('md5', readChecked(source, context));
    const [remoteSum, localSum] = await Promise.all([this.#device.drive.md5(there.path), ours]);
    if (remoteSum === localSum) this.keep([[there, source]]);
    return remoteSum === localSum;
  }

  keep(pairs: readonly [DeviceFile, Source][]): void {
    const put = this.#database.prepare('REPLACE INTO mister_files (device, path, proof) VALUES (?, ?, ?)');
    this.#database.transaction(() => {
      for (const [there, source] of pairs) {
        this.#known.set(there.path, fingerprintOf(there, source));
        put.run(this.#device.id, there.path, fingerprintOf(there, source));
      }
    })();
  }
}
