import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';

import { sheetFiles } from '../../src-main/files/index.ts';
import {
  archiveTree,
  folderGameAt,
  GameFinder,
  gameNameOf,
  isDeviceFile,
  Listings,
  rewriteSheet,
} from '../../src-main/games/index.ts';
import { cueSheet, temporaryFolder, writeFiles } from '../support/collection.ts';

const filled = (...names) => Object.fromEntries(names.map((name) => [name, name]));

function folderWith(files) {
  const top = temporaryFolder();
  onTestFinished(() => fs.rmSync(top, { recursive: true }));
  writeFiles(top, files);
  return top;
}

/** The games of a folder, each as its file's name and the lists that are not empty. */
function gamesAmong(files, options) {
  const top = folderWith(files);
  const shown = (names) => names.map((name) => name.replace(top + path.sep, '')).sort();
  const games = new GameFinder(new Listings(), options).gamesIn(top).map(({ file, parts, missing, companions }) => {
    const lists = Object.entries({ parts, missing, companions }).filter(([, list]) => list.length > 0);
    return [path.basename(file), Object.fromEntries(lists.map(([key, list]) => [key, shown(list)]))];
  });
  return Object.fromEntries(games);
}

describe('a sheet finds its track', () => {
  const withBytes = (...bytes) => Buffer.from(cueSheet(`${String.fromCharCode(...bytes)}.bin`), 'latin1');

  it.for([
    ['in another case', cueSheet('GAME.BIN'), 'game.bin'],
    ['with decomposed accents', cueSheet('Caf\u00e9.bin'), 'Cafe\u0301.bin'],
    ['without its accents', cueSheet('Caf\u00e9.bin'), 'Cafe.bin'],
    ['by a Windows path', cueSheet('C:\\Rips\\New\\t.bin'), 't.bin'],
    ['in a subfolder', cueSheet('.\\Tracks\\t.bin'), 'tracks/t.bin'],
    ['with no quotes', 'file my track.bin binary\r\n', 'my track.bin'],
    ['in Windows-1252', withBytes(0x43, 0xe9), 'C\u00e9.bin'],
    ['in a DOS code page', withBytes(0x43, 0x82), 'C\u00e9.bin'],
    ['in Shift-JIS', withBytes(0x83, 0x5c, 0x83, 0x6a), 'ソニ.bin'],
    ['in Windows-1251', withBytes(0xc8, 0xe3, 0xf0, 0xe0), 'Игра.bin'],
    ['in UTF-16', Buffer.from(`\ufeff${cueSheet('t.bin')}`, 'utf16le'), 't.bin'],
    ['after both were renamed by hand', cueSheet('old (Track 1).bin'), 'x (Track 1).bin'],
  ])('%s', ([, sheet, track]) => {
    expect(gamesAmong({ 'x.cue': sheet, [track]: 'data' })).toEqual({ 'x.cue': { parts: [track] } });
  });

  it('or says that it is missing, without looking at another computer', () => {
    expect(gamesAmong({ 'x.cue': cueSheet('a.bin', '\\\\host\\share\\b.bin'), 'a.bin': 'a' })).toEqual({
      'x.cue': { parts: ['a.bin'], missing: ['b.bin'] },
    });
  });

  it('inside an archive', () => {
    const sheets = new Map([['d/x.cue', Buffer.from(cueSheet('T.BIN'))]]);
    const finder = new GameFinder(new Listings(archiveTree('/a.zip', ['d/x.cue', 'd/t.bin', 'd/x.sbi'], sheets)));
    expect(finder.filesOf('/a.zip/d/x.cue').parts).toEqual(['/a.zip/d/t.bin', '/a.zip/d/x.sbi']);
  });
});

it('knows the parts that no sheet names', () => {
  const files = filled('M.sfc', 'M.msu', 'M-1.pcm', 'M-12.pcm', 'O.img', 'O.ccd', 'O.sub', 'P.chd', 'P.sbi');
  expect(gamesAmong(files)).toEqual({
    'M.sfc': { parts: ['M-1.pcm', 'M-12.pcm', 'M.msu'] },
    'O.img': { parts: ['O.ccd', 'O.sub'] },
    'P.chd': { parts: ['P.sbi'] },
  });
});

it('knows companions by their game, and takes no game for one', () => {
  const companions = ['Dr-image.png', 'Dr.000', 'Dr.sfc.sav', 'Dr.state1.png', 'Dr.xyz', 'Dr_1.mcd', 'dr.SRM'];
  const others = ['Dr. Who.png', 'Dr.bin', 'Dr_2.sfc', 'Dr_2.srm'];
  const files = filled('Dr.sfc', ...companions, ...others, 'media/covers/Dr.png');
  const games = gamesAmong(files, { subfolders: true });
  expect(Object.keys(games).sort()).toEqual(['Dr.bin', 'Dr.sfc', 'Dr_2.sfc']);
  expect(games['Dr.sfc'].companions).toEqual([...companions, 'media/covers/Dr.png'].sort());
  expect(games['Dr_2.sfc'].companions).toEqual(['Dr_2.srm']);
});

it.for([
  ['Saga.m3u', ['.discs/Saga CD1 (USA).chd|One', '.discs/Saga CD2 (USA).chd|Two'], true],
  ['Saga.m3u', ['Saga_Disk_A.adf', 'Saga_Disk_B.adf'], true],
  ['Saga.m3u', ['Saga1.adf', 'Saga2.adf'], true],
  ['Saga.m3u', ['Saga (Disc 1).iso', 'Saga Bonus Disc.iso'], true],
  ['Saga.m3u', ['Saga/CD1/disc.iso', 'Saga/CD2/disc.iso'], true],
  ['Best.m3u', ['Saga 1.sfc', 'Saga 2.sfc'], false],
  ['Best.m3u', ['Saga.sfc', 'Other.sfc'], false],
  ['Saga.m3u', ['Saga 1.mp3', 'Saga 2.mp3'], false],
])('%s of %j is a game: %s', ([name, lines, isGame]) => {
  const games = gamesAmong({ [name]: lines.join('\n'), ...filled(...lines.map((line) => line.split('|')[0])) });
  if (isGame) expect(Object.keys(games)).toEqual([name]);
  else expect(games).not.toHaveProperty([name]);
});

it('ends at a playlist that names itself', () => {
  expect(gamesAmong({ 'a.m3u': 'a.m3u\na.iso\n', 'a.iso': 'a' })).toEqual({ 'a.m3u': { parts: ['a.iso'] } });
});

it.for([
  ['/roms/Harbour Cab/disc.gdi', 'Harbour Cab'],
  ['/roms/Paper Boats/EBOOT.PBP', 'Paper Boats'],
  ['/roms/Saga/CD2/disc.gdi', 'Saga (Disc 2)'],
  ['/roms/Saga/disk_b.adf', 'Saga (Disc B)'],
  ['/roms/dreamcast/disc.gdi', 'disc'],
  ['/roms/disc.gdi', 'disc'],
  ['/roms/Saga/Disco.gdi', 'Disco'],
])('%s is named %s', ([file, name]) => expect(gameNameOf(file, '/roms')).toBe(name));

it('knows a folder that is one game from a folder of games', () => {
  const games = ['Boats/EBOOT.PBP', 'Run/PS3_GAME/PARAM.SFO', 'dos/Keen/KEEN.EXE', 'Tale.scummvm/a', 'kof/prom'];
  const others = ['Downloads/EBOOT.PBP', 'Downloads/a.sfc', 'Tools/setup.exe', 'psp/EBOOT.PBP'];
  const top = folderWith(filled(...games, 'kof/crom0', ...others));
  const nameAt = (folder) => folderGameAt(path.join(top, folder), new Listings())?.name;
  expect(['Boats', 'Run', 'dos/Keen', 'Tale.scummvm', 'kof'].map(nameAt)).toEqual('Boats Run Keen Tale kof'.split(' '));
  expect(['Downloads', 'Tools', 'psp', 'dos'].filter(nameAt)).toEqual([]);
});

it("knows a device's own files", () => {
  const own = [
    'sbi.zip',
    'romsets.xml',
    'N64-database.txt',
    'boot1.rom',
    'scph5501.bin',
    'gamelist.xml',
    'uni-bios.rom',
  ];
  expect(own.filter((name) => !isDeviceFile(name))).toEqual([]);
  expect(['Kick Off (Europe).bin', 'BioShock.iso', 'Boot Camp.nes'].filter(isDeviceFile)).toEqual([]);
});

describe('a rewritten sheet', () => {
  const sheetOf = (name, text) =>
    new GameFinder(new Listings(archiveTree('/a', [name], new Map([[name, Buffer.from(text)]])))).sheet(`/a/${name}`);

  it('keeps its comments, labels and line ends', () => {
    const playlist = sheetOf('a.m3u', '#EXTM3U\r\na.cue|One\r\nb.cue\r\n');
    expect(rewriteSheet(playlist, ['#1.cue', 'b.cue'])).toBe('#EXTM3U\r\n./#1.cue|One\r\nb.cue\r\n');
    expect(rewriteSheet(playlist, ['a.cue', 'b.cue'])).toBeUndefined();
    expect(rewriteSheet(sheetOf('a.gdi', '1\n1 0 4 2352 t.bin 0\n'), ['A b.bin'])).toBe('1\n1 0 4 2352 "A b.bin" 0\n');
  });

  it('names just the files that it was given', () => {
    const names = fc.array(fc.stringMatching(/^[\w #$&'()é-]{1,12}\.bin$/), { minLength: 1, maxLength: 4 });
    const formats = {
      '.cue': (old) => cueSheet(...old),
      '.gdi': (old) => `${old.length}\n${old.map((name, at) => `${at + 1} 0 4 2352 ${name} 0\n`).join('')}`,
      '.m3u': (old) => old.join('\n'),
    };
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(formats)), names, (extension, wanted) => {
        const sheet = sheetOf(`a${extension}`, formats[extension](wanted.map((_, at) => `old${at}.raw`)));
        const text = rewriteSheet(sheet, wanted).replaceAll('\r', '');
        expect(sheetFiles(text, extension).map((name) => name.replace(/^\.\//, ''))).toEqual(wanted);
      }),
    );
  });

  it('is read from any bytes without a throw', () => {
    const noise = fc.array(
      fc.oneof(fc.constantFrom('FILE ', '"', '\n', '../', '|', '/'), fc.string({ unit: 'binary' })),
    );
    fc.assert(
      fc.property(fc.constantFrom('a.cue', 'a.gdi', 'a.m3u'), noise, (name, pieces) => {
        const { references } = sheetOf(name, Buffer.from(pieces.join(''), 'latin1'));
        expect(references.filter(({ file }) => file && file !== `/a/${name}`)).toEqual([]);
      }),
    );
  });
});
