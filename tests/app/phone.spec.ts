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

function cli(desk, ...words) {
  const env = { ...process.env, CARTWRIGHT_HOME: desk.home };
  const { status, stderr } = spawnSync(process.execPath, [path.join(root, 'bin/cartwright.js'), ...words], { env });
  expect(status, String(stderr)).toBe(0);
}

/** The test ROM is red while Right is held. Otherwise each press of A gives it the next of three colours. */
function shows(desk, expected) {
  const colour = (canvas) => {
    const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    if (blue > red + 60) return 'blue';
    if (red > green + 60) return 'red';
    return green > red + 60 ? 'green' : green > blue + 60 ? 'yellow' : 'other';
  };
  return expect.poll(() => desk.page.getByRole('img', { name: 'The picture of' }).evaluate(colour)).toBe(expected);
}

test('a phone is paired by its code, finds a game, plays it, and is removed', async ({ desk }) => {
  desk.settle({ top: '[api]\nport = 0' });
  const fillers = Array.from({ length: 50 }, (_, at) => [`nes/Moon Courier ${at + 10} (USA).nes`, rom(`${at}`)]);
  writeFiles(desk.at('roms'), {
    'Counter.gbc': testRom('GameboyColor').bytes,
    [`${ODD}.sfc`]: rom('odd'),
    ...Object.fromEntries(fillers),
  });
  cli(desk, 'library', 'add', desk.at('roms'));
  await desk.start();
  const link = await scanCode(desk);
  expect(link).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/phone\/#[\w-]{22}$/);
  const phone = await openPhone(desk, link);
  const { page, tap } = phone;
  await expect(desk.page.getByRole('list', { name: 'Paired phones' })).toContainText('Connected');
  await desk.look('phones-list');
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
  await phone.look('games');
  await tap('More');
  await expect(page.getByRole('listitem')).toHaveCount(5);
  await tap('Favourites');
  await expect(page.getByText('No favourites yet')).toBeVisible();
  await phone.look('empty');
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
  await phone.look('game');
  await tap('Play on the computer');
  await expect(phone.now).toContainText('Counter');
  await shows(desk, 'blue');
  await phone.touch('right', 'A');
  await shows(desk, 'red');
  await phone.look('pad');
  await phone.lift();
  await shows(desk, 'green');
  await tap('Keys');
  await page.getByRole('textbox').pressSequentially('x');
  await shows(desk, 'yellow');
  await phone.touch('→');
  await shows(desk, 'red');
  await phone.look('keys');

  // The connection goes with a key down, and the page finds its own way back.
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    WebSocket.prototype.send = function () {
      WebSocket.prototype.send = send;
      this.close();
    };
  });
  await shows(desk, 'yellow');
  await phone.lift();
  await tap('Stop');
  await expect(phone.now).toContainText('Nothing is running');

  // Between games the pad steers the library, and nothing else.
  await page.reload();
  await tap('Pad');
  await phone.resize(760, 360);
  await phone.look('pad-wide');
  await desk.button('Pair a phone').focus();
  await tap('OK');
  await expect(desk.page.getByText('A phone steers only the library')).toBeVisible();
  await expect(desk.page.getByRole('dialog')).toHaveCount(0);
  await tap('Menu');
  await desk.button(/^Café/).focus();
  await tap('right');
  await expect(desk.button(/^Cartwheel/)).toBeFocused();
  await tap('OK');
  await expect(desk.button('Play')).toBeFocused();
  await tap('right');
  await expect(desk.button('Write token')).toBeFocused();
  await tap('OK');
  await tap('Back');
  await expect(desk.page.getByRole('dialog')).toHaveCount(0);

  await desk.page.evaluate(() => void window.cartwright.call('runScript', '**execute:true'));
  await expect(desk.button('Allow once')).toBeEnabled();
  await desk.button('Allow once').focus();
  await tap('OK');
  await expect(page.getByRole('alert')).toContainText('Answer it at the computer');
  await desk.button('Don’t allow').click();

  await phone.resize(390, 760);
  await desk.go('Settings');
  await desk.button('Phones').click();
  await desk.button('Remove Phone').click();
  await desk.button('Remove').click();
  await expect(page.getByRole('alert')).toContainText('This phone was removed');
  await phone.look('unpaired');
  await page.goto(link);
  await expect(page.getByRole('alert')).toContainText('That code has been used');
  await phone.close();
});

test('a phone sends a game to a MiSTer and starts it there', async ({ desk }) => {
  test.skip(!hasSshd, 'needs sshd');
  desk.settle({ top: '[api]\nport = 0' });
  const mister = await startMister({ home: desk.home, files: { '_Console/Gameboy_20240101.rbf': 'core' } });
  try {
    await desk.start();
    const phone = await openPhone(desk, await scanCode(desk));
    await phone.tap(/^Cartwheel/);
    await phone.tap('Play on Den');
    await expect(phone.page.getByText('not on the MiSTer yet')).toBeVisible();
    await phone.look('mister-send');
    await phone.tap('Send it to Den and play');
    await expect(phone.now).toContainText(/Cartwheel.*Den/);
    await expect.poll(() => mister.commands).toEqual([expect.stringMatching(/\.mgl$/)]);
    expect(fs.globSync('games/*/Cartwheel*.gbc', { cwd: mister.card })).toHaveLength(1);
    await expect(phone.page.getByRole('status')).toContainText('Den has neither');
    await phone.look('mister-pad');
    await phone.tap('Stop');
    await expect(phone.now).toContainText('Nothing is running');
    await expect.poll(() => mister.commands[1]).toMatch(/menu\.rbf$/);

    await phone.tap('This computer');
    mister.link.isOff = true;
    mister.cut();
    await phone.tap('Den');
    await expect(phone.now).toContainText('cannot be reached');
    await phone.look('mister-off');
    await phone.close();
  } finally {
    await mister.close();
  }
});
