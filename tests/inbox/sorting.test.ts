import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { InboxSorter, QUITTING } from '../../src-main/inbox/index.ts';
import { dat, rom, zip } from '../support/collection.ts';
import { mount } from '../support/mounts.ts';
import { sandbox } from '../support/sandbox.ts';

const GAMES = Object.fromEntries(
  ['A (USA)', 'A (Europe)', 'B (USA)', 'C (USA)'].map((name) => [`${name}.gb`, rom(name)]),
);
const [A, A_EUROPE, B, C] = Object.values(GAMES);

function inbox(verbs, files, { folder = 'out', ...options } = {}) {
  const box = sandbox({ 'dats/gb.dat': dat('Nintendo - Game Boy', GAMES), ...files });
  fs.mkdirSync(box.at('in'), { recursive: true });
  const profile = {
    name: 'Card',
    folder: box.at(folder),
    template: '',
    watch: true,
    options: { verbs: verbs.split(' '), input: [box.at('in')], dat: [box.at('dats')], ...options },
  };
  // A new sorter each time, so that every test is also one of a restart.
  const pass = (watch = {}) => new InboxSorter(box.services).sort(profile, watch);
  async function agree() {
    const sorter = new InboxSorter(box.services);
    await sorter.preview(profile, {});
    return sorter.accept(profile, {});
  }
  return { ...box, profile, pass, agree, runs: () => box.services.journal.runs() };
}

const pathsOf = (box, lines) => lines.map(({ path }) => path.slice(box.top.length + 1)).sort();

describe('an undone run', () => {
  it.each(['move', 'copy', 'move extract', 'copy zip', 'link'])(
    'stays undone, while new files are sorted: %s',
    async (verbs) => {
      const box = inbox(verbs, { 'in/a.gb': A, 'in/again.gb': A, 'in/b.zip': zip({ 'B (USA).gb': B }) });
      await box.pass();
      expect(box.list()).toHaveLength(2);
      await box.undo();
      const undone = box.snapshot();
      expect(await box.pass()).toMatchObject({ kind: 'sorted', held: 3, report: { sorted: [] } });
      expect(box.snapshot()).toEqual(undone);

      box.write({ 'in/c.gb': C });
      await box.pass();
      expect(box.list()).toEqual([expect.stringMatching(/^C \(USA\)/)]);
      expect(box.list('in')).toEqual(expect.arrayContaining(['a.gb', 'again.gb', 'b.zip']));
    },
  );

  it('does not give way to the next best version, and what it cleaned is not cleaned again', async () => {
    const files = { 'in/a.gb': A, 'in/e.gb': A_EUROPE, 'out/mine.gb': rom('mine') };
    const box = inbox('copy clean', files, { single: true, preferOwned: true, preferRegion: ['USA'] });
    await box.pass();
    expect(box.list()).toEqual(['A (USA).gb']);
    await box.undo();
    box.write({ 'in/b.gb': B });
    await box.pass();
    expect(box.list()).toEqual(['B (USA).gb', 'mine.gb']);
  });

  it('keeps back the playlist of its discs', async () => {
    const discs = { 'D (Disc 1).iso': rom('1'), 'D (Disc 2).iso': rom('2') };
    const files = { 'dats/ps.dat': dat('Sony - PlayStation', discs), 'in/1': rom('1'), 'in/2': rom('2') };
    const box = inbox('move playlist', files);
    await box.pass();
    expect(box.list()).toContain('D.m3u');
    await box.undo();
    box.write({ 'in/b.gb': B });
    await box.pass();
    expect(box.list()).toEqual(['B (USA).gb']);
  });

  it('keeps a save with its held game, even after the game has been played', async () => {
    const box = inbox('move', { 'in/a.gb': A, 'in/a.sav': 'level 1' });
    await box.pass();
    expect(box.list()).toEqual(['A (USA).gb', 'A (USA).sav']);
    await box.undo();
    box.write({ 'in/a.sav': 'level 20', 'in/b.gb': B });
    await box.pass();
    expect([box.list('in'), box.list()]).toEqual([['a.gb', 'a.sav'], ['B (USA).gb']]);
  });

  it('holds a disc with its sheet, and lets it go whole when one track changes', async () => {
    const cue = [1, 2].map((at) => `FILE "t${at}.bin" BINARY\n  TRACK 0${at} AUDIO\n    INDEX 01 00:00:00\n`).join('');
    const box = inbox('move', {
      'dats/ps.dat': dat('Sony - PlayStation', { 'D (USA)': { 'D (USA) (Track 1).bin': rom('1', 2352) } }),
      'in/d.cue': cue,
      'in/t1.bin': rom('1', 2352),
      'in/t2.bin': rom('2', 2352),
    });
    await box.pass();
    const sorted = box.list();
    expect(sorted).toHaveLength(3);
    await box.undo();
    await box.pass();
    expect([box.list('in'), box.list()]).toEqual([['d.cue', 't1.bin', 't2.bin'], []]);
    fs.utimesSync(box.at('in/t2.bin'), new Date(), new Date(2001, 1));
    await box.pass();
    expect([box.list('in'), box.list()]).toEqual([[], sorted]);
  });

  it('ends for a file that changes, and for all when the user sorts by hand', async () => {
    const box = inbox('copy', { 'in/a.gb': A, 'in/b.gb': B });
    await box.sort('copy');
    await box.undo();
    fs.utimesSync(box.at('in/a.gb'), new Date(), new Date(2001, 1));
    expect(await box.pass()).toMatchObject({ held: 1 });
    expect(box.list()).toEqual(['A (USA).gb']);
    await box.sort('copy');
    fs.rmSync(box.at('out/B (USA).gb'));
    expect(await box.pass()).toMatchObject({ held: 0 });
    expect(box.list()).toEqual(['A (USA).gb', 'B (USA).gb']);
  });
});

describe('a stopped run', () => {
  it.each([
    ['Cancel', undefined, 1],
    ['quitting', QUITTING, 0],
  ])('after %s', async (_, reason, left) => {
    const box = inbox('move extract', { 'in/a.zip': zip({ 'a.gb': A }), 'in/b.gb': B });
    const cancel = new AbortController();
    const onProgress = (stage, { done }) => stage === 'writing' && done > 0 && cancel.abort(reason);
    expect(await box.pass({ signal: cancel.signal, onProgress })).toMatchObject({ isStopped: true });
    await box.pass();
    expect(box.list()).toHaveLength(2 - left);
  });
});

describe('a destination that has been taken away', () => {
  it.each([
    ['is not made anew', () => {}],
    ['is not mistaken for an empty folder in its place', (box) => fs.mkdirSync(box.at('card/out'))],
  ])('%s', async (_, leaveBehind) => {
    const box = inbox('move', { 'in/a.gb': A, 'card/notes.txt': '' }, { folder: 'card/out' });
    await box.pass();
    fs.renameSync(box.at('card/out'), box.at('drawer'));
    leaveBehind(box);
    box.write({ 'in/b.gb': B });
    const before = box.snapshot();
    expect(await box.pass()).toEqual({ kind: 'no-destination', folder: box.at('card/out') });
    // The first release remembered nothing but its runs.
    fs.rmSync(`${box.home}/inboxes`, { recursive: true });
    expect(await box.pass()).toMatchObject({ kind: 'no-destination' });
    expect(box.snapshot()).toEqual(before);

    fs.renameSync(box.at('drawer'), box.at('card/out'));
    await box.pass();
    expect(box.list('card/out')).toEqual(['A (USA).gb', 'B (USA).gb']);
  });

  it('is waited for even if nothing was ever sorted into it, until the user agrees to its being made', async () => {
    const box = inbox('move', {});
    fs.mkdirSync(box.at('out'));
    await box.pass();
    fs.rmdirSync(box.at('out'));
    box.write({ 'in/a.gb': A });
    expect(await box.pass()).toMatchObject({ kind: 'no-destination' });
    await box.agree();
    expect(box.list()).toEqual(['A (USA).gb']);
  });

  it('is not made below a folder that is empty or absent, when it has never been seen', async () => {
    const box = inbox('move', { 'in/a.gb': A }, { folder: 'card/out' });
    expect(await box.pass()).toMatchObject({ kind: 'no-destination' });
    fs.mkdirSync(box.at('card'));
    expect(await box.pass()).toMatchObject({ kind: 'no-destination' });
  });

  it('is told from its mount point', async (context) => {
    const box = inbox('move', { 'out/stray.txt': '' });
    mount(context, box.at('out'), 'mount', '-t', 'tmpfs', 'tmpfs');
    await box.pass();
    execFileSync('umount', [box.at('out')]);
    box.write({ 'in/a.gb': A });
    const result = await box.pass();
    execFileSync('mount', ['-t', 'tmpfs', 'tmpfs', box.at('out')]);
    expect(result).toMatchObject({ kind: 'no-destination' });
    await box.pass();
    expect(box.list()).toEqual(['A (USA).gb']);
  });

  it('still serves when the user has only emptied it', async () => {
    const box = inbox('move', { 'in/a.gb': A });
    await box.pass();
    fs.rmSync(box.at('out/A (USA).gb'));
    box.write({ 'in/b.gb': B });
    await box.pass();
    expect(box.list()).toEqual(['B (USA).gb']);
  });
});

describe('the report', () => {
  it('has what was sorted, skipped and removed, and each skipped file only once', async () => {
    const box = inbox('move extract clean', {
      'in/a.zip': zip({ 'a.gb': A }),
      'in/b again.gb': B,
      'in/what.gb': rom('what'),
      'out/B (USA).gb': B,
      'out/junk.gb': rom('junk'),
    });
    const { report } = await box.pass();
    expect(pathsOf(box, report.sorted)).toEqual(['out/A (USA).gb']);
    expect(pathsOf(box, report.skipped)).toEqual(['in/what.gb']);
    expect(pathsOf(box, report.removed)).toEqual(['in/b again.gb', 'out/junk.gb']);
    expect(box.services.library.folders()).toEqual([box.at('out')]);

    box.write({ 'in/other.gb': rom('other') });
    const second = (await box.pass()).report;
    expect(second).toMatchObject({ run: undefined, sorted: [], removed: [] });
    expect(pathsOf(box, second.skipped)).toEqual(['in/other.gb']);
  });

  it('tells of a game that the destination has already, but not of those that the inbox copied', async () => {
    const box = inbox('copy', { 'in/a.gb': A, 'out/B (USA).gb': B });
    await box.pass();
    box.write({ 'in/b.gb': B });
    expect(pathsOf(box, (await box.pass()).report.skipped)).toEqual(['in/b.gb']);
    expect((await box.pass()).report.skipped).toEqual([]);
  });

  it('counts no failed write as sorted, and trying again adds nothing to History', async () => {
    const box = inbox('move extract', { 'in/new/a.zip': zip({ 'a.gb': A }), 'out/Gameboy': 'a file in the way' });
    box.profile.template = '{mister}';
    for (let tries = 0; tries < 2; tries++) {
      const { report } = await box.pass();
      expect([report.sorted, pathsOf(box, report.failed)]).toEqual([[], ['out/Gameboy/A (USA).gb']]);
    }
    expect(box.runs()).toEqual([]);
    fs.rmSync(box.at('out/Gameboy'));
    expect((await box.pass()).report).toMatchObject({ sorted: [{}], failed: [] });
  });
});

it('waits for a person before it cleans most of a folder', async () => {
  const strays = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`out/${at}.gb`, rom(`${at}`)]));
  const box = inbox('copy clean', { 'in/a.gb': A, ...strays });
  expect(await box.pass()).toEqual({ kind: 'sweep', folder: box.at('out') });
  expect(box.list()).toHaveLength(30);
  await box.agree();
  expect(box.list()).toEqual(['A (USA).gb']);
});

it('does nothing while an interrupted run waits for its answer', async () => {
  const box = inbox('move', { 'in/a.gb': A });
  await box.pass();
  box.services.userData.exec(`UPDATE runs SET state = 'running'`);
  box.write({ 'in/b.gb': B });
  expect(await box.pass()).toEqual({ kind: 'interrupted-run', run: 1 });
  await expect(box.agree()).rejects.toThrow('Run 1 was interrupted');
  await expect(box.services.applySort(await box.plan('move'), {}, 'inbox')).rejects.toThrow('waits for your answer');
  expect(box.runs()).toMatchObject([{ state: 'interrupted' }]);
  await box.resume(1);
  await box.pass();
  expect(box.list()).toHaveLength(2);
});
