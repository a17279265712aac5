import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

import { describe, expect, it } from 'vitest';

import { crcOf, dat, readFiles, rom, snapshot, unzip, zip } from '../support/collection.ts';
import { CLI, otherDrive, sandbox } from '../support/sandbox.ts';
import { root } from '../support/shared.ts';

const node = ['--import', path.join(root, 'tests/support/kill-switch.mjs')];
const games = Object.fromEntries(
  ['A (USA, Europe)', 'B (USA)', 'C (USA)', 'D (USA)', 'E (USA)'].map((name) => [`${name}.gb`, rom(name)]),
);
const [a, b, c, d, e] = Object.values(games);

const FILES = {
  'dats/gb.dat': dat('Nintendo - Game Boy', games),
  'in/deep/a.bin': a,
  'in/b.bin': b,
  'in/b again.bin': b,
  'in/zips/c.zip': zip({ 'c.gb': c }),
  'in/pack.zip': zip({ 'd.gb': d, 'notes.txt': 'mine' }),
  'in/e.bin': e,
  'out/USA/E (USA).gb': rom('an older file'),
};
const MOVE = 'move extract --dat dats --input in --output out/{region} --overwrite';

/** The checksums of all files under their real names, and of the entries of zips. */
function contentsOf(...folders) {
  const files = folders
    .flatMap((folder) => Object.entries(readFiles(folder)))
    .filter(([name]) => !name.endsWith('.part'));
  return new Set(
    files.flatMap(([name, bytes]) => (name.endsWith('.zip') ? Object.values(unzip(bytes)) : [bytes])).map(crcOf),
  );
}

function expectNothingLost(box) {
  const inPlace = contentsOf(box.at('in'), box.at('out'));
  expect([a, b, c, d, e, Buffer.from('mine')].map(crcOf).filter((crc) => !inPlace.has(crc))).toEqual([]);
  expect(contentsOf(box.top, path.join(box.home, 'undo'))).toContain(crcOf(rom('an older file')));
  for (const [name, bytes] of Object.entries(box.files())) {
    const whole = [games[path.basename(name)], rom('an older file')].some((expected) => expected?.equals(bytes));
    expect(whole || name.includes('.cartwright-'), `${name} is whole`).toBe(true);
  }
}

const drive = otherDrive();

describe.for([
  ['on the same drive', () => undefined],
  ['on another drive', drive],
])('a move with its home %s', ([, makeHome]) => {
  it.skipIf(!makeHome)(
    'loses nothing wherever it is killed, and can then be finished and undone',
    { timeout: 600_000 },
    async () => {
      const reference = sandbox(FILES);
      expect(reference.cli(MOVE).status).toBe(0);
      let killAt = 1;
      let interrupted = 0;
      for (; ; killAt++) {
        const box = sandbox(FILES, { home: makeHome() });
        const before = box.snapshot();
        if (box.cli(MOVE, { node, env: { KILL_AT: killAt } }).signal !== 'SIGKILL') break;
        expectNothingLost(box);
        const [run] = box.services.journal.runs();
        if (run) {
          interrupted++;
          expect(run.state).toBe('interrupted');
          // Every other time, undo has to cope with the wreck as it is.
          if (killAt % 2) {
            expect((await box.resume()).problems).toEqual([]);
            const visible = (files) => Object.entries(files).filter(([name]) => !name.includes('.cartwright-undo'));
            expect(visible(box.files('.'))).toEqual(visible(reference.files('.')));
          }
          expect(await box.undo(), `killed at ${killAt}`).toMatchObject({ state: 'undone', problems: [] });
        }
        expect(box.snapshot(), `killed at ${killAt}`).toEqual(before);
        await box.dispose();
      }
      expect(interrupted).toBeGreaterThan(35);
    },
  );
});

it('an undo loses nothing wherever it is killed, and a second one finishes it', { timeout: 600_000 }, async () => {
  let killAt = 1;
  for (; ; killAt++) {
    const box = sandbox(FILES);
    const before = box.snapshot();
    await box.sort('move extract', { output: 'out/{region}', overwrite: true });
    if (box.cli('undo', { node, env: { KILL_AT: killAt } }).signal !== 'SIGKILL') break;
    expectNothingLost(box);
    expect(await box.undo(), `killed at ${killAt}`).toMatchObject({ state: 'undone', problems: [] });
    expect(box.snapshot(), `killed at ${killAt}`).toEqual(before);
    await box.dispose();
  }
  expect(killAt).toBeGreaterThan(25);
});

it('the next start says how to finish or undo, and running again completes the job', () => {
  const box = sandbox(FILES);
  box.cli(MOVE, { node, env: { KILL_AT: 18 } });
  const again = box.cli(MOVE);
  expect(again.stderr).toMatch(/Run 1 .* was interrupted.*cartwright resume 1.*cartwright undo 1/);
  expect(again.status).toBe(0);
  expect(box.list('in')).toEqual(['pack.zip']);
  expect(box.list().filter((name) => name.includes('.cartwright-'))).toEqual([]);
  expect(box.cli('history').stderr).not.toContain('interrupted');
});

describe('with threads at work', () => {
  const many = Object.fromEntries(Array.from({ length: 900 }, (_, at) => [`Game ${at}.gb`, rom(`many ${at}`, 8192)]));
  const files = { 'dats/gb.dat': dat('Game Boy', many) };
  Object.entries(many).forEach(
    ([name, bytes], at) => (files[`in/${at}${at % 2 ? '.zip' : '.bin'}`] = at % 2 ? zip({ [name]: bytes }) : bytes),
  );

  async function signalWhen(box, signal, isTime) {
    const env = { ...process.env, CARTWRIGHT_HOME: box.home };
    const child = spawn(process.execPath, [CLI, ...'move extract -d dats -i in -o out'.split(' ')], {
      cwd: box.top,
      env,
      stdio: 'ignore',
    });
    const ended = once(child, 'exit');
    while (child.exitCode === null && !isTime()) await setTimeout(1);
    child.kill(signal);
    return ended;
  }
  const count = (folder) => (fs.existsSync(folder) ? fs.readdirSync(folder).length : 0);

  it.for([
    ['while writing', (box) => count(box.at('out')) > 20],
    ['while renaming', (box) => count(box.at('in')) < 890],
    ['while removing', (box) => count(box.at('in')) < 440],
  ])('a kill %s loses nothing', async ([, isTime]) => {
    const box = sandbox(files);
    const before = snapshot(box.top);
    await signalWhen(box, 'SIGKILL', () => isTime(box));
    expect(contentsOf(box.at('in'), box.at('out'))).toEqual(new Set(Object.values(many).map(crcOf)));
    expect((await box.undo()).problems).toEqual([]);
    expect(snapshot(box.top)).toEqual(before);
  });

  it('Ctrl-C stops at a clean point, from which resume goes on', async () => {
    const box = sandbox(files);
    const [code] = await signalWhen(
      box,
      'SIGINT',
      () => count(box.at('out')) > 0 && fs.readdirSync(box.at('out')).some((name) => name.endsWith('.gb')),
    );
    expect(code).toBe(130);
    expect(box.list().filter((name) => !name.endsWith('.gb'))).toEqual([]);
    expect(box.cli('resume').status).toBe(0);
    expect(box.files()).toEqual(many);
    expect(box.list('in')).toEqual([]);
  });
});
