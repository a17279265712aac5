import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, onTestFinished, test } from 'vitest';

import { openCard } from '../../src-main/board/card/index.ts';
import { convertSongs, convertYm, openSongCard } from '../../src-main/board/ym/index.ts';
import { powerOn } from '../support/board-soc.ts';
import { temporaryFolder } from '../support/collection.ts';
import { asPlayed, centsOff, frame, listen, tune, ymFile } from '../support/ym.ts';

const tutorial = process.env.CARTWRIGHT_MIST_TUTORIAL;
const lesson = (name = '') => path.join(tutorial, 'lesson8', name);
/** The samples in a 50th of a second. */
const FRAME = 960;

function start(card, channels = 0x3f) {
  const board = powerOn('8', fs.readFileSync(lesson('z80_soc.rom')), { channels });
  board.core.mount(0, card);
  onTestFinished(() => card.close());
  return board;
}

const ownCard = () => openCard(lesson(), { convert: convertSongs() });

/** From the first edge in the sound to the last. */
function spanOf(samples) {
  const isEdge = (sample, at) => at > 0 && Math.abs(sample - samples[at - 1]) > 30;
  return { first: samples.findIndex(isEdge), last: samples.findLastIndex(isEdge) };
}

/** How far off a voice is in each frame in which it plays a plain tone, with enough waves to tell. */
function pitchErrors(samples, first, frames, voice) {
  return frames.flatMap((registers, index) => {
    const period = registers[2 * voice] | (registers[2 * voice + 1] << 8);
    const isPlain = ((registers[7] >> voice) & 9) === 8 && registers[8 + voice] >= 6 && registers[8 + voice] < 16;
    if (!isPlain || period < 10 || period > 450) return [];
    const heard = samples.subarray(first + index * FRAME + 20, first + (index + 1) * FRAME - 20);
    return [Math.abs(centsOff(heard, 125_000 / period))];
  });
}

/** The screen, read with the lesson's font. */
function textOf(board) {
  const font = fs.readFileSync(lesson('font.fnt'));
  const eight = [...new Array(8).keys()];
  const letterAt = (column, row) => {
    const isLit = (x, y) => board.dot(4 * (8 * column + x) + 1, 4 * (8 * row + y) + 1)[0] > 0;
    const rows = Buffer.from(eight.map((y) => eight.reduce((bits, x) => (bits << 1) | +isLit(x, y), 0)));
    for (let code = 32; code < 127; code++) if (rows.equals(font.subarray(8 * code, 8 * code + 8))) return code;
    return 0xfffd;
  };
  const lineAt = (row) => String.fromCharCode(...Array.from({ length: 20 }, (_, column) => letterAt(column, row)));
  return Array.from({ length: 12 }, (_, row) => lineAt(row).trimEnd())
    .join('\n')
    .trimEnd();
}

describe.skipIf(!tutorial)("lesson 8, with the tutorial's ROM", { timeout: 120_000 }, () => {
  test('its song needs no converting', () => {
    const song = fs.readFileSync(lesson('song.ym'));
    expect(song.equals(convertYm('song.ym', song))).toBe(true);
  });

  test('plays its song in time and in tune, and ends with the screen of lesson8.png', async ({ annotate }) => {
    const { frames } = asPlayed(fs.readFileSync(lesson('song.ym')));
    const board = start(ownCard());
    const { first, last } = spanOf(listen(board.core, 77));
    await annotate(`${frames.length} frames took ${((last - first) / 48_000).toFixed(4)} s`);
    expect(Math.abs(last - first - frames.length * FRAME)).toBeLessThan(FRAME / 4);
    expect(textOf(board).split('\n')).toEqual([
      '    << Z80 SoC >>',
      'Mounting SD card...',
      'Opening SONG.YM...',
      'YM version: YM5!',
      ...asPlayed(fs.readFileSync(lesson('song.ym'))).texts.slice(0, 2),
      'Frames: 3715',
      'done.',
    ]);

    for (const voice of [0, 1, 2]) {
      const alone = listen(start(ownCard(), 0x38 | (1 << voice)).core, 77);
      const errors = pitchErrors(alone, first, frames, voice).sort((a, b) => a - b);
      const median = errors[errors.length >> 1];
      const worst = errors.at(-1);
      await annotate(`${'ABC'[voice]}: ${errors.length} frames, median ${median} cents off, worst ${worst}`);
      expect(errors.length).toBeGreaterThan(20);
      expect(median).toBeLessThan(0.5);
      expect(worst).toBeLessThan(2);
    }
  });

  test('plays a packed, interleaved song', () => {
    const samples = listen(start(openSongCard(path.join(import.meta.dirname, 'songs/lh5-0.ym')), 1).core, 14);
    const errors = pitchErrors(samples, spanOf(samples).first, tune(600), 0);
    expect(errors.length).toBeGreaterThan(200);
    expect(Math.max(...errors)).toBeLessThan(2);
  });

  test('plays a song for 1 MHz and 60 Hz, with drums and long texts, at its pitch and for its length', () => {
    const folder = temporaryFolder();
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const options = { clock: 1e6, rate: 60, drums: [Buffer.alloc(900)], texts: new Array(3).fill('long '.repeat(200)) };
    fs.writeFileSync(
      path.join(folder, 'Song.YM'),
      ymFile(new Array(360).fill(frame({ 0: 142, 7: 0x3e, 8: 15 })), options),
    );
    const samples = listen(start(openCard(folder, { convert: convertSongs() })).core, 10);
    const { first, last } = spanOf(samples);
    expect((last - first) / 48_000).toBeCloseTo(6, 2);
    expect(Math.abs(centsOff(samples.subarray(last - 4800, last), 1e6 / 16 / 142))).toBeLessThan(1);
  });
});
