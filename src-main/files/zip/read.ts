import type { Archive, ArchiveContext, ArchiveEntry } from '../archives/archive.ts';
import { type Chunks, collect } from '../io.ts';
import { openBytes } from './bytes.ts';
import { readDirectory, type ZipEntry } from './directory.ts';
import { damaged } from './faults.ts';
import { DEFLATE, RARE_METHODS, STORE } from './layout.ts';
import { unpack, unpackStart } from './unpack.ts';

async function openRare(file: string, context: ArchiveContext): Promise<Archive> {
  const { openWithSevenZip } = await import('../archives/seven-zip.ts');
  return openWithSevenZip(file, 'zip', context);
}

/** Finds 7-Zip's name for an entry, by its size, CRC and place among those alike: 7-Zip decodes names its own way. */
function nameIn(other: Archive, entries: Iterable<ZipEntry>, entry: ZipEntry): string {
  const isAlike = ({ size, crc }: ArchiveEntry): boolean => size === entry.size && crc === entry.crc;
  const twin = other.entries.filter(isAlike)[[...entries].filter(isAlike).indexOf(entry)];
  if (!twin) throw damaged(`${entry.name} is not where its directory says`);
  return twin.name;
}

async function* readRare(
  open: () => Promise<Archive>,
  entries: Iterable<ZipEntry>,
  entry: ZipEntry,
): AsyncGenerator<Buffer> {
  const other = await open();
  yield* other.read(nameIn(other, entries, entry));
}

/**
 * Reads zips with blocking calls, as a scan opens tens of thousands of small ones: stream-based zip libraries spend
 * longer on each than the reading takes. Callers check an entry's CRC.
 */
export function openZip(file: string, context: ArchiveContext): Archive {
  const zip = openBytes(file);
  try {
    const { entries, structure, hasMore } = readDirectory(zip);
    let rare: Archive | undefined;

    const entryNamed = (name: string): ZipEntry => {
      const entry = entries.get(name);
      if (!entry) throw new Error(`it no longer holds ${name}`);
      if (entry.encrypted) throw new Error(`${name} is protected by a password; unpack it first`);
      return entry;
    };

    const rareArchive = async (): Promise<Archive> => (rare ??= await openRare(file, context));

    const read = (name: string): Chunks => {
      const entry = entryNamed(name);
      const chunks = unpack(file, zip, entry);
      if (chunks) return chunks;
      if (RARE_METHODS.includes(entry.method)) return readRare(rareArchive, entries.values(), entry);
      throw new Error(
        `${name} uses zip method ${entry.method}, which cannot be read; unpack it with the program that made it`,
      );
    };

    return {
      entries: [...entries.values()].map(({ name, size, crc }) => ({ name, size, crc })),
      structure,
      hasMore,
      get isPlainZip() {
        return [...entries.values()].every(({ method, encrypted }) => !encrypted && [STORE, DEFLATE].includes(method));
      },
      read,
      peek: async (name, length) => unpackStart(zip, entryNamed(name), length) ?? collect(read(name), length),
      close() {
        zip.close();
        rare?.close();
      },
    };
  } catch (error) {
    zip.close();
    throw error;
  }
}
