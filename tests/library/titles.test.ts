import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { parseTagFilter } from '../../src-main/library/index.ts';
import { findTitle } from '../../src-main/zapscript/finding/by-title.ts';
import { portableTitle } from '../../src-main/zapscript/finding/portable.ts';
import { writeFiles } from '../support/collection.ts';
import { indexed, roms } from './games.ts';

const LIST = 'clonelists/Nintendo - Game Boy (No-Intro).json';
const VARIANTS = [
  { group: 'Moon Courier', titles: [{ searchTerm: 'Moon Courier' }, { searchTerm: 'Tsuki no Haitatsunin' }] },
  {
    group: 'Golf',
    titles: [
      {
        searchTerm: 'Golf',
        filters: [{ conditions: { matchRegions: ['Japan'] }, results: { group: 'Golf (Japan)' } }],
      },
    ],
  },
];
const library = (...names) => indexed(roms(...names.map((name) => `roms/${name}.gb`)));
const download = (box) => writeFiles(box.home, { [LIST]: JSON.stringify({ variants: VARIANTS }) });
const started = (box, title) => findTitle(box.library.lookup, 'Gameboy', title, parseTagFilter()).game.name;

it('ranks versions as --one-per-title does', async () => {
  const names = [
    'X (USA) (Rev 1)',
    'X (USA)',
    'X (F)',
    'X (USA) (Virtual Console)',
    'X (USA) [b]',
    'X (USA) (Rev 2) (Debug)',
  ];
  const box = await library(...names);
  expect(box.library.browsing.search().map(({ name }) => name)).toEqual(names);
});

it("takes a region's language for the game's, in the filter and in its list of tags", async () => {
  const box = await library('A (USA)', 'B (Japan)', 'C (Japan) (En)', 'D (Europe) (Fr,De)');
  expect(box.titles({ tags: ['lang:en'] })).toEqual(['A', 'C']);
  expect(box.library.browsing.tags()).toContainEqual({ tag: 'lang:ja', name: 'Japanese' });
});

it('joins and parts titles by a clone list, and still finds each version by its own title', async () => {
  const box = await library('Moon Courier (USA)', 'Tsuki no Haitatsunin (Japan)', 'Golf (USA)', 'Golf (Japan)');
  download(box);
  expect(await box.scan()).toBe(true);
  expect(box.titles()).toEqual(['Golf', 'Golf (Japan)', 'Moon Courier']);
  expect(box.tile('haitatsu')).toMatchObject({ title: 'Moon Courier', versions: 2, label: 'USA' });
  expect(box.library.browsing.tiles({ text: 'moon', tags: ['region:jp'] })).toMatchObject([
    { label: 'Tsuki no Haitatsunin · Japan' },
  ]);

  for (const title of ['Tsuki no Haitatsunin', 'tsuki no haitatsunen', 'Moon Courier (region:jp)'])
    expect(started(box, title)).toBe('Tsuki no Haitatsunin (Japan)');
  expect([started(box, 'Moon Courier'), started(box, 'Golf (region:jp)')]).toEqual([
    'Moon Courier (USA)',
    'Golf (Japan)',
  ]);
  for (const { id, name } of box.library.browsing.search())
    expect(started(box, portableTitle(box.library.lookup, id).replace('Gameboy/', ''))).toBe(name);

  expect(await box.scan()).toBe(false);
  fs.rmSync(path.join(box.home, LIST));
  await box.verify();
  expect(box.titles()).toEqual(['Golf', 'Moon Courier', 'Tsuki no Haitatsunin']);
});

it('keeps a favourite with its game when a list renames it, even while its drive is away', async () => {
  const box = await library('Tsuki no Haitatsunin (Japan)');
  box.move('roms', 'away');
  await box.scan();
  await box.library.setFavourite(box.tile('tsuki').id, true);
  download(box);
  await box.scan();
  expect(box.library.browsing.tiles({ view: 'favourites', text: 'tsuki' })).toMatchObject([
    { title: 'Moon Courier', favourite: true, offline: true },
  ]);
});

it('gives every version an id of its own when only a later disc was revised', async () => {
  const box = await library('X (USA) (Disc 1)', 'X (USA) (Disc 2)', 'X (USA) (Disc 2) (Rev 1)');
  const versions = box.library.browsing.search();
  expect(versions).toMatchObject([{ name: 'X (USA) (Rev 1)', discs: 2 }, { name: 'X (USA) (Disc 2)' }]);
  expect(versions[0].id).not.toBe(versions[1].id);
});
