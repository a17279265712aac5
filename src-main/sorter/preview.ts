import { type Problem, sourcesOf } from '../files/index.ts';
import type { Sweep } from './clean.ts';
import type { Fate, LeftOut, PlacedOutput } from './model.ts';
import type { SortPlan } from './plan.ts';

export type Action = 'copy' | 'extract' | 'zip' | 'chd' | 'move' | 'link' | 'playlist' | 'present';

export interface PreviewFile {
  path: string;
  action: Action;
  /** Before any compression. */
  size: number;
  game?: string;
  from?: string;
  /** A file at this path is set aside first. */
  replaces?: true;
  /** Why its name is not the DAT's. */
  renamed?: string;
}

/** A plan as plain data, for people to read. */
export interface Preview {
  command: string;
  root?: string;
  totals: {
    inputs: number;
    read: number;
    games: number;
    toWrite: number;
    bytesToWrite: number;
    present: number;
    toClear: number;
    toClean: number;
    /** Zero when applying would change nothing. */
    operations: number;
  };
  dats: { name: string; found: number; missing: number }[];
  files: PreviewFile[];
  /** Inputs that a move takes away after their contents are safe. Those that it simply renames are in `files`. */
  cleared: { path: string; size: number }[];
  cleaned: { path: string; size: number }[];
  sweeps: Sweep[];
  leftOut: LeftOut[];
  warnings: Problem[];
  notices: string[];
  obstacles: Problem[];
}

function actionOf({ content }: PlacedOutput, fate: Fate, moving: boolean): Action {
  if (fate === 'present') return 'present';
  if (content.kind !== 'file' && content.kind !== 'text') return content.kind;
  return sourcesOf(content)[0]?.entry ? 'extract' : moving ? 'move' : 'copy';
}

export function previewOf(sort: SortPlan): Preview {
  const { plan, options, root, selections, leftOut, warnings, notices, obstacles } = sort;
  const files: PreviewFile[] = [];
  for (const [output, fate] of sort.fates) {
    if (fate === 'declined') continue;
    const { path, game, renamed, content } = output;
    const sources = sourcesOf(content);
    const size = sources.reduce((sum, source) => sum + source.size, 0);
    const action = actionOf(output, fate, options.verbs.includes('move'));
    files.push({
      path,
      action,
      size,
      game: game.name,
      from: sources[0]?.path,
      renamed,
      replaces: fate === 'replace' || undefined,
    });
  }
  const cleared: Preview['cleared'] = [];
  const isCleaned = new Set(sort.cleaning.files.map(({ path }) => path));
  for (const operation of plan.operations) {
    const { kind, path } = operation;
    if (kind === 'remove' && !isCleaned.has(path)) cleared.push({ path, size: operation.stamp.size });
    if (kind !== 'write' || operation.content.kind !== 'text') continue;
    files.push({ path, action: 'playlist', size: operation.content.text.length, replaces: operation.replaces && true });
  }
  const toWrite = files.filter(({ action }) => action !== 'present');
  return {
    ...{ command: plan.command, root, files, cleared, leftOut, warnings, notices, obstacles },
    totals: {
      inputs: sort.inputs.length,
      read: sort.read,
      games: new Set(sort.located.map(({ game }) => game)).size,
      toWrite: toWrite.length,
      bytesToWrite: toWrite.reduce((sum, { size }) => sum + size, 0),
      present: files.length - toWrite.length,
      toClear: cleared.length,
      toClean: sort.cleaning.files.length,
      operations: plan.operations.length,
    },
    dats: selections.map(({ dat, found, missing }) => ({
      name: dat.name,
      found: found.filter(({ complete }) => complete).length,
      missing: missing.length,
    })),
    cleaned: sort.cleaning.files.map(({ path, size }) => ({ path, size })),
    sweeps: options.cleanDryRun ? [] : sort.cleaning.sweeps,
  };
}
