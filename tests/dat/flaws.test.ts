import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { loadDats } from '../../src-main/dat/index.ts';
import { parseDats } from '../../src-main/dat/parse.ts';
import { hasShared, shared } from '../support/shared.ts';

const SHA1 = 'a9993e364706816aba3e25717850c26c9cd0d89d';

async function read(text: string, step = 1 << 20) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / step) }, (_, at) =>
    bytes.subarray(at * step, (at + 1) * step),
  );
  const warnings: string[] = [];
  const [dat] = await parseDats(chunks, 'list.dat', { onFlaw: ({ reason }) => warnings.push(reason) });
  return { dat, warnings, names: dat.games.map(({ name }) => name) };
}

const ODD = {
  name: 'Odd One',
  roms: [
    { name: 'Odd A.gb', size: 512, crc: 0x1a196f },
    { name: 'Odd B.gb', size: 64, crc: 0xb0b0b0b0 },
  ],
};

const FORMATS = {
  clrmamepro: {
    odd: 'game (\n\tname "Odd One"\n\trom ( name "Odd A.gb" size 512 crc 001A196F )\n\trom ( name "Odd B.gb" size 64 crc B0B0B0B0 )\n)\n',
    sound: (name: string) => `game (\n\tname "${name}"\n\trom ( name "${name}.gb" size 1 crc 00000001 )\n)\n`,
    whole: (games: string) => `clrmamepro (\n\tname "N"\n)\n${games}`,
  },
  xml: {
    odd: '<game name="Odd One">\n<description>Odd One</description>\n<rom name="Odd A.gb" size="512" crc="001A196F"/>\n<rom name="Odd B.gb" size="64" crc="B0B0B0B0"/>\n</game>\n',
    sound: (name: string) => `<game name="${name}">\n<rom name="${name}.gb" size="1" crc="00000001"/>\n</game>\n`,
    whole: (games: string) => `<datafile>\n<header><name>N</name></header>\n${games}</datafile>\n`,
  },
};
type Format = keyof typeof FORMATS;

function between(format: Format, entry: string): string {
  const { sound, whole } = FORMATS[format];
  return whole(sound('First') + entry + sound('Last'));
}

function spoilt(format: Format, sound: string, flawed: string): string {
  expect(FORMATS[format].odd).toContain(sound);
  return FORMATS[format].odd.replace(sound, flawed);
}

describe('a flaw that can be mended', () => {
  it.for<[Format, string, string]>([
    ['clrmamepro', '.gb" size', '.gb"size'],
    ['clrmamepro', 'name "Odd One"', 'name"Odd One"'],
    ['clrmamepro', 'One"', 'One'],
    ['clrmamepro', '"Odd One', 'Odd One'],
    ['clrmamepro', 'A.gb"', 'A.gb'],
    ['clrmamepro', '"Odd A', 'Odd A'],
    ['clrmamepro', 'A.gb" size 512 crc 001A196F', 'A.gb size 512 crc 001A196F serial "X-1"'],
    ['clrmamepro', '6F )', '6F'],
    ['clrmamepro', 'B0 )', 'B0'],
    ['clrmamepro', '6F )', '6F ) )'],
    ['clrmamepro', 'B0 )\n)', 'B0 )\n)\n)'],
    ['clrmamepro', 'rom (', 'rom ( ('],
    ['clrmamepro', 'rom (', 'rom'],
    ['clrmamepro', 'game (', 'game'],
    ['clrmamepro', 'One"', 'One"\n\tyear 1999 (or so)'],
    ['clrmamepro', 'One"', 'One"\n\tdeveloper "[Rare)\ngame]"'],
    ['clrmamepro', '001A196F', '0001A196F'],
    ['xml', '.gb" size', '.gb"size'],
    ['xml', 'One">', 'One>'],
    ['xml', 'One">', 'One"'],
    ['xml', 'A.gb"', 'A.gb'],
    ['xml', '"Odd A', 'Odd A'],
    ['xml', '"512"', '512'],
    ['xml', 'crc="001A', 'crc"001A'],
    ['xml', '6F"/>', '6F">'],
    ['xml', '6F"/>', '6F"/>>'],
    ['xml', 'One">', 'One"/>'],
    ['xml', '</game>', ''],
    ['xml', '</game>', '</gmae>'],
    ['xml', '</description>', ''],
    ['xml', 'Odd One">', 'Odd\x03 One">\x00'],
    ['xml', '<rom', '< <!-- a -- b --><rom'],
  ])('%s: %j as %j', async ([format, sound, flawed]) => {
    const { dat, names } = await read(between(format, spoilt(format, sound, flawed)));
    expect(names).toEqual(['First', 'Odd One', 'Last']);
    expect(dat.games[1]).toEqual(ODD);
    expect(dat.hasFlaws).toBeUndefined();
  });

  it.for(['Fox & Hound', 'R&D; or &c', 'The "Real" One', '1 < 2', 'A <b> C'])('keeps the XML name %s', async (name) => {
    const entry = `<game name="${name}"><description>${name}!</description><rom name="${name}.gb" crc="02"/></game>`;
    const { dat } = await read(between('xml', entry));
    expect(dat.games[1]).toEqual({ name, description: `${name}!`, roms: [{ name: `${name}.gb`, crc: 2 }] });
  });

  it.for([
    ['size 32,524,164 crc 02', { size: 32524164, crc: 2 }, []],
    ['size big crc 02', { crc: 2 }, [/^line 8: the size of "r" is not a number of bytes: "big"; it was read/]],
    ['size crc 02', { crc: 2 }, []],
    [`size 4 crc 2ADC33EAA sha1 ${SHA1}`, { size: 4, sha1: SHA1 }, [/^line 8: the crc of "r"/]],
  ] as const)('keeps what is sound of %s', async ([fields, rom, said]) => {
    const { dat, warnings } = await read(between('clrmamepro', `game ( name G rom ( name r ${fields} ) )\n`));
    expect(dat.games[1].roms).toEqual([{ name: 'r', ...rom }]);
    expect(warnings).toEqual(said.map((pattern) => expect.stringMatching(pattern)));
  });

  it('tells a last ROM that lacks its bracket from a file that was cut short', async () => {
    const { whole, odd } = FORMATS.clrmamepro;
    expect((await read(whole(odd.replace('B0 )', 'B0')))).dat.games).toEqual([ODD]);
    await expect(read(whole(odd.slice(0, -2)))).rejects.toThrow(/^line 7: .* cut short/);
  });
});

describe('a flaw that cannot be mended', () => {
  it.for<[Format, string, string, RegExp]>([
    ['clrmamepro', '001A196F', '2ADC33EAA', /^line 10: the crc of "Odd A.gb" .*, so "Odd One" is left out$/],
    ['clrmamepro', '512 crc', '512crc', /^line 10: the size of "Odd A.gb"/],
    ['clrmamepro', 'rom (', 'rmo (', /^line 10: "rmo \(" should be "rom \("/],
    ['xml', '001A196F', 'xyz', /^line 8: the crc of "Odd A.gb" .*, so "Odd One" is left out$/],
    ['xml', 'crc=', 'rcr=', /^line 8: the checksum of "Odd A.gb" is not under a known key/],
    ['xml', '<rom', 'rom', /lacks its "<"/],
    ['xml', '<rom', '<rmo', /^line 8: <rmo> should be <rom>/],
  ])('costs its whole entry and no other, in %s: %j as %j', async ([format, sound, flawed, said]) => {
    const { dat, names, warnings } = await read(between(format, spoilt(format, sound, flawed)));
    expect(names).toEqual(['First', 'Last']);
    expect(dat.hasFlaws).toBe(true);
    expect(warnings).toEqual([expect.stringMatching(said)]);
  });

  it('costs a game of an SMDB, even on the first line', async () => {
    const line = (file: string) => `${'1'.repeat(64)}\t${file}\t${SHA1}\t${'2'.repeat(32)}\t0000000c\n`;
    const { dat, names, warnings } = await read(`oops\n${line('A.nes')}${'1'.repeat(64)}\tB.bin\n${line('B.cue')}`);
    expect([names, dat.hasFlaws]).toEqual([['A'], true]);
    expect(warnings).toEqual([
      expect.stringMatching(/^line 1: .*columns/),
      expect.stringMatching(/^line 3: .*"B.bin"/),
    ]);
    await expect(read(line('A.nes') + line('B.nes').slice(0, -4))).rejects.toThrow(/^line 2: .*cut short/);
  });

  it('is listed five times at most, and then counted', async () => {
    const { warnings } = await read(between('xml', spoilt('xml', '001A196F', 'xyz').repeat(40)));
    expect(warnings).toHaveLength(6);
    expect(warnings[5]).toBe('35 more flaws; 40 entries are left out in all');
  });
});

it.for<Format>(['clrmamepro', 'xml'])('no slip of the keyboard in one %s entry touches another', (format) => {
  const { odd } = FORMATS[format];
  const typed = fc.constantFrom('', '"', "'", '(', ')', '<', '>', '/', '&', ' ', '\n', '=', '\x01');
  const slip = fc.tuple(fc.nat(odd.length - 2), fc.nat(1), typed, fc.integer({ min: 1, max: 99 }));
  return fc.assert(
    fc.asyncProperty(slip, async ([at, removed, added, step]) => {
      const text = between(format, odd.slice(0, at) + added + odd.slice(at + removed));
      const whole = await read(text);
      for (const name of ['First', 'Last'])
        expect(whole.dat.games).toContainEqual({ name, roms: [{ name: `${name}.gb`, size: 1, crc: 1 }] });
      if (whole.warnings.length === 0) expect(whole.dat.games.flatMap(({ roms }) => roms)).toHaveLength(4);
      // The first 64 KB are read in one piece, so a comment on the same line pushes the entries past them.
      const padding = format === 'xml' ? `<!--${'x'.repeat(1 << 16)}-->` : ' '.repeat(1 << 16);
      expect(await read(text.replace('\n', `${padding}\n`), (1 << 16) + step * 4)).toEqual(whole);
    }),
    { seed: 13, numRuns: 200 },
  );
});

it.skipIf(!hasShared)("libretro's flawed DATs lose only the entry whose checksum is mistyped", async () => {
  const { dats, flawed } = await loadDats(
    ['dat/Commodore - Amiga.dat', 'metadat/hacks', 'metadat/homebrew'].map((name) => `${shared}/libretro/${name}`),
  );
  expect(dats.map(({ games, hasFlaws }) => [games.length, hasFlaws])).toEqual([
    [4116, undefined],
    [10, true],
    [58, undefined],
  ]);
  expect(flawed).toEqual([{ path: dats[1].source, reason: expect.stringMatching(/^line 32: .*2ADC33EAA/) }]);
});
