// The MiST tutorial's own ROMs against its own captures. CARTWRIGHT_MIST_TUTORIAL is its tutorials/soc folder.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { describe, expect, it, onTestFinished } from 'vitest';

import { Machine } from '../../src-main/board/host/machine.ts';
import { besideOsd, cellsOf, similarity, readPng } from '../support/photograph.ts';
import { root } from '../support/shared.ts';

const tutorial = process.env.CARTWRIGHT_MIST_TUTORIAL;

const fileOf = (id, name) => path.join(tutorial!, `lesson${id}`, name);
/** Where the picture lies within a capture's black border. */
const VGA = { left: 24, top: 31, width: 247, height: 154 };
const NTSC = { left: 26, top: 32, width: 232, height: 154 };
const captureOf = (id, part = id === '11' ? NTSC : VGA) => cellsOf(readPng(fileOf(id, `lesson${id}.png`)), part);

function start(id, rom, options = '') {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-tutorial-'));
  const ini = path.join(folder, 'mist.ini');
  fs.writeFileSync(ini, `[mist]\n${options}\n`);
  const machine = new Machine({ core: id, rom: fileOf(id, rom), ini, demos: path.join(root, 'resources/board') });
  onTestFinished(() => {
    machine.close();
    fs.rmSync(folder, { recursive: true });
  });
  return machine;
}

function run(machine, frames) {
  for (let left = frames; left > 1; left--) machine.runFrame();
  return machine.runFrame().picture;
}

/** As 0xBBGGRR, for a pixel of video memory. */
const colourAt = ({ pixels }, x, y) => pixels[4 * y * 640 + 4 * x] & 0xffffff;

describe.skipIf(!tutorial)("the tutorial's ROMs", () => {
  it.each([
    ['3', 'boot_rom.hex', '3', 2400],
    ['4', 'boot_rom.hex', '3', 2400],
    ['5', 'boot_rom.hex', '5', 840],
    ['6', 'z80_soc.rom', '6', 610],
  ])('draw in lesson %s the lines of its capture', (id, rom, captured, frames) => {
    const machine = start(id, rom);
    const likenessAfter = (count) =>
      similarity(besideOsd(captureOf(captured)), besideOsd(cellsOf(run(machine, count))));
    expect(likenessAfter(frames - 300)).toBeLessThan(0.8);
    expect(likenessAfter(300)).toBeGreaterThan(0.95);
  });

  it("count the colour of lesson 6's square up with every vsync", () => {
    const machine = start('6', 'z80_soc.rom');
    run(machine, 60);
    const greens = Array.from({ length: 32 }, () => (colourAt(run(machine, 1), 79, 49) >> 8) & 0xff);
    // Green has eight levels, and each lasts four counts.
    const lengths = [...new Set(greens)].map((level) => greens.filter((green) => green === level).length);
    expect(lengths).toEqual(Array(8).fill(4));
  });

  it.each([
    ['2', '2', ''],
    ['11', '11', ''],
    ['11', '11', 'scandoubler_disable=1'],
    ['12', '11', 'ypbpr=1'],
    ['12', '11', 'ypbpr=1\nscandoubler_disable=1'],
  ])('show the parrot in lesson %s as capture %s does, with %j', (id, captured, options) => {
    const picture = run(start(id, 'image.hex', options), 2);
    expect(similarity(besideOsd(captureOf(captured)), besideOsd(cellsOf(picture)))).toBeGreaterThan(0.97);
  });

  it('paint in lesson 9 with the mouse, after Space, and clear with C', () => {
    const machine = start('9', 'z80_soc.rom');
    const tap = (code) => {
      for (const isDown of [true, false]) machine.input({ kind: 'key', code, isDown });
      return run(machine, 60);
    };
    const drag = (x, y, buttons) => {
      for (const step of [0, 1, 0]) {
        machine.input({ kind: 'mouse', x: 4 * x * step, y: 4 * y * step, buttons, wheel: 0 });
        run(machine, 4);
      }
    };
    const captured = captureOf('9', { ...VGA, width: 123, height: 20 });
    const headingOf = (picture) => similarity(captured, cellsOf(picture, { width: 320, height: 52 }));
    expect(headingOf(run(machine, 100))).toBeLessThan(0.5);
    expect(headingOf(tap('Space'))).toBeGreaterThan(0.7);

    drag(20, 0, 1);
    drag(0, 20, 3);
    const marks = (picture) => [colourAt(picture, 90, 50), colourAt(picture, 100, 60), colourAt(picture, 100, 70)];
    // White, red, and the cursor's tip in its light grey.
    expect(marks(run(machine, 1))).toEqual([0xffffff, 0x0000ff, 0xaadbdb]);
    drag(0, 0, 0);
    expect(marks(tap('KeyC'))).toEqual([0, 0, 0xaadbdb]);
  });
});
