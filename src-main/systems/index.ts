import type { System } from './system.ts';
import { SYSTEMS } from './table.ts';
import type { SystemTraits } from './traits.ts';

export { systemByDatName } from './by-dat-name.ts';
export { systemByFolder } from './by-folder.ts';
export { libretroPlaylistOf } from './libretro.ts';
export { MISTER_CORES } from './mister-cores.ts';
export { FRONTENDS, type Frontend, type MisterCore, type Slot, type System } from './system.ts';
export { SYSTEMS };

function indexBy(keys: (system: System) => readonly string[]): Map<string, System> {
  return new Map(SYSTEMS.flatMap((system) => keys(system).map((key) => [key.toLowerCase(), system] as const)));
}

const BY_ID = indexBy((system) => [system.id, ...(system.aliases ?? [])]);
const BY_EXTENSION = indexBy((system) => system.extensions);
const BY_FOLDER_EXTENSION = indexBy((system) => system.folderExtensions ?? []);
const BY_ZAPAROO_ID = indexBy((system) => system.zaparooIds ?? []);
const TRAITS = new Map<string | undefined, SystemTraits>(SYSTEMS.map((system) => [system.id, system]));
const NO_TRAITS: SystemTraits = {};

/** Gives the traits of the system with exactly this ID, or none. */
export const traitsOf = (id: string | undefined): SystemTraits => TRAITS.get(id) ?? NO_TRAITS;

/** Finds the system that keeps the games of one that only Zaparoo tells apart, such as CPS2. */
export const systemByZaparooId = (id: string): System | undefined => BY_ZAPAROO_ID.get(id.toLowerCase());

/** Finds the system whose games are folders with this extension, such as `.ps3`. */
export const systemByFolderExtension = (extension: string): System | undefined =>
  BY_FOLDER_EXTENSION.get(extension.toLowerCase());

/** Finds a system by its ID or an alias, in any case. */
export function systemById(id: string): System | undefined {
  return BY_ID.get(id.toLowerCase());
}

/** Finds the system that an extension identifies. `extension` has its dot, and any case. */
export function systemByExtension(extension: string): System | undefined {
  return BY_EXTENSION.get(extension.toLowerCase());
}
