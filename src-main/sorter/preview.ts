import { join } from 'node:path';

import { naturally, type Problem } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { type Content, extensionOf, sourcesOf } from '../files/index.ts';
import { systemById } from '../systems/index.ts';
import type { Sweep } from './clean.ts';
import type { Verb } from './flags.ts';
import type { InferredGame, LeftOut } from './model.ts';
import type { SortPlan } from './plan.ts';
import { systemOfGame } from './rules.ts';
import { type Space, Volumes } from './volumes.ts';

export type Action =
  'copy' | 'extract' | 'zip' | 'chd' | 'move' | 'link' | 'playlist' | 'rewrite' | 'relink' | 'present';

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
  /** A save, a picture or the like, which goes along with `game`. */
  isCompanion?: true;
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
    /** Of those to write, the files that go along with a game. */
    companions: number;
    /** Of those to write, the files that take another's place. */
    toReplace: number;
    toClear: number;
    toClean: number;
    /** Zero when applying would change nothing. */
    operations: number;
  };
  /** On the destination's drive. */
  space?: Space;
  dats: { name: string; found: number; missing: number }[];
  /** The consoles among the user's games, by name, whether or not `filterSystem` takes them. */
  systems: { id: string; aliases: readonly string[]; name: string; games: number }[];
  files: PreviewFile[];
  /** Inputs that a move takes away after their contents are safe. Those that it simply renames are in `files`. */
  cleared: { path: string; size: number }[];
  cleaned: { path: string; size: number }[];
  /** `cleaned` is only a list: the run leaves those files where they are. */
  onlyListsCleaned?: true;
  sweeps: Sweep[];
  leftOut: LeftOut[];
  warnings: Problem[];
  notices: string[];
  obstacles: Problem[];
}

/** What a write does to its file. In a run that does not link games, a link is one that follows its moved game. */
function actionOf(path: string, content: Content, verbs: readonly Verb[]): Action {
  const isRewritten = content.kind === 'file' && content.source.text !== undefined && !content.source.entry;
  if (content.kind === 'text' || isRewritten) return extensionOf(path) === '.m3u' ? 'playlist' : 'rewrite';
  if (content.kind === 'link') return verbs.includes('link') ? 'link' : 'relink';
  if (content.kind !== 'file') return content.kind;
  return content.source.entry ? 'extract' : verbs.includes('move') ? 'move' : 'copy';
}

function fileOf(path: string, content: Content, verbs: readonly Verb[]): PreviewFile {
  const sources = sourcesOf(content);
  const size =
    content.kind === 'text' ? Buffer.byteLength(content.text) : sources.reduce((sum, source) => sum + source.size, 0);
  return { path, action: actionOf(path, content, verbs), size, from: sources[0]?.path };
}

/** Every file that the destination will hold by this plan, and any other that the plan writes. */
function filesOf({ fates, plan, options }: SortPlan): PreviewFile[] {
  const files: PreviewFile[] = [];
  const textsAndLinks = new Set<string>();
  for (const [{ path, game, renamed, content, isCompanion }, fate] of fates) {
    if (fate === 'declined') continue;
    if (content.kind === 'text' || content.kind === 'link') textsAndLinks.add(path);
    const file = fileOf(path, content, options.verbs);
    file.game = game.name;
    if (fate === 'present') file.action = 'present';
    if (fate === 'rename') file.action = 'move';
    if (fate === 'replace') file.replaces = true;
    if (renamed) file.renamed = renamed;
    if (isCompanion) file.isCompanion = true;
    files.push(file);
  }
  for (const operation of plan.operations) {
    if (operation.kind !== 'write') continue;
    const { path, content, replaces } = operation;
    if ((content.kind === 'text' || content.kind === 'link') && !textsAndLinks.has(path))
      files.push({ ...fileOf(path, content, options.verbs), replaces: replaces && true });
  }
  return files;
}

/** Counts the games that are sorted. With no DAT, so are loose files that are no games, whose `system` is empty. */
function countGames({ gameFiles }: SortPlan): number {
  const games = new Set<Game>();
  for (const { game } of gameFiles) if (game.system !== '' || (game as InferredGame).folder) games.add(game);
  return games.size;
}

function systemsOf({ selections, leftOut }: SortPlan): Preview['systems'] {
  const counts = new Map<string, number>();
  const add = (id: string | undefined, games: number): void => {
    if (id) counts.set(id, (counts.get(id) ?? 0) + games);
  };
  for (const { dat, found, ofOtherSystems } of selections) {
    for (const { game } of found) add(systemOfGame(dat, game)?.id, 1);
    for (const game of ofOtherSystems) add(systemOfGame(dat, game)?.id, 1);
  }
  for (const { system } of leftOut) add(system, 0);
  const systems = Array.from(counts, ([id, games]) => {
    const { name, aliases = [] } = systemById(id)!;
    return { id, aliases, name, games };
  });
  return systems.sort((a, b) => naturally(a.name, b.name));
}

function spaceOf({ root, plan }: SortPlan, files: readonly PreviewFile[]): Space | undefined {
  const inDestination = files.find(({ action }) => action !== 'relink')?.path ?? (root && join(root, 'any file'));
  return inDestination ? new Volumes(false).spaceAt(inDestination, plan.operations) : undefined;
}

/** Describes a plan. It reads the destination's free space, so call it before the plan is applied. */
export function previewOf(sort: SortPlan): Preview {
  const { plan, options, root, selections, leftOut, warnings, notices, obstacles } = sort;
  const files = filesOf(sort);
  const cleared: Preview['cleared'] = [];
  const isCleaned = new Set(sort.cleaning.files.map(({ path }) => path));
  for (const operation of plan.operations) {
    const { kind, path } = operation;
    if (kind === 'remove' && !isCleaned.has(path)) cleared.push({ path, size: operation.stamp.size });
  }
  const toWrite = files.filter(({ action }) => action !== 'present');
  return {
    command: plan.command,
    root,
    files,
    cleared,
    leftOut,
    warnings,
    notices,
    obstacles,
    totals: {
      inputs: sort.inputs.length,
      read: sort.read,
      games: countGames(sort),
      toWrite: toWrite.length,
      bytesToWrite: toWrite.reduce((sum, { size }) => sum + size, 0),
      present: files.length - toWrite.length,
      companions: toWrite.filter(({ isCompanion }) => isCompanion).length,
      toReplace: toWrite.filter(({ replaces }) => replaces).length,
      toClear: cleared.length,
      toClean: sort.cleaning.files.length,
      operations: plan.operations.length,
    },
    space: spaceOf(sort, files),
    dats: selections.map(({ dat, found, missing }) => ({
      name: dat.name,
      found: found.filter(({ complete }) => complete).length,
      missing: missing.length,
    })),
    systems: systemsOf(sort),
    cleaned: sort.cleaning.files.map(({ path, size }) => ({ path, size })),
    onlyListsCleaned: options.cleanDryRun || undefined,
    sweeps: options.cleanDryRun ? [] : sort.cleaning.sweeps,
  };
}
