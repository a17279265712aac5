import fs from 'node:fs';
import path from 'node:path';

import { expect, it, onTestFinished, vi } from 'vitest';

import { coresFor } from '../../scripts/cores/list.ts';
import { MAX_ROM_BYTES } from '../../src-main/launch/builtin/rom.ts';
import { Saves } from '../../src-main/launch/builtin/saves.ts';
import { BuiltinPlayer } from '../../src-main/launch/index.ts';
import { temporaryFolder, writeFiles, zip } from '../support/collection.ts';

const bytes = (text) => Buffer.from(text);
const STATE = { state: bytes('state'), picture: bytes('png') };

function setUp(files = {}, cores = 'all') {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, { ...files, 'cores.json': JSON.stringify(coresFor(cores)) });
  const home = path.join(folder, 'home');
  const game = (file = 'Game.gb', more = {}) => ({
    key: 'k',
    system: 'Gameboy',
    title: 'A/B',
    entry: '',
    path: path.join(folder, file),
    ...more,
  });
  const askToStop = vi.fn();
  const player = new BuiltinPlayer({ home, coresFolder: folder, askToStop });
  onTestFinished(() => player.end());
  const openSaves = (...given) => new Saves(home, game(...given), 'gambatte');
  return { folder, game, player, askToStop, openSaves, read: (file) => fs.readFileSync(path.join(home, file), 'utf8') };
}

it('keeps the save from before the session, however often the game writes', () => {
  const { openSaves, read } = setUp();
  openSaves().writeBattery({ ram: bytes('monday') });
  const saves = openSaves();
  for (const text of ['one', 'two']) saves.writeBattery({ ram: bytes(text), clock: bytes('noon') });
  expect(['srm', 'previous.srm', 'rtc'].map((end) => read(`saves/k.${end}`))).toEqual(['two', 'monday', 'noon']);
});

it('never writes blank memory over a save', () => {
  const { openSaves, read } = setUp();
  openSaves().writeBattery({ ram: bytes('hours') });
  for (const ram of [undefined, Buffer.alloc(0), Buffer.alloc(64), Buffer.alloc(64, 0xff)])
    openSaves().writeBattery({ ram });
  expect(read('saves/k.srm')).toBe('hours');
});

it('keeps the save that loading a state rolls back', () => {
  const { openSaves, read } = setUp();
  const saves = openSaves();
  saves.writeState(1, STATE);
  saves.writeBattery({ ram: bytes('newest') });
  for (const older of ['old', 'older']) {
    saves.readState(1);
    saves.writeBattery({ ram: bytes(older) });
  }
  expect(read('saves/k.before-state.srm')).toBe('newest');
});

it('imports a save from beside a zip once', () => {
  const { openSaves, folder } = setUp({ 'Inner.srm': 'theirs' });
  const saves = openSaves('Pack.zip', { entry: 'games/Inner.gb' });
  expect(String(saves.readBattery().ram)).toBe('theirs');
  saves.writeBattery({ ram: bytes('ours') });
  expect(String(saves.readBattery().ram)).toBe('ours');
  expect(fs.readFileSync(path.join(folder, 'Inner.srm'), 'utf8')).toBe('theirs');
});

it('refuses to start on a save that it cannot read', () => {
  expect(() => setUp({ 'home/saves/k.srm/in-the-way': '' }).openSaves().readBattery()).toThrow('k.srm');
});

it('resumes only while the battery save is the one that the state was left with', () => {
  const saves = setUp().openSaves();
  saves.writeState('resume', STATE);
  expect(saves.slots()).toMatchObject([{ slot: 'resume' }]);
  saves.writeBattery({ ram: bytes('newer') });
  expect(saves.slots()).toEqual([]);
  expect(() => saves.readState('resume')).toThrow('has saved since');
});

it('gives two screenshots of one second a name each', () => {
  const saves = setUp().openSaves();
  const names = [1, 2].map(() => path.basename(saves.writeScreenshot(bytes('png'), new Date(2020, 0, 2, 3, 4, 5))));
  expect(names).toEqual(['A_B 2020-01-02 03.04.05.png', 'A_B 2020-01-02 03.04.05 (2).png']);
});

it('finds the game in an archive, and names a .bin for its core', async () => {
  const { player, game } = setUp({
    'a.zip': zip({ 'read.txt': bytes('words'), 'a.gb': bytes('rom') }),
    'b.bin': 'rom',
  });
  await player.start(game('a.zip'));
  expect(String(Buffer.from(player.cartridge().rom))).toBe('rom');
  await player.start(game('b.bin', { system: 'GameGear' }));
  expect(player.cartridge()).toMatchObject({ extension: '.gg', core: 'genesis_plus_gx' });
  expect(() => player.fileWorkerOf(1)).toThrow('no longer running');
});

it('says what is wrong with a file', async () => {
  const { player, game, folder } = setUp({ 'empty.gb': '', 'huge.gb': '' });
  fs.truncateSync(path.join(folder, 'huge.gb'), MAX_ROM_BYTES + 1);
  await expect(player.start(game('gone.gb'))).rejects.toThrow('gone.gb: no such file');
  await expect(player.start(game('empty.gb'))).rejects.toThrow('is empty');
  await expect(player.start(game('huge.gb'))).rejects.toThrow('larger than 64 MB');
});

it('uses a free core in a free build, where there is one', async () => {
  const { player, game } = setUp({ 'a.sms': 'rom' }, 'free');
  await player.start(game('a.sms', { system: 'MasterSystem' }));
  expect(player.cartridge().core).toBe('smsplus');
  await expect(player.start(game('a.sfc', { system: 'SNES' }))).rejects.toThrow('has no core for');
  expect(() => coresFor('fre')).toThrow('must be "all" or "free"');
});

it('ends a game whose page does not answer', async () => {
  const { player, game, askToStop } = setUp({ 'Game.gb': 'rom' });
  const running = await player.start(game());
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  running.stop();
  vi.runAllTimers();
  vi.useRealTimers();
  await running.ended;
  expect(askToStop).toHaveBeenCalledOnce();
  expect(() => player.cartridge()).toThrow('No game');
});
