// The test core's two live screens: what the controls do, and what the rest of the framework says.

import { hex, signed } from '../bytes.ts';
import type { Framework, Joystick } from '../core/index.ts';
import type { Canvas } from '../debug/canvas.ts';
import { type Controls, MAT } from './controls.ts';
import type { MemoryTest } from './memory-test.ts';
import { INK } from './patterns.ts';
import type { Serial } from './serial.ts';
import { DRIVES, type Storage } from './storage.ts';

const lit = (isOn: number | boolean): number => (isOn ? INK.accent : INK.line);

function drawPlayer(canvas: Canvas, player: number, joystick: Joystick, angle: number): void {
  const x = 8 + (player % 3) * 103;
  const y = 26 + Math.floor(player / 3) * 74;
  canvas.box(x, y, 98, 69, INK.panel);
  canvas.text(x + 5, y + 5, `Player ${player + 1}`, INK.dim);
  const arms = [20, 24, 4, 24, 12, 32, 12, 16];
  for (let bit = 0; bit < 4; bit++) {
    canvas.box(x + 1 + arms[bit * 2]!, y + arms[bit * 2 + 1]!, 7, 7, lit(joystick.buttons & (1 << bit)));
  }
  [joystick.left, joystick.right].forEach((stick, side) => {
    const left = x + 38 + side * 30;
    const place = (axis: number): number => 10 + Math.round((signed(axis) * 10) / 127);
    canvas.box(left, y + 16, 23, 23, INK.background);
    canvas.box(left + place(stick), y + 16 + place(stick >> 8), 3, 3, stick ? INK.accent : INK.dim);
  });
  [...'ABXYLRSN'].forEach((name, button) => {
    const isDown = joystick.buttons & (16 << button);
    canvas.box(x + 5 + button * 11, y + 43, 9, 11, lit(isDown));
    canvas.text(x + 7 + button * 11, y + 45, name, isDown ? INK.background : INK.dim);
  });
  canvas.box(x + 5, y + 60, 68, 3, INK.background);
  canvas.box(x + 5 + (joystick.paddle >> 2), y + 58, 5, 7, joystick.paddle !== 128 ? INK.accent : INK.dim);
  for (let dot = 0; dot < 8; dot++) {
    const [across, down] = [Math.sin, Math.cos].map((part) => Math.round(4 * part((dot * Math.PI) / 4)));
    canvas.box(x + 84 + across!, y + 60 - down!, 2, 2, lit(angle >> 5 === dot));
  }
}

export function drawControls(canvas: Canvas, controls: Controls, { signals }: Framework): void {
  signals.joysticks.forEach((joystick, player) => drawPlayer(canvas, player, joystick, controls.angles[player]!));
  canvas.box(8, 174, 149, 58, INK.panel);
  canvas.text(13, 179, 'Keyboard', INK.dim);
  controls.keys.forEach((word, row) => {
    const text = `${word & 0x100 ? 'e0 ' : ''}${hex(word & 0xff, 2)} ${word & 0x200 ? 'down' : 'up'}`;
    if (word) canvas.text(13, 191 + row * 10, text, row ? INK.dim : INK.text);
  });
  ['Caps', 'Num', 'Scroll'].forEach((name, bit) =>
    canvas.text(116, 191 + bit * 10, name, lit(controls.locks & (1 << bit))),
  );
  canvas.box(162, 174, 150, 58, INK.panel);
  canvas.text(167, 179, 'Mouse', INK.dim);
  canvas.box(167, 190, MAT.width + 2, MAT.height + 2, INK.background);
  canvas.box(167 + Math.floor(controls.x), 190 + Math.floor(controls.y), 3, 3, INK.accent);
  [1, 4, 2].forEach((bit, place) => canvas.box(238 + place * 14, 190, 11, 14, lit(controls.mouseWord & bit)));
  canvas.text(238, 210, `Wheel ${controls.wheel}`, INK.text);
  canvas.text(238, 221, hex(controls.mouseWord, 7), INK.dim);
}

export interface System {
  framework: Framework;
  clock: Pick<Framework, 'rtc' | 'timestamp'>;
  memory: MemoryTest;
  storage: Storage;
  serial: Serial;
  seconds: number;
  userPresses: number;
}

type Row = [label: string, value: string, colour?: number];

/** The RTC is given once, and the core keeps time from there. */
function clockText(rtc: Uint8Array, seconds: number): string {
  const [second, minute, hour, day, month, year, weekday] = [...rtc].map((byte) => Number(hex(byte, 2)));
  const start = Date.UTC(2000 + year!, month! - 1, day, hour, minute, second);
  const now = start + seconds * 1000;
  const days = Math.floor(now / 86_400_000) - Math.floor(start / 86_400_000);
  const name = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'][(weekday! + days) % 7];
  return `${name} ${new Date(now).toISOString().slice(0, 19).replace('T', ' ')}`;
}

function driveRow(storage: Storage, number: number): Row {
  const drive = storage.drive(number);
  if (!drive) return [`Drive ${number}`, 'Empty', INK.dim];
  const result = storage.rewritten[number]!;
  const state = drive.device.isReadOnly ? 'read-only' : ['write failed', 'writable', 'rewritten'][result + 1];
  const sum = drive.sum === undefined ? 'unreadable' : hex(drive.sum, 8);
  return [`Drive ${number}`, `${Math.floor(drive.device.size / 1024)} KB, ${sum}, ${state}`];
}

export function systemRows({ framework, clock, memory, storage, serial, seconds, userPresses }: System): Row[] {
  const { signals, uart, sdramSize } = framework;
  const verdict = (label: string, size: string, faults: number): Row => {
    if (!memory.isDone) return [label, `${size}, testing`];
    return faults ? [label, `${size}, faults: ${faults}`, INK.bad] : [label, `${size}, good`, INK.good];
  };
  const onOff = (isOn: boolean | number): string => (isOn ? 'on' : 'off');
  const fitted = sdramSize & 0x8000 ? ['None', '32 MB', '64 MB', '128 MB'][sdramSize & 3]! : 'Size not set';
  const file = `${String.fromCharCode(...storage.fileExtension).trim()}, ${storage.fileSize} bytes, ${hex(storage.fileSum, 8)}`;
  return [
    ['Clock', clockText(clock.rtc, seconds)],
    ['Timestamp', String(clock.timestamp + seconds)],
    ['Screen', `${signals.screen.width} x ${signals.screen.height}, direct video ${onOff(signals.directVideo)}`],
    ['Scandoubler', signals.forcedScandoubler ? 'Forced' : 'Not forced'],
    ['OSD', `${signals.isOsdOpen ? 'Open' : 'Closed'}, its button ${signals.buttons & 1 ? 'down' : 'up'}`],
    ['User button', `${signals.buttons & 2 ? 'Down' : 'Up'}, presses: ${userPresses}`],
    verdict('SDRAM', fitted, memory.sdramFaults),
    verdict('DDR', `${framework.ddr.size / 2 ** 20} MB`, memory.ddrFaults),
    ['NVRAM', `Keys ever pressed: ${storage.presses}`],
    storage.fileIndex < 0 ? ['File', 'None', INK.dim] : [`File ${hex(storage.fileIndex, 2)}`, file],
    ...Array.from({ length: DRIVES }, (_, number) => driveRow(storage, number)),
    ['UART', `Mode ${uart.mode}, ${uart.speed} baud`],
    ['', `CTS ${onOff(uart.isClearToSend)}, DSR ${onOff(uart.isReady)}, ${serial.sent} out, ${serial.received} in`],
    ['Received', String.fromCharCode(...serial.last.map((byte) => Math.max(byte, 32))).trim() || '-'],
    ['User port', signals.userIn.toString(2).padStart(7, '0')],
  ];
}

export function drawSystem(canvas: Canvas, system: System): void {
  systemRows(system).forEach(([label, value, colour = INK.text], row) => {
    const y = 26 + row * 13;
    if (row % 2 === 0) canvas.box(8, y, 304, 13, INK.panel);
    canvas.text(13, y + 3, label, INK.dim);
    canvas.text(91, y + 3, value, colour);
  });
}
