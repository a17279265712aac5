import { extensionOf } from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import { NUMBERED_TRACK } from './input-files.ts';
import type { Match, Output, Piece } from './model.ts';
import type { Packing } from './packing.ts';

function lacksNesHeader({ name, owned, source }: Piece): boolean {
  if (!owned || source.patch || !['.nes', '.unh'].includes(extensionOf(name))) return false;
  // A UNIF file is often called .nes too, and is never a whole number of kilobytes.
  return !owned.contents.header && owned.contents.size % 1024 === 0 && owned.contents.size >= 8192;
}

/** Gives what the user should know about a file that is about to be written, if anything. */
export function remarkOn({ pieces, packed }: Output, { parts }: Match, packing: Packing): string | undefined {
  const { name, rom, source, owned } = pieces[0]!;
  const differs = source.crc !== rom.crc;
  if (!packed && owned?.standsIn && differs)
    return "A CHD keeps no sheet, so this one was made anew, and differs from the DAT's";
  if (differs && kindOf(name) === 'sheet' && owned && !owned.standsIn)
    return "The DAT's own sheet was not found, so yours is used, and names the tracks as they are called now";
  if (rom === parts[0]!.rom && NUMBERED_TRACK.test(name) && !parts.some((part) => kindOf(part.rom.name) === 'sheet'))
    return 'It is a track of a disc whose cue sheet was not found, and may lack other tracks too';
  const wantsNone = packing.removeHeaders.includes('all') || packing.removeHeaders.includes('.nes');
  if (packing.knowsHeaders && !wantsNone && pieces.some(lacksNesHeader))
    return 'This NES ROM has no header, without which the MiSTer and most emulators cannot start it';
  return undefined;
}
