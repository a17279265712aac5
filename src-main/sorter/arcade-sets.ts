import { extensionOf } from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import { systemByDatName, systemByExtension, systemById } from '../systems/index.ts';
import type { InferredGame, Match } from './model.ts';

/** MAME's short names, by which its zips go. */
const SET_NAME = /^[a-z\d_]{2,16}$/;

/** Tells a set of chips, which emulators load only from its zip. A `.neo` file or a disc is none. */
export function isArcadeSet({ dat, game, parts }: Match): boolean {
  const names = parts.filter(({ rom }) => !rom.disk).map(({ rom }) => rom.name);
  if (names.length === 0 || names.some((name) => kindOf(name) === 'sheet' || /\.(neo|iso|mra)$/i.test(name)))
    return false;
  // With no DAT, what is loose stays so.

  const isPacked = parts.every(({ ownedRoms }) => ownedRoms[0]?.entry !== undefined);
  if ((game as InferredGame).folder || (dat.isInferred && !isPacked)) return false;
  const system = game.system === undefined ? systemByDatName(dat.name) : systemById(game.system);
  if (system) return !!system.hasSets;
  return names.length > 2 && SET_NAME.test(game.name) && !names.some((name) => systemByExtension(extensionOf(name)));
}
