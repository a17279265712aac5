import fs from 'node:fs';
import path from 'node:path';

import { errorCode, FileError } from '../base/index.ts';
import type { ZipFormat } from './archives/archive.ts';
import { type Contents, examine, Examiner } from './contents.ts';
import { type Depth, type Facts, inspect, type ReadContext } from './inspect.ts';
import { fileChunks, flush, writeAt } from './io.ts';
import { checkSource, type Member, feedSource, readChecked, type Source, withSpares } from './source.ts';
import { compareNames } from './zip/names.ts';

export type LinkMode = 'hardlink' | 'symlink' | 'reflink';

/** What a new file is to hold. Journals store these. */
export type Content =
  | { kind: 'file'; source: Source }
  | { kind: 'zip'; format: ZipFormat; members: Member[] }
  | { kind: 'chd'; disc: 'cd' | 'dvd'; members: Member[] }
  | { kind: 'text'; text: string }
  /** An early link is made before the run has put its source in place, and so cannot be read back. */
  | { kind: 'link'; mode: LinkMode; source: Source; relative?: boolean; isEarly?: true };

export interface WriteRequest {
  content: Content;
  /** Where to write it, and the name that it will be given afterwards. */
  temporary: string;
  path: string;
  /** Read it back. */
  verify: boolean;
  /** Wait for the disk. */
  durable: boolean;
}

export function sourcesOf(content: Content): Source[] {
  if (content.kind === 'text') return [];
  return 'members' in content ? content.members.map(({ source }) => source) : [content.source];
}

/** Counts the bytes that are read to make a file, for progress. */
export function workFor(content: Content): number {
  if (content.kind === 'file') return content.source.size;
  return content.kind === 'link' ? 0 : sourcesOf(content).reduce((sum, { size }) => sum + size, 0);
}

/** Opens a new file for writing. A link that has its name is removed, never followed. */
function create(file: string): number {
  try {
    return fs.openSync(file, 'wx');
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    fs.unlinkSync(file);
    return fs.openSync(file, 'wx');
  }
}

function writeFile(fd: number, target: string, first: Source, depth: Depth, context: ReadContext): Promise<Contents> {
  return withSpares(first, async (source) => {
    if (source !== first) fs.ftruncateSync(fd, 0);
    const examiner = new Examiner(depth.hashes);
    let position = 0;
    await feedSource(source, context, (chunk) => {
      examiner.add(chunk, source.size);
      try {
        writeAt(fd, chunk, position);
      } catch (error) {
        throw new FileError(target, error);
      }
      position += chunk.length;
      context.onBytes(chunk.length);
    });
    const contents = examiner.finish(depth.padding);
    checkSource(source, contents);
    return contents;
  });
}

async function writeZip(fd: number, format: ZipFormat, members: Member[], context: ReadContext): Promise<void> {
  const { ZipWriter } = await import('./zip/write.ts');
  const zip = new ZipWriter(fd, format);
  for (const member of members.toSorted((a, b) => compareNames(a.name, b.name))) {
    await withSpares(member.source, (source) => zip.add(member.name, source.size, readChecked(source, context)));
  }
  zip.finish();
}

/** What a symbolic link at `file` holds. */
export function linkText(file: string, { source, relative }: Extract<Content, { kind: 'link' }>): string {
  return relative ? path.relative(fs.realpathSync.native(path.dirname(file)), source.path) : source.path;
}

function makeLink(file: string, content: Extract<Content, { kind: 'link' }>): void {
  const { mode, source } = content;
  checkSource({ ...source, crc: undefined }, { size: source.size, crc: 0 });
  fs.rmSync(file, { force: true });
  if (mode === 'symlink') fs.symlinkSync(linkText(file, content), file);
  else if (mode === 'hardlink') fs.linkSync(fs.realpathSync.native(source.path), file);
  else fs.copyFileSync(source.path, file, fs.constants.COPYFILE_FICLONE_FORCE | fs.constants.COPYFILE_EXCL);
}

async function write(
  { content, temporary, path: target }: WriteRequest,
  depth: Depth,
  context: ReadContext,
): Promise<Contents | undefined> {
  if (content.kind === 'link') {
    makeLink(temporary, content);
    return undefined;
  }
  if (content.kind === 'chd') {
    const { writeChd } = await import('./convert.ts');
    await writeChd(temporary, content.disc, content.members, context);
    return undefined;
  }
  const fd = create(temporary);
  try {
    if (content.kind === 'file') return await writeFile(fd, target, content.source, depth, context);
    if (content.kind === 'zip') await writeZip(fd, content.format, content.members, context);
    else writeAt(fd, Buffer.from(content.text), 0);
  } finally {
    fs.closeSync(fd);
  }
}

/** Makes a file under its temporary name, and tells what it holds. For a link, that is left to the next scan. */
export async function produce(request: WriteRequest, depth: Depth, context: ReadContext): Promise<Facts | undefined> {
  const { content, temporary, verify, durable } = request;
  let whole = await write(request, depth, context);
  if (durable && !(content.kind === 'link' && content.mode === 'symlink')) flush(temporary);
  if (content.kind === 'link' && (!verify || content.isEarly)) return undefined;

  const quiet = { archives: context.archives, onBytes: () => context.onBytes(0) };
  if (verify || !whole) {
    const read = await examine(fileChunks(temporary), depth, quiet.onBytes);
    if (whole && (whole.crc !== read.crc || whole.size !== read.size)) {
      throw new Error('it reads back differently from what was written; check the drive');
    }
    if (content.kind === 'link') checkSource(content.source, read);
    whole = read;
  }
  const file = { path: temporary, size: whole.size, name: request.path, whole };
  const facts = await inspect(file, verify ? { ...depth, entries: 'all' } : depth, quiet);
  // A ROM that merely has an archive's name is vouched for by its checksum.
  const vouchedFor = !('members' in content) && (content.kind === 'text' || content.source.crc !== undefined);
  if (verify && facts.damage && !vouchedFor) throw new Error(`it failed its test: ${facts.damage}`);
  return facts;
}
