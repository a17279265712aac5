import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { discOf, groupDiscs } from '../../src-main/names/index.ts';

describe('the disc in a name', () => {
  it.each([
    ['X (USA) (Disc 2) (Rev 1)', { set: 'X (USA) (Rev 1)', number: 2 }],
    ['X (2000)(Sega)(Disk 10 of 12)[!]', { set: 'X (2000)(Sega)[!]', number: 10, total: 12 }],
    ['X (USA) (Disc A)', { set: 'X (USA)', number: 1 }],
    ['X [CD2]', { set: 'X', number: 2 }],
    ['X CD1 (USA)', { set: 'X (USA)', number: 1 }],
    ['X (USA) CD 2', { set: 'X (USA)', number: 2 }],
    ['X_disc2', { set: 'X', number: 2 }],
    ['X - Disk B', { set: 'X', number: 2 }],
    ['X Disc 1 of 2', { set: 'X', number: 1, total: 2 }],
    ['X (Disc II)', { set: 'X', number: 2 }],
    ['X (Disc 1 - Leon)', { set: 'X (Leon)', number: 1 }],
    ['X (Side B)', { set: 'X', number: 2, isSide: true }],
    ['X Side A', { set: 'X', number: 1, isSide: true }],
    ['X (Tape 2 of 2 Side A)', { set: 'X', number: 2, side: 1, total: 2 }],
    ['X (Disk 1)(Side B)', { set: 'X', number: 1, side: 2 }],
    ['FF7Disc3', { set: 'FF7', number: 3 }],
    ['disc1', { set: '', number: 1 }],
    ['Sonic CD (Disc 2)', { set: 'Sonic CD', number: 2 }],
  ])('%s is %j', (name, disc) => {
    expect(discOf(name)).toEqual(disc);
  });

  it.each([
    'Sonic CD (USA)',
    'Sega CD 32X',
    '[BIOS] Sega CD 2 (USA)',
    'Disc Station 3',
    'X (CD32)',
    'X (CD-i)',
    'X (USA) (Bonus Disc)',
    'Magazine Demo Disc 12 (USA)',
    'Dark Side 2',
    'Seaside A',
    'Disco 2',
    'LCD 2',
    'Disc 2 Dance',
  ])('%s is no disc', (name) => {
    expect(discOf(name)).toBeUndefined();
  });
});

describe('sets of discs', () => {
  const sets = (...names: string[]): string[] =>
    groupDiscs(names, (name) => name).map(
      ({ name, discs }) => `${name}: ${discs.map((disc) => names.indexOf(disc)).join()}`,
    );

  it('are in order, and apart from other games and regions', () => {
    expect(sets('X CD2 (USA)', 'Y', 'X CD1 (Japan)', 'X CD1 (USA)')).toEqual([
      'X (USA): 3,0',
      'Y: 1',
      'X CD1 (Japan): 2',
    ]);
    expect(sets('X (Disk 2 Side A)', 'X (Disk 1 Side B)', 'X (Disk 1 Side A)')).toEqual(['X: 2,1,0']);
  });

  it('may have named discs', () => {
    expect(sets('X (USA) (Disc 1) (North)', 'X (USA) (Disc 2) (South)')).toEqual(['X (USA): 0,1']);
    expect(sets('X - Disc 1 - North', 'X - Disc 2 - South')).toEqual(['X: 0,1']);
    expect(sets('X (Disc 1) (N1)', 'X (Disc 1) (N1) (Cheap)', 'X (Disc 2) (S1)', 'X (Disc 2) (S1) (Cheap)')).toEqual([
      'X: 0,2',
      'X (Cheap): 1,3',
    ]);
  });

  it('share the discs that were not revised', () => {
    expect(sets('X (Disc 1) (Rev 1)', 'X (Disc 2)')).toEqual(['X (Rev 1): 0,1']);
    expect(sets('X (Disc 1)', 'X (Disc 1) (Rev 1)', 'X (Disc 2)')).toEqual(['X: 0,2', 'X (Rev 1): 1,2']);
  });

  it('take no bonus disc or demo for a missing one', () => {
    expect(sets('X (Disc 1)', 'X (Disc 2) (Demo)')).toEqual(['X (Disc 1): 0', 'X (Disc 2) (Demo): 1']);
    expect(sets('X (Disc 1)', 'X (Bonus Disc)')).toEqual(['X (Disc 1): 0', 'X (Bonus Disc): 1']);
    expect(sets('X (Disc 1)', 'X (Disc 2)', 'X (Disc 2) (Bonus Disc)')).toEqual([
      'X: 0,1',
      'X (Disc 2) (Bonus Disc): 2',
    ]);
    expect(sets('X (Disc 1)', 'X (Disc 2)', 'X (Disc 1) (Box)', 'X (Disc 2) (Box)', 'X (Disc 3) (Box)')).toEqual([
      'X: 0,1',
      'X (Box): 2,3,4',
    ]);
  });

  it('lose no item, and hold no disc twice', () => {
    const part = (...texts: string[]): fc.Arbitrary<string> => fc.constantFrom(...texts);
    const name = fc
      .tuple(
        part('X', 'Y (USA)'),
        part('', ' (Disc 1)', ' (Disc 2)', ' CD3'),
        part('', ' (North)', ' (Bonus Disc)', ' (Beta)'),
        part('', ' (Rev 1)', ' (Box)', ' [b]'),
      )
      .map((parts) => ({ name: parts.join('') }));
    fc.assert(
      fc.property(fc.array(name), (items) => {
        const groups = groupDiscs(items, (item) => item.name);
        expect(new Set(groups.flatMap(({ discs }) => discs)).size).toBe(items.length);
        for (const { discs } of groups) {
          const numbers = discs.map((disc) => discOf(disc.name)?.number);
          expect(numbers).toEqual([...new Set(numbers)].sort());
        }
      }),
      { seed: 13 },
    );
  });
});
