import os from 'node:os';

import { Cancelled, FileError, type Problem, problemAt, UserError } from '../base/index.ts';
import {
  checkedChunks,
  downloadInto,
  isUrl,
  fileChunks,
  findFiles,
  formatOf,
  type FoundFile,
  pathTest,
  type Progress,
  OpenArchives,
} from '../files/index.ts';
import { NotADat } from './fields.ts';
import { isMame, listXml } from './mame.ts';
import type { Dat } from './model.ts';
import { parseDats, type ParseOptions } from './parse.ts';

export interface LoadOptions extends Omit<ParseOptions, 'onBytes' | 'onFlaw'> {
  exclude?: readonly string[];
  scratch?: string;
  /** Where DATs from URLs are kept, so that an unchanged one is not fetched again. */
  downloads?: string;
  /** A MAME executable that is asked for by name may be run, to list its machines. */
  mayRunMame?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface LoadedDats {
  dats: Dat[];
  /** Every file that held a DAT, wanted or not. */
  files: string[];
  /** Files in a folder of DATs that are something else. */
  notDats: Problem[];
  /** DATs in a folder or archive that could not be read. */
  damaged: Problem[];
  /** Warnings about single entries of DATs that were read. They stop nothing. */
  flawed: Problem[];
}

async function readFile(
  file: FoundFile,
  archives: OpenArchives,
  options: ParseOptions & LoadOptions,
  loaded: LoadedDats,
): Promise<void> {
  const attempt = async (source: string, parse: () => Promise<Dat[]>): Promise<void> => {
    try {
      for (const dat of await parse()) loaded.dats.push(Object.assign(dat, { folder: file.folder }));
      if (loaded.files.at(-1) !== file.path) loaded.files.push(file.path);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      if (error instanceof NotADat) loaded.notDats.push({ path: source, reason: `not a DAT: ${error.message}` });
      else loaded.damaged.push(problemAt(source, error));
    }
  };
  if (options.mayRunMame && file.named && isMame(file.path))
    return attempt(file.path, () => parseDats(listXml(file.path), file.path, options));
  const format = formatOf(file.path);
  if (!format) return attempt(file.path, () => parseDats(fileChunks(file.path), file.path, options));
  try {
    const archive = await archives.open(file.path, format);
    if (archive.entries.length === 0) loaded.notDats.push({ path: file.path, reason: 'not a DAT: an empty archive' });
    for (const { name, size, crc } of archive.entries) {
      if (name.startsWith('__MACOSX/')) continue;
      const source = `${file.path}|${name}`;
      await attempt(source, () => parseDats(checkedChunks(archive.read(name), { size, crc }), source, options));
    }
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    loaded.damaged.push(problemAt(file.path, error));
  } finally {
    archives.closeAll();
  }
}

/**
 * Loads DATs from files, folders, globs and archives. A file that was asked for by name must give a DAT. In a folder or
 * an archive, a bad one is reported and the rest are used.
 */
export async function loadDats(patterns: readonly string[], options: LoadOptions = {}): Promise<LoadedDats> {
  const local: string[] = [];
  for (const pattern of patterns) {
    local.push(
      isUrl(pattern) ? await downloadInto(options.downloads ?? os.tmpdir(), pattern, options.signal) : pattern,
    );
  }
  const found = findFiles(local, pathTest(options.exclude ?? []));
  if (found.unmatched[0]) throw new FileError(found.unmatched[0], 'no DAT is there; check the path');
  const loaded: LoadedDats = { dats: [], files: [], notDats: [], damaged: [...found.problems], flawed: [] };
  const progress = { done: 0, total: found.files.length, bytes: 0, totalBytes: 0 };
  for (const { size } of found.files) progress.totalBytes += size;

  const onBytes = async (count: number): Promise<void> => {
    progress.bytes = Math.min(progress.totalBytes, progress.bytes + count);
    options.onProgress?.({ ...progress });
    await new Promise(setImmediate);
    if (options.signal?.aborted) throw new Cancelled();
  };
  const onFlaw = (warning: Problem): void => void loaded.flawed.push(warning);
  const archives = new OpenArchives(options.scratch);
  for (const file of found.files) {
    const notDats = loaded.notDats.length;
    const damaged = loaded.damaged.length;
    await readFile(file, archives, { ...options, onBytes, onFlaw }, loaded);
    const fault = loaded.damaged[damaged] ?? loaded.notDats[notDats];
    if (fault && file.named && loaded.files.at(-1) !== file.path) throw new FileError(fault.path, fault.reason);
    progress.done++;
  }
  if (loaded.files.length === 0 && patterns.length > 0) {
    const [fault] = [...loaded.damaged, ...loaded.notDats];
    throw new UserError(`No DAT was found in ${patterns.join(', ')}.${fault ? ` ${fault.path}: ${fault.reason}` : ''}`);
  }
  return loaded;
}
