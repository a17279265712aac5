// Makes the folder that releases.spec.ts opens in every later release. docs/installing.md says when to run it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { expect, test } from '@playwright/test';
import { stringify } from 'smol-toml';

import manifest from '../../package.json' with { type: 'json' };
import { HostKeys } from '../../src-main/mister/link/host-keys.ts';
import { Phones } from '../../src-main/server/phone/phones.ts';
import { dat, rom, writeFiles, zip } from '../support/collection.ts';
import { program, releaseHost, tgzOf } from '../support/releases.ts';
import { root } from '../support/shared.ts';
import { backdate, MADE_IN, RELEASES } from '../support/stored-release.ts';
import { testRom } from '../support/test-roms/index.ts';
import { AppDriver } from './fixture.ts';

const GAMES = { 'Colour Test (World).gbc': testRom('GameboyColor').bytes, 'Café Racer (Europe).gbc': rom('café', 64) };
/** Made again at every start, or only of use while the app runs. */
const PASSING = /\/home\/(logs|artwork\/resized|window\/(?!placement)|games\/(?!MiST Board))|\.lock|-(wal|shm)$/;

function cli(ui, words, { node = [], env = {} } = {}) {
  const args = [...node, path.join(root, 'out/main/cli.js'), ...words.split(' ')];
  return spawnSync(process.execPath, args, {
    cwd: ui.folder,
    env: { ...process.env, ...env, CARTWRIGHT_HOME: ui.home },
  });
}

function furnish(ui, host) {
  writeFiles(ui.folder, {
    'dats/gbc.dat': dat('Nintendo - Game Boy Color', GAMES),
    'roms/colours.zip': zip({ 'dump.bin': GAMES['Colour Test (World).gbc'] }),
    'roms/racer.gbc': GAMES['Café Racer (Europe).gbc'],
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`inbox/${name}.nes`, rom(name, 64)])),
    'card/MiSTer': 'main',
    'card/menu.rbf': 'menu',
    'card/saves/NES/Quest.sav': 'level 1',
    'home/games/MiST Board/Menu.lesson': 'version = 1\nlesson = "5"\n',
    'home/mappings/toys.toml': "[[mappings.entry]]\nmatch_pattern = '04aabb'\nzapscript = '**echo:toy'\n",
  });
  backdate(ui.folder);
  const top = stringify({ preferredRegions: ['EUR', 'WORLD'], api: { port: 0 }, addons: host.settings });
  ui.writeSettings({ verbs: ['move', 'extract'], top });
}

async function playBoth(ui) {
  const { page } = ui;
  const item = (name) => page.getByRole('menuitem', { name });
  const picture = page.getByRole('img', { name: 'The picture of' });
  const frames = (count) =>
    page.evaluate(async (count) => {
      const now = () => document.querySelector('iframe')?.contentWindow.core?.frames ?? 0;
      for (const until = now() + count; now() < until;) await new Promise(requestAnimationFrame);
    }, count);
  await ui.pad.plug();
  await ui.play('Colour Test');
  await frames(120);
  // The test ROM counts presses of A in its battery save, and is green after one.
  await ui.pad.hold('east');
  await frames(5);
  await ui.pad.release('east');
  await frames(5);
  await page.keyboard.press('F12');
  await item('Save state').click();
  await item('Slot 1').click();
  await expect(page.getByText('Saved in slot 1.')).toBeVisible();
  await ui.call('stopGame');
  await expect(picture).toBeHidden();

  await ui.play('Menu');
  await expect(picture).toBeVisible();
  await page.keyboard.press('F12');
  await item('Scanlines').click();
  await expect(item('Scanlines')).toContainText('Off');
  await page.keyboard.press('Escape');
  expect((await ui.call('runScript', '**control:save_state')).problem).toBeUndefined();
  await ui.call('stopGame');
}

async function make() {
  const target = path.join(RELEASES, manifest.version);
  if (fs.existsSync(target)) throw new Error(`${target} exists, and a release's folder is never made twice.`);
  fs.mkdirSync(MADE_IN);
  const ui = new AppDriver(MADE_IN);
  const host = await releaseHost();
  const run = (words) => {
    const { status, stderr } = cli(ui, words);
    expect(status, String(stderr)).toBe(0);
  };
  try {
    furnish(ui, host);
    run('move extract --dat dats --input roms --output out/{mister}');
    backdate(ui.at('out'));
    run('library add out');
    run(`mister add Spare --card ${ui.at('card')}`);
    run('mister sync --system GameboyColor');
    run('mister saves backup');
    writeFiles(ui.at('card'), { 'saves/NES/Quest.sav': 'level 22' });
    run('mister saves backup');

    await ui.start();
    const { settings } = await ui.call('start');
    host.release('ann/tool', 'v1', { 'tool.tgz': await tgzOf({ 'hook/action/go.sh': program('true') }) });
    run('mister addons add ann tool');
    await ui.call('changeAddons', { device: settings.mister.devices[0].id, action: 'install', names: ['tool'] });
    await playBoth(ui);
    const [racer] = await ui.call('tiles', { query: { text: 'racer' }, offset: 0, limit: 1 });
    await ui.call('setFavourite', { id: racer.id, favourite: true });
    await ui.call('setArtwork', { id: racer.id, file: fs.globSync(path.join(ui.home, 'screenshots/last/*'))[0] });
    const rule = { field: 'text', match: 'exact', pattern: '978-0', script: '**echo:barcode' };
    await ui.call('saveMapping', { ...rule, label: 'A book', enabled: true });
    await ui.call('savePlaylist', { name: 'Evening', items: [{ name: 'Colours', script: '@GBC/Colour Test' }] });
    await ui.call('allow', { kind: 'host', name: 'nas.example' });
    await ui.call('runScript', '978-0');
    await ui.stop();

    const phones = new Phones(ui.home);
    writeFiles(ui.folder, { 'phone-key.txt': phones.pair(phones.offer().code, 'Kitchen').key });
    new HostKeys(ui.home).pin('den', `SHA256:${'A'.repeat(43)}`);
    const kill = { node: ['--import', path.join(root, 'tests/support/kill-switch.mjs')], env: { KILL_AT: '12' } };
    expect(cli(ui, 'copy --input inbox --output spare', kill).signal).toBe('SIGKILL');
    run('history');
    fs.cpSync(MADE_IN, target, { recursive: true, filter: (file) => !PASSING.test(file) });
  } finally {
    host.close();
    await ui.stop();
    fs.rmSync(MADE_IN, { recursive: true });
  }
}

if (process.env.CARTWRIGHT_STORE_RELEASE) test("store this release's data folder", make);
