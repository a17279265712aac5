import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { rom, writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { root } from '../support/shared.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';
import { openPhone, scanCode } from './phone.ts';

const ODD = `Café <img src=x> & "Co's"`;

function cli(ui, ...words) {
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  const { status, stderr } = spawnSync(process.execPath, [path.join(root, 'bin/cartwright.js'), ...words], { env });
  expect(status, String(stderr)).toBe(0);
}

/** The test ROM is red while Right is held. Otherwise each press of A gives it the next of three colours. */
function shows(ui, expected) {
  const colour = (canvas) => {
    const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    if (blue > red + 60) return 'blue';
    if (red > green + 60) return 'red';
    return green > red + 60 ? 'green' : green > blue + 60 ? 'yellow' : 'other';
  };
  return expect.poll(() => ui.page.getByRole('img', { name: 'The picture of' }).evaluate(colour)).toBe(expected);
}

test('a phone is paired by its code, finds a game, plays it, and is removed', async ({ ui }) => {
  ui.writeSettings({ top: '[api]\nport = 0' });
  const fillers = Array.from({ length: 50 }, (_, at) => [`nes/Moon Courier ${at + 10} (USA).nes`, rom(`${at}`)]);
  writeFiles(ui.at('roms'), {
    'Counter.gbc': testRom('GameboyColor').bytes,
    [`${ODD}.sfc`]: rom('odd'),
    ...Object.fromEntries(fillers),
  });
  cli(ui, 'library', 'add', ui.at('roms'));
  await ui.start();
  const link = await scanCode(ui);
  expect(link).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/phone\/#[\w-]{22}$/);
  const phone = await openPhone(ui, link);
  const { page, tap } = phone;
  await expect(ui.page.getByRole('list', { name: 'Paired phones' })).toContainText('Connected');
  await ui.checkScreen('phones-list');
  expect(page.url()).not.toContain('#');

  await expect(phone.button(/^Café/)).toContainText(ODD);
  await expect
    .poll(() =>
      phone
        .button(/^Cartwheel/)
        .locator('img')
        .evaluate((img) => img.naturalWidth),
    )
    .toBeGreaterThan(0);
  await phone.checkScreen('games');
  await tap('More');
  await expect(page.getByRole('listitem')).toHaveCount(5);
  await tap('Favourites');
  await expect(page.getByText('No favourites yet')).toBeVisible();
  await phone.checkScreen('empty');
  await tap('All');

  // The page shares the API's origin, and is still a page to it.
  const reached = await page.evaluate(async () => {
    const socket = new WebSocket(`ws://${location.host}/api`);
    const opened = new Promise((resolve) => (socket.onopen = socket.onerror = ({ type }) => resolve(type)));
    return [(await fetch('/run/**stop')).status, await opened];
  });
  expect(reached).toEqual([403, 'error']);

  await page.getByRole('searchbox').fill('count');
  await expect(page.getByRole('listitem')).toHaveCount(1);
  await tap(/^Counter/);
  await phone.checkScreen('game');
  await tap('Play on the computer');
  await expect(phone.now).toContainText('Counter');
  await shows(ui, 'blue');
  await phone.touch('right', 'A');
  await shows(ui, 'red');
  await phone.checkScreen('pad');
  await phone.lift();
  await shows(ui, 'green');
  await tap('Keys');
  await page.getByRole('textbox').pressSequentially('x');
  await shows(ui, 'yellow');
  await phone.touch('→');
  await shows(ui, 'red');
  await phone.checkScreen('keys');

  // The connection goes with a key down, and the page finds its own way back.
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    WebSocket.prototype.send = function () {
      WebSocket.prototype.send = send;
      this.close();
    };
  });
  await shows(ui, 'yellow');
  await phone.lift();
  await tap('Stop');
  await expect(phone.now).toContainText('Nothing is running');

  // Between games the pad steers the library, and nothing else.
  await page.reload();
  await tap('Pad');
  await phone.resize(760, 360);
  await phone.checkScreen('pad-wide');
  await ui.button('Pair a phone').focus();
  await tap('OK');
  await expect(ui.page.getByText('A phone steers only the library')).toBeVisible();
  await expect(ui.page.getByRole('dialog')).toHaveCount(0);
  await tap('Menu');
  await ui.button(/^Café/).focus();
  await tap('right');
  await expect(ui.button(/^Cartwheel/)).toBeFocused();
  await tap('OK');
  await expect(ui.button('Play')).toBeFocused();
  await tap('right');
  await expect(ui.button('Write token')).toBeFocused();
  await tap('OK');
  await tap('Back');
  await expect(ui.page.getByRole('dialog')).toHaveCount(0);

  await ui.page.evaluate(() => void window.cartwright.call('runScript', '**execute:true'));
  await expect(ui.button('Allow once')).toBeEnabled();
  await ui.button('Allow once').focus();
  await tap('OK');
  await expect(page.getByRole('alert')).toContainText('Answer it at the computer');
  await ui.button('Don’t allow').click();

  await phone.resize(390, 760);
  await ui.go('Settings');
  await ui.button('Phones').click();
  await ui.button('Remove Phone').click();
  await ui.button('Remove').click();
  await expect(page.getByRole('alert')).toContainText('This phone was removed');
  await phone.checkScreen('unpaired');
  await page.goto(link);
  await expect(page.getByRole('alert')).toContainText('That code has been used');
  await phone.close();
});

test('a phone sends a game to a MiSTer and starts it there', async ({ ui }) => {
  test.skip(!hasSshd, 'needs sshd');
  ui.writeSettings({ top: '[api]\nport = 0' });
  const mister = await startMister({ home: ui.home, files: { '_Console/Gameboy_20240101.rbf': 'core' } });
  try {
    await ui.start();
    const phone = await openPhone(ui, await scanCode(ui));
    await phone.tap(/^Cartwheel/);
    await phone.tap('Play on Den');
    await expect(phone.page.getByText('not on the MiSTer yet')).toBeVisible();
    await phone.checkScreen('mister-send');
    await phone.tap('Send it to Den and play');
    await expect(phone.now).toContainText(/Cartwheel.*Den/);
    await expect.poll(() => mister.commands).toEqual([expect.stringMatching(/\.mgl$/)]);
    expect(fs.globSync('games/*/Cartwheel*.gbc', { cwd: mister.card })).toHaveLength(1);
    await expect(phone.page.getByRole('status')).toContainText('Den has neither');
    await phone.checkScreen('mister-pad');
    await phone.tap('Stop');
    await expect(phone.now).toContainText('Nothing is running');
    await expect.poll(() => mister.commands[1]).toMatch(/menu\.rbf$/);

    await phone.tap('This computer');
    mister.link.isOff = true;
    mister.cut();
    await phone.tap('Den');
    await expect(phone.now).toContainText('cannot be reached');
    await phone.checkScreen('mister-off');
    await phone.close();
  } finally {
    await mister.close();
  }
});
