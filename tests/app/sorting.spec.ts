import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { dat, listFiles, rom, snapshot, untidyCollection, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

test('dropped folders are told apart as ROMs and DATs', async ({ ui }) => {
  untidyCollection(ui.folder);
  const page = await ui.start();
  await ui.button('Sort my ROMs').click();
  const { x, y } = await page.getByText('Drop ROM folders and DATs here').boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [ui.at('dats'), ui.at('roms')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: x + 9, y: y + 9, data });
  await expect(page.getByTestId('command')).toContainText(`--dat ${ui.at('dats')} --input ${ui.at('roms')}`);
});

test('a long run shows progress and time left, leaves the window alive, and can be cancelled and finished', async ({
  ui,
}) => {
  // Compressing is slow enough to be caught in the act on any machine.
  const games = Object.fromEntries(
    Array.from({ length: 48 }, (_, at) => [`Game ${at}.gb`, rom(`${at}`, 1 << 20).map((byte) => byte & 3)]),
  );
  writeFiles(ui.at('roms'), games);
  writeFiles(ui.folder, { 'dats/gb.dat': dat('Game Boy', games) });
  ui.writeSettings({ verbs: ['copy', 'zip'], options: 'writerThreads = 1' });
  const page = await ui.start();
  await ui.go('Sort');
  await ui.button('Preview').click();
  await ui.button('Apply').click();
  await expect(page.getByText(/about .* left/)).toBeVisible();
  await expect(page.getByText(/^[1-9]\d* of 48 · .* of 50.3 MB/)).toBeVisible();
  await ui.checkScreen('sort-progress');
  await ui.go('History');
  await expect(page.getByText('Running', { exact: true })).toBeVisible();
  await ui.button('Cancel').click();
  await expect(page.getByText('Stopped', { exact: true })).toBeVisible();
  const written = listFiles(ui.at('out'));
  expect(written.length).toBeLessThan(48);
  expect(written.filter((name) => !name.endsWith('.zip'))).toEqual([]);
  await ui.button('Finish').click();
  await expect(page.getByText('Done', { exact: true })).toBeVisible({ timeout: 100_000 });
  expect(listFiles(ui.at('out'))).toHaveLength(48);
});

for (const [answer, state, sorted] of [
  ['Finish it', 'Done', 69],
  ['Undo it', 'Undone', 0],
]) {
  test(`after a kill, the next start offers "${answer}"`, async ({ ui }) => {
    untidyCollection(ui.folder);
    ui.writeSettings({ verbs: ['move', 'extract'] });
    const before = snapshot(ui.at('roms'));
    const args = ['--import', `${root}/tests/support/kill-switch.mjs`, `${root}/out/main/cli.js`, '--profile', 'card'];
    expect(
      spawnSync(process.execPath, args, { env: { ...process.env, CARTWRIGHT_HOME: ui.home, KILL_AT: '150' } }).signal,
    ).toBe('SIGKILL');
    const page = await ui.start();
    await expect(page.getByRole('dialog', { name: 'A sort was interrupted' })).toBeVisible();
    await ui.checkScreen('recovery');
    await ui.button(answer).click();
    await expect(page.getByText(state, { exact: true })).toBeVisible();
    expect(listFiles(ui.at('out'))).toHaveLength(sorted);
    if (sorted === 0) expect(snapshot(ui.at('roms'))).toEqual(before);
  });
}

test('cleaning most of a folder asks first, and what undo keeps can be emptied', async ({ ui }) => {
  untidyCollection(ui.folder);
  writeFiles(
    ui.at('out/Gameboy'),
    Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`stray ${at}.gb`, rom(`stray ${at}`, 1000)])),
  );
  ui.writeSettings({ verbs: ['copy', 'extract', 'clean'] });
  const page = await ui.start();
  await ui.go('Sort');
  await ui.button('Preview').click();
  await ui.button('To remove 30').click();
  await ui.button('Apply').click();
  await expect(page.getByRole('dialog')).toContainText('30 of the 30 files');
  await ui.checkScreen('sort-clean');
  await ui.button('Cancel').click();
  expect(listFiles(ui.at('out'))).toHaveLength(30);
  await ui.button('Apply').click();
  await ui.button('Clean and sort').click();
  await ui.button('See it in History').click();
  await expect(page.getByText('Undo keeps 30 kB', { exact: true })).toBeVisible();
  await ui.button('Empty').click();
  await ui.button('Delete for good').click();
  await expect(page.getByText('Freed 30 kB.')).toBeVisible();
  expect(listFiles(ui.at('home/undo'))).toEqual([]);
});

test('a preview cannot be applied once the form has changed, and a failure says why', async ({ ui }) => {
  untidyCollection(ui.folder);
  ui.writeSettings();
  const page = await ui.start();
  await ui.go('Sort');
  await ui.button('Preview').click();
  await expect(ui.button('Apply')).toBeEnabled();
  await ui.button('Batocera').click();
  await expect(ui.button('Apply')).toBeDisabled();
  fs.renameSync(ui.at('roms'), ui.at('unplugged'));
  await ui.button('Preview').click();
  await expect(page.getByRole('alert')).toContainText(`${ui.at('roms')}: no such file or folder`);
  await ui.checkScreen('sort-failed');
});

test('the Collection shows have, missing and unknown, and exports them', async ({ ui }) => {
  untidyCollection(ui.folder);
  writeFiles(ui.at('out'), { 'SNES/homebrew.sfc': rom('homebrew') });
  ui.writeSettings();
  const page = await ui.start();
  await ui.go('Sort');
  await ui.button('Preview').click();
  await ui.button('Apply').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  await ui.go('Collection');
  await ui.button(/^Super Nintendo 23 of 24 \+ 1 unknown/).click();
  await expect(page.getByRole('region', { name: 'Missing' })).toHaveText('Moon Courier (USA)');
  await ui.button('Unknown 1').click();
  await expect(page.getByRole('region', { name: 'Unknown' })).toContainText('homebrew.sfc');
  await ui.button('Have 23').click();
  await ui.checkScreen('collection');

  await ui.answerDialog(ui.at('list.csv'));
  await ui.button('CSV').click();
  await expect(page.getByText(/^Wrote .*list\.csv/)).toBeVisible();
  expect(fs.readFileSync(ui.at('list.csv'), 'utf8').match(/,MISSING,/g)).toHaveLength(3);
  await ui.answerDialog(ui.at('fix'));
  await ui.button('Fixdats').click();
  await expect(page.getByText('Wrote 3 fixdats.')).toBeVisible();
  expect(listFiles(ui.at('fix'))).toHaveLength(3);
});

test('DATs are downloaded with one click, only when asked, and updated only where they have changed', async ({
  ui,
}) => {
  untidyCollection(ui.folder);
  const served = { 'Nintendo - Game Boy.dat': fs.readFileSync(ui.at('dats/Nintendo - Game Boy.dat'), 'utf8') };
  let requests = 0;
  const server = http.createServer(({ url, headers }, response) => {
    requests++;
    const name = decodeURIComponent(url.split('/').at(-1));
    const body = served[name] ?? dat(name, {});
    const etag = `"${body.length}"`;
    response.writeHead(headers['if-none-match'] === etag ? 304 : 200, { etag }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  ui.writeSettings({ dat: [], top: `datSource = "http://127.0.0.1:${server.address().port}"` });
  const page = await ui.start();
  await ui.go('Sort');
  await expect(ui.button('Download')).toBeVisible();
  expect(requests).toBe(0);
  await ui.button('Download').click();
  await expect(page.getByText('58 DATs downloaded.')).toBeVisible();

  served['Nintendo - Game Boy.dat'] = '<html>A hotel asks you to sign in</html>';
  served['Sega - Game Gear.dat'] = dat('Sega - Game Gear', { 'New.gg': rom('new') });
  await ui.button('Update').click();
  await expect(page.getByText(/1 DAT downloaded, 56 up to date\. 1 failed/)).toBeVisible();
  await ui.button('Dismiss').last().click();
  await ui.button('Preview').click();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText('23 games');

  server.closeAllConnections();
  await new Promise((closed) => server.close(closed));
  await ui.button('Update').click();
  await expect(page.getByText(/cannot be fetched/)).toBeVisible();
});

test('a watched inbox sorts what arrives, and leaves half a download alone', async ({ ui }) => {
  const games = { 'Early.gb': rom('early'), 'Late.gb': rom('late') };
  writeFiles(ui.folder, {
    'dats/gb.dat': dat('Game Boy', games),
    'roms/early': games['Early.gb'],
    'roms/late': games['Late.gb'].subarray(0, 500),
  });
  ui.writeSettings({ verbs: ['move'], profile: 'watch = true' });
  const page = await ui.start();
  await expect(page.getByText('Card: 1 new file sorted.')).toBeVisible();
  expect([listFiles(ui.at('out')), listFiles(ui.at('roms'))]).toEqual([['Gameboy/Early.gb'], ['late']]);
  fs.appendFileSync(ui.at('roms/late'), games['Late.gb'].subarray(500));
  await expect.poll(() => listFiles(ui.at('out'))).toEqual(['Gameboy/Early.gb', 'Gameboy/Late.gb']);
  await expect(page.getByRole('region', { name: 'Games' }).getByText('Late').first()).toBeVisible();
});
