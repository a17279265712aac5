import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it } from 'vitest';

import { loadDats } from '../../src-main/dat/index.ts';
import { discOf, groupDiscs } from '../../src-main/names/index.ts';
import { profileOptions, readOptions } from '../../src-main/sorter/index.ts';
import { rulesFrom } from '../../src-main/sorter/rules.ts';
import { selectAll } from '../../src-main/sorter/select.ts';
import { crcOf, dat, rom, writeFiles, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { hasShared, shared } from '../support/shared.ts';

const GAME_BOY = 'Nintendo - Game Boy';
const dumps = (names, extension = '.gb') =>
  Object.fromEntries(names.map((name) => [name + extension, rom(name + extension)]));
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));
const collection = (owned, others = []) =>
  sandbox({ 'dats/gb.dat': dat(GAME_BOY, dumps([...others, ...owned].sort())), ...within('in', dumps(owned)) });
const list = (name, ...titles) =>
  JSON.stringify({
    description: { name },
    variants: [{ group: titles[0], titles: titles.map((searchTerm) => ({ searchTerm })) }],
  });

async function choice(box, options = {}) {
  const plan = await box.plan('copy', { onePerTitle: !options.single, ...options });
  return {
    ...plan,
    found: plan.selections.flatMap(({ found }) => found.map(({ game }) => game.name)),
    missing: plan.selections.flatMap(({ missing }) => missing.map(({ name }) => name)),
  };
}

describe('the better of two versions', () => {
  it.each([
    ['X (Japan)', 'X (USA) (Rev A) (Beta 1)'],
    ['X (Japan) (Proto)', 'X (USA) (Demo)'],
    ['X (USA) (Beta 10)', 'X (USA) (Beta 9)'],
    ['X (Japan)', 'X (USA) [b]'],
    ['X (Japan)', 'X (USA) [h Group]'],
    ['X (Japan)', 'X (World) (Aftermarket) (Unl)'],
    ['X (Europe)', 'X (USA) (Virtual Console)'],
    ['X (Europe)', 'X (USA) (Rev 1) (Made-Up Legacy Collection)'],
    ['X (USA)', 'X (USA) (Some Shop)'],
    ['X (USA)', 'X (Europe) (Rev 2)'],
    ['X (Australia)', 'X (Japan)'],
    ['X (USA) (Rev B)', 'X (USA) (Rev A)'],
    ['X (World) (v1.10)', 'X (World) (v1.9)'],
    ['X (World)', 'X (World) (v0.9)'],
    ['X (U) (PRG1)', 'X (U) (PRG0)'],
    ['X (Japan) (En)', 'X (Europe) (En,Ja)', { preferRegion: ['JPN'] }],
    ['X (World)', 'X (USA)', { preferRegion: ['EUR'] }],
    ['X (Europe) (En,Fr)', 'X (USA)', { preferLanguage: ['FR'], preferRegion: ['USA'] }],
    ['X (France)', 'X (Europe) (En,Fr)', { preferLanguage: ['FR'] }],
    ['X (USA)', 'X (USA) (Rev 1)', { preferRevision: 'older' }],
    ['X (USA) (Beta)', 'X (USA)', { preferGameRegex: ['Beta'] }],
  ])('is %s, not %s', async (better, lesser, options = {}) => {
    expect((await choice(collection([lesser, better]), options)).found).toEqual([better]);
  });
});

it('chooses among owned versions, says why, and misses only the best of a title that is not owned', async () => {
  const box = collection(['X (Japan)', 'X (USA) (Beta)', 'P (USA) (Proto)'], ['X (USA)', 'Y (Japan)', 'Y (USA)']);
  expect(await choice(box)).toMatchObject({
    found: ['P (USA) (Proto)', 'X (Japan)'],
    missing: ['Y (USA)'],
    leftOut: [
      {
        kind: 'notPreferred',
        game: 'X (USA) (Beta)',
        reason: 'The preferred version is X (Japan); this one is not the finished game',
      },
    ],
  });
});

it('counts the versions that are already in the output', async () => {
  const box = collection(['X (Japan)', 'Y (USA)'], ['X (USA)']);
  box.write(within('out', dumps(['X (USA)'])));
  await box.sort('copy clean', { onePerTitle: true });
  expect(box.list()).toEqual(['X (USA).gb', 'Y (USA).gb']);
});

describe('a set of discs', () => {
  const discs = (start, count, end = '') => Array.from({ length: count }, (_, at) => `${start} (Disc ${at + 1})${end}`);
  it('is chosen whole, even from a less wanted region', async () => {
    const box = collection([...discs('X (USA)', 2), ...discs('X (Europe)', 3)], ['X (USA) (Disc 3)']);
    expect(await choice(box)).toMatchObject({ found: discs('X (Europe)', 3), missing: [] });
  });

  it('may mix revisions, and names the disc that it lacks', async () => {
    const owned = ['X (USA) (Disc 1) (Rev 1)', 'X (USA) (Disc 2)', 'Y (USA) (Disc 1)'];
    const others = ['X (USA) (Disc 1)', 'X (USA) (Disc 2) (Rev 1)', 'Y (USA) (Disc 2)', ...discs('Y (Japan)', 2)];
    expect(await choice(collection([...owned, ...discs('X (Europe)', 2)], others))).toMatchObject({
      found: owned,
      missing: ['Y (USA) (Disc 2)'],
    });
  });

  it.each([{}, { single: true }])('is kept whole by the name of one disc, with %o', async (options) => {
    const box = collection([...discs('X (USA)', 2), ...discs('X (Japan)', 2)]);
    const keeping = { ...options, preferRegion: ['USA'], keepVersion: ['X (Japan) (Disc 2)'] };
    expect((await choice(box, keeping)).found).toEqual(discs('X (Japan)', 2));
  });
});

it('keeps what the user has when the version to keep is not there, and warns of a name of no game', async () => {
  const box = collection(['X (USA)', 'X (Europe)'], ['X (Japan)']);
  expect(await choice(box, { keepVersion: ['X (Japan)', 'Z'] })).toMatchObject({
    found: ['X (USA)'],
    warnings: [{ path: 'Z' }],
  });
});

it('chooses across the DATs of one console, and never across consoles', async () => {
  const box = collection(['Fox (USA)', 'Owl (Japan)']);
  const tosec = {
    'Foxx (1990)(Acme)(US).gb': rom('Fox (USA).gb'),
    ...dumps(['Foxx (1990)(Acme)(US)[b]', 'Owl (1990)(Acme)(US)', 'Fox Rev 1 (1991)(Acme)(US)']),
  };
  const gear = dumps(['Fox (Japan)'], '.gg');
  box.write({
    'dats/a.dat': dat(`${GAME_BOY} - Games (TOSEC)`, tosec),
    'dats/gg.dat': dat('Sega - Game Gear', gear),
    ...within('in', { ...tosec, ...gear }),
  });
  const all = ['Fox (Japan)', 'Fox (USA)', 'Owl (1990)(Acme)(US)'];
  expect((await choice(box)).found.sort()).toEqual(all);
  expect((await choice(box, { datCombine: true })).found).toContain('Fox (Japan)');
  const chosen = await choice(box, { filterSystem: ['gamegear'] });
  expect([chosen.found, chosen.selections.flatMap(({ ofOtherSystems }) => ofOtherSystems).length]).toEqual([
    ['Fox (Japan)'],
    2,
  ]);
  await expect(choice(box, { filterSystem: ['SNEZ'] })).rejects.toThrow(/does not know "SNEZ". Did you mean SNES/);
});

it.each([{}, { single: true }])('compares files of one console only when there is no DAT, with %o', async (options) => {
  const box = sandbox(within('in', { ...dumps(['X (USA)', 'X (Japan)']), ...dumps(['X (Europe)'], '.sfc') }));
  expect((await choice(box, { ...options, preferRegion: ['USA'] })).found.sort()).toEqual(['X (Europe)', 'X (USA)']);
});

it('lets no files compete whose names do not say which game they are', async () => {
  const box = sandbox({ 'in/a/Disc 1.iso': rom('a'), 'in/b/Disc 1.iso': rom('b') });
  expect((await choice(box, { inputFolders: 'ignore' })).found).toHaveLength(2);
});

describe('clone lists', () => {
  const owned = ['Fox (USA)', 'Kitsune (Japan)'];
  const text = list(`${GAME_BOY} (No-Intro)`, 'Fox', 'Kitsune');

  it('are used from a folder, for their own console, and a bad one there is a warning', async () => {
    const box = collection([...owned, 'Owl (Japan)']);
    box.write({
      'lists/a.json': text,
      'lists/b.json': list('Sega - Game Gear', 'Fox', 'Owl'),
      'lists/c.json': '{',
      'lists/LICENSE': '',
    });
    expect(await choice(box, { cloneList: [box.at('lists')] })).toMatchObject({
      found: ['Fox (USA)', 'Owl (Japan)'],
      warnings: [{ path: box.at('lists/c.json') }],
    });
    await expect(choice(box, { cloneList: [box.at('lists/c.json')] })).rejects.toThrow(
      /c\.json: it is not a clone list/,
    );
    await expect(choice(box, { cloneList: [box.at('none')] })).rejects.toThrow(/none: no such/);
  });

  it('are used once downloaded, but not by --single', async () => {
    const box = collection(owned);
    writeFiles(box.home, { [`clonelists/${GAME_BOY} (No-Intro).json`]: text });
    expect((await choice(box)).found).toEqual(['Fox (USA)']);
    expect((await choice(box, { single: true })).found).toEqual(owned);
  });
});

describe('an arcade set', () => {
  const chip = (name, more = '') => `<rom name="${name}" size="1024" crc="${crcOf(rom(name))}" ${more}/>`;
  const arcade = () =>
    sandbox({
      'dats/mame.dat': `<datafile><header><name>MAME</name></header>
        <game name="bios" isbios="yes">${chip('b')}</game>
        <game name="sound" isdevice="yes">${chip('s')}</game>
        <game name="foxj" romof="bios"><description>Kitsune (Japan)</description>${chip('b', 'merge="b"')}${chip('p')}${chip('j')}</game>
        <game name="foxu" cloneof="foxj" romof="foxj"><description>Fox (USA 910101)</description><device_ref name="sound"/>
          ${chip('b', 'merge="b"')}${chip('p', 'merge="p"')}${chip('u')}</game>
        <game name="foxb" cloneof="foxj" romof="foxj"><description>Fox (US, bootleg)</description>${chip('x')}</game></datafile>`,
      'in/all.zip': zip(Object.fromEntries([...'bspjux'].map((name) => [name, rom(name)]))),
    });

  it.each([
    ['fullnonmerged', ['foxu']],
    ['nonmerged', ['bios', 'foxu', 'sound']],
    ['split', ['bios', 'foxj', 'foxu', 'sound']],
  ])('keeps what it needs when %s, under 1G1R and filters', async (mergeRoms, sets) => {
    const box = arcade();
    expect((await choice(box, { mergeRoms, noBios: true, noDevice: true })).found.sort()).toEqual(sets);
    expect((await choice(box, { mergeRoms, onePerTitle: false, filterRegex: ['foxu'] })).found.sort()).toEqual(sets);
  });

  it('keeps its likely parent where the DAT lists split zips without links', async () => {
    const sets = { 'Fox (World)': ['fox', 4000], 'Fox (USA)': ['foxu', 500], 'Fox (Japan)': ['foxj', 500] };
    const files = Object.entries(sets).map(([name, [set, size]]) => [
      name,
      { [`${set}.zip`]: zip({ a: rom(set, size) }) },
    ]);
    const box = sandbox({
      'dats/fb.dat': dat('FBNeo - Arcade Games', Object.fromEntries(files)),
      ...within('in', Object.assign({}, ...files.map(([, file]) => file))),
    });
    expect((await choice(box)).found).toEqual(['Fox (World)', 'Fox (USA)']);
  });
});

it('gives a profile its preferences under either kind of 1G1R, and drops them under none', () => {
  const stored = { preferRegion: ['EUR'], keepVersion: ['X'], cloneList: ['lists'] };
  const of = (options) =>
    profileOptions({ name: 'p', folder: 'out', template: '', options: { ...stored, ...options } });
  expect(of({ onePerTitle: true })).toMatchObject(stored);
  expect(of({ single: true })).toMatchObject({ ...stored, cloneList: [], onePerTitle: false });
  expect(of({})).toMatchObject({ preferRegion: [], keepVersion: [], cloneList: [] });
});

it.skipIf(!hasShared)('gives one finished release of each real title, in whole sets', async () => {
  const files = fs
    .readdirSync(path.join(shared, 'dats'))
    .filter((name) => /Entertainment System|Genesis|PlayStation|Boy\.dat/.test(name));
  const { dats } = await loadDats(
    files.map((name) => path.join(shared, 'dats', name)),
    {},
  );
  const options = readOptions({ dat: ['all'], onePerTitle: true, cloneList: [path.join(shared, 'clonelists')] });
  const everything = { match: (dat, game) => ({ dat, game, parts: [], complete: true }) };
  const selections = selectAll(dats, everything, rulesFrom(options), () => {});
  const found = (datName, pattern) =>
    selections
      .filter(({ dat }) => datName.test(dat.name))
      .flatMap(({ found }) => found.map(({ game }) => game.name).filter((name) => pattern.test(name)));

  expect(found(/- Nintendo Entertainment/, /^(Mega Man|Rockman) 2/)).toEqual(['Mega Man 2 (USA)']);
  expect(found(/Genesis/, /^(Streets of Rage 3|Bare Knuckle III)/)).toEqual(['Streets of Rage 3 (USA)']);
  expect(found(/Game Boy/, /^Tetris( Rev \d)? [([]/)).toEqual(['Tetris (World) (Rev 1)']);
  expect(found(/- Nintendo Entertainment/, /^Bio Force Ape/)).toEqual([expect.stringContaining('(Proto')]);
  const chosen = new Set(found(/PlayStation/, /./));
  const sets = groupDiscs(dats.find(({ name }) => /PlayStation/.test(name)).games, ({ name }) => name);
  const whole = new Set(
    sets.flatMap(({ discs }) => (discs.every(({ name }) => chosen.has(name)) ? discs.map(({ name }) => name) : [])),
  );
  expect([...chosen].filter((name) => discOf(name) && !whole.has(name))).toEqual([]);
});

it("finds a game in a clone list by a tag that only its file's name has", async () => {
  const names = { 'Cave Men (USA)': 'Cave Men (USA).gb', 'Plumber 16 (Asia)': 'Plumber 16 (Asia) (1996).gb' };
  const games = Object.entries(names).map(([name, file]) => [name, { [file]: rom(file) }]);
  const box = sandbox({
    'dats/gb.dat': dat(GAME_BOY, Object.fromEntries(games)),
    'lists/gb.json': list(GAME_BOY, 'Cave Men', 'Plumber 16 (1996)'),
    ...within('in', Object.assign({}, ...games.map(([, files]) => files))),
  });
  expect((await choice(box, { cloneList: [box.at('lists')] })).found).toEqual(['Cave Men (USA)']);
});
