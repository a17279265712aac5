import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const COUNTER = 'GameboyColor/Counter.gbc||**delay:media_ready||**delay:700';

async function open(ui) {
  ui.writeSettings();
  const files = { 'Counter.gbc': testRom('GameboyColor').bytes, 'Broken.nes': rom('rubbish', 40_000) };
  writeFiles(ui.at('roms'), files);
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  const cli = [path.join(root, 'bin/cartwright.js'), 'library', 'add', ui.at('roms')];
  expect(spawnSync(process.execPath, cli, { env }).status).toBe(0);
  await ui.start();
}

async function problemOf(ui, script) {
  const { value, error } = await ui.page.evaluate((text) => window.cartwright.call('runScript', text), script);
  return error?.message ?? value.problem;
}
const run = async (ui, script) => expect(await problemOf(ui, script), script).toBeUndefined();

function shows(ui, expected) {
  const colour = (canvas) => {
    const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    if (blue > red + 60) return 'blue';
    if (red > green + 60) return 'red';
    return green > red + 60 ? 'green' : green > blue + 60 ? 'yellow' : 'other';
  };
  return expect.poll(() => ui.page.getByRole('img', { name: 'The picture of' }).evaluate(colour)).toBe(expected);
}

const filesAt = (ui, pattern) => fs.globSync(path.join(ui.home, pattern));

/** The test ROM counts the presses of A in its battery's memory. */
async function count(ui) {
  await run(ui, '**control:save_ram');
  return fs.readFileSync(filesAt(ui, 'saves/*.srm').find((file) => /^[^.]+\.srm$/.test(path.basename(file))))[0];
}

test('a token’s buttons and keys change the picture, and none is lost on a slow machine', async ({ ui }) => {
  await open(ui);
  expect(await problemOf(ui, 'NES/Broken.nes||**delay:media_ready')).toContain('FCEUmm could not load it');
  await run(ui, `${COUNTER}||**input.gamepad:A`);
  await shows(ui, 'green');
  await run(ui, '**input.keyboard:x{ctrl+x}');
  await shows(ui, 'yellow');

  // The user's own pad goes on working.
  await ui.pad.plug();
  await ui.pad.hold('right');
  await run(ui, '**input.gamepad:>A');
  await shows(ui, 'red');
  await ui.pad.release('right');
  await shows(ui, 'blue');

  await ui.page.evaluate(() => {
    window.requestAnimationFrame = (draw) => setTimeout(() => draw(performance.now()), 100);
    window.cancelAnimationFrame = (timer) => clearTimeout(timer);
  });
  await run(ui, '**input.gamepad:{a*5}?speed=0||**input.text:xx');
  expect(await count(ui)).toBe(10);

  await run(ui, '**input.coinp2:2||**screenshot');
  expect(fs.readFileSync(filesAt(ui, 'screenshots/Counter *.png')[0]).readUInt32BE(16)).toBe(480);
});

test('a token works the menu and the controls, but cannot replace a slot', async ({ ui }) => {
  await open(ui);
  const { page } = ui;
  const menu = page.getByRole('menu');
  await run(ui, `${COUNTER}||**input.gamepad:A||**input.key:88||**input.keyboard:{down}{enter}{enter}?speed=0`);
  await expect(page.getByText('Saved in slot 1.')).toBeVisible();
  const slot = () => fs.readFileSync(filesAt(ui, 'states/*/gambatte/1.state')[0]);
  const saved = slot();

  await run(ui, '**input.keyboard:{esc}{esc}x?speed=0||**control:save_state||**input.gamepad:A{menu}VBB?speed=0');
  await expect(page.getByText('Slot 1 is in use.')).toBeVisible();
  expect(slot()).toEqual(saved);
  await page.keyboard.press('Enter');
  await expect.poll(slot).not.toEqual(saved);

  await run(ui, '**control:resume||**control:resume');
  await expect(menu).toBeHidden();
  await shows(ui, 'blue');
  await run(ui, '**control:load_state');
  await shows(ui, 'yellow');
  for (const script of [
    '**control:pause||**control:pause',
    '**control:toggle_pause',
    '**input.gamepad:{select+start}',
  ]) {
    await run(ui, script);
    await expect(menu).toBeVisible();
    await run(ui, '**control:toggle_menu');
    await expect(menu).toBeHidden();
  }
  await run(ui, '**control:fast_forward||**control:reset');
  await expect(page.getByText('4×')).toBeVisible();
  expect(await problemOf(ui, '**control:rewind')).toContain('no control named "rewind"');

  await run(ui, '**input.keyboard:{f12}{down}{down}{enter}');
  await expect(page.getByRole('menuitem', { name: 'Quick slot' })).toBeVisible();
  await ui.checkScreen('player-quick-slot');

  // What follows Quit goes nowhere, and least of all to the library.
  expect(await problemOf(ui, '**input.keyboard:{esc}{f12}{f12}{up}{enter}{enter}{enter}')).toBe('The game has ended.');
  await expect(page.locator('iframe')).toHaveCount(0);
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await run(ui, 'GameboyColor/Counter.gbc');
  expect(await problemOf(ui, '**control:reset')).toContain('Choose whether to resume');
  await run(ui, '**input.keyboard:{enter}||**delay:media_ready||**control:stop');
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('a token cannot answer a question that is in front of the game', async ({ ui }) => {
  await open(ui);
  await run(ui, COUNTER);
  await ui.page.evaluate(() => {
    const app = document.querySelector('[data-v-app]').__vue_app__.config.globalProperties.$pinia._s.get('app');
    app.confirm({ title: 'Allow it?', text: 'A question for the user.', yes: 'Allow' });
  });
  const question = ui.page.getByRole('dialog', { name: 'Allow it?' });
  await expect(question).toBeVisible();
  await run(ui, '**input.keyboard:{enter}{tab}{space}{esc}{right}{enter}||**input.gamepad:<BA');
  for (const script of ['**input.keyboard:{f12}', '**input.gamepad:{menu}', '**control:toggle_menu'])
    expect(await problemOf(ui, script)).toContain('while a dialog is open');
  await expect(question).toBeVisible();
  expect(await count(ui)).toBe(1);
});
