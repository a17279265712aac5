import { describe, expect, test } from 'vitest';

import { chooseByName } from '../../src-main/board/index.ts';
import { colourAt, startDebugger, scratchFile, frameChecksum } from '../support/board-debug.ts';

const NEXT_DISPLAY = 'ShiftLeft+ControlLeft';
const keysSeen = ({ core }) => [...core.parts.controls.keys].filter(Boolean).map((word) => word & 0x3ff);

describe('the keys', () => {
  test('F7 to F10 switch layers, which the picture shows and a reset brings back', () => {
    const { machine, debug, press, run } = startDebugger('test');
    const corner = () => colourAt(run().picture, 30, 30);
    expect(corner()).toBe(0xff0000);
    press('F8', 'F10');
    expect(machine.signals.layers).toBe(0b0101);
    expect(corner()).not.toBe(0xff0000);
    expect(keysSeen(machine)).toEqual([]);
    debug.input({ kind: 'reset' });
    expect(corner()).toBe(0xff0000);
  });

  test('Shift with F7 to F12 switches channels, and F11 alone goes to the core', () => {
    const { machine, debug, press, run } = startDebugger('test');
    debug.input(chooseByName(machine, 'Chord=Both'));
    press('ShiftLeft+F7', 'ShiftRight+F8', 'ShiftLeft+F9', 'ShiftLeft+F12', 'F11');
    expect(machine.signals).toMatchObject({ channels: 0b011000, layers: 0x0f });
    const { sound } = run();
    expect([0, 1].map((side) => sound.some((sample, at) => at % 2 === side && sample))).toEqual([false, true]);
    expect(keysSeen(machine).slice(0, 2)).toEqual([0x78, 0x278]);
  });

  test.each([
    [['Equal', 'NumpadAdd'], 2],
    [['Minus'], 0xff],
    [['ShiftLeft+Equal', 'ShiftLeft+Equal', 'NumpadSubtract'], 0x1f],
    [['Equal', 'ShiftLeft+Minus'], 0xf1],
    [['Equal', 'ControlRight+Minus'], 0],
    [['ShiftLeft+Digit1', 'ShiftLeft+Digit8', 'ShiftLeft+Digit3', 'ShiftLeft+Digit3', 'Digit2'], 0x81],
  ])('%j makes the bus %i', (chords, bus) => {
    const { machine, press } = startDebugger('test');
    press(...chords);
    expect(machine.signals.debugBus).toBe(bus);
  });

  test('a held key counts the bus up but switches a layer once, and the OSD lets go of Shift', () => {
    const { machine, debug } = startDebugger('test');
    const down = (code) => debug.input({ kind: 'key', code, isDown: true });
    down('ShiftLeft');
    for (const isOpen of [true, false]) debug.input({ kind: 'osd', isOpen });
    ['F7', 'F7', 'Equal', 'Equal'].forEach(down);
    expect(machine.signals).toMatchObject({ layers: 0x0e, channels: 0x3f, debugBus: 2 });
  });

  test('in release mode they go to the core, and nothing is shown or given away', () => {
    const { machine, debug, press, run } = startDebugger('test', { isRelease: true });
    press(NEXT_DISPLAY, 'ShiftLeft+F8', 'F7', 'Equal');
    expect(machine.signals).toMatchObject({ layers: 0x0f, channels: 0x3f, debugBus: 0 });
    expect(keysSeen(machine)).toEqual([0x55, 0x255, 0x83, 0x283]);
    expect(frameChecksum(run()).split(' ')[0]).toBe(frameChecksum(machine.present()).split(' ')[0]);
    for (const action of ['dump', 'record', 'replay', 'stepFrame', 'stepInstruction', 'setBreakpoint'])
      expect(() => debug[action]()).toThrow('off in release mode');
  });
});

test('the display is white, then red, then blue, and absent while there is nothing to show', () => {
  const { machine, debug, press, run } = startDebugger('test');
  const added = () => {
    const { picture } = run();
    const own = machine.present().picture.pixels;
    const places = [...own.keys()].filter((at) => own[at] !== picture.pixels[at]);
    return new Set(places.map((at) => colourAt(picture, at, 0)));
  };
  expect(added().size).toBe(0);
  press('Equal');
  debug.input({ kind: 'pad', player: 0, pad: { held: ['up', 'east'], axes: [] } });
  expect(added()).toEqual(new Set([0, 0xa0a0a0, 0xffffff]));
  expect(debug.view()).toMatchObject({ display: 'view', value: 0x18 });
  press(NEXT_DISPLAY);
  expect(added()).toEqual(new Set([0, 0xa0a0a0, 0xff6050]));
  press('ControlRight+ShiftRight');
  expect(added()).toEqual(new Set([0, 0xa0a0a0, 0x60a0ff]));
  press(NEXT_DISPLAY, 'Minus');
  expect(added().size).toBe(0);
});

describe('system info', () => {
  function watched(core = 'test') {
    const board = startDebugger(core);
    board.press(NEXT_DISPLAY);
    const read = (...addresses) =>
      addresses.map((address) => {
        board.machine.signals.debugBus = address;
        return board.debug.view().value;
      });
    return { ...board, read, set: (text) => board.debug.input(chooseByName(board.machine, text)) };
  }

  test('counts frames in BCD since the last reset, but not in a pause', () => {
    const { debug, read, run } = watched();
    run(1234);
    debug.pause();
    run(5);
    expect(read(0, 1, 2, 3, 0x3d)).toEqual([0x12, 0x34, 0, 0, 0x34]);
    debug.resume();
    debug.input({ kind: 'trigger', bit: 0 });
    run(3);
    expect(read(0, 1)).toEqual([0, 3]);
  });

  test("takes a lesson's own Reset for a reset", () => {
    const { debug, read, run } = watched('6');
    run(4);
    debug.input({ kind: 'trigger', bit: 2 });
    run();
    expect(read(1)).toEqual([1]);
  });

  test('measures the sound', () => {
    const { read, run, set, press } = watched();
    run();
    expect(read(0x40, 0x50, 0x51, 0x52, 0x60)).toEqual([0, 0, 0x3f, 0x48, 0x80]);
    set('Chord=Left');
    press('ShiftLeft+F8');
    run();
    // Two sines of 3,000 on one side are 2,121 in the mean: between 2^11 and 2^12.
    expect(read(0x40, 0x50, 0x51)).toEqual([0x1f, 0b101, 0x3d]);
  });

  test('shows layers, transfers and the status bits', () => {
    const { machine, debug, read, run, press } = watched();
    const file = scratchFile('a.bin', [1]);
    machine.loadRom(file);
    press('F7');
    expect(read(0x70)).toEqual([0x71]);
    run(30);
    machine.loadFile(
      machine.config.entries.find(({ kind }) => kind === 'file'),
      file,
    );
    expect(read(0x73)).toEqual([0x72]);
    debug.input({ kind: 'osd', isOpen: true });
    expect(read(0x70)).toEqual([0x76]);
    debug.input({ kind: 'status', status: 'a1b2c4' });
    expect(read(0x74, 0x75, 0x76, 0x77, 0x78)).toEqual([0xc4, 0xb2, 0xa1, 0, 0]);
  });

  test('counts SDRAM accesses by bank and region', () => {
    const { read, run } = watched();
    run(2);
    expect(read(0x80, 0x81, 0x91, 0x85, 0x89, 0xa0, 0xb0, 0x8d)).toEqual([0, 4, 64, 4, 0, 4, 64, 0]);
    run(5);
    expect(read(0x82, 0x86, 0x8a, 0xa4, 0xa8)).toEqual([4, 0, 4, 0, 4]);
  });

  test('shows orientation, dial, LED and mouse', () => {
    const { debug, read, run, set } = watched();
    set('Rotation=270');
    debug.input({ kind: 'spinner', player: 0, turn: 2 });
    debug.input({ kind: 'button', button: 'user', isDown: true });
    debug.input({ kind: 'mouse', x: -20, y: -6, buttons: 2, wheel: 0 });
    run();
    expect(read(0xc0, 0xd0, 0xe0, 0xf0)).toEqual([0b0101_11_1_0, 0xf6, 3, 0x1a]);
    set('Rotation=180');
    run();
    expect(read(0xcf)).toEqual([0b0000_11_1_1]);
  });
});

test('target info shows the video settings of a MiST, and the framebuffer of a MiSTer', () => {
  const mist = startDebugger('12');
  const mister = startDebugger('test');
  const read = ({ debug, run }) => run(2) && debug.view().value;
  for (const { press } of [mist, mister]) press(NEXT_DISPLAY, NEXT_DISPLAY);
  expect([read(mist), read(mister)]).toEqual([0b100, 0]);
  mist.debug.input({ kind: 'osd', isOpen: true });
  for (const text of ['Scandoubler=Off', 'YPbPr=On']) mist.debug.input(chooseByName(mist.machine, text));
  mister.debug.input(chooseByName(mister.machine, 'Framebuffer=16-bit 1555'));
  expect([read(mist), read(mister)]).toEqual([0x83, 0x8c]);
});
