// The whole path, on the package as apt installs it, for a user who is not root.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect, test } from '@playwright/test';

import { dat, listFiles, readFiles, rom, snapshot, untidyCollection, writeFiles } from '../support/collection.ts';
import { processTree, whyCannotInstall, TestInstall } from '../support/installed.ts';
import { startMister } from '../support/mister.ts';
import { startPcscd } from '../support/pcsc.ts';
import { startPn532 } from '../support/pn532.ts';
import { simulatedTag } from '../support/tags.ts';
import { testRom } from '../support/test-roms/index.ts';
import { AppDriver } from './fixture.ts';

const MENU_ENTRY = '/usr/share/applications/cartwright.desktop';
const PASSWORD = 'sew';
const GAME = testRom('GameboyColor');
const DISC = rom('disc', 2352 * 64);
const CUE = Buffer.from('FILE "Night Ferry (USA).bin" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:00:00\r\n');

/** The usual untidy collection, with a game that can be played in a 7z, and a disc as a CHD. */
function collect(ui) {
  untidyCollection(ui.folder);
  const disc = { 'Night Ferry (USA).cue': CUE, 'Night Ferry (USA).bin': DISC };
  writeFiles(ui.at('dats'), {
    'gbc.dat': dat('Nintendo - Game Boy Color', { [GAME.name]: GAME.bytes }),
    'psx.dat': dat('Sony - PlayStation', { 'Night Ferry (USA)': disc }),
  });
  writeFiles(ui.at('loose'), { ...disc, 'dump.bin': GAME.bytes });
  const options = { cwd: ui.at('loose'), stdio: 'pipe' };
  execFileSync('7z', ['a', '../roms/Downloads/colours.7z', 'dump.bin'], options);
  execFileSync('chdman', ['createcd', '-i', 'Night Ferry (USA).cue', '-o', '../roms/ferry.chd'], options);
}

/** A session bus with an unlocked key store, as a desktop has. */
async function startKeyStore(trial) {
  const { env, folder } = trial;
  const policy = '<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>';
  const config = `<busconfig><listen>${env.DBUS_SESSION_BUS_ADDRESS}</listen><policy context="default">${policy}</policy></busconfig>`;
  fs.writeFileSync(path.join(folder, 'bus.conf'), config);
  const start = (program, ...args) =>
    spawn(trial.launcher(program), args, {
      env: { ...env, XDG_RUNTIME_DIR: folder },
      stdio: ['pipe', 'pipe', 'ignore'],
    });
  const bus = start('dbus-daemon', '--config-file', 'bus.conf', '--print-address');
  await once(bus.stdout, 'data');
  const store = start('gnome-keyring-daemon', '--foreground', '--unlock', '--components=secrets');
  store.stdin.end('test');
  return () => [store, bus].forEach((child) => child.kill());
}

const proc = (pid, file) => fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');

async function expectSandbox(ui, uid) {
  const main = ui.app.process().pid;
  const renderer = await ui.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
  );
  expect(processTree(main)).toContain(renderer);
  expect(proc(main, 'status')).toMatch(new RegExp(`^Uid:\\t${uid}\\t${uid}\\t`, 'm'));
  expect(proc(renderer, 'status')).toMatch(/^NoNewPrivs:\t1$/m);
  const filters = (pid) => Number(/^Seccomp_filters:\t(\d+)/m.exec(proc(pid, 'status'))[1]);
  expect(filters(renderer)).toBeGreaterThan(filters(main));
  const namespace = (pid, kind) => fs.readlinkSync(`/proc/${pid}/ns/${kind}`);
  for (const kind of ['pid', 'net']) expect(namespace(renderer, kind)).not.toBe(namespace(main, kind));
  expect(fs.existsSync(`/proc/${renderer}/root/etc`), 'the page sees none of the disk').toBe(false);
  return namespace(renderer, 'user') === namespace(main, 'user') ? 'SUID helper' : 'user namespace';
}

async function sortForMister(ui) {
  const { page } = ui;
  await expect(page.getByRole('heading', { name: 'Welcome to Cartwright' })).toBeVisible();
  await ui.checkScreen('welcome');
  await ui.button('Sort my ROMs').click();
  await expect(ui.button('Preview')).toBeDisabled();
  await expect(
    page.getByRole('group', { name: 'Lay it out for' }).getByRole('button', { name: 'MiSTer' }),
  ).toHaveAttribute('aria-pressed', 'true');
  await ui.checkScreen('sort-empty');

  const folders = { 'Add ROM folder': 'roms', 'Add DAT folder': 'dats', 'Choose destination': 'out' };
  for (const [button, folder] of Object.entries(folders)) {
    await ui.answerDialog(ui.at(folder));
    await ui.button(button).click();
    await expect(page.getByTestId('command')).toContainText(ui.at(folder));
  }
  await expect(page.getByTestId('example')).toContainText(ui.at('out/Gameboy/Moon Courier (USA) (En).gb'));
  await ui.button('Move').click();
  await expect(page.getByRole('switch', { name: /^One game, one ROM/ })).toBeChecked();

  await ui.button('Preview').click();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText('39 files to write');
  await ui.button(/^Gameboy 13 files/).click();
  await expect(page.getByText('Café Racer (USA).gb')).toBeVisible();
  await ui.checkScreen('sort-preview');
  await ui.button('Left out 35').click();
  await ui.button(/^Damaged or unreadable/).click();
  await expect(page.getByText(/it was cut short/)).toBeVisible();
  await ui.button(/^Another version is preferred/).click();
  await ui.button(/^Game Boy \d+ files/).click();
  await expect(page.getByText('The preferred version is (USA)').first()).toBeVisible();
  await ui.checkScreen('sort-left-out');
  expect(fs.existsSync(ui.at('out'))).toBe(false);

  await ui.button('Apply').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  await ui.checkScreen('sort-done');
  const sorted = readFiles(ui.at('out'));
  expect(Object.keys(sorted)).toHaveLength(39);
  expect(listFiles(ui.at('roms'))).toHaveLength(35);
  // The best version that the user has, the American one being missing.
  expect(sorted['SNES/Moon Courier (Europe).sfc']).toEqual(rom('Moon Courier (Europe).sfc', 4096));
  expect(sorted[`Gameboy/${GAME.name}`]).toEqual(GAME.bytes);
  expect(Object.values(sorted)).toContainEqual(DISC);
}

async function browse(ui) {
  const { page } = ui;
  const tiles = page.getByRole('region', { name: 'Games' }).getByRole('button');
  await ui.button('Open the library').click();
  await expect(ui.button('All games 39')).toBeVisible();
  const cover = tiles.filter({ hasText: 'Cartwheel' }).locator('img.picture');
  await expect.poll(() => cover.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await ui.checkScreen('library');
  await page.getByRole('searchbox').fill('zzz');
  await expect(page.getByRole('heading', { name: 'No game matches' })).toBeVisible();
  await ui.button('Clear the search').click();
  await page.getByRole('searchbox').fill('COLOUR tes');
  await expect(tiles).toHaveText([/Colour Test/]);
}

const picture = (ui) => ui.page.getByRole('img', { name: 'The picture of' });

/** The test ROM paints the screen blue, and red while Right is held. */
const tint = (ui) => () =>
  picture(ui).evaluate((canvas) => {
    const [red, , blue] = canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    return red > blue + 60 ? 'red' : blue > red + 60 ? 'blue' : 'neither';
  });

async function quitGame(ui) {
  await ui.pad.press('menu');
  await ui.page.getByRole('menuitem', { name: 'Quit' }).click();
  await expect(picture(ui)).toBeHidden();
}

async function play(ui) {
  const { pad } = ui;
  await pad.plug();
  await pad.choose(ui.button(/^Colour Test/));
  await pad.choose(ui.button('Play'));
  await expect.poll(tint(ui)).toBe('blue');
  await pad.hold('right');
  await expect.poll(tint(ui)).toBe('red');
  await pad.release('right');
  await quitGame(ui);
}

async function writeAndTap(ui, pcsc, pn532) {
  const { page, pad } = ui;
  const tag = simulatedTag('NTAG215');
  const tokens = async () =>
    (await page.evaluate(() => window.cartwright.call('readers'))).value.readers.flatMap(({ token }) => token ?? []);
  await pad.choose(ui.button(/^Colour Test/));
  await pad.choose(ui.button('Write token'));
  await expect(page.getByText(/Hold a tag/).first()).toBeVisible();
  pcsc.place(tag);
  await expect(page.getByText('Written, and read back').first()).toBeVisible();
  pcsc.remove();
  await expect.poll(tokens).toEqual([]);
  await pad.choose(ui.button('Done'));

  await pn532.place(tag);
  await expect(page.getByRole('region', { name: 'Playing Colour Test' })).toBeVisible();
  await page.getByRole('menuitem', { name: 'Resume where you left off' }).click();
  await expect.poll(tint(ui)).toBe('blue');
  await pn532.remove();
  await quitGame(ui);
  expect(tag.harm).toEqual([]);
  await page.keyboard.press('Escape');
}

async function sync(ui, mister) {
  const { page } = ui;
  await ui.go('MiSTer');
  await ui.button('Enter the password').click();
  await page.getByLabel('Password of root').fill(PASSWORD);
  await ui.button('Connect').click();
  await expect(page.getByRole('region', { name: 'Den' })).toContainText('Online');
  await ui.button('Games').click();
  await ui.button('Everything').click();
  await ui.button('Preview').click();
  await ui.button('Send').click();
  await expect(page.getByRole('heading', { name: 'Sent' })).toBeVisible();
  const onCard = readFiles(`${mister.card}/games`);
  expect(Object.keys(onCard)).toHaveLength(40);
  expect(onCard[`Gameboy/${GAME.name}`]).toEqual(GAME.bytes);
}

async function undo(ui, run) {
  await ui.button(`Undo run ${run}`).click();
  await ui.checkScreen('history-confirm');
  await ui.page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
  await expect(ui.button(`Undo run ${run}`)).toBeHidden();
}

test('the installed package takes a newcomer from an untidy folder to a token and a MiSTer, and back', async () => {
  const reason = whyCannotInstall();
  if (reason) console.log(`The installed package is not tried: ${reason}.`);
  test.skip(Boolean(reason), reason);
  test.setTimeout(480_000);
  const trial = new TestInstall();
  const ui = new AppDriver(trial.folder, path.join(trial.folder, '.local/share/cartwright'));
  const endings = [() => trial.close()];
  try {
    await test.step('build and install', () => trial.install());
    expect(String(execFileSync('desktop-file-validate', [MENU_ENTRY]))).toBe('');
    expect(fs.readFileSync('/usr/share/applications/mimeinfo.cache', 'utf8')).toMatch(
      /x-nes-rom=.*cartwright\.desktop/,
    );
    const entry = fs.readFileSync(MENU_ENTRY, 'utf8');
    const [, program] = /^Exec=(\S+) %F$/m.exec(entry);
    expect(fs.existsSync(`/usr/share/icons/hicolor/48x48/apps/${/^Icon=(.+)/m.exec(entry)[1]}.png`)).toBe(true);
    expect(await getCurrentFuseWire(program)).toMatchObject({
      [FuseV1Options.RunAsNode]: FuseState.DISABLE,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FuseState.DISABLE,
      [FuseV1Options.OnlyLoadAppFromAsar]: FuseState.ENABLE,
    });

    collect(ui);
    const pcsc = await startPcscd();
    const pn532 = await startPn532();
    endings.push(pcsc.stop, pn532.stop);
    // What the dialout group and a system-wide pcscd would give.
    fs.chownSync(pn532.path, trial.uid, 0);
    for (const file of [pn532.path, path.dirname(pcsc.env.PCSCLITE_CSOCK_NAME)])
      fs.chmodSync(path.dirname(file), 0o755);
    const readers = `connect = [{ driver = "pn532", path = "${pn532.path}" }]`;
    writeFiles(ui.home, { 'settings.toml': `[api]\nport = 0\n[readers]\n${readers}\n` });
    const mister = await startMister({ home: ui.home, password: PASSWORD });
    endings.push(mister.close);
    await trial.chownToUser();
    endings.push(await startKeyStore(trial), () => ui.stop());
    const before = snapshot(ui.at('roms'));

    const command = trial.onDisplay(program);
    await test.step('first start', async () => {
      await ui.start({ command, env: pcsc.env });
      await expectSandbox(ui, trial.uid);
      expect(await ui.app.evaluate(({ app }) => app.getVersion())).toMatch(/^[\d.]+-test\./);
    });
    await test.step('sort', () => sortForMister(ui));
    await test.step('library', () => browse(ui));
    await test.step('play', () => play(ui));
    await test.step('token', () => writeAndTap(ui, pcsc, pn532));
    await test.step('sync', () => sync(ui, mister));

    await test.step('the command line, beside the app', async () => {
      const found = JSON.parse(await trial.cartwright('library', 'search', 'colour test', '--json'));
      expect(found).toMatchObject([{ path: ui.at('out/Gameboy', GAME.name) }]);
      // It has the password only if the app gave it to the key store.
      expect(await trial.cartwright('mister', 'status')).toContain('Den: online');
      await trial.cartwright('board', 'run', '--lesson', '5', '--frames', '5', '--screenshot', 'board.png');
      expect(fs.readFileSync(ui.at('board.png')).readUInt32BE(16)).toBe(640);
    });

    await test.step('undo', async () => {
      await ui.go('History');
      await ui.checkScreen('history');
      await undo(ui, 2);
      await expect.poll(() => listFiles(`${mister.card}/games`)).toEqual([]);
      await undo(ui, 1);
      await expect(ui.page.getByText('Undone', { exact: true })).toHaveCount(2);
      expect(snapshot(ui.at('roms'))).toEqual(before);
      expect(fs.existsSync(ui.at('out'))).toBe(false);
    });

    await test.step('with no user namespaces, as on Ubuntu 24.04 without a profile', async () => {
      await ui.stop();
      const page = await ui.start({ command, args: ['--disable-namespace-sandbox'] });
      expect(await expectSandbox(ui, trial.uid)).toBe('SUID helper');
      await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveText([/Cartwheel/]);
      await ui.button('Board lessons').click();
      await ui.button('Add the lessons').click();
      await expect(page.getByRole('region', { name: 'Games' }).getByRole('button').first()).toHaveText(/Lesson 01/);
      await ui.button(/^Lesson 05/).click();
      await ui.button('Play').click();
      const isLit = (canvas) => canvas.toDataURL().length > 20_000;
      await expect.poll(() => picture(ui).evaluate(isLit)).toBe(true);
      await ui.stop();
    });

    await test.step('from a 7z to zstd on the command line', async () => {
      const verbs = ['copy', 'zip', 'test', '--zip-format', 'rvzstd'];
      await trial.cartwright(...verbs, '--dat', 'dats/gbc.dat', '--input', 'roms', '--output', 'packed');
      expect(fs.readFileSync(ui.at('packed/Colour Test (World).zip')).includes('RVZSTD')).toBe(true);
    });

    await test.step('purge', async () => {
      const data = snapshot(ui.home);
      await trial.purge();
      expect([MENU_ENTRY, path.dirname(program), '/usr/bin/cartwright'].filter(fs.existsSync)).toEqual([]);
      expect(snapshot(ui.home)).toEqual(data);
    });
    expect(ui.errors).toEqual([]);
  } finally {
    if (ui.app) await ui.page?.screenshot({ path: test.info().outputPath('failed.png') }).catch(() => {});
    for (const end of endings.reverse()) await Promise.resolve(end()).catch(console.error);
  }
});
