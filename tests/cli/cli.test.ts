import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { promisify } from 'node:util';

import { describe, expect, it, onTestFinished } from 'vitest';

import { dat, rom, zip } from '../support/collection.ts';
import { CLI, sandbox } from '../support/sandbox.ts';
import { hasShared, root, shared } from '../support/shared.ts';

const a = rom('a');
const b = rom('b');
const GAME_BOY = dat('Nintendo - Game Boy', { 'Café Racer (USA).gb': a, 'B (Japan).gb': b });
const FILES = { 'dats/gb.dat': GAME_BOY, 'in/a': a, 'in/b.zip': zip({ b }), 'in/cut.zip': zip({ b }).subarray(0, 99) };
const SORT = 'copy extract --dat dats --input in --output out/{mister}';

describe.skipIf(!hasShared)("igir's recorded output", () => {
  it('is matched in all 39 cases', { timeout: 600_000 }, () => {
    const check = spawnSync(
      process.execPath,
      [`${shared}/sorter/check.mjs`, '--', process.execPath, `${root}/bin/cartwright.js`],
      { encoding: 'utf8' },
    );
    expect(check.stdout.split('\n').filter((line) => !line.startsWith('ok '))).toEqual(['39 passed, 0 failed', '']);
  });
});

it('a dry run shows the plan and writes nothing', () => {
  const box = sandbox(FILES);
  const before = box.snapshot();
  const { status, stdout, stderr } = box.cli(`${SORT.replace('copy', 'move clean report')} --dry-run`);
  expect([status, box.snapshot()]).toEqual([0, before]);
  expect(stdout).toContain('extract  out/Gameboy/B (Japan).gb  <- in/b.zip');
  expect(stdout).toContain('remove   in/b.zip');
  expect(stderr).toMatch(/warning: in\/cut\.zip: damaged zip/);
  expect(box.cli('history').stdout).toBe('No runs yet.\n');
});

it('gives results as JSON, and nothing else on standard output', () => {
  const box = sandbox(FILES);
  const json = (args) => JSON.parse(box.cli(`${args} --json`).stdout);
  expect(json(SORT)).toMatchObject({ plan: { totals: { toWrite: 2 } }, run: { id: 1, state: 'done' } });
  expect(json('library add out')).toHaveLength(2);
  expect(json('library search cafe')).toEqual([
    { system: 'Gameboy', title: 'Café Racer', path: box.at('out/Gameboy/Café Racer (USA).gb') },
  ]);
  expect(json('undo')).toMatchObject({ id: 1, state: 'undone' });
  expect(json('history')).toMatchObject([
    { id: 1, state: 'undone', command: expect.stringContaining("--output 'out/{mister}'") },
  ]);
});

it("reads arguments as igir's users write them", () => {
  const box = sandbox({ ...FILES, '2/b': b });
  const { status, stderr } = box.cli(
    '-o=out copy -vv extract --dirDatName -R usa -R jpn --dat-threads 4 --zip-dat-name -H -d dats/gb.dat -i in/a 2',
  );
  expect([status, box.list()]).toEqual([
    0,
    ['Nintendo - Game Boy/B (Japan).gb', 'Nintendo - Game Boy/Café Racer (USA).gb'],
  ]);
  expect(stderr).toMatch(/--zip-dat-name has no effect without zip[^]*--dat-threads has no effect/);
});

it.for([
  ['copy -d dats -i in -o out/{mistr}', /Unknown token \{mistr\}.*\{mister\}/],
  ['cpy', /Did you mean "copy"/],
  ['copy extrct -i in -o out', /Did you mean "extract"/],
  ['copy -i in -o out --dry-rn', /Unknown option --dry-rn. Did you mean --dry-run/],
  ['copy -i in', /needs --output/],
  ['copy -i in -o', /--output needs a value/],
  ['copy move -i in -o out', /Choose one of copy, move and link/],
  ['copy -i in -o out -R XX', /--filter-region does not know "XX"/],
  ['copy -i in -o out -x (', /--filter-regex: Invalid regular expression/],
  ['copy -i in -o out --prefer-retail', /--prefer-retail needs --single/],
  ['copy -i in -o out --dir-letter-count many', /needs a whole number/],
  ['copy -d in/a -i in -o out', /in\/a: not a DAT/],
  ['copy -d nope -i in -o out', /nope: no DAT is there/],
  ['copy -d dats -i in/a -o in/a/out', /a file stands where a folder should be/],
  ['test -i in', /cut\.zip: damaged zip/],
  ['undo', /no run to undo/],
  ['undo 7', /no run 7/],
  ['--profile Nope', /no profile "Nope"/],
  ['library add nope', /nope: no such folder/],
])('%s fails with its cause, and changes nothing', ([args, message]) => {
  const box = sandbox(FILES);
  const before = box.snapshot();
  const { status, stderr } = box.cli(args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, box.snapshot()]).toEqual([1, before]);
});

it('shows no control character from a DAT', () => {
  const box = sandbox({
    'dats/d.dat': `clrmamepro ( name "\x1b[2Jevil" )\ngame ( name g rom ( name g size 1 crc 1 ) )`,
    'in/a': a,
  });
  expect(box.cli('copy -d dats -i in -o out').stdout).toContain('\uFFFD[2Jevil');
});

it('lets two runs share a home', async () => {
  const box = sandbox(FILES);
  const options = { cwd: box.top, env: { ...process.env, CARTWRIGHT_HOME: box.home } };
  await Promise.all(
    [1, 2, 3].map((n) => promisify(execFile)(process.execPath, [CLI, ...`${SORT}${n}`.split(' ')], options)),
  );
  expect(box.list()).toHaveLength(6);
  expect(box.services.journal.runs().map(({ state }) => state)).toEqual(['done', 'done', 'done']);
});

it('takes a DAT from a URL, and asks only for changes the next time', async () => {
  const seen = [];
  const server = http.createServer((request, response) => {
    seen.push(request.headers['if-none-match']);
    if (request.url !== '/a%20b.zip') response.writeHead(404).end();
    else response.writeHead(seen.at(-1) ? 304 : 200, { etag: '"1"' }).end(zip({ 'gb.dat': GAME_BOY }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const box = sandbox(FILES);
  for (const output of ['one', 'two']) await box.sort('copy extract', { dat: [`${url}/a%20b.zip`], output });
  expect([box.list('two').length, seen]).toEqual([2, [undefined, '"1"']]);
  await expect(box.sort('copy', { dat: [`${url}/x.dat`] })).rejects.toThrow(`${url}/x.dat: the server answered 404`);
});

it('asks a MAME executable for its list', () => {
  const box = sandbox({ ...FILES, mame: '#!/bin/sh\n[ "$1" = -listxml ] && cat dats/gb.dat\n' });
  fs.chmodSync(box.at('mame'), 0o755);
  expect(box.cli('copy extract -d mame -i in -o out').status).toBe(0);
  expect(box.list()).toHaveLength(2);
});
