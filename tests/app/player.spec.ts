import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { rom, writeFiles, zip } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { TEST_SYSTEMS, testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const SILENT = ['SNES', 'TurboGrafx16'];

const romFile = (system, title = `Test ${system}`) => ({
  [title + path.extname(testRom(system).name)]: testRom(system).bytes,
});

async function open(desk, files) {
  desk.settle();
  writeFiles(desk.at('roms'), files);
  const env = { ...process.env, CARTWRIGHT_HOME: desk.home };
  const added = spawnSync(process.execPath, [path.join(root, 'bin/cartwright.js'), 'library', 'add', desk.at('roms')], {
    env,
  });
  expect(added.status, String(added.stderr)).toBe(0);
  await desk.start();
  await desk.pad.plug();
}

const framesRun = (desk) => desk.page.evaluate(() => document.querySelector('iframe')?.contentWindow.core?.frames ?? 0);

async function runFrames(desk, count) {
  const until = (await framesRun(desk)) + count;
  await desk.page.waitForFunction(
    (until) => document.querySelector('iframe')?.contentWindow.core?.frames >= until,
    until,
  );
}

/** The colour in the middle of the picture, a few frames from now. */
async function colour(desk, frames = 6) {
  await runFrames(desk, frames);
  return desk.page.getByRole('img', { name: 'The picture of' }).evaluate((canvas) => {
    const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    if (blue > red + 60 && blue > green) return 'blue';
    if (red > blue + 60 && green > blue + 60 && Math.abs(red - green) < 70) return 'yellow';
    if (red > green + 60) return 'red';
    if (green > red + 60) return 'green';
    return green < 80 ? 'dark' : 'light';
  });
}

/** Waits for a wave on the way to the speakers. */
async function hearsSound(desk) {
  const ear = await desk.page.evaluateHandle(() => {
    const { sound } = document.querySelector('iframe').contentWindow.core;
    return sound.connect(sound.context.createAnalyser());
  });
  const swing = (analyser) => {
    const samples = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    return Math.max(...samples) - Math.min(...samples);
  };
  await expect.poll(() => ear.evaluate(swing), { intervals: [50] }).toBeGreaterThan(0.01);
}

const item = (desk, name) => desk.page.getByRole('menuitem', { name });

async function choose(desk, ...names) {
  if (!(await desk.page.getByRole('menu').isVisible())) await desk.page.keyboard.press('F12');
  for (const name of names) await item(desk, name).click();
}

async function quit(desk) {
  await choose(desk, 'Quit');
  await expect(desk.page.locator('iframe')).toHaveCount(0);
}

/** The Game Boy's A, which the test ROM counts. */
async function pressA(desk) {
  await desk.pad.hold('east');
  await runFrames(desk, 3);
  await desk.pad.release('east');
  await runFrames(desk, 3);
}

function batteryFile(desk) {
  const folder = path.join(desk.home, 'saves');
  const name = fs.existsSync(folder) && fs.readdirSync(folder).find((file) => /^[^.]+\.srm$/.test(file));
  return name ? path.join(folder, name) : undefined;
}
const savedCount = (desk) => batteryFile(desk) && fs.readFileSync(batteryFile(desk))[0];

test('a direction that was held in the game does not steer the menu', async ({ desk }) => {
  await open(desk, romFile('Gameboy'));
  await desk.play('Test Gameboy');
  await desk.pad.hold('down');
  await runFrames(desk, 6);
  await desk.page.keyboard.press('F12');
  const menu = desk.page.getByRole('menu');
  // Longer than the wait before a first repeat.
  await desk.page.waitForTimeout(600);
  await expect(desk.page.locator('html')).toHaveAttribute('data-device', 'keys');
  await desk.pad.release('down');
  await desk.pad.press('down', 'south');
  await expect(menu).toHaveAccessibleName('Save state');
});

test('every console boots, sounds and answers the pad', async ({ desk }) => {
  const cores = JSON.parse(fs.readFileSync(path.join(root, 'out/cores/cores.json'), 'utf8'));
  const isFree = cores.every(({ isNonCommercial }) => !isNonCommercial);
  const systems = TEST_SYSTEMS.filter((system) => !isFree || !['SNES', 'Genesis'].includes(system));
  // A search for NES would find Genesis too.
  const title = (system) => `Probe${system}Cart`;
  await open(desk, Object.assign({}, ...systems.map((system) => romFile(system, title(system)))));
  for (const system of systems) {
    await test.step(system, async () => {
      expect((await desk.play(title(system))).error).toBeUndefined();
      expect(await desk.page.evaluate(async () => (await window.cartwright.call('playerGame')).value.system)).toBe(
        system,
      );
      const [rest, held] = system === 'Gameboy' ? ['light', 'dark'] : ['blue', 'red'];
      expect(await colour(desk, 40)).toBe(rest);
      await desk.pad.hold('right');
      expect(await colour(desk)).toBe(held);
      if (!SILENT.includes(system)) await hearsSound(desk);
      await choose(desk, 'Save state', 'Slot 1');
      await expect(desk.page.getByText('Saved in slot 1.')).toBeVisible();
      await desk.pad.release('right');
      await desk.page.keyboard.press('Escape');
      await choose(desk, 'Load state', 'Slot 1');
      await expect(desk.page.getByRole('menu')).toBeHidden();
      expect(await colour(desk)).toBe(rest);
      await quit(desk);
    });
  }
  expect(fs.readdirSync(path.join(desk.home, 'screenshots/last'))).toHaveLength(systems.length);
});

test('a zipped game takes the keyboard and a second pad', async ({ desk }) => {
  await open(desk, { 'Zipped.zip': zip(romFile('NES', 'Zipped')) });
  const second = desk.newPad(1, { id: 'Another Pad' });
  await second.plug();
  await desk.play('Zipped');
  expect(await colour(desk, 20)).toBe('blue');
  await desk.page.keyboard.down('ArrowRight');
  expect(await colour(desk)).toBe('red');
  await desk.page.keyboard.up('ArrowRight');
  await desk.pad.press('south');
  // A first press right after another pad's is taken for that pad showing up twice.
  await runFrames(desk, 20);
  await second.hold('right');
  expect(await colour(desk)).toBe('green');
});

test('the pad alone saves and loads a state, and the menu pauses and keeps its buttons', async ({ desk }) => {
  await open(desk, romFile('GameboyColor'));
  await desk.play('Test GameboyColor');
  await runFrames(desk, 30);
  await pressA(desk);
  expect(await colour(desk)).toBe('green');

  await desk.pad.press('menu');
  const pausedAt = await framesRun(desk);
  await desk.pad.press('down', 'south', 'south');
  await expect(item(desk, 'Slot 1').locator('img')).toBeVisible();
  await desk.pad.press('east');
  expect(await framesRun(desk)).toBe(pausedAt);
  // Back is also the Game Boy's A.
  await desk.pad.hold('east');
  expect(await colour(desk, 10)).toBe('green');
  await desk.pad.release('east');
  await runFrames(desk, 2);

  await pressA(desk);
  expect(await colour(desk)).toBe('yellow');
  await desk.pad.press('menu', 'down', 'down', 'south', 'south');
  await expect(desk.page.getByRole('menu')).toBeHidden();
  expect(await colour(desk)).toBe('green');

  const [states] = fs.globSync(path.join(desk.home, 'states/*/gambatte'));
  fs.writeFileSync(path.join(states, '1.state'), rom('not a state'));
  await choose(desk, 'Load state', 'Slot 1');
  await expect(desk.page.getByText('could not read that state')).toBeVisible();
});

test('a battery save is imported, written during play, and survives a restart', async ({ desk }) => {
  const beside = Buffer.alloc(8192, 0xff).fill(Buffer.from([1, 0xc7]), 0, 2);
  await open(desk, { ...romFile('GameboyColor'), 'Test GameboyColor.sav': beside });
  await desk.play('Test GameboyColor');
  expect(await colour(desk, 30)).toBe('green');
  await pressA(desk);
  await expect.poll(() => savedCount(desk)).toBe(2);
  await pressA(desk);
  await pressA(desk);
  expect(await colour(desk)).toBe('green');
  await desk.stop();
  expect(savedCount(desk)).toBe(4);

  await desk.start();
  await desk.pad.plug();
  await desk.play('Test GameboyColor');
  await expect(item(desk, 'Resume where you left off')).toBeVisible();
  await desk.look('player-offer');
  await choose(desk, 'Start afresh');
  expect(await colour(desk, 30)).toBe('green');
  await pressA(desk);
  await quit(desk);

  await desk.play('Test GameboyColor');
  await item(desk, 'Resume where you left off').click();
  await expect(desk.page.getByRole('menu')).toBeHidden();
  expect(await colour(desk, 1)).toBe('yellow');
  await quit(desk);

  // A save that came from elsewhere wins over the state.
  fs.writeFileSync(batteryFile(desk), beside);
  await desk.play('Test GameboyColor');
  expect(await colour(desk, 30)).toBe('green');
  expect(fs.readFileSync(desk.at('roms/Test GameboyColor.sav'))).toEqual(beside);
});

test('a ROM that does not load, and a missing BIOS, get our own words', async ({ desk }) => {
  await open(desk, { 'Broken.nes': rom('rubbish', 40_000), 'Floppy.fds': rom('disk', 65_500) });
  expect((await desk.play('Floppy')).error.message).toContain(`disksys.rom in ${path.join(desk.home, 'bios')}`);
  await desk.play('Broken');
  await expect(desk.page.getByRole('dialog', { name: 'Broken cannot be played' })).toContainText(
    'FCEUmm could not load it',
  );
  await desk.look('player-failed');
  await desk.pad.press('south');
  await expect(desk.page.locator('iframe')).toHaveCount(0);
  expect(['saves', 'states'].filter((folder) => fs.existsSync(path.join(desk.home, folder)))).toEqual([]);
});

test('the menu changes the picture, the core and the speed', async ({ desk }) => {
  await open(desk, romFile('Gameboy'));
  const { page } = desk;
  await desk.play('Test Gameboy');
  await runFrames(desk, 30);
  const size = async () => {
    const { width, height } = await page.getByRole('img', { name: 'The picture of' }).boundingBox();
    return [width, height];
  };
  expect(await size()).toEqual([800, 720]);
  await desk.look('player');

  await page.mouse.move(300, 300);
  await desk.button(/^Menu/).click();
  await choose(desk, 'Take a screenshot');
  await expect(page.getByText('Saved as')).toBeVisible();
  const [shot] = fs.globSync(path.join(desk.home, 'screenshots/Test Gameboy *.png'));
  expect(fs.readFileSync(shot).readUInt32BE(16)).toBe(480);

  for (const [width, height] of [
    [3840, 2160],
    [1280, 720],
  ]) {
    await desk.resize(width, height);
    await desk.look(`player-menu-${height}`);
    for (const [name, action] of [
      ['Save state', 'Slot 2'],
      ['Load state'],
      ['Picture', 'Scanlines'],
      ['Core options'],
    ]) {
      await choose(desk, name, ...(action ? [action] : []));
      await desk.look(`player-${name.split(' ')[0].toLowerCase()}-${height}`);
      await page.keyboard.press('Escape');
    }
  }

  await desk.resize(1280, 700);
  await choose(desk, 'Picture', 'Integer scale');
  await expect.poll(size).toEqual([640, 576]);
  await choose(desk, 'Aspect', 'Aspect');
  await expect.poll(size).toEqual([768, 576]);
  await page.keyboard.press('Escape');

  await choose(desk, 'Core options', ...Array(4).fill('GB colorization'), 'GB internal palette');
  await expect(item(desk, 'GB colorization')).toContainText('internal');
  await page.keyboard.press('Escape');
  await choose(desk, 'Fast-forward', 'Resume');
  await expect(page.getByRole('menu')).toBeHidden();
  await expect(page.getByText('2×')).toBeVisible();
  // The Game Boy Pocket's tint, where it was white.
  await runFrames(desk, 6);
  const blue = await page
    .locator('.picture canvas')
    .evaluate((canvas) => canvas.getContext('2d').getImageData(80, 72, 1, 1).data[2]);
  expect(blue).toBeLessThan(200);
  await choose(desk, 'Reset');
  await runFrames(desk, 10);
  await quit(desk);

  await desk.play('Test Gameboy');
  await item(desk, 'Start afresh').click();
  await runFrames(desk, 5);
  await choose(desk, 'Core options');
  await expect(item(desk, 'GB colorization')).toContainText('internal');
});

test('only the core’s page may compile WebAssembly, and it has no bridge', async ({ desk }) => {
  await open(desk, romFile('NES'));
  await desk.play('Test NES');
  await runFrames(desk, 1);
  const policies = await desk.page.frames()[1].evaluate(async () => ({
    hasBridge: 'cartwright' in window,
    core: (await fetch('/core.html')).headers.get('content-security-policy'),
    main: (await fetch('/index.html')).headers.get('content-security-policy'),
  }));
  expect(policies).toEqual({
    hasBridge: false,
    core: expect.stringContaining("'wasm-unsafe-eval'"),
    main: expect.not.stringContaining('unsafe'),
  });
});

test('the cores’ licences are shown', async ({ desk }) => {
  desk.settle();
  await desk.start();
  await desk.go('Settings');
  await desk.button('About').click();
  await desk.button(/mGBA/).click();
  await expect(desk.page.getByRole('region', { name: 'The licence of mGBA' })).toContainText('Mozilla Public License');
  await desk.look('core-licences');
});
