import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';

import { MBC_IDS, mbcSystem, parseSequence, playSequence } from '../../src-main/mister/index.ts';
import { indexed, roms } from '../library/games.ts';
import { hasSshd, startMister } from '../support/mister.ts';

async function mbc(home, words, input = '') {
  const env = { ...process.env, CARTWRIGHT_HOME: home, MBC_CORE_WAIT: '0', MBC_KEY_WAIT: '0', MBC_SEQUENCE_WAIT: '0' };
  const child = spawn(process.execPath, ['bin/cartwright.js', 'mbc', ...words], { env });
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (text += data));
  child.stdin.end(input);
  return { code: (await once(child, 'close'))[0], text };
}

test('letters and hex codes name the same keys', () => {
  expect(parseSequence('EEMDDO')).toEqual(parseSequence(':01:01:58:6C:6C:1C'));
  expect(parseSequence('a0')).toEqual(parseSequence(':1e:0B'));
  for (const bad of ['EEX', ':1', '{zz', '!x', ':00']) expect(() => parseSequence(bad)).toThrow('No key was sent');
});

test('no key stays down, wherever a sequence is cancelled', async () => {
  const codes = fc.array(fc.constantFrom('{2A', '}2A', '{1D', 'a', ':6C', 'M'));
  await fc.assert(
    fc.asyncProperty(codes, fc.nat(10), async (words, left) => {
      const [held, cancel] = [new Set(), new AbortController()];
      async function key(code, isDown) {
        held[isDown ? 'add' : 'delete'](code);
        if (left-- === 0) cancel.abort();
      }
      await playSequence(
        parseSequence(words.join('')),
        { key, close() {} },
        { key: 0, sequence: 0 },
        cancel.signal,
      ).catch((thrown) => expect(thrown.name).toBe('AbortError'));
      expect([...held]).toEqual([]);
    }),
    { seed: 1 },
  );
});

test('every system but ARCADE has a slot', () => {
  expect(MBC_IDS.filter((id) => !mbcSystem(id, {}).slot)).toEqual(['ARCADE']);
});

test.skipIf(!hasSshd)(
  'lists and loads on a MiSTer, and says what is missing for keys',
  { timeout: 30_000 },
  async () => {
    const game = "/media/fat/games/NES/é & $(x) 's.nes";
    const mister = await startMister({ files: { '_Console/NES_20240101.rbf': 'core', [game.slice(11)]: 'game' } });
    const lines = `list_core\nlist_rom_for NES\nload_rom NES ${game}\nraw_seq EEMDDO\n`;
    const { code, text } = await mbc(mister.home, ['stream', '--target', 'Den'], lines);
    expect(text).toContain('\nNES /media/fat/_Console/NES_20240101.rbf\n');
    expect(text).toContain(`\nNES ${game}\n`);
    expect(text).toMatch(/Line 4: .* has neither/);
    expect(code).toBe(1);
    expect(mister.commands.join()).toContain('cartwright.mgl');
    expect(fs.readFileSync(mister.at('tmp/cartwright.mgl'), 'utf8')).toContain('é &amp; $(x) &apos;s.nes');

    fs.writeFileSync(mister.at('media/fat/mbc'), '#!/bin/sh\necho "$@"\n', { mode: 0o755 });
    expect((await mbc(mister.home, ['wait_input', '-1', '--target', 'Den'])).text).toContain('wait_input -1\n');
    expect((await mbc(mister.home, ['raw_seq', ':01'])).text).toContain('name a MiSTer with --target');
  },
);

test('lists and starts games through the API', { timeout: 30_000 }, async () => {
  const name = 'roms/nes/A & ^b, c? (USA).nes';
  const box = await indexed(roms(name));
  const copy = { name: 'Copy', program: 'cp', arguments: ['{path}', box.at('played')] };
  box.settle({ emulators: { commands: [copy], systems: { NES: 'command:Copy' } } });
  const env = { ...process.env, DISPLAY: '', CARTWRIGHT_HOME: box.home };
  const server = spawn(process.execPath, ['bin/cartwright.js', 'serve', '--port', '0'], { env });
  const exited = once(server, 'exit');
  onTestFinished(() => (server.kill('SIGKILL'), exited));
  await once(server.stdout, 'data');

  const { code, text } = await mbc(box.home, ['stream'], `list_rom_for NES\nlist_core\nload_rom NES ${box.at(name)}\n`);
  expect(code, text).toBe(0);
  expect(text).toContain(`NES ${box.at(name)}\n`);
  await expect.poll(() => fs.existsSync(box.at('played'))).toBe(true);
  expect(text).toMatch(/^NES command:Copy/m);
});
