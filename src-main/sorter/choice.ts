// Chooses the games to write and gives each of their files a place.

import path from 'node:path';

import type { Problem } from '../base/index.ts';
import type { Dat } from '../dat/index.ts';
import { findFiles, scanFiles, statOf } from '../files/index.ts';
import { isPrecious } from './clean.ts';
import { SkipReasons } from './left-out.ts';
import { holdingsOf, type InputFile, type PlacedOutput } from './model.ts';
import { pack } from './pack.ts';
import type { Packing } from './packing.ts';
import { addPatchedGames } from './patch.ts';
import { type Layout, place } from './place.ts';
import { type Rules, selectAll, type Selection } from './select.ts';
import { type PlanTools, scanTools, type SortInputs } from './survey.ts';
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
  ledger: SkipReasons;
  /** Patches that do not fit their ROMs. */
  misfits: Problem[];
  /** The DATs that some input is written for. */
  sortedDats: Set<Dat>;
  /** The files in the folders that are being sorted into, if those were looked at. */
  around: InputFile[];
}

async function chooseAmongHoldings(
  survey: SortInputs,
  { rules, packing, layout }: Recipe,
  tools: PlanTools,
): Promise<Choice> {
  const ledger = new SkipReasons();
  const { decline } = ledger;
  const selections = selectAll(survey.dats, survey.holdings, rules, decline);
  const isPatching = layout && (survey.patches.bySource.size > 0 || packing.patchOnly);
  const misfits = isPatching
    ? await addPatchedGames(selections, survey.patches, packing, { ...scanTools(tools, 'scanning'), decline })
    : [];
  const outputs = selections.flatMap(({ dat, found }) => {
    survey.holdings.declineOtherForms(dat, decline);
    for (const match of found) {
      // This stands only for the copies that end up unused.
      if (match.parts.some(({ holdings }) => holdings.length > 1))
        decline(holdingsOf(match), { kind: 'duplicate', game: match.game.name, reason: 'Another copy of it is used' });
    }
    return layout ? place(pack(found, packing, survey.files, decline), layout, survey, decline) : [];
  });
  return { selections, outputs, ledger, misfits, sortedDats: new Set(outputs.map(({ dat }) => dat)), around: [] };
}

/** Gives the files in the folders that are being sorted into. Those that are no inputs join the holdings as residents. */
async function addResidents(
  survey: SortInputs,
  outputs: readonly PlacedOutput[],
  tools: PlanTools,
): Promise<InputFile[]> {
  const homes = [...new Set(outputs.map(({ home }) => home))].filter((home) => statOf(home)?.isDirectory());
  const { files } = findFiles(homes, (file) => file === tools.home);
  const inputs = files.flatMap((file) => survey.files.at(file.path) ?? []);
  const others = files.filter((file) => !survey.files.at(file.path));
  const isNoGame = (file: (typeof files)[number]): boolean => isPrecious(path.relative(file.root, file.path));
  const games = others.filter((file) => !isNoGame(file));
  const scan = await scanFiles(games, survey.depth, scanTools(tools, 'comparing'));
  const residents = scan.files.map((file): InputFile => Object.assign(file, { resident: true as const }));
  survey.holdings.add(residents);
  survey.files.add(residents);
  return [
    ...inputs,
    ...residents,
    ...others.filter(isNoGame).map((file) => ({ ...file, facts: {}, resident: true as const })),
  ];
}

/**
 * Selects games, and gives each of their files a place. With `looksAround`, the games that are in those places already
 * count as owned, which can change the choice.
 */
export async function choose(
  survey: SortInputs,
  recipe: Recipe,
  looksAround: boolean,
  tools: PlanTools,
): Promise<Choice> {
  const first = await chooseAmongHoldings(survey, recipe, tools);
  const around = looksAround ? await addResidents(survey, first.outputs, tools) : [];
  if (!around.some(({ resident, facts }) => resident && (facts.whole ?? facts.archive))) return { ...first, around };

  if (recipe.rules.hasDats) await makeDiscsWhole(survey.dats, survey, survey.origins);
  const second = await chooseAmongHoldings(survey, recipe, tools);
  // An input can lose to a version from another DAT of its console, which then shares its folder.
  const homes = new Set(first.outputs.map(({ home }) => home));
  const isSorted = ({ dat, home }: PlacedOutput): boolean =>
    first.sortedDats.has(dat) || (recipe.rules.onePerTitle && homes.has(home));
  return { ...second, outputs: second.outputs.filter(isSorted), sortedDats: first.sortedDats, around };
}
