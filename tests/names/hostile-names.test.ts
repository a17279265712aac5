import { expect, it } from 'vitest';
import { bestOf, discOf, familiesOf, languagesOf, regionsOf, titleOf, typeOf } from '../../src-main/names/index.ts';
import { game } from './games.ts';

const PIECES = [
  '(',
  '[',
  '([',
  '?)',
  ' ',
  '1',
  '1.',
  ' v1',
  "'",
  'En,',
  'En ',
  'USA, ',
  'UKHK',
  'A ',
  'Proto',
  'Premium ',
  '(Disc 1',
  '[a]',
  ', The',
];

// A pattern that backtracks would not get through these. The short ones are just small enough to be read as tags.
it.each(PIECES)('reads names made of %j repeated', (piece) => {
  for (const length of [190, 400_000]) {
    const run = piece.repeat(length / piece.length);
    for (const name of [`X ${run}`, `X (${run}?)`, `X (Rev${run}?)`, `X (v${run}?)`, `X [${run}?]`]) {
      const pair = [game(`${name} (Rev 1)`), game(`${name} (Rev 2)`)];
      expect([regionsOf(pair[0]!), languagesOf(pair[0]!), discOf(name)]).toEqual([[], [], undefined]);
      expect(typeOf(pair[0]!)).toBe('Retail');
      expect(titleOf(name)).toContain('X');
      expect(familiesOf(pair)).toHaveLength(1);
      expect(bestOf(pair, pair[0]!, { revision: 'newer' })).toBe(pair[1]);
    }
  }
});

it('chooses from a family of 200,000', () => {
  const games = Array.from({ length: 200_000 }, (_, at) => game(`X (USA) (Rev ${Math.floor(at / 199_999)})`));
  const [family] = familiesOf(games, { ignoreDatLinks: true });
  expect(bestOf(family!, games[0]!, { revision: 'newer' })).toBe(games.at(-1));
});
