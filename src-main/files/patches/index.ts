import path from 'node:path';

import { apsGba, hasGbaLayout } from './aps-gba.ts';
import { apsN64 } from './aps-n64.ts';
import { bps } from './bps.ts';
import { Cursor } from './cursor.ts';
import { dps, hasDpsHeader } from './dps.ts';
import type { Facts, PatchFormat } from './format.ts';
import { ips } from './ips.ts';
import { checkLimit, checkResultSize, MAX_PATCH_BYTES } from './limits.ts';
import { crcInName, patchedName } from './names.ts';
import { ppf } from './ppf.ts';
import { Damaged } from './refusals.ts';
import { Original, Result } from './roms.ts';
import { rup } from './rup.ts';
import { ups } from './ups.ts';
import { vcdiff } from './vcdiff/index.ts';

export { MAX_PATCH_BYTES };

const FORMATS = [apsN64, apsGba, bps, dps, ips, ppf, rup, ups, vcdiff];

/** In lower case, with the dot. */
export const PATCH_EXTENSIONS: readonly string[] = [...new Set(FORMATS.flatMap((format) => format.extensions))];

export interface PatchInfo {
  /** The patched game's name, from the patch's file name. */
  name: string;
  /** From the patch, or else from its file name. */
  sourceCrc: number;
  targetCrc?: number;
  targetSize?: number;
}

const extensionOf = (fileName: string): string => path.extname(fileName).toLowerCase();

function formatOf(fileName: string, patch: Buffer): PatchFormat | undefined {
  const namedDps = dps.extensions.includes(extensionOf(fileName));
  // DPS opens with its title, which may read like another format's magic.
  if (namedDps && hasDpsHeader(patch)) return dps;
  const start = new Cursor(patch);
  const format = FORMATS.find(({ magics }) => magics.some((magic) => start.sees(magic)));
  if (format === apsN64 && hasGbaLayout(patch)) return apsGba;
  return format ?? (namedDps ? dps : undefined);
}

function open(fileName: string, patch: Buffer): PatchFormat {
  const format = formatOf(fileName, patch);
  if (!format) throw new Damaged('it begins like no known kind of patch');
  checkLimit('the patch is', patch.length, MAX_PATCH_BYTES);
  return format;
}

/** Describes a patch, or gives undefined for a file that is none. Throws for one that cannot be used. */
export function describePatch(fileName: string, patch: Buffer): PatchInfo | undefined {
  let facts: Facts;
  try {
    facts = open(fileName, patch).describe(patch);
  } catch (error) {
    // A read-me may well begin with "PATCH".
    if (error instanceof Damaged && !PATCH_EXTENSIONS.includes(extensionOf(fileName))) return undefined;
    throw error;
  }
  checkResultSize(facts.targetSize ?? 0);
  const sourceCrc = facts.sourceCrc ?? crcInName(fileName);
  if (sourceCrc === undefined) {
    const { name, ext } = path.parse(fileName);
    throw new Error(
      `the patch does not say which ROM it is for; put that ROM's CRC32 in its name, as in "${name} 1a2b3c4d${ext}"`,
    );
  }
  return { ...facts, sourceCrc, name: patchedName(fileName, sourceCrc) };
}

/**
 * Checks every checksum that the patch carries, but not the CRC in its file name. After an error, discard the target.
 * @param source the original, open for reading
 * @param target an empty file, open for reading and writing
 * @param checkpoint called now and then; it throws to cancel
 */
export async function applyPatch(
  fileName: string,
  patch: Buffer,
  source: number,
  target: number,
  checkpoint: () => void,
): Promise<void> {
  checkpoint();
  const format = open(fileName, patch);
  const original = new Original(source, checkpoint);
  const result = new Result(target, original);
  await format.apply(patch, original, result);
  result.flush();
}
