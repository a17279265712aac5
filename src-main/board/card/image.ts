import fs from 'node:fs';

import { errorCode, FileError } from '../../base/index.ts';
import { checkFat } from './image-check.ts';
import { type Medium, SECTOR, type Warn } from './medium.ts';

const ARCHIVES = {
  zip: 'PK\x03\x04',
  '7z': '7z\xbc\xaf',
  RAR: 'Rar!',
  gzip: '\x1f\x8b\x08',
  xz: '\xfd7zXZ',
};

interface ImageOptions {
  blockSize: number;
  needsFat: boolean;
  isWritable: boolean;
}

export function openImage(path: string, warn: Warn, options: ImageOptions): Medium {
  const writable = options.isWritable ? openForWriting(path, warn) : undefined;
  const file = writable ?? fs.openSync(path, 'r');
  try {
    const medium = mediumOf(path, file, writable !== undefined);
    check(medium, options, (caution) => warn(path, caution));
    return medium;
  } catch (error) {
    fs.closeSync(file);
    throw error;
  }
}

function openForWriting(path: string, warn: Warn): number | undefined {
  try {
    return fs.openSync(path, 'r+');
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error) ?? '')) throw error;
    warn(path, `mounted read-only: ${FileError.at(path, error).reason}`);
    return undefined;
  }
}

function mediumOf(path: string, file: number, isWritable: boolean): Medium {
  const medium: Medium = {
    size: fs.fstatSync(file).size,
    read(position, into) {
      if (fs.readSync(file, into, 0, into.length, position) === into.length) return;
      throw new FileError(path, 'the image has shrunk since it was opened; open it again');
    },
    close() {
      try {
        if (isWritable) fs.fsyncSync(file);
      } catch (error) {
        throw FileError.at(path, error);
      } finally {
        fs.closeSync(file);
      }
    },
  };
  if (isWritable) {
    medium.write = (position, from) => {
      for (let at = 0; at < from.length;) at += fs.writeSync(file, from, at, from.length - at, position + at);
    };
  }
  return medium;
}

function check(medium: Medium, { blockSize, needsFat }: ImageOptions, caution: (text: string) => void): void {
  if (medium.size === 0) throw new Error('the image is empty; choose a disk image or a folder');
  const isWhole = medium.size % blockSize === 0;
  // A raw disk may begin with any bytes.
  if (isWhole && !needsFat) return;

  const start = Buffer.alloc(Math.min(SECTOR, medium.size));
  medium.read(0, start);
  const archive = Object.entries(ARCHIVES).find(([, magic]) => start.toString('latin1').startsWith(magic));
  if (archive) throw new Error(`a ${archive[0]} archive, not a disk image; unpack it and choose what comes out`);
  if (!isWhole) {
    throw new Error(
      `its ${medium.size} bytes are not whole sectors of ${blockSize}, so it is cut short or not a disk image; ` +
        'copy it again, or choose a folder',
    );
  }
  checkFat(medium, caution);
}
