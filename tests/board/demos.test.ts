import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

import { buildPrograms, demoFolders, DEMOS, SDCC_VERSION, sdccVersion } from '../../scripts/demos/index.ts';
import { buildSong } from '../../scripts/demos/song.ts';
import { SAMPLE_RATE } from '../../src-main/board/core/index.ts';
import { CORES, Machine } from '../../src-main/board/index.ts';
import { pixelOf, textOn } from '../support/board-demos.ts';
import { temporaryFolder, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';

const sdcc = await sdccVersion().catch(() => undefined);
const canBuild = sdcc !== undefined && sdcc.localeCompare('4.2', 'en', { numeric: true }) > 0;
const hasFatTools = ['mkfs.fat', 'mcopy'].every((tool) => !spawnSync(tool, ['--help']).error);

const top = temporaryFolder();
/** A copy of the demos, built afresh where there is an sdcc. */
const demos = path.join(top, 'demos');
const example = path.join(top, 'my program');
const romOf = (lesson) => path.join(demos, lesson, 'z80_soc.rom');
let built = new Map();

beforeAll(async () => {
  fs.cpSync(DEMOS, demos, { recursive: true });
  const page = fs.readFileSync(path.join(root, 'docs', 'board-programs.md'), 'utf8');
  writeFiles(example, { 'main.c': /```c\n(.*?)```/s.exec(page)[1] });
  if (canBuild) built = await buildPrograms([...(await demoFolders()), example]);
  for (const [file, bytes] of built) fs.writeFileSync(file.replace(DEMOS, demos), bytes);
}, 300_000);
afterAll(() => fs.rmSync(top, { recursive: true, force: true }));

function run(machine, frames) {
  for (let frame = 0; frame < frames; frame++) machine.runFrame();
  return machine;
}

function start(core, frames, setup = {}) {
  const machine = new Machine({ core, demos, ...setup });
  onTestFinished(() => machine.close());
  return run(machine, frames);
}

function folderOf(files) {
  const folder = fs.mkdtempSync(path.join(top, 'card-'));
  writeFiles(folder, files);
  return folder;
}

const numberIn = (machine, pattern) => Number(pattern.exec(textOn(machine))?.[1]);

describe('the build', () => {
  it.skipIf(sdcc !== SDCC_VERSION)('gives the files that are committed; if not, run `npm run demos`', () => {
    const files = [...built.keys()].filter((file) => file.startsWith(DEMOS));
    expect(files).toHaveLength(14);
    expect(files.filter((file) => !built.get(file).equals(fs.readFileSync(file)))).toEqual([]);
  });

  it.skipIf(!canBuild)("builds the manual's example, which runs", () => {
    const text = textOn(start('6', 160, { rom: path.join(example, 'z80_soc.rom') }));
    expect(text).toContain('HELLO, BOARD');
    expect(text).toContain('SECONDS: 2');
  });

  it.each(CORES.map(({ id }) => id))('has a few lines about %s', (id) => {
    expect(fs.readFileSync(path.join(DEMOS, id, 'about.txt'), 'utf8')).toMatch(/^(.{20,120}\n){2,4}$/);
  });

  it('names the line of a bad bar', () => {
    expect(() => buildSong('title T\r\n\r\nC | C4 H4 - - - - - -', 'score.txt')).toThrow('score.txt:3: write a bar');
  });

  it('gives each note of a score its pitch', async () => {
    const names = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];
    await fc.assert(
      fc.property(fc.nat(11), fc.integer({ min: 2, max: 7 }), (semitone, octave) => {
        const song = buildSong(`step 1\n. | ${names[semitone]}${octave} - - - - - - -`, 'score.txt');
        const hertz = 16.3516 * 2 ** (octave + semitone / 12);
        expect(Math.abs(song.readUInt16LE(song.length - 20) - 125_000 / hertz)).toBeLessThan(0.51);
      }),
    );
  });
});

describe('the pictures', () => {
  it('2 has a sun in a dithered sky, and a signature', () => {
    const machine = start('2', 1);
    const pixel = pixelOf(machine);
    expect(pixel(104, 36) & 0xe0e0).toBe(0xe0e0);
    const sky = Array.from({ length: 160 * 30 }, (_, at) => pixel(at % 160, Math.floor(at / 160)));
    expect(new Set(sky).size).toBeGreaterThan(16);
    expect(textOn(machine)).toContain('CARTWRIGHT');
  });

  it.each([
    ['11', 38, 12, 'PAL/NTSC 15 KHZ'],
    ['12', 24, 17, 'COMPONENT VIDEO'],
  ])('%s has the eight colour bars', (lesson, left, width, text) => {
    const machine = start(lesson, 1);
    const pixel = pixelOf(machine);
    const bars = Array.from({ length: 8 }, (_, bar) => pixel(left + bar * width, 36) & 0x404040);
    expect(bars).toEqual([0x404040, 0x004040, 0x404000, 0x004000, 0x400040, 0x000040, 0x400000, 0]);
    expect(textOn(machine)).toContain(text);
  });
});

describe('the processor and its memory', () => {
  it('3 finds its RAM eight times, and only once on lesson 4', () => {
    expect(textOn(start('3', 50))).toMatch(/ROM: .* 8 PLACES.*RAM: WRITTEN ONCE, SEEN IN 8 PLACES/s);
    expect(textOn(start('4', 50, { rom: romOf('3') }))).toContain('RAM: WRITTEN ONCE, SEEN IN 1 PLACE');
  });

  it('4 passes the SDRAM, and fails the mirrored RAM of lesson 3', () => {
    expect(textOn(start('4', 280))).toContain('126 PAGES GOOD, 0 BAD');
    expect(textOn(start('3', 280, { rom: romOf('4') }))).toContain('14 PAGES GOOD, 112 BAD');
  });

  it('5 counts a reset, and changes its colours', () => {
    const machine = start('5', 20);
    const before = pixelOf(machine)(0, 9);
    expect(textOn(machine)).toContain('RESETS 0');
    machine.input({ kind: 'trigger', bit: 2 });
    expect(textOn(run(machine, 30))).toContain('RESETS 1');
    expect(pixelOf(machine)(0, 9)).not.toBe(before);
  });

  it('6 counts an interrupt a frame, and shows every ball whole in each', () => {
    const machine = start('6', 35);
    const before = numberIn(machine, /INTERRUPTS (\d+)/);
    const places = new Set();
    for (let frame = 0; frame < 70; frame++) {
      const pixel = pixelOf(run(machine, 1));
      const lit = (y) => Array.from({ length: 160 }, (_, x) => x).filter((x) => pixel(x, y));
      const balls = Array.from({ length: 15 }, (_, ball) => [lit(13 + ball * 5), lit(16 + ball * 5)]);
      expect(balls.filter(([upper, lower]) => upper.length !== 3 || `${upper}` !== `${lower}`)).toEqual([]);
      places.add(balls[0][0][0]);
    }
    expect(places.size).toBeGreaterThan(40);
    expect(numberIn(machine, /INTERRUPTS (\d+)/) - before).toBe(70);
  });
});

describe('the card', () => {
  const FILES = { 'GAME.ROM': 'x'.repeat(70_000), 'A rather long name.text': 'abc', 'SAVES/ONE.SAV': '1' };
  const LINES = ['GAME.ROM 70000', 'A RATHER LONG NAME.TEXT 3', 'SAVES FOLDER'];

  /** Made by dosfstools and mtools, with a sector to a cluster, so that a chain is soon needed. */
  function imageOf(files, bits, firstSector) {
    const folder = folderOf(files);
    const image = path.join(folderOf({}), 'card.img');
    const sectors = bits === 32 ? 70_000 : 8192;
    const table = Buffer.alloc(512);
    table[450] = bits === 32 ? 0x0c : 0x06;
    table.writeUInt32LE(firstSector, 454);
    table.writeUInt32LE(sectors, 458);
    table.writeUInt16LE(0xaa55, 510);
    fs.writeFileSync(image, table);
    fs.truncateSync(image, (firstSector + sectors) * 512);
    execFileSync('mkfs.fat', ['-F', `${bits}`, '-s', '1', '-n', 'LABEL', `--offset=${firstSector}`, image]);
    const names = fs.readdirSync(folder).sort();
    execFileSync('mcopy', ['-s', '-i', `${image}@@${firstSector * 512}`, ...names, '::'], { cwd: folder });
    return image;
  }

  it('is listed by each driver, and each reads faster than the last', () => {
    const card = folderOf(FILES);
    const speeds = ['7a', '7b', '7c'].map((lesson) => {
      const machine = start(lesson, lesson === '7a' ? 180 : 110, { card });
      expect(textOn(machine).split('\n')).toEqual(expect.arrayContaining(LINES));
      expect(numberIn(machine, /LISTED IN (\d+) MS/)).toBeGreaterThan(0);
      return numberIn(machine, /READS (\d+) KB A SECOND/);
    });
    expect(speeds[1]).toBeGreaterThan(speeds[0] * 5);
    expect(speeds[2]).toBeGreaterThan(speeds[1] * 2);
  });

  it.skipIf(!hasFatTools).each([
    [16, 0],
    [16, 63],
    [32, 0],
    [32, 2048],
  ])('is read as FAT%i from sector %i', (bits, firstSector) => {
    const more = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`Z${at}.BIN`, 'z']));
    const text = textOn(start('7c', 40, { card: imageOf({ ...FILES, ...more }, bits, firstSector) }));
    expect(text).toMatch(new RegExp(`FAT${bits}, \\d+ MB, 33 ENTRIES, FIRST 9`));
    expect(text.split('\n')).toEqual(expect.arrayContaining(LINES));
  });

  it.each(['7a', '7b', '7c', '8'])('is missed in plain words by %s', (lesson) => {
    expect(textOn(start(lesson, 100, { demos: undefined, rom: romOf(lesson) }))).toContain('THERE IS NO CARD.');
  });

  it('is listed again after a reset in the middle of a sector', () => {
    const machine = start('7a', 85);
    machine.input({ kind: 'trigger', bit: 2 });
    expect(textOn(run(machine, 12))).not.toContain('README.TXT');
    expect(textOn(run(machine, 90))).toContain('README.TXT');
  });
});

describe('the player', () => {
  /** The left channel, from where it is first loud. */
  function listen(machine, frames) {
    const left = Array.from({ length: frames }, () => [...machine.runFrame().sound.filter((_, at) => at % 2 === 0)]);
    const samples = left.flat();
    return samples.slice(samples.findIndex((sample, at) => at > 1 && Math.abs(sample - samples[at - 2]) > 1000));
  }

  function pitchAt(samples, seconds) {
    const part = samples.slice(Math.round(seconds * SAMPLE_RATE)).slice(0, 0.06 * SAMPLE_RATE);
    const mean = part.reduce((sum, sample) => sum + sample) / part.length;
    const rises = [...part.keys()].filter((at) => part[at - 1] < mean && part[at] >= mean);
    return ((rises.length - 1) * SAMPLE_RATE) / (rises.at(-1) - rises[0]);
  }

  it("plays the tune's first notes at their pitch and time, with its title and meters", () => {
    const machine = start('8', 0);
    const samples = listen(machine, 110);
    expect(pitchAt(samples, 0.1)).toBeCloseTo(587, -1);
    expect(pitchAt(samples, 0.9)).toBeCloseTo(659, -1);
    expect(textOn(machine)).toContain('DOWNHILL ALL THE WAY');
    const pixel = pixelOf(machine);
    expect(pixel(6, 85)).not.toBe(pixel(6, 29));
    expect(pixel(14, 85)).toBe(pixel(14, 29));
  });

  it('goes on from the loop at the end of a song', () => {
    const song = buildSong('step 1\n. | A4 - - - - - - -\nloop\n. | A5 - - - - - - -\n. | E5 - - - - - - -', '');
    const samples = listen(start('8', 0, { card: folderOf({ 'Song.ym': song }) }), 110);
    const pitches = [0, 1, 2, 3, 4, 5].map((bar) => Math.round(pitchAt(samples, 0.05 + bar * 0.16) / 20) * 20);
    expect(pitches).toEqual([440, 880, 660, 880, 660, 880]);
  });

  it('says when the card has no song', () => {
    expect(textOn(start('8', 40, { card: folderOf({ 'other.txt': 'x' }) }))).toContain('THE CARD HAS NO SONG.YM.');
  });
});

describe('paint', () => {
  /** Four steps of the mouse make a pixel. */
  function move(machine, x, y, buttons) {
    machine.input({ kind: 'mouse', x: 0, y: 0, buttons, wheel: 0 });
    run(machine, 2).input({ kind: 'mouse', x: x * 4, y: y * 4, buttons, wheel: 0 });
    return run(machine, 6);
  }

  function press(machine, code) {
    machine.input({ kind: 'key', code, isDown: true });
    run(machine, 2).input({ kind: 'key', code, isDown: false });
    return run(machine, 6);
  }

  const RED = 0x0000ff;
  const WHITE = 0xffffff;

  it('moves the cursor without a trace, paints with one button and rubs out with the other', () => {
    const machine = move(start('9', 15), -30, -20, 0);
    expect([pixelOf(machine)(51, 32), pixelOf(machine)(81, 52)]).toEqual([RED, WHITE]);
    const pixel = pixelOf(move(machine, 40, 0, 1));
    expect([pixel(50, 30), pixel(70, 30), pixel(70, 31), pixel(70, 32)]).toEqual([RED, RED, RED, WHITE]);
    move(machine, -30, 0, 2);
    expect([pixelOf(machine)(52, 30), pixelOf(machine)(75, 30)]).toEqual([RED, WHITE]);
  });

  it('takes colour, size and clearing from the keys, and a colour from a click', () => {
    const machine = press(press(start('9', 15), 'Space'), 'KeyS');
    const pixel = pixelOf(move(machine, 20, 0, 1));
    expect([pixel(90, 52), pixel(90, 53)]).toEqual([pixel(45, 95), WHITE]);
    expect(pixelOf(press(machine, 'KeyC'))(90, 52)).toBe(WHITE);
    move(move(machine, -5, 45, 0), 0, 0, 1);
    move(move(machine, 0, -40, 0), -20, 0, 1);
    expect(pixelOf(machine)(90, 55)).toBe(pixelOf(machine)(95, 95));
  });
});
