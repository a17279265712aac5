import path from 'node:path';

import { FileError, type Problem, UserError } from '../base/index.ts';
import { type Dat, formsOf, loadDats, type LoadedDats, type Rom } from '../dat/index.ts';
import {
  canonical,
  type Depth,
  findFiles,
  isUrl,
  isWithin,
  pathTest,
  type Progress,
  type ScanContext,
} from '../files/index.ts';
import { systemByDatName } from '../systems/index.ts';
import { depthByFile, depthFor, isDepthLikely, likelyDepth, isChd } from './depth.ts';
import type { SortOptions } from './flags.ts';
import { inferDats } from './infer.ts';
import { InputFiles } from './input-files.ts';
import { InputScan } from './input-scan.ts';
import { linksAmong } from './links.ts';
import { OwnedRoms } from './match.ts';
import type { OwnedRom, InputFile } from './model.ts';
import { partsNotAskedFor } from './neighbours.ts';
import { patternsOf, writingVerb } from './options.ts';
import { loadPatches, type Patches } from './patch.ts';
import type { InputOrigins } from './place.ts';
import { makeDiscsWhole } from './whole-discs.ts';

export type PlanActivity = 'reading DATs' | 'scanning' | 'comparing';

export interface PlanContext extends Pick<ScanContext, 'workerPool' | 'cache' | 'signal'> {
  /** Cartwright's own folder, which is never an input. */
  home: string;
  mayRunMame?: boolean;
  /** The name of the profile that the options come from. The run is named after it. */
  profile?: string;
  onProgress?(activity: PlanActivity, progress: Progress): void;
}

/** What a sort starts from: the DATs, and what the input files hold. */
export interface SortInputs extends InputOrigins {
  dats: Dat[];
  patches: Patches;
  /** DAT and patch files, which are neither games nor clutter. */
  references: Set<string>;
  inputs: InputFile[];
  ownedRoms: OwnedRoms;
  /** What the inputs are to each other. */
  files: InputFiles;
  /** The ROMs whose owned ROMs are given outright, not found by checksum. */
  pinned: Map<Rom, OwnedRom[]>;
  isExcluded(file: string): boolean;
  depth: Depth;
  unreadable: Problem[];
  warnings: Problem[];
  /** How many inputs had to be read, not being in the cache. */
  read: number;
}

export function scanContext(
  { workerPool, cache, signal, onProgress }: PlanContext,
  activity: PlanActivity,
): ScanContext {
  return { workerPool, cache, signal, onProgress: (progress) => onProgress?.(activity, progress) };
}

function datFilter(options: SortOptions): (dat: Dat) => boolean {
  const rules = [
    ['name', patternsOf(options, 'datNameRegex'), patternsOf(options, 'datNameRegexExclude')],
    ['description', patternsOf(options, 'datDescriptionRegex'), patternsOf(options, 'datDescriptionRegexExclude')],
  ] as const;
  return (dat) =>
    rules.every(([field, include, exclude]) => {
      const matches = (pattern: RegExp): boolean => pattern.test(dat[field]);
      return (include.length === 0 || include.some(matches)) && !exclude.some(matches);
    });
}

function combine(dats: readonly Dat[]): { dat: Dat; origins: Map<Rom, Dat> } {
  const origins = new Map<Rom, Dat>();
  for (const dat of dats)
    for (const { roms } of dat.games) for (const rom of roms.flatMap(formsOf)) origins.set(rom, dat);
  const name = 'Combined';
  const games = dats.flatMap((dat) =>
    dat.games.map((game) => ({ ...game, system: game.system ?? systemByDatName(dat.name)?.id })),
  );
  return {
    dat: { name, description: name, source: dats[0]!.source, games, isInferred: dats[0]!.isInferred },
    origins,
  };
}

/** Loads the DATs, and refuses those that would not do. */
async function readDats(options: SortOptions, home: string, context: PlanContext): Promise<LoadedDats> {
  const loaded = await loadDats(options.dat, {
    exclude: options.datExclude,
    wanted: datFilter(options),
    keepHashes: options.inputChecksumMin !== 'CRC32' || options.verbs.includes('fixdat'),
    scratch: options.tempDir || undefined,
    downloads: path.join(home, 'downloads'),
    mayRunMame: context.mayRunMame,
    signal: context.signal,
    onProgress: (progress) => context.onProgress?.('reading DATs', progress),
  });
  if (loaded.damaged[0] && options.verbs.includes('clean')) {
    const { path, reason } = loaded.damaged[0];
    throw new FileError(
      path,
      `${reason}. Without this DAT, clean would take its games: mend it, or skip it with --dat-exclude`,
    );
  }
  if (options.dat.length > 0 && loaded.dats.length === 0)
    throw new UserError('The DAT name and description filters leave no DAT.');
  return loaded;
}

/** Loads the DATs and patches, and scans the input files. */
export async function readInputs(options: SortOptions, context: PlanContext): Promise<SortInputs> {
  const scan = new InputScan(scanContext(context, 'scanning'));
  try {
    return await scanInputs(scan, options, context);
  } finally {
    await scan.abandon();
  }
}

async function scanInputs(inputScan: InputScan, options: SortOptions, context: PlanContext): Promise<SortInputs> {
  const home = canonical(context.home);
  const isExcluded = pathTest(options.inputExclude);
  const found = findFiles(options.input, (file) => file === home || isExcluded(file));
  if (found.unmatched[0])
    throw new FileError(found.unmatched[0], 'no such file or folder, and no file matches it as a glob');
  const candidates = found.files.filter(({ path, root }) => !isWithin(home, path) || isWithin(home, root));
  if (isDepthLikely(options)) {
    const isDat = pathTest(options.dat.filter((pattern) => !isUrl(pattern)));
    const likelyGames = candidates.filter(({ path }) => !isDat(path) && !isChd(path));
    inputScan.begin(likelyGames, likelyDepth(options));
  }

  const loaded = await readDats(options, home, context);
  const depth = depthFor(loaded.dats, options);
  const patches = await loadPatches(options, scanContext(context, 'scanning'));
  const references = new Set([...loaded.files, ...patches.files]);
  const asked = candidates.filter(({ path }) => !references.has(path));
  const files = new InputFiles(options.tempDir || undefined);
  const isWriting = !!writingVerb(options);
  const parts = isWriting ? partsNotAskedFor(asked, files.finder).filter(({ path }) => !isExcluded(path)) : [];
  const scan = await inputScan.finish(asked.concat(parts), depthByFile(depth, loaded.dats, options));
  files.add(scan.files);

  const pinned = new Map<Rom, OwnedRom[]>();
  const ownedRoms = new OwnedRoms(depth.hashes, options.inputChecksumMin === 'CRC32', pinned).add(scan.files);
  let { dats } = loaded;
  if (options.dat.length > 0) await makeDiscsWhole(dats, { files, ownedRoms, pinned });
  else {
    const inferring = {
      foldersAreGames: options.inputFolders === 'games',
      isWriting,
      isExtracting: options.verbs.includes('extract'),
      links: options.verbs.includes('move') ? linksAmong(scan.files) : new Set<InputFile>(),
    };
    dats = await inferDats(scan.files, { files, pinned }, inferring);
  }
  const combined = options.datCombine && dats.length > 0 ? combine(dats) : undefined;
  return {
    dats: combined ? [combined.dat] : dats,
    origins: combined?.origins,
    patches,
    references,
    inputs: scan.files,
    ownedRoms,
    files,
    pinned,
    isExcluded,
    depth,
    spellings: found.roots,
    unreadable: [...found.problems, ...scan.unreadable],
    warnings: [...loaded.damaged, ...loaded.flawed, ...loaded.notDats, ...patches.problems],
    read: scan.read,
  };
}
