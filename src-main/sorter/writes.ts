// Compares the chosen outputs with what is on the disk, and plans the steps that write or move the games.

import type { Depth } from '../files/index.ts';
import type { Choice } from './choice.ts';
import { resolveCollisions } from './collisions.ts';
import { destinationsOf } from './destinations.ts';
import { Existing } from './existing.ts';
import { groupsAround } from './keep-whole.ts';
import type { PlacedOutput } from './model.ts';
import { type Steps, StepPlanner } from './operations.ts';
import type { Packing } from './packing.ts';
import { piecesOf } from './pieces.ts';
import type { GameFile } from './playlists.ts';
import { scanContext } from './read-inputs.ts';
import type { SortSetup } from './setup.ts';
import { Volumes } from './volumes.ts';

export interface Writes extends Steps {
  /** Each at a path of its own. */
  outputs: PlacedOutput[];
  /** Where each game's files are, or will be. */
  gameFiles: GameFile[];
  /** The output that each input turns into. */
  destinations: Map<string, PlacedOutput>;
  existing: Existing;
  volumes: Volumes;
}

/** Gives the files in which the games lie now, for a run that writes none. */
function locateInputs({ selections, skipReasons }: Choice, packing: Packing): GameFile[] {
  return selections
    .flatMap(({ found }) => found)
    .flatMap((match) => {
      const pieces = piecesOf(match, packing);
      skipReasons.use(pieces);
      const files = new Set(pieces.flatMap(({ owned }) => owned?.file ?? []));
      return Array.from(files, (file) => ({ game: match.game, path: file.path, home: file.root }));
    });
}

export async function planWrites(setup: SortSetup, choice: Choice): Promise<Writes> {
  const { options, packing, layout, inputs, files } = setup;
  const { skipReasons } = choice;
  const isTesting = options.verbs.includes('test');
  const inOutput = choice.outputFiles.filter(
    ({ isInOutput, facts }) => isInOutput && (facts.whole ?? facts.archive ?? facts.damage),
  );
  const known = isTesting ? [] : inputs.concat(inOutput);
  const depth: Depth = isTesting ? { ...setup.depth, entries: 'all' } : setup.depth;
  const existing = new Existing(known, depth, scanContext(setup.context, 'comparing'));
  await existing.look(choice.outputs);
  const { outputs, aliases } = resolveCollisions(choice.outputs, (output) => existing.holds(output));
  await existing.look(outputs.filter(({ renamed }) => renamed));

  const matches = layout ? choice.selections.flatMap(({ found }) => found) : [];
  const destinations = destinationsOf(matches, choice.outputs, files);
  for (const [file, output] of aliases.size > 0 ? destinations : [])
    destinations.set(file, aliases.get(output) ?? output);
  const groups = packing.isMoving ? groupsAround(inputs, files.finder) : undefined;
  if (groups && options.allowIncompleteSets) groups.discSets = [];
  const volumes = new Volumes(options.outputFilesystem === 'fat32');
  const state = { outputs, inputs, existing, volumes, groups, destinations };
  const steps = new StepPlanner(state, options, skipReasons.decline).plan();
  for (const [file, output] of destinations) if (steps.fates.get(output) === 'declined') destinations.delete(file);

  const gameFiles = layout ? [] : locateInputs(choice, packing);
  for (const output of choice.outputs) {
    const actual = aliases.get(output) ?? output;
    if (steps.fates.get(actual) === 'declined') continue;
    skipReasons.use(output.pieces);
    gameFiles.push({ game: output.game, path: actual.path, home: output.home });
  }
  // A sheet that no DAT lists is no unknown file when its disc is sorted with another.
  for (const [file, { game }] of files.hasDiscs ? destinations : [])
    skipReasons.decline(files.sheetsIn(file), { kind: 'duplicate', game: game.name, reason: 'Another sheet is used' });
  return { ...steps, outputs, gameFiles, destinations, existing, volumes };
}
