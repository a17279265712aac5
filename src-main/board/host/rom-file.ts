import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { decodeText, fileChunks, readText, statOf } from '../../files/index.ts';
import { looksLikeHex, parseIntelHex } from './intel-hex.ts';

const HEX_NAME = /\.(hex|ihx|ihex)$/i;

/** Finds a name in a folder whatever its case, as a FAT card would. */
export function findIn(folder: string | undefined, name: string): string | undefined {
  if (folder === undefined || !statOf(folder)?.isDirectory()) return undefined;
  try {
    const names = fs.readdirSync(folder).filter((other) => other.toLowerCase() === name.toLowerCase());
    return names.length > 0 ? path.join(folder, names.includes(name) ? name : names[0]!) : undefined;
  } catch (error) {
    throw new FileError(folder, error);
  }
}

/** Reads and parses a text file. An error names the file. */
export function parseFile<T>(file: string, parse: (text: string) => T): T {
  try {
    return parse(readText(file));
  } catch (error) {
    throw FileError.at(file, error);
  }
}

function startsLikeHex(file: string): boolean {
  const [start] = Array.from(fileChunks(file, 0, 256), decodeText);
  return looksLikeHex(start ?? '');
}

/** Reads a whole file for a core. With `mayBeHex`, Intel hex is told by its name or its first line, and decoded. */
export function readRom(file: string, maxBytes: number, mayBeHex: boolean): Uint8Array {
  try {
    const stats = statOf(file);
    if (!stats) throw new Error('no such file; check its name and folder');
    if (!stats.isFile()) throw new Error('it is not a file; choose the ROM itself');
    if (stats.size === 0) throw new Error('it is empty; build or copy it again');
    if (mayBeHex && (HEX_NAME.test(file) || startsLikeHex(file))) {
      const bytes = parseIntelHex(readText(file), maxBytes);
      if (bytes.length === 0) throw new Error('it has no data records; build or copy it again');
      return bytes;
    }
    if (stats.size > maxBytes)
      throw new Error(`too large: it has ${stats.size} bytes and only ${maxBytes} fit; is it meant for another core?`);
    return new Uint8Array(fs.readFileSync(file));
  } catch (error) {
    throw FileError.at(file, error);
  }
}
