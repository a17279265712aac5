import fs from 'node:fs';

import { Transformer } from '@napi-rs/image';
import { expect, test } from 'vitest';

import { sandbox } from '../support/sandbox.ts';

/** LD A,E0h; LD (0),A; HALT: the first pixel is red. */
const RED_DOT = ':060000003EE03200007634\n:00000001FF\n';

const pixelsOf = (file) => new Transformer(fs.readFileSync(file)).rawPixelsSync();

test('it lists the lessons, with their demos', () => {
  const lessons = JSON.parse(sandbox().cli('board list --json').stdout);
  expect(lessons.map(({ id }) => id).join(' ')).toContain('1 2 3 4 5 6 7a 7b 7c 8 9 10 11 12');
  expect(lessons.filter(({ about }) => !about)).toEqual([]);
});

test('it runs a ROM with an option, saves picture and sound, and remembers nothing', () => {
  const box = sandbox({ 'dot.hex': RED_DOT });
  const { stdout } = box.cli(
    'board run --lesson 6 --rom dot.hex --frames 70 --set Scanlines=Off --screenshot a.png --wav a.wav --json',
  );
  expect(JSON.parse(stdout)).toMatchObject({ lesson: '6', frames: 70, width: 640, height: 400, warnings: [] });
  const pixels = pixelsOf(box.at('a.png'));
  expect(pixels.length).toBe(640 * 400 * 4);
  expect([0, 640, 4].map((at) => pixels.toString('hex', 4 * at, 4 * at + 4))).toEqual([
    'e30000ff',
    'e30000ff',
    '000000ff',
  ]);
  const wav = fs.readFileSync(box.at('a.wav'));
  const bytes = 4 * Math.floor((70 * 800 * 449 * 48_000) / 25_175_000);
  expect([wav.toString('latin1', 8, 16), wav.readUInt32LE(40), wav.length]).toEqual(['WAVEfmt ', bytes, bytes + 44]);
  expect(fs.existsSync(box.home) ? fs.readdirSync(box.home) : []).toEqual([]);
});

test('it runs a demo with no ROM, and a script changes what it draws', () => {
  const box = sandbox({ 'draw.txt': '60 mouse 0 0 left\n65 mouse 40 20 left\n' });
  box.cli('board run --lesson 9 --frames 80 --screenshot a.png');
  box.cli('board run --lesson 9 --frames 80 --screenshot b.png --input draw.txt');
  expect(pixelsOf(box.at('a.png')).equals(pixelsOf(box.at('b.png')))).toBe(false);
});

test('one --set takes several choices, and a name with a comma', () => {
  const box = sandbox({ 'Dot, The.hex': RED_DOT });
  const set = 'Load ROM=Dot, The.hex,Scanlines=Off';
  const { stdout } = box.cli(['board', 'run', '--lesson', '6', '--frames', '1', '--json', '--set', set]);
  expect(JSON.parse(stdout).rom).toBe('Dot, The.hex');
});

test('it takes the ini file', () => {
  const box = sandbox({ 'tv.ini': '[mist]\r\nscandoubler_disable=1\r\n' });
  expect(JSON.parse(box.cli('board run --lesson 11 --frames 2 --ini tv.ini --json').stdout).height).toBe(200);
});

test.each([
  ['--lesson 13 --frames 1', 'There is no lesson "13"'],
  ['--lesson 6 --frames 1.5', '--frames takes a whole number'],
  ['--lesson 1 --frames 1 --rom dot.hex', 'takes no ROM'],
  ['--lesson 6 --frames 1 --set Scanline=Off', 'Did you mean "Scanlines"?'],
  ['--lesson 6 --frames 1 --rom dot.hex --wav ./dot.hex', 'already uses that file'],
])('it refuses %s', (flags, cause) => {
  const box = sandbox({ 'dot.hex': RED_DOT });
  expect(box.cli(`board run ${flags}`)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expect(fs.readFileSync(box.at('dot.hex'), 'utf8')).toBe(RED_DOT);
});
