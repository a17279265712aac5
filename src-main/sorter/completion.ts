import path from 'node:path';

import type { Dat, Game } from '../dat/index.ts';
import { splitExtension } from '../files/index.ts';
import { ownedRomsOf, type InputFile, type Match } from './model.ts';
import type { Selection } from './select.ts';

/** The wanted games of one DAT, each in exactly one list. Collection, its CSV and its fixdats are all made from this. */
export interface Completion {
  dat: Dat;
  have: Match[];
  incomplete: Match[];
  missing: Game[];
}

export const filesOf = (match: Match): InputFile[] => [...new Set(ownedRomsOf(match).map(({ file }) => file))];

/** Whether a file is a game's own archive, or lies in its own folder. A loose chip may bear its parent's name. */
function isNamedFor(file: InputFile, game: Game): boolean {
  const [stem] = splitExtension(path.basename(file.path));
  return (!!file.facts.archive && stem === game.name) || path.basename(path.dirname(file.path)) === game.name;
}

/**
 * The partly matched games that the user really has a copy of. Arcade clones, the games of one BIOS and the regions of
 * a disc share files, so a file counts only for the game that it is named for, or else for the one that it does most
 * for, and not at all for others if a whole game has it.
 */
function partlyOwned(matches: readonly Match[], ofWholeGames: ReadonlySet<InputFile>): Match[] {
  const partly = new Set<Match>();
  const named = new Set<InputFile>();
  const best = new Map<InputFile, { match: Match; score: number }>();
  for (const match of matches) {
    const held = match.parts.filter(({ ownedRoms }) => ownedRoms.length > 0).length;
    // Of games with as many parts, the one that lacks fewer.
    const score = held + held / (match.parts.length + 1);
    for (const file of filesOf(match)) {
      if (isNamedFor(file, match.game)) {
        partly.add(match);
        named.add(file);
      } else if (!ofWholeGames.has(file) && score > (best.get(file)?.score ?? 0)) best.set(file, { match, score });
    }
  }
  for (const [file, { match }] of best) if (!named.has(file)) partly.add(match);
  return matches.filter((match) => partly.has(match));
}

export function completionsOf(selections: readonly Selection[]): Completion[] {
  const whole = selections.map(({ found }) => found.filter(({ complete }) => complete));
  const ofWholeGames = new Set(whole.flat().flatMap(filesOf));
  return selections.map((selection, at) => {
    const incomplete = partlyOwned(selection.incomplete, ofWholeGames);
    const begun = new Set(incomplete.map(({ game }) => game));
    const missing = selection.missing.filter((game) => !begun.has(game));
    return { dat: selection.dat, have: whole[at]!, incomplete, missing };
  });
}
