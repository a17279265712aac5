import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { fillLibrary } from '../../bench/library.ts';
import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

const PICTURE = `${root}/resources/game/cover.png`;

async function withFolder(ui, files, settings) {
  writeFiles(ui.at('drive'), files);
  ui.writeSettings({ dat: [], ...settings });
  const page = await ui.start();
  await ui.go('Settings');
  await ui.answerDialog(ui.at('drive'));
  await ui.button('Add folder').click();
  await ui.go('Library');
  return page;
}

const widthOf = (locator) => () =>
  locator
    .locator('img')
    .last()
    .evaluate((image) => image.naturalWidth);

test('the library follows its folder, and keeps the favourites of an unplugged drive', async ({ ui }) => {
  const page = await withFolder(ui, {
    'snes/Tidepool (USA).sfc': rom('t'),
    'snes/Tidepool (Japan) (Beta).sfc': rom('j'),
  });
  await ui.button(/^Tidepool/).click();
  await expect(page.getByRole('group', { name: 'Version' }).getByRole('button')).toHaveText(['USA', 'Japan · Beta']);
  await ui.button('Favourite').click();
  await expect(ui.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await page.keyboard.press('Escape');

  writeFiles(ui.at('drive'), { 'snes/<img src=x onerror=alert(1)> (Europe).sfc': rom('n') });
  await expect(ui.button(/^<img src=x onerror=alert/)).toBeVisible();
  await ui.button('Filters').click();
  await ui.button('Beta').click();
  await ui.button('Show 1 game').click();
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveText([/Tidepool/]);

  await ui.stop();
  fs.renameSync(ui.at('drive'), ui.at('elsewhere'));
  await ui.start();
  await ui.button('Favourites 1').click();
  await ui.button(/Offline.*Tidepool/).click();
  await expect(ui.button('Play')).toBeDisabled();
  await ui.checkScreen('library-offline');
});

test('the focus stays on its game when another arrives before it', async ({ ui }) => {
  await withFolder(ui, { 'snes/Tidepool.sfc': rom('t') });
  await ui.pad.plug();
  await ui.pad.press('down');
  await ui.pad.goTo(ui.button(/^Tidepool/));
  writeFiles(ui.at('drive'), { 'snes/Anchor.sfc': rom('a') });
  await expect(ui.button(/^Anchor/)).toBeVisible();
  await expect(ui.button(/^Tidepool/)).toBeFocused();
});

test('box art is fetched only when asked, and a wrong picture can be replaced', async ({ ui }) => {
  const asked = [];
  const server = http.createServer(({ url }, response) => {
    asked.push(decodeURIComponent(url));
    if (asked.at(-1).endsWith('Tidepool (USA).png')) response.end(fs.readFileSync(PICTURE));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const games = { 'snes/Tidepool (USA).sfc': rom('t'), 'snes/Unknown (USA).sfc': rom('u') };
  const page = await withFolder(ui, games, { top: `artworkSource = "http://127.0.0.1:${server.address().port}"` });
  await expect(ui.button(/^Tidepool/)).toBeVisible();
  expect(asked).toEqual([]);
  await ui.go('Settings');
  await ui.button('Get missing box art').click();
  await expect(page.getByText('1 picture downloaded. There are none for 1 more.')).toBeVisible();
  server.close();
  expect(asked).toContain('/Nintendo - Super Nintendo Entertainment System/Named_Boxarts/Tidepool (USA).png');
  await ui.go('Library');
  await expect.poll(widthOf(ui.button(/^Tidepool/))).toBeGreaterThan(0);

  await ui.button(/^Unknown/).click();
  await ui.answerDialog(PICTURE);
  await ui.button('Picture').click();
  await expect.poll(widthOf(page.getByRole('dialog'))).toBeGreaterThan(0);
  await ui.button('Remove my picture').click();
  await expect(page.getByRole('dialog').locator('img')).toHaveCount(0);
});

test('the grid draws the same few tiles wherever it is in a huge library, by keyboard too', async ({ ui }) => {
  ui.writeSettings({ dat: [] });
  // Taller than Chromium can lay out in one piece is what the scroll bar's own scale is for.
  fillLibrary(ui.home, 300_000);
  const page = await ui.start();
  const grid = page.getByRole('region', { name: 'Games' });
  const tiles = page.locator('[data-index]');
  const total = Number((await ui.button(/^All games/).textContent()).replace(/\D/g, ''));
  for (const share of [0.5, 1]) {
    await grid.evaluate((element, part) => element.scrollTo(0, element.scrollHeight * part), share);
    await expect
      .poll(async () => Number(await tiles.last().getAttribute('data-index')) / (total - 1))
      .toBeCloseTo(share, 2);
    await expect(tiles.last().locator('.name')).toBeAttached();
    expect(await tiles.count()).toBeLessThan(45);
  }
  await expect(page.locator(`[data-index="${total - 1}"]`)).toBeInViewport({ ratio: 0.9 });
  await tiles.last().focus();
  await page.keyboard.press('PageUp');
  await expect(page.locator(':focus')).not.toHaveAttribute('data-index', `${total - 1}`);
  await page.keyboard.press('ArrowUp');
  await expect(page.locator(':focus .name')).toHaveText(/^Y/);
  await expect(page.locator(':focus')).toBeInViewport({ ratio: 0.9 });
});
