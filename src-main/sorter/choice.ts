// Chooses the games to write and gives each of their files a place.

import path from 'node:path';

import type { Problem } from '../base/index.ts';
import type { Dat } from '../dat/index.ts';
import { findFiles, scanFiles, statOf } from '../files/index.ts';
import { SkipReasons } from './left-out.ts';
import { ownedRomsOf, type InputFile, type PlacedOutput } from './model.ts';
import { pack } from './pack.ts';
import { addPatchedGames } from './patch.ts';
import { place } from './place.ts';
import { selectAll, type Selection } from './select.ts';
import { scanContext } from './read-inputs.ts';
import type { SortSetup } from './setup.ts';
import { isUserData } from './user-data.ts';
import { makeDiscsWhole } from './whole-discs.ts';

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

async function chooseAmongOwned(setup: SortSetup): Promise<Omit<Choice, 'outputFiles'>> {
  const { rules, packing, layout, context } = setup;
  const skipReasons = new SkipReasons();
  const { decline } = skipReasons;
  const selections = selectAll(setup.dats, setup.ownedRoms, rules, decline);
  const isPatching = layout && (setup.patches.bySource.size > 0 || packing.patchOnly);
  const patchProblems = isPatching
    ? await addPatchedGames(selections, setup.patches, packing, { ...scanContext(context, 'scanning'), decline })
    : [];
  const outputs = selections.flatMap(({ dat, found }) => {
    setup.ownedRoms.declineOtherForms(dat, decline);
    for (const match of found) {
      // This stands only for the copies that end up unused.
      if (match.parts.some(({ ownedRoms }) => ownedRoms.length > 1))
        decline(ownedRomsOf(match), { kind: 'duplicate', game: match.game.name, reason: 'Another copy of it is used' });
    }
    return layout ? place(pack(found, packing, setup.files, decline), layout, setup, decline) : [];
  });
  return { selections, outputs, skipReasons, patchProblems, sortedDats: new Set(outputs.map(({ dat }) => dat)) };
}

/** Gives the files in the folders that are being sorted into. Those that are no inputs join the owned ROMs. */
async function scanOutputFolders(setup: SortSetup, outputs: readonly PlacedOutput[]): Promise<InputFile[]> {
  const homes = [...new Set(outputs.map(({ home }) => home))].filter((home) => statOf(home)?.isDirectory());
  const { files } = findFiles(homes, (file) => file === setup.context.home);
  const inputs = files.flatMap((file) => setup.files.at(file.path) ?? []);
  const others = files.filter((file) => !setup.files.at(file.path));
  const isNoGame = (file: (typeof files)[number]): boolean => isUserData(path.relative(file.root, file.path));
  const games = others.filter((file) => !isNoGame(file));
  const scan = await scanFiles(games, setup.depth, scanContext(setup.context, 'comparing'));
  const inOutput = scan.files.map((file): InputFile => Object.assign(file, { isInOutput: true as const }));
  setup.ownedRoms.add(inOutput);
  setup.files.add(inOutput);
  const unread = others.filter(isNoGame).map((file): InputFile => ({ ...file, facts: {}, isInOutput: true }));
  return [...inputs, ...inOutput, ...unread];
}

/**
 * Selects games, and gives each of their files a place. For `clean` and for 1G1R among owned games, the games that are
 * in those places already count as owned, so the choice is made again with them.
 */
export async function chooseGames(setup: SortSetup): Promise<Choice> {
  const { options, rules } = setup;
  const first = await chooseAmongOwned(setup);
  const scansOutput = options.verbs.includes('clean') || (!!rules.preferences && rules.preferOwned && rules.hasDats);
  const outputFiles = scansOutput ? await scanOutputFolders(setup, first.outputs) : [];
  if (!outputFiles.some(({ isInOutput, facts }) => isInOutput && (facts.whole ?? facts.archive)))
    return { ...first, outputFiles };

  if (rules.hasDats) await makeDiscsWhole(setup.dats, setup, setup.origins);
  const second = await chooseAmongOwned(setup);
  // An input can lose to a version from another DAT of its console, which then shares its folder.
  const homes = new Set(first.outputs.map(({ home }) => home));
  const isSorted = ({ dat, home }: PlacedOutput): boolean =>
    first.sortedDats.has(dat) || (rules.onePerTitle && homes.has(home));
  return { ...second, outputs: second.outputs.filter(isSorted), sortedDats: first.sortedDats, outputFiles };
}
