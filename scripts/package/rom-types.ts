/**
 * The files that a file manager offers to open with Cartwright, by their names in freedesktop's shared-mime-info.
 * Extensions that other kinds of file have too (.md, .bin, .iso, .zip) are left to their owners.
 */
export const ROM_TYPES = [
  { name: 'Atari 2600', mime: 'application/x-atari-2600-rom', extensions: ['a26'] },
  { name: 'Atari 7800', mime: 'application/x-atari-7800-rom', extensions: ['a78'] },
  { name: 'Atari Lynx', mime: 'application/x-atari-lynx-rom', extensions: ['lnx'] },
  { name: 'Famicom Disk System', mime: 'application/x-fds-disk', extensions: ['fds'] },
  { name: 'Game Boy', mime: 'application/x-gameboy-rom', extensions: ['gb', 'sgb'] },
  { name: 'Game Boy Advance', mime: 'application/x-gba-rom', extensions: ['gba'] },
  { name: 'Game Boy Color', mime: 'application/x-gameboy-color-rom', extensions: ['gbc'] },
  { name: 'Game Gear', mime: 'application/x-gamegear-rom', extensions: ['gg'] },
  { name: 'Master System', mime: 'application/x-sms-rom', extensions: ['sms'] },
  { name: 'Mega Drive', mime: 'application/x-genesis-rom', extensions: ['gen', 'smd'] },
  { name: 'Mega Drive 32X', mime: 'application/x-genesis-32x-rom', extensions: ['32x'] },
  { name: 'NES', mime: 'application/x-nes-rom', extensions: ['nes', 'unf', 'unif'] },
  { name: 'Nintendo 64', mime: 'application/x-n64-rom', extensions: ['n64', 'v64', 'z64'] },
  { name: 'PC Engine', mime: 'application/x-pc-engine-rom', extensions: ['pce'] },
  { name: 'SG-1000', mime: 'application/x-sg1000-rom', extensions: ['sg'] },
  { name: 'SNES', mime: 'application/vnd.nintendo.snes.rom', extensions: ['sfc', 'smc'] },
];
