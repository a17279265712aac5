import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

import {
  MBC_IDS,
  mbcMgl,
  mbcSystem,
  parseSequence,
  playSequence,
  readWaits,
  systemOfCore,
} from '../../src-main/mister/index.ts';
import { indexed, roms } from '../library/games.ts';
import { mbc, mbcStream } from '../support/mbc.ts';
import { sandbox } from '../support/sandbox.ts';

const pauses = vi.hoisted(() => []);
vi.mock('node:timers/promises', async (original) => {
  const real = await original();
  return { ...real, setTimeout: (ms, ...rest) => (pauses.push(ms), real.setTimeout(0, ...rest)) };
});

describe('a sequence', () => {
  // From linux/input-event-codes.h.
  const ROWS = { 2: '1234567890', 16: 'qwertyuiop', 30: 'asdfghjkl', 44: 'zxcvbnm' };
  const LETTERS = [
    ...Object.entries({ U: 103, D: 108, L: 105, R: 106, O: 28, E: 1, H: 102, F: 107, M: 88 }),
    ...Object.entries(ROWS).flatMap(([first, row]) => [...row].map((one, at) => [one, Number(first) + at])),
  ].map(([word, code]) => [word, { kind: 'tap', code }]);
  const hex = fc
    .tuple(fc.constantFrom([':', 'tap'], ['{', 'down'], ['}', 'up']), fc.integer({ min: 1, max: 255 }), fc.boolean())
    .map(([[mark, kind], code, isUpper]) => {
      const word = mark + code.toString(16).padStart(2, '0');
      return [isUpper ? word.toUpperCase() : word, { kind, code }];
    });
  const waits = fc.constantFrom(['!s', { kind: 'second' }], ['!m', { kind: 'mount' }]);
  const codes = fc.array(fc.oneof(fc.constantFrom(...LETTERS), hex, waits), { maxLength: 40 });
  const textOf = (pairs) => pairs.map(([word]) => word).join('');

  test('names the same keys by letter and by hex code', () => {
    expect(parseSequence('EEMDDO')).toEqual(parseSequence(':01:01:58:6C:6C:1C'));
    expect(parseSequence(textOf(LETTERS))).toEqual(LETTERS.map(([, step]) => step));
    expect(() => parseSequence('D'.repeat(10_001))).toThrow('10000 characters at most');
  });

  test('is read code by code, whatever stands next to what', async () => {
    const reads = (pairs) => void expect(parseSequence(textOf(pairs))).toEqual(pairs.map(([, step]) => step));
    await fc.assert(fc.property(codes, reads), { seed: 1 });
  });

  test('is refused at the place of its first fault', async () => {
    const faults = fc.constantFrom('X', ' ', '\n', 'é', '😀', ':1g', '{zz', '!x', '!S', ':00', '$(', "'");
    await fc.assert(
      fc.property(codes, faults, codes, (before, fault, after) => {
        const place = textOf(before).length + 1;
        expect(() => parseSequence(textOf(before) + fault + textOf(after))).toThrow(`at character ${place} is no code`);
      }),
      { seed: 1 },
    );
  });

  test('leaves no key down, wherever it is cancelled', async () => {
    await fc.assert(
      fc.asyncProperty(codes, fc.nat(20), async (pairs, left) => {
        const held = new Set();
        const cancel = new AbortController();
        async function key(code, isDown) {
          held[isDown ? 'add' : 'delete'](code);
          if (left-- === 0) cancel.abort();
        }
        const keyboard = { key, mounts: async () => String(Math.random()) };
        await playSequence(parseSequence(textOf(pairs)), keyboard, { key: 0, sequence: 0 }, cancel.signal).catch(
          (thrown) => expect(thrown.name).toBe('AbortError'),
        );
        expect([...held]).toEqual([]);
      }),
      { seed: 1 },
    );
  });

  async function played(text, variables, mounts) {
    pauses.length = 0;
    const key = async (code, isDown) => void pauses.push(`${isDown ? '+' : '-'}${code}`);
    await playSequence(parseSequence(text), { key, mounts }, readWaits(variables));
    return pauses.join(' ');
  }

  test('waits as the variables say', async () => {
    expect(readWaits({})).toEqual({ core: 3000, key: 40, sequence: 1000 });
    expect(readWaits({ MBC_CORE_WAIT: '5' }).core).toBe(5);
    expect(() => readWaits({ MBC_KEY_WAIT: '-1' })).toThrow('MBC_KEY_WAIT is "-1"');
    expect(await played('{2A!sa}2A', { MBC_KEY_WAIT: '7', MBC_SEQUENCE_WAIT: '90' })).toBe(
      '90 +42 7 1000 +30 7 -30 7 -42 7 90',
    );
  });

  test('waits at the second !m for a change, and for ten seconds at most', async () => {
    const none = { MBC_KEY_WAIT: '0', MBC_SEQUENCE_WAIT: '0' };
    const tables = ['a', 'a', 'a', 'b'];
    expect(await played('D!mO!mE', none, async () => tables.shift())).toBe('+108 -108 +28 -28 200 200 +1 -1');
    expect(await played('!m!mE', none, async () => 'a')).toBe(`${'200 '.repeat(50)}+1 -1`);
  });
});

describe('systems', () => {
  const slotOf = (id, file, variables = {}) => {
    const { rbf, files } = mbcMgl(mbcSystem(id, variables, file), file);
    return `${rbf} ${files[0].type}${files[0].index}`;
  };

  test('all have a slot, but those that a MiSTer gives none', () => {
    const without = ['AMIGA.HDF', 'ARCADE', 'ARCHIE.D1', 'ARCHIE.F0', 'ARCHIE.F1'];
    expect(MBC_IDS.filter((id) => !mbcSystem(id, {}).slot)).toEqual(without);
    expect(() => slotOf('AMIGA.HDF', 'a.hdf')).toThrow(/no MGL slot: .* floppy drives.* MBC_CUSTOM_SEQUENCE/);
    expect(() => slotOf('ARCHIE.F0', 'a.adf')).toThrow(/no MGL slot: .* Archie core/);
    expect(() => slotOf('ARCADE', 'a.mra')).toThrow('load_core');
    expect(() => slotOf('MEGADRVE', 'a.md')).toThrow('Did you mean MEGADRIVE?');
  });

  test.each([
    ['AO486', 'a.img', '_Computer/ao486 s0'],
    ['AO486.B', 'a.img', '_Computer/ao486 s1'],
    ['AO486.C', 'a.vhd', '_Computer/ao486 s2'],
    ['AO486.D', 'a.img', '_Computer/ao486 s3'],
    ['BK0011M.B', 'a.dsk', '_Computer/BK0011M s2'],
    ['MACPLUS.2', 'a.dsk', '_Computer/MacPlus f2'],
    ['TI-99_4A.G', 'a.bin', '_Computer/Ti994a f3'],
    ['TRS-80', 'a.dsk', '_Computer/TRS-80 s1'],
    ['TRS-80', 'a.cas', '_Computer/TRS-80 f1'],
    ['TRS-80.1', 'a.dsk', '_Computer/TRS-80 s2'],
    ['VECTREX.OVR', 'a.ovr', '_Console/Vectrex f2'],
    ['sms.gg', 'a.gg', '_Console/SMS f2'],
  ])('%s puts %s into %s', (id, file, slot) => expect(slotOf(id, file)).toBe(slot));

  test("are told from a core's file, and by the game where they share it", () => {
    expect(systemOfCore('/media/fat/_Console/SMS_20240101.rbf', 'a.gg')).toBe('GameGear');
    expect(systemOfCore('_Console/Gameboy2P.rbf', 'a.gb')).toBe('Gameboy2P');
    expect(systemOfCore('Genesis_20200101.rbf', 'a.md')).toBe('Genesis');
    expect(() => systemOfCore('Mine.rbf', 'a.bin')).toThrow('load_all_as');
  });

  test.each([
    ['MODE', 'x0'],
    ['DELAY', 'soon'],
    ['ROM_EXT', '(nes'],
  ])('CUSTOM refuses %s=%s', (name, value) => {
    expect(() => mbcSystem('CUSTOM', { [`MBC_CUSTOM_${name}`]: value })).toThrow(`MBC_CUSTOM_${name} is "${value}"`);
  });
});

describe('the command', { timeout: 30_000 }, () => {
  test('writes MGL files with no target, and goes on after a bad line', async () => {
    const lines = [
      '\uFEFF# A comment',
      'mgl_gen NES /media/fat/_Console/NES_20240101.rbf /media/fat/games/NES/Tom & "Jerry".nes\r',
      'mgl_gen_auto "/media/fat/_My Cores/SNES.rbf" /media/usb0/a.sfc',
      'mgl_gen CUSTOM /media/fat/_Other/Mine.rbf a.xyz',
      'load_rum NES a.nes',
      'load_rom NES',
      'raw_seq EEX',
      'raw_seq EEMDDO',
      'done',
      'mgl_gen NES NES.rbf never.nes',
    ];
    const { home } = sandbox();
    const { text, errors, code } = await mbcStream(home, lines, { MBC_CUSTOM_MODE: 's4', MBC_CUSTOM_DELAY: '3' });
    const mgl = (rbf, file) =>
      `<mistergamedescription>\n\t<rbf>${rbf}</rbf>\n\t<file ${file}/>\n</mistergamedescription>\n`;
    expect(text).toBe(
      mgl(
        '_Console/NES_20240101',
        'delay="2" type="f" index="1" path="/media/fat/games/NES/Tom &amp; &quot;Jerry&quot;.nes"',
      ) +
        mgl('_My Cores/SNES', 'delay="2" type="f" index="0" path="/media/usb0/a.sfc"') +
        mgl('_Other/Mine', 'delay="3" type="s" index="4" path="a.xyz"'),
    );
    expect(errors.trim().split('\n')).toEqual([
      expect.stringMatching(/^Line 5: .* Did you mean load_rom\?/),
      'Line 6: Use it as: cartwright mbc load_rom SYSTEM ROM',
      expect.stringMatching(/^Line 7: No key was sent/),
      expect.stringMatching(/^Line 8: .* name a MiSTer with --target/),
    ]);
    expect(code).toBe(1);
    expect(await mbc(home, [])).toMatchObject({ code: 0, text: expect.stringContaining('mbc raw_seq SEQUENCE') });
  });

  test("lists and starts the library's games through the API", async () => {
    const nes = 'roms/nes/A & ^b, c? (USA).nes';
    const md = 'roms/megadrive/B.md';
    const nds = 'roms/nds/C.nds';
    const box = await indexed(roms(nes, md, nds));
    const copier = (name) => ({ name, program: 'cp', arguments: ['{path}', box.at(name)] });
    const commands = ['Usual', 'Named', 'Bare', 'ByFile'].map(copier);
    box.changeSettings({ emulators: { commands, systems: { NES: 'command:Usual', Genesis: 'command:ByFile' } } });
    const env = { ...process.env, DISPLAY: '', CARTWRIGHT_HOME: box.home };
    const server = spawn(process.execPath, ['bin/cartwright.js', 'serve', '--port', '0'], { env });
    const exited = once(server, 'exit');
    onTestFinished(() => (server.kill('SIGKILL'), exited));
    await once(server.stdout, 'data');

    const lines = [
      'list_content',
      'list_rom_for CUSTOM',
      'list_core',
      `load_rom NES ${box.at(nes)}`,
      `load_all_as NES command:Named ${box.at(nes)}`,
      `load_all command:Bare ${box.at(nes)}`,
      `load_all /media/fat/_Console/MegaDrive_20240101.rbf ${box.at(md)}`,
      `load_all command:None ${box.at(nes)}`,
      'wait_input 0',
      'raw_seq D:FF',
    ];
    const { text, errors } = await mbcStream(box.home, lines, { MBC_CORE_WAIT: '300' });
    expect(text.split('\n').slice(0, 4)).toEqual([
      `MEGADRIVE ${box.at(md)}`,
      `NDS ${box.at(nds)}`,
      `NES ${box.at(nes)}`,
      `CUSTOM ${box.at(nes)}`,
    ]);
    expect(text).toMatch(/^NES command:Usual/m);
    await expect.poll(() => commands.filter(({ name }) => !fs.existsSync(box.at(name)))).toEqual([]);
    expect(errors).toMatch(/^Line 8: .* no launcher.*\nLine 9: .* has none.\nLine 10: .* no key with the code FF.\n$/);
  });
});
