import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { filesNamed } from '../../src-main/app/desktop/arguments.ts';
import { Log, withoutSecrets } from '../../src-main/base/index.ts';
import { menuTemplate, NOT_IN_GAMES, ONLY_IN_GAMES } from '../../src-main/app/desktop/menu-template.ts';
import { fitted, keepPlacement, lastPlacement, MIN_WINDOW_SIZE } from '../../src-main/app/desktop/placement.ts';
import { sandbox } from '../support/sandbox.ts';

describe('the files that a start names', () => {
  it.each([
    [['app', '--no-sandbox', 'a.nes', '/b.nes'], false, ['/here/a.nes', '/b.nes']],
    [['electron', '.', 'a.nes'], true, ['/here/a.nes']],
    [['app', 'file:///roms/Caf%C3%A9%20(USA).nes', ''], false, ['/roms/Café (USA).nes']],
    [['app', '-x', '--', '-odd.nes'], false, ['/here/-odd.nes']],
  ])('%j', (argv, isCheckout, files) => {
    expect(filesNamed(argv, isCheckout, '/here')).toEqual(files);
  });

  it('knows drives and shares on Windows', () => {
    const argv = ['app.exe', 'a.nes', 'file:///D:/roms/b.nes', 'file://nas/roms/c.nes'];
    expect(filesNamed(argv, false, 'C:\\here', path.win32)).toEqual([
      'C:\\here\\a.nes',
      'D:\\roms\\b.nes',
      '\\\\nas\\roms\\c.nes',
    ]);
  });
});

describe('the log', () => {
  it.each([
    ['GET https://ann:hunter2@hooks.example/T0/abc?x=1 failed', 'GET https://hooks.example/… failed'],
    ['{"password":"a b","user":"root"}', '{"password":[hidden],"user":"root"}'],
    ['sent Bearer abcdefgh12', 'sent Bearer [hidden]'],
    ['refused swordfish on port 1', 'refused [hidden] on port 1'],
  ])('hides the secret in %s', (text, shown) => {
    expect(withoutSecrets(text, ['swordfish', '1', undefined])).toBe(shown);
  });

  it('lets no name pass for an entry, and writes a repeated fault once', () => {
    const log = new Log(sandbox().home, () => []);
    for (let times = 0; times < 3; times++) log.error('a\n2026-01-01T00:00:00.000Z info b');
    expect(fs.readFileSync(log.path, 'utf8')).toMatch(/^\S+ error a\n {2}\S+ info b\n$/);
  });

  it('keeps two files of about 1 MB', () => {
    const log = new Log(sandbox().home, () => []);
    for (let entry = 0; entry < 900; entry++) log.info(`entry ${entry} ${'word '.repeat(700)}`);
    const folder = path.dirname(log.path);
    expect(fs.readdirSync(folder)).toEqual(['cartwright.log', 'cartwright.old.log']);
    for (const name of fs.readdirSync(folder))
      expect(fs.statSync(path.join(folder, name)).size).toBeLessThan(1.01 * 2 ** 20);
    expect(fs.readFileSync(log.path, 'utf8')).toContain('entry 899 ');
  });
});

describe("the window's place", () => {
  const screens = [
    { x: 0, y: 0, width: 1920, height: 1080 },
    { x: -1280, y: 100, width: 1280, height: 720 },
  ];
  const onSecond = { x: -1200, y: 120, width: 1000, height: 600, isMaximised: true };

  it('stays, until its screen is unplugged', () => {
    expect(fitted(onSecond, screens)).toEqual(onSecond);
    expect(fitted(onSecond, screens.slice(0, 1))).toEqual({ ...onSecond, x: 460, y: 240 });
  });

  it('is always wholly on one screen', () => {
    const pixels = fc.integer({ min: -5000, max: 5000 });
    fc.assert(
      fc.property(fc.record({ x: pixels, y: pixels, width: pixels, height: pixels }), (wanted) => {
        const { x, y, width, height } = fitted({ ...wanted, isMaximised: false }, screens);
        const holds = (s) => x >= s.x && y >= s.y && x + width <= s.x + s.width && y + height <= s.y + s.height;
        return screens.some(holds) && width >= MIN_WINDOW_SIZE.width && height >= MIN_WINDOW_SIZE.height;
      }),
      { seed: 9 },
    );
  });

  it('is remembered, and a damaged record gives the usual one', () => {
    const { home } = sandbox();
    const usual = lastPlacement(home);
    keepPlacement(home, onSecond);
    expect(lastPlacement(home)).toEqual(onSecond);
    fs.writeFileSync(path.join(home, 'window/placement.json'), '{"x":');
    expect(lastPlacement(home)).toEqual(usual);
  });
});

it.each(['linux', 'win32', 'darwin'])('the menu on %s has each item and each shortcut once', (platform) => {
  const items = menuTemplate(platform, {}).flatMap(({ submenu }) => submenu ?? []);
  for (const id of [...NOT_IN_GAMES, ...ONLY_IN_GAMES])
    expect(
      items.filter((item) => item.id === id),
      id,
    ).toHaveLength(1);
  expect(items.filter(({ role }) => role === 'quit')).toHaveLength(1);
  const keys = items.flatMap(({ accelerator }) => accelerator ?? []);
  expect(keys).toEqual([...new Set(keys)]);
});
