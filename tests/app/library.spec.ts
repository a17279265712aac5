import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { fillLibrary } from '../../bench/library.ts';
import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

const PICTURE = `${root}/resources/game/cover.png`;

async function withFolder(desk, files, settings) {
  writeFiles(desk.at('drive'), files);
  desk.settle({ dat: [], ...settings });
  const page = await desk.start();
  await desk.go('Settings');
  await desk.answerDialog(desk.at('drive'));
  await desk.button('Add folder').click();
  await desk.go('Library');
  return page;
}

const widthOf = (locator) => () =>
  locator
    .locator('img')
    .last()
    .evaluate((image) => image.naturalWidth);

test('the library follows its folder, and keeps the favourites of an unplugged drive', async ({ desk }) => {
  const page = await withFolder(desk, {
    'snes/Tidepool (USA).sfc': rom('t'),
    'snes/Tidepool (Japan) (Beta).sfc': rom('j'),
  });
  await desk.button(/^Tidepool/).click();
  await expect(page.getByRole('group', { name: 'Version' }).getByRole('button')).toHaveText(['USA', 'Japan · Beta']);
  await desk.button('Favourite').click();
  await expect(desk.button('Favourite')).toHaveAttribute('aria-pressed', 'true');
  await page.keyboard.press('Escape');

  writeFiles(desk.at('drive'), { 'snes/<img src=x onerror=alert(1)> (Europe).sfc': rom('n') });
  await expect(desk.button(/^<img src=x onerror=alert/)).toBeVisible();
  await desk.button('Filters').click();
  await desk.button('Beta').click();
  await desk.button('Show 1 game').click();
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveText([/Tidepool/]);

  await desk.stop();
  fs.renameSync(desk.at('drive'), desk.at('elsewhere'));
  await desk.start();
  await desk.button('Favourites 1').click();
  await desk.button(/Offline.*Tidepool/).click();
  await expect(desk.button('Play')).toBeDisabled();
  await desk.look('library-offline');
});

test('the focus stays on its game when another arrives before it', async ({ desk }) => {
  await withFolder(desk, { 'snes/Tidepool.sfc': rom('t') });
  await desk.pad.plug();
  await desk.pad.press('down');
  await desk.pad.goTo(desk.button(/^Tidepool/));
  writeFiles(desk.at('drive'), { 'snes/Anchor.sfc': rom('a') });
  await expect(desk.button(/^Anchor/)).toBeVisible();
  await expect(desk.button(/^Tidepool/)).toBeFocused();
});

test('box art is fetched only when asked, and a wrong picture can be replaced', async ({ desk }) => {
  const asked = [];
  const server = http.createServer(({ url }, response) => {
    asked.push(decodeURIComponent(url));
    if (asked.at(-1).endsWith('Tidepool (USA).png')) response.end(fs.readFileSync(PICTURE));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const games = { 'snes/Tidepool (USA).sfc': rom('t'), 'snes/Unknown (USA).sfc': rom('u') };
  const page = await withFolder(desk, games, { top: `artworkSource = "http://127.0.0.1:${server.address().port}"` });
  await expect(desk.button(/^Tidepool/)).toBeVisible();
  expect(asked).toEqual([]);
  await desk.go('Settings');
  await desk.button('Get missing box art').click();
  await expect(page.getByText('1 picture downloaded. There are none for 1 more.')).toBeVisible();
  server.close();
  expect(asked).toContain('/Nintendo - Super Nintendo Entertainment System/Named_Boxarts/Tidepool (USA).png');
  await desk.go('Library');
  await expect.poll(widthOf(desk.button(/^Tidepool/))).toBeGreaterThan(0);

  await desk.button(/^Unknown/).click();
  await desk.answerDialog(PICTURE);
  await desk.button('Picture').click();
  await expect.poll(widthOf(page.getByRole('dialog'))).toBeGreaterThan(0);
  await desk.button('Remove my picture').click();
  await expect(page.getByRole('dialog').locator('img')).toHaveCount(0);
});

test('the grid draws the same few tiles wherever it is in a huge library, by keyboard too', async ({ desk }) => {
  desk.settle({ dat: [] });
  // Taller than Chromium can lay out in one piece is what the scroll bar's own scale is for.
  fillLibrary(desk.home, 300_000);
  const page = await desk.start();
  const [grid, tiles] = [page.getByRole('region', { name: 'Games' }), page.locator('[data-index]')];
  const total = Number((await desk.button(/^All games/).textContent()).replace(/\D/g, ''));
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
