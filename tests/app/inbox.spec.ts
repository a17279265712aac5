import { once } from 'node:events';
import fs from 'node:fs';

import { dat, listFiles, rom, writeFiles, zip } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const GAMES = Object.fromEntries(['Early', 'Late', 'Last'].map((name) => [`${name}.gb`, rom(name)]));
const stateOf = (ui) => ui.page.getByRole('group', { name: 'State of the inbox' });

test('an inbox asks first, pauses while it is edited, reports, and leaves an undone run undone', async ({ ui }) => {
  writeFiles(ui.folder, {
    'dats/gb.dat': dat('Game Boy', GAMES),
    'roms/early': GAMES['Early.gb'],
    'roms/what.gb': rom('what'),
    'out/Gameboy/junk.gb': rom('junk'),
  });
  ui.writeSettings({ verbs: ['move', 'clean'] });
  let page = await ui.start();
  await ui.go('Sort');
  const toggle = page.getByRole('switch', { name: /^Watch/ });
  await toggle.click();
  await expect(ui.button('Sort and watch')).toBeEnabled();
  await ui.checkScreen('inbox-question');
  await ui.button('Not now').click();
  await expect(toggle).not.toBeChecked();
  expect(listFiles(ui.at('roms'))).toEqual(['early', 'what.gb']);

  await toggle.click();
  await ui.button('Sort and watch').click();
  await expect(page.getByText('Card: 1 new file sorted. 1 file skipped. 1 file removed.')).toBeVisible();
  await ui.checkScreen('inbox-notice');
  await ui.button('Show').click();
  await expect(page.getByRole('region', { name: 'Sorted' })).toContainText('Early.gb');
  await ui.button('Skipped 1').click();
  await expect(page.getByRole('region', { name: 'Skipped' })).toContainText('what.gb');
  await ui.button('Removed 1').click();
  await expect(page.getByRole('region', { name: 'Removed' })).toContainText('junk.gb');
  await ui.checkScreen('inbox-report');
  await ui.button('See it in History').click();
  await ui.button('Undo run 1').click();
  await ui.button('Undo').click();
  await ui.go('Sort');
  await expect(stateOf(ui)).toContainText('It leaves alone 2 files');

  await page.getByLabel('Destination folder').fill(ui.at('ou'));
  await expect(stateOf(ui)).toContainText('Paused: you have changed the destination.');
  await stateOf(ui).scrollIntoViewIfNeeded();
  await ui.checkScreen('inbox-paused');
  writeFiles(ui.folder, { 'roms/late': GAMES['Late.gb'] });
  await ui.stop();
  page = await ui.start();
  await ui.go('Sort');
  await expect(stateOf(ui)).toContainText('Paused: you have changed the destination.');
  await page.getByLabel('Destination folder').fill(ui.at('out'));
  await expect(page.getByText('Card: 1 new file sorted.', { exact: true })).toBeVisible();
  expect(listFiles(ui.at('out'))).toEqual(['Gameboy/Late.gb', 'Gameboy/junk.gb']);
  expect(fs.existsSync(ui.at('ou'))).toBe(false);

  fs.renameSync(ui.at('out'), ui.at('drawer'));
  writeFiles(ui.folder, { 'roms/last': GAMES['Last.gb'] });
  await expect(stateOf(ui)).toContainText('Waiting for its destination');
  expect(fs.existsSync(ui.at('out'))).toBe(false);
  fs.renameSync(ui.at('drawer'), ui.at('out'));
  await expect.poll(() => listFiles(ui.at('roms'))).toEqual(['early', 'what.gb']);
  expect(listFiles(ui.at('out'))).toContain('Gameboy/Last.gb');
});

test('after a kill in a watched run the question waits, and Finish brings its games to the library', async ({ ui }) => {
  // Compressing is slow enough to be caught in the act on any machine.
  const games = Object.fromEntries(
    Array.from({ length: 24 }, (_, at) => [`Game ${at}.gb`, rom(`${at}`, 1 << 20).map((byte) => byte & 3)]),
  );
  writeFiles(ui.at('roms'), games);
  writeFiles(ui.folder, { 'dats/gb.dat': dat('Game Boy', games) });
  ui.writeSettings({ verbs: ['move', 'zip'], profile: 'watch = true', options: 'writerThreads = 1' });
  await ui.start();
  const folder = ui.at('out/Gameboy');
  const zips = () => (fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.zip')) : []);
  await expect.poll(() => zips().length, { intervals: [20], timeout: 60_000 }).toBeGreaterThan(0);
  const process = ui.app.process();
  process.kill('SIGKILL');
  await once(process, 'exit');
  const written = zips().length;
  expect(written).toBeLessThan(24);

  const page = await ui.start();
  await expect(page.getByRole('dialog', { name: 'A sort was interrupted' })).toBeVisible();
  await expect.poll(() => ui.call('inboxStates')).toEqual({ Card: { kind: 'interrupted-run', run: 1 } });
  expect(zips()).toHaveLength(written);
  await ui.button('Finish it').click();
  await expect(page.getByText('The run is finished.')).toBeVisible({ timeout: 100_000 });
  await expect.poll(() => ui.call('inboxStates')).toEqual({ Card: { kind: 'watching', held: 0 } });
  expect(await ui.call('runs')).toMatchObject([{ state: 'done', tally: { written: 24, failed: 0 } }]);
  await ui.go('Library');
  await expect(page.getByRole('region', { name: 'Games' }).getByText('Game 0').first()).toBeVisible();
});

test('after Empty, the question before an undo says what can still come back', async ({ ui }) => {
  writeFiles(ui.folder, {
    'dats/gb.dat': dat('Game Boy', GAMES),
    'roms/early.zip': zip({ 'e.gb': GAMES['Early.gb'] }),
    'roms/late.gb': GAMES['Late.gb'],
  });
  ui.writeSettings({ verbs: ['move', 'extract'], profile: 'watch = true' });
  const page = await ui.start();
  await expect(page.getByText('Card: 2 new files sorted.')).toBeVisible();
  await ui.go('History');
  await ui.button('Empty').click();
  await ui.button('Delete for good').click();
  await ui.button('Undo run 1').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(`Cannot come back: ${ui.at('roms/early.zip')}`);
  await expect(dialog).toContainText('1 other change can still be undone.');
  await ui.checkScreen('undo-after-empty');
  await ui.button('Undo the rest').click();
  await expect(dialog).toContainText('undo no longer keeps');
  expect([listFiles(ui.at('roms')), listFiles(ui.at('out'))]).toEqual([['late.gb'], ['Gameboy/Early.gb']]);
  await ui.button('Close').click();
  await ui.button('Undo run 1').click();
  await expect(page.getByRole('dialog', { name: 'Run 1 can no longer be undone' })).toBeVisible();
});
