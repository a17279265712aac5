import path from 'node:path';

import { UserError } from '../base/index.ts';
import type { SortOptions } from './flags.ts';
import { InputFiles } from './input-files.ts';
import { wholeRom } from './match.ts';
import type { Decline, InputFile, Match } from './model.ts';
import { pack } from './pack.ts';
import { packingFrom } from './packing.ts';
import { layoutFrom, place } from './place.ts';

const GAME = 'Moon Courier (USA) (En)';
const DAT = 'Nintendo - Game Boy';

/** Where a made-up Game Boy game would go, found by the steps of a real sort. Throws a UserError if it has no place. */
export function examplePath(options: SortOptions): string {
  const root = options.input[0] ?? 'ROMs';
  const whole = { size: 32768, crc: 1 };
  const file: InputFile = {
    path: path.join(root, 'moon.gb'),
    root,
    folder: '',
    size: whole.size,
    modified: 0,
    changed: 0,
    device: 0,
    facts: { whole },
  };
  const rom = { name: `${GAME}.gb`, ...whole };
  const game = { name: GAME, roms: [rom], categories: ['Games'], genre: 'Action' };
  const dat = { name: DAT, description: DAT, source: '', games: [game] };
  const match: Match = { dat, game, complete: true, parts: [{ rom, ownedRoms: [wholeRom(file)] }] };
  const refuse: Decline = (_, { reason }) => {
    throw new UserError(reason);
  };
  const outputs = pack([match], packingFrom(options), new InputFiles(), refuse);
  return place(outputs, layoutFrom(options), { spellings: new Map() }, refuse)[0]!.path;
}
