// Chooses the games to write and gives each of their files a place.

import path from 'node:path';

import type { Problem } from '../base/index.ts';
import type { Dat } from '../dat/index.ts';
import { findFiles, scanFiles, statOf } from '../files/index.ts';
import { isUserData } from './clean.ts';
import { SkipReasons } from './left-out.ts';
import { ownedRomsOf, type InputFile, type PlacedOutput } from './model.ts';
import { pack } from './pack.ts';
import type { Packing } from './packing.ts';
import { addPatchedGames } from './patch.ts';
import { type Layout, place } from './place.ts';
import { type Rules, selectAll, type Selection } from './select.ts';
import { type PlanContext, scanContext, type SortInputs } from './read-inputs.ts';
import { makeDiscsWhole } from './whole-discs.ts';

export interface Recipe {
  rules: Rules;
  packing: Packing;
  /** Absent when nothing is to be written, and the files stay where they are. */
  layout?: Layout;
}

export interface Choice {
  selections: Selection[];
  outputs: PlacedOutput[];
  skipReasons: SkipReasons;
  /** Patches that do not fit their ROMs. */
  patchProblems: Problem[];
  /** The DATs that some input is written for. */
  sortedDats: Set<Dat>;
  /** The files in the folders that are being sorted into, if those were looked at. */
  outputFiles: InputFile[];
}

async function chooseAmongOwned(
  scanned: SortInputs,
  { rules, packing, layout }: Recipe,
  context: PlanContext,
): Promise<Choice> {
  const skipReasons = new SkipReasons();
  const { decline } = skipReasons;
  const selections = selectAll(scanned.dats, scanned.ownedRoms, rules, decline);
  const isPatching = layout && (scanned.patches.bySource.size > 0 || packing.patchOnly);
  const patchProblems = isPatching
    ? await addPatchedGames(selections, scanned.patches, packing, { ...scanContext(context, 'scanning'), decline })
    : [];
  const outputs = selections.flatMap(({ dat, found }) => {
    scanned.ownedRoms.declineOtherForms(dat, decline);
    for (const match of found) {
      // This stands only for the copies that end up unused.
      if (match.parts.some(({ ownedRoms }) => ownedRoms.length > 1))
        decline(ownedRomsOf(match), { kind: 'duplicate', game: match.game.name, reason: 'Another copy of it is used' });
    }
    return layout ? place(pack(found, packing, scanned.files, decline), layout, scanned, decline) : [];
  });
  return {
    selections,
    outputs,
    skipReasons,
    patchProblems,
    sortedDats: new Set(outputs.map(({ dat }) => dat)),
    outputFiles: [],
  };
}

/** Gives the files in the folders that are being sorted into. Those that are no inputs join the owned ROMs. */
async function scanOutputFolders(
  scanned: SortInputs,
  outputs: readonly PlacedOutput[],
  context: PlanContext,
): Promise<InputFile[]> {
  const homes = [...new Set(outputs.map(({ home }) => home))].filter((home) => statOf(home)?.isDirectory());
  const { files } = findFiles(homes, (file) => file === context.home);
  const inputs = files.flatMap((file) => scanned.files.at(file.path) ?? []);
  const others = files.filter((file) => !scanned.files.at(file.path));
  const isNoGame = (file: (typeof files)[number]): boolean => isUserData(path.relative(file.root, file.path));
  const games = others.filter((file) => !isNoGame(file));
  const scan = await scanFiles(games, scanned.depth, scanContext(context, 'comparing'));
  const inOutput = scan.files.map((file): InputFile => Object.assign(file, { isInOutput: true as const }));
  scanned.ownedRoms.add(inOutput);
  scanned.files.add(inOutput);
  return [
    ...inputs,
    ...inOutput,
    ...others.filter(isNoGame).map((file) => ({ ...file, facts: {}, isInOutput: true as const })),
  ];
}

/**
 * Selects games, and gives each of their files a place. With `scansOutput`, the games that are in those places already
 * count as owned, which can change the choice.
 */
export async function choose(
  scanned: SortInputs,
  recipe: Recipe,
  scansOutput: boolean,
  context: PlanContext,
): Promise<Choice> {
  const first = await chooseAmongOwned(scanned, recipe, context);
  const outputFiles = scansOutput ? await scanOutputFolders(scanned, first.outputs, context) : [];
  if (!outputFiles.some(({ isInOutput, facts }) => isInOutput && (facts.whole ?? facts.archive)))
    return { ...first, outputFiles };

  if (recipe.rules.hasDats) await makeDiscsWhole(scanned.dats, scanned, scanned.origins);
  const second = await chooseAmongOwned(scanned, recipe, context);
  // An input can lose to a version from another DAT of its console, which then shares its folder.
  const homes = new Set(first.outputs.map(({ home }) => home));
  const isSorted = ({ dat, home }: PlacedOutput): boolean =>
    first.sortedDats.has(dat) || (recipe.rules.onePerTitle && homes.has(home));
  return { ...second, outputs: second.outputs.filter(isSorted), sortedDats: first.sortedDats, outputFiles };
}
