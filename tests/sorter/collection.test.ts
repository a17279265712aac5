import fs from 'node:fs';

import { expect, it } from 'vitest';

import {
  collectionCsv,
  collectionOptions,
  countCollection,
  readOptions,
  datCompletionsOf,
  writeCollectionFixdats,
} from '../../src-main/sorter/index.ts';
import { dat, rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

/** Counts the folder `in`, and checks that the screen, the CSV and the fixdats agree. */
async function counted(files, profile = {}, wantedOnly = false) {
  const box = sandbox(files);
  const options = collectionOptions(readOptions({ dat: [box.at('dats')], ...profile }), [box.at('in')], wantedOnly);
  const count = countCollection(await box.services.planSort(options));
  const standings = datCompletionsOf(count);
  const onScreen = (part) => standings.flatMap((standing) => standing[part]).length;
  const csv = [...collectionCsv(count)].join('');
  const inCsv = (status) => csv.split(`,${status},`).length - 1;
  expect(['FOUND', 'INCOMPLETE', 'MISSING', 'UNUSED'].map(inCsv)).toEqual(
    ['have', 'incomplete', 'missing', 'unknown'].map(onScreen),
  );
  const fixdats = writeCollectionFixdats(count, box.at('fix')).map((file) => fs.readFileSync(file, 'utf8'));
  expect(fixdats.join('').split('<game ').length - 1).toBe(onScreen('incomplete') + onScreen('missing'));
  return { box, standings };
}

const titles = (games) => games.map(({ title }) => title);

it('counts a game that is listed with and without its header once', async () => {
  const header = Buffer.concat([Buffer.from('NES\x1a'), Buffer.alloc(12)]);
  const headered = (label) => Buffer.concat([header, rom(label)]);
  const games = { 'A.nes': headered('a'), 'A.unh': rom('a'), 'B.nes': headered('b'), 'B.unh': rom('b') };
  const files = { 'dats/nes.dat': dat('Nintendo - Nintendo Entertainment System', games), 'in/A.nes': games['A.nes'] };
  const { standings } = await counted(files);
  expect(standings).toMatchObject([{ have: [{ title: 'A' }], missing: [{ title: 'B' }] }]);
});

it('keeps two DATs of one console apart, and takes no save or picture for an unknown file', async () => {
  const { box, standings } = await counted({
    'dats/one.dat': dat('Nintendo - Game Boy', { 'A.gb': rom('a'), 'B.gb': rom('b') }),
    'dats/two.dat': dat('Nintendo Game Boy - Games', { 'A.gb': rom('a'), Nothing: {} }),
    'in/A.gb': rom('a'),
    'in/A again.gb': rom('a'),
    'in/A.sav': rom('save'),
    'in/A.png': rom('picture'),
    'in/gamelist.xml': '<gameList/>',
    'in/Hack.gb': rom('hack'),
  });
  expect(standings.map(({ dat, have, missing }) => [dat, have.length, missing.length])).toEqual([
    ['Nintendo - Game Boy', 1, 1],
    ['Nintendo Game Boy - Games', 1, 0],
  ]);
  expect(standings.flatMap(({ unknown }) => unknown)).toEqual([box.at('in/Hack.gb')]);
});

it('tells two DATs of one name by their files', async () => {
  const { standings } = await counted({
    'dats/no-intro.dat': dat('Nintendo - Game Boy', { 'A (USA).gb': rom('a') }),
    'dats/tosec.dat': dat('Nintendo - Game Boy', { 'A (1990)(Maker).gb': rom('a') }),
    'in/a.gb': rom('a'),
  });
  expect(standings.map(({ dat }) => dat)).toEqual(['no-intro.dat', 'tosec.dat']);
});

it("does not take an unpacked clone's chip for a start on the parent that it is named after", async () => {
  const { standings } = await counted({
    'dats/mame.dat': dat('MAME', {
      yard: { 'yard.clr': rom('c'), y1: rom('1') },
      yardj: { 'yard.clr': rom('c'), j1: rom('j') },
    }),
    'in/yardj/yard.clr': rom('c'),
    'in/yardj/j1': rom('j'),
  });
  expect(standings).toMatchObject([{ have: [{ title: 'yardj' }], incomplete: [], missing: [{ title: 'yard' }] }]);
});

it('says which track a disc lacks, under a DAT that lists only its first', async () => {
  const cue = (name) =>
    [1, 2].map((at) => `FILE "${name}${at}.bin" BINARY\n  TRACK 0${at} AUDIO\n    INDEX 01 00:00:00\n`).join('');
  const disc = (name) => ({ [`${name} (Track 1).bin`]: rom(name, 2352) });
  const { standings } = await counted({
    'dats/ps.dat': dat('Sony - PlayStation', { A: disc('A'), B: disc('B'), C: disc('C') }),
    'in/a.cue': cue('a'),
    'in/a1.bin': rom('A', 2352),
    'in/a2.bin': rom('music', 2352),
    'in/b.cue': cue('b'),
    'in/b1.bin': rom('B', 2352),
  });
  const incomplete = [{ title: 'B', lacks: [expect.stringMatching(/2\)?\.bin$/)] }];
  expect(standings).toMatchObject([{ have: [{ title: 'A' }], incomplete, missing: [{ title: 'C' }], unknown: [] }]);
});

it('gives arcade titles, and calls incomplete only the sets that the user has begun', async () => {
  const chips = (...names) => Object.fromEntries(names.map((name) => [name, rom(name)]));
  const sets = {
    moon: chips('m1', 'm2', 'prom'),
    moonj: chips('m1', 'mj', 'prom'),
    tide: chips('t1', 't2', 't3', 'prom'),
    tideb: chips('t1', 'tb', 'tc', 'prom'),
    fox: chips('f1', 'f2', 'f3'),
    foxa: chips('f1', 'fa', 'f3'),
  };
  const xml = dat('MAME', sets).replace(/<game name="(\w+)">/g, '$&<description>The $1 game</description>');
  const { standings } = await counted({
    'dats/mame.dat': xml,
    'in/moon.zip': zip(sets.moon),
    'in/tide.zip': zip(chips('t1', 'prom')),
    'in/download.zip': zip(chips('f1', 'f2')),
  });
  const [{ have, incomplete, missing }] = standings;
  expect(have).toEqual([{ title: 'The moon game', set: 'moon' }]);
  expect(incomplete).toEqual([
    { title: 'The fox game', set: 'fox', lacks: ['f3'] },
    { title: 'The tide game', set: 'tide', lacks: ['t2', 't3'] },
  ]);
  expect(missing.map(({ set }) => set)).toEqual(['foxa', 'moonj', 'tideb']);
});

it.each([
  [{ filterRegion: ['EUR'] }, ['A (Europe)'], []],
  [{ onePerTitle: true, preferRegion: ['USA'] }, ['A (USA)'], ['B (USA)', 'S (USA)']],
  [{ onePerTitle: true, keepVersion: ['A (Europe)'], filterSystem: ['Gameboy'] }, ['A (Europe)'], ['B (USA)']],
])('counts only what a profile of %j takes', async (profile, have, missing) => {
  const games = { 'A (USA).gb': rom('a'), 'A (Europe).gb': rom('e'), 'B (USA).gb': rom('b') };
  const files = {
    'dats/gb.dat': dat('Nintendo - Game Boy', games),
    'dats/gg.dat': dat('Sega - Game Gear', { 'S (USA).gg': rom('s') }),
    'in/a.gb': rom('a'),
    'in/e.gb': rom('e'),
  };
  const { standings } = await counted(files, profile, true);
  expect(titles(standings.flatMap((one) => one.have))).toEqual(have);
  expect(titles(standings.flatMap((one) => one.missing))).toEqual(missing);
});
