import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';

import { describe, expect, test } from 'vitest';

import { chooseByName } from '../../src-main/board/index.ts';
import { systemRows } from '../../src-main/board/test-core/panels.ts';
import { colourAt, startDebugger, scratchFile } from '../support/board-debug.ts';

const RED = 0xff0000;
const GREEN = 0x00ff00;
const BLUE = 0x0000ff;
const WHITE = 0xffffff;
const LIT = 0xffb040;
const sumText = (bytes) => crc32(bytes).toString(16).padStart(8, '0');

function start(setup) {
  const board = startDebugger('test', { isRelease: true, ...setup });
  const { machine, run } = board;
  const all = ({ items }) => items.flatMap((item) => (item.kind === 'page' ? all(item) : item));
  const item = (label) => all(machine.menu()).find((one) => one.label.startsWith(label));
  return {
    ...board,
    item,
    /** Chooses from the OSD, a frame for each. */
    set: (...texts) => texts.map((text) => (machine.input(chooseByName(machine, text)), run())).at(-1),
    load: (label, file) => machine.loadFile(item(label), file),
    /** What the System screen says. */
    says: (label) => systemRows(machine.core.system).find(([one]) => one === label)?.[1],
  };
}

function corners(picture) {
  const right = picture.width - 30;
  const bottom = picture.height - 30;
  return [
    [30, 30],
    [right, 30],
    [30, bottom],
    [right, bottom],
  ].map(([x, y]) => colourAt(picture, x, y));
}

describe('video', () => {
  test('aspect, a size that fits the screen, and rotation', () => {
    const { set, run } = start({ screen: { width: 1280, height: 720 } });
    expect(run().picture).toMatchObject({ width: 320, height: 240, aspect: 4 / 3 });
    expect(corners(run().picture)).toEqual([RED, GREEN, BLUE, WHITE]);
    expect(set('Aspect ratio=16:9').picture.aspect).toBe(16 / 9);
    expect(set('Aspect ratio=Fill').picture.aspect).toBe(0);
    expect(set('Aspect ratio=Whole multiple').picture.size).toEqual({ width: 960, height: 720 });
    expect(set('Rotation=90').picture).toMatchObject({ width: 240, height: 320, size: { width: 480, height: 640 } });
    expect(corners(run().picture)).toEqual([BLUE, RED, WHITE, GREEN]);
    expect(corners(set('Rotation=180').picture)).toEqual([WHITE, BLUE, GREEN, RED]);
    expect(corners(set('Rotation=270').picture)).toEqual([GREEN, WHITE, RED, BLUE]);
    expect(set('Aspect ratio=4:3').picture.aspect).toBe(3 / 4);
    expect(set('Direct video=On').picture).toMatchObject({ width: 320, aspect: 4 / 3 });
  });

  test.each([
    ['8-bit palette', 26],
    ['16-bit 565', 7],
    ['16-bit 1555', 7],
    ['24-bit', 0],
    ['32-bit', 0],
  ])('a framebuffer of %s shows the ramps, in either order and stride', (format, tolerance) => {
    const { set } = start();
    const direct = new Uint8Array(set('Screen=Ramps').picture.pixels.slice().buffer);
    for (const text of [`Framebuffer=${format}`, 'Stride=Exact', ...(tolerance < 26 ? ['Colour order=BGR'] : [])]) {
      const bytes = new Uint8Array(set(text).picture.pixels.slice().buffer);
      const error = direct.reduce((most, byte, at) => Math.max(most, Math.abs(byte - bytes[at])), 0);
      expect(error, text).toBeLessThanOrEqual(tolerance);
    }
    expect(corners(set('Screen=Test card', 'Blank=On').picture)).toEqual([0, 0, 0, 0]);
  });

  test('scanlines, interlace, freeze and gamma', () => {
    const { set, run, item } = start();
    const column = ({ picture }, x, y) => [y, y + 1].map((row) => colourAt(picture, x, row) & 0xff);
    expect(column(set('Scanlines=50%'), 290, 210)).toEqual([255, expect.closeTo(127.5, -0.1)]);
    set('Scanlines=Off', 'Interlace=On');
    expect(run().picture.height).toBe(480);
    expect(column(run(), 30, 240)).toEqual([255, 0]);
    const frozen = crc32(set('Interlace=Off', 'Freeze=On').picture.pixels);
    expect(crc32(set('Screen=Ramps').picture.pixels)).toBe(frozen);
    const ramp = ({ picture }) => Array.from({ length: 256 }, (_, level) => colourAt(picture, 32 + level, 50) & 0xff);
    const straight = ramp(set('Freeze=Off'));
    expect(straight).toEqual([...straight.keys()]);
    const bent = ramp(set(`Gamma=${item('Gamma').values[1]}`));
    expect(bent).not.toEqual(straight);
    expect(bent).toEqual(bent.toSorted((a, b) => a - b));
  });
});

test('sound is the same signed or unsigned, and is mixed as asked', () => {
  const heard = (...texts) => start().set('Chord=Left', ...texts).sound;
  const peaks = (sound) => [0, 1].map((side) => Math.max(...sound.filter((_, at) => at % 2 === side)));
  expect(heard('Samples=Unsigned')).toEqual(heard('Samples=Signed'));
  const shares = ['None', '25%', '50%', 'Mono'].map((mix) => peaks(heard(`Mix=${mix}`)));
  expect(shares.map(([left, right]) => Math.round((8 * right) / (left + right)))).toEqual([0, 1, 2, 4]);
});

test('masks hide and disable lines of the menu', () => {
  const { set, run, item } = start();
  const state = (label) => (item(label).isHidden ? 'hidden' : item(label).isDisabled ? 'off' : 'on');
  const states = () => ['Interlace', 'Stride', 'Colour order', 'Rotation', 'Rewrite'].map(state).join(' ');
  run();
  expect(states()).toBe('on off off on hidden');
  set('Framebuffer=8-bit palette');
  expect(states()).toBe('hidden on off on hidden');
  set('Framebuffer=24-bit', 'Direct video=On');
  expect(states()).toBe('hidden on on off hidden');
});

describe('controls', () => {
  test('Tab and Select set the status bits, and show an info text', () => {
    const { machine, press, run, item } = start();
    press('Tab');
    expect(run().info).toBe('Ramps');
    machine.input({ kind: 'pad', player: 0, pad: { held: ['select'], axes: [] } });
    expect([run().info, run().info, item('Screen').chosen]).toEqual(['Controls', undefined, 2]);
  });

  test.each([0, 1, 2, 3, 4, 5])('player %i has a pad, two sticks, a paddle and a spinner', (player) => {
    const { machine, set } = start();
    const x = 8 + (player % 3) * 103;
    const y = 26 + Math.floor(player / 3) * 74;
    // Up, B, the left stick's top, the right stick's bottom, the paddle's end, and a quarter turn.
    const places = [
      [15, 18],
      [16, 43],
      [49, 17],
      [79, 37],
      [70, 58],
      [88, 60],
    ];
    const lit = () => {
      const { picture } = set('Screen=Controls');
      return places.map(([across, down]) => colourAt(picture, x + across, y + down) === LIT);
    };
    expect(lit()).not.toContain(true);
    machine.input({ kind: 'pad', player, pad: { held: ['south'], axes: [0, -1, 0, 1] } });
    machine.input({ kind: 'paddle', player, position: 255 });
    machine.input({ kind: 'spinner', player, turn: 64 });
    expect(lit()).not.toContain(false);
  });

  test('keys light the keyboard, and the mouse moves a pointer', () => {
    const { machine, set, press } = start();
    press('CapsLock', 'ScrollLock');
    machine.input({ kind: 'mouse', x: -40, y: 20, buttons: 2, wheel: -3 });
    const { picture, leds } = set('Screen=Controls');
    expect([leds.keyboard, machine.core.parts.controls.wheel]).toEqual([0b101, -3]);
    expect([colourAt(picture, 188, 214), colourAt(picture, 270, 195)]).toEqual([LIT, LIT]);
  });

  test('the core lights each LED in turn, presses both buttons, and sees the OSD', () => {
    const { machine, set, run, says } = start();
    set('Lamp test=On');
    const lamps = Array.from({ length: 6 }, () => run(16).leds);
    expect(lamps.map(({ user, power, disk, keyboard }) => +user + 2 * power + 4 * disk + 8 * keyboard)).toEqual([
      2, 4, 8, 16, 32, 1,
    ]);
    set('Press the user button');
    run(2);
    expect(says('User button')).toBe('Up, presses: 1');
    expect(set('Press the OSD button').wantsOsd).toBe(true);
    machine.input({ kind: 'osd', isOpen: true });
    expect(says('OSD')).toBe('Open, its button down');
  });
});

describe('the system', () => {
  test('the clock is given once and goes on, over a new year', () => {
    const { run, says } = start({ time: new Date(2027, 11, 31, 23, 59, 59).getTime() });
    expect(says('Clock')).toBe('Fri 2027-12-31 23:59:59');
    run(60);
    expect([says('Clock'), says('Timestamp')]).toEqual(['Sat 2028-01-01 00:00:00', String(Date.UTC(2028, 0) / 1000)]);
  });

  test('the memory test passes, and finds a byte that has changed', () => {
    const { machine, set, run, says } = start();
    run(8);
    expect([says('SDRAM'), says('DDR')]).toEqual(['128 MB, good', '1024 MB, good']);
    set('Test memory');
    run(3);
    machine.sdram.page(2047)[0xffff] ^= 1;
    machine.ddr.page(0x3fff)[0xffff] ^= 1;
    run(4);
    expect([says('SDRAM'), says('DDR')]).toEqual(['128 MB, faults: 1', '1024 MB, faults: 1']);
  });

  test('the UART greets its loopback plug only when ready, and echoes a far end', () => {
    const { set, run, says } = start();
    set('Serial=Not ready', 'Send a greeting');
    expect(says('')).toBe('CTS off, DSR off, 0 out, 0 in');
    set('UART=9600', 'Serial=Listen');
    run(3);
    expect([says('Received'), says('UART')]).toEqual(['Hello from the test core', 'Mode 2, 9600 baud']);
    const sent = [];
    const wired = start({ onUart: (byte) => sent.push(byte) });
    wired.machine.input({ kind: 'uart', bytes: [1, 2, 3] });
    wired.set('Serial=Echo');
    expect(sent).toEqual([1, 2, 3]);
  });

  test('the user port is low where either side pulls it', () => {
    const { machine, set, says } = start();
    machine.input({ kind: 'userPort', pins: 0x3f });
    set('User port=Walking low');
    expect(says('User port')).toBe('0111110');
  });

  test('files arrive with their index, by the bus and through DDR', () => {
    const { load, says } = start();
    load('Checksum a file', scratchFile('a.dat', '123456789'));
    expect(says('File 41')).toBe('.DAT, 9 bytes, cbf43926');
    load('Checksum a file in DDR', scratchFile('a.bin', '123456789'));
    expect(says('File 03')).toBe('.BIN, 9 bytes, cbf43926');
  });

  test('NVRAM is saved when the OSD opens, and comes back', () => {
    const store = path.dirname(scratchFile('nothing', ''));
    const { machine, press } = start({ store });
    press('KeyA', 'KeyB');
    expect(start({ store }).says('NVRAM')).toBe('Keys ever pressed: 0');
    machine.input({ kind: 'osd', isOpen: true });
    expect(start({ store }).says('NVRAM')).toBe('Keys ever pressed: 2');
  });

  test('an image is mounted, rewritten unchanged, and ejected', () => {
    const { machine, load, set, run, says } = start({ isCardWritable: true });
    const bytes = Buffer.alloc(4096, 'disk');
    const image = scratchFile('a.img', bytes);
    load('Mount drive 1', image);
    run();
    set('Rewrite first blocks unchanged');
    expect([says('Drive 0'), says('Drive 1')]).toEqual([
      'Empty',
      `4 KB, ${sumText(bytes.subarray(0, 1024))}, rewritten`,
    ]);
    machine.input({ kind: 'eject', drive: 1 });
    expect(says('Drive 1')).toBe('Empty');
    expect(fs.readFileSync(image)).toEqual(bytes);
  });
});
