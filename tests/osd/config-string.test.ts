import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { ConfigError, configMenu, parseConfig, readBits, writeBits } from '../../src-main/osd/index.ts';

const entryOf = (text, grammar = 'mister') => parseConfig(`CORE;;${text}`, grammar).entries[0];

describe('an entry', () => {
  test.each([
    ['O1,Scanlines,On,Off', { label: 'Scanlines', bits: { low: 1, count: 1 }, values: ['On', 'Off'] }],
    ['O9B,A,x', { bits: { low: 9, count: 3 } }],
    ['oUV,A,x', { bits: { low: 62, count: 2 } }],
    ['o[122:121],A,x', { bits: { low: 121, count: 2 } }],
    ['OX2,A,x,y,z', { bits: { low: 2, count: 1 }, values: ['x', 'y'] }],
    ['T[70],Go', { kind: 'trigger', bit: 70, closesOsd: false }],
    ['r1,Go', { kind: 'trigger', bit: 33, closesOsd: true }],
    ['F,BINGENMD ', { kind: 'file', label: 'Load', extensions: ['BIN', 'GEN', 'MD'], index: 1 }],
    ['FS2,gb,Cart,30000000', { label: 'Cart', index: 2, hasSave: true, isRemembered: false, address: 0x3000_0000 }],
    ['FC3,PAL', { index: 3, isRemembered: true }],
    ['SC1,VHD,Disk', { kind: 'mount', label: 'Disk', drive: 1, isRemembered: true }],
    ['-,Some text', { kind: 'text', label: 'Some text' }],
    ['DIP', { kind: 'unavailable', masks: [] }],
    ['H1C,Codes', { kind: 'unavailable', label: 'Codes' }],
  ])('%s', (text, expected) => expect(entryOf(text)).toMatchObject(expected));

  test.each([
    ['OWX,A,x', { bits: { low: 32, count: 2 } }],
    ['Oyz,A,x', { bits: { low: 60, count: 2 } }],
    ['R2048,Save', { kind: 'save', bytes: 2048 }],
    ['S1U,DSK', { kind: 'mount', drive: 1 }],
    ['SC,CUE', { drive: 3, isRemembered: false }],
  ])('%s on a MiST', (text, expected) => expect(entryOf(text, 'mist')).toMatchObject(expected));

  test.each([
    ['O21,A,x', 'wrong way round'],
    ['O[128],A,x', 'last status bit'],
    ['O0V,A,x', 'nine bits'],
    ['OW,A,x', 'A-V'],
    ['O1,A', 'list its values'],
    ['T12,Go', 'one bit'],
    ['F1', 'extensions'],
    ['F1,BIN,Load,1000', 'from 20000000'],
    ['P1d5o2,Crop,Off,On', 'masks come first'],
    ['P2O1,A,x', 'add "P2,Title;"'],
  ])('%s is refused', (text, cause) => {
    expect(() => entryOf(text)).toThrow(`Entry 3 of the config string, "${text}": `);
    expect(() => entryOf(text)).toThrow(cause);
  });
});

test('the second field, and the entries that are not lines', () => {
  const text =
    'X;SS3E000000:80000,UART9600:115200(Fast),MIDI;JA1,Fire,-,Jump;jn,B,A;jp,Y,B;I,a,b;V,v2;v,3;DEFMRA,a.mra;';
  expect(parseConfig(text, 'mister')).toEqual({
    name: 'X',
    version: 'v2',
    optionsVersion: 3,
    entries: [],
    infos: ['a', 'b'],
    defaultMra: 'a.mra',
    buttons: ['Fire', '-', 'Jump'],
    byName: ['B', 'A'],
    byPlace: ['Y', 'B'],
    steering: 'analog',
    isKeyboardJoystick: true,
    saveStates: { base: 0x3e00_0000, size: 0x8_0000 },
    uart: [
      { baud: 9600, label: '9600' },
      { baud: 115_200, label: 'Fast' },
    ],
    midi: [{ baud: 31_250, label: '31250' }],
  });
  expect(parseConfig('X;P  O;-;F,TAP', 'mist').entries).toMatchObject([
    { extensions: ['P', 'O'], index: 1 },
    {},
    { index: 2 },
  ]);
});

test('the menu has pages, and follows status and masks', () => {
  const config = parseConfig('X;;P1,Video;H0d1P1O23,Size,S,M,L;h0D1F,BIN', 'mister');
  const at = (status, mask) => configMenu(config, { status, mask }).items;
  expect(at(8n, 0)).toMatchObject([
    { kind: 'page', label: 'Video', items: [{ chosen: 2, isHidden: false, isDisabled: true }] },
    { detail: '*.BIN', isHidden: true, isDisabled: false },
  ]);
  expect(at(12n, 3)).toMatchObject([
    { items: [{ chosen: 0, isHidden: true, isDisabled: false }] },
    { isHidden: false, isDisabled: true },
  ]);
});

test('an option changes its own bits and no others, however they are spelled', async () => {
  const statuses = fc.bigInt(0n, 2n ** 128n - 1n);
  await fc.assert(
    fc.property(fc.nat(119), fc.integer({ min: 2, max: 8 }), fc.nat(255), statuses, (low, count, any, status) => {
      const high = low + count - 1;
      const value = any % 2 ** count;
      const { bits } = entryOf(`O[${high}:${low}],A,x`);
      const letters = [low, high].map((bit) => (bit % 32).toString(32).toUpperCase()).join('');
      if (high < 64 && low >> 5 === high >> 5) expect(entryOf(`${'Oo'[low >> 5]}${letters},A,x`).bits).toEqual(bits);
      const digits = status.toString(2).padStart(128, '0');
      const wanted = digits.slice(0, 127 - high) + value.toString(2).padStart(count, '0') + digits.slice(128 - low);
      expect(writeBits(status, bits, value)).toBe(BigInt(`0b${wanted}`));
      expect(readBits(BigInt(`0b${wanted}`), bits)).toBe(value);
    }),
  );
});

test('any string gives a menu or a ConfigError', async () => {
  const piece = fc.constantFrom(...'OoTRFSCPHdJIV-01A,,,;;[]:'.split(''), 'P1,a;', 'O1,a,b;', 'BIN', 'UART');
  await fc.assert(
    fc.property(fc.array(piece), fc.constantFrom('mist', 'mister'), (pieces, grammar) => {
      try {
        configMenu(parseConfig(`X;;${pieces.join('')}`, grammar), { status: 0n, mask: 0 });
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
      }
    }),
    { numRuns: 1000 },
  );
  expect(() => parseConfig(';'.repeat(70_000), 'mist')).toThrow('characters long');
});
