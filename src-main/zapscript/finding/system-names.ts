import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import {
  systemByExtension,
  systemByFolder,
  systemById,
  systemByZaparooId,
  SYSTEMS,
  traitsOf,
} from '../../systems/index.ts';

/** The system for an ID, an alias or the name of a console's folder. */
export function systemNamed(name: string): string | undefined {
  const id = name.trim();
  return (systemById(id) ?? systemByFolder(id) ?? systemByZaparooId(id))?.id;
}

export function knownSystem(name: string): string {
  const system = systemNamed(name);
  if (system) return system;
  const ids = SYSTEMS.flatMap(({ id, aliases = [] }) => [id, ...aliases]);
  throw new UserError(`Cartwright knows no system "${name}". The nearest ID is ${nearest(name, ids)}.`);
}

export const nameOfSystem = (system: string): string => systemById(system)?.name ?? system;

export const withLenders = (system: string): string[] => [system, ...(traitsOf(system).playsGamesOf ?? [])];

/** Where a file may be in the library, the likeliest first. A MiSTer keeps Game Gear games in its SMS folder. */
export function systemsOfFile(folder: string | undefined, extension: string): string[] {
  const own = systemByExtension(extension)?.id;
  if (!folder) return own ? [own] : [];
  const shared = systemById(folder)?.folders.mister;
  const mates = SYSTEMS.filter(({ folders }) => shared && folders.mister === shared).map(({ id }) => id);
  const near = [...withLenders(folder), ...mates];
  return [...new Set(own && near.includes(own) ? [own, folder] : own ? [folder, own] : near)];
}
