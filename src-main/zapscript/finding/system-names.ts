import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import { systemByExtension, systemByFolder, systemById, SYSTEMS } from '../../systems/index.ts';

/** Zaparoo's IDs whose games the library keeps under another system. As aliases they would claim folders too. */
const KEPT_UNDER = new Map(
  Object.entries({
    Arcade: `Atomiswave Chihiro CPS1 CPS2 CPS3 DAPHNE LaserDisc DICE Gaelco Hikaru Lindbergh Model1 Model2 Model3
      Namco22 Namco2X6 NAOMI NAOMI2 Singe Triforce`,
    Atari800: 'AtariXEGS',
    Genesis: 'GenesisMSU MegaDriveMSU MSU-MD',
    NES: 'NESMusic',
    PC: 'Windows Win32 Win16',
    SNES: 'SNESMSU1 MSU1 MSU-1 SNESMusic',
    SuperGameboy: 'SGBMSU1',
  }).flatMap(([system, ids]) => ids.split(/\s+/).map((id) => [id.toLowerCase(), system] as const)),
);

/** These play another console's very games. */
const BORROWS_FROM: Record<string, string[]> = {
  Gameboy2P: ['Gameboy', 'GameboyColor'],
  SuperGameboy: ['Gameboy'],
  GBA2P: ['GBA'],
  GameGear2P: ['GameGear'],
  PC: ['DOS'],
  MSX2: ['MSX'],
  MSX2Plus: ['MSX2', 'MSX'],
};

/** The system for an ID, an alias or the name of a console's folder. */
export function systemNamed(name: string): string | undefined {
  const id = name.trim();
  return (systemById(id) ?? systemByFolder(id))?.id ?? KEPT_UNDER.get(id.toLowerCase());
}

export function knownSystem(name: string): string {
  const system = systemNamed(name);
  if (system) return system;
  const guess = nearest(
    name,
    SYSTEMS.flatMap(({ id, aliases = [] }) => [id, ...aliases]),
  );
  throw new UserError(`Cartwright knows no system "${name}". The nearest ID is ${guess}.`);
}

export const nameOfSystem = (system: string): string => systemById(system)?.name ?? system;

export const withLenders = (system: string): string[] => [system, ...(BORROWS_FROM[system] ?? [])];

/** Where a file may be in the library, the likeliest first. A MiSTer keeps Game Gear games in its SMS folder. */
export function systemsOfFile(folder: string | undefined, extension: string): string[] {
  const own = systemByExtension(extension)?.id;
  if (!folder) return own ? [own] : [];
  const shared = systemById(folder)?.folders.mister;
  const mates = SYSTEMS.filter(({ folders }) => shared && folders.mister === shared).map(({ id }) => id);
  const near = [...withLenders(folder), ...mates];
  return [...new Set(own && near.includes(own) ? [own, folder] : own ? [folder, own] : near)];
}
