import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  kindTest,
  parseGame,
  parseName,
  regionsOf,
  tagsOfName,
  TitleIndex,
  typeOf,
} from '../../src-main/names/index.ts';
import { game } from './games.ts';

it.each([
  ['X (F)', 'FRA', 'FR'],
  ['X (UE) [!]', 'USA EUR', 'EN'],
  ['X (1992)(Sunsoft)(US-EU)', 'USA EUR', 'EN'],
  ['X (1992)(Sunsoft)(JP)(en)', 'JPN', 'EN'],
  ['X (Poland)', 'POL', 'PL'],
  ['X (Japan, USA)', 'JPN USA', 'JA EN'],
  ['X (UK) (Fr)', 'UK', 'FR'],
  ['X (World) (En-US,Pt-BR)', 'WORLD', 'EN PT'],
  ['X (E) (Ger)', 'EUR', 'DE'],
  ['X (A) (Korea)', 'KOR', 'KO'],
  ['X (World set 2, protected)', 'WORLD', 'EN'],
  ['X (1)', '', ''],
])('reads the regions and languages of %s', (name, regions, languages) => {
  const facts = parseName(name);
  expect([facts.regions.join(' '), facts.languages.join(' ')]).toEqual([regions, languages]);
});

it.each([
  ['X (USA) (Debug)', 'debug'],
  ['X (USA) (Trade Demo)', 'demo'],
  ['X Taikenban (Japan)', 'demo'],
  ['X (USA) (Test Program)', 'program'],
  ['X (USA) [tr fr][b2 dump]', 'translation bad'],
  ['X (J) [C][T+Eng1.0][h1C]', 'translation hack'],
  ['X (Italian bootleg, set 1)', 'bootleg'],
  ['X (1990)(Beta Soft)(US)', ''],
  ['X (World) (Unlocked) (Demons)', ''],
])('reads the marks of %s', (name, marks) => {
  expect([...parseName(name).marks].join(' ')).toBe(marks);
});

it("reads tags from the ROM's name, in every view", () => {
  const modern = game('X (World)', { roms: [{ name: 'X (World) (Aftermarket) (Unl).nes' }] });
  expect([...parseGame(modern).marks]).toEqual(['aftermarket', 'unlicensed']);
  expect([typeOf(modern), kindTest(modern)('retail')]).toEqual(['Aftermarket', false]);
  const tosec = game('X', { roms: [{ name: 'X (1990)(Acme)(JP)(en)[b].gb' }] });
  expect(parseGame(tosec)).toMatchObject({ regions: ['JPN'], languages: ['EN'], marks: new Set(['bad']) });
  expect(regionsOf(tosec)).toEqual(['JPN']);
  expect(typeOf(game('X (USA)', { roms: [{ name: 'Music (Demo).bin' }, { name: 'main.bin' }] }))).toBe('Retail');
});

it('reads any name, and gives a title that its other tags do not change', () => {
  const pieces = [...'()[], -+', 'Fox', 'USA', 'Disc 1', 'Rev ', 'v1.0', 'Beta', 'constructor', '1990', 'É'];
  const index = new TitleIndex();
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
      const name = parts.join('');
      expect(tagsOfName(name).filter((tag) => !/^[a-z]+:[a-z\d-]+$/.test(tag))).toEqual([]);
      expect(index.titleOf(`Fox ${name} (Japan) (Rev 1) (Beta)`).key).toBe(index.titleOf(`Fox ${name} (Europe)`).key);
    }),
    { seed: 13, numRuns: 500 },
  );
});
