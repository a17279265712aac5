import { expect, it } from 'vitest';
import { type Filters, KINDS, whyFiltered } from '../../src-main/names/index.ts';
import { game } from './games.ts';

it.each<[string, Filters, string | undefined]>([
  ['X', { name: [], nameExclude: [], category: [], languages: [], regions: [], no: [], only: [] }, undefined],
  ['Mario', { name: [/Zelda/, /mario/i] }, undefined],
  ['Wario', { name: [/Mario/] }, 'Name does not match'],
  ['X (Rev 1)', { nameExclude: [/Rev \d/] }, 'Name is excluded'],
  ['X', { category: [/Games/] }, 'Category does not match'],
  ['X (Germany)', { languages: ['DE', 'FR'] }, undefined],
  ['X (Japan)', { languages: ['DE', 'FR', 'IT'] }, 'Not in German, French or Italian'],
  ['X (Japan, USA)', { regions: ['USA', 'WORLD'] }, undefined],
  ['X', { regions: ['USA', 'WORLD'] }, 'Not from USA or WORLD'],
  ['X (Proto)', { no: ['beta', 'prototype'] }, 'A prototype'],
  ['X (Beta)', { only: ['beta', 'unlicensed'] }, 'Licensed'],
  ['X [x]', { no: ['bad'] }, 'A bad dump'],
  ['X [x][!]', { no: ['bad', 'unverified'], onlyRetail: true }, undefined],
  ['[BIOS] X (Unl)', { onlyRetail: true }, undefined],
  ['[MIA] X', { onlyRetail: true }, 'Not a retail release'],
  ['X (Enhancement Chip)', { onlyRetail: true }, 'Not a retail release'],
])('%s under %o gives %s', (name, filters, reason) => {
  expect(whyFiltered(game(name), filters)).toBe(reason);
});

it('reads the category and the manufacturer', () => {
  expect(whyFiltered(game('x', { categories: ['Video', 'Games'] }), { category: [/^Games/] })).toBeUndefined();
  expect(whyFiltered(game('x', { manufacturer: 'bootleg' }), { onlyRetail: true })).toBe('Not a retail release');
});

it('gives the same answer each time for a pattern with the g flag', () => {
  const filters = { name: [/X/g] };
  expect([1, 2].map(() => whyFiltered(game('X'), filters))).toEqual([undefined, undefined]);
});

it.each(KINDS)('no %s and only %s are opposites', (kind) => {
  const everything = '[BIOS] X (Unl) (Debug) (Demo) (Beta) (Sample) (Proto) (Program) (Aftermarket) (Homebrew) [b]';
  const passing = (filters: Filters): boolean[] =>
    [game(everything, { device: true }), game('X [!]')].map((entry) => whyFiltered(entry, filters) === undefined);
  expect(passing({ only: [kind] })).toEqual([true, false]);
  expect(passing({ no: [kind] })).toEqual([false, true]);
});
