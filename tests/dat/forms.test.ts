import { describe, expect, it } from 'vitest';

import { formsOf, logiqxXml } from '../../src-main/dat/index.ts';
import { parseDats } from '../../src-main/dat/parse.ts';

const parse = async (text: string) => (await parseDats([Buffer.from(text)], 'list.dat'))[0];
/** Each entry is the ROMs of one game called G, as `name:crc`. */
const entries = (...games: string[]) =>
  games
    .map((roms) => roms.split(',').map((rom) => rom.replace(/(.*):(.*)/, 'rom ( name "$1" size 1 crc $2 )')))
    .map((roms) => `game ( name G ${roms.join(' ')} )\n`)
    .join('');
const formsIn = ({ games }) =>
  games.map(({ roms }) =>
    roms
      .map((rom) =>
        formsOf(rom)
          .map(({ name }) => name)
          .join('|'),
      )
      .join(),
  );

describe('entries of one name', () => {
  it.for([
    [['G.unh:1', 'G.nes:2'], ['G.nes|G.unh']],
    [['G.v64:1', 'G.n64:2', 'G.Z64:3'], ['G.Z64|G.n64|G.v64']],
    [['G.bll:1', 'G.lnx:2', 'G.lyx:3'], ['G.lnx|G.lyx|G.bll']],
    [['G.bin:1', 'G.a78:2', 'G.bin:1'], ['G.a78|G.bin']],
    [['G.bin:1', 'G.bin:1', 'Other.bin:1'], ['G.bin']],
    [['G.cue:1,G.bin:2', 'G.bin:2,G.cue:1'], ['G.cue,G.bin']],
    [['A.qd:1,B.qd:2', 'A.fds:3,B.fds:4'], ['A.fds|A.qd,B.fds|B.qd']],
    [
      ['G (1995).nes:1', 'G (1996).nes:2', 'G (1996).unh:3', 'G (1995).unh:4'],
      ['G (1995).nes|G (1995).unh', 'G (1996).nes|G (1996).unh'],
    ],
  ])('are one game when they are %j', async ([given, merged]) => {
    expect(formsIn(await parse(entries(...given)))).toEqual(merged);
  });

  it.for([
    ['G.nds:1', 'G.nds:2'],
    ['G.nes:1', 'G (Unfixed).unh:2'],
    ['G.nib:1', 'G.tap:2'],
    ['G.cue:1', 'G.bin:2'],
    ['G.cue:1,G.bin:2', 'G.cue:1,G.bin:3'],
    ['G.cue:1,G.bin:2', 'G.cue:1'],
  ])('stay apart when they are %j and %j', async (given) => {
    expect(formsIn(await parse(entries(...given)))).toEqual(given.map((roms) => roms.replace(/:\d/g, '')));
  });

  it('are written as one game with one ROM, from which every form is read back', async () => {
    const dat = await parse(entries('G & ?>.nes:1', 'G & ?>.unh:2'));
    const xml = [...logiqxXml(dat)].join('');
    expect(xml.match(/<(game|rom) /g)).toEqual(['<game ', '<rom ']);
    expect((await parse(xml)).games).toEqual(dat.games);
  });
});

describe('an SMDB', () => {
  const smdb = (...files: string[]) =>
    files.map((file, at) => `${String(at).repeat(64)}\t${file}\t\t\t0000000${at + 1}\n`).join('');

  it('makes one game of the files of one stem, with their numbered tracks', async () => {
    const files = ['P/A (Track 1).bin', 'P/B.msu', 'P/A.cue', 'P/B-1.pcm', 'P/B.sfc', 'Q/B.sfc', 'P/C.v64', 'P/C.z64'];
    const dat = await parse(smdb(...files));
    expect(dat.games.map(({ name }) => name)).toEqual(['P/A', 'P/B', 'Q/B', 'P/C']);
    expect(formsIn(dat)).toEqual([
      'P/A (Track 1).bin,P/A.cue',
      'P/B.msu,P/B-1.pcm,P/B.sfc',
      'Q/B.sfc',
      'P/C.z64|P/C.v64',
    ]);
  });
});

describe('a software list', () => {
  const piece = (loadflag: string, size: number) => `<rom size="0x${size.toString(16)}" loadflag="${loadflag}"/>`;

  it.for([
    [piece('continue', 16) + piece('ignore', 32), 64],
    [piece('reload', 16) + piece('reload_plain', 8), 16],
    [piece('continue', 16) + piece('reload', 16) + piece('continue', 16), 32],
    [piece('reload', 16) + piece('continue', 8), 24],
    [piece('fill', 64), 16],
    [`<rom name="lost" size="4" status="nodump"/>${piece('continue', 16)}`, 16],
  ] as const)('sizes a file of 16 bytes followed by %s', async ([pieces, size]) => {
    const { games } = await parse(
      `<!DOCTYPE softwarelist SYSTEM "softwarelist.dtd"><softwarelist name="n"><!-- <software name="old"> -->
       <software name="s"><part name="a"><dataarea><rom name="a" size="0x10" crc="0a"/>${pieces}</dataarea></part>
       <part name="b"><dataarea><rom name="b" size="2" crc="0b"/></dataarea></part></software></softwarelist>`,
    );
    expect(games).toEqual([
      {
        name: 's',
        roms: [
          { name: 'a', size, crc: 10 },
          { name: 'b', size: 2, crc: 11 },
        ],
      },
    ]);
  });
});

describe("RomVault's DATs", () => {
  const game = (name: string, dir?: string) => ({ name, dir, roms: [{ name: `${name}.bin`, crc: 1 }] });
  const expected = [game('loose'), game('G', 'USA/A to C'), game('readme', 'USA'), game('G')];

  it.for([
    `<datafile><rom name="loose.bin" crc="1"/><dir name="USA"><dir name="A to C"><game name="G"><rom name="G.bin" crc="1"/></game></dir>
     <rom name="readme.bin" crc="1"/></dir><game name="G"><rom name="G.bin" crc="1"/></game></datafile>`,
    `romvault ( name N )\nrom ( name loose.bin crc 1 )\ndir (\n name USA\n dir (\n name "A to C"\n game ( name G rom ( name G.bin crc 1 ) )\n )
     rom ( name readme.bin crc 1 )\n)\ngame ( name G rom ( name G.bin crc 1 ) )`,
    [...logiqxXml({ name: 'N', description: 'N', games: expected })].join(''),
  ])('%# give each game its folders, and make a game of a loose ROM', async (text) => {
    expect((await parse(text)).games).toEqual(expected);
  });
});

it('links the clones of a parent that the DAT lacks', async () => {
  const { games } = await parse('<datafile><game name="A" cloneofid="9"/><game name="B" cloneofid="9"/></datafile>');
  expect(games.map(({ cloneOf }) => cloneOf)).toEqual([undefined, 'A']);
});
