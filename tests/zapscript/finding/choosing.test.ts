import fs from 'node:fs';

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { fitsGlob } from '../../../src-main/zapscript/glob.ts';
import { roms } from '../../library/games.ts';
import { zip } from '../../support/collection.ts';
import { finding } from './finding.ts';

async function drawn(times, draw) {
  const counts = {};
  for (let left = times; left > 0; left--) {
    const game = await draw();
    counts[game] = (counts[game] ?? 0) + 1;
  }
  return counts;
}
const outcomes = async (draw) => Object.keys(await drawn(80, draw)).sort();

describe('launch.search', () => {
  it('starts the first finished game whose file name fits', async () => {
    const box = await finding(
      ...[
        'Dr. Mario (World).nes',
        'Mario Paint (USA) (Beta).sfc',
        'Super Mario Kart (Japan).sfc',
        'Super Mario World (USA).sfc',
      ],
      ...['Super Mario World (Europe).sfc', 'POKÉMON (USA).gb', '100% Fox (USA).gb', '100 Red Fox (USA).gb'],
    );
    expect(await box.search('*mario*')).toBe('Dr. Mario (World).nes');
    expect(await box.search('SNES/*MARIO*')).toBe('Super Mario Kart (Japan).sfc');
    expect(await box.search('SNES/super mario*(*usa*')).toBe('Super Mario World (USA).sfc');
    expect(await box.search('snes/*mario*', 'region:eu')).toBe('Super Mario World (Europe).sfc');
    expect(await box.search('SNES/mario*')).toBe('Mario Paint (USA) (Beta).sfc');
    expect(await box.search('mario kart')).toBe('Super Mario Kart (Japan).sfc');
    expect(await box.search('all/*(europe).sfc')).toBe('Super Mario World (Europe).sfc');
    expect(await box.search('poké*')).toBe('POKÉMON (USA).gb');
    expect(await box.search('100% fox*')).toBe('100% Fox (USA).gb');
    await expect(box.search('SNES/*mario wolrd*')).rejects.toThrow(/No Super Nintendo game.*Super Mario World/);
  });

  it('reads stars as a regular expression would', async () => {
    const text = (...letters) => fc.array(fc.constantFrom(...letters), { maxLength: 7 }).map((some) => some.join(''));
    await fc.assert(
      fc.property(text('a', 'b', '*'), text('a', 'b', '*'), text('a', 'b'), (start, end, name) => {
        const glob = `${start.slice(0, 3)}*${end.slice(0, 3)}`;
        expect(fitsGlob(glob.split('*'), name)).toBe(new RegExp(`^${glob.replaceAll('*', '.*')}$`).test(name));
      }),
      { numRuns: 2000 },
    );
  });
});

describe('launch.random', () => {
  it('gives a small system the chance of a large one', async () => {
    const box = await finding('Only Game.gb', ...Array.from({ length: 40 }, (_, at) => `Game ${at}.nes`));
    for (const query of ['all', 'gb,nes,NES,snes', 'all/*game*']) {
      const counts = await drawn(300, () => box.random(query));
      // Seven standard deviations either way.
      expect(Math.abs(counts['Only Game.gb'] - 150)).toBeLessThan(61);
      expect(Object.keys(counts).length).toBeGreaterThan(20);
    }
  });

  it('takes systems, patterns, folders and tags', async () => {
    const box = await finding(
      ...['Genesis/Sonic (USA).md', 'Genesis/Sonic (Japan).md', 'Genesis/Sonic 2 (USA).md', 'Genesis/Ecco (USA).md'],
      ...['SNES/A/Fox (USA).sfc', 'Best, Ever/Owl.gb'],
      { 'GBA/Pack.zip': zip(roms('Ant (USA).gba', 'Bee (USA).gba')) },
      {
        '_#Favorites/Ecco.mgl': '<m><rbf>_Console/Genesis</rbf><file path="Ecco (USA).md"/></m>',
        '_#Favorites/Bad.mgl': 'x',
      },
    );
    expect(await outcomes(() => box.random('Genesis/*sonic*'))).toEqual([
      'Genesis/Sonic (USA).md',
      'Genesis/Sonic 2 (USA).md',
    ]);
    expect(await outcomes(() => box.random('all', 'region:jp'))).toEqual(['Genesis/Sonic (Japan).md']);
    expect(await outcomes(() => box.random('/media/fat/_#Favorites'))).toEqual(['Genesis/Ecco (USA).md']);
    expect(await outcomes(() => box.random('/media/fat/games/GBA'))).toHaveLength(2);
    expect(await box.random('/media/fat/games/SNES')).toBe('SNES/A/Fox (USA).sfc');
    expect(await box.random(box.at('roms/Best, Ever'))).toBe('Best, Ever/Owl.gb');
    await expect(box.random('snes,genisis')).rejects.toThrow(/no system "genisis"/);
    await expect(box.random(Array(9).fill('all/*a*').join())).rejects.toThrow(/8 patterns/);
    await expect(box.random('nes')).rejects.toThrow(/no game.*"nes"/);
    await expect(box.random('/media/fat/_Nothing')).rejects.toThrow(/no folder/);
  });

  it('leaves out the games of a drive that is away', async () => {
    const box = await finding('Here.nes');
    box.write(roms('drive/Away.nes', 'drive/Gone.gb'));
    box.library.add(box.at('drive'));
    await box.scan();
    box.move('drive', 'elsewhere');
    await box.scan();
    expect(box.titles()).toHaveLength(3);
    for (const query of ['all', 'all/*']) expect(await outcomes(() => box.random(query))).toEqual(['Here.nes']);
  });
});

it('launch.last goes back through different games, each in the version that was played', async () => {
  const box = await finding('Fox (USA).nes', 'Fox (Japan).nes', 'Owl (USA).nes');
  box.write(roms('out/Stray.gb'));
  await expect(box.last()).rejects.toThrow(/No game has been played/);
  let started = 0;
  for (const path of [box.at('out/Stray.gb'), 'Fox (USA).nes', 'Owl (USA).nes', 'Fox (Japan).nes', 'Fox (Japan).nes'])
    box.library.recordPlay((await box.library.playableOf(await box.game(path))).key, {
      started: ++started,
      seconds: 1,
    });
  expect([await box.last(), await box.last(2), await box.last(3)]).toEqual([
    'Fox (Japan).nes',
    'Owl (USA).nes',
    '../out/Stray.gb',
  ]);
  await expect(box.last(4)).rejects.toThrow(/history has 3/);
  await expect(box.last(0)).rejects.toThrow(/counts from 1/);

  box.move('roms/Fox (Japan).nes', 'roms/new/Kitsune.nes');
  fs.rmSync(box.at('roms/Owl (USA).nes'));
  await box.scan();
  expect(await box.last()).toBe('new/Kitsune.nes');
  await expect(box.last(2)).rejects.toThrow(/"Owl \(USA\)" was played, but/);
});
