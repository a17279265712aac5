import path from 'node:path';

import { describe, expect, test } from 'vitest';

import { chooseByName, Machine } from '../../src-main/board/index.ts';
import { folderWith, machineWithSpyCore } from '../support/board-host.ts';
import { root } from '../support/shared.ts';

const colours = ({ pixels }) => [...pixels].map((pixel) => pixel & 0xff_ffff);

function shown(video, { machine, core } = machineWithSpyCore()) {
  Object.assign(core.video, video);
  return machine.runFrame().picture;
}

describe('the picture', () => {
  test("is the core's own when nothing is to be done", () => {
    const spy = machineWithSpyCore();
    expect(shown({}, spy).pixels).toBe(spy.core.video.pixels);
  });

  test.each([
    [90, 2, 3 / 4, [4, 1, 5, 2, 6, 3]],
    [180, 3, 4 / 3, [6, 5, 4, 3, 2, 1]],
    [270, 2, 3 / 4, [3, 6, 2, 5, 1, 4]],
  ])('turns by %d', (rotation, width, aspect, pixels) => {
    const picture = shown({ rotation });
    expect([picture.width, picture.aspect, colours(picture)]).toEqual([width, aspect, pixels]);
  });

  test("has a ratio, a size, the whole screen, or the ini file's ratio", () => {
    const at = folderWith({ 'a.ini': '[MiSTer]\ncustom_aspect_ratio_1=16:10' });
    const spy = machineWithSpyCore('X;;O12,Aspect,Original,Full,[ARC1],[ARC2]', { ini: at('a.ini') });
    expect(shown({ aspect: { x: 0x1000 | 640, y: 0x1000 | 480 } }, spy).size).toEqual({ width: 640, height: 480 });
    expect([0, 1, 2].map((x) => shown({ aspect: { x, y: 0 } }, spy).aspect)).toEqual([0, 1.6, 0]);
    expect(spy.machine.menu().items[0].values).toEqual(['Original', 'Full', '16:10']);
  });

  test("gets scanlines, and the core's pixels stay as they are", () => {
    const pixels = new Uint32Array(6).fill(0xff_80_40_20);
    expect(colours(shown({ pixels, scanlines: 3 })).slice(2, 4)).toEqual([0x80_40_20, 0x20_10_08]);
    expect(pixels[3]).toBe(0xff_80_40_20);
  });

  test('is woven from two fields', () => {
    const spy = machineWithSpyCore();
    shown({ width: 1, field: 0 }, spy);
    expect(colours(shown({ field: 1, pixels: Uint32Array.of(8, 9) }, spy))).toEqual([1, 8, 2, 9]);
  });

  test('stays while it is frozen', () => {
    const spy = machineWithSpyCore();
    shown({ isFrozen: true }, spy);
    spy.core.video.pixels.fill(9);
    expect([shown({}, spy).pixels[0], shown({ isFrozen: false }, spy).pixels[0]]).toEqual([1, 9]);
  });

  test.each([
    [3, [1], 0x56_34_12],
    [4, [0x1f, 0], 0x00_00_ff],
    [4, [0xe0, 0x07], 0x00_ff_00],
    [4 | 8, [0, 0x7c], 0xff_00_00],
    [4 | 16, [0x1f, 0], 0xff_00_00],
    [5, [1, 2, 3], 0x03_02_01],
    [6 | 16, [1, 2, 3, 4], 0x01_02_03],
  ])('comes from a framebuffer of format %d', (format, bytes, colour) => {
    for (const stride of [0, 2 * bytes.length]) {
      const spy = machineWithSpyCore();
      const base = 0x3000_fffe;
      const palette = Uint32Array.of(0, 0x12_34_56);
      spy.machine.ddr.write(base + (stride || 256) + bytes.length, Uint8Array.from(bytes));
      const framebuffer = { format, width: 2, height: 2, base, stride, palette, isBlank: false };
      expect(colours(shown({ framebuffer }, spy))).toEqual([0, 0, 0, colour]);
      expect(colours(shown({ framebuffer: { ...framebuffer, isBlank: true } }, spy))).toEqual([0, 0, 0, 0]);
    }
  });

  test('goes through a gamma file from the card, and a bad one is only a warning', () => {
    const inverted = Array.from({ length: 256 }, (_, at) => 255 - at).join('\n');
    const spy = machineWithSpyCore('X', {
      card: folderWith({ 'Gamma/Odd/Inverted.txt': inverted, 'Gamma/Bad.txt': '1' })(),
    });
    const withCurve = (name) => (
      spy.machine.input(chooseByName(spy.machine, `Gamma=${name}`)),
      colours(shown({}, spy))[0]
    );
    expect(['Inverted', 'Bad', 'Brighter', 'Off'].map(withCurve)).toEqual([0xff_ff_fe, 1, 3, 1]);
    expect(spy.machine.warnings).toEqual([expect.stringContaining('Bad.txt: it has 1 levels')]);
  });

  test('of lesson 12 looks the same through YPbPr, but for rounding', () => {
    const rom = folderWith({ 'all.rom': Uint8Array.from({ length: 16_000 }, (_, at) => at) })('all.rom');
    const [plain, decoded] = ['Off', 'On'].map((value) => {
      const machine = new Machine({ core: '12', rom, demos: path.join(root, 'resources/board') });
      machine.input({ kind: 'setting', name: 'ypbpr', value });
      machine.runFrame();
      return new Uint8Array(machine.runFrame().picture.pixels.slice(0, 40_000).buffer);
    });
    const worst = plain.reduce((most, level, at) => Math.max(most, Math.abs(level - decoded[at])), 0);
    expect([...decoded.subarray(0, 4)]).toEqual([0, 0, 0, 255]);
    expect(worst).toBeGreaterThan(0);
    expect(worst).toBeLessThanOrEqual(12);
  });
});

describe('the sound', () => {
  test.each([
    [true, 0, [0x4000, 0xc000], [16_384, -16_384]],
    [false, 0, [0, 0xffff], [-32_768, 32_767]],
    [true, 1, [8000, 0], [7000, 1000]],
    [true, 2, [8000, 0], [6000, 2000]],
    [true, 3, [8000, 0], [4000, 4000]],
  ])('signed: %s, mix %d', (isSigned, mix, [left, right], wanted) => {
    const { machine, core } = machineWithSpyCore();
    core.audio = { left: Uint16Array.of(left, 9), right: Uint16Array.of(right, 9), count: 1, isSigned, mix };
    expect([...machine.runFrame().sound]).toEqual(wanted);
  });

  test('is silence of the exact length, for a core that has none', () => {
    const { machine } = machineWithSpyCore();
    let samples = 0;
    for (let frame = 0; frame < 25_175; frame++) samples += machine.runFrame().sound.length / 2;
    expect(samples).toBe(800 * 449 * 48);
  });
});

test("LEDs are ORed with the host's own, or the core's alone", () => {
  const { machine, core } = machineWithSpyCore('X;;J1,A');
  expect(machine.runFrame().leds).toEqual({ user: false, power: true, disk: false, keyboard: 2 });
  Object.assign(core.pins, { ledUser: 1, ledPower: 2, ledDisk: 1, keyboardLeds: 5, keyboardLedsUsed: 3 });
  expect(machine.runFrame().leds).toEqual({ user: true, power: false, disk: true, keyboard: 1 });
});

test('memory takes room only where it is written, and wraps', () => {
  const { sdram } = machineWithSpyCore().machine;
  const read = (at) => {
    const bytes = Uint8Array.of(9, 9, 9);
    sdram.read(at, bytes);
    return [...bytes];
  };
  expect([read(5), sdram.pages.size]).toEqual([[0, 0, 0], 0]);
  sdram.write(sdram.size - 1, Uint8Array.of(1, 2));
  const live = sdram.page(0);
  expect([read(sdram.size - 2), live[0], sdram.pages.size]).toEqual([[0, 1, 2], 2, 2]);
  sdram.restore([[0, Uint8Array.of(7)]]);
  expect([read(sdram.size - 1), live[0]]).toEqual([[0, 7, 0], 7]);
});
