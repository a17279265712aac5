import fs from 'node:fs';

import { dat, listFiles, rom, writeFiles } from '../support/collection.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const NES = testRom('NES').bytes;
const NES_DAT = dat('Nintendo - Nintendo Entertainment System', {
  'Clockwork Fox (USA).nes': Buffer.from(NES.subarray(16)),
});

async function open(ui, files, settings) {
  writeFiles(ui.folder, files);
  ui.writeSettings(settings);
  await ui.start();
  await ui.go('Settings');
  await ui.answerDialog(ui.at('roms'));
  await ui.button('Add folder').click();
  await ui.go('Library');
}

async function favouriteAndPlay(ui, title) {
  await ui.button(title).click();
  await ui.button('Favourite').click();
  await expect(ui.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await ui.button('Play').click();
  await expect(ui.page.getByRole('img', { name: 'The picture of' })).toBeVisible();
  await ui.page.waitForFunction(() => document.querySelector('iframe')?.contentWindow.core?.frames > 10);
  await ui.call('stopGame');
  await expect(ui.page.locator('iframe')).toHaveCount(0);
}

async function sort(ui) {
  await ui.go('Sort');
  await ui.button('Preview').click();
  await ui.button('Apply').click();
  await expect.poll(async () => (await ui.call('runs'))[0]?.state).toBe('done');
  await ui.go('Library');
}

async function expectMarked(ui, title) {
  await ui.button(title).click();
  await expect(ui.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await expect(ui.page.getByTestId('played')).toContainText('Played for');
  await ui.page.keyboard.press('Escape');
}

test('a game and its sorted copy both keep the heart and the time, whichever is opened', async ({ ui }) => {
  await open(ui, { 'roms/dump.nes': NES, 'dats/nes.dat': NES_DAT });
  await favouriteAndPlay(ui, /dump ?,/);
  await sort(ui);
  for (const title of [/Clockwork Fox ?,/, /dump ?,/, /Clockwork Fox ?,/]) {
    await expectMarked(ui, title);
    await ui.go('Settings');
    await ui.go('Library');
    await expect(ui.page.getByRole('region', { name: 'Games' }).getByRole('img', { name: 'Favourite' })).toHaveCount(2);
  }
});

test('a move that removes the header keeps the heart, the time and the state', async ({ ui }) => {
  const settings = { verbs: ['move'], options: 'removeHeaders = [".nes"]' };
  await open(ui, { 'roms/dump.nes': NES, 'dats/nes.dat': NES_DAT }, settings);
  await favouriteAndPlay(ui, /dump ?,/);
  await sort(ui);
  expect(fs.statSync(ui.at('out', listFiles(ui.at('out'))[0])).size).toBe(NES.length - 16);
  await expectMarked(ui, /Clockwork Fox ?,/);
  const [{ id }] = await ui.call('tiles', { query: { text: 'clockwork' }, offset: 0, limit: 1 });
  const { key } = await ui.call('launchersForGame', id);
  expect(listFiles(`${ui.home}/states/${key}`).join()).toContain('resume.state');
});

test('a game that lacks a part says which on its tile, on its page and when it is started', async ({ ui }) => {
  const track = (number) => `FILE "Night Flight (USA) (Track ${number}).bin" BINARY\n  TRACK 0${number} AUDIO\n`;
  await open(
    ui,
    {
      'roms/psx/Night Flight (USA).cue': track(1) + track(2),
      'roms/psx/Night Flight (USA) (Track 1).bin': rom('1'),
      'roms/psx/Saga (USA) (Disc 1 of 3).chd': rom('saga'),
      'roms/psx/Tidepool (USA).chd': rom('whole'),
    },
    { dat: [] },
  );
  await expect(ui.button(/^Saga/)).toContainText('Lacks Disc 2, Disc 3');
  await expect(ui.button(/^Night Flight/)).toContainText('Lacks Track 2');
  await ui.checkScreen('library-lacks');
  await ui.button(/^Night Flight/).click();
  await expect(ui.page.getByTestId('lacks')).toContainText('It lacks Night Flight (USA) (Track 2).bin.');
  await ui.checkScreen('library-lacks-page');
  await ui.button('Play').click();
  await expect(ui.page.getByText(/\.cue: it lacks Night Flight \(USA\) \(Track 2\)\.bin/)).toBeVisible();
});
