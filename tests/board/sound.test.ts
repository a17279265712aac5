import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, test } from 'vitest';

import { openCard } from '../../src-main/board/card/index.ts';
import { convertSongs, convertYm, openSongCard } from '../../src-main/board/ym/index.ts';
import { EI, HALT, increment, jump, powerOn } from '../support/board-soc.ts';
import { sandbox } from '../support/sandbox.ts';
import { centsOff, frame, listen, tune, ymFile } from '../support/ym.ts';

const PACKED = fs.readFileSync(path.join(import.meta.dirname, 'songs/lh5-0.ym'));
const CONVERTED = Buffer.from(convertYm('tune.ym', ymFile(tune())));

/** LD A,value; OUT (port),A. */
const out = (port, value) => [0x3e, value, 0xd3, port];
const set = (register, value) => [...out(0x10, register), ...out(0x11, value)];
/** IN A,(port); LD (address),A. */
const keep = (port, address) => [0xdb, port, 0x32, address & 0xff, address >> 8];
const A_440 = [...set(2, 0x1c), ...set(3, 1), ...set(7, 0x3d), ...set(9, 15)];
const boardWith = (program) => powerOn('8', program, { channels: 0x3f });

describe('lesson 8', () => {
  test('plays a tone from ports 10 and 11, on a 2 MHz clock', () => {
    const { core } = boardWith([...A_440, HALT]);
    expect(Math.abs(centsOff(listen(core, 0.3), 125_000 / 0x11c))).toBeLessThan(0.5);
    expect(core.audio.activeChannels).toBe(2);
  });

  test('reads a register from port 10, and nothing from port 11', () => {
    const board = boardWith([...set(3, 0xf5), ...keep(0x10, 0x8000), ...keep(0x11, 0x8001), HALT]);
    board.signals.debugBus = 0x93;
    board.run();
    expect([board.peek(0x8000), board.peek(0x8001), board.core.pins.debugView]).toEqual([5, 0xff, 5]);
  });

  test.each([
    ['muted', { channels: 0x3d }],
    ['held in reset', { reset: true }],
  ])('falls silent when %s', (_, levels) => {
    const { core, signals } = boardWith([...A_440, HALT]);
    listen(core, 0.1);
    Object.assign(signals, levels);
    expect(new Set(listen(core, 0.3).subarray(-1000))).toEqual(new Set([0]));
    expect(core.audio.activeChannels).toBe(0);
  });

  test('interrupts 50 times for each 48,000 samples', () => {
    const program = new Uint8Array(0x40);
    // IM 1, then wait; the handler counts.
    program.set([0xed, 0x56, EI, HALT, ...jump(3)]);
    program.set([...increment(0x8000), EI, 0xc9], 0x38);
    const board = boardWith(program);
    listen(board.core, 3.99);
    expect(board.peek(0x8000)).toBe(200);
  });

  test('its parts hold all that the sound depends on', () => {
    const program = [...A_440, ...set(7, 0x35), ...set(8, 16), ...set(11, 9), ...set(13, 10), HALT];
    const saved = boardWith(program);
    const restored = boardWith([]);
    saved.run(7);
    for (const [name, part] of Object.entries(saved.core.parts)) {
      for (const [key, value] of Object.entries(part)) {
        if (ArrayBuffer.isView(value)) restored.core.parts[name][key].set(value);
        else if (typeof value !== 'object') restored.core.parts[name][key] = value;
      }
    }
    restored.core.restored();
    expect(listen(restored.core, 0.05)).toEqual(listen(saved.core, 0.05));
  });
});

describe('songs on a card', () => {
  /** Its start, in which small files lie. */
  function bytesOf(card) {
    const bytes = Buffer.alloc(Math.min(card.size, 2 << 20));
    for (let at = 0; at < bytes.length; at += 512) card.read(at / 512, bytes.subarray(at, at + 512));
    card.close();
    return bytes;
  }

  test('are converted, while a broken one stays as it is, with a warning', () => {
    const box = sandbox({ 'Tune.YM': PACKED, 'broken.ym': 'not a song', '._Tune.YM': 'attributes', 'a.txt': 'text' });
    const card = openCard(box.top, { convert: convertSongs() });
    const bytes = bytesOf(card);
    expect([bytes.includes(CONVERTED), bytes.includes('not a song')]).toEqual([true, true]);
    expect(card.warnings).toEqual([expect.stringMatching(/broken\.ym: not converted: not a YM song/)]);
    expect(fs.readFileSync(box.at('Tune.YM'))).toEqual(PACKED);
  });

  test('past the limit are not even read, except song.ym', () => {
    const convert = convertSongs();
    const short = ymFile(tune(3));
    const unread = () => expect.unreachable();
    for (let song = 0; song < 200; song++) expect(convert(`${song}.ym`, () => short)).toBeDefined();
    expect(() => convert('a.ym', unread)).toThrow(/too many songs/);
    expect(convert('b.ym', unread)).toBeUndefined();
    expect(CONVERTED.equals(convert('SONG.YM', () => PACKED))).toBe(true);
  });

  test('a chosen song is song.ym on a card of its own', () => {
    const box = sandbox({ 'My tune.ym': PACKED, 'cut.ym': PACKED.subarray(0, 99) });
    const bytes = bytesOf(openSongCard(box.at('My tune.ym')));
    expect([bytes.includes(CONVERTED), bytes.includes('SONG    YM ')]).toEqual([true, true]);
    expect(() => openSongCard(box.at('cut.ym'))).toThrow(/cut\.ym: a damaged LHA archive/);
    expect(() => openSongCard(box.at('none.ym'))).toThrow(/none\.ym: no such file/);
    expect(() => openSongCard(box.top)).toThrow(/not a file/);
  });
});

describe('the command line', () => {
  test('board ym converts into a new file, and replaces none', () => {
    const box = sandbox({ 'tune.ym': PACKED, 'bad.ym': 'text' });
    expect(box.cli('board ym tune.ym song.ym')).toMatchObject({
      status: 0,
      stdout: 'song.ym: Scales, Cartwright, 48 s\n',
    });
    expect(fs.readFileSync(box.at('song.ym')).equals(CONVERTED)).toBe(true);
    const before = box.snapshot();
    for (const [words, message] of [
      ['tune.ym tune.ym', /tune\.ym: it exists already/],
      ['bad.ym new.ym', /bad\.ym: not a YM song/],
      ['tune.ym', /Name the song and a new file/],
    ]) {
      expect(box.cli(`board ym ${words}`)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    }
    expect(box.snapshot()).toEqual(before);
  });

  test('board run --song plays it with our demo, in lesson 8 alone', () => {
    const frames = new Array(120).fill(frame({ 0: 142, 7: 0x3e, 8: 15 }));
    const box = sandbox({ 'a.ym': ymFile(frames, { clock: 1_000_000 }) });
    expect(box.cli('board run --lesson 8 --song a.ym --frames 140 --wav a.wav')).toMatchObject({
      status: 0,
      stderr: '',
    });
    const wav = fs.readFileSync(box.at('a.wav')).subarray(-4 * 9600);
    const left = Array.from({ length: 9600 }, (_, at) => wav.readInt16LE(4 * at));
    expect(Math.abs(centsOff(left, 1e6 / 16 / 142))).toBeLessThan(0.5);
    expect(box.cli('board run --lesson 7c --song a.ym --frames 1').stderr).toMatch(/a\.ym: .* in lesson 8/);
  });
});
