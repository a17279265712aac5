import fs from 'node:fs';

import { dat, listFiles, rom, writeFiles } from '../support/collection.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const NES = testRom('NES').bytes;
const NES_DAT = dat('Nintendo - Nintendo Entertainment System', {
  'Clockwork Fox (USA).nes': Buffer.from(NES.subarray(16)),
});

async function open(desk, files, settings) {
  writeFiles(desk.folder, files);
  desk.settle(settings);
  await desk.start();
  await desk.go('Settings');
  await desk.answerDialog(desk.at('roms'));
  await desk.button('Add folder').click();
  await desk.go('Library');
}

async function favouriteAndPlay(desk, title) {
  await desk.button(title).click();
  await desk.button('Favourite').click();
  await expect(desk.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await desk.button('Play').click();
  await expect(desk.page.getByRole('img', { name: 'The picture of' })).toBeVisible();
  await desk.page.waitForFunction(() => document.querySelector('iframe')?.contentWindow.core?.frames > 10);
  await desk.call('stopGame');
  await expect(desk.page.locator('iframe')).toHaveCount(0);
}

async function sort(desk) {
  await desk.go('Sort');
  await desk.button('Preview').click();
  await desk.button('Apply').click();
  await expect.poll(async () => (await desk.call('runs'))[0]?.state).toBe('done');
  await desk.go('Library');
}

async function expectMarked(desk, title) {
  await desk.button(title).click();
  await expect(desk.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await expect(desk.page.getByTestId('played')).toContainText('Played for');
  await desk.page.keyboard.press('Escape');
}

test('a game and its sorted copy both keep the heart and the time, whichever is opened', async ({ desk }) => {
  await open(desk, { 'roms/dump.nes': NES, 'dats/nes.dat': NES_DAT });
  await favouriteAndPlay(desk, /dump ?,/);
  await sort(desk);
  for (const title of [/Clockwork Fox ?,/, /dump ?,/, /Clockwork Fox ?,/]) {
    await expectMarked(desk, title);
    await desk.go('Settings');
    await desk.go('Library');
    await expect(desk.page.getByRole('region', { name: 'Games' }).getByRole('img', { name: 'Favourite' })).toHaveCount(
      2,
    );
  }
});

test('a move that removes the header keeps the heart, the time and the state', async ({ desk }) => {
  const settings = { verbs: ['move'], options: 'removeHeaders = [".nes"]' };
  await open(desk, { 'roms/dump.nes': NES, 'dats/nes.dat': NES_DAT }, settings);
  await favouriteAndPlay(desk, /dump ?,/);
  await sort(desk);
  expect(fs.statSync(desk.at('out', listFiles(desk.at('out'))[0])).size).toBe(NES.length - 16);
  await expectMarked(desk, /Clockwork Fox ?,/);
  const [{ id }] = await desk.call('tiles', { query: { text: 'clockwork' }, offset: 0, limit: 1 });
  const { key } = await desk.call('launchersForGame', id);
  expect(listFiles(`${desk.home}/states/${key}`).join()).toContain('resume.state');
});

test('a game that lacks a part says which on its tile, on its page and when it is started', async ({ desk }) => {
  const track = (number) => `FILE "Night Flight (USA) (Track ${number}).bin" BINARY\n  TRACK 0${number} AUDIO\n`;
  await open(
    desk,
    {
      'roms/psx/Night Flight (USA).cue': track(1) + track(2),
      'roms/psx/Night Flight (USA) (Track 1).bin': rom('1'),
      'roms/psx/Saga (USA) (Disc 1 of 3).chd': rom('saga'),
      'roms/psx/Tidepool (USA).chd': rom('whole'),
    },
    { dat: [] },
  );
  await expect(desk.button(/^Saga/)).toContainText('Lacks Disc 2, Disc 3');
  await expect(desk.button(/^Night Flight/)).toContainText('Lacks Track 2');
  await desk.look('library-lacks');
  await desk.button(/^Night Flight/).click();
  await expect(desk.page.getByTestId('lacks')).toContainText('It lacks Night Flight (USA) (Track 2).bin.');
  await desk.look('library-lacks-page');
  await desk.button('Play').click();
  await expect(desk.page.getByText(/\.cue: it lacks Night Flight \(USA\) \(Track 2\)\.bin/)).toBeVisible();
});
