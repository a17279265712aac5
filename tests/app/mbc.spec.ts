import fs from 'node:fs';
import path from 'node:path';

import { runInApp } from '../../src-main/cli/client.ts';
import { writeFiles } from '../support/collection.ts';
import { startMbc } from '../support/mbc.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

test('mbc starts games, works both menus, holds keys and hears presses', async ({ ui }) => {
  ui.writeSettings({ top: '[api]\nport = 0' });
  const games = path.join(ui.home, 'games');
  const counter = 'GameboyColor/Counter.gbc';
  const lesson = 'MiST Board/One.lesson';
  writeFiles(games, { [counter]: testRom('GameboyColor').bytes, [lesson]: 'version = 1\nlesson = "1"\n' });
  const page = await ui.start();
  await expect(ui.button(/^Counter/)).toBeVisible();
  const menu = page.getByRole('menu');
  const items = page.getByRole('menuitem');
  const current = page.locator('.item.current');

  const stream = startMbc(ui.home, ['stream']);
  /** Gives what the line printed. The MGL after it marks its end. */
  async function run(line) {
    stream.text = stream.errors = '';
    stream.child.stdin.write(`${line}\nmgl_gen NES a b\n`);
    await expect.poll(() => stream.text, { intervals: [20] }).toContain('</mistergamedescription>');
    return stream.errors + stream.text.split('<')[0];
  }
  const keys = async (sequence) => expect(await run(`raw_seq ${sequence}`), sequence).toBe('');

  await test.step('presses of keys, the mouse and a pad are heard', async () => {
    expect(await run('raw_seq M')).toContain('No game is running');
    expect(await run('wait_input 50')).toBe('timeout\n');
    await ui.pad.plug();
    const catching = startMbc(ui.home, ['catch_input', '100']);
    await expect.poll(() => catching.text).toContain('timeout\ntimeout\n');
    await page.keyboard.press('Shift');
    await page.mouse.click(1270, 5);
    await ui.pad.press('select');
    await expect.poll(() => catching.text).toMatch(/catched 3\ntimeout/);
    expect(catching.text.replaceAll('timeout\n', '')).toBe('event catched 1\nevent catched 2\nevent catched 3\n');
    catching.child.stdout.destroy();
    expect((await catching.ended).code).toBe(0);

    const waiting = run('wait_input -1');
    await expect.poll(async () => (await page.keyboard.press('Shift'), stream.text)).not.toBe('');
    expect(await waiting).toBe('event catched 1\n');
  });

  await test.step('in the console player', async () => {
    expect(await run(`load_rom GAMEBOY.COL ${path.join(games, counter)}`)).toBe('');
    await keys('!sM');
    await expect(items.nth(2)).toHaveText('Load state');
    for (const sequence of ['EEMDDO', ':01:01:58:6C:6C:1C']) {
      await keys(sequence);
      await expect(page.getByRole('dialog', { name: 'Load state' })).toBeVisible();
    }
    await ui.checkScreen('mbc-player-third');
    for (const [sequence, label] of Object.entries({ EF: 'Quit', HDRLDDU: 'Load state' })) {
      await keys(sequence);
      await expect(current).toHaveText(label);
    }
    await page.keyboard.press('Home');
    await expect(current).toHaveText('Resume');

    // X is the Game Boy's A, whose presses the test ROM counts. A held key cannot be pressed again.
    await keys('Ex:2D{2D{2D}2D{2D');
    await keys('x:1A:1B:2B:27:28:0D:33');
    expect((await runInApp(ui.home, '**control:save_ram')).problem).toBeUndefined();
    const save = fs
      .globSync(path.join(ui.home, 'saves/*.srm'))
      .find((file) => /^[^.]+\.srm$/.test(path.basename(file)));
    expect(fs.readFileSync(save)[0]).toBe(5);
  });

  await test.step('!m waits for another game', async () => {
    const waiting = startMbc(ui.home, ['raw_seq', '!mM!mM']);
    await expect(menu).toBeVisible();
    expect(await run(`load_core ${path.join(games, lesson)}`)).toBe('');
    expect(await waiting.ended).toMatchObject({ code: 0, errors: '' });
    await expect(page.getByRole('dialog', { name: 'One' })).toBeVisible();
  });

  await test.step('on the board', async () => {
    await expect(items.nth(2)).toHaveText('About');
    await keys('EEMDDO');
    await ui.checkScreen('mbc-board-third');
    await expect(page.getByRole('dialog', { name: 'About' })).toBeVisible();
    await keys('EEMFO');
    await expect(ui.button(/^Counter/)).toBeVisible();
    await expect(menu).toBeHidden();
  });
  stream.child.stdin.end();
  await stream.ended;
});
