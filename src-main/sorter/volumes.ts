import fs from 'node:fs';

import { formatBytes, type Problem } from '../base/index.ts';
import { folderOf, nearestExisting, roomOn, workFor } from '../files/index.ts';
import type { Operation } from '../journal/index.ts';

export interface Volume {
  /** A folder on it, for messages. */
  folder: string;
  device: number;
  free: number;
  blockSize: number;
  isFat32: boolean;
}

/** A drive's free bytes, before a run and after it. */
export interface Space {
  free: number;
  freeAfter: number;
  /** `freeAfter` is the least that will be free: the size of a zip or a CHD is not known beforehand. */
  mayLeaveMore: boolean;
}

/** Linux's MSDOS_SUPER_MAGIC. Other systems do not tell their file system through statfs. */
const FAT = 0x4d44;
/** ROMs seldom compress better than this. Only a plan that cannot fit even so is refused. */
const BEST_CASE_ZIP = 0.25;

/** The drives that a plan writes to. */
export class Volumes {
  readonly #byFolder = new Map<string, Volume>();
  readonly #byDevice = new Map<number, Volume>();
  readonly #assumeFat32: boolean;

  constructor(assumeFat32: boolean) {
    this.#assumeFat32 = assumeFat32;
  }

  of(file: string): Volume {
    const wanted = folderOf(file);
    let volume = this.#byFolder.get(wanted);
    if (!volume) this.#byFolder.set(wanted, (volume = this.#find(wanted)));
    return volume;
  }

  /** The room on the drive of `file`, now and after a plan. Undefined if that drive does not tell. */
  spaceAt(file: string, operations: readonly Operation[]): Space | undefined {
    const volume = this.of(file);
    if (volume.free === Infinity) return undefined;
    const { least, most } = this.#needs(operations).get(volume) ?? { least: 0, most: 0 };
    return {
      free: volume.free,
      freeAfter: Math.max(0, volume.free - most),
      // An original that has a twin in the output is deleted.
      mayLeaveMore: least < most || operations.some((step) => step.kind === 'remove' && step.copies.length > 0),
    };
  }

  /** The drives that lack room. */
  shortages(operations: readonly Operation[]): { certain: Problem[]; possible: Problem[] } {
    const result: { certain: Problem[]; possible: Problem[] } = { certain: [], possible: [] };
    for (const [{ folder, free }, { least, most }] of this.#needs(operations)) {
      const amount = least === most ? formatBytes(most) : `up to ${formatBytes(most)}`;
      const reason = `too little free space: the plan needs ${amount}, and ${formatBytes(free)} is free`;
      if (most > free) (least > free ? result.certain : result.possible).push({ path: folder, reason });
    }
    return result;
  }

  /** The bytes that a plan needs on each drive. Replaced and removed files free none, because undo keeps them. */
  #needs(operations: readonly Operation[]): Map<Volume, { least: number; most: number }> {
    const needs = new Map<Volume, { least: number; most: number }>();
    for (const operation of operations) {
      if (operation.kind !== 'write' || operation.content.kind === 'link') continue;
      const volume = this.of(operation.path);
      const size = workFor(operation.content);
      const onDisk = (bytes: number): number => Math.ceil(bytes / volume.blockSize) * volume.blockSize;
      const need = needs.get(volume) ?? { least: 0, most: 0 };
      need.least += onDisk(operation.content.kind === 'file' ? size : size * BEST_CASE_ZIP);
      need.most += onDisk(size);
      needs.set(volume, need);
    }
    return needs;
  }

  #find(wanted: string): Volume {
    const unknown = { folder: wanted, device: -1, free: Infinity, blockSize: 1, isFat32: this.#assumeFat32 };
    try {
      const folder = nearestExisting(wanted);
      const device = fs.statSync(folder).dev;
      if (!this.#byDevice.has(device)) {
        const stats = fs.statfsSync(folder);
        const isFat32 = this.#assumeFat32 || (process.platform === 'linux' && stats.type === FAT);
        this.#byDevice.set(device, {
          folder,
          device,
          isFat32,
          blockSize: stats.bsize || 1,
          free: roomOn(stats) ?? Infinity,
        });
      }
      return this.#byDevice.get(device)!;
    } catch {
      // The writes will fail too, each with its cause.
      return unknown;
    }
  }
}
