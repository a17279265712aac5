import { expect, it } from 'vitest';
import { bestOf, type Preferences } from '../../src-main/names/index.ts';
import { game } from './games.ts';

function best(names: string[], preferences: Preferences): string {
  const games = names.map((name) => game(name, { roms: [{ name: `${name}.rom` }] }));
  return bestOf(games, games.at(-1)!, preferences).name;
}

it('weighs the preferences in a fixed order', () => {
  // Each game meets one preference and fails all the weightier ones.
  const ladder: [string, Preferences][] = [
    ['named (Beta) [b]', { gameName: [/named/] }],
    ['filed (Beta) [b]', { romName: [/filed.*\.rom/] }],
    ['X (Beta) [b][!]', { verified: true }],
    ['X (Beta)', { good: true }],
    ['X (France) (Beta) [b]', { languages: ['FR'] }],
    ['X (Japan) (Beta) [b]', { regions: ['JPN'] }],
    ['X (Rev 1) (Beta) [b]', { revision: 'newer' }],
  ];
  for (let top = 0; top < ladder.length; top++) {
    const rest = ladder.slice(top);
    const preferences: Preferences = Object.assign({}, ...rest.map(([, preference]) => preference));
    expect(best(rest.map(([name]) => name).reverse(), preferences)).toBe(ladder[top]![0]);
  }
  expect(best(['X', 'X (Rev 1) (Beta)'], { revision: 'newer', retail: true })).toBe('X (Rev 1) (Beta)');
  expect(best(['X (Demo)', 'X', 'X (Beta)'], { retail: true, parent: true })).toBe('X');
  expect(best(['X (USA)', 'X (Japan)'], { parent: true })).toBe('X (Japan)');
});

it('ranks a game by its best region, and leaves a tie to the earlier game', () => {
  const regions = ['USA', 'EUR'];
  expect(best(['X (Japan)', 'X (Europe)', 'X (Japan, USA)', 'X (USA, Europe)'], { regions })).toBe('X (Japan, USA)');
  expect(best(['X (Japan)', 'X (Korea)'], { regions })).toBe('X (Japan)');
});

it.each([
  ['X', 'X (Rev 1)'],
  ['X (Rev 2)', 'X (Rev 10)'],
  ['X (Rev A)', 'X (Rev B)'],
  ['X (v1.02)', 'X (v1.1)'],
  ['X (v1.10)', 'X (v1.2)'],
  ['X (Version 1.4)', 'X (Version 3)'],
  ['X v1.000 (1999)', 'X v1.011 (1999)'],
  ['X (RE2)', 'X (RE125)'],
  ['X (Rev 1) (v3.0)', 'X (v2.0)'],
])('takes %s as older than %s', (older, newer) => {
  expect(best([older, newer], { revision: 'newer' })).toBe(newer);
  expect(best([newer, older], { revision: 'older' })).toBe(older);
});
