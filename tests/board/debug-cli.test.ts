import fs from 'node:fs';

import { expect, test } from 'vitest';

import { sandbox } from '../support/sandbox.ts';

/** ld hl,0x8000; loop: inc a; ld (hl),a; jr loop */
const COUNTER = Buffer.from([0x21, 0x00, 0x80, 0x3c, 0x77, 0x18, 0xfc]);

test('a run stops at a breakpoint, and goes on from its state with a trace, a dump and the registers', () => {
  const { cli, at } = sandbox({ 'a.rom': COUNTER });
  const stopped = cli('board run --lesson 6 --rom a.rom --frames 5 --break 0x5 --save-state a.state --registers');
  expect(stopped.stdout).toMatch(/Stopped at 0x0005\.\naf=0051 .* hl=8000 .* pc=0005 -Z-H---C\n/);
  const { stdout } = cli(
    'board run --lesson 6 --frames 1 --load-state a.state --break 4 --trace t.txt --dump d.bin --dump-from cpu:3:2 --registers --json',
  );
  expect(JSON.parse(stdout)).toMatchObject({ stoppedAt: 4, registers: { pairs: { af: 0x101 } } });
  expect(fs.readFileSync(at('t.txt'), 'utf8')).toMatch(
    /^ +\d+ {2}0005 {2}18 fc +jr 0x0003 +af=0051 .*\n.* inc a .*\n$/,
  );
  expect([...fs.readFileSync(at('d.bin'))]).toEqual([0x3c, 0x77]);
});

test('a replay gives the same picture and sound, and fails without the card that it had', () => {
  const { cli, at } = sandbox({ 'other/a.txt': 'a' });
  cli('board run --lesson 8 --frames 40 --set Scanlines=Off --record a.rec --screenshot a.png --wav a.wav');
  expect(cli('board run --lesson 8 --replay a.rec --screenshot b.png --wav b.wav').status).toBe(0);
  for (const kind of ['png', 'wav'])
    expect(fs.readFileSync(at(`b.${kind}`)).equals(fs.readFileSync(at(`a.${kind}`)))).toBe(true);
  const astray = cli('board run --lesson 8 --replay a.rec --sd other');
  expect([astray.status, astray.stderr]).toEqual([1, expect.stringMatching(/a\.rec: Frame \d+ of the replay/)]);
});

test.each([
  ['--release --dump d.bin', 'off in release mode'],
  ['--save-state a.rom', 'already uses that file'],
  ['--load-state a.rom', 'a.rom: it is not a save state'],
])('%s is refused', (flags, cause) => {
  const { cli, list } = sandbox({ 'a.rom': COUNTER });
  expect(cli(`board run --lesson 6 --rom a.rom --frames 1 ${flags}`).stderr).toMatch(cause);
  expect(list('.')).toEqual(['a.rom']);
});

test('board disassemble lists a ROM', () => {
  const { stdout } = sandbox({ 'a.rom': COUNTER }).cli('board disassemble a.rom --origin 0x100');
  expect(stdout.split('\n')).toEqual([
    '0100  21 00 80     ld hl,0x8000',
    '0103  3c           inc a',
    '0104  77           ld (hl),a',
    '0105  18 fc        jr 0x0103',
    '',
  ]);
});
