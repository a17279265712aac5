import { firstNamed } from './patterns.ts';
import type { System } from './system.ts';
import { SYSTEMS } from './table.ts';
import { words } from './words.ts';

/** Some frontend's name for a console, but far more often just a folder. */
const EVERYDAY_NAMES = ['apple', 'homelab', 'launcher', 'next', 'pc'];

const key = (name: string): string => words(name).replaceAll(' ', '');

function indexFolders(): Map<string, System> {
  const index = new Map<string, System>();

  // A shared folder goes to the console that most frontends keep there, and on a tie to the earlier row.
  const mostUses = new Map<string, number>();
  for (const system of SYSTEMS) {
    const { folders, variants = [], otherFolders = [] } = system;
    const ofVariants = variants.flatMap((variant) => Object.values(variant.folders));
    const names = [...Object.values(folders), ...ofVariants, ...otherFolders].map(key);
    for (const name of names) {
      const uses = names.filter((other) => other === name).length;
      if (uses <= (mostUses.get(name) ?? 0)) continue;
      mostUses.set(name, uses);
      index.set(name, system);
    }
  }

  // A console's own names outrank the folders it lends to others.
  for (const system of SYSTEMS) {
    const { id, aliases = [], name, maker } = system;
    for (const own of [id, ...aliases, name, `${maker} ${name}`]) index.set(key(own), system);
  }

  for (const name of EVERYDAY_NAMES) index.delete(name);
  return index;
}

/** Made at first use, as every thread and every command loads this file. */
let byFolder: Map<string, System> | undefined;

/** Finds the console that goes by exactly this name, whatever its case and punctuation. */
export function systemByExactName(name: string): System | undefined {
  return (byFolder ??= indexFolders()).get(key(name));
}

// DAT groups do not always credit the maker that our rows do.
const OTHER_MAKERS = ['Arduboy Inc', 'FBNeo', 'Mobile', 'MSX', 'Non-Redump', 'The 3DO Company', 'Unofficial'];
const MAKERS = new Set([...SYSTEMS.map((system) => system.maker), ...OTHER_MAKERS].map(key));

/** Recognises "Maker - Console", with whatever DAT groups add. The maker keeps out "Holiday - Saturn". */
function systemByDatStyleName(name: string): System | undefined {
  const dash = name.indexOf(' - ');
  return dash > 0 && MAKERS.has(key(name.slice(0, dash))) ? firstNamed(words(name)) : undefined;
}

export function systemByFolder(folderName: string): System | undefined {
  return systemByExactName(folderName) ?? systemByDatStyleName(folderName);
}
