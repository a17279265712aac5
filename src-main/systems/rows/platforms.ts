import type { System } from '../system.ts';

// Emulators also publish DATs for consoles ("FinalBurn Neo - NES Games"), so an arcade set has only these words.
const EMULATOR = '(hb)?mame|fb ?(neo|alpha)|final ?burn( neo| alpha)?';
const SET_WORD =
  'arcade|games|only|roms?|(rom)?sets?|chds?|xml|clrmame|pro|plus|full|non|merged|split|torrentzipped|working|' +
  'consolidated|bios|and|devices|mame\\w*|v?\\d\\w*';
const WHOLE_ARCADE_SET = new RegExp(`^(${EMULATOR}|arcade)( (${SET_WORD}))*$`);

/** Arcade machines, and platforms that are software. */
// prettier-ignore
export const PLATFORMS: readonly System[] = [
  { id: 'Arcade', aliases: ['MAME'], name: 'Arcade', maker: 'Various', datName: WHOLE_ARCADE_SET, extensions: ['.mra'],
    hasSets: true, otherFolders: ['_Arcade', 'hbmame'],
    variants: [{ datName: /^(fb|final)/i,
      folders: { batocera: 'fbneo', es: 'fbneo', retrodeck: 'fbneo', rocknix: 'fbneo' } }],
    folders: { batocera: 'mame', es: 'arcade', mister: 'mame', retrodeck: 'arcade', rocknix: 'arcade',
      romm: 'arcade' },
    hasMameLayout: true, misterStartsBy: 'mra',
    zaparooIds: ['Atomiswave', 'Chihiro', 'CPS1', 'CPS2', 'CPS3', 'DAPHNE', 'LaserDisc', 'DICE', 'Gaelco', 'Hikaru',
      'Lindbergh', 'Model1', 'Model2', 'Model3', 'Namco22', 'Namco2X6', 'NAOMI', 'NAOMI2', 'Singe', 'Triforce'] },
  { id: 'Chip8', name: 'CHIP-8', maker: 'RCA', datName: /chip ?8|superchip/, extensions: ['.ch8'],
    folders: { mister: 'Chip8' } },
  { id: 'Groovy', name: 'Groovy', maker: 'Various', datName: /groovy mister/, extensions: [],
    folders: { mister: 'Groovy' } },
  { id: 'MegaVGMDrive', name: 'MegaVGMDrive', maker: 'Various', datName: /megavgmdrive/, extensions: [],
    folders: { mister: 'MegaVGMDrive' } },
  { id: 'NESMusic', name: 'NES Music', maker: 'Nintendo', datName: /nes music/, extensions: ['.nsf'],
    folders: { mister: 'NES' } },
  { id: 'SNESMusic', name: 'SNES Music', maker: 'Nintendo', datName: /snes music/, extensions: ['.spc'],
    folders: { mister: 'SNES' } },
  { id: 'J2ME', name: 'Java ME', maker: 'Sun', datName: /j2me|java me/, extensions: ['.jar'],
    folders: { es: 'j2me', retrodeck: 'j2me', rocknix: 'j2me', romm: 'j2me' } },
  { id: 'MiSTBoard', aliases: ['Z80SoC'], name: 'MiST Board', maker: 'MiST', datName: /mist board|z80 soc/,
    extensions: [], onlyExtensions: ['.lesson', '.rom', '.bin', '.hex', '.ihx'], folders: {},
    runsOnBoard: true },
  { id: 'OpenBOR', name: 'OpenBOR', maker: 'Senile Team', datName: /open ?bor/, extensions: [],
    folders: { batocera: 'openbor', mister: 'OpenBOR', rocknix: 'openbor' } },
  { id: 'PalmOS', name: 'Palm OS', maker: 'Palm', datName: /palm ?os|^palm/, extensions: ['.pqa', '.prc'],
    folders: { crossmix: 'PALMOS', es: 'palm', onion: 'PALM', retrodeck: 'palm', rocknix: 'palm', romm: 'palm-os' } },
  { id: 'Pico8', name: 'PICO-8', maker: 'Lexaloffle', datName: /pico ?8/, extensions: ['.p8'],
    folders: { batocera: 'pico8', mister: 'PICO-8', rocknix: 'pico-8' } },
  { id: 'Symbian', name: 'Symbian', maker: 'Symbian', datName: /symbian/, extensions: ['.sis', '.sisx', '.symbian'],
    folders: { es: 'symbian', retrodeck: 'symbian', romm: 'symbian' } },
  { id: 'TIC80', name: 'TIC-80', maker: 'Nesbox', datName: /tic ?80/, extensions: ['.tic'],
    folders: { adam: 'TIC80', crossmix: 'TIC', es: 'tic80', onion: 'TIC', retrodeck: 'tic80', rocknix: 'tic-80',
      spruce: 'TIC' } },
];
