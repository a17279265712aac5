import fs from 'node:fs';
import path from 'node:path';

import { runInApp } from '../../src-main/cli/client.ts';
import { writeFiles } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const item = (ui, name) => ui.page.getByRole('menuitem', { name });
const picture = (ui) => ui.page.getByRole('img', { name: 'The picture of' });

/** In the middle half of the picture: how alike its even and odd rows are, and how many pixels are red. */
const measure = (ui) =>
  picture(ui).evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, canvas.height / 4, canvas.width, canvas.height / 2);
    const rows = [0, 0];
    let red = 0;
    for (let at = 0; at < data.length; at += 4) {
      const light = data[at] + data[at + 1] + data[at + 2];
      rows[Math.floor(at / 4 / width) % 2] += light;
      if (data[at] > data[at + 1] + 60) red++;
    }
    return { evenness: Math.min(...rows) / Math.max(...rows), red };
  });
const evenness = async (ui) => (await measure(ui)).evenness;

async function run(ui, script) {
  expect((await runInApp(ui.home, script)).problem).toBeUndefined();
}

async function open(ui, files = {}) {
  ui.writeSettings({ top: '[api]\nport = 0' });
  writeFiles(path.join(ui.home, 'games/MiST Board'), files);
  await ui.start();
}

const lessonFile = (id) => `version = 1\nlesson = "${id}"\n`;

test('the lessons are added, and one is played by pad and by token', async ({ ui }) => {
  ui.writeSettings({ top: '[api]\nport = 0' });
  const page = await ui.start();
  const games = page.getByRole('region', { name: 'Games' }).getByRole('button');
  await expect(games).toHaveText([/Cartwheel/]);
  await ui.pad.plug();
  await ui.button('Board lessons').click();
  await ui.checkScreen('board-offer');
  await ui.button('Add the lessons').click();
  await expect(page.getByRole('status').filter({ hasText: '15 games' })).toBeVisible({ timeout: 30_000 });
  await expect(games.first()).toContainText('Lesson 01');
  await expect
    .poll(() =>
      games
        .nth(9)
        .locator('img.picture')
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await ui.checkScreen('board-shelf');

  await ui.pad.choose(ui.button(/^Lesson 05/));
  await expect(page.getByRole('dialog').locator('.description')).not.toBeEmpty();
  await ui.checkScreen('board-details');
  await ui.pad.choose(ui.button('Play'));
  await expect.poll(() => evenness(ui)).toBeLessThan(0.8);
  await ui.pad.press('menu', 'down');
  await expect(page.locator('.item.current')).toContainText('Scanlines');
  await ui.pad.press('south');
  await expect.poll(() => evenness(ui)).toBeGreaterThan(0.95);
  await ui.checkScreen('board-osd');
  await item(ui, 'About').click();
  await ui.checkScreen('board-about');
  await ui.pad.press('east');
  await item(ui, 'Quit').click();
  await expect(picture(ui)).toBeHidden();

  await run(ui, '@MiSTBoard/Lesson 05 - On-screen display');
  await expect.poll(() => evenness(ui)).toBeGreaterThan(0.95);
  await run(ui, '**control:save_state||**control:load_state||**screenshot||**input.keyboard:{f12}');
  await expect(item(ui, 'Scanlines')).toContainText('Off');
  expect(fs.readdirSync(path.join(ui.home, 'screenshots'))).toEqual([expect.stringMatching(/^Lesson 05.*\.png$/)]);
});

test('the mouse draws in lesson 9, lesson 10 serves its page, and lesson 8 sounds', async ({ ui }) => {
  await open(ui, {
    'Paint.lesson': lessonFile('9'),
    'Server.lesson': lessonFile('10'),
    'Song.lesson': lessonFile('8'),
  });
  const { page } = ui;
  await ui.play('Paint');
  const red = async () => (await measure(ui)).red;
  // The cursor has the brush's colour.
  await expect.poll(red).toBeGreaterThan(0);
  const cursor = await red();
  // Before the pointer lock, under which Playwright's moves have the wrong length.
  for (const movementY of [0, -60, 90, -90, 60]) {
    await picture(ui).dispatchEvent('mousemove', { movementX: 60, movementY, buttons: 1 });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await expect.poll(red).toBeGreaterThan(cursor + 1000);
  await ui.checkScreen('board-paint');
  await page.mouse.click(600, 340);
  await expect.poll(() => page.evaluate(() => !!document.pointerLockElement)).toBe(true);
  await page.keyboard.press('Escape');
  await expect.poll(() => page.evaluate(() => !!document.pointerLockElement)).toBe(false);

  await ui.play('Server');
  await expect(page.getByRole('img', { name: 'The picture of Server' })).toBeVisible();
  await ui.app.evaluate(({ shell }) => (shell.openExternal = async (url) => void (globalThis.opened = url)));
  await page.keyboard.press('F12');
  await item(ui, 'Open in browser').click();
  const opened = () => ui.app.evaluate(() => globalThis.opened);
  await expect.poll(opened).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(await opened())).text()).toMatch(/<h1/i);
  await ui.checkScreen('board-server');

  // Only sound that has been playing can run dry.
  await ui.play('Song');
  await run(ui, '**input.gamepad:{a}{b}{a}{b}||**control:pause');
  await expect(page.getByRole('region', { name: 'Playing Song' })).not.toHaveAttribute('data-underruns', '0');
  await ui.pad.plug();
  await ui.pad.press('menu');
  await item(ui, 'Play a song').hover();
  await ui.pad.press('south');
  await expect(page.getByRole('dialog', { name: 'Choose a .ym song' })).toBeVisible();
});

test("the user's own ROM is debugged and reloaded, and a bad one is explained", async ({ ui }) => {
  // ld hl,NNNN; inc a; jr -3
  const program = (high) => Buffer.from([0x21, 0x34, high, 0x3c, 0x18, 0xfd]);
  await open(ui, {
    'lesson7b/Counter.rom': program(0x12),
    'lesson7b/counter.c': 'no game',
    'Huge.bin': Buffer.alloc(100_000, 1),
  });
  const { page } = ui;
  expect((await ui.play('Huge')).error.message).toMatch(/Huge\.bin: too large/);
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveCount(2);

  await ui.button(/^Counter/).click();
  await expect(ui.button('7b')).toHaveAttribute('aria-pressed', 'true');
  await ui.button('7c').click();
  await ui.checkScreen('board-own-rom');
  await ui.button('Play').click();
  await expect(picture(ui)).toBeVisible();
  await page.keyboard.press('F12');
  await item(ui, 'About').click();
  await expect(page.getByRole('dialog')).toContainText('Lesson 07c');
  await page.keyboard.press('Escape');
  await item(ui, 'Debug').click();

  await expect(page.getByTestId('hl')).toHaveText('1234');
  // The pause may fall on either instruction of the loop, and the listing starts there.
  await expect(page.getByTestId('pc')).toHaveText(/000[34]/);
  if ((await page.getByTestId('pc').textContent()).includes('0004')) await ui.button('Step').click();
  await ui.button(/inc a/).first().click();
  await ui.button('Step').click();
  await expect(page.getByTestId('pc')).toHaveText('0004');
  await ui.button('Run').click();
  await expect(page.getByTestId('pc')).toHaveText('0003');
  await ui.button('Step').click();
  await expect(page.getByTestId('pc')).toHaveText('0004');
  await page.getByLabel('Memory address').fill('0');
  await expect(page.getByRole('group', { name: 'Memory' })).toContainText('21 34 12 3c 18 fd');
  await ui.button('Dump').click();
  await expect(page.getByRole('complementary')).toContainText('Saved as');
  await ui.checkScreen('board-debug');

  await ui.button(/^Clear the breakpoint/).click();
  await ui.button('Record').click();
  await ui.button('Next frame').click();
  await ui.button('Stop').click();
  await expect(page.getByRole('complementary')).toContainText('.rec');
  const recordings = path.join(ui.home, 'board/recordings');
  await ui.answerDialog(path.join(recordings, fs.readdirSync(recordings)[0]));
  await ui.button('Replay').click();
  await expect(ui.button('Pause')).toBeVisible();
  fs.writeFileSync(path.join(ui.home, 'games/MiST Board/lesson7b/Counter.rom'), program(0x56));
  await expect(page.getByTestId('hl')).toHaveText('5634');
});
