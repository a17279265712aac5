import fs from 'node:fs';

import { FileError } from '../../base/index.ts';
import type { BlockDevice } from '../core/index.ts';
import { FatVolume } from './fat-volume.ts';
import { scanFolder } from './folder.ts';
import { openImage } from './image.ts';
import { type Convert, type Medium, SECTOR, type Warn } from './medium.ts';

const MAX_CHANGED_BYTES = 64 * 2 ** 20;
const MAX_WARNINGS = 20;

export interface CardOptions {
  /** Default: 512. */
  blockSize?: number;
  /** Refuses every write, like a card's lock switch. */
  isReadOnly?: boolean;
  /**
   * Lets writes change an image's file: for `--sd-write`, and for a mount from the OSD. Without it they are kept in
   * memory until `close`. A folder's always are.
   */
  isWritable?: boolean;
  /** Refuses an image that holds no whole FAT volume. Set it for a lesson's SD card, and not for a core's raw disk. */
  needsFat?: boolean;
  /** Shows a folder's files converted. If it throws, the file is shown as it is, with a warning. */
  convert?: Convert;
  /** Gets each of `warnings` as it arises, while the card is opened or later. */
  onWarning?: (message: string) => void;
}

export interface Card extends BlockDevice {
  readonly isFolder: boolean;
  /** For the user: files that were left out, reads and writes that failed. It grows while the card is in use. */
  readonly warnings: readonly string[];
  close(): void;
}

/** Opens an image, or shows a folder as a FAT volume. Throws a `FileError` if neither can be done. */
export function openCard(path: string, options: CardOptions = {}): Card {
  const warnings: string[] = [];
  const warn: Warn = (file, cause) => {
    if (warnings.length > MAX_WARNINGS) return;
    let { message } = FileError.at(file, cause);
    if (warnings.includes(message)) return;
    if (warnings.length === MAX_WARNINGS) message = `${path}: further warnings about this card are not shown`;
    warnings.push(message);
    options.onWarning?.(message);
  };
  try {
    const stats = fs.statSync(path);
    const isFolder = stats.isDirectory();
    if (!isFolder && !stats.isFile()) throw new Error('neither a file nor a folder; copy the card to an image first');
    const medium: Medium = isFolder
      ? new FatVolume(scanFolder(path, warn, options.convert))
      : openImage(path, warn, {
          blockSize: options.blockSize ?? SECTOR,
          needsFat: options.needsFat ?? false,
          isWritable: !!options.isWritable && !options.isReadOnly,
        });
    if (isFolder && options.isWritable)
      warn(path, 'a folder is never written to; use an image to keep what is written');
    // A program must not believe that it has saved to an image which was meant to be written and cannot be.
    const isReadOnly = !!options.isReadOnly || (!isFolder && !!options.isWritable && !medium.write);
    const blocks = blocksOf(medium, options.blockSize ?? SECTOR, isReadOnly, (cause) => warn(path, cause));
    return { ...blocks, isFolder, warnings };
  } catch (error) {
    throw FileError.at(path, error);
  }
}

/** Cuts a medium into blocks, and keeps in memory the writes that it does not take. */
function blocksOf(
  medium: Medium,
  blockSize: number,
  isReadOnly: boolean,
  report: (cause: unknown) => void,
): BlockDevice & { close(): void } {
  const changed = new Map<number, Uint8Array>();
  let isClosed = false;

  function transfer(first: number, bytes: Uint8Array, move: (block: number, part: Uint8Array) => void): boolean {
    const count = bytes.length / blockSize;
    const isWhole = Number.isInteger(first) && Number.isInteger(count);
    if (isClosed || !isWhole || first < 0 || (first + count) * blockSize > medium.size) return false;
    try {
      for (let at = 0; at < count; at++) move(first + at, bytes.subarray(at * blockSize, (at + 1) * blockSize));
      return true;
    } catch (error) {
      report(error);
      return false;
    }
  }

  function readBlock(block: number, into: Uint8Array): void {
    const kept = changed.get(block);
    if (kept) into.set(kept);
    else medium.read(block * blockSize, into);
  }

  function writeBlock(block: number, from: Uint8Array): void {
    if (medium.write) return medium.write(block * blockSize, from);
    if (!changed.has(block) && changed.size * blockSize >= MAX_CHANGED_BYTES) {
      throw new Error('the program has written 64 MiB, which is all that memory keeps; use a writable image for more');
    }
    changed.set(block, new Uint8Array(from));
  }

  return {
    size: medium.size,
    isReadOnly,
    read: (block, into) => transfer(block, into, readBlock),
    write: (block, from) => !isReadOnly && transfer(block, from, writeBlock),
    close() {
      if (isClosed) return;
      isClosed = true;
      changed.clear();
      medium.close?.();
    },
  };
}
