import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { describe, expect, it, onTestFinished, vi } from 'vitest';

import { Finder } from '../../../src-main/zapscript/finding/index.ts';
import { cue, roms } from '../../library/games.ts';
import { dat, rom, writeFiles, zip } from '../../support/collection.ts';
import { sandbox } from '../../support/sandbox.ts';
import { finding } from './finding.ts';

const SOME = 'MegaDrive/1 US - Q-Z/Some Game (USA, Europe).md';
const PACK = 'MegaDrive/@Genesis - 2022-05-18.zip';
const mgl = (core, file) =>
  `<mistergamedescription><rbf>${core}</rbf>${file ? `<file delay="1" path="${file}"/>` : ''}</mistergamedescription>`;

const card = () =>
  finding(
    ...[SOME, 'MegaDrive/Copies/Some Game (USA, Europe).md', 'MegaDrive/Sonic The Hedgehog (USA, Europe).md'],
    ...['Nintendo/Nintendo - Nintendo 64/1 US - A-M/Another Game (USA).z64', 'pce/Another Game (USA).pce'],
    ...[
      'NES/Dr. Mario (World).nes',
      'NES/Super Mario Bros. 3 (USA).nes',
      'NES/Q-bert (USA).nes',
      'gg/Columns (USA).gg',
    ],
    ...['NES/Mr. Do! (USA).nes', 'SMS/Columns (USA).sms', '_Arcade/Some Arcade Game.mra', 'SNES/Joe & Mac (USA).sfc'],
    {
      [PACK]: zip(roms('1 US/Packed (USA).md', '2 Japan/Packed (Japan).md', 'Other (USA).md')),
      'SNES/Zipped (USA).zip': zip(roms('Zipped (USA).sfc')),
      '_@Favorites/My Favorite Game.mgl': mgl('_Console/SNES', 'Joe & Mac (USA).sfc'),
      '_@Favorites/Far.mgl': mgl('_Console/MegaDrive', `../../../../media/usb0/games/${SOME}`),
      '_@Favorites/Core.mgl': mgl('_Console/NES'),
      '_@Favorites/Lost.mgl': mgl('_Console/NES', 'Lost.nes'),
      '_@Favorites/Loop.mgl': mgl('_Console/NES', '/media/fat/_@Favorites/Loop.mgl'),
    },
  );

describe('launch', () => {
  it('finds a game by every kind of path', async () => {
    const box = await card();
    const expected = {
      [box.at('roms', SOME)]: SOME,
      '/media/fat/games/Genesis/1 US - Q-Z/Some Game (USA, Europe).md': SOME,
      '/media/usb0/Genesis/1 US - Q-Z/Some Game (USA, Europe).md': SOME,
      '/media/fat/cifs/games/Genesis/Copies/Some Game (USA, Europe).md': 'MegaDrive/Copies/Some Game (USA, Europe).md',
      '/userdata/roms/snes/Joe & Mac (USA).zip': 'SNES/Joe & Mac (USA).sfc',
      'D:\\Games\\SNES\\Joe and Mac (U) [!].smc': 'SNES/Joe & Mac (USA).sfc',
      '/media/fat/games/SNES/Z/Zipped (USA).sfc': 'SNES/Zipped (USA).zip|Zipped (USA).sfc',
      '/media/fat/games/SMS/Columns (USA).gg': 'gg/Columns (USA).gg',
      [SOME]: SOME,
      [SOME.toUpperCase()]: SOME,
      'Genesis/1 US - Q-Z/Some Game (USA, Europe).md': SOME,
      'Genesis/Sonic the Hedgehog (USA).md': 'MegaDrive/Sonic The Hedgehog (USA, Europe).md',
      'Genesis/Sonic the Hedgehog.md': 'MegaDrive/Sonic The Hedgehog (USA, Europe).md',
      'N64/1 US - A-M/Another Game (USA).z64': 'Nintendo/Nintendo - Nintendo 64/1 US - A-M/Another Game (USA).z64',
      'TurboGrafx16/Another Game (USA).pce': 'pce/Another Game (USA).pce',
      'tgfx16/Another Game (USA).pce': 'pce/Another Game (USA).pce',
      'PCEngine/Another Game (USA).pce': 'pce/Another Game (USA).pce',
      'MSU-1/Joe & Mac': 'SNES/Joe & Mac (USA).sfc',
      'Genesis/@Genesis - 2022-05-18.zip/2 japan/packed (japan).md': `${PACK}|2 Japan/Packed (Japan).md`,
      'Genesis/Another pack.zip/Packed (USA).md': `${PACK}|1 US/Packed (USA).md`,
      'SNES/Zipped (USA).zip': 'SNES/Zipped (USA).zip|Zipped (USA).sfc',
      'NES/Dr. Mario': 'NES/Dr. Mario (World).nes',
      'NES/Dr.Mario': 'NES/Dr. Mario (World).nes',
      'NES/Super Mario Bros. 3': 'NES/Super Mario Bros. 3 (USA).nes',
      'NES/Mr.Do': 'NES/Mr. Do! (USA).nes',
      'NES/Q*bert': 'NES/Q-bert (USA).nes',
      'Genesis/Packed (region:jp)': `${PACK}|2 Japan/Packed (Japan).md`,
      'Genesis/*sonic*': 'MegaDrive/Sonic The Hedgehog (USA, Europe).md',
      '_Arcade/Some Arcade Game.mra': '_Arcade/Some Arcade Game.mra',
      '/media/fat/_Arcade/_alternatives/Some Arcade Game.mra': '_Arcade/Some Arcade Game.mra',
      '_@Favorites/My Favorite Game.mgl': 'SNES/Joe & Mac (USA).sfc',
      '/media/fat/_@Favorites/Far.mgl': SOME,
      '/media/fat/_Elsewhere/Dr. Mario.mgl': 'NES/Dr. Mario (World).nes',
      '_@Favorites/Core.mgl': { kind: 'system', system: 'NES' },
      '_Console/SNES': { kind: 'system', system: 'SNES' },
      '_Computer/Minimig': { kind: 'system', system: 'Amiga' },
      '/media/fat/_Console/PSX_20220518.rbf': { kind: 'system', system: 'PSX' },
      'steam://1145360': { kind: 'uri', uri: 'steam://1145360' },
    };
    const found = {};
    for (const path of Object.keys(expected)) found[path] = await box.launch(path).catch((error) => error.message);
    expect(found).toEqual(expected);
  });

  it('says why a path starts nothing', async () => {
    const box = await card();
    for (const [path, message] of [
      ['/media/fat/games/SNES/Joe & Mac (Japan).sfc', /not in the library.*has: "USA".*@SNES\/Joe & Mac/],
      ['/media/fat/games/NES/Super Mario Bros. 2 (USA).nes', /nearest is "Super Mario Bros. 3"/],
      ['/media/fat/games/NES/Super Mario Bros. 3 (USA) (Beta).nes', /not in the library/],
      ['SNES/Dr. Mario (World).sfc', /not in the library/],
      ['_Elsewhere/Columns.mgl', /could be for .*Game Gear/],
      [PACK, /holds 3 games/],
      [`${PACK}/Absent (USA).md`, /not in the library/],
      ['_@Favorites/Lost.mgl', /Lost.mgl.*Lost.nes/],
      ['_@Favorites/Loop.mgl', /another shortcut/],
      ['Genisis/Sonic', /no system "Genisis".*Genesis/],
      ['_Console/Nothing', /core "Nothing"/],
      ['NES/../../secret.nes', /leads out/],
      ['https://example.invalid/a.bin', /needs its system/],
      ['Sonic', /start with its system/],
    ])
      await expect(box.launch(path), path).rejects.toThrow(message);
  });

  it('starts a file that is not in the index, if it is a regular one and a game', async () => {
    const box = await finding();
    box.write({
      ...roms('out/Fox.gb', 'out/file.bin', 'out/Fox.sav'),
      'out/Pack.zip': zip(roms('Owl (Japan).gb', 'Owl (USA).gb')),
    });
    const fox = await box.game(box.at('out/Fox.gb'));
    expect(fox).toEqual({ system: 'Gameboy', title: 'Fox', name: 'Fox', path: box.at('out/Fox.gb'), entry: '' });
    expect((await box.library.playableOf(fox)).key).toMatch(/^[\da-f]{8}-1024$/);
    expect(await box.game(box.at('out/file.bin'), { system: 'megadrive' })).toMatchObject({ system: 'Genesis' });
    expect(await box.game(box.at('out/Pack.zip'))).toMatchObject({ entry: 'Owl (USA).gb' });
    await expect(box.launch(box.at('out/file.bin'))).rejects.toThrow(/which console/);
    await expect(box.launch(box.at('out/Fox.sav'), { system: 'GB' })).rejects.toThrow(/no game/);
    if (process.platform === 'win32') return;
    execFileSync('mkfifo', [box.at('out/Pipe.gb')]);
    await expect(box.launch(box.at('out/Pipe.gb'))).rejects.toThrow(/regular file/);
  });

  it('refuses a network path before it looks at anything', async () => {
    const box = await finding('Fox.gb');
    const stat = vi.spyOn(fs, 'statSync').mockReturnValue(undefined);
    onTestFinished(() => stat.mockRestore());
    for (const path of [
      '//localhost/share/Fox.gb',
      '\\\\localhost\\share\\Fox.gb',
      '\\\\.\\Fox.gb',
      '/net/localhost/Fox.gb',
    ]) {
      await expect(box.launch(path)).rejects.toThrow(/network or device path/);
      await expect(box.random(path)).rejects.toThrow(/network or device path/);
      expect(() => box.finder.gamesIn(path)).toThrow(/network or device path/);
    }
    expect(stat).not.toHaveBeenCalled();
  });

  it('finds a file by its own name after a DAT has named its game', async () => {
    const box = await finding({ 'a/smw.bin': rom('smw') });
    writeFiles(box.home, {
      'dats/snes.dat': dat('Nintendo - Super Nintendo Entertainment System', { 'Plumber World (USA).sfc': rom('smw') }),
    });
    await box.verify();
    expect(box.titles()).toEqual(['Plumber World']);
    expect(await box.launch('/media/fat/games/SNES/SMW.zip')).toBe('a/smw.bin');
  });

  it.each(['card', 'card/games', 'card/games/SNES'])('works when the library folder is %s', async (folder) => {
    const box = sandbox(roms('card/games/SNES/a/Fox.sfc'));
    box.services.library.add(box.at(folder));
    await box.services.library.scan();
    const finder = new Finder(box.services.library);
    for (const path of ['SNES/a', 'supernintendo/A', '/media/fat/games/SNES/a'])
      expect(finder.locate(path)).toBe(box.at('card/games/SNES/a'));
    expect(finder.locate('SuperNintendo')).toBe(box.at('card/games/SNES'));
    expect(finder.locate('SNES/b')).toBeUndefined();
  });
});

describe('special cases', () => {
  it('mounts the disc beside a hard disk that has its own folder', async () => {
    const box = await finding(
      'AO486/Doom/Doom.vhd',
      'AO486/Doom/Doom.iso',
      'AO486/Boot.vhd',
      'AO486/Dos.vhd',
      'AO486/Loose.iso',
    );
    for (const path of ['ao486/Doom/Doom.vhd', 'DOS/Doom'])
      expect(await box.library.playableOf(await box.game(path))).toMatchObject({
        path: box.at('roms/AO486/Doom/Doom.vhd'),
        companions: [box.at('roms/AO486/Doom/Doom.iso')],
      });
    expect(await box.game('AO486/Dos.vhd')).not.toHaveProperty('companions');
  });

  it("takes AmigaVision's listings for folders", async () => {
    const entry = 'Beneath a Steel Sky (OCS)[en]';
    const box = await finding({ 'Amiga/listings/games.txt': `Agony (OCS)[en]\r\n${entry}\r\n` });
    for (const path of [`Amiga/listings/games.txt/${entry}`, `/media/fat/games/Amiga/Games/${entry.toLowerCase()}`])
      expect(await box.launch(path)).toBe(`Amiga/listings/games.txt|${entry}`);
    expect(await box.library.playableOf(await box.game(`Amiga/Games/${entry}`))).toMatchObject({
      system: 'Amiga',
      entry,
    });
    await expect(box.launch('Amiga/listings/games.txt/Beneath')).rejects.toThrow(/does not list "Beneath".*Steel Sky/);
  });

  it('starts Neo Geo sets, zipped or in folders', async () => {
    const box = await finding('NeoGeo/mslug2/241-p1.p1', 'NeoGeo/mslug2/241-c1.c1', {
      'NeoGeo/mslug.zip': zip(roms('201-p1.p1', '201-c1.c1')),
    });
    for (const path of ['NeoGeo/mslug.zip', 'NeoGeo/mslug']) expect(await box.launch(path)).toBe('NeoGeo/mslug.zip');
    for (const path of ['NeoGeo/mslug2', 'NeoGeo/mslug2.zip']) expect(await box.launch(path)).toBe('NeoGeo/mslug2');
    expect(await box.launch('NeoGeo/mslug2/241-p1.p1')).toBe('NeoGeo/mslug2');
    expect(await box.random('NeoGeo/mslug2*')).toBe('NeoGeo/mslug2');
    expect(await box.library.playableOf(await box.game('NeoGeo/mslug2'))).toMatchObject({
      system: 'NeoGeo',
      name: 'mslug2',
    });
    await expect(box.launch('NeoGeo/mslug3')).rejects.toThrow(/nearest.*mslug/);
  });
});

it("lists a folder's own games in natural order", async () => {
  const box = await finding(
    ...[
      'Game 10.chd',
      'Game 2.bin',
      'game 1.chd',
      'Game.chd',
      'Game 2.srm',
      'Game 2.png',
      '.Hidden.chd',
      'Bare',
      'More/Deep.chd',
    ].map((name) => `PSX/${name}`),
    { 'PSX/Game 2.cue': cue('Game 2.bin'), 'PSX/Link.mgl': mgl('_Console/PSX'), 'playlists/x.pls': '[playlist]' },
  );
  const games = box.finder.gamesIn('/media/fat/games/PSX');
  expect(games.map(({ name }) => name)).toEqual(['Game', 'game 1', 'Game 2', 'Game 10', 'Link']);
  expect(games[2].path).toBe(box.at('roms/PSX/Game 2.cue'));
  expect(box.finder.gamesIn('/media/fat/playlists/x.pls')).toBeUndefined();
  expect(box.finder.locate('/media/fat/playlists/X.pls')).toBe(box.at('roms/playlists/x.pls'));
});
