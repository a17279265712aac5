import fs from 'node:fs';

import type { ZipFormat } from '../archives/archive.ts';
import type { Checksums } from '../checksums.ts';
import { type Chunks, collect, writeAt } from '../io.ts';
import { deflateExactly } from './deflate/compress.ts';
import { DEFLATE, STORE } from './layout.ts';
import { encodeName } from './names.ts';
import { closingRecords, localHeader, methodFor, type Placed } from './structure.ts';

async function compress(
  method: number,
  chunks: Chunks,
  size: number,
  write: (packed: Buffer) => void,
): Promise<Checksums> {
  if (method === DEFLATE) return deflateExactly(chunks, write);
  // Only empty files are stored.
  if (method === STORE) return { size: (await collect(chunks)).length, crc: 0 };
  return (await import('./zstd/compress.ts')).compressZstd(chunks, size, write);
}

/** Writes a structured zip: the same entries always give the same bytes. Add them in the order of `compareNames`. */
export class ZipWriter {
  readonly #fd: number;
  readonly #format: ZipFormat;
  readonly #entries: Placed[] = [];
  #offset = 0;

  constructor(fd: number, format: ZipFormat) {
    this.#fd = fd;
    this.#format = format;
  }

  /** Adds an entry. If reading `chunks` fails, nothing has been added, and another source can be tried. */
  async add(entryName: string, size: number, chunks: Chunks): Promise<void> {
    const name = entryName.replaceAll('\\', '/');
    if (encodeName(name).bytes.length > 0xffff) throw new Error('a name in it is over 65,535 bytes long');
    const entry: Placed = { name, size, crc: 0, packedSize: 0, offset: this.#offset };
    const start = entry.offset + localHeader(this.#format, entry).length;
    const read = await compress(methodFor(this.#format, size), chunks, size, (packed) => {
      writeAt(this.#fd, packed, start + entry.packedSize);
      entry.packedSize += packed.length;
    });
    if (read.size !== size) throw new Error(`${name} has ${read.size} bytes where ${size} were expected`);
    entry.crc = read.crc;
    writeAt(this.#fd, localHeader(this.#format, entry), entry.offset);
    this.#entries.push(entry);
    this.#offset = start + entry.packedSize;
  }

  finish(): void {
    const closing = closingRecords(this.#format, this.#entries, this.#offset);
    writeAt(this.#fd, closing, this.#offset);
    // An entry that failed half-way may have reached further.
    fs.ftruncateSync(this.#fd, this.#offset + closing.length);
  }
}
