import { describe, expect, it } from 'vitest';
import { systemByDatName, systemById } from '../../src-main/systems/index.ts';

const NAMES: Record<string, string[]> = {
  NES: [
    'Nintendo - Nintendo Entertainment System (Headerless) (Parent-Clone) (20240101-000000)',
    'Nintendo Famicom & Entertainment System - Games - [NES]',
    'FinalBurn Neo - NES Games',
    'nes',
  ],
  FDS: ['Nintendo - Family Computer Disk System (FDS)', 'Nintendo Famicom Disk System - Games - [FDS]', 'famicom_flop'],
  SNES: [
    'Nintendo - Super Nintendo Entertainment System',
    'Nintendo Super Famicom & Super Entertainment System - Games',
  ],
  Satellaview: ['Nintendo - Satellaview', 'snes_bspack'],
  Nintendo64: ['Nintendo - Nintendo 64 (BigEndian)', 'n64'],
  Nintendo64DD: ['Nintendo - Nintendo 64DD', 'Nintendo 64 DD disks', 'n64dd'],
  Gameboy: ['Nintendo - Game Boy', 'Nintendo - Game Boy - Games', 'gameboy'],
  GameboyColor: ['Nintendo - Game Boy Color', 'gbcolor'],
  GBA: ['Nintendo - Game Boy Advance (Multiboot)', 'gba'],
  GameNWatch: ['Nintendo - Game & Watch', 'Nintendo - Game and Watch'],
  PokemonMini: ['Nintendo - Pokemon Mini', 'Nintendo - Pokémon Mini', 'pokemini'],
  NDS: ['Nintendo - Nintendo DS (Decrypted)'],
  DSi: ['Nintendo - Nintendo DSi (Digital)'],
  '3DS': ['Nintendo - New Nintendo 3DS (Encrypted)'],
  Wii: ['Nintendo - Wii'],
  WiiU: ['Nintendo - Wii U (Digital) (CDN)'],
  SG1000: ['Sega - SG-1000', 'Sega - SG-1000 - SC-3000', 'Sega Game 1000 - Games'],
  MasterSystem: ['Sega - Master System - Mark III', 'Sega Mark III & Master System - Games'],
  Genesis: ['Sega - Mega Drive - Genesis', 'FinalBurn Neo - Megadrive Games', 'megadriv'],
  MegaCD: ['Sega - Mega CD & Sega CD - Datfile (123)', 'Sega - Mega-CD - Sega CD', 'segacd'],
  Sega32X: ['Sega - 32X', 'Sega - Mega Drive 32X'],
  PSX: [
    'Sony - PlayStation',
    'Sony - PlayStation (2024-01-01)',
    'Sony - PlayStation (3)',
    'Sony - PlayStation - Datfile (2)',
  ],
  PS2: ['Sony - PlayStation 2', 'Sony - PlayStation 2 - BIOS Images'],
  PS3: ['Sony - PlayStation 3 (PSN) (Content)'],
  PSP: ['Sony - PlayStation Portable', 'Unofficial - Sony - PlayStation Portable (PSX2PSP)'],
  Vita: ['Sony - PlayStation Vita (PSN)'],
  Xbox: ['Microsoft - Xbox', 'Microsoft - Xbox (360)'],
  Xbox360: ['Microsoft - XBOX 360 (Digital)'],
  Atari2600: ['Atari - 2600', 'Atari - Atari 2600', 'Atari 2600 & VCS - Games', 'a2600'],
  Atari7800: ['Atari - Atari 7800 (BIN)'],
  Atari800: ['Atari - 8-bit Family', 'Atari 8bit - Games - [ATR]', 'a800_flop'],
  AtariST: ['Atari - Atari ST', 'st_flop'],
  AtariLynx: ['Atari - Atari Lynx (LYX)'],
  Lynx48: ['Camputers Lynx - Compilations - Games', 'camplynx_cass'],
  Jaguar: ['Atari - Atari Jaguar (J64)'],
  JaguarCD: ['Atari - Jaguar CD Interactive Multimedia System'],
  TurboGrafx16: ['NEC - PC Engine - TurboGrafx-16', 'pce'],
  TurboGrafx16CD: ['NEC - PC Engine CD & TurboGrafx CD', 'NEC PC-Engine CD & TurboGrafx-16 CD - Games - [BIN]'],
  SuperGrafx: ['NEC - PC Engine SuperGrafx', 'NEC - Super Grafx'],
  PC88: ['NEC - PC-88 series', 'NEC - PC-8001 - PC-8801'],
  PC8001: ['NEC PC-8001 - Games - [CMT]'],
  NeoGeo: ['SNK Neo-Geo - Games', 'FinalBurn Neo - Neo Geo Games'],
  NeoGeoCD: ['SNK - Neo Geo CD'],
  NeoGeoPocket: ['SNK - NeoGeo Pocket', 'ngp'],
  NeoGeoPocketColor: ['SNK - NeoGeo Pocket Color', 'ngpc'],
  WonderSwan: ['Bandai - WonderSwan'],
  WonderSwanColor: ['Bandai - WonderSwan Color', 'wscolor'],
  SuperVision: ['Watara - Supervision'],
  SuperVision8000: ['Bandai Super Vision 8000 - Games', 'sv8000'],
  ColecoVision: ['Coleco - ColecoVision'],
  ColecoAdam: ['Coleco ColecoVision ADAM - Compilations - Games - [DDP]'],
  Odyssey2: ['Magnavox - Odyssey 2', 'Magnavox - Odyssey2'],
  VideopacPlus: ['Philips - Videopac+'],
  AppleI: ['Apple - I', 'Apple 1 - Games'],
  AppleII: ['Apple - II Plus (WOZ)', 'Apple - IIe', 'apple2_flop_orig'],
  AppleIIGS: ['Apple - IIGS (A2R)', 'apple2gs_flop_orig'],
  AppleIII: ['Apple III - Games'],
  MacPlus: ['Apple - Macintosh', 'Macintosh 400K/800K Disk images'],
  Amiga: ['Commodore Amiga - Games - [ADF]', 'Commodore - Amiga CD'],
  AmigaCD32: ['Commodore - Amiga CD32', 'Commodore - CD32'],
  CommodoreCDTV: ['Commodore - Amiga CDTV'],
  C64: ['Commodore - Commodore 64 (Tapes)', 'Commodore - 64', 'Commodore C64 - Games - Arcade - [D64]'],
  CommodorePlus4: ['Commodore - Plus-4', 'Commodore C16, C116 & Plus-4 - Games'],
  MSX: ['Microsoft - MSX', 'MSX MSX - Games - [ROM]', 'msx1_cart'],
  MSX2: ['Microsoft - MSX2', 'Microsoft - MSX 2', 'MSX MSX2 - Games - [CAS]'],
  MSX2Plus: ['MSX MSX2+ - Games', 'msx2p_flop'],
  MSXTurboR: ['MSX TurboR - Games', 'MSX Turbo-R disk images'],
  ZXSpectrum: ['Sinclair - ZX Spectrum +3', 'spectrum_cass'],
  ZX81: ['Sinclair - ZX 81'],
  TRS80: ['Tandy Radio Shack TRS-80 Model I - Games'],
  CoCo2: ['Tandy Radio Shack TRS-80 Color Computer - Games - [BIN]'],
  AliceMC10: ['Tandy Radio Shack TRS-80 MC-10 - Games - [C10]'],
  Altair8800: ['MITS Altair 8800 - Games - [BAS]'],
  Arcade: [
    'MAME',
    'MAME 2003-Plus',
    'MAME 0.260 ROMs (non-merged)',
    'FBNeo - Arcade Games',
    'MAME 2003-Plus - Working Romsets',
    'MAME 2010 - Full Non-Merged TorrentZipped Working Romsets',
    'MAME - Consolidated BIOS and Devices',
    'FinalBurn Neo - Arcade Games',
  ],
};

describe('systemByDatName', () => {
  const cases = Object.entries(NAMES).flatMap(([id, names]) => names.map((name) => [name, id] as const));

  it.each(cases)('reads %s as %s', (name, id) => {
    expect(systemByDatName(name)?.id).toBe(id);
  });

  it.each([
    '',
    'Atomiswave',
    'Luxor - ABC 800',
    'Microsoft - Xbox One',
    'Sony - PlayStation 4',
    'Sony - PlayStation Mobile (PSN)',
    'SNK Hyper Neo-Geo 64 - Games',
    'Apple-Bandai - Pippin (Floppies)',
    '8-Bit Productions Commander X16 - Games - [IMG]',
    'DEC PDP-11 - Games',
    'VTech - V.Flash & V.Smile Pro',
    'VideoBrain Family Computer cartridges',
    'Radica Arcade Legends & Play TV Legends - Games',
    'MAME 0.260 Software List ROMs',
  ])('finds no console in "%s"', (name) => {
    expect(systemByDatName(name)).toBeUndefined();
  });

  it('takes the console named first', () => {
    expect(systemByDatName('Sega Dreamcast - Emulators - Game Boy Color')?.id).toBe('Dreamcast');
  });

  it.each([
    ['Nintendo - Nintendo Entertainment System', 'nes'],
    ['Nintendo - Famicom', 'famicom'],
    ['Nintendo - Super Famicom', 'sfc'],
    ['Sega - Mega Drive - Genesis', 'genesis'],
    ['Sega - Mega Drive', 'megadrive'],
    ['Sega - Mega Drive (Japan)', 'megadrivejp'],
    ['Sega Mega Drive & Genesis - Games - [BIN]', 'genesis'],
    ['Nintendo Famicom & Entertainment System - Games - [UNF]', 'nes'],
    ['Nintendo Super Famicom & Super Entertainment System - Games', 'snes'],
    ['Sega - 32X', 'sega32x'],
    ['Sega - Super 32X', 'sega32xjp'],
    ['Sega - Genesis 32X & Super 32X', 'sega32x'],
    ['Sega - Sega CD', 'segacd'],
    ['Sega - Mega CD & Sega CD', 'segacd'],
    ['Sega - Mega-CD - Sega CD', 'segacd'],
    ['Sega Mega-CD & Sega CD - CD - Games - [ISO]', 'segacd'],
    ['megacd', 'megacd'],
    ['megacdj', 'megacdjp'],
    ['NEC - PC Engine', 'pcengine'],
    ['NEC - PC Engine - TurboGrafx-16', 'tg16'],
    ['NEC - PC Engine CD - TurboGrafx-CD', 'pcenginecd'],
    ['NEC - PC Engine CD & TurboGrafx CD', 'tg-cd'],
    ['MAME', 'arcade'],
    ['FBNeo - Arcade Games', 'fbneo'],
  ])('gives %s the ES-DE folder %s', (name, folder) => {
    expect(systemByDatName(name)?.folders.es).toBe(folder);
  });

  it('keeps the other folders of a variant, and leaves the row as it was', () => {
    expect(systemByDatName('Nintendo - Famicom')?.folders.mister).toBe('NES');
    expect(systemById('NES')?.folders.es).toBe('nes');
  });

  it('gives the same object when asked again', () => {
    expect(systemByDatName('Nintendo - Famicom')).toBe(systemByDatName('Nintendo - Famicom'));
  });
});
