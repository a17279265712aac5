import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { crcAfter } from '../../src-main/files/checksums.ts';
import { decodeText, sheetFiles, splitExtension, TextReader } from '../../src-main/files/index.ts';
import { crcOf } from '../support/collection.ts';

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => utf16be(`\uFEFF${text}`),
  (text) => utf16be(text),
];

it('gives the same text for every encoding, line end and chunking', async () => {
  const line = fc.string({
    unit: fc.constantFrom('a', ' ', 'é', '…', '日', '𝄞', '"'),
    minLength: 1,
    maxLength: 200,
    size: 'max',
  });
  const cases = [
    fc.array(line),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom(...ENCODINGS),
    fc.integer({ min: 1, max: 300 }),
  ];
  await fc.assert(
    fc.property(...cases, (lines, end, encode, step) => {
      const bytes = encode(['game', ...lines].join(end));
      const reader = new TextReader();
      let text = '';
      for (let at = 0; at < bytes.length; at += step) text += reader.read(bytes.subarray(at, at + step));
      expect(text + reader.end()).toBe(['game', ...lines].join('\n'));
    }),
  );
});

it('reads Windows-1252, also beside UTF-8 in one file', () => {
  expect(decodeText(Buffer.from('Pok\xe9mon \x96 \x80', 'latin1'))).toBe('Pokémon – €');
  expect(decodeText(Buffer.concat([Buffer.from('Été\n'), Buffer.from('d\xe9j\xe0', 'latin1')]))).toBe('Été\ndéjà');
});

it("believes an XML declaration's legacy encoding", () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><a>\x83\x7d\x83\x8a</a>', 'latin1');
  expect(decodeText(bytes)).toContain('<a>マリ</a>');
});

it('derives the CRC without a header from the CRC with it', async () => {
  await fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 1, maxLength: 512 }),
      fc.uint8Array({ minLength: 1, maxLength: 5000, size: 'max' }),
      (head, rest) => {
        const whole = Buffer.concat([head, rest]);
        expect(crcAfter(head, { size: whole.length, crc: Number.parseInt(crcOf(whole), 16) })).toBe(
          Number.parseInt(crcOf(rest), 16),
        );
      },
    ),
  );
});

it.for([
  ['Dr. Mario (World).gb', '.gb'],
  ['Dr. Mario (World)', ''],
  ['Game v1.0', ''],
  ['set.tar.gz', '.tar.gz'],
  ['game.32x', '.32x'],
  ['.hidden', ''],
])('the extension of %s is "%s"', ([name, extension]) => {
  expect(splitExtension(name)).toEqual([name.slice(0, name.length - extension.length), extension]);
});

it('lists the files that sheets name', () => {
  expect(sheetFiles('REM x\nFILE "A (Track 1).bin" BINARY\n  TRACK 01 AUDIO\nfile b c.bin BINARY', '.cue')).toEqual([
    'A (Track 1).bin',
    'b c.bin',
  ]);
  expect(sheetFiles('2\n1 0 4 2352 track01.bin 0\n2 600 0 2352 "t 2.raw" 0', '.gdi')).toEqual([
    'track01.bin',
    't 2.raw',
  ]);
  expect(sheetFiles('#EXTM3U\n\nDisc 1\\a.cue\n', '.m3u')).toEqual(['Disc 1/a.cue']);
});
