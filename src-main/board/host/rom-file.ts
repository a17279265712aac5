import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { decodeText, fileChunks, readText, statOf } from '../../files/index.ts';
import { looksLikeHex, parseIntelHex } from './intel-hex.ts';

const HEX_NAME = /\.(hex|ihx|ihex)$/i;

/** What a folder holds under this name in any case, as a FAT card would find it. */
export function findIn(folder: string | undefined, name: string): string | undefined {
  if (folder === undefined || !statOf(folder)?.isDirectory()) return undefined;
  try {
    const names = fs.readdirSync(folder).filter((other) => other.toLowerCase() === name.toLowerCase());
    return names.length > 0 ? path.join(folder, names.includes(name) ? name : names[0]!) : undefined;
  } catch (error) {
    throw new FileError(folder, error);
  }
}

function startsLikeHex(file: string): boolean {
  const [start] = Array.from(fileChunks(file, 0, 256), decodeText);
  return looksLikeHex(start ?? '');
}

/** A file for a core, whole. With `mayBeHex`, Intel hex is told by its name or its first line, and decoded. */
export function readRom(file: string, mostBytes: number, mayBeHex: boolean): Uint8Array {
  try {
    const stats = statOf(file);
    if (!stats) throw new Error('no such file; check its name and folder');
    if (!stats.isFile()) throw new Error('it is not a file; choose the ROM itself');
    if (stats.size === 0) throw new Error('it is empty; build or copy it again');
    if (mayBeHex && (HEX_NAME.test(file) || startsLikeHex(file))) {
      const bytes = parseIntelHex(readText(file), mostBytes);
      if (bytes.length === 0) throw new Error('it has no data records; build or copy it again');
      return bytes;
    }
    if (stats.size > mostBytes)
      throw new Error(`too large: it has ${stats.size} bytes and only ${mostBytes} fit; is it meant for another core?`);
    return new Uint8Array(fs.readFileSync(file));
  } catch (error) {
    throw FileError.at(file, error);
  }
}
