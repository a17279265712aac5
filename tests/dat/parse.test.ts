import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { loadDats, logiqxXml } from '../../src-main/dat/index.ts';
import { parseDats } from '../../src-main/dat/parse.ts';
import { hasShared, shared } from '../support/shared.ts';

function* sliced(bytes, step) {
  for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
}
const parseAll = (text, step = 1 << 20) =>
  parseDats(sliced(Buffer.from(text), step), '/dats/Some list.dat', { keepHashes: true });
const parse = async (text, step) => (await parseAll(text, step))[0];
const SHA1 = 'a9993e364706816aba3e25717850c26c9cd0d89d';

describe.skipIf(!hasShared)('the real DATs', () => {
  it('load with all their games, and all ROMs that were ever dumped', async () => {
    const { dats, damaged, notDats } = await loadDats([`${shared}/dats`]);
    expect([damaged, notDats]).toEqual([[], []]);
    expect(dats.map(({ name, games }) => [name, games.length, games.flatMap(({ roms }) => roms).length])).toEqual([
      ['FBNeo - Arcade Games', 7718, 7718],
      ['MAME', 2241, 34143],
      ['Nintendo - Game Boy Advance', 3692, 3692],
      ['Nintendo - Game Boy Color', 2566, 2566],
      ['Nintendo - Game Boy', 2254, 2254],
      ['Nintendo - Nintendo Entertainment System', 7070, 7070],
      ['Nintendo - Super Nintendo Entertainment System', 4268, 4268],
      ['Sega - Game Gear', 915, 915],
      ['Sega - Master System - Mark III', 1163, 1163],
      ['Sega - Mega Drive - Genesis', 3365, 3365],
      ['Sony - PlayStation', 10270, 10270],
      ['Nintendo - Game Boy', 3767, 3767],
    ]);
  });
});

describe('any list of games', () => {
  const words = fc.array(
    fc.constantFrom('Mario', '(USA)', '[!]', '&', '<b>', "'98", 'é', '日本', ')', '(', 'size', '#1'),
    { minLength: 1, maxLength: 5 },
  );
  const name = words.map((parts) => parts.join(' '));
  const rom = fc.record(
    { name, size: fc.integer({ min: 1, max: 2 ** 31 - 1 }), crc: fc.integer({ min: 0, max: 2 ** 32 - 1 }) },
    { noNullPrototype: true },
  );
  const games = fc.uniqueArray(fc.record({ name, roms: fc.array(rom, { maxLength: 3 }) }, { noNullPrototype: true }), {
    selector: (game) => game.name,
  });
  const step = fc.integer({ min: 1, max: 999 });
  const asClrmamepro = (list) =>
    `clrmamepro (\n name "N"\n)\n${list
      .map(
        (game) =>
          `game (\n name "${game.name}"\n${game.roms.map((one) => ` rom ( name "${one.name}" size ${one.size} crc ${one.crc.toString(16)} )\n`).join('')})\n`,
      )
      .join('')}`;

  it('survives being written as Logiqx XML and read in any chunks', () =>
    fc.assert(
      fc.asyncProperty(games, step, async (list, size) => {
        expect(
          (await parse([...logiqxXml({ name: 'N', description: 'D', games: list })].join(''), size)).games,
        ).toEqual(list);
      }),
    ));

  it('reads the same as clrmamepro, however long the file and wherever its slices fall', () =>
    fc.assert(
      fc.asyncProperty(games, step, async (list, size) => {
        expect((await parse(`# ${'x'.repeat(size * 7)}\n`.repeat(9) + asClrmamepro(list), size)).games).toEqual(list);
      }),
    ));

  it('gives games or a plain error when any part is cut out', () =>
    fc.assert(
      fc.asyncProperty(games, fc.boolean(), fc.nat(600), fc.nat(40), async (list, asXml, at, length) => {
        const text = asXml ? [...logiqxXml({ name: 'N', description: 'D', games: list })].join('') : asClrmamepro(list);
        const result = await parse(text.slice(0, at) + text.slice(at + length)).catch((error) => error);
        if (result instanceof Error) expect(result.message).toMatch(/^(line \d+: (?!Cannot read|Invalid)|it is )/);
        // The ROMs of a game whose start is gone are games of their own.
        else expect(result.games.length).toBeLessThanOrEqual(list.length + 3);
      }),
    ));
});

describe('DATs as people save them', () => {
  const expected = [{ name: 'Pokémon', roms: [{ name: 'P.gb', size: 16, crc: 0x0000beef, sha1: SHA1 }] }];
  const xml = (crc, sha1 = SHA1) =>
    `<datafile>\n<game name="Pokémon"><rom name="P.gb" size="16" crc="${crc}" sha1="${sha1}"/></game>\n</datafile>`;
  it.for([
    ['upper case', xml('0000BEEF', SHA1.toUpperCase())],
    ['0x and no leading zeros', xml('0xbeef', `0x${SHA1}`)],
    ['blank lines before the declaration', `\r\n\r\n<?xml version="1.0"?>${xml('0000beef')}`],
    ['Latin-1 declared as UTF-8', Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>${xml('0000beef')}`, 'latin1')],
    ['UTF-16', Buffer.from(`\uFEFF${xml('0000beef')}`, 'utf16le')],
    ['no-break spaces', `game ( name "Pokémon" rom\xa0(\xa0name "P.gb"\xa0size 16 crc BEEF sha1 ${SHA1} ) )`],
    ['clrmamepro on one line', `game ( name Pokémon rom ( name P.gb size 16 crc BEEF sha1 ${SHA1} ) )`],
    [
      'clrmamepro with a mark and CRLF',
      `\uFEFFGAME (\r\n\tname "Pokémon"\r\n\trom (name "P.gb" size 0x10 crc 0000beef sha1 ${SHA1})\r\n)`,
    ],
  ])('%s', async ([, text]) => {
    expect((await parse(text)).games).toEqual(expected);
  });

  it('keeps a ROM with no size, and drops one that was never dumped', async () => {
    const { name, games } = await parse(
      '<datafile><game name="G"><rom name="a" crc="01"/><rom name="b" size="4" status="nodump"/></game></datafile>',
    );
    expect([name, games]).toEqual(['Some list', [{ name: 'G', roms: [{ name: 'a', crc: 1 }] }]]);
  });

  it('reads quotes inside a title, and names with spaces but no quotes', async () => {
    const { games } = await parse('game (\n name "The "Real" Game"\n rom ( name My Game (USA).gb size 1 crc 01 )\n)');
    expect(games).toEqual([{ name: 'The "Real" Game', roms: [{ name: 'My Game (USA).gb', size: 1, crc: 1 }] }]);
  });
});

describe('other formats', () => {
  it("MAME's ListXML", async () => {
    const { name, games } = await parse(
      `<mame build="0.260"><machine name="kid" cloneof="dad" romof="dad"><description>Kid</description><manufacturer>bootleg</manufacturer>
       <rom name="k" merge="d" size="1" crc="0a"/><disk name="cd" sha1="${SHA1}"/><device_ref name="z80"/></machine>
       <machine name="z80" isdevice="yes"/></mame>`,
    );
    expect(name).toBe('0.260');
    expect(games).toEqual([
      {
        name: 'kid',
        cloneOf: 'dad',
        romOf: 'dad',
        description: 'Kid',
        manufacturer: 'bootleg',
        deviceRefs: ['z80'],
        roms: [
          { name: 'k', merge: 'd', size: 1, crc: 10 },
          { name: 'cd', sha1: SHA1, disk: true },
        ],
      },
      { name: 'z80', device: true, roms: [] },
    ]);
  });

  it('software lists, each a DAT', async () => {
    const list = (name) =>
      `<softwarelist name="${name}"><software name="s"><part><dataarea><rom name="r" size="0x10" crc="0b"/><rom size="2" loadflag="continue"/></dataarea></part></software></softwarelist>`;
    const dats = await parseAll(`<softwarelists>${list('nes')}${list('snes')}</softwarelists>`);
    expect(dats.map(({ name, games }) => [name, games])).toEqual(
      ['nes', 'snes'].map((name) => [name, [{ name: 's', roms: [{ name: 'r', size: 18, crc: 11 }] }]]),
    );
  });

  it('SMDB', async () => {
    const sha256 = '1'.repeat(64);
    const md5 = '2'.repeat(32);
    const { games } = await parse(`${sha256}\tNES/US/G (USA).nes\t${SHA1}\t${md5}\t0000000c\n`);
    expect(games).toEqual([
      { name: 'NES/US/G (USA)', roms: [{ name: 'NES/US/G (USA).nes', crc: 12, md5, sha1: SHA1, sha256 }] },
    ]);
  });

  it("No-Intro's numbered clones", async () => {
    const { games } = await parse('<datafile><game name="B" id="2" cloneofid="1"/><game name="A" id="1"/></datafile>');
    expect(games.map(({ cloneOf }) => cloneOf)).toEqual(['A', undefined]);
  });
});

describe('bad input', () => {
  it('expands no entity beyond the standard ones', async () => {
    const laughs = Array.from({ length: 12 }, (_, at) => `<!ENTITY l${at + 1} "${`&l${at};`.repeat(10)}">`).join('');
    const { games } = await parse(
      `<!DOCTYPE datafile [<!ENTITY l0 "ha">${laughs}<!ENTITY x SYSTEM "file:///secret">]><datafile><game name="&l12; &x; &amp; &#233;"/></datafile>`,
    );
    expect(games[0].name).toBe('&l12; &x; & é');
  });

  it.for([
    ['', /it is empty/],
    ['Dear diary', /not Logiqx/],
    ['<html><body/></html>', /XML about <html>/],
    ['<datafile>\n<game name="a">', /line 2: the file ends inside <game>/],
    ['game (\n name "a"\n', /ends inside "game \("/],
    [
      '<datafile>\n\n<game name="a"><rom name="r" crc="xyz"/></game></datafile>',
      /line 3: the crc of "r" is not a checksum/,
    ],
    ['game ( rom ( name r size big ) )', /line 1: the size of "r"/],
    [`<datafile>${'<a>'.repeat(100)}`, /nested more than 32 deep/],
    ['game ( '.repeat(100), /nested more than 32 deep/],
    [`game ( name "${'x'.repeat(2 << 20)}`, /a line of over 1 MB/],
    [`<datafile><game name="${'x'.repeat(5 << 20)}`, /over 4 MB/],
  ])('%# is refused with its cause', async ([text, cause]) => {
    await expect(parse(text)).rejects.toThrow(cause);
  });
});
