import type { Problem } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { canonical, type Depth, isWithin, sourcesOf } from '../files/index.ts';
import type { Operation, Plan } from '../journal/index.ts';
import { type Choice, choose, type Recipe } from './choice.ts';
import { chooseCleaning, type Cleaning, cleaningSteps } from './clean.ts';
import { foldersToPrune } from './clearing.ts';
import { commandLine } from './command-line.ts';
import type { SortOptions } from './flags.ts';
import { planFollowers } from './followers.ts';
import { lackedDiscs } from './keep-whole.ts';
import type { Fate, InferredGame, InputFile, LeftOut, PlacedOutput } from './model.ts';
import { checkOptions, idleFlags, writingVerb } from './options.ts';
import { packingFrom } from './packing.ts';
import { layoutFrom } from './place.ts';
import { type GameFile, planPlaylists } from './playlists.ts';
import { rulesFrom, ruleWarnings, type Selection } from './select.ts';
import { type PlanContext, readInputs, type SortInputs } from './read-inputs.ts';
import { planWrites, type Writes } from './writes.ts';

export interface SortPlan {
  options: SortOptions;
  /** What the journal is to do. */
  plan: Plan;
  /** The output folder, up to its first token. */
  root?: string;
  depth: Depth;
  inputs: InputFile[];
  /** How many inputs had to be read, not being in the cache. */
  read: number;
  selections: Selection[];
  /** Where each game's files are, or will be. */
  gameFiles: GameFile[];
  fates: Map<PlacedOutput, Fate>;
  cleaning: Cleaning;
  leftOut: LeftOut[];
  warnings: Problem[];
  /** Flags that have no effect, explained. */
  notices: string[];
  /** While there are any, the plan must not be applied. */
  obstacles: Problem[];
}

/** The files that outputs are, or will be, symbolic links to. Without them the games would be gone. */
function linkedFiles({ outputs, existing }: Writes): string[] {
  return outputs.flatMap(({ path, content }) => [
    ...(existing.at(path)?.link ? [canonical(path)] : []),
    ...(content.kind === 'link' && content.mode === 'symlink'
      ? [content.source.path, canonical(content.source.path)]
      : []),
  ]);
}

function titleOf({ verbs, output }: SortOptions, profile?: string): string {
  const words = verbs.join(', ').replace(/, (?=\w+$)/, ' and ');
  const action = `${words[0]!.toUpperCase()}${words.slice(1)}${output && writingVerb({ verbs }) ? ` to ${output}` : ''}`;
  return profile ? `${profile}: ${action}` : action;
}

function planCleaning(
  found: SortInputs,
  choice: Choice,
  writes: Writes,
  recipe: Recipe,
  options: SortOptions,
): Cleaning {
  if (!options.verbs.includes('clean')) return { files: [], sweeps: [] };
  const { outputs, fates, cleared } = writes;
  const stranded = outputs
    .filter((output) => fates.get(output) === 'declined')
    .flatMap(({ content }) => sourcesOf(content));
  const usedByPlan = new Set([
    ...found.references,
    ...recipe.rules.cloneLists.files,
    ...linkedFiles(writes),
    ...[...outputs, ...stranded, ...cleared, ...writes.warnings].map(({ path }) => path),
  ]);
  const state = {
    files: choice.outputFiles,
    outputs,
    usedByPlan,
    moved: new Set(Array.from(cleared, ({ path }) => path)),
    finder: found.files.finder,
    idleDats: found.dats.filter((dat) => !choice.sortedDats.has(dat)),
    ownedRoms: found.ownedRoms,
    isKnown: choice.skipReasons.isKnown,
    inputRoots: [...found.spellings.keys()],
    layout: recipe.layout!,
  };
  return chooseCleaning(state, options);
}

/** Gives the steps that remove the folders which a move or a clean leaves empty. */
function planPruning(
  found: SortInputs,
  moved: InputFile[],
  cleaned: InputFile[],
  options: SortOptions,
  root?: string,
): Operation[] {
  const emptied = options.moveDeleteDirs === 'never' ? cleaned : moved.concat(cleaned);
  const prunesAll = options.verbs.includes('move') && options.moveDeleteDirs === 'always';
  const steps = foldersToPrune(emptied, prunesAll ? [...found.spellings.keys()] : []);
  return steps.filter(({ path }) => !root || !isWithin(path, root));
}

/** Numbers the steps of each game that has several files, so that the journal keeps it whole if one of them fails. */
function numberGames(operations: Operation[], outputs: PlacedOutput[], destinations: Writes['destinations']): void {
  const numbers = new Map<Game, number>();
  const seen = new Set<Game>();
  for (const { game } of outputs) {
    if (seen.has(game) && !numbers.has(game) && (game as InferredGame).folder !== 'mixed')
      numbers.set(game, numbers.size);
    seen.add(game);
  }
  const outputAt = new Map(outputs.filter(({ game }) => numbers.has(game)).map((output) => [output.path, output]));
  for (const operation of numbers.size > 0 ? operations : []) {
    if (operation.kind === 'prune') continue;
    const output = (operation.kind === 'remove' ? destinations : outputAt).get(operation.path);
    if (output && numbers.has(output.game)) operation.game = numbers.get(output.game);
  }
}

function remarksOn(fates: ReadonlyMap<PlacedOutput, Fate>): Problem[] {
  const remarks: Problem[] = [];
  for (const [{ path, remark }, fate] of fates)
    if (remark && fate !== 'declined' && fate !== 'present') remarks.push({ path, reason: remark });
  return remarks;
}

/** Works out everything that a sort would do, and changes nothing. */
export async function planSort(options: SortOptions, context: PlanContext): Promise<SortPlan> {
  checkOptions(options);
  const { verbs } = options;
  const layout = writingVerb(options) ? layoutFrom(options) : undefined;
  const rules = rulesFrom(options, context.home);
  const recipe: Recipe = { rules, layout, packing: packingFrom(options, layout?.template) };

  const found = await readInputs(options, context);
  const scansOutput = verbs.includes('clean') || (!!rules.preferences && rules.preferOwned && rules.hasDats);
  const choice = await choose(found, recipe, scansOutput, context);
  const writes = await planWrites(found, choice, recipe, options, context);
  const cleaning = planCleaning(found, choice, writes, recipe, options);
  const cleaned = options.cleanDryRun ? [] : cleaning.files;
  const followers = await planFollowers({ scanned: found, choice, writes, cleaned, recipe }, options, context);
  const fates = followers.fates.size > 0 ? new Map([...writes.fates, ...followers.fates]) : writes.fates;
  const playlists = planPlaylists(writes.gameFiles, fates, followers.operations, options);

  const ofGames = writes.operations.concat(followers.operations);
  numberGames(ofGames, [...fates.keys()], writes.destinations);
  const operations = ofGames.concat(
    playlists.operations,
    cleaningSteps(cleaned, options.cleanBackup),
    planPruning(found, [...writes.cleared, ...followers.cleared], cleaned, options, layout?.root),
  );
  const shortages = writes.volumes.shortages(operations);
  const leftOut = choice.skipReasons.leftOut(found.inputs, found.unreadable, found.files.finder);
  const roots = [...found.spellings.keys(), ...(layout?.root ? [layout.root] : [])];
  return {
    options,
    root: layout?.root,
    depth: found.depth,
    inputs: found.inputs,
    read: found.read,
    selections: choice.selections,
    gameFiles: writes.gameFiles,
    fates,
    cleaning,
    leftOut,
    plan: {
      title: titleOf(options, context.profile),
      command: commandLine(options),
      operations,
      roots,
      verify: verbs.includes('test'),
      retries: options.writeRetry,
    },
    warnings: [
      ...found.warnings,
      ...ruleWarnings(found.dats, rules),
      ...choice.patchProblems,
      ...shortages.possible,
      ...remarksOn(fates),
      ...writes.warnings,
      ...followers.warnings,
      ...playlists.warnings,
      ...lackedDiscs(leftOut, found.files, writes.destinations),
    ],
    notices: idleFlags(options),
    obstacles: shortages.certain,
  };
}

/** False when `clean` would take most of a folder, which a person has to agree to. */
export function planFitsUnattended({ cleaning, options }: SortPlan): boolean {
  return options.cleanDryRun || cleaning.sweeps.length === 0;
}
