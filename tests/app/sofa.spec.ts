import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { listFiles, untidyCollection, writeFiles, zip } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

/** A sorted library of 36 made-up titles, our own game, and a Game Boy test ROM in a zip. */
function withLibrary(ui, settings) {
  untidyCollection(ui.folder);
  ui.writeSettings(settings);
  writeFiles(ui.at('out/Gameboy'), {
    'Zebra Test (World).zip': zip({ 'Zebra Test (World).gb': testRom('Gameboy').bytes }),
  });
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  for (const args of [
    ['--profile', 'Card'],
    ['library', 'add', ui.at('out')],
  ]) {
    execFileSync(process.execPath, [`${root}/out/main/cli.js`, ...args], { env, stdio: 'pipe' });
  }
}

async function sitDown(ui, options) {
  const page = await ui.start(options);
  await ui.pad.plug();
  return page;
}

const focused = (ui) => ui.page.locator(':focus');

/** The Game Boy test ROM's shade: its count of presses of A, or `right` while that is held. */
const shade = (ui) => () =>
  ui.page.getByRole('img', { name: 'The picture of' }).evaluate((canvas) => {
    const [, green, , opacity] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    return opacity ? ['right', 2, 1, 0][Math.round(green / 85)] : undefined;
  });

/** Waits until the game has run a few more frames, and so has seen the pad as it is now. */
async function runFrames(ui) {
  const frames = () => ui.page.evaluate(() => document.querySelector('iframe').contentWindow.core.frames);
  await expect.poll(frames).toBeGreaterThan((await frames()) + 2);
}

async function inOsd(ui, ...names) {
  if (!(await ui.page.getByRole('menu').isVisible())) await ui.pad.press('menu');
  for (const name of names) {
    const item = ui.page.getByRole('menuitem', { name }).first();
    await item.waitFor();
    const isCurrent = () =>
      item.evaluate(
        (element) =>
          element === document.activeElement ||
          element.id === document.activeElement.getAttribute('aria-activedescendant'),
      );
    for (let steps = 0; steps < 20 && !(await isCurrent()); steps++) await ui.pad.press('down');
    await ui.pad.press('south');
  }
}

test('with only a pad: browse, search, play, save, load, quit, and find the battery save after a restart', async ({
  ui,
}) => {
  withLibrary(ui);
  let page = await sitDown(ui);
  const { pad } = ui;
  await expect(ui.button('All games 38')).toBeVisible();
  await pad.press('down');
  await expect(focused(ui)).toHaveAccessibleName(/^Café Racer/);
  await expect(page.getByRole('img', { name: 'Verified dump' }).first()).toBeVisible({ timeout: 30_000 });
  await pad.press('r2', 'r2');
  await expect(focused(ui)).toHaveAccessibleName(/^Harbour Lights/);
  await pad.press('west', 'right', 'up');
  await expect(ui.button('Favourites 1')).toBeVisible();
  await expect(page.getByRole('contentinfo', { name: 'Button hints' })).toContainText('Favourite');
  await pad.press('left');
  await expect(page.getByText('H', { exact: true })).toHaveCount(0);
  await ui.checkScreenAtBothSizes('sofa-library');
  await pad.press('south');
  await ui.checkScreenAtBothSizes('sofa-game');
  await pad.press('east', 'start');
  await ui.checkScreen('sofa-filters');
  await pad.press('east', 'north');
  await pad.type('zeb');
  await expect(page.getByText('1 game', { exact: true })).toBeVisible();
  await ui.checkScreenAtBothSizes('sofa-keyboard');
  await pad.press('start');
  await pad.choose(ui.button(/^Zebra Test/));
  await expect(focused(ui)).toHaveText('Play');
  await pad.press('south');

  await expect.poll(shade(ui)).toBe(0);
  await pad.hold('right');
  await expect.poll(shade(ui)).toBe('right');
  await pad.release('right');
  const pressA = async (count) => {
    await pad.hold('east');
    await expect.poll(shade(ui)).toBe(count);
    await pad.release('east');
    await runFrames(ui);
  };
  await pressA(1);
  await inOsd(ui, 'Save state', 'Slot 1');
  await expect(page.getByText('Saved in slot 1.')).toBeVisible();
  while (await page.getByRole('menu').isVisible()) await pad.press('east');
  // The game ignores the button that closed the menu until it has run a frame without it.
  await runFrames(ui);
  await pressA(2);
  await inOsd(ui, 'Load state', 'Slot 1');
  await expect.poll(shade(ui)).toBe(1);
  await inOsd(ui, 'Quit');
  await expect(focused(ui)).toHaveAccessibleName(/^Zebra Test/);

  await ui.stop();
  // Renamed, and without its states, only the battery save can bring the count back.
  fs.renameSync(ui.at('out/Gameboy/Zebra Test (World).zip'), ui.at('out/Gameboy/Zebra Trial (World).zip'));
  fs.rmSync(ui.at('home/states'), { recursive: true });
  page = await sitDown(ui);
  await expect(page.getByText('Zebra Test')).toHaveCount(0);
  await pad.press('down');
  await pad.choose(ui.button('Recent 1'));
  await pad.choose(ui.button(/^Zebra Trial/));
  await expect(page.getByTestId('played')).toContainText('Played for');
  await pad.press('south');
  await expect.poll(shade(ui)).toBe(1);
});

test('a newcomer has a game to play at once', async ({ ui }) => {
  const page = await sitDown(ui);
  await ui.pad.press('right');
  await ui.pad.choose(ui.button('Just let me play'));
  await ui.pad.choose(ui.button(/^Cartwheel/));
  await expect
    .poll(() =>
      page
        .getByRole('dialog')
        .locator('img')
        .last()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await ui.checkScreen('cartwheel');
  await ui.pad.press('south');
  const colours = () =>
    page
      .getByRole('img', { name: 'The picture of Cartwheel' })
      .evaluate(
        (canvas) =>
          new Set(new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer))
            .size,
      );
  await expect.poll(colours).toBeGreaterThan(5);
  await ui.checkScreen('cartwheel-playing');
});

test('with only a pad: choose folders, sort, and undo', async ({ ui }) => {
  untidyCollection(ui.folder);
  fs.mkdirSync(ui.at('out'));
  const page = await sitDown(ui, { env: { HOME: ui.folder } });
  const { pad } = ui;
  await pad.press('south');
  for (const [button, folder] of [
    ['Add ROM folder', 'roms'],
    ['Add DAT folder', 'dats'],
    ['Choose destination', 'out'],
  ]) {
    await pad.choose(ui.button(button));
    await expect(page.getByTestId('picker-path')).toContainText(ui.folder);
    if (folder !== 'roms') await pad.press('north');
    await pad.goTo(ui.button(folder));
    if (folder === 'out') await ui.checkScreen('sofa-picker');
    await pad.press('south');
    await expect(page.getByTestId('picker-path')).toHaveText(ui.at(folder));
    await pad.press('start');
  }
  const oneRom = page.getByRole('switch', { name: /^One game, one ROM/ });
  await pad.choose(oneRom);
  await expect(oneRom).not.toBeChecked();
  await pad.choose(oneRom);
  await pad.choose(ui.button('Preview'));
  await pad.choose(ui.button(/^SNES 12 files/));
  await ui.checkScreen('sofa-sort');
  await pad.choose(ui.button('Apply'));
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  expect(listFiles(ui.at('out'))).toHaveLength(36);

  await pad.press('r1');
  await pad.choose(ui.button('Have 12'));
  await pad.press('r1');
  await pad.choose(ui.button('Undo run 1'));
  await pad.choose(page.getByRole('dialog').getByRole('button', { name: 'Undo' }));
  await expect(page.getByText('Undone', { exact: true })).toBeVisible();
  expect(listFiles(ui.at('out'))).toEqual([]);
});

test('pads come and go, count once, and can be remapped', async ({ ui }) => {
  ui.writeSettings();
  const page = await sitDown(ui);
  const pad = ui.pad;
  const echo = ui.newPad(1, { id: 'Echo', mapping: '' });
  const second = ui.newPad(2, { id: 'Arcade Stick' });
  for (const one of [echo, second]) await one.plug();
  await pad.pressWith(echo, 'l1');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Settings');
  await pad.choose(ui.button('Pads and screen'));
  // A press just after another pad's would count as its echo.
  await pad.waitForReadAfter(200);
  await second.press('l3');
  await expect(page.getByRole('group', { name: /^Player/ })).toHaveText([
    /Player 1.*Test Pad/,
    /Player 2.*Arcade Stick/,
  ]);

  await pad.choose(page.getByRole('group', { name: 'Player 2' }).getByRole('button', { name: 'Remap' }));
  await second.press('up', 'down', 'left', 'right');
  await ui.checkScreen('sofa-remap');
  // The two main buttons swapped, and none of the last five.
  await second.press('east', 'south', 'west', 'north', 'l1', 'r1', 'up', 'up', 'up', 'up', 'up');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await second.goTo(page.getByRole('switch', { name: /^Full screen/ }));
  await ui.checkScreen('settings-pads');
  await second.press('east');
  await expect(page.getByRole('switch', { name: /^Full screen/ })).toBeChecked();
  await expect
    .poll(() => fs.readFileSync(ui.at('home/settings.toml'), 'utf8'))
    .toMatch(/fullScreen = true[^]*south = "b1"/);
  await second.unplug();
  await expect(page.getByText("Player 2's pad was disconnected.")).toBeVisible();
});

test("Debian's RetroArch is found, launched and stopped, and the menu ignores the pad meanwhile", async ({ ui }) => {
  withLibrary(ui);
  const quiet = ['video_driver', 'audio_driver', 'input_driver', 'input_joypad_driver']
    .map((key) => `${key} = "null"\n`)
    .join('');
  writeFiles(ui.folder, {
    '.config/retroarch/retroarch.cfg': `${quiet}pause_nonactive = "false"\nconfig_save_on_exit = "false"\n`,
  });
  const page = await sitDown(ui, { env: { HOME: ui.folder, XDG_CONFIG_HOME: ui.at('.config') } });
  const { pad } = ui;
  const retroArchs = () =>
    fs.readdirSync('/proc').filter((pid) => {
      try {
        return (
          fs.readFileSync(`/proc/${pid}/maps`, 'utf8').includes('gambatte_libretro') &&
          fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(ui.folder)
        );
      } catch {
        return false;
      }
    });

  await pad.press('l1');
  await ui.checkScreen('settings');
  await pad.choose(ui.button('Emulators'));
  await expect(page.getByText(/Found at .*retroarch, with/)).toBeVisible();
  await pad.choose(ui.button('Add a command'));
  await pad.choose(
    page.getByRole('group', { name: 'Game Boy', exact: true }).getByRole('button', { name: 'RetroArch (Gambatte)' }),
  );
  await ui.checkScreen('settings-emulators');
  await pad.choose(ui.button('About'));
  await ui.checkScreen('settings-about');
  await pad.press('r1');
  await page.getByRole('searchbox').fill('zebra');
  await pad.choose(ui.button(/^Zebra Test/));
  await pad.choose(ui.button('Play'));

  await expect(page.getByText(/^Playing in RetroArch \(Gambatte\)/)).toBeVisible();
  await expect.poll(retroArchs).toHaveLength(1);
  await ui.checkScreen('external-game');
  await pad.press('r1', 'south', 'down', 'east', 'west', 'south');
  expect(retroArchs()).toHaveLength(1);
  await pad.hold('select', 'start');
  await expect(focused(ui)).toHaveAccessibleName(/^Zebra Test/);
  await pad.release('select', 'start');
  expect(retroArchs()).toEqual([]);
  await expect(ui.button('Favourites 0')).toBeVisible();
  await pad.press('south');
  await expect(page.getByTestId('played')).toContainText(/Played for \d+ seconds/);
});
