// From the flags of "board run" to a machine's setup.

import { UserError } from '../../base/index.ts';
import type { MachineSetup } from '../../board/index.ts';
import { expandHome } from '../../files/index.ts';
import type { Context } from '../command.ts';
import { DEMOS } from '../resources.ts';

type Flags = Context['flags'];

export const pathIn = (flags: Flags, name: string): string | undefined =>
  flags[name] === undefined ? undefined : expandHome(String(flags[name]));

export function framesOf({ frames }: Flags): number {
  if (frames === undefined) throw new UserError('Say how long to run: --frames 70 is a second of most lessons.');
  if (!/^0*[1-9]\d{0,8}$/.test(String(frames)))
    throw new UserError(`--frames takes a whole number from 1 to 999999999, not "${frames}".`);
  return Number(frames);
}

/** Makes the machine's setup. It has no store, so a run neither reads nor changes what the app remembers. */
export function setupOf(flags: Flags): MachineSetup {
  if (flags.lesson === undefined)
    throw new UserError('Name a lesson with --lesson; "cartwright board list" shows them.');
  if (flags.sdWrite && (flags.sd ?? flags.set ?? flags.input) === undefined)
    throw new UserError('--sd-write needs an image, given with --sd.');
  return {
    core: String(flags.lesson),
    rom: pathIn(flags, 'rom'),
    card: pathIn(flags, 'sd'),
    song: pathIn(flags, 'song'),
    ini: pathIn(flags, 'ini'),
    isCardWritable: flags.sdWrite === true,
    address: flags.address === undefined ? undefined : String(flags.address),
    demos: DEMOS,
  };
}

/** One `--set` may hold several choices. A comma parts them only before another `Option=`: file names have commas too. */
export const choicesOf = ({ set = [] }: Flags): string[] =>
  [set].flat().flatMap((one) => String(one).split(/,(?=[^,=/\\]+=)/));
