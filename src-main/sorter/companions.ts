// Takes saves, states, patches, pictures and manuals along with their game, under its new name.

import path from 'node:path';

import { crcHex, folded, folderOf, splitExtension } from '../files/index.ts';
import { type GameFinder, kindOf, type Namesake, namesakeName } from '../games/index.ts';
import { legalName } from '../output-path/index.ts';
import type { Existing } from './existing.ts';
import { wholeRom } from './match.ts';
import { append, type InferredGame, type InputFile, type PlacedOutput } from './model.ts';
import { contentFor, type Packing } from './packing.ts';
import { wholeSource } from './pieces.ts';

export interface Companion {
  file: string;
  /** The file of a game that it belongs to. */
  game: string;
  /** Where it should be, beside each place that its game goes to. */
  targets: { path: string; game: PlacedOutput }[];
  /** Its game goes, and no other game of that name stays. */
  isLeaving: boolean;
}

function targetOf(namesake: Namesake, from: string, game: PlacedOutput): string {
  // In a zip of a whole folder, no game has a name of its own to go by.
  const keepsName = game.pieces.length > 1 && (game.game as InferredGame).folder === 'mixed';
  const name = keepsName ? path.basename(namesake.file) : namesakeName(namesake, path.basename(game.path));
  const folder = folderOf(game.path);
  const base = namesake.subfolder === '' || folder === folderOf(from) ? folder : game.home;
  return path.join(base, namesake.subfolder, legalName(name));
}

/** Finds the companions of the games that are leaving their place, or with `ofAll`, of every game that is sorted. */
export function companionsOf(
  destinations: ReadonlyMap<string, PlacedOutput>,
  finder: GameFinder,
  { isLeaving, ofAll }: { isLeaving(game: string): boolean; ofAll: boolean },
): Companion[] {
  const owners = new Map<string, [game: string, Namesake][]>();
  for (const folder of new Set(Array.from(destinations.keys(), folderOf))) {
    for (const [game, namesakes] of finder.namesakesIn(folder))
      for (const namesake of namesakes)
        if (namesake.role === 'companion') append(owners, namesake.file, [game, namesake]);
  }
  return Array.from(owners, ([file, all]): Companion => {
    // An emulator names its saves after the sheet, not after the track that has the same name.
    const started = all.filter(([game]) => kindOf(game) !== 'game');
    const parts = new Set(started.flatMap(([game]) => finder.filesOf(game).parts));
    const games = all.filter(([game]) => !parts.has(game));
    const targets = games.flatMap(([from, namesake]) => {
      const game = destinations.get(from);
      return game && (ofAll || isLeaving(from)) ? { path: targetOf(namesake, from, game), game } : [];
    });
    const isNeededHere = targets.some((target) => target.path === file);
    return {
      file,
      game: all[0]![0],
      targets: targets.filter((target) => target.path !== file),
      isLeaving: !isNeededHere && games.every(([game]) => isLeaving(game) && destinations.has(game)),
    };
  }).filter(({ targets }) => targets.length > 0);
}

export interface CompanionState {
  existing: Existing;
  packing: Packing;
  /** The paths that games are written to, folded. */
  taken: ReadonlySet<string>;
  mayReplace: boolean;
}

/**
 * Makes an output for each target of each companion. A save never replaces another. One whose name is taken, and whose
 * game is leaving, goes along with its checksum in its name, so that both are there to choose from.
 */
export async function companionOutputs(
  companions: readonly (Companion & { input: InputFile })[],
  { existing, packing, taken, mayReplace }: CompanionState,
): Promise<PlacedOutput[]> {
  const leaving = new Set(companions.filter(({ isLeaving }) => isLeaving).map(({ file }) => folded(file)));
  // Of two saves for one name, the newer gets it.
  const wanted = companions
    .toSorted((a, b) => b.input.modified - a.input.modified)
    .flatMap(({ input, targets, isLeaving }) =>
      targets.map((target) => ({ output: outputOf(input, target, packing), input, isLeaving })),
    );
  await existing.look(wanted.map(({ output }) => output));

  const outputs = new Map<string, PlacedOutput>();
  for (const { output, input, isLeaving } of wanted) {
    const key = folded(output.path);
    const { crc } = output.pieces[0]!.source;
    const rival = outputs.get(key);
    if (rival?.pieces[0]!.source.crc === crc) continue;
    const isReplaceable = mayReplace && ['picture', 'manual'].includes(kindOf(output.path));
    const isInTheWay = existing.at(output.path) && !existing.holds(output) && !leaving.has(key) && !isReplaceable;
    if (rival || isInTheWay || taken.has(key)) {
      if (!isLeaving && !packing.isMoving) continue;
      const [stem, extension] = splitExtension(path.basename(output.path));
      output.remark = `A different ${stem}${extension} is there, so the one from ${input.path} has this name`;
      output.path = path.join(folderOf(output.path), legalName(`${stem}.${crcHex(crc ?? input.size)}${extension}`));
    }
    outputs.set(folded(output.path), output);
  }
  await existing.look([...outputs.values()].filter(({ remark }) => remark));
  return [...outputs.values()];
}

function outputOf(input: InputFile, target: Companion['targets'][number], packing: Packing): PlacedOutput {
  const { dat, game, home } = target.game;
  const name = path.basename(target.path);
  const source = wholeSource(input);
  const pieces = [{ name, rom: { name }, owned: wholeRom(input), source }];
  const content = contentFor(source, packing);
  return { dat, game, home, name, pieces, content, path: target.path, packed: false, isCompanion: true };
}
