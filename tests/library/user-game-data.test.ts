import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { legacyKey } from '../../src-main/library/identity/legacy-key.ts';
import { rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { cue, indexed, roms } from './games.ts';

it('keeps a favourite and its play time through a rename, zipping and the loss of the cache', async () => {
  const box = await indexed({ 'roms/dump 1.gb': rom('fox'), ...roms('roms/Other.gb') });
  const { key } = await box.library.playable(box.tile('dump').id);
  await box.library.setFavourite(box.tile('dump').id, true);
  box.library.recordPlay(key, { started: 1000, seconds: 60 });
  const expectKept = async (title) => {
    await box.scan();
    for (const view of ['favourites', 'recent']) expect(box.titles({ view })).toEqual([title]);
    expect(box.library.browsing.details(box.tile(title).id)).toMatchObject({ playSeconds: 60, lastPlayed: 1000 });
    expect((await box.library.playable(box.tile(title).id)).key).toBe(key);
  };
  box.move('roms/dump 1.gb', 'roms/gb/Fox (USA).gb');
  await expectKept('Fox');
  fs.rmSync(box.at('roms/gb/Fox (USA).gb'));
  box.write({ 'roms/z/Vixen (USA).zip': zip({ 'v.gb': rom('fox') }) });
  await box.services.close();
  fs.rmSync(path.join(box.home, 'cache.db'));
  await expectKept('Vixen');
  await box.library.setFavourite(box.tile('vixen').id, false);
  expect(box.library.browsing.systemCounts()).toMatchObject({ favourites: 0, recent: 1 });
});

it('counts a play session once, and lists the last played first', async () => {
  const box = await indexed(roms('roms/A.gb', 'roms/B.nes'));
  const [a, b] = await Promise.all(box.library.browsing.tiles().map(({ id }) => box.library.playable(id)));
  for (const seconds of [0, 30, 60, 30]) box.library.recordPlay(a.key, { started: 1, seconds });
  box.library.recordPlay(a.key, { started: 2, seconds: 5 });
  box.library.recordPlay(b.key, { started: 3, seconds: 0 });
  expect(box.library.browsing.details(box.tile('a').id).playSeconds).toBe(65);
  expect(box.titles({ view: 'recent' })).toEqual(['B', 'A']);
  expect(box.titles({ view: 'recent', system: 'Gameboy' })).toEqual(['A']);
  expect(box.library.browsing.systemCounts({ text: 'b' }).recent).toBe(1);
});

it('refuses to play a game that has gone, and notices one that was replaced', async () => {
  const box = await indexed(roms('roms/A.gb'));
  const { id } = box.tile('a');
  const { key } = await box.library.playable(id);
  box.write({ 'roms/A.gb': rom('hack', 2048) });
  expect((await box.library.playable(id)).key).not.toBe(key);
  fs.rmSync(box.at('roms/A.gb'));
  await expect(box.library.playable(id)).rejects.toMatchObject({ name: 'UserError', message: /no longer there/ });
});

it('gives a disc the same key loose, renamed and zipped', async () => {
  const data = Buffer.concat([rom('data'), Buffer.alloc(65 << 20)]);
  const audio = rom('audio');
  const box = sandbox({
    'a.cue': cue('1.bin', '2.bin'),
    '1.bin': data,
    '2.bin': audio,
    'a.m3u': 'a.cue\nlater.cue',
    'b.zip': zip({ 'b.cue': Buffer.from(cue('x.bin', 'y.bin')), 'y.bin': audio, 'x.bin': data }),
  });
  const keys = await Promise.all(['a.cue', 'a.m3u', 'b.zip'].map((name) => legacyKey(box.at(name), '')));
  expect(keys[0]).toMatch(/^[\da-f]+-\d+$/);
  expect(new Set(keys).size).toBe(1);
});
