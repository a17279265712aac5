// Computes the key that the first release gave a game, only to find what was stored under it.

import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import { FileError } from '../../base/index.ts';
import { type Chunks, collect, crcHex, digest, extensionOf, fileChunks, OpenArchives } from '../../files/index.ts';
import { GameFinder } from '../../games/index.ts';
import { isAnySheet, archiveFormatOf } from '../scan/game-systems.ts';
import { list } from '../scan/scan.ts';

/** Every cartridge is summed whole, so that a hack does not share its original's saves. Of a disc, the start will do. */
const MAX_FULLY_HASHED_BYTES = 64 << 20;
const HASHED_PREFIX_BYTES = 4 << 20;

interface Piece {
  size: number;
  crc?: number;
  read(): Chunks;
}

/** Sums one file. It uses CRC32, because an archive's directory gives that without unpacking. */
async function sumOf(piece: Piece): Promise<string> {
  if (piece.size > MAX_FULLY_HASHED_BYTES) return digest(await collect(piece.read(), HASHED_PREFIX_BYTES), 16);
  let crc = piece.crc;
  if (crc === undefined)
    for await (const chunk of piece.read()) if (chunk.length > 0) crc = zlib.crc32(chunk, crc ?? 0);
  return crcHex(crc ?? 0);
}

const loose = (file: string): Piece => ({ size: fs.statSync(file).size, read: () => fileChunks(file) });

async function keyOf(pieces: Piece[], isDisc: boolean): Promise<string> {
  const size = pieces.reduce((sum, piece) => sum + piece.size, 0);
  const largest = Math.max(...pieces.map((piece) => piece.size));
  const sums: string[] = [];
  for (const piece of pieces) if (!isDisc || piece.size === largest) sums.push(await sumOf(piece));
  if (sums.length === 0) throw new Error('it holds no game');
  return `${sums.length === 1 ? sums[0] : digest(sums.sort().join(), 16)}-${size}`;
}

function partsOf(sheet: string): string[] {
  const references = new GameFinder().sheet(sheet)?.references ?? [];
  return references.map(({ name, file }) => file ?? path.resolve(path.dirname(sheet), name));
}

function setKey(folder: string): string {
  const chips = list(folder).files.map(({ name, size }) => `${name.toLowerCase()} ${size}`);
  return `set-${digest(chips.sort().join('/'), 16)}`;
}

/** Computes the old key of a game, loose or packed. Sheets, which a rename rewrites, and later discs are left out. */
export async function legacyKey(given: string, entry: string): Promise<string> {
  const file = (extensionOf(given) === '.m3u' && partsOf(given)[0]) || given;
  const format = archiveFormatOf(file);
  const archives = new OpenArchives();
  try {
    if (fs.statSync(file).isDirectory()) return setKey(file);
    if (isAnySheet(file)) return await keyOf(partsOf(file).map(loose), true);
    if (!format) return await keyOf([loose(file)], false);
    const archive = await archives.open(file, format);
    const pieces: Piece[] = [];
    for (const { name, size, crc } of archive.entries) {
      if (entry ? name !== entry : isAnySheet(name) || /\.(txt|nfo|sbi)$/i.test(name)) continue;
      const read = (): Chunks => archive.read(name);
      let counted = 0;
      if (size === undefined) for await (const chunk of read()) counted += chunk.length;
      pieces.push({ size: size ?? counted, crc, read });
    }
    return await keyOf(pieces, !entry && archive.entries.some(({ name }) => isAnySheet(name)));
  } catch (error) {
    throw FileError.at((error as NodeJS.ErrnoException).path ?? file, error);
  } finally {
    archives.closeAll();
  }
}
