import fs from 'node:fs';

import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { fillLibrary } from '../../bench/library.ts';
import { searchWords, titleKey } from '../../src-main/library/index.ts';
import { sandbox } from '../support/sandbox.ts';
import { indexed, roms } from './games.ts';

const gb = (...names) => roms(...names.map((name) => `roms/${name}.gb`));

it('is blind to case, accents and punctuation', async () => {
  const box = await indexed(
    gb(
      'Pac-Man',
      'Pokémon Red',
      "Kirby's Land",
      'Legend of Zelda, The',
      'Ys',
      'Toy Story',
      'Tom & Jerry',
      'ドラクエ',
      '1942',
    ),
  );
  const FINDS = {
    pacman: 'Pac-Man',
    'MAN pac': 'Pac-Man',
    pokemon: 'Pokémon Red',
    kémon: 'Pokémon Red',
    kirbys: "Kirby's Land",
    'the legend': 'The Legend of Zelda',
    z: 'The Legend of Zelda',
    ys: 'Ys',
    'tom and jerry': 'Tom & Jerry',
    ラク: 'ドラクエ',
    42: '1942',
  };
  for (const [text, title] of Object.entries(FINDS)) expect(box.titles({ text }), text).toEqual([title]);
  expect(box.titles({ text: '"%_*' })).toHaveLength(9);
  expect(box.library.browsing.letters().map(({ letter, index }) => letter + index)).toEqual([
    '#0',
    'K2',
    'L3',
    'P4',
    'T6',
    'Y8',
  ]);
});

it('gives the versions of a title one tile, ranked by the settings and the filters', async () => {
  const box = await indexed(gb('A (Japan)', 'A (USA)', 'A (USA) (Rev 1)', 'A (USA) (Beta)', 'B (Europe) (En,Fr)'));
  expect(box.library.browsing.details(box.tile('a').id).all.map(({ label }) => label)).toEqual([
    'USA · Rev 1',
    'USA',
    'Japan',
    'USA · Beta',
  ]);
  box.changeSettings({ preferredRegions: ['JPN'] });
  expect(box.tile('a')).toMatchObject({ label: 'Japan', versions: 4 });
  expect(box.library.browsing.tiles({ tags: ['unfinished:beta'] })).toMatchObject([{ label: 'USA · Beta' }]);
  expect(box.titles({ tags: ['region:jp', 'region:eu'] })).toEqual(['A', 'B']);
  expect(box.titles({ tags: ['region:jp', 'unfinished:beta'] })).toEqual([]);
  fs.rmSync(box.at('roms/A (Japan).gb'));
  await box.scan();
  expect(box.library.browsing.tags().map(({ name }) => name)).toEqual(['USA', 'Europe', 'English', 'French', 'Beta']);
});

it('agrees with itself across many pages, for any query and offset', async () => {
  const { home, services } = sandbox();
  fillLibrary(home, 30_000);
  const { library } = services;
  const all = library.browsing.tiles();
  const keys = all.map(({ title }) => titleKey(title).toLowerCase());
  expect(keys).toEqual(keys.toSorted());
  expect(all.reduce((sum, { versions }) => sum + versions, 0)).toBe(30_000);
  const query = fc.record({
    text: fc.constantFrom('', 's', 'dr', 'ze ka'),
    system: fc.constantFrom(undefined, 'SNES'),
  });
  await fc.assert(
    fc.property(query, fc.nat(), ({ text, system }, place) => {
      const starts = (title) => (word) =>
        title
          .toLowerCase()
          .split(' ')
          .some((own) => own.startsWith(word));
      const found = all.filter(
        (tile) => tile.system === (system ?? tile.system) && text.split(' ').every(starts(tile.title)),
      );
      const offset = place % found.length;
      expect(library.browsing.tiles({ text, system }, offset, 30)).toEqual(found.slice(offset, offset + 30));
      const counts = library.browsing
        .systemCounts({ text })
        .systems.filter((archives) => archives.system === (system ?? archives.system));
      expect(counts.reduce((sum, { tiles }) => sum + tiles, 0)).toBe(found.length);
      for (const { letter, index } of library.browsing.letters({ text, system }))
        expect(found.findIndex(({ title }) => title.startsWith(letter))).toBe(index);
    }),
    { numRuns: 20 },
  );
});

it('keeps split pages right as their games come and go', async () => {
  const names = Array.from({ length: 3000 }, (_, at) => `Game ${String(at).padStart(4, '0')}`);
  const box = await indexed(gb(...names));
  expect(box.titles()).toEqual(names);
  for (const name of names.splice(900, 1300)) fs.rmSync(box.at(`roms/${name}.gb`));
  await box.scan();
  box.write(gb('Game 1500', 'Ga'));
  await box.scan();
  expect(box.titles()).toEqual([...names, 'Game 1500', 'Ga'].sort());
});

it('keys any title by its words', async () => {
  await fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (title) => {
      fc.pre(!/^the /i.test(title));
      expect(titleKey(title).replace(/^#/, '').toLowerCase()).toBe(searchWords(title).join(''));
      // An accent on its own changes nothing, but takes the slower way.
      expect(titleKey(`${title}\u0301`)).toBe(titleKey(title));
    }),
  );
});
