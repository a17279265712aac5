import { systemByExactName } from './by-folder.ts';
import { firstNamed } from './patterns.ts';
import type { System } from './system.ts';
import { words } from './words.ts';

function recognise(datName: string): System | undefined {
  // MAME's software lists, and DATs made from a folder, have bare names such as "ngpc".
  const system = firstNamed(words(datName)) ?? systemByExactName(datName);
  const variant = system?.variants?.find((one) => one.datName.test(datName));
  return system && variant ? { ...system, folders: { ...system.folders, ...variant.folders } } : system;
}

const recognised = new Map<string, System | undefined>();

/** Finds a DAT's system. Compare results by `id`: a DAT with its own folders (`variants`) gives a copy of the row. */
export function systemByDatName(datName: string): System | undefined {
  if (!recognised.has(datName)) recognised.set(datName, recognise(datName));
  return recognised.get(datName);
}
