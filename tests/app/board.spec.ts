import fs from 'node:fs';
import path from 'node:path';

import { runInApp } from '../../src-main/cli/client.ts';
import { writeFiles } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const item = (desk, name) => desk.page.getByRole('menuitem', { name });
const picture = (desk) => desk.page.getByRole('img', { name: 'The picture of' });

/** In the middle half of the picture: how alike its even and odd rows are, and how many pixels are red. */
const measure = (desk) =>
  picture(desk).evaluate((canvas) => {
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
const evenness = async (desk) => (await measure(desk)).evenness;

async function run(desk, script) {
  expect((await runInApp(desk.home, script)).problem).toBeUndefined();
}

async function open(desk, files = {}) {
  desk.settle({ top: '[api]\nport = 0' });
  writeFiles(path.join(desk.home, 'games/MiST Board'), files);
  await desk.start();
}

const lessonFile = (id) => `version = 1\nlesson = "${id}"\n`;

test('the lessons are added, and one is played by pad and by token', async ({ desk }) => {
  desk.settle({ top: '[api]\nport = 0' });
  const page = await desk.start();
  const games = page.getByRole('region', { name: 'Games' }).getByRole('button');
  await expect(games).toHaveText([/Cartwheel/]);
  await desk.pad.plug();
  await desk.button('Board lessons').click();
  await desk.look('board-offer');
  await desk.button('Add the lessons').click();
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
  await desk.look('board-shelf');

  await desk.pad.choose(desk.button(/^Lesson 05/));
  await expect(page.getByRole('dialog').locator('.description')).not.toBeEmpty();
  await desk.look('board-details');
  await desk.pad.choose(desk.button('Play'));
  await expect.poll(() => evenness(desk)).toBeLessThan(0.8);
  await desk.pad.press('menu', 'down');
  await expect(page.locator('.item.current')).toContainText('Scanlines');
  await desk.pad.press('south');
  await expect.poll(() => evenness(desk)).toBeGreaterThan(0.95);
  await desk.look('board-osd');
  await item(desk, 'About').click();
  await desk.look('board-about');
  await desk.pad.press('east');
  await item(desk, 'Quit').click();
  await expect(picture(desk)).toBeHidden();

  await run(desk, '@MiSTBoard/Lesson 05 - On-screen display');
  await expect.poll(() => evenness(desk)).toBeGreaterThan(0.95);
  await run(desk, '**control:save_state||**control:load_state||**screenshot||**input.keyboard:{f12}');
  await expect(item(desk, 'Scanlines')).toContainText('Off');
  expect(fs.readdirSync(path.join(desk.home, 'screenshots'))).toEqual([expect.stringMatching(/^Lesson 05.*\.png$/)]);
});

test('the mouse draws in lesson 9, lesson 10 serves its page, and lesson 8 sounds', async ({ desk }) => {
  await open(desk, {
    'Paint.lesson': lessonFile('9'),
    'Server.lesson': lessonFile('10'),
    'Song.lesson': lessonFile('8'),
  });
  const { page } = desk;
  await desk.play('Paint');
  const red = async () => (await measure(desk)).red;
  // The cursor has the brush's colour.
  await expect.poll(red).toBeGreaterThan(0);
  const cursor = await red();
  // Before the pointer lock, under which Playwright's moves have the wrong length.
  for (const movementY of [0, -60, 90, -90, 60]) {
    await picture(desk).dispatchEvent('mousemove', { movementX: 60, movementY, buttons: 1 });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await expect.poll(red).toBeGreaterThan(cursor + 1000);
  await desk.look('board-paint');
  await page.mouse.click(600, 340);
  await expect.poll(() => page.evaluate(() => !!document.pointerLockElement)).toBe(true);
  await page.keyboard.press('Escape');
  await expect.poll(() => page.evaluate(() => !!document.pointerLockElement)).toBe(false);

  await desk.play('Server');
  await expect(page.getByRole('img', { name: 'The picture of Server' })).toBeVisible();
  await desk.app.evaluate(({ shell }) => (shell.openExternal = async (url) => void (globalThis.opened = url)));
  await page.keyboard.press('F12');
  await item(desk, 'Open in browser').click();
  const opened = () => desk.app.evaluate(() => globalThis.opened);
  await expect.poll(opened).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(await opened())).text()).toMatch(/<h1/i);
  await desk.look('board-server');

  // Only sound that has been playing can run dry.
  await desk.play('Song');
  await run(desk, '**input.gamepad:{a}{b}{a}{b}||**control:pause');
  await expect(page.getByRole('region', { name: 'Playing Song' })).not.toHaveAttribute('data-underruns', '0');
  await desk.pad.plug();
  await desk.pad.press('menu');
  await item(desk, 'Play a song').hover();
  await desk.pad.press('south');
  await expect(page.getByRole('dialog', { name: 'Choose a .ym song' })).toBeVisible();
});

test("the user's own ROM is debugged and reloaded, and a bad one is explained", async ({ desk }) => {
  // ld hl,NNNN; inc a; jr -3
  const program = (high) => Buffer.from([0x21, 0x34, high, 0x3c, 0x18, 0xfd]);
  await open(desk, {
    'lesson7b/Counter.rom': program(0x12),
    'lesson7b/counter.c': 'no game',
    'Huge.bin': Buffer.alloc(100_000, 1),
  });
  const { page } = desk;
  expect((await desk.play('Huge')).error.message).toMatch(/Huge\.bin: too large/);
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveCount(2);

  await desk.button(/^Counter/).click();
  await expect(desk.button('7b')).toHaveAttribute('aria-pressed', 'true');
  await desk.button('7c').click();
  await desk.look('board-own-rom');
  await desk.button('Play').click();
  await expect(picture(desk)).toBeVisible();
  await page.keyboard.press('F12');
  await item(desk, 'About').click();
  await expect(page.getByRole('dialog')).toContainText('Lesson 07c');
  await page.keyboard.press('Escape');
  await item(desk, 'Debug').click();

  await expect(page.getByTestId('hl')).toHaveText('1234');
  // The pause may fall on either instruction of the loop, and the listing starts there.
  await expect(page.getByTestId('pc')).toHaveText(/000[34]/);
  if ((await page.getByTestId('pc').textContent()).includes('0004')) await desk.button('Step').click();
  await desk.button(/inc a/).first().click();
  await desk.button('Step').click();
  await expect(page.getByTestId('pc')).toHaveText('0004');
  await desk.button('Run').click();
  await expect(page.getByTestId('pc')).toHaveText('0003');
  await desk.button('Step').click();
  await expect(page.getByTestId('pc')).toHaveText('0004');
  await page.getByLabel('Memory address').fill('0');
  await expect(page.getByRole('group', { name: 'Memory' })).toContainText('21 34 12 3c 18 fd');
  await desk.button('Dump').click();
  await expect(page.getByRole('complementary')).toContainText('Saved as');
  await desk.look('board-debug');

  await desk.button(/^Clear the breakpoint/).click();
  await desk.button('Record').click();
  await desk.button('Next frame').click();
  await desk.button('Stop').click();
  await expect(page.getByRole('complementary')).toContainText('.rec');
  const recordings = path.join(desk.home, 'board/recordings');
  await desk.answerDialog(path.join(recordings, fs.readdirSync(recordings)[0]));
  await desk.button('Replay').click();
  await expect(desk.button('Pause')).toBeVisible();
  fs.writeFileSync(path.join(desk.home, 'games/MiST Board/lesson7b/Counter.rom'), program(0x56));
  await expect(page.getByTestId('hl')).toHaveText('5634');
});
