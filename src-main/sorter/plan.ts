import type { Problem } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { type Depth, isWithin } from '../files/index.ts';
import type { Operation, Plan } from '../journal/index.ts';
import { type Choice, chooseGames } from './choice.ts';
import { type Cleaning, cleaningSteps, planCleaning } from './clean.ts';
import { foldersToPrune } from './clearing.ts';
import { commandLine } from './command-line.ts';
import type { SortOptions } from './flags.ts';
import { FollowerPlanner, type Followers } from './followers.ts';
import { lackedDiscs } from './keep-whole.ts';
import type { Fate, InferredGame, InputFile, LeftOut, PlacedOutput } from './model.ts';
import { idleFlags, writingVerb } from './options.ts';
import { type GameFile, planPlaylists } from './playlists.ts';
import { ruleWarnings, type Selection } from './select.ts';
import type { PlanContext } from './read-inputs.ts';
import { setUpSort, type SortSetup } from './setup.ts';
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

function titleOf({ verbs, output }: SortOptions, profile?: string): string {
  const words = verbs.join(', ').replace(/, (?=\w+$)/, ' and ');
  const action = `${words[0]!.toUpperCase()}${words.slice(1)}${output && writingVerb({ verbs }) ? ` to ${output}` : ''}`;
  return profile ? `${profile}: ${action}` : action;
}

/** Gives the steps that remove the folders which a move or a clean leaves empty. */
function planPruning({ options, spellings, layout }: SortSetup, moved: InputFile[], cleaned: InputFile[]): Operation[] {
  const emptied = options.moveDeleteDirs === 'never' ? cleaned : moved.concat(cleaned);
  const prunesAll = options.verbs.includes('move') && options.moveDeleteDirs === 'always';
  const steps = foldersToPrune(emptied, prunesAll ? [...spellings.keys()] : []);
  return steps.filter(({ path }) => !layout?.root || !isWithin(path, layout.root));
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

/** What the steps of planning have found. */
interface Planned {
  choice: Choice;
  writes: Writes;
  cleaning: Cleaning;
  cleaned: InputFile[];
  followers: Followers;
  fates: Map<PlacedOutput, Fate>;
  playlists: ReturnType<typeof planPlaylists>;
}

/** Works out everything that a sort would do, and changes nothing. */
export async function planSort(options: SortOptions, context: PlanContext): Promise<SortPlan> {
  const setup = await setUpSort(options, context);
  const choice = await chooseGames(setup);
  const writes = await planWrites(setup, choice);
  const cleaning = planCleaning(setup, choice, writes);
  const cleaned = options.cleanDryRun ? [] : cleaning.files;
  const followers = await new FollowerPlanner(setup, choice, writes, cleaned).plan();
  const fates = followers.fates.size > 0 ? new Map([...writes.fates, ...followers.fates]) : writes.fates;
  const playlists = planPlaylists(writes.gameFiles, fates, followers.operations, options);
  return assemblePlan(setup, { choice, writes, cleaning, cleaned, followers, fates, playlists });
}

/** Joins the steps' operations into one plan, checks that it fits on its drives, and gathers the warnings. */
function assemblePlan(setup: SortSetup, planned: Planned): SortPlan {
  const { options, layout, inputs, files } = setup;
  const { choice, writes, cleaning, cleaned, followers, fates, playlists } = planned;
  const ofGames = writes.operations.concat(followers.operations);
  numberGames(ofGames, [...fates.keys()], writes.destinations);
  const operations = ofGames.concat(
    playlists.operations,
    cleaningSteps(cleaned, options.cleanBackup),
    planPruning(setup, [...writes.cleared, ...followers.cleared], cleaned),
  );
  const shortages = writes.volumes.shortages(operations);
  const leftOut = choice.skipReasons.leftOut(inputs, setup.unreadable, files.finder);
  return {
    options,
    root: layout?.root,
    depth: setup.depth,
    inputs,
    read: setup.read,
    selections: choice.selections,
    gameFiles: writes.gameFiles,
    fates,
    cleaning,
    leftOut,
    plan: {
      title: titleOf(options, setup.context.profile),
      command: commandLine(options),
      operations,
      roots: [...setup.spellings.keys(), ...(layout?.root ? [layout.root] : [])],
      verify: options.verbs.includes('test'),
      retries: options.writeRetry,
    },
    warnings: [
      ...setup.warnings,
      ...ruleWarnings(setup.dats, setup.rules),
      ...choice.patchProblems,
      ...shortages.possible,
      ...remarksOn(fates),
      ...writes.warnings,
      ...followers.warnings,
      ...playlists.warnings,
      ...lackedDiscs(leftOut, files, writes.destinations),
    ],
    notices: idleFlags(options),
    obstacles: shortages.certain,
  };
}

/** Tells whether a plan may be applied without asking: not if `clean` would take most of a folder. */
export function planFitsUnattended({ cleaning, options }: SortPlan): boolean {
  return options.cleanDryRun || cleaning.sweeps.length === 0;
}
