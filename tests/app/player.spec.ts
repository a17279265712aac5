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

async function open(ui, files) {
  ui.writeSettings();
  writeFiles(ui.at('roms'), files);
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  const added = spawnSync(process.execPath, [path.join(root, 'bin/cartwright.js'), 'library', 'add', ui.at('roms')], {
    env,
  });
  expect(added.status, String(added.stderr)).toBe(0);
  await ui.start();
  await ui.pad.plug();
}

const framesRun = (ui) => ui.page.evaluate(() => document.querySelector('iframe')?.contentWindow.core?.frames ?? 0);

async function runFrames(ui, count) {
  const until = (await framesRun(ui)) + count;
  await ui.page.waitForFunction(
    (until) => document.querySelector('iframe')?.contentWindow.core?.frames >= until,
    until,
  );
}

/** The colour in the middle of the picture, a few frames from now. */
async function colour(ui, frames = 6) {
  await runFrames(ui, frames);
  return ui.page.getByRole('img', { name: 'The picture of' }).evaluate((canvas) => {
    const [red, green, blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    if (blue > red + 60 && blue > green) return 'blue';
    if (red > blue + 60 && green > blue + 60 && Math.abs(red - green) < 70) return 'yellow';
    if (red > green + 60) return 'red';
    if (green > red + 60) return 'green';
    return green < 80 ? 'dark' : 'light';
  });
}

/** Waits for a wave on the way to the speakers. */
async function hearsSound(ui) {
  const ear = await ui.page.evaluateHandle(() => {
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

const item = (ui, name) => ui.page.getByRole('menuitem', { name });

async function choose(ui, ...names) {
  if (!(await ui.page.getByRole('menu').isVisible())) await ui.page.keyboard.press('F12');
  for (const name of names) await item(ui, name).click();
}

async function quit(ui) {
  await choose(ui, 'Quit');
  await expect(ui.page.locator('iframe')).toHaveCount(0);
}

/** The Game Boy's A, which the test ROM counts. */
async function pressA(ui) {
  await ui.pad.hold('east');
  await runFrames(ui, 3);
  await ui.pad.release('east');
  await runFrames(ui, 3);
}

function batteryFile(ui) {
  const folder = path.join(ui.home, 'saves');
  const name = fs.existsSync(folder) && fs.readdirSync(folder).find((file) => /^[^.]+\.srm$/.test(file));
  return name ? path.join(folder, name) : undefined;
}
const savedCount = (ui) => batteryFile(ui) && fs.readFileSync(batteryFile(ui))[0];

test('a direction that was held in the game does not steer the menu', async ({ ui }) => {
  await open(ui, romFile('Gameboy'));
  await ui.play('Test Gameboy');
  await ui.pad.hold('down');
  await runFrames(ui, 6);
  await ui.page.keyboard.press('F12');
  const menu = ui.page.getByRole('menu');
  await expect(menu).toBeVisible();
  // A held direction would have repeated by then.
  await ui.pad.waitForReadAfter(600);
  await expect(ui.page.locator('html')).toHaveAttribute('data-device', 'keys');
  await ui.pad.release('down');
  await ui.pad.press('down', 'south');
  await expect(menu).toHaveAccessibleName('Save state');
});

test('every console boots, sounds and answers the pad', async ({ ui }) => {
  const cores = JSON.parse(fs.readFileSync(path.join(root, 'out/cores/cores.json'), 'utf8'));
  const isFree = cores.every(({ isNonCommercial }) => !isNonCommercial);
  const systems = TEST_SYSTEMS.filter((system) => !isFree || !['SNES', 'Genesis'].includes(system));
  // A search for NES would find Genesis too.
  const title = (system) => `Probe${system}Cart`;
  await open(ui, Object.assign({}, ...systems.map((system) => romFile(system, title(system)))));
  for (const system of systems) {
    await test.step(system, async () => {
      expect((await ui.play(title(system))).error).toBeUndefined();
      expect(await ui.page.evaluate(async () => (await window.cartwright.call('playerGame')).value.system)).toBe(
        system,
      );
      const [rest, held] = system === 'Gameboy' ? ['light', 'dark'] : ['blue', 'red'];
      expect(await colour(ui, 40)).toBe(rest);
      await ui.pad.hold('right');
      expect(await colour(ui)).toBe(held);
      if (!SILENT.includes(system)) await hearsSound(ui);
      await choose(ui, 'Save state', 'Slot 1');
      await expect(ui.page.getByText('Saved in slot 1.')).toBeVisible();
      await ui.pad.release('right');
      await ui.page.keyboard.press('Escape');
      await choose(ui, 'Load state', 'Slot 1');
      await expect(ui.page.getByRole('menu')).toBeHidden();
      expect(await colour(ui)).toBe(rest);
      await quit(ui);
    });
  }
  expect(fs.readdirSync(path.join(ui.home, 'screenshots/last'))).toHaveLength(systems.length);
});

test('a zipped game takes the keyboard and a second pad', async ({ ui }) => {
  await open(ui, { 'Zipped.zip': zip(romFile('NES', 'Zipped')) });
  const second = ui.newPad(1, { id: 'Another Pad' });
  await second.plug();
  await ui.play('Zipped');
  expect(await colour(ui, 20)).toBe('blue');
  await ui.page.keyboard.down('ArrowRight');
  expect(await colour(ui)).toBe('red');
  await ui.page.keyboard.up('ArrowRight');
  await ui.pad.press('south');
  // A first press right after another pad's is taken for that pad showing up twice.
  await runFrames(ui, 20);
  await second.hold('right');
  expect(await colour(ui)).toBe('green');
});

test('the pad alone saves and loads a state, and the menu pauses and keeps its buttons', async ({ ui }) => {
  await open(ui, romFile('GameboyColor'));
  await ui.play('Test GameboyColor');
  await runFrames(ui, 30);
  await pressA(ui);
  expect(await colour(ui)).toBe('green');

  await ui.pad.press('menu');
  const pausedAt = await framesRun(ui);
  await ui.pad.press('down', 'south', 'south');
  await expect(item(ui, 'Slot 1').locator('img')).toBeVisible();
  await ui.pad.press('east');
  expect(await framesRun(ui)).toBe(pausedAt);
  // Back is also the Game Boy's A.
  await ui.pad.hold('east');
  expect(await colour(ui, 10)).toBe('green');
  await ui.pad.release('east');
  await runFrames(ui, 2);

  await pressA(ui);
  expect(await colour(ui)).toBe('yellow');
  await ui.pad.press('menu', 'down', 'down', 'south', 'south');
  await expect(ui.page.getByRole('menu')).toBeHidden();
  expect(await colour(ui)).toBe('green');

  const [states] = fs.globSync(path.join(ui.home, 'states/*/gambatte'));
  fs.writeFileSync(path.join(states, '1.state'), rom('not a state'));
  await choose(ui, 'Load state', 'Slot 1');
  await expect(ui.page.getByText('could not read that state')).toBeVisible();
});

test('a battery save is imported, written during play, and survives a restart', async ({ ui }) => {
  const beside = Buffer.alloc(8192, 0xff).fill(Buffer.from([1, 0xc7]), 0, 2);
  await open(ui, { ...romFile('GameboyColor'), 'Test GameboyColor.sav': beside });
  await ui.play('Test GameboyColor');
  expect(await colour(ui, 30)).toBe('green');
  await pressA(ui);
  await expect.poll(() => savedCount(ui)).toBe(2);
  await pressA(ui);
  await pressA(ui);
  expect(await colour(ui)).toBe('green');
  await ui.stop();
  expect(savedCount(ui)).toBe(4);

  await ui.start();
  await ui.pad.plug();
  await ui.play('Test GameboyColor');
  await expect(item(ui, 'Resume where you left off')).toBeVisible();
  await ui.checkScreen('player-offer');
  await choose(ui, 'Start afresh');
  expect(await colour(ui, 30)).toBe('green');
  await pressA(ui);
  await quit(ui);

  await ui.play('Test GameboyColor');
  await item(ui, 'Resume where you left off').click();
  await expect(ui.page.getByRole('menu')).toBeHidden();
  expect(await colour(ui, 1)).toBe('yellow');
  await quit(ui);

  // A save that came from elsewhere wins over the state.
  fs.writeFileSync(batteryFile(ui), beside);
  await ui.play('Test GameboyColor');
  expect(await colour(ui, 30)).toBe('green');
  expect(fs.readFileSync(ui.at('roms/Test GameboyColor.sav'))).toEqual(beside);
});

test('a ROM that does not load, and a missing BIOS, get our own words', async ({ ui }) => {
  await open(ui, { 'Broken.nes': rom('rubbish', 40_000), 'Floppy.fds': rom('disk', 65_500) });
  expect((await ui.play('Floppy')).error.message).toContain(`disksys.rom in ${path.join(ui.home, 'bios')}`);
  await ui.play('Broken');
  await expect(ui.page.getByRole('dialog', { name: 'Broken cannot be played' })).toContainText(
    'FCEUmm could not load it',
  );
  await ui.checkScreen('player-failed');
  await ui.pad.press('south');
  await expect(ui.page.locator('iframe')).toHaveCount(0);
  expect(['saves', 'states'].filter((folder) => fs.existsSync(path.join(ui.home, folder)))).toEqual([]);
});

test('the menu changes the picture, the core and the speed', async ({ ui }) => {
  await open(ui, romFile('Gameboy'));
  const { page } = ui;
  await ui.play('Test Gameboy');
  await runFrames(ui, 30);
  const size = async () => {
    const { width, height } = await page.getByRole('img', { name: 'The picture of' }).boundingBox();
    return [width, height];
  };
  expect(await size()).toEqual([800, 720]);
  await ui.checkScreen('player');

  await page.mouse.move(300, 300);
  await ui.button(/^Menu/).click();
  await choose(ui, 'Take a screenshot');
  await expect(page.getByText('Saved as')).toBeVisible();
  const [shot] = fs.globSync(path.join(ui.home, 'screenshots/Test Gameboy *.png'));
  expect(fs.readFileSync(shot).readUInt32BE(16)).toBe(480);

  for (const [width, height] of [
    [3840, 2160],
    [1280, 720],
  ]) {
    await ui.resize(width, height);
    await ui.checkScreen(`player-menu-${height}`);
    for (const [name, action] of [
      ['Save state', 'Slot 2'],
      ['Load state'],
      ['Picture', 'Scanlines'],
      ['Core options'],
    ]) {
      await choose(ui, name, ...(action ? [action] : []));
      await ui.checkScreen(`player-${name.split(' ')[0].toLowerCase()}-${height}`);
      await page.keyboard.press('Escape');
    }
  }

  await ui.resize(1280, 700);
  await choose(ui, 'Picture', 'Integer scale');
  await expect.poll(size).toEqual([640, 576]);
  await choose(ui, 'Aspect', 'Aspect');
  await expect.poll(size).toEqual([768, 576]);
  await page.keyboard.press('Escape');

  await choose(ui, 'Core options', ...Array(4).fill('GB colorization'), 'GB internal palette');
  await expect(item(ui, 'GB colorization')).toContainText('internal');
  await page.keyboard.press('Escape');
  await choose(ui, 'Fast-forward', 'Resume');
  await expect(page.getByRole('menu')).toBeHidden();
  await expect(page.getByText('2×')).toBeVisible();
  // The Game Boy Pocket's tint, where it was white.
  await runFrames(ui, 6);
  const blue = await page
    .locator('.picture canvas')
    .evaluate((canvas) => canvas.getContext('2d').getImageData(80, 72, 1, 1).data[2]);
  expect(blue).toBeLessThan(200);
  await choose(ui, 'Reset');
  await runFrames(ui, 10);
  await quit(ui);

  await ui.play('Test Gameboy');
  await item(ui, 'Start afresh').click();
  await runFrames(ui, 5);
  await choose(ui, 'Core options');
  await expect(item(ui, 'GB colorization')).toContainText('internal');
});

test('only the core’s page may compile WebAssembly, and it has no bridge', async ({ ui }) => {
  await open(ui, romFile('NES'));
  await ui.play('Test NES');
  await runFrames(ui, 1);
  const policies = await ui.page.frames()[1].evaluate(async () => ({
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

test('the cores’ licences are shown', async ({ ui }) => {
  ui.writeSettings();
  await ui.start();
  await ui.go('Settings');
  await ui.button('About').click();
  await ui.button(/mGBA/).click();
  await expect(ui.page.getByRole('region', { name: 'The licence of mGBA' })).toContainText('Mozilla Public License');
  await ui.checkScreen('core-licences');
});
