import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';

import { driversFor } from '../../../src-main/nfc/drivers/index.ts';
import { Lines, MAX_LINE_BYTES, parseScanLine } from '../../../src-main/nfc/drivers/serial/lines.ts';
import { linuxPorts } from '../../../src-main/nfc/drivers/serial/list.ts';
import { portHint } from '../../../src-main/nfc/drivers/serial/port.ts';
import { temporaryFolder, writeFiles } from '../../support/collection.ts';
import { startSerialPort } from '../../support/pty.ts';
import { connected, rigged, run, settings, until } from './running.ts';

const words = fc
  .string({ unit: 'grapheme', minLength: 1 })
  .map((text) => text.trim())
  .filter(Boolean);

function folderWith(files) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  writeFiles(folder, files);
  return folder;
}

async function start(driver) {
  const rig = await rigged(startSerialPort());
  const seen = run(connected(driver, rig.path));
  await until(() => seen.readers.length === 1);
  return { rig, seen };
}

test('lines are the same however they are ended and cut', async () => {
  const ends = fc.constantFrom('\n', '\r', '\r\n', '\x03', '\x03\r\n\x02');
  await fc.assert(
    fc.property(fc.array(fc.tuple(words, ends)), fc.nat(), (sent, cut) => {
      const bytes = Buffer.from(sent.flat().join(''));
      const lines = new Lines();
      const at = cut % (bytes.length + 1);
      expect([...lines.push(bytes.subarray(0, at)), ...lines.push(bytes.subarray(at))]).toEqual(
        sent.map(([line]) => line),
      );
    }),
  );
});

test('a scan follows any noise once a line has ended', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ size: 'large' }), words, words, fc.boolean(), (noise, uid, text, removable) => {
      const line = `\nSCAN\tremovable=${removable ? 'yes' : 'no'}\ttext=${text}\tuid=${uid}\r\n`;
      const scans = new Lines().push(Buffer.concat([noise, Buffer.from(line)])).map(parseScanLine);
      expect(scans.at(-1)).toEqual({ type: 'Serial', uid, text, removable });
    }),
  );
});

test('bare text is the token, and other lines are none', () => {
  expect(parseScanLine('SCAN\tGenesis/Sonic 2?launcher=x')).toMatchObject({
    uid: '',
    text: 'Genesis/Sonic 2?launcher=x',
  });
  expect(parseScanLine('SCAN\tuid=04a1')).toMatchObject({ uid: '04a1', text: '', removable: true });
  expect(['SCAN', 'SCAN\t', 'SCAN text=a', 'SCAN\ttext=', 'SCAN\tremovable=no', 'boot'].filter(parseScanLine)).toEqual(
    [],
  );
});

test('a simple serial token stays while its line is repeated', async () => {
  const { rig, seen } = await start('simpleserial');
  rig.write('SCAN\ttext=one\n');
  await until(() => seen.placed.length === 1);
  // The device repeats its line for longer than the second of silence that means a removal.
  for (let times = 0; times < 12; times++) {
    rig.write('SCAN\ttext=one\n');
    await sleep(100);
  }
  expect(seen).toMatchObject({ placed: [{ text: 'one', removable: true }], removals: 0 });
  rig.write('SCAN\ttext=two\n');
  await until(() => seen.removals === 1);
  rig.write('SCAN\ttext=two\n');
  await until(() => seen.placed.length === 3);
  expect(seen.placed.map((scan) => scan.text)).toEqual(['one', 'two', 'two']);
});

test('a barcode is an ID and a text, and no part of a long or unfinished one counts', async () => {
  const { rig, seen } = await start('rs232barcode');
  rig.write(`${'x'.repeat(MAX_LINE_BYTES + 1)}\r`);
  expect(await until(() => seen.hint)).toContain('over 8192 bytes');
  rig.write('**launch.ran');
  await until(() => seen.hint.includes('no line end'));
  rig.write('SONIC001\r\x02SONIC001\x03');
  await until(() => seen.placed.length === 2);
  expect(seen.placed).toEqual(Array(2).fill({ type: 'Barcode', uid: 'SONIC001', text: 'SONIC001', removable: false }));
  expect(seen.hint).toBeUndefined();
});

test('a port that is busy or unplugged is a hint, and is opened when it is free', async () => {
  const { rig, seen: first } = await start('rs232barcode');
  const seen = run(connected('simpleserial', rig.path));
  expect(await until(() => seen.hint)).toContain('in use by another program');
  await first.stop();
  await until(() => seen.readers.length === 1);
  await rig.unplug();
  await until(() => seen.readers.length === 0 && seen.hint?.includes('is not there'));
  await rig.plug();
  await until(() => seen.readers.length === 1 && !seen.hint);
  rig.write('SCAN\tback\n');
  await until(() => seen.placed[0]?.text === 'back');
});

test('a forbidden port names the group', () => {
  expect(portHint('/dev/ttyUSB0', new Error('Error: Permission denied, cannot open /dev/ttyUSB0'), 'linux')).toContain(
    'dialout',
  );
});

test('a file that is named as a port is not written to', async () => {
  const file = path.join(folderWith({ 'game.nes': 'precious' }), 'game.nes');
  const seen = run(connected('pn532', file));
  expect(await until(() => seen.hint)).toContain('is no serial port');
  expect(fs.readFileSync(file, 'utf8')).toBe('precious');
});

test("lists Linux's ports with their USB IDs", async () => {
  const usb = {
    idVendor: '1a86\n',
    idProduct: '7523\n',
    product: 'USB Serial\n',
    devnum: '7\n',
    '1-2:1.0/ttyUSB0/x': '',
  };
  const sys = folderWith({ 'tty/ttyS0/type': '4\n', 'tty/ttyS1/type': '0\n', 'tty/tty1/x': '', 'tty/ttyUSB0/x': '' });
  writeFiles(path.join(sys, '1-2'), usb);
  fs.symlinkSync(path.join(sys, '1-2/1-2:1.0/ttyUSB0'), path.join(sys, 'tty/ttyUSB0/device'));
  expect(await linuxPorts(path.join(sys, 'tty'))).toEqual([
    { path: '/dev/ttyS0', name: 'ttyS0' },
    { path: '/dev/ttyUSB0', name: 'USB Serial (ttyUSB0)', usb: '1a86:7523', plug: '7' },
  ]);
});

test('a new port changes the keys of its driver and the finder, and no other', () => {
  const file = { driver: 'file', path: '/a' };
  const keys = (...connect) => [...driversFor(settings({ pcsc: true, findPn532: true, connect })).keys()];
  const before = keys(file, file);
  const after = keys({ driver: 'simpleserial', path: '/b' }, file);
  expect([before.length, after.length, after.filter((key) => before.includes(key))]).toEqual([
    3,
    4,
    ['pcsc', 'file /a'],
  ]);
});
