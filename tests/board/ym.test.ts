import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';

import { FileError } from '../../src-main/base/index.ts';
import { convertSong } from '../../src-main/board/ym/convert.ts';
import { convertYm } from '../../src-main/board/ym/index.ts';
import { unpackLha } from '../../src-main/board/ym/lha.ts';
import { temporaryFolder } from '../support/collection.ts';
import { asPlayed, frame, tune, ymFile } from '../support/ym.ts';

const packed = (name) => fs.readFileSync(path.join(import.meta.dirname, 'songs', `${name}.ym`));
const convert = (bytes) => Buffer.from(convertYm('song.ym', bytes));
const framesOf = (frames, options) => asPlayed(convert(ymFile(frames, options))).frames;
const changed = (bytes, at, values) => Buffer.from(bytes).fill(Buffer.from(values), at, at + values.length);

describe('LHA', () => {
  const ARCHIVES = ['lh5-0', 'lh5-1', 'lh5-2', 'lh6-1', 'lh7-2', 'lh5-folder'];
  const plain = ymFile(tune());

  test.each(ARCHIVES)('unpacks %s', (name) => {
    expect(unpackLha(packed(name), 1 << 20).equals(plain)).toBe(true);
  });

  test('unpacks a stored file', () => {
    expect(asPlayed(convert(packed('lh0-0'))).frames).toEqual(tune(24));
  });

  test.skipIf(spawnSync('which', ['jlha']).status !== 0)(
    'unpacks the many blocks that jlha makes of a large file',
    async () => {
      const folder = temporaryFolder();
      onTestFinished(() => fs.rmSync(folder, { recursive: true }));
      const noise = Buffer.from(await fc.sample(fc.nat(255), 40_000));
      const file = Buffer.concat([noise, plain, noise.map((byte) => byte & 7), Buffer.alloc(70_000, ' '), noise]);
      fs.writeFileSync(path.join(folder, 'file'), file);
      execFileSync('jlha', ['a0q', 'file.lzh', 'file'], { cwd: folder });
      expect(unpackLha(fs.readFileSync(path.join(folder, 'file.lzh')), 1 << 20).equals(file)).toBe(true);
    },
  );

  test.each([
    ['a wrong CRC', changed(packed('lh5-2'), 21, [0, 0]), /checksum is wrong; get another copy/],
    ['half a file', packed('lh5-0').subarray(0, 200), /cut short/],
    ['another method', changed(packed('lh5-0'), 5, [0x31]), /method that is not read here; unpack it/],
    ['a header of level 3', changed(packed('lh5-2'), 20, [3]), /level 3/],
    ['a size of 4 GB', changed(packed('lh5-0'), 11, [255, 255, 255, 255]), /more than 8 MiB/],
  ])('refuses %s', (_, bytes, message) => {
    expect(() => convert(bytes)).toThrow(message);
  });

  test('a damaged archive gives the whole song or a clear error, never another song', async () => {
    const whole = convert(plain);
    const damage = fc.tuple(fc.nat(), fc.nat(255), fc.boolean());
    const property = fc.property(fc.constantFrom(...ARCHIVES), damage, (name, [place, value, isCut]) => {
      const bytes = packed(name);
      const at = place % bytes.length;
      let result;
      try {
        result = convert(isCut ? bytes.subarray(0, at) : changed(bytes, at, [value]));
      } catch (error) {
        return error instanceof FileError && /^song\.ym: .+; .+/.test(error.message);
      }
      return result.equals(whole);
    });
    await fc.assert(property, { numRuns: 5 * fc.readConfigureGlobal().numRuns });
  });
});

describe('songs', () => {
  test.each([
    ['YM3!', true],
    ['YM3b', true],
    ['YM5!', true],
    ['YM5!', false],
    ['YM6!', true],
    ['YM6!', false],
  ])('%s, interleaved: %s', (version, isInterleaved) => {
    expect(framesOf(tune(100), { version, isInterleaved })).toEqual(tune(100));
  });

  test('whatever its texts and drums, a song becomes what the player reads, and stays so', async () => {
    const text = fc
      .uint8Array({ min: 1, maxLength: 700, size: 'max' })
      .map((bytes) => Buffer.from(bytes).toString('latin1'));
    const options = fc.record({
      texts: fc.tuple(text, text, text),
      drums: fc.array(fc.uint8Array()),
      extra: fc.string(),
      isInterleaved: fc.boolean(),
    });
    await fc.assert(
      fc.property(options, (given) => {
        const bytes = convert(ymFile(tune(5), given));
        const { start, frames, texts } = asPlayed(bytes);
        expect([start % 16, start <= 256, frames]).toEqual([0, true, tune(5)]);
        expect([bytes.toString('latin1', 0, 4), bytes[19], bytes[20], bytes[21]]).toEqual(['YM5!', 0, 0, 0]);
        expect(texts.join('')).toMatch(/^[ -~]*$/);
        expect(convert(bytes).equals(bytes)).toBe(true);
      }),
    );
  });

  test('keeps the title and author, without accents, and leaves its input alone', () => {
    const given = () => ymFile(tune(75), { texts: ['Été\n2', 'Cartwright', ''], isInterleaved: false, clock: 1e6 });
    const bytes = given();
    expect(convertSong('a.ym', bytes)).toMatchObject({
      title: 'Ete 2',
      author: 'Cartwright',
      seconds: 1.5,
      hadEffects: false,
    });
    expect(bytes).toEqual(given());
  });

  test.each([
    ['YM5!', 'a drum on B', { 3: 0x21, 9: 0xe7, 15: 99 }, { 3: 1 }],
    ['YM5!', 'a SID voice on A', { 1: 0x52, 6: 0x63, 8: 12, 14: 99 }, { 1: 2, 6: 3, 8: 12 }],
    ['YM6!', 'a drum on C', { 1: 0x70, 10: 19 }, {}],
    ['YM6!', 'a SID voice on B', { 3: 0x21, 9: 7 }, { 3: 1, 9: 7 }],
    ['YM6!', 'a sync buzzer on A', { 3: 0xd0, 8: 0x1a }, { 8: 0x1a }],
    ['YM2!', 'a drum on C', { 10: 0x8f, 12: 77 }, {}],
  ])('%s: drops %s', (version, _, given, kept) => {
    const { bytes, hadEffects } = convertSong('a.ym', ymFile([frame(given)], { version }));
    expect([asPlayed(bytes).frames, hadEffects]).toEqual([[frame(kept)], true]);
  });

  test("YM2's envelope is a triangle, whose period is set only with it", () => {
    const frames = framesOf([frame({ 11: 40, 12: 9, 13: 0 }), frame({ 11: 3 })], { version: 'YM2!' });
    expect(frames).toEqual([frame({ 11: 40, 13: 10 }), frame({ 11: 40 })]);
  });

  test('periods for another clock keep their pitch, or go up an octave', () => {
    const given = frame({ 0: 142, 2: 0x00, 3: 0x0c, 4: 0xff, 5: 0x07, 6: 20, 11: 0x90, 12: 1 });
    expect(framesOf([given], { clock: 1_000_000 })).toEqual([
      frame({ 0: 0x1c, 1: 1, 3: 0x0c, 4: 0xfe, 5: 0x0f, 6: 31, 11: 0x20, 12: 3 }),
    ]);
    expect(framesOf([frame({ 0: 200 })], { clock: 1_773_400 })[0][0]).toBe(226);
  });

  test('another frame rate keeps its tempo, and starts each envelope once', () => {
    const frames = [0xff, 9, 0xff, 0xff, 13, 0xff].map((shape, index) => frame({ 0: index, 13: shape }));
    const played = (rate) =>
      framesOf(frames, { rate }).map((one) => `${one[0]}${one[13] === 0xff ? '' : `!${one[13]}`}`);
    expect(played(100).join(' ')).toBe('0 2!9 4!13');
    expect(played(25).join(' ')).toBe('0 0 1!9 1 2 2 3 3 4!13 4 5 5');
    expect(framesOf(tune(600), { rate: 60 })).toHaveLength(500);
  });

  test.each([
    ['an empty file', Buffer.alloc(0), /^song\.ym: not a YM song; choose/],
    ['a tracker song', Buffer.from('YMT1LeOnArD!'), /kind YMT1/],
    ['no frames', ymFile([]), /no frames/],
    ['a cut YM3', ymFile(tune(9), { version: 'YM3!' }).subarray(0, 100), /whole number of frames/],
    ['a cut YM6', ymFile(tune(9)).subarray(0, 100), /cut short/],
    ['4 billion frames', changed(ymFile(tune(9)), 12, [255, 255, 255, 255]), /cut short/],
    ['no clock', ymFile(tune(9), { clock: 0 }), /clock of 0 Hz/],
    ['no frame rate', ymFile(tune(9), { rate: 0 }), /0 frames a second/],
    ['a song of many hours', ymFile(tune(11_000), { rate: 1 }), /once converted it would be larger than 8 MiB/],
    ['a huge file', Buffer.alloc(9 << 20), /larger than 8 MiB/],
  ])('refuses %s', (_, bytes, message) => {
    expect(() => convert(bytes)).toThrow(message);
  });

  test('a damaged song gives one that the player reads, or a clear error', async () => {
    const version = fc.constantFrom('YM2!', 'YM3b', 'YM5!', 'YM6!');
    const damage = fc.array(fc.tuple(fc.nat(90), fc.nat(255)), { maxLength: 3 });
    const property = fc.property(version, damage, fc.nat(400), (version, changes, length) => {
      const bytes = ymFile(tune(6), { version, drums: [Buffer.alloc(9)] });
      for (const [at, value] of changes) bytes[at] = value;
      let result;
      try {
        result = convert(bytes.subarray(0, length));
      } catch (error) {
        return error instanceof FileError && /^song\.ym: .+; .+/.test(error.message);
      }
      const { start, frames } = asPlayed(result);
      return start % 16 === 0 && result.length === start + 16 * frames.length + 4;
    });
    await fc.assert(property, { numRuns: 5 * fc.readConfigureGlobal().numRuns });
  });
});
