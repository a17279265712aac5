import { Cancelled, FileError } from '../base/index.ts';
import type { FormatName } from './archives/formats.ts';
import { Hasher } from './checksums.ts';
import { fill } from './contents.ts';
import type { ReadContext } from './inspect.ts';
import { type Chunks, eachChunk, fileChunks } from './io.ts';
import { patched } from './patching.ts';
import { hasStamp, type Stamp } from './stamp.ts';

/** A file, or an entry of an archive. */
export interface Place {
  path: string;
  entry?: { format: FormatName; name: string };
}

/** A recipe for bytes: where they are, and what to do to them on the way. Journals store these. */
export interface Source extends Place {
  /** What the result must be. Without a CRC, the file must still have its stamp. */
  size: number;
  crc?: number;
  /** The file as it was planned with. */
  stamp?: Stamp;
  /** The bytes themselves, for a sheet that was rewritten from the one at `path`, or worked out from the CHD there. */
  text?: string;
  /** A patch to apply first, which does not see the file's first `header` bytes. */
  patch?: Place & { header: number };
  /** Bytes of header to leave out. */
  skip?: number;
  /** The byte that fills a trimmed ROM up to `size`. */
  pad?: number;
  /** The same bytes elsewhere, in case these turn out to be damaged. */
  spares?: Source[];
}

/** One of the files that go into a zip or a CHD. */
export interface Member {
  name: string;
  source: Source;
}

/** A ROM of no bytes needs no file. */
export const NOTHING: Source = { path: '', size: 0, crc: 0 };

/** Whether its bytes differ from those that lie at its place. */
export const isAltered = ({ skip, pad, patch }: Source): boolean => !!skip || pad !== undefined || !!patch;

/** Whether it is simply a file, from its first byte to its last. */
export const isWholeFile = (source: Source): boolean =>
  !source.entry && !isAltered(source) && source.text === undefined;

export async function readPlace({ path, entry }: Place, context: ReadContext): Promise<Chunks> {
  return entry ? (await context.archives.open(path, entry.format)).read(entry.name) : fileChunks(path);
}

/** Reads a source's bytes without checking them. Errors name its file. */
export async function* readSource(source: Source, context: ReadContext): AsyncGenerator<Buffer> {
  if (source.path === NOTHING.path) return;
  try {
    let skip = source.skip ?? 0;
    let size = 0;
    const { patch } = source;
    let chunks = source.text === undefined ? await readPlace(source, context) : [Buffer.from(source.text)];
    if (patch)
      chunks = patched(
        chunks,
        { ...patch, name: patch.entry?.name ?? patch.path, read: () => readPlace(patch, context) },
        context,
      );
    for await (const chunk of chunks) {
      const kept = skip > 0 ? chunk.subarray(Math.min(skip, chunk.length)) : chunk;
      skip -= chunk.length - kept.length;
      size += kept.length;
      if (kept.length > 0) yield kept;
    }
    if (source.pad !== undefined && size < source.size) yield* fill(source.pad, source.size - size);
  } catch (error) {
    throw error instanceof Cancelled ? error : FileError.at(source.path, error);
  }
}

/** Hands the source's bytes, unchecked, to `take`, whose errors must name their own file. */
export async function feedSource(source: Source, context: ReadContext, take: (chunk: Buffer) => void): Promise<void> {
  const isUnaltered = !isAltered(source) && source.text === undefined && source.path !== NOTHING.path;
  try {
    await eachChunk(isUnaltered ? await readPlace(source, context) : readSource(source, context), take);
  } catch (error) {
    throw error instanceof Cancelled ? error : FileError.at(source.path, error);
  }
}

/** Throws unless what was read from `source` is what the plan expected. */
export function checkSource(source: Source, got: { size: number; crc: number }): void {
  const unchanged = (): boolean => !source.stamp || hasStamp(source.path, source.stamp);
  if (got.size === source.size && (source.crc === undefined ? unchanged() : got.crc === source.crc)) return;
  if (!unchanged()) throw new FileError(source.path, 'it has changed since it was scanned; run again');
  if (source.entry) throw new FileError(source.path, `${source.entry.name} is damaged: wrong checksum`);
  throw new FileError(source.path, 'it no longer has the checksum that it had when it was scanned');
}

/** Reads a source's bytes. The stream ends with an error if they were not the expected ones. */
export async function* readChecked(source: Source, context: ReadContext): AsyncGenerator<Buffer> {
  const hasher = new Hasher();
  for await (const chunk of readSource(source, context)) {
    hasher.add(chunk);
    // In slices, so that progress and cancel keep pace with a slow consumer.
    for (let at = 0; at < chunk.length; at += 1 << 20) {
      const slice = chunk.subarray(at, at + (1 << 20));
      context.onBytes(slice.length);
      yield slice;
    }
  }
  checkSource(source, hasher);
}

/** Tries a source and then its spares, for as long as the fault lies with the one being read. */
export async function withSpares<T>(source: Source, use: (source: Source) => Promise<T>): Promise<T> {
  let first: unknown;
  for (const candidate of [source, ...(source.spares ?? [])]) {
    try {
      return await use(candidate);
    } catch (error) {
      if (!(error instanceof FileError && error.path === candidate.path)) throw error;
      first ??= error;
    }
  }
  throw first;
}
