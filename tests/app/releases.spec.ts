// What users stored opens whole in every later release. store-release.spec.ts shows what each folder was given.
import fs from 'node:fs';
import path from 'node:path';

import { parse } from 'smol-toml';

import { HostKeys } from '../../src-main/mister/link/host-keys.ts';
import { Phones } from '../../src-main/remote/phone/phones.ts';
import { listFiles, readFiles, rom, unzip } from '../support/collection.ts';
import { RELEASES, unpackRelease } from '../support/stored-release.ts';
import { expect, test } from './fixture.ts';

async function checkLibrary(desk) {
  const details = async (text) => {
    const [{ id }] = await desk.call('tiles', { query: { text }, offset: 0, limit: 1 });
    return desk.call('gameDetails', id);
  };
  expect((await desk.call('libraryFolders')).map((folder) => folder.path)).toContain(desk.at('out'));
  expect(await details('racer')).toMatchObject({ title: 'Café Racer', favourite: true, hasOwnArt: true });
  expect((await details('colour')).playSeconds).toBeGreaterThan(1);
}

async function checkTokens(desk) {
  expect(await desk.call('tokenHistory')).toContainEqual(expect.objectContaining({ log: ['barcode'] }));
  expect(await desk.call('mappings')).toMatchObject({
    stored: [{ label: 'A book' }],
    fromFiles: [{ script: '**echo:toy' }],
    problems: [],
  });
  expect(await desk.call('runScript', '978-0')).toMatchObject({ log: ['barcode'] });
  expect(await desk.call('savedPlaylists')).toMatchObject([{ name: 'Evening', items: [{ name: 'Colours' }] }]);
  expect(await desk.call('permissions')).toEqual([{ kind: 'host', name: 'nas.example' }]);
  const key = fs.readFileSync(desk.at('phone-key.txt'), 'utf8');
  expect(new Phones(desk.home).withKey(key)).toMatchObject({ name: 'Kitchen' });
}

async function checkSaves(desk) {
  const { page } = desk;
  const item = (name) => page.getByRole('menuitem', { name });
  const picture = page.getByRole('img', { name: 'The picture of' });
  const isGreen = () =>
    picture.evaluate((canvas) => {
      const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
      return green > red + 60 && green > blue;
    });
  await desk.play('Colour Test');
  await expect(item('Resume where you left off')).toBeVisible();
  const { run } = await desk.call('playerGame');
  expect((await desk.call('playerSlots', run)).map(({ slot }) => slot).sort()).toEqual([1, 'resume']);
  // Green comes from the battery save alone.
  await item('Start afresh').click();
  await expect.poll(isGreen).toBe(true);
  await page.keyboard.press('F12');
  await item('Load state').click();
  await item('Slot 1').click();
  await expect(page.getByRole('menu')).toBeHidden();

  await desk.play('Menu');
  await expect(page.getByRole('img', { name: 'The picture of Menu' })).toBeVisible();
  await page.keyboard.press('F12');
  await expect(item('Scanlines')).toContainText('Off');
  await page.keyboard.press('Escape');
  expect((await desk.call('runScript', '**control:load_state')).problem).toBeUndefined();
  await desk.call('stopGame');
}

async function checkMister(desk, id) {
  expect(new HostKeys(desk.home).pinned('den')).toMatch(/^SHA256:A+$/);
  expect(await desk.call('addons', id)).toContainEqual(expect.objectContaining({ name: 'tool', installed: 'v1' }));
  const [save] = (await desk.call('misterSaves', id)).saves;
  expect(save.versions).toHaveLength(2);
  await desk.call('restoreSaves', { id, save: save.path, version: 1 });
  expect(fs.readFileSync(desk.at('card/saves/NES/Quest.sav'), 'utf8')).toBe('level 1');
}

async function checkRuns(desk, runs) {
  const game = fs.readFileSync(desk.at('out/Gameboy/Colour Test (World).gbc'));
  for (const { id } of runs) expect(await desk.call('undo', id)).toMatchObject({ state: 'undone', problems: [] });
  expect(listFiles(desk.at('card')).filter((name) => !name.includes('.cartwright-undo'))).toEqual([
    'MiSTer',
    'menu.rbf',
    'saves/NES/Quest.sav',
  ]);
  const { 'colours.zip': archive, ...rest } = readFiles(desk.at('roms'));
  expect([unzip(archive), rest]).toEqual([{ 'dump.bin': game }, { 'racer.gbc': rom('café', 64) }]);
}

for (const version of fs.readdirSync(RELEASES)) {
  test(`the data folder of release ${version} opens whole`, async ({ desk }) => {
    unpackRelease(version, desk.folder);
    const stored = parse(fs.readFileSync(path.join(desk.home, 'settings.toml'), 'utf8'));
    const page = await desk.start();
    const { settings, problem } = await desk.call('start');
    expect([settings, problem]).toMatchObject([JSON.parse(JSON.stringify(stored)), undefined]);

    const runs = await desk.call('runs');
    expect(runs.map(({ state }) => state)).toEqual(['interrupted', 'done', 'done', 'done']);
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Finish/ })
      .click();
    await expect.poll(async () => (await desk.call('runs'))[0].state).toBe('done');
    expect(readFiles(desk.at('spare'))).toEqual(readFiles(desk.at('inbox')));

    await test.step('library', () => checkLibrary(desk));
    await test.step('tokens', () => checkTokens(desk));
    await test.step('saves', () => checkSaves(desk));
    await test.step('MiSTer', () => checkMister(desk, settings.mister.devices[0].id));
    await test.step('undo', () => checkRuns(desk, runs));
  });
}
