import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Game } from '../../../src-main/dat/model.ts';
import { familiesOf } from '../../src-main/names/index.ts';
import { game } from './games.ts';

function families(games: (string | Game)[], ignoreDatLinks = false): string[][] {
  const list = games.map((entry) => (typeof entry === 'string' ? game(entry) : entry));
  return familiesOf(list, { ignoreDatLinks }).map((family) => family.map(({ name }) => name));
}

const clone = (name: string, cloneOf: string): Game => game(name, { cloneOf });

describe('inferred families', () => {
  it.each([
    ['X (USA)', 'X (Europe) (En,Fr,De) (Rev 1)'],
    ['X (USA)', 'X (World) (Proto 2) (1993-04-01) (Aftermarket) (Unl)'],
    ['X (USA)', 'X (Japan) (Wii U Virtual Console)'],
    ['X (USA)', 'X (Japan) (Shokai Genteiban)'],
    ['X (USA)', 'X Taikenban (Japan)'],
    ['X (USA) (Disc 1)', 'X (Japan) (Disc 1) (Rev 1)'],
    ['X (U) [!]', 'X (J) [C][T+Eng][b1]'],
    ['X (1992)(Irem)(EU)', 'X v1.1 (1993)(Irem)(JP)(en)[h Wood][tr es Wave][v1.0]'],
    ['NHL 97 (Europe)', "NHL '97 (USA)"],
  ])('joins %s and %s', (...names) => {
    expect(families(names)).toEqual([names]);
  });

  it.each([
    ['X (USA)', 'X 2 (USA)'],
    ['X (USA) (Disc 1)', 'X (USA) (Disc 2)'],
    ['X (USA)', 'X (USA) (Promo)'],
    ['X (USA)', '[BIOS] X (USA)'],
    ['X (USA)', 'X (Europe) (En,Pl)'],
    ['X (USA)', 'X (Version 3.5) (USA) (Rev 1)'],
    ['X (1992)(Irem)', 'X (1992)(Taito)'],
    ['X (1997)(Konami)[SGB]', 'X (1997)(Konami)[v1.0][SGB]'],
  ])('keeps %s from %s', (...names) => {
    expect(families(names)).toHaveLength(2);
  });

  it('puts first the first game that adds only a region or language', () => {
    expect(families(['X (USA) (Beta)', 'X (USA) (Rev 1)', 'X (Japan) (En)', 'X (USA)'])).toEqual([
      ['X (Japan) (En)', 'X (USA) (Beta)', 'X (USA) (Rev 1)', 'X (USA)'],
    ]);
  });

  it('infers families in a DAT that repeats a name, unless it is a combined one', () => {
    const names = ['X (USA)', 'X (Japan)', 'Y', 'Y'];
    const combined = familiesOf(
      names.map((name) => game(name)),
      { combined: true },
    );
    expect(combined.map((family) => family.map(({ name }) => name))).toEqual([['X (USA)'], ['X (Japan)'], ['Y', 'Y']]);
    expect(families(names)).toEqual([
      ['X (USA)', 'X (Japan)'],
      ['Y', 'Y'],
    ]);
  });
});

describe("the DAT's links", () => {
  const linked = [clone('z', 'm'), clone('a', 'm'), 'm', 'X (USA)', 'X (Japan)'];

  it('replace inference', () => {
    expect(families(linked)).toEqual([['m', 'z', 'a'], ['X (USA)'], ['X (Japan)']]);
  });

  it('can be ignored', () => {
    expect(families(linked, true)).toEqual([['z'], ['a'], ['m'], ['X (USA)', 'X (Japan)']]);
  });

  it('keep the clones of a missing parent together, and leave the rest to inference', () => {
    expect(families(linked.filter((entry) => entry !== 'm'))).toEqual([
      ['X (USA)', 'X (Japan)'],
      ['z', 'a'],
    ]);
  });

  it('are followed one step', () => {
    expect(families([clone('c', 'b'), clone('b', 'a'), 'a'])).toEqual([['c'], ['a', 'b']]);
    expect(families([clone('a', 'b'), clone('b', 'a')])).toEqual([['a'], ['b']]);
  });
});

it('puts every game in exactly one family, whatever the links', async () => {
  const name = fc
    .tuple(fc.constantFrom('', 'A', 'B'), fc.constantFrom('', ' (USA)', ' (J) [b]', ' (Promo)'))
    .map((parts) => parts.join(''));
  const games = fc.array(fc.record({ name, cloneOf: name }, { requiredKeys: ['name'] }));
  await fc.assert(
    fc.property(games, fc.boolean(), (fields, ignoreDatLinks) => {
      const list = fields.map((entry) => game(entry.name, entry));
      const places = familiesOf(list, { ignoreDatLinks })
        .flat()
        .map((member) => list.indexOf(member));
      expect(places.sort((a, b) => a - b)).toEqual([...list.keys()]);
    }),
  );
});
