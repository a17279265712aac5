import { systemByDatName } from './by-dat-name.ts';

// prettier-ignore
const PLAYLISTS = Object.entries({
  Amstrad: ['CPC'], Atari: ['2600', '5200', '7800', '8-bit', 'Jaguar', 'Lynx', 'ST'],
  Bandai: ['WonderSwan', 'WonderSwan Color'], Casio: ['Loopy', 'PV-1000'], Coleco: ['ColecoVision'],
  Commodore: ['64', 'Amiga', 'CD32', 'CDTV', 'VIC-20'], Emerson: ['Arcadia 2001'], Entex: ['Adventure Vision'],
  Epoch: ['Super Cassette Vision'], Fairchild: ['Channel F'], GCE: ['Vectrex'], Magnavox: ['Odyssey2'],
  Mattel: ['Intellivision'], Microsoft: ['MSX', 'MSX2', 'Xbox'],
  NEC: ['PC Engine - TurboGrafx 16', 'PC Engine CD - TurboGrafx-CD', 'PC Engine SuperGrafx', 'PC-FX', 'PC-98'],
  Nintendo: ['Family Computer Disk System', 'Game Boy', 'Game Boy Advance', 'Game Boy Color', 'GameCube', 'Nintendo 3DS',
    'Nintendo 64', 'Nintendo DS', 'Nintendo Entertainment System', 'Pokemon Mini', 'Satellaview', 'Sufami Turbo',
    'Super Nintendo Entertainment System', 'Virtual Boy', 'Wii', 'Wii U'],
  Sega: ['32X', 'Dreamcast', 'Game Gear', 'Master System - Mark III', 'Mega-CD - Sega CD', 'Mega Drive - Genesis',
    'Saturn', 'SG-1000'],
  Sharp: ['X68000'], Sinclair: ['ZX 81', 'ZX Spectrum'],
  SNK: ['Neo Geo', 'Neo Geo CD', 'Neo Geo Pocket', 'Neo Geo Pocket Color'],
  Sony: ['PlayStation', 'PlayStation 2', 'PlayStation 3', 'PlayStation Portable', 'PlayStation Vita'],
  'The 3DO Company': ['3DO'], Watara: ['Supervision'],
}).flatMap(([maker, consoles]) => consoles.map((name) => `${maker} - ${name}`));

let bySystem: Map<string | undefined, string> | undefined;

/** Gives the name of libretro's playlist for a system, which also names its folder of thumbnails. */
export function libretroPlaylistOf(system: string): string | undefined {
  bySystem ??= new Map([...PLAYLISTS, 'MAME', 'DOS'].map((name) => [systemByDatName(name)?.id, name]));
  return bySystem.get(system);
}
