import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { dat, rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { root } from '../support/shared.ts';

const GAMES = Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`Game ${at}.gb`, rom(`${at}`)]));

/** Every other game is zipped. */
function games(more = {}) {
  const files = Object.entries(GAMES).map(([name, bytes], at) =>
    at % 2 ? [`in/${at}.zip`, zip({ [name]: bytes })] : [`in/${at}.gb`, bytes],
  );
  return sandbox({ 'dats/gb.dat': dat('Nintendo - Game Boy', GAMES), ...Object.fromEntries(files), ...more });
}

function killed(verbs, at) {
  const box = games();
  const kill = { node: ['--import', `${root}/tests/support/kill-switch.mjs`], env: { KILL_AT: `${at}` } };
  expect(box.cli(`${verbs} --dat dats --input in --output out`, kill).signal).toBe('SIGKILL');
  expect(box.services.journal.runs()).toMatchObject([{ id: 1, state: 'interrupted' }]);
  return box;
}

describe('finishing a run that a later one has overtaken', () => {
  it.each(['move extract', 'copy zip'])('reports no failure, and both can be undone: %s', async (verbs) => {
    const box = killed(verbs, 16);
    await box.sort(verbs);
    const sorted = box.snapshot();
    const { status, stdout, stderr } = box.cli('resume 1');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/\d done by a later run/);
    expect(box.snapshot()).toEqual(sorted);
    for (const id of [2, 1]) expect(await box.undo(id)).toMatchObject({ state: 'undone', problems: [] });
    expect([box.list('in').length, box.list()]).toEqual([8, []]);
  });

  it('does the work after all if the later run was undone', async () => {
    const box = killed('move extract', 16);
    await box.sort('move extract');
    await box.undo(2);
    expect(await box.resume(1)).toMatchObject({ state: 'done', problems: [] });
    expect([box.list('in'), box.list()]).toEqual([[], Object.keys(GAMES)]);
  });

  it('still fails for a copy whose source the later run has moved elsewhere', async () => {
    const box = killed('copy extract', 16);
    await box.sort('move', { output: 'elsewhere' });
    const { state, problems } = await box.resume(1);
    expect([state, problems.length]).toEqual(['failed', 8 - box.list().length]);
  });
});

it.each(['gone', 'an empty mount point'])(
  'finishes no run whose destination is %s, until that is back',
  async (how) => {
    const box = games({
      'out/Gameboy': '',
      'dats/gg.dat': dat('Sega - Game Gear', { 'S.gg': rom('s') }),
      'in/s.gg': rom('s'),
    });
    const { run } = await box.sort('move extract', { output: 'out/{mister}' });
    expect(run).toMatchObject({ state: 'failed', tally: { renamed: 1 } });
    fs.rmSync(box.at('out/Gameboy'));
    fs.renameSync(box.at('out'), box.at('drawer'));
    if (how !== 'gone') fs.mkdirSync(box.at('out'));
    const before = box.snapshot();
    const problems = [{ path: box.at('out'), reason: expect.stringContaining('connect') }];
    expect(await box.resume(1)).toMatchObject({ state: 'stopped', problems });
    expect(box.snapshot()).toEqual(before);
    fs.renameSync(box.at('drawer'), box.at('out'));
    expect(await box.resume(1)).toMatchObject({ state: 'done', problems: [] });
    expect(box.list()).toHaveLength(9);
  },
);

describe("a finished sort's games", () => {
  it.each([
    ['begun in the window', `json_set(setup, '$.origin', 'window')`, undefined, true],
    ['finished in the window', 'setup', 'window', true],
    ['of the first release', `json_remove(setup, '$.destination')`, 'window', true],
    ['of the command line alone', 'setup', undefined, false],
  ])('%s', async (_, setup, origin, isAdded) => {
    const box = killed('move extract', 16);
    box.services.userData.exec(`UPDATE runs SET setup = ${setup}`);
    await box.services.resume(1, {}, origin);
    expect(box.services.library.folders()).toEqual(isAdded ? [box.at('out')] : []);
  });
});

it('says after Empty what undo can still bring back, and undo does just that', async () => {
  const box = games({ 'out/junk.gb': rom('junk') });
  await box.sort('move extract clean');
  expect(box.services.journal.undoOutlook(1)).toEqual({
    id: 1,
    reversible: 13,
    lost: [],
    unreachable: [],
    staying: [],
  });
  expect(box.cli('history empty').stdout).toContain(
    'Run 1: 4 changes can still be undone. 5 files cannot come back, as what undo kept was emptied. 4 files made from those will stay.',
  );
  const { lost, staying } = JSON.parse(box.cli('undo --dry-run --json').stdout);
  expect(box.list()).toHaveLength(8);

  const { stdout } = box.cli('undo');
  expect(stdout).toContain('5 files cannot come back');
  expect(stdout).not.toContain('again');
  expect(lost.filter(fs.existsSync)).toEqual([]);
  expect(box.list().map((name) => box.at('out', name))).toEqual(staying.sort());
  expect(box.list('in')).toEqual(['0.gb', '2.gb', '4.gb', '6.gb']);
});

describe("a run's row in History", () => {
  it('is named after its profile, and lists its files a page at a time', () => {
    const box = games();
    const options = { verbs: ['move', 'extract'], dat: [box.at('dats')], input: [box.at('in')] };
    const profiles = [{ name: 'Handheld', folder: box.at('out'), template: '', options, watch: false }];
    box.services.settings.change((settings) => ({ ...settings, profiles }));
    expect(box.cli('--profile handheld').status).toBe(0);
    const { journal } = box.services;
    expect(journal.runs()[0].title).toBe(`Handheld: Move and extract to ${box.at('out')}`);
    expect(journal.filesOf(1, { limit: 2 })).toEqual({
      total: 12,
      files: [
        { action: 'rename', path: box.at('out/Game 0.gb'), from: box.at('in/0.gb'), state: 'done' },
        { action: 'write', path: box.at('out/Game 1.gb'), from: box.at('in/1.zip'), state: 'done' },
      ],
    });
    expect(journal.filesOf(1, { offset: 11, limit: 5 }).files).toEqual([
      { action: 'remove', path: box.at('in/7.zip'), state: 'done' },
    ]);
    expect(() => journal.filesOf(2)).toThrow('There is no run 2.');
  });
});
