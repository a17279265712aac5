import fs from 'node:fs';

import { afterEach, expect, test, vi } from 'vitest';

import { Cancelled } from '../../../src-main/base/index.ts';
import { ProgramUnavailable } from '../../../src-main/files/archives/archive.ts';
import { Bench } from './bench.ts';

const bench = new Bench();
afterEach(() => vi.unstubAllEnvs());

const DISC = 'a disc';
const CONVERT = `fs.writeFileSync(process.argv[process.argv.indexOf('-o') + 1], '${DISC}')`;

function mockTool(script: string): string {
  const file = bench.write('bin/dolphin-tool', `#!${process.execPath}\nconst fs = require('fs');\n${script}`);
  fs.chmodSync(file, 0o755);
  vi.stubEnv('CARTWRIGHT_DOLPHIN_TOOL', file);
  return file;
}

function image(name: string, length = 64): string {
  const header = Buffer.alloc(64);
  header.write(`${name.slice(-3).toUpperCase()}\x01`);
  header.writeUInt32BE(DISC.length, 40);
  header.writeUInt32BE(64, 48);
  bench.write(name, header.subarray(0, length));
  return name;
}

test.each(['-x.rvz', '-x.wia'])('reads %s', async (name) => {
  mockTool(CONVERT);
  expect(await bench.contents(image(name))).toEqual({ '-x.iso': Buffer.from(DISC) });
  await expect(bench.open(image(name, 60))).rejects.toThrow(/cut short/);
});

test('finds the program on the PATH', async () => {
  mockTool(CONVERT);
  vi.stubEnv('CARTWRIGHT_DOLPHIN_TOOL', '');
  vi.stubEnv('PATH', bench.path('bin'));
  expect(await bench.contents(image('x.rvz'))).toEqual({ 'x.iso': Buffer.from(DISC) });
});

test.each<[string, () => void, RegExp]>([
  ['is not installed', () => vi.stubEnv('CARTWRIGHT_DOLPHIN_TOOL', '').stubEnv('PATH', ''), /install the Dolphin/],
  ['is not where it was said to be', () => fs.rmSync(mockTool('')), /CARTWRIGHT_DOLPHIN_TOOL/],
  ['may not be run', () => fs.chmodSync(mockTool(''), 0o644), /could not be started/],
  ['is killed', () => mockTool("process.kill(process.pid, 'SIGKILL')"), /SIGKILL/],
])('a program that %s is no fault of the disk or the file', async (_, arrange, cause) => {
  arrange();
  const error = await bench.contents(image('x.rvz')).catch((error) => error);
  expect(error).toBeInstanceOf(ProgramUnavailable);
  expect([error.message, error.code]).toEqual([expect.stringMatching(cause), undefined]);
});

test.each([
  ["console.error('Error: Conversion failed'); process.exit(1)", /Conversion failed/],
  [CONVERT.replace(DISC, 'short'), /size/],
  ['fs.readFileSync(0)', /size/],
])('reports a run that gives no whole disc: %s', async (script, cause) => {
  mockTool(script);
  await expect(bench.contents(image('x.rvz'))).rejects.toThrow(cause);
});

test('a full disk keeps its code', async () => {
  mockTool("console.error('write: No space left on device'); process.exit(1)");
  await expect(bench.contents(image('x.rvz'))).rejects.toMatchObject({ code: 'ENOSPC' });
});

test('a cancel ends the program', async () => {
  const note = bench.write('pid', '');
  mockTool(`fs.writeFileSync(${JSON.stringify(note)}, String(process.pid)); setInterval(() => {}, 1000)`);
  bench.archives.checkpoint = () => {
    if (bench.bytes('pid').length > 0) throw new Cancelled();
  };
  await expect(bench.contents(image('x.rvz'))).rejects.toThrow(Cancelled);
  expect(() => process.kill(Number(bench.bytes('pid').toString()), 0)).toThrow(/ESRCH/);
});
