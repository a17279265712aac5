import { once } from 'node:events';
import fs from 'node:fs';

import { dat, listFiles, rom, writeFiles, zip } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const GAMES = Object.fromEntries(['Early', 'Late', 'Last'].map((name) => [`${name}.gb`, rom(name)]));
const stateOf = (desk) => desk.page.getByRole('group', { name: 'State of the inbox' });

test('an inbox asks first, pauses while it is edited, reports, and leaves an undone run undone', async ({ desk }) => {
  writeFiles(desk.folder, {
    'dats/gb.dat': dat('Game Boy', GAMES),
    'roms/early': GAMES['Early.gb'],
    'roms/what.gb': rom('what'),
    'out/Gameboy/junk.gb': rom('junk'),
  });
  desk.settle({ verbs: ['move', 'clean'] });
  let page = await desk.start();
  await desk.go('Sort');
  const toggle = page.getByRole('switch', { name: /^Watch/ });
  await toggle.click();
  await expect(desk.button('Sort and watch')).toBeEnabled();
  await desk.look('inbox-question');
  await desk.button('Not now').click();
  await expect(toggle).not.toBeChecked();
  expect(listFiles(desk.at('roms'))).toEqual(['early', 'what.gb']);

  await toggle.click();
  await desk.button('Sort and watch').click();
  await expect(page.getByText('Card: 1 new file sorted. 1 file skipped. 1 file removed.')).toBeVisible();
  await desk.look('inbox-notice');
  await desk.button('Show').click();
  await expect(page.getByRole('region', { name: 'Sorted' })).toContainText('Early.gb');
  await desk.button('Skipped 1').click();
  await expect(page.getByRole('region', { name: 'Skipped' })).toContainText('what.gb');
  await desk.button('Removed 1').click();
  await expect(page.getByRole('region', { name: 'Removed' })).toContainText('junk.gb');
  await desk.look('inbox-report');
  await desk.button('See it in History').click();
  await desk.button('Undo run 1').click();
  await desk.button('Undo').click();
  await desk.go('Sort');
  await expect(stateOf(desk)).toContainText('It leaves alone 2 files');

  await page.getByLabel('Destination folder').fill(desk.at('ou'));
  await expect(stateOf(desk)).toContainText('Paused: you have changed the destination.');
  await stateOf(desk).scrollIntoViewIfNeeded();
  await desk.look('inbox-paused');
  writeFiles(desk.folder, { 'roms/late': GAMES['Late.gb'] });
  await desk.stop();
  page = await desk.start();
  await desk.go('Sort');
  await expect(stateOf(desk)).toContainText('Paused: you have changed the destination.');
  await page.getByLabel('Destination folder').fill(desk.at('out'));
  await expect(page.getByText('Card: 1 new file sorted.', { exact: true })).toBeVisible();
  expect(listFiles(desk.at('out'))).toEqual(['Gameboy/Late.gb', 'Gameboy/junk.gb']);
  expect(fs.existsSync(desk.at('ou'))).toBe(false);

  fs.renameSync(desk.at('out'), desk.at('drawer'));
  writeFiles(desk.folder, { 'roms/last': GAMES['Last.gb'] });
  await expect(stateOf(desk)).toContainText('Waiting for its destination');
  expect(fs.existsSync(desk.at('out'))).toBe(false);
  fs.renameSync(desk.at('drawer'), desk.at('out'));
  await expect.poll(() => listFiles(desk.at('roms'))).toEqual(['early', 'what.gb']);
  expect(listFiles(desk.at('out'))).toContain('Gameboy/Last.gb');
});

test('after a kill in a watched run the question waits, and Finish brings its games to the library', async ({
  desk,
}) => {
  // Compressing is slow enough to be caught in the act on any machine.
  const games = Object.fromEntries(
    Array.from({ length: 24 }, (_, at) => [`Game ${at}.gb`, rom(`${at}`, 1 << 20).map((byte) => byte & 3)]),
  );
  writeFiles(desk.at('roms'), games);
  writeFiles(desk.folder, { 'dats/gb.dat': dat('Game Boy', games) });
  desk.settle({ verbs: ['move', 'zip'], profile: 'watch = true', options: 'writerThreads = 1' });
  await desk.start();
  const folder = desk.at('out/Gameboy');
  const zips = () => (fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.zip')) : []);
  await expect.poll(() => zips().length, { intervals: [20], timeout: 60_000 }).toBeGreaterThan(0);
  const process = desk.app.process();
  process.kill('SIGKILL');
  await once(process, 'exit');
  const written = zips().length;
  expect(written).toBeLessThan(24);

  const page = await desk.start();
  await expect(page.getByRole('dialog', { name: 'A sort was interrupted' })).toBeVisible();
  await expect.poll(() => desk.call('inboxStates')).toEqual({ Card: { kind: 'interrupted-run', run: 1 } });
  expect(zips()).toHaveLength(written);
  await desk.button('Finish it').click();
  await expect(page.getByText('The run is finished.')).toBeVisible({ timeout: 100_000 });
  await expect.poll(() => desk.call('inboxStates')).toEqual({ Card: { kind: 'watching', held: 0 } });
  expect(await desk.call('runs')).toMatchObject([{ state: 'done', tally: { written: 24, failed: 0 } }]);
  await desk.go('Library');
  await expect(page.getByRole('region', { name: 'Games' }).getByText('Game 0').first()).toBeVisible();
});

test('after Empty, the question before an undo says what can still come back', async ({ desk }) => {
  writeFiles(desk.folder, {
    'dats/gb.dat': dat('Game Boy', GAMES),
    'roms/early.zip': zip({ 'e.gb': GAMES['Early.gb'] }),
    'roms/late.gb': GAMES['Late.gb'],
  });
  desk.settle({ verbs: ['move', 'extract'], profile: 'watch = true' });
  const page = await desk.start();
  await expect(page.getByText('Card: 2 new files sorted.')).toBeVisible();
  await desk.go('History');
  await desk.button('Empty').click();
  await desk.button('Delete for good').click();
  await desk.button('Undo run 1').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(`Cannot come back: ${desk.at('roms/early.zip')}`);
  await expect(dialog).toContainText('1 other change can still be undone.');
  await desk.look('undo-after-empty');
  await desk.button('Undo the rest').click();
  await expect(dialog).toContainText('undo no longer keeps');
  expect([listFiles(desk.at('roms')), listFiles(desk.at('out'))]).toEqual([['late.gb'], ['Gameboy/Early.gb']]);
  await desk.button('Close').click();
  await desk.button('Undo run 1').click();
  await expect(page.getByRole('dialog', { name: 'Run 1 can no longer be undone' })).toBeVisible();
});
