import { describe, expect, it } from 'vitest';
import { LANGUAGES, languagesOf, REGIONS, regionsOf, titleOf, typeOf } from '../../src-main/names/index.ts';
import { game } from './games.ts';

describe('regions and languages', () => {
  it.each([
    ['X (USA, Europe)', 'USA EUR', 'EN'],
    ['X (Japan, USA) (En,Ja,Pl)', 'JPN USA', 'EN JA'],
    ['X (U) [!]', 'USA', 'EN'],
    // As in igir, only the first two-letter tag is read for languages, even when it is a country.
    ['X (1992)(Sunsoft)(JP)(en)', 'JPN', 'JA'],
    ['X (1992)(Sunsoft)(EU-US)', '', ''],
    ['X (UK) (Fr)', 'FRA', 'FR'],
    ['X (US) (Japan)', 'JPN', 'JA'],
    ['X (USA) (Europe)', 'USA', 'EN'],
    ['X (USA, Peru)', '', ''],
    ['X (USA, Scandinavia)', 'USA', 'EN'],
    ['X (Scandinavia) (U)', '', ''],
    ['X (Japan) (Pl)', 'JPN', 'JA'],
    ['X (Europe) (En,Fr+De,En)', 'EUR', 'EN FR DE'],
    ['X (World) (En-US,Es-MX,Pt-BR)', 'WORLD', 'PT'],
    ['X (E) (Ger-Ita)', 'EUR', 'DE IT'],
    ['X [USA]', '', ''],
  ])('reads %s', (name, regions, languages) => {
    expect(regionsOf(game(name)).join(' ')).toBe(regions);
    expect(languagesOf(game(name)).join(' ')).toBe(languages);
  });

  it('knows every listed region by name, with a listed language', () => {
    expect(REGIONS).toHaveLength(30);
    for (const { code, name, language } of REGIONS) {
      expect(regionsOf(game(`X (${name})`))).toEqual([code]);
      expect(LANGUAGES.map((entry) => entry.code)).toContain(language);
    }
  });

  it("takes the DAT's word only where the name is silent", () => {
    expect(regionsOf(game('X', { regions: ['usa', 'USA', 'EUR'] }))).toEqual(['USA', 'EUR']);
    expect(regionsOf(game('X (Japan)', { regions: ['EUR'] }))).toEqual(['JPN']);
    expect(languagesOf(game('X', { regions: ['JPN'] }))).toEqual(['JA']);
    expect(languagesOf(game('X (Japan)', { languages: ['DE'] }))).toEqual(['DE']);
    expect(languagesOf(game('X (Japan) (Fr)', { languages: ['DE'] }))).toEqual(['FR']);
  });

  it('gives lists that the caller may change', () => {
    const named = game('X (Spain) (Es,It)');
    regionsOf(named).pop();
    languagesOf(named).pop();
    expect([regionsOf(named), languagesOf(named)]).toEqual([['SPA'], ['ES', 'IT']]);
  });
});

describe('typeOf', () => {
  it.each([
    ['X (USA)', 'Retail'],
    ['[BIOS] X (Beta)', 'BIOS'],
    ['X (Beta) [!]', 'Retail'],
    ['X (Demo) (Aftermarket) (Unl)', 'Aftermarket'],
    ['X (Alpha 2)', 'Alpha'],
    ['X [b2]', 'Bad'],
    ['X [c]', 'Bad'],
    ['X [C]', 'Retail'],
    ['X (beta)', 'Beta'],
    ['X [cr 42-Crew]', 'Cracked'],
    ['X (Debug Version)', 'Debug'],
    ['X Taikenban', 'Demo'],
    ['X (Trade Demo)', 'Retail'],
    ['X [f1]', 'Fixed'],
    ['X [h1C]', 'Hacked'],
    ['X (Homebrew)', 'Homebrew'],
    ['X [o]', 'Overdump'],
    ['X [!p]', 'Pending Dump'],
    ['X (Pirate)', 'Pirated'],
    ['X (Test Program)', 'Program'],
    ['X (Possible Proto)', 'Prototype'],
    ['X (Sample)', 'Sample'],
    ['X [t2]', 'Trained'],
    ['X [T+Fre]', 'Translated'],
    ['X (Unl)', 'Unlicensed'],
  ])('%s is %s', (name, type) => {
    expect(typeOf(game(name))).toBe(type);
  });

  it.each([
    [{ bios: true as const }, 'BIOS'],
    [{ device: true as const }, 'Device'],
    [{ categories: ['Demos'] }, 'Demo'],
    [{ categories: ['Preproduction'] }, 'Prototype'],
    [{ categories: ['Applications'] }, 'Program'],
    [{ manufacturer: 'hack (Two Bit)' }, 'Hacked'],
  ])('%j is %s', (fields, type) => {
    expect(typeOf(game('x', fields))).toBe(type);
  });
});

it.each([
  ['Legend of Zelda, The - X (USA)', 'The Legend of Zelda - X'],
  ['[BIOS] Boot ROM (World) (Rev 1)', 'Boot ROM'],
  ["Aigle d'Or, L' (1984)(Loriciels)[a]", "L'Aigle d'Or"],
  ['Hobbit, The + Sims, The (Europe)', 'The Hobbit + The Sims'],
  ['Hey You, Pikachu! (USA)', 'Hey You, Pikachu!'],
  ['X (Demo (Old))', 'X'],
  ['(USA)', '(USA)'],
])('the title of %s is %s', (name, title) => {
  expect(titleOf(name)).toBe(title);
});
