import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it } from 'vitest';

import { Saves } from '../../src-main/launch/builtin/saves.ts';
import { legacyKey } from '../../src-main/library/identity/legacy-key.ts';
import { Services } from '../../src-main/services.ts';
import { CD } from '../files/archives/discs.ts';
import { dat, readFiles, rom, writeFiles, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { unpackRelease } from '../support/stored-release.ts';
import { cue, indexed } from './games.ts';

const BARE = rom('fox', 8192);
const HEADERED = Buffer.concat([Buffer.from('NES\x1a'), Buffer.alloc(12, 1), BARE]);
const NES_DAT = dat('Nintendo - Nintendo Entertainment System', { 'Clockwork Fox (USA).nes': BARE });

const details = (box, text) => box.library.browsing.details(box.tile(text).id);
const playable = (box, text) => box.library.playable(box.tile(text).id);
const batteryOf = async (box, text) =>
  new Saves(box.home, await playable(box, text), 'core').readBattery().ram?.toString();
const rows = (box) => ['marks', 'plays'].map((table) => box.services.userData.prepare(`SELECT * FROM ${table}`).all());

async function favouriteAndPlay(box, text) {
  const game = await playable(box, text);
  await box.library.setFavourite(box.tile(text).id, true);
  await box.library.recordPlay(game.key, { started: 1000, seconds: 60 });
  new Saves(box.home, game, 'core').writeBattery({ ram: Buffer.from('level 3') });
}

async function expectKept(box, text) {
  expect(details(box, text)).toMatchObject({ favourite: true, playSeconds: 60, lastPlayed: 1000 });
  expect(await batteryOf(box, text)).toBe('level 3');
}

/** Stores a favourite, a play and a save as the first release did. */
async function storeAsReleased(box, file, title, { started = 1000, save = 'level 3', size, system = 'NES' } = {}) {
  const key = await legacyKey(box.at(file), '');
  const place = JSON.stringify({ system, title, name: title, path: box.at(file), entry: '' });
  const { userData } = box.services;
  userData
    .prepare(
      'INSERT INTO marks (content, system, title_key, size, favourite, last_played, place_json) VALUES (?, ?, ?, ?, 1, ?, ?)',
    )
    .run(key, system, title, size ?? fs.statSync(box.at(file)).size, started, place);
  userData.prepare('INSERT INTO plays VALUES (?, ?, 60)').run(key, started);
  const files = {
    [`saves/${key}.srm`]: save,
    [`states/${key}/core/1.state`]: `state of ${save}`,
    [`screenshots/last/${key}.png`]: save,
  };
  writeFiles(box.home, files);
  for (const name of Object.keys(files)) fs.utimesSync(path.join(box.home, name), started, started);
  return key;
}

/** A sandbox whose folder `roms` is in the library, and has not been scanned. */
async function unscanned(files) {
  const box = await indexed({});
  box.write(files);
  return box;
}

describe('copies', () => {
  it('share their records whatever their names, and looking at either changes nothing', async () => {
    const box = await indexed({
      'roms/a/dump.nes': HEADERED,
      'roms/a/Hack.nes': rom('hack', 8208),
      'dats/nes.dat': NES_DAT,
    });
    await favouriteAndPlay(box, 'dump');
    await box.sort('copy zip', { input: ['roms/a'], output: 'roms/b', removeHeaders: ['.nes'] });
    await box.scan();
    const before = rows(box);
    for (const opened of ['clockwork', 'dump', 'clockwork']) {
      await box.library.preview(box.tile(opened).id);
      await playable(box, opened);
      await box.scan();
      for (const text of ['dump', 'clockwork']) await expectKept(box, text);
    }
    expect(rows(box)).toEqual(before);
    expect(box.titles({ view: 'favourites' })).toEqual(['Clockwork Fox', 'dump']);
    expect(details(box, 'hack')).toMatchObject({ favourite: false, playSeconds: 0 });
    await box.library.setFavourite(box.tile('clockwork').id, false);
    expect(box.titles({ view: 'favourites' })).toEqual([]);
  });

  it('that are there already show a new favourite and a first play at once', async () => {
    const box = await indexed({
      'roms/One.nes': HEADERED,
      'roms/Two.zip': zip({ 'b.nes': BARE }),
      'roms/Three.gb': rom('3'),
      'roms/Four.gb': rom('3'),
    });
    await box.library.setFavourite(box.tile('one').id, true);
    await box.library.recordPlay((await playable(box, 'three')).key, { started: 1, seconds: 5 });
    expect([details(box, 'two').favourite, details(box, 'four').playSeconds]).toEqual([true, 5]);
  });

  it('find the save beside an original that was never played, in the library or outside it', async () => {
    const box = await indexed({
      'in/dump.nes': HEADERED,
      'in/dump.srm': 'outside',
      'dats/nes.dat': NES_DAT,
      'roms/old/x1.gb': rom('gb'),
      'roms/old/x1.sav': 'inside',
      'roms/new/Tidepool.zip': zip({ 't.gb': rom('gb') }),
      'roms/new/Other.gb': rom('other'),
    });
    await box.sort('copy zip', { output: 'roms/sorted' });
    await box.scan();
    expect([
      await batteryOf(box, 'clockwork'),
      await batteryOf(box, 'tidepool'),
      await batteryOf(box, 'other'),
    ]).toEqual(['outside', 'inside', undefined]);
  });
});

it('keeps everything through a move that removes the header, and through its undo', async () => {
  const box = await indexed({ 'roms/a/dump.nes': HEADERED, 'dats/nes.dat': NES_DAT });
  await favouriteAndPlay(box, 'dump');
  await box.sort('move', { input: ['roms/a'], output: 'roms/b', removeHeaders: ['.nes'] });
  await box.scan();
  expect(box.titles({ view: 'favourites' })).toEqual(['Clockwork Fox']);
  await expectKept(box, 'clockwork');
  await box.undo(1);
  await box.scan();
  await expectKept(box, 'dump');
});

it('keeps everything when a sort pads a trimmed ROM with zeros', async () => {
  const trimmed = Buffer.concat([Buffer.from('2e00000024ffae51699aa2213d84820a84e409ad', 'hex'), rom('gba', 2980)]);
  const whole = Buffer.concat([trimmed, Buffer.alloc(1096)]);
  const box = await indexed({ 'roms/a/dump.gba': trimmed, 'dats/gba.dat': dat('GBA', { 'Tidepool.gba': whole }) });
  await favouriteAndPlay(box, 'dump');
  await box.sort('move', { input: ['roms/a'], output: 'roms/b', trimAddPadding: true });
  expect(box.files('roms')).toEqual({ 'b/Tidepool.gba': whole });
  await box.scan();
  await expectKept(box, 'tidepool');
  expect((await playable(box, 'tidepool')).lastPlayedAs).toEqual({ path: box.at('roms/a/dump.gba'), entry: '' });
});

it('keeps a record by title while its game cannot be read, and gives it to the game later', async () => {
  const box = await indexed({ 'roms/psx/Saga.cue': cue('1.bin', '2.bin'), 'roms/psx/1.bin': rom('1') });
  await box.library.setFavourite(box.tile('saga').id, true);
  box.write({ 'roms/psx/2.bin': rom('2') });
  await box.scan();
  box.move('roms/psx/Saga.cue', 'roms/psx/Epic.cue');
  await box.scan();
  expect(box.titles({ view: 'favourites' })).toEqual(['Epic']);
});

describe('what the first release stored', () => {
  it('moves to the identity, with the choice of emulator', async () => {
    const box = await unscanned({ 'roms/Fox.nes': HEADERED });
    const old = await storeAsReleased(box, 'roms/Fox.nes', 'Fox');
    writeFiles(box.home, { [`states/${old}/retroarch/then/Fox.state`]: 'kept', [`unpacked/${old}/Fox.sav`]: 'beside' });
    box.changeSettings({
      emulators: { ...box.services.settings.read().emulators, games: { [old]: 'retroarch:mesen' } },
    });
    await box.scan();
    await expectKept(box, 'fox');
    const { key } = await playable(box, 'fox');
    expect(Object.keys(readFiles(box.home)).filter((name) => name.includes('-8'))).toEqual([
      `saves/${key}.srm`,
      `screenshots/last/${key}.png`,
      `states/${key}/core/1.state`,
      `states/${key}/retroarch/then/Fox.state`,
      `unpacked/${key}/Fox.sav`,
    ]);
    expect(key).not.toBe(old);
    expect(box.services.settings.read().emulators.games).toEqual({ [key]: 'retroarch:mesen' });
  });

  it.each([1000, 3000])(
    'loses nothing when two keys are one game, and the newer save is played (%i)',
    async (started) => {
      const box = await unscanned({ 'roms/Fox.nes': HEADERED, 'roms/Vixen.nes': BARE });
      await storeAsReleased(box, 'roms/Fox.nes', 'Fox', { started, save: 'fox' });
      const key = await storeAsReleased(box, 'roms/Vixen.nes', 'Vixen', { started: 2000, save: 'vixen' });
      await box.scan();
      const [newer, older] = started > 2000 ? ['fox', 'vixen'] : ['vixen', 'fox'];
      for (const text of ['fox', 'vixen'])
        expect(details(box, text)).toMatchObject({ playSeconds: 120, lastPlayed: Math.max(started, 2000) });
      const texts = (folder) =>
        Object.entries(readFiles(path.join(box.home, folder))).map(([name, bytes]) => `${name} ${bytes}`);
      expect(texts('saves')).toEqual([`${key}.other-1.srm ${older}`, `${key}.srm ${newer}`]);
      expect(texts('states')).toEqual([
        `${key}/core/1.state state of ${newer}`,
        `${key}/core/2.state state of ${older}`,
      ]);
    },
  );

  it('waits for a drive that is away', async () => {
    const box = await indexed({ 'roms/Fox.nes': HEADERED });
    const old = await storeAsReleased(box, 'roms/Fox.nes', 'Fox');
    fs.renameSync(box.at('roms'), box.at('away'));
    await box.scan();
    expect(details(box, 'fox')).toMatchObject({ offline: true, favourite: true, playSeconds: 60 });
    expect(fs.existsSync(path.join(box.home, `saves/${old}.srm`))).toBe(true);
    fs.renameSync(box.at('away'), box.at('roms'));
    await box.scan();
    await expectKept(box, 'fox');
  });

  it('follows a game that earlier sorts have stripped of its header and zipped', async () => {
    const box = await unscanned({ 'in/dump.nes': HEADERED, 'dats/nes.dat': NES_DAT });
    await storeAsReleased(box, 'in/dump.nes', 'Dump');
    await box.sort('move', { output: 'between', removeHeaders: ['.nes'] });
    await box.sort('move zip', { input: ['between'], output: 'roms' });
    await box.scan();
    await expectKept(box, 'clockwork');
  });

  it('follows a disc that an earlier sort has made a CHD', async () => {
    const tracks = Object.fromEntries(Object.entries(CD).map(([name, bytes]) => [`in/${name}`, bytes]));
    const box = await unscanned({ ...tracks, 'dats/psx.dat': dat('Sony - PlayStation', { 'Saga (USA)': CD }) });
    await storeAsReleased(box, 'in/Game.cue', 'Game', { system: 'PSX', size: 2352 * (451 + 452 + 453) });
    await box.sort('move', { convertToChd: true, output: 'roms/psx' });
    expect(box.list('roms')).toEqual(['psx/Saga (USA).chd']);
    await box.scan();
    await expectKept(box, 'saga');
  });

  it('does not go to another disc that was once sorted from the same place', async () => {
    const box = await unscanned({ 'in/Game.cue': cue('Game.bin'), 'in/Game.bin': rom('first', 2352) });
    await box.sort('move', { output: 'roms/psx' });
    box.write({ 'in/Game.cue': cue('Game.bin'), 'in/Game.bin': rom('second', 4704) });
    await storeAsReleased(box, 'in/Game.cue', 'Second', { system: 'PSX', size: 4704 });
    fs.rmSync(box.at('in'), { recursive: true });
    await box.scan();
    expect(await batteryOf(box, 'game')).toBeUndefined();
  });

  it('stays with the disc that was played, where a hack had the same key', async () => {
    const disc = Buffer.alloc(65 << 20);
    const box = await indexed({
      'roms/ps2/Saga.iso': disc,
      'roms/ps2/A Hack.iso': Buffer.from(disc).fill(1, disc.length - 1),
    });
    await storeAsReleased(box, 'roms/ps2/Saga.iso', 'Saga', { system: 'PS2' });
    expect(await batteryOf(box, 'hack')).toBeUndefined();
    await expectKept(box, 'saga');
    expect(details(box, 'hack').favourite).toBe(false);
  });

  it("keeps the place and the name of a disc set's playlist, which emulators name their saves after", async () => {
    const box = await indexed({ 'roms/psx/Saga (Disc 1).iso': rom('1'), 'roms/psx/Saga (Disc 2).iso': rom('2') });
    const old = await storeAsReleased(box, 'roms/psx/Saga (Disc 1).iso', 'Saga', { system: 'PSX' });
    writeFiles(box.home, { [`disc-sets/${old}/Saga.m3u`]: '' });
    for (const disc of [1, 2]) box.move(`roms/psx/Saga (Disc ${disc}).iso`, `roms/psx/Epic (Disc ${disc}).iso`);
    await box.scan();
    await expectKept(box, 'epic');
    const { path: playlist } = await playable(box, 'epic');
    expect(playlist).toBe(path.join(box.home, `disc-sets/${old}/Saga.m3u`));
    expect(fs.readFileSync(playlist, 'utf8')).toContain('Epic (Disc 2).iso');
  });

  it('opens whole from the folder of release 0.1.0', async () => {
    const { top } = sandbox();
    unpackRelease('0.1.0', top);
    const services = new Services(path.join(top, 'home'));
    const kept = () => ['saves', 'states', 'screenshots'].map((folder) => readFiles(path.join(top, 'home', folder)));
    const before = kept();
    await services.library.scan();
    const { browsing } = services.library;
    const [racer, colour] = ['racer', 'colour'].map((text) => browsing.details(browsing.tiles({ text })[0].id));
    expect([racer, colour]).toMatchObject([{ favourite: true, hasOwnArt: true }, { playSeconds: 4 }]);
    expect((await services.library.playable(colour.id)).key).toBe('6ce0907d-32768');
    expect(kept()).toEqual(before);
    await services.close();
  });
});
