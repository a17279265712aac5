import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { appCommand } from '../../scripts/runtime/index.ts';
import { dat, rom, writeFiles } from '../support/collection.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const KEY = 'an-api-key-of-some-length';

test('the app is at home on a desktop', async ({ ui }) => {
  const { bytes } = testRom('Gameboy');
  const slow = Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [`Game ${at}.gb`, rom(`${at}`, 1 << 20).map((byte) => byte & 3)]),
  );
  writeFiles(ui.at('roms'), slow);
  writeFiles(ui.folder, {
    ...Object.fromEntries(['First', 'Second #2?', 'Third'].map((name) => [`loose/${name}.gb`, bytes])),
    'dats/gb.dat': dat('Game Boy', slow),
    'more.dat': dat('Game Gear', {}),
    'notes.txt': 'No game.',
    'home/window/placement.json': JSON.stringify({ x: -9000, y: 40, width: 1000, height: 600, isMaximised: false }),
  });
  ui.writeSettings({ verbs: ['copy', 'zip'], top: `[api]\nport = 0\nkey = "${KEY}"` });
  const page = await ui.start({ args: [ui.at('loose/First.gb')] });
  const inMain = (work, given?) => ui.app.evaluate(work, given);
  const ofWindow = (method) => inMain(({ BrowserWindow }, name) => BrowserWindow.getAllWindows()[0][name](), method);
  const choose = (id) => inMain(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
  const playing = (title) => expect(page.getByRole('region', { name: `Playing ${title}` })).toBeVisible();
  const logged = () => fs.readFileSync(path.join(ui.home, 'logs/cartwright.log'), 'utf8');
  const dialog = page.getByRole('dialog');
  const session = await page.context().newCDPSession(page);
  const drag = async (types, ...names) => {
    const data = { items: [], files: names.map((name) => ui.at(name)), dragOperationsMask: 1 };
    for (const type of types) await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  };
  const drop = (...names) => drag(['dragEnter', 'dragOver', 'drop'], ...names);

  await test.step('a ROM opens from the arguments, from a second start, and as macOS asks', async () => {
    await playing('First');
    expect((await ofWindow('getBounds')).x).toBeGreaterThanOrEqual(0);
    const { executable, args, env } = appCommand();
    const second = spawn(executable, [...args, pathToFileURL(ui.at('loose/Second #2?.gb')).href], {
      env: { ...env, CARTWRIGHT_HOME: ui.home },
      stdio: 'ignore',
    });
    expect(await once(second, 'exit')).toEqual([0, null]);
    await playing('Second #2?');
    await inMain(({ app }, file) => app.emit('open-file', { preventDefault() {} }, file), ui.at('loose/Third.gb'));
    await playing('Third');
    expect(await inMain(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('sort').enabled)).toBe(false);
    await choose('stopGame');
    await expect(page.getByRole('navigation')).toBeVisible();
  });

  await test.step('what is dropped is played, listed or sorted', async () => {
    await drag(['dragEnter', 'dragOver'], 'loose');
    await expect(page.getByText('Drop games, folders or DATs')).toBeVisible();
    await ui.checkScreen('desktop-dragging');
    await drag(['drop'], 'loose');
    await expect(dialog).toContainText('1 folder');
    await ui.checkScreen('desktop-dropped');
    await ui.button('Add to the library').click();
    await expect(page.getByText('Third').first()).toBeVisible();
    await drop('notes.txt');
    await expect(dialog).toContainText('This cannot be played');
    await ui.button('Cancel').click();
    await choose('history');
    await drop('more.dat');
    await ui.button('Add to the sort').click();
    await expect(page.getByTestId('command')).toContainText('more.dat');
  });

  await test.step('the menu leads to About, and is gone in full screen', async () => {
    await page.keyboard.press('Shift');
    await choose('find');
    await expect(page.getByRole('searchbox')).toBeFocused();
    await choose('about');
    await ui.button(/^7-Zip/).click();
    await expect(page.getByRole('region', { name: /The licence of 7-Zip/ })).toContainText('Igor Pavlov');
    await ui.checkScreen('desktop-about');
    await ui.button(/^Libraries/).click();
    const electron = `Electron ${await ui.app.evaluate(() => process.versions.electron)}`;
    for (const name of [electron, 'Node.js', 'chdman,', '@fontsource', '@vue/runtime-core', 'smol-toml', 'tweetnacl'])
      await expect(ui.button(new RegExp(`^${name}`))).toBeVisible();
    await expect(ui.button(/^(vitest|eslint) /)).toHaveCount(0);
    for (const isFull of [true, false]) {
      await page.keyboard.press('F11');
      await expect.poll(() => ofWindow('isMenuBarVisible')).toBe(!isFull);
    }
  });

  await test.step('a sort shows on the task bar, and quitting asks', async () => {
    await inMain(({ BrowserWindow, dialog }) => {
      const [window] = BrowserWindow.getAllWindows();
      const set = window.setProgressBar.bind(window);
      Object.assign(globalThis, { shares: [], asked: [] });
      window.setProgressBar = (share) => (globalThis.shares.push(share), set(share));
      dialog.showMessageBox = async (_, { message }) => ({ response: globalThis.asked.push(message) > 1 ? 1 : 0 });
    });
    await choose('sort');
    await ui.button(/^Preview/).click();
    await ui.button('Apply').click();
    await expect.poll(logged, { intervals: [20] }).toContain('Job: apply');
    await inMain(({ app }) => app.quit());
    await expect.poll(() => inMain(() => globalThis.asked)).toEqual(['Files are being sorted.']);
    await expect.poll(() => inMain(() => globalThis.shares.at(-1)), { timeout: 60_000 }).toBe(-1);
    expect(await inMain(() => globalThis.shares.some((share) => share > 0 && share < 1))).toBe(true);
  });

  await test.step('faults are logged without secrets, and a crashed page comes back', async () => {
    await inMain((_, key) => void setTimeout(() => globalThis.missing[key]), KEY);
    await expect(page.getByText(/Something went wrong/)).toBeVisible();
    await page.evaluate(() => void Promise.reject(new Error('Lost in the page')));
    await expect.poll(logged).toContain('In the window: Error: Lost in the page');
    await expect.poll(() => ui.errors.splice(0)).toEqual(['Lost in the page']);
    await inMain(({ app }, file) => app.emit('open-file', { preventDefault() {} }, file), ui.at('loose/First.gb'));
    await playing('First');
    await inMain(({ BrowserWindow }) => {
      const [window] = BrowserWindow.getAllWindows();
      window.setBounds({ x: 30, y: 50, width: 1100, height: 700 });
      process.kill(window.webContents.getOSProcessId(), 'SIGKILL');
    });
    // Playwright does not follow a page into its next process.
    const text = () =>
      inMain(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        return webContents.isCrashed() ? '' : webContents.executeJavaScript('document.body.innerText');
      });
    await expect.poll(logged).toContain("A page's process ended");
    await expect.poll(text).toMatch(/Library[^]*The window crashed/);
    expect(logged()).toMatch(/Uncaught: TypeError.*\[hidden\]/);
    expect(logged()).not.toContain(KEY);
  });

  await ui.stop();
  const placement = JSON.parse(fs.readFileSync(path.join(ui.home, 'window/placement.json'), 'utf8'));
  expect(placement).toMatchObject({ width: 1100, height: 700, isMaximised: false });
});
