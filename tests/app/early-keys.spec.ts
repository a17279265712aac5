// A key that is pressed while a game starts on a slow machine is not lost.
import { writeFiles } from '../support/collection.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const picture = (ui) => ui.page.getByRole('img', { name: 'The picture of' });

test('the board shows no picture until it takes keys, and F12 before that opens its menu', async ({ ui }) => {
  ui.writeSettings();
  writeFiles(ui.home, { 'games/MiST Board/Menu.lesson': 'version = 1\nlesson = "5"\n' });
  const page = await ui.start();
  const slots = await ui.holdCalls('boardSlots');
  await ui.play('Menu');
  await slots.waitForCall();
  // The board is running, and has sent its first picture.
  await ui.call('boardWait', { run: 1, frames: 10 });
  expect.soft(await picture(ui).isVisible()).toBe(false);

  await page.keyboard.press('F12');
  await slots.release();
  await expect(page.getByRole('menuitem', { name: 'Scanlines' })).toBeVisible();
  await expect(picture(ui)).toBeVisible();
});

test('F12 while the built-in player is starting opens its menu', async ({ ui }) => {
  ui.writeSettings();
  writeFiles(ui.home, { 'games/Gameboy/Slow.gb': testRom('Gameboy').bytes });
  const page = await ui.start();
  const slots = await ui.holdCalls('playerSlots');
  await ui.play('Slow');
  await slots.waitForCall();

  await page.keyboard.press('F12');
  await slots.release();
  await page.getByRole('menuitem', { name: 'Quit' }).click();
  await expect(picture(ui)).toBeHidden();
});
