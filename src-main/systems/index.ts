import type { System } from './system.ts';
import { SYSTEMS } from './table.ts';

export { systemByDatName } from './by-dat-name.ts';
export { systemByFolder } from './by-folder.ts';
export { MISTER_CORES } from './mister-cores.ts';
export { FRONTENDS, type Frontend, type MisterCore, type Slot, type System } from './system.ts';
export { SYSTEMS };

function indexBy(keys: (system: System) => readonly string[]): Map<string, System> {
  return new Map(SYSTEMS.flatMap((system) => keys(system).map((key) => [key.toLowerCase(), system] as const)));
}

const BY_ID = indexBy((system) => [system.id, ...(system.aliases ?? [])]);
const BY_EXTENSION = indexBy((system) => system.extensions);

/** By ID or alias, in any case. */
export function systemById(id: string): System | undefined {
  return BY_ID.get(id.toLowerCase());
}

/** `extension` has its dot, and any case. */
export function systemByExtension(extension: string): System | undefined {
  return BY_EXTENSION.get(extension.toLowerCase());
}
