import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { SCAN_CODES } from '../../src-main/board/host/scan-codes.ts';
import { chooseByName, Machine } from '../../src-main/board/index.ts';
import { folderWith, machineWithSpyCore } from '../support/board-host.ts';
import { root } from '../support/shared.ts';

const pad = (held, axes = [], player = 0) => ({ kind: 'pad', player, pad: { held, axes } });
const signed = (byte) => (byte << 24) >> 24;

describe('keys and the mouse', () => {
  test('keys toggle bit 10, and are released when the OSD opens', () => {
    const { machine, seen } = machineWithSpyCore();
    for (const code of ['KeyA', 'NoSuchKey', 'ArrowUp']) machine.input({ kind: 'key', code, isDown: true });
    machine.input({ kind: 'osd', isOpen: true });
    expect(seen.keys).toEqual([0x61c, 0x375, 0x41c, 0x175]);
  });

  test('no two keys share a code', () => {
    expect(new Set([...SCAN_CODES.values()].filter(Boolean)).size).toBe(SCAN_CODES.size);
  });

  test("a move's packets add up to it", async () => {
    const { machine, seen } = machineWithSpyCore();
    const distance = fc.integer({ min: -2000, max: 2000 });
    await fc.assert(
      fc.property(distance, distance, (x, y) => {
        const from = seen.mice.length;
        machine.input({ kind: 'mouse', x, y, buttons: 2, wheel: -1 });
        const total = (part) => seen.mice.slice(from).reduce((sum, words) => sum + part(...words), 0);
        expect(total((word) => ((word >> 8) & 0xff) - (word & 0x10 ? 256 : 0))).toBe(x);
        expect(total((word) => -signed(word >> 16))).toBe(y);
        expect(total((_, extra) => signed(extra))).toBe(-1);
      }),
    );
    expect(seen.mice.every(([word], at) => word >> 24 === (at + 1) % 2 && (word & 15) === 10)).toBe(true);
  });

  test('slow moves are not lost', () => {
    const { machine, seen } = machineWithSpyCore();
    for (let count = 0; count < 4; count++) machine.input({ kind: 'mouse', x: 0.25, y: 0, buttons: 0, wheel: 0 });
    expect(seen.mice).toEqual([[0x100_0108, 0]]);
  });
});

describe('joysticks', () => {
  test.each([
    ['J,Fire,-,Jump;jn,B,A', ['east', 'up'], 0b100_1000],
    ['J,Start,Bomb,A', ['south', 'start'], 0b11_0000],
    ['J,One,Two;jn,,A', ['east', 'south'], 0b10_0000],
    ['', ['right', 'south'], 0b10_0001],
  ])('"%s" lays out %j', (entries, held, bits) => {
    const { machine, signals } = machineWithSpyCore(`X;;${entries}`);
    machine.input(pad(held, [], 5));
    machine.input(pad(held, [], 6));
    expect(signals.joysticks.map(({ buttons }) => buttons)).toEqual([0, 0, 0, 0, 0, bits]);
  });

  test('jp applies when buttons go by place, and J1 takes keys', () => {
    const { machine, signals } = machineWithSpyCore('X;;J1,A,B;jn,A,B;jp,B,A');
    machine.input({ kind: 'key', code: 'KeyX', isDown: true });
    expect(signals.joysticks[0].buttons).toBe(16);
    machine.input(chooseByName(machine, 'Pad buttons=By place'));
    expect(signals.joysticks[0].buttons).toBe(32);
  });

  test.each([
    ['J', [], [-1, 1, 0, -0.5], { buttons: 6, left: 0x7f81, right: 0xc100, paddle: 0 }],
    ['JN', [], [1, 0], { buttons: 0, left: 0x7f, paddle: 255 }],
    ['JA', ['up'], [], { buttons: 8, left: 0x8100, paddle: 128 }],
  ])('%s joins sticks and directions in its way', (head, held, axes, wanted) => {
    const { machine, signals } = machineWithSpyCore(`X;;${head},A`);
    machine.input(pad(held, axes));
    expect(signals.joysticks[0]).toMatchObject(wanted);
  });

  test('the spinner toggles once a frame, loses nothing, and follows the right stick', () => {
    const { machine, signals } = machineWithSpyCore();
    const next = () => [signals.joysticks[0].spinner, machine.runFrame()][0];
    for (const turn of [100, 100]) machine.input({ kind: 'spinner', player: 0, turn });
    expect([next(), next(), next()]).toEqual([0x100 | 127, 73, 73]);
    machine.input(pad([], [0, 0, -1]));
    expect([next(), next()]).toEqual([0x1f8, 0xf8]);
  });
});

test('a trigger and the briefest press of reset last one frame', () => {
  const { machine, seen } = machineWithSpyCore('X;;O1,Colour,Red,Green;R[100],Go');
  const go = chooseByName(machine, 'Go');
  expect(go).toEqual({ kind: 'trigger', bit: 100, closesOsd: true });
  machine.input(go);
  machine.input(chooseByName(machine, 'colour=green'));
  for (const isDown of [true, false]) machine.input({ kind: 'button', button: 'reset', isDown });
  machine.runFrame();
  machine.runFrame();
  expect(seen).toMatchObject({ statuses: [(1n << 100n) | 2n, 2n], resets: [true, false] });
});

test('a core presses buttons, pulls pins down and shows texts', () => {
  const { machine, core, signals, framework } = machineWithSpyCore('X;;I,One,Two');
  Object.assign(core.pins, { buttons: 3, userOut: 0x7e });
  machine.input({ kind: 'userPort', pins: 0x3f });
  for (const info of [0, 2, 3]) framework.showInfo(info);
  expect(machine.runFrame()).toMatchObject({ wantsOsd: true, info: 'Two' });
  expect(Object.keys(machine.runFrame())).toEqual(['picture', 'sound', 'seconds', 'leds']);
  expect(signals).toMatchObject({ buttons: 3, userIn: 0x3e });
});

test('the UART loops back, or has a far end', () => {
  const looped = machineWithSpyCore('X;UART9600,MIDI');
  const { uart } = looped.framework;
  uart.send(7);
  expect([uart.receive(), uart.receive(), uart.mode, uart.speed, uart.isReady]).toEqual([7, undefined, 2, 9600, true]);
  looped.core.pins.uartLines = 0;
  looped.machine.input(chooseByName(looped.machine, 'UART=MIDI 31250'));
  expect(uart).toMatchObject({ mode: 3, speed: 31_250, isReady: false, isClearToSend: false });

  const sent = [];
  const { machine, framework } = machineWithSpyCore('X', { onUart: (byte) => sent.push(byte) });
  framework.uart.send(1);
  machine.input({ kind: 'uart', bytes: [2] });
  expect([sent, framework.uart.receive()]).toEqual([[1], 2]);
});

test('the clock is local time in BCD', () => {
  const { rtc, timestamp } = machineWithSpyCore('X', { time: new Date(2031, 11, 28, 23, 59, 41).getTime() }).framework;
  expect([...rtc]).toEqual([0x41, 0x59, 0x23, 0x28, 0x12, 0x31, 0]);
  expect(timestamp).toBe(Date.UTC(2031, 11, 28, 23, 59, 41) / 1000);
});

test("the host's state goes through JSON into another machine", () => {
  const one = machineWithSpyCore('X;;J1,A');
  const other = machineWithSpyCore('X;;J1,A');
  one.machine.runFrame();
  for (const input of [
    pad(['up'], [1, 0, 1]),
    { kind: 'key', code: 'KeyX', isDown: true },
    { kind: 'trigger', bit: 9 },
    { kind: 'reset' },
    { kind: 'setting', name: 'ypbpr', value: 'On' },
    { kind: 'uart', bytes: [1] },
  ])
    one.machine.input(input);
  other.machine.restoreHost(JSON.parse(JSON.stringify(one.machine.hostState())));
  for (let frame = 0; frame < 8; frame++) {
    expect(other.signals).toEqual(one.signals);
    expect(other.machine.runFrame().sound.length).toBe(one.machine.runFrame().sound.length);
  }
  expect([other.machine.frames, other.framework.uart.receive()]).toEqual([9, 1]);
});

test("the manual's example core runs", async () => {
  const [, source] = /```ts\n(.*?)```/s.exec(fs.readFileSync(path.join(root, 'docs/core-interface.md'), 'utf8'));
  const { DOT } = await import(folderWith({ 'dot.ts': source })('dot.ts'));
  const machine = new Machine({ core: DOT });
  machine.input(pad(['right', 'down', 'east']));
  expect(machine.runFrame().picture.pixels.indexOf(0xff00_00ff)).toBe(4 * 64 + 4);
  for (const text of ['Colour=Green', 'Reset']) machine.input(chooseByName(machine, text));
  const { picture, seconds } = machine.runFrame();
  expect([picture.pixels.indexOf(0xff00_ff00), seconds]).toEqual([0, 1 / 60]);
});
