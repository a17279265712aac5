// Puts the parts that no DAT or sheet lists, such as an .sbi file or MSU-1 audio, beside their game.

import path from 'node:path';

import type { Rom } from '../dat/index.ts';
import { extensionOf, folded } from '../files/index.ts';
import { kindOf, namesakeName } from '../games/index.ts';
import type { InputFiles, Sidecar } from './input-files.ts';
import { ownedRomsOf, type InferredGame, type Match, type Output, romOf } from './model.ts';
import { contentFor, type Packing } from './packing.ts';
import { sourceOf } from './pieces.ts';

/** A sidecar, and the ROM whose name it bears. */
export type RomSidecar = Sidecar & { of: Rom };

const NONE: RomSidecar[] = [];

/** Gives the sidecars beside any copy of a game, apart from those that are among its ROMs. */
export function sidecarsFor(match: Match, files: InputFiles): RomSidecar[] {
  if (!files.hasSidecars || (match.game as InferredGame).folder === 'oneGame') return NONE;
  const seen = new Set(ownedRomsOf(match).map(({ contents }) => contents));
  // A sheet comes first, because an emulator looks beside that.
  const isSheet = ({ rom }: Match['parts'][number]): number => Number(kindOf(rom.name) === 'sheet');
  return match.parts
    .toSorted((a, b) => isSheet(b) - isSheet(a))
    .flatMap(({ rom, ownedRoms }) =>
      ownedRoms.flatMap((owned) => files.sidecarsOf(owned).map((sidecar) => ({ ...sidecar, of: rom }))),
    )
    .filter(({ owned }) => !seen.has(owned.contents) && seen.add(owned.contents));
}

/** Tells whether a game has a sidecar that works beside no zip and no CHD, as all do but those for LibCrypt. */
export const mustStayLoose = (sidecars: readonly RomSidecar[]): boolean =>
  sidecars.some(({ file }) => !['.sbi', '.lsd'].includes(extensionOf(file)));

/** Adds a file for each sidecar to a game's outputs, named after the one that holds its ROM. */
export function withSidecars(outputs: Output[], sidecars: readonly RomSidecar[], packing: Packing): Output[] {
  if (sidecars.length === 0) return outputs;
  const all = new Map(outputs.map((output) => [folded(output.name), output]));
  for (const sidecar of sidecars) {
    const { owned, of } = sidecar;
    const owner = outputs.find(({ pieces }) => pieces.some(({ rom }) => rom === of));
    const isInOwner =
      owner && 'source' in owner.content && owner.packed && owner.content.source.path === owned.file.path;
    if (!owner || isInOwner) continue;
    const own = namesakeName(sidecar, path.posix.basename(owner.name));
    const name = path.posix.join(path.posix.dirname(owner.name), own);
    const source = sourceOf(owned, false, false);
    const pieces = [{ name: own, rom: romOf(owned, own), owned, source }];
    const content = owned.entry === undefined ? contentFor(source, packing) : ({ kind: 'file', source } as const);
    if (!all.has(folded(name)))
      all.set(folded(name), { dat: owner.dat, game: owner.game, name, pieces, packed: false, content, follows: owner });
  }
  return [...all.values()];
}

/** Ties the files of a disc or a folder-game to the first, so that no token or letter folder can part them. */
export function together(outputs: Output[]): Output[] {
  if (outputs.length < 2) return outputs;
  const isOneFolder = (outputs[0]!.game as InferredGame).folder === 'oneGame';
  const lead = isOneFolder ? outputs[0] : outputs.find(({ name }) => kindOf(name) === 'sheet');
  for (const output of lead ? outputs : []) if (output !== lead) output.follows = lead;
  return outputs;
}
