import { Cancelled, errorCode, problemAt } from '../base/index.ts';
import type { Archive, ArchiveEntry, ZipFormat } from './archives/archive.ts';
import { type FormatName, formatOf } from './archives/formats.ts';
import type { OpenArchives } from './archives/open-archives.ts';
import type { HashName } from './checksums.ts';
import { type Contents, examine, HEAD_BYTES, type Padding, withHead } from './contents.ts';
import { mayHaveHeader } from './headers.ts';
import { collect, fileChunks } from './io.ts';
import { extensionOf } from './paths.ts';

/** How much to find out about a file. More costs more reading. */
export interface Depth {
  /** Beyond CRC32 and size. */
  hashes: readonly HashName[];
  /** Sum an archive's own bytes as well as its entries. */
  wholeArchives: boolean;
  /**
   * What to unpack. `directory`: nothing. `headers`: the start of entries that may have a header, and whatever the
   * directory has no CRC for. `signatures`: the start of every entry. `all`: everything, which finds damage.
   */
  entries: 'directory' | 'headers' | 'signatures' | 'all';
  padding: Padding;
  /** Padding for entries too. */
  padEntries: boolean;
}

export const USUAL_DEPTH: Depth = { hashes: [], wholeArchives: false, entries: 'headers', padding: 'auto', padEntries: false }; // prettier-ignore

export interface Entry extends Contents {
  name: string;
}

export interface ArchiveFacts {
  format: FormatName;
  entries: Entry[];
  structure?: ZipFormat;
  diskSha1?: string;
  /** It holds something that is not among `entries`. */
  hasMore?: true;
  /** Its name does not say that it is an archive. */
  disguised?: true;
}

export interface Facts {
  /** Absent for an archive, unless `wholeArchives` asked. */
  whole?: Contents;
  archive?: ArchiveFacts;
  /** Why it could not be read as the archive that its name promises, or not all of it. */
  damage?: string;
}

export interface ReadContext {
  archives: OpenArchives;
  /** Counts bytes towards progress; throws `Cancelled` when the work should stop. */
  onBytes(count: number): void;
}

const NAMED_ONLY: readonly (string | undefined)[] = ['.gz'];

async function inspectEntry(
  archive: Archive,
  listed: ArchiveEntry,
  depth: Depth,
  context: ReadContext,
): Promise<Entry> {
  const { name, size, crc } = listed;
  const known = size !== undefined && crc !== undefined;
  if (known && depth.entries === 'directory') return { name, size, crc };
  if (known && depth.hashes.length === 0 && depth.entries !== 'all' && !depth.padEntries) {
    if (depth.entries === 'headers' && !mayHaveHeader(extensionOf(name), size)) return { name, size, crc };
    const head = await (archive.peek?.(name, HEAD_BYTES) ?? collect(archive.read(name), HEAD_BYTES));
    return { name, ...withHead({ size, crc }, head) };
  }
  const options = { hashes: depth.hashes, padding: depth.padEntries ? 'always' : 'never', size } as const;
  const contents = await examine(archive.read(name), options, () => context.onBytes(0));
  if (known && (contents.crc !== crc || contents.size !== size)) throw new Error(`${name} is damaged: wrong checksum`);
  return { name, ...contents };
}

/** Describes an error that shows the file to be damaged. A disk's error or a cancel is thrown again. */
function damageFrom(file: string, error: unknown): string {
  if (error instanceof Cancelled || /^E[A-Z]+$/.test(errorCode(error) ?? '')) throw error;
  return problemAt(file, error).reason;
}

async function inspectArchive(file: string, format: FormatName, depth: Depth, context: ReadContext): Promise<Facts> {
  try {
    const archive = await context.archives.open(file, format);
    const { structure, diskSha1, hasMore } = archive;
    const found: ArchiveFacts = { format, entries: [], structure, diskSha1, hasMore };
    let damage: string | undefined;
    for (const listed of archive.entries) {
      try {
        if (depth.entries === 'directory' && listed.crc === undefined) found.hasMore = true;
        else found.entries.push(await inspectEntry(archive, listed, depth, context));
      } catch (error) {
        damage ??= damageFrom(file, error);
        found.hasMore = true;
      }
    }
    return { archive: found, damage };
  } catch (error) {
    return { damage: damageFrom(file, error) };
  } finally {
    context.archives.close(file);
  }
}

/**
 * Finds out what a file holds. `name` is the name that it goes by, where that is not its path yet. `whole` saves
 * reading a file that has just been written.
 */
export async function inspect(
  { path, size, name = path, whole }: { path: string; size: number; name?: string; whole?: Contents },
  depth: Depth,
  context: ReadContext,
): Promise<Facts> {
  const format = formatOf(name);
  let facts: Facts = format ? await inspectArchive(path, format, depth, context) : {};
  if (facts.archive && !depth.wholeArchives && !whole) {
    context.onBytes(size);
    return facts;
  }
  whole ??= await examine(fileChunks(path), { hashes: depth.hashes, padding: depth.padding, size }, context.onBytes);
  const { signature } = whole;
  const actual = !facts.archive && signature && !NAMED_ONLY.includes(signature) && formatOf(`x${signature}`);
  if (actual && actual !== format) {
    const { archive, damage } = await inspectArchive(path, actual, depth, context);
    if (archive) facts = format ? { archive, damage } : { archive: { ...archive, disguised: true } };
  }
  facts.whole = whole;
  return facts;
}

const RANKS = ['never', 'auto', 'always', 'directory', 'headers', 'signatures', 'all'];
const reaches = (have: string, want: string): boolean => have === want || RANKS.indexOf(have) >= RANKS.indexOf(want);

/** Whether facts that were found at depth `have` answer all that `want` asks. */
export function isDeepEnough(facts: Facts, have: Depth, want: Depth): boolean {
  if (!want.hashes.every((hash) => have.hashes.includes(hash))) return false;
  if (!facts.archive) return reaches(have.padding, want.padding);
  if (want.wholeArchives && !facts.whole) return false;
  return reaches(have.entries, want.entries) && (have.padEntries || !want.padEntries);
}
