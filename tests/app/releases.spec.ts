// What users stored opens whole in every later release. store-release.spec.ts shows what each folder was given.
import fs from 'node:fs';
import path from 'node:path';

import { parse } from 'smol-toml';

import { HostKeys } from '../../src-main/mister/link/host-keys.ts';
import { Phones } from '../../src-main/server/phone/phones.ts';
import { listFiles, readFiles, rom, unzip } from '../support/collection.ts';
import { RELEASES, unpackRelease } from '../support/stored-release.ts';
import { expect, test } from './fixture.ts';

async function checkLibrary(ui) {
  const details = async (text) => {
    const [{ id }] = await ui.call('tiles', { query: { text }, offset: 0, limit: 1 });
    return ui.call('gameDetails', id);
  };
  expect((await ui.call('libraryFolders')).map((folder) => folder.path)).toContain(ui.at('out'));
  expect(await details('racer')).toMatchObject({ title: 'Café Racer', favourite: true, hasOwnArt: true });
  expect((await details('colour')).playSeconds).toBeGreaterThan(1);
}

async function checkTokens(ui) {
  expect(await ui.call('tokenHistory')).toContainEqual(expect.objectContaining({ log: ['barcode'] }));
  expect(await ui.call('mappings')).toMatchObject({
    stored: [{ label: 'A book' }],
    fromFiles: [{ script: '**echo:toy' }],
    problems: [],
  });
  expect(await ui.call('runScript', '978-0')).toMatchObject({ log: ['barcode'] });
  expect(await ui.call('savedPlaylists')).toMatchObject([{ name: 'Evening', items: [{ name: 'Colours' }] }]);
  expect(await ui.call('permissions')).toEqual([{ kind: 'host', name: 'nas.example' }]);
  const key = fs.readFileSync(ui.at('phone-key.txt'), 'utf8');
  expect(new Phones(ui.home).withKey(key)).toMatchObject({ name: 'Kitchen' });
}

async function checkSaves(ui) {
  const { page } = ui;
  const item = (name) => page.getByRole('menuitem', { name });
  const picture = page.getByRole('img', { name: 'The picture of' });
  const isGreen = () =>
    picture.evaluate((canvas) => {
      const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
      return green > red + 60 && green > blue;
    });
  await ui.play('Colour Test');
  await expect(item('Resume where you left off')).toBeVisible();
  const { run } = await ui.call('playerGame');
  expect((await ui.call('playerSlots', run)).map(({ slot }) => slot).sort()).toEqual([1, 'resume']);
  // Green comes from the battery save alone.
  await item('Start afresh').click();
  await expect.poll(isGreen).toBe(true);
  await page.keyboard.press('F12');
  await item('Load state').click();
  await item('Slot 1').click();
  await expect(page.getByRole('menu')).toBeHidden();

  await ui.play('Menu');
  await expect(page.getByRole('img', { name: 'The picture of Menu' })).toBeVisible();
  await page.keyboard.press('F12');
  await expect(item('Scanlines')).toContainText('Off');
  await page.keyboard.press('Escape');
  expect((await ui.call('runScript', '**control:load_state')).problem).toBeUndefined();
  await ui.call('stopGame');
}

async function checkMister(ui, id) {
  expect(new HostKeys(ui.home).pinned('den')).toMatch(/^SHA256:A+$/);
  expect(await ui.call('addons', id)).toContainEqual(expect.objectContaining({ name: 'tool', installed: 'v1' }));
  const [save] = (await ui.call('misterSaves', id)).saves;
  expect(save.versions).toHaveLength(2);
  await ui.call('restoreSaves', { id, save: save.path, version: 1 });
  expect(fs.readFileSync(ui.at('card/saves/NES/Quest.sav'), 'utf8')).toBe('level 1');
}

async function checkRuns(ui, runs) {
  const game = fs.readFileSync(ui.at('out/Gameboy/Colour Test (World).gbc'));
  for (const { id } of runs) expect(await ui.call('undo', id)).toMatchObject({ state: 'undone', problems: [] });
  expect(listFiles(ui.at('card')).filter((name) => !name.includes('.cartwright-undo'))).toEqual([
    'MiSTer',
    'menu.rbf',
    'saves/NES/Quest.sav',
  ]);
  const { 'colours.zip': archive, ...rest } = readFiles(ui.at('roms'));
  expect([unzip(archive), rest]).toEqual([{ 'dump.bin': game }, { 'racer.gbc': rom('café', 64) }]);
}

for (const version of fs.readdirSync(RELEASES)) {
  test(`the data folder of release ${version} opens whole`, async ({ ui }) => {
    unpackRelease(version, ui.folder);
    const stored = parse(fs.readFileSync(path.join(ui.home, 'settings.toml'), 'utf8'));
    const page = await ui.start();
    const { settings, problem } = await ui.call('start');
    expect([settings, problem]).toMatchObject([JSON.parse(JSON.stringify(stored)), undefined]);

    const runs = await ui.call('runs');
    expect(runs.map(({ state }) => state)).toEqual(['interrupted', 'done', 'done', 'done']);
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Finish/ })
      .click();
    await expect.poll(async () => (await ui.call('runs'))[0].state).toBe('done');
    expect(readFiles(ui.at('spare'))).toEqual(readFiles(ui.at('inbox')));

    await test.step('library', () => checkLibrary(ui));
    await test.step('tokens', () => checkTokens(ui));
    await test.step('saves', () => checkSaves(ui));
    await test.step('MiSTer', () => checkMister(ui, settings.mister.devices[0].id));
    await test.step('undo', () => checkRuns(ui, runs));
  });
}
