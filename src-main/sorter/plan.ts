import path from 'node:path';

import {
  canonical,
  type Depth,
  findFiles,
  isWithin,
  type Problem,
  scanFiles,
  sourcesOf,
  statOf,
} from '../files/index.ts';
import type { Operation, Plan } from '../journal/index.ts';
import { chooseCleaning, type Cleaning, cleaningSteps, isPrecious } from './clean.ts';
import { foldersToPrune } from './clearing.ts';
import { settleCollisions } from './collisions.ts';
import { commandLine } from './command-line.ts';
import { Existing } from './existing.ts';
import type { SortOptions } from './flags.ts';
import { Ledger } from './left-out.ts';
import { type Fate, holdingsOf, type InputFile, type LeftOut, type PlacedOutput } from './model.ts';
import { stepsFor } from './operations.ts';
import { checkOptions, idleFlags, writingVerb } from './options.ts';
import { pack, type Packing, packingFrom } from './pack.ts';
import { addPatchedGames } from './patch.ts';
import { piecesOf } from './pieces.ts';
import { type Layout, layoutFrom, place } from './place.ts';
import { type GameFile, playlistsFor, playlistWrite } from './playlists.ts';
import { type Rules, rulesFrom, ruleWarnings, selectAll, type Selection } from './select.ts';
import { type PlanTools, scanTools, survey, type Survey } from './survey.ts';
import { Volumes } from './volumes.ts';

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
  located: GameFile[];
  fates: Map<PlacedOutput, Fate>;
  cleaning: Cleaning;
  leftOut: LeftOut[];
  warnings: Problem[];
  /** Flags that have no effect, explained. */
  notices: string[];
  /** While there are any, the plan must not be applied. */
  obstacles: Problem[];
}

interface Recipe {
  rules: Rules;
  packing: Packing;
  layout?: Layout;
}

interface Choice {
  /** Patches that do not fit their ROMs. */
  misfits: Problem[];
  selections: Selection[];
  outputs: PlacedOutput[];
  ledger: Ledger;
}

/** Selects games, and gives each of their files a place. With no layout, the files stay where they are. */
async function choose(world: Survey, { rules, packing, layout }: Recipe, tools: PlanTools): Promise<Choice> {
  const ledger = new Ledger();
  const selections = selectAll(world.dats, world.holdings, rules, ledger.decline);
  const patching = layout && (world.patches.bySource.size > 0 || packing.patchOnly);
  const misfits = patching
    ? await addPatchedGames(selections, world.patches, packing, {
        ...scanTools(tools, 'scanning'),
        decline: ledger.decline,
      })
    : [];
  const outputs = selections.flatMap(({ found }) => {
    for (const match of found) {
      // This stands only for the copies that end up unused.
      if (match.parts.some(({ holdings }) => holdings.length > 1)) {
        ledger.decline(holdingsOf(match), {
          kind: 'duplicate',
          game: match.game.name,
          reason: 'Another copy of it is used',
        });
      }
    }
    return layout ? place(pack(found, packing, ledger.decline), layout, world, ledger.decline) : [];
  });
  return { selections, outputs, ledger, misfits };
}

/** The files in the folders that are being sorted into. Those that are no inputs join the holdings as residents. */
async function meetResidents(world: Survey, outputs: readonly PlacedOutput[], tools: PlanTools): Promise<InputFile[]> {
  const homes = [...new Set(outputs.map(({ home }) => home))].filter((home) => statOf(home)?.isDirectory());
  const inputAt = new Map(world.inputs.map((file) => [file.path, file]));
  const { files } = findFiles(homes, (file) => file === tools.home);
  const strangers = files.filter((file) => !inputAt.has(file.path));
  const [precious, games] = [true, false].map((wanted) =>
    strangers.filter((file) => isPrecious(path.relative(file.root, file.path)) === wanted),
  );
  const scan = await scanFiles(games!, world.depth, scanTools(tools, 'comparing'));
  const residents = scan.files.map((file): InputFile => Object.assign(file, { resident: true as const }));
  world.holdings.add(residents);
  return [
    ...files.flatMap((file) => inputAt.get(file.path) ?? []),
    ...residents,
    ...precious!.map((file) => ({ ...file, facts: {} })),
  ];
}

/** The files that outputs are, or will be, symbolic links to. Without them the games would be gone. */
function linkedFiles(outputs: readonly PlacedOutput[], existing: Existing): string[] {
  return outputs.flatMap(({ path, content }) => [
    ...(existing.at(path)?.link ? [canonical(path)] : []),
    ...(content.kind === 'link' && content.mode === 'symlink'
      ? [content.source.path, canonical(content.source.path)]
      : []),
  ]);
}

function titleOf({ verbs, output }: SortOptions): string {
  const words = verbs.join(', ').replace(/, (?=\w+$)/, ' and ');
  return `${words[0]!.toUpperCase()}${words.slice(1)}${output && writingVerb({ verbs }) ? ` to ${output}` : ''}`;
}

/** Works out everything that a sort would do, and changes nothing. */
export async function planSort(options: SortOptions, tools: PlanTools): Promise<SortPlan> {
  checkOptions(options);
  const { verbs } = options;
  const layout = writingVerb(options) ? layoutFrom(options) : undefined;
  const [rules, packing] = [rulesFrom(options, tools.home), packingFrom(options)];
  const world = await survey(options, tools);

  let choice = await choose(world, { rules, packing, layout }, tools);
  const sortedDats = new Set(choice.outputs.map(({ dat }) => dat));
  const looksAround = verbs.includes('clean') || (rules.preferences && rules.preferOwned && options.dat.length > 0);
  const around = looksAround ? await meetResidents(world, choice.outputs, tools) : [];
  if (around.some(({ resident }) => resident)) {
    choice = await choose(world, { rules, packing, layout }, tools);
    choice.outputs = choice.outputs.filter(({ dat }) => sortedDats.has(dat));
  }
  const { selections, ledger } = choice;

  const testing = verbs.includes('test');
  const known = testing ? [] : [...world.inputs, ...around.filter(({ resident }) => resident)];
  const existing = new Existing(
    known,
    testing ? { ...world.depth, entries: 'all' } : world.depth,
    scanTools(tools, 'comparing'),
  );
  await existing.look(choice.outputs);
  const { outputs, aliases } = settleCollisions(choice.outputs, (output) => existing.holds(output));
  await existing.look(outputs.filter(({ renamed }) => renamed));

  const volumes = new Volumes(options.outputFilesystem === 'fat32');
  const { fates, cleared, ...steps } = stepsFor(
    { outputs, inputs: world.inputs, existing, volumes },
    options,
    ledger.decline,
  );
  let operations: Operation[] = steps.operations;

  const located: GameFile[] = [];
  for (const output of choice.outputs) {
    const actual = aliases.get(output) ?? output;
    if (fates.get(actual) === 'declined') continue;
    ledger.use(output.pieces);
    located.push({ game: output.game, path: actual.path, home: output.home });
  }
  for (const match of layout ? [] : selections.flatMap(({ found }) => found)) {
    const pieces = piecesOf(match, packing);
    ledger.use(pieces);
    for (const file of new Set(pieces.flatMap(({ holding }) => holding?.file ?? [])))
      located.push({ game: match.game, path: file.path, home: file.root });
  }

  for (const [file, text] of verbs.includes('playlist') ? playlistsFor(located, options) : []) {
    const write =
      existing.at(file) || outputs.some(({ path }) => path === file) ? undefined : playlistWrite(file, text);
    if (write) operations.push(write);
  }

  let cleaning: Cleaning = { files: [], sweeps: [] };
  if (verbs.includes('clean')) {
    const stranded = outputs
      .filter((output) => fates.get(output) === 'declined')
      .flatMap(({ content }) => sourcesOf(content));
    const spoken = new Set([
      ...world.references,
      ...rules.cloneLists.files,
      ...linkedFiles(outputs, existing),
      ...[...outputs, ...stranded, ...cleared].map(({ path }) => path),
    ]);
    const idleDats = world.dats.filter((dat) => !sortedDats.has(dat));
    const inputRoots = [...world.spellings.keys()];
    cleaning = chooseCleaning(
      { files: around, outputs, spoken, idleDats, inputRoots, holdings: world.holdings, layout: layout! },
      options,
    );
  }
  const cleaned = options.cleanDryRun ? [] : cleaning.files;
  const emptied = [...(options.moveDeleteDirs === 'never' ? [] : cleared), ...cleaned];
  const prunesAll = verbs.includes('move') && options.moveDeleteDirs === 'always';
  const isUsed = (folder: string): boolean => !!layout?.root && isWithin(folder, layout.root);
  const prunes = foldersToPrune(emptied, prunesAll ? [...world.spellings.keys()] : []).filter(
    ({ path }) => !isUsed(path),
  );
  operations = operations.concat(cleaningSteps(cleaned, options.cleanBackup), prunes);

  const shortages = volumes.shortages(operations);
  const roots = [...world.spellings.keys(), ...(layout?.root ? [layout.root] : [])];
  return {
    ...{ options, selections, located, fates, cleaning, root: layout?.root },
    ...{ depth: world.depth, inputs: world.inputs, read: world.read },
    plan: {
      title: titleOf(options),
      command: commandLine(options),
      operations,
      roots,
      verify: testing,
      retries: options.writeRetry,
    },
    leftOut: ledger.leftOut(world.inputs, world.unreadable),
    warnings: [
      ...world.warnings,
      ...ruleWarnings(world.dats, rules),
      ...choice.misfits,
      ...shortages.possible,
      ...outputs.filter(({ remark }) => remark).map(({ path, remark }) => ({ path, reason: remark! })),
    ],
    notices: idleFlags(options),
    obstacles: shortages.certain,
  };
}

/** False when `clean` would take most of a folder, which a person has to agree to. */
export function planFitsUnattended({ cleaning, options }: SortPlan): boolean {
  return options.cleanDryRun || cleaning.sweeps.length === 0;
}
