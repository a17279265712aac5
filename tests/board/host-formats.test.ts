import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { UserError } from '../../src-main/base/index.ts';
import { parseGamma } from '../../src-main/board/host/gamma.ts';
import { parseIni } from '../../src-main/board/host/ini.ts';
import { parseInputScript } from '../../src-main/board/host/input-script.ts';
import { parseIntelHex } from '../../src-main/board/host/intel-hex.ts';
import { readRom } from '../../src-main/board/host/rom-file.ts';
import { folderWith } from '../support/board-host.ts';

function record(type, offset, data = []) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  return `:${Buffer.from([...bytes, -bytes.reduce((a, b) => a + b)]).toString('hex')}`;
}
const END = ':00000001FF';

describe('Intel hex', () => {
  const pieces = fc.array(fc.tuple(fc.nat(600), fc.uint8Array({ minLength: 1, maxLength: 255, size: 'max' })), {
    minLength: 1,
  });
  const textOf = (all) => [...all.map(([at, data]) => record(0, at, data)), END].join('\n');

  test('gives what the records hold, in any order, with FF between', async () => {
    await fc.assert(
      fc.property(pieces, (all) => {
        const wanted = Buffer.alloc(Math.max(...all.map(([at, data]) => at + data.length)), 0xff);
        for (const [at, data] of all) wanted.set(data, at);
        expect(wanted.equals(parseIntelHex(textOf(all), 1024))).toBe(true);
      }),
    );
  });

  test('names the line of any changed digit', async () => {
    await fc.assert(
      fc.property(pieces, fc.nat(), fc.integer({ min: 1, max: 15 }), (all, any, by) => {
        const text = textOf(all);
        const at = any % text.length;
        fc.pre(/\w/.test(text[at]));
        const changed = text.slice(0, at) + (parseInt(text[at], 16) ^ by).toString(16) + text.slice(at + 1);
        expect(() => parseIntelHex(changed, 1024)).toThrow(`line ${text.slice(0, at).split('\n').length} `);
      }),
    );
  });

  test('follows segment and linear addresses, and passes over start addresses', () => {
    const lines = [record(2, 0, [0, 1]), record(0, 0xffff, [1, 2]), record(3, 0, [0, 0, 0, 0])];
    lines.push(record(4, 0, [0, 1]), record(0, 0xffff, [3, 4]), record(5, 0, [0, 0, 0, 0]), END, '\x1a');
    const image = parseIntelHex(lines.join('\n'), 1 << 18);
    expect([0x1_000f, 0x10, 0x1_ffff, 0x2_0000].map((at) => image[at])).toEqual([1, 2, 3, 4]);
  });

  test.each([
    [record(0, 0, [1]), 'no end record'],
    [record(6, 0), 'line 1 has the unknown record type 06'],
    [record(4, 0, [1]), 'line 1 has the wrong length'],
    [`${record(4, 0, [0xff, 0xff])}\n${record(0, 0, [1])}`, 'line 2 has data at FFFF0000h, past the 16 bytes'],
  ])('refuses %s', (text, cause) => expect(() => parseIntelHex(text, 16)).toThrow(cause));
});

test('a ROM is told from hex by its contents, and a bad one is explained', () => {
  const hex = `\ufeff${record(0, 0, [7, 8])}\r\n${END}\r\n`;
  const at = folderWith({
    'a.rom': Buffer.from(hex, 'utf16le'),
    'colon.rom': Buffer.of(0x3a, 0, 0x80),
    'big.rom': Buffer.alloc(17),
    'empty.rom': '',
    'none.hex': END,
    'bad.hex': 'hello',
  });
  const read = (name) => [...readRom(at(name), 16, true)];
  expect([read('a.rom'), read('colon.rom')]).toEqual([
    [7, 8],
    [0x3a, 0, 0x80],
  ]);
  const causes = {
    'big.rom': 'too large: it has 17 bytes and only 16 fit',
    'empty.rom': 'it is empty',
    '': 'it is not a file',
    'none.hex': 'it has no data',
    'bad.hex': 'line 1 is not',
    'lost.rom': 'no such file',
  };
  for (const [name, cause] of Object.entries(causes)) expect(() => read(name)).toThrow(`${at(name)}: ${cause}`);
});

test("an ini file's sections apply to their cores, and later lines win", () => {
  const text = '[MiST]\nscandoubler_disable = 1 ; TV\nypbpr="1"\nmouse_speed=fast\n[vid_test]\nYPBPR=0\n[C64]\nypbpr=x';
  expect(parseIni(text, 'VID_TEST', 'mist')).toMatchObject({ scandoubler: false, ypbpr: false });
  expect(parseIni(text, 'Z80_SOC', 'mist').ypbpr).toBe(true);
  expect(() => parseIni(text, 'C64', 'mist')).toThrow('line 8 sets ypbpr to "x"; use 0 or 1');
  const mister = '[NES]\n+TE*\nforced_scandoubler=1\nvga_mode=ypbpr\n[NES]\ndirect_video=1';
  expect(parseIni(mister, 'TEST', 'mister')).toEqual({ scandoubler: true, ypbpr: true, aspects: [] });
});

test('a gamma file has one level a line, or three', () => {
  const lines = Array.from({ length: 256 }, (_, at) => (at === 1 ? '10, 20, 30' : String(255 - at)));
  const curve = parseGamma(['# Inverted', '', ...lines].join('\n'));
  expect([0, 1, 257, 513, 514].map((at) => curve[at])).toEqual([255, 10, 20, 30, 253]);
  expect(() => parseGamma('1\n2')).toThrow('it has 2 levels');
  expect(() => parseGamma('1\n256')).toThrow('line 2');
});

describe('an input script', () => {
  test('comes out in the order of its frames', () => {
    const steps = parseInputScript('# Go\n9 pad 2 south -1 0.5\n1 type A\n7 mouse 3 -4 right # drag');
    expect(steps.map(({ frame, action }) => [frame, action])).toEqual([
      ...[true, false].flatMap((isDown) =>
        ['ShiftLeft', 'KeyA'].map((code) => [isDown ? 1 : 3, { kind: 'key', code, isDown }]),
      ),
      [7, { kind: 'mouse', x: 3, y: -4, buttons: 2, wheel: 0 }],
      [9, { kind: 'pad', player: 1, pad: { held: ['south'], axes: [-1, 0.5] } }],
    ]);
  });

  test.each([
    ['key A', "start it with a frame's number"],
    ['1 key Spcae', 'did you mean Space?'],
    ['1 pad 7', 'from 1 to 6'],
    ['1 constructor', 'not known here'],
  ])('refuses "%s"', (line, cause) => {
    expect(() => parseInputScript(`\n${line}`)).toThrow(/^line 2: /);
    expect(() => parseInputScript(line)).toThrow(cause);
  });

  test('of any words is read or refused by its line', async () => {
    const word = fc.constantFrom(...'key type mouse pad paddle button osd set uart a 1 -3 down left é #'.split(' '));
    await fc.assert(
      fc.property(fc.array(word), (words) => {
        try {
          for (const { frame } of parseInputScript(`5 ${words.join(' ')}`)) if (!(frame >= 5)) throw new Error('early');
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
        }
      }),
    );
  });
});
