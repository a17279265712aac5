import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { cueSheet, dat, rom, unzip, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const PSX = 'Sony - PlayStation';
const SNES = 'Nintendo - Super Nintendo Entertainment System';
const one = rom('one', 2352 * 40);
const two = rom('two', 2352 * 40);
const cart = rom('cart');
const TRACKS = { 'G (USA) (Track 1).bin': one, 'G (USA) (Track 2).bin': two };
const SHEET = Buffer.from(cueSheet(...Object.keys(TRACKS)));
const SORTED = { 'G (USA).cue': SHEET, ...TRACKS };
const RIPPED = { 'rip.cue': cueSheet('A.BIN', 'b.bin'), 'a.bin': one, 'b.bin': two };
const ONE_TRACK = { 'dats/d.dat': dat(PSX, { 'G (USA)': { 'G (USA) (Track 1).bin': one } }) };
const WHOLE = { 'dats/d.dat': dat(PSX, { 'G (USA)': SORTED }) };

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));
const reasonsOf = (rows) => rows.map(({ reason }) => reason);

describe.for([
  ['one track', ONE_TRACK],
  ['every file', WHOLE],
])('a DAT that lists %s of a disc', ([, dats]) => {
  it.for([
    ['loose', under('in', RIPPED)],
    ['zipped', { 'in/rip.zip': zip(under('rip', RIPPED)) }],
  ])('moves the whole of a %s one, under a sheet with the new names', async ([, files]) => {
    const box = sandbox({ ...dats, ...files, 'in/rip.sbi': 'sbi', 'in/rip.srm': 'save' });
    const before = box.snapshot();
    const { leftOut, warnings } = await box.sort('move extract');
    const extras = { 'G (USA).sbi': Buffer.from('sbi'), 'G (USA).srm': Buffer.from('save') };
    expect(box.files()).toEqual(under('G (USA)', { ...SORTED, ...extras }));
    expect([box.list('in'), leftOut, warnings]).toEqual([[], [], []]);
    expect((await box.sort('move extract clean', { input: ['out'] })).totals.operations).toBe(0);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it('leaves a disc that lacks a track, and names the track', async () => {
    const box = sandbox({ ...dats, 'in/G (USA).cue': SHEET, 'in/G (USA) (Track 1).bin': one });
    const { leftOut, totals } = await box.sort('move');
    expect(totals.operations).toBe(0);
    expect(reasonsOf(leftOut)).toEqual(Array(2).fill('G (USA) (Track 2).bin of this game could not be found'));
  });

  it('makes a CHD of all its tracks with the .sbi beside it, and gets them out again', async () => {
    const box = sandbox({ ...dats, ...under('in', RIPPED), 'in/rip.sbi': 'sbi' });
    expect((await box.sort('move', { convertToChd: true })).run.problems).toEqual([]);
    expect([box.list(), box.list('in')]).toEqual([['G (USA).chd', 'G (USA).sbi'], []]);
    await box.sort('copy extract', { input: ['out'], output: 'back' });
    expect(box.files('back')).toEqual(under('G (USA)', { ...SORTED, 'G (USA).sbi': Buffer.from('sbi') }));
  });

  it('takes the other parts of a disc that a glob names one of', async () => {
    const box = sandbox({ ...dats, ...under('in', RIPPED) });
    await box.sort('move', { input: ['in/*.cue'] });
    expect([box.files(), box.list('in')]).toEqual([under('G (USA)', SORTED), []]);
  });

  it('writes none of a disc when a different file is in the way of one track', async () => {
    const box = sandbox({ ...dats, ...under('in', RIPPED), 'out/G (USA)/G (USA) (Track 2).bin': 'other' });
    const { totals, leftOut } = await box.sort('move');
    expect([totals.operations, leftOut.map(({ kind }) => kind)]).toEqual([0, ['blocked', 'blocked', 'blocked']]);
  });
});

it('reads the sheet of a 7z only to rename its tracks, and takes a well-named one as it is', async () => {
  const box = sandbox({ ...ONE_TRACK, ...under('a', RIPPED), ...under('b', SORTED) });
  for (const name of ['a', 'b']) execFileSync('7z', ['a', box.at(`in/${name}.7z`), '.'], { cwd: box.at(name) });
  await box.sort('copy extract', { input: ['in/a.7z'] });
  await box.sort('copy', { input: ['in/b.7z'], output: 'packed' });
  expect([box.files(), box.list('packed')]).toEqual([under('G (USA)', SORTED), ['G (USA).7z']]);
});

it('sorts a track that came with no sheet, and says so', async () => {
  const box = sandbox({ ...ONE_TRACK, 'in/x (Track 1).bin': one, 'in/x (Track 2).bin': two });
  const { warnings } = await box.sort('move');
  expect(box.files()).toEqual(under('G (USA)', TRACKS));
  expect(reasonsOf(warnings)).toEqual([expect.stringContaining('cue sheet was not found')]);
});

it('leaves an unknown disc the silent track that it shares with a known one', async () => {
  const other = { 'o.cue': cueSheet('o1.bin', 'o2.bin'), 'o1.bin': rom('o'), 'o2.bin': two };
  const box = sandbox({ ...WHOLE, ...under('in', SORTED), ...under('in', other) });
  await box.sort('move');
  expect([box.list('in'), box.list().length]).toEqual([Object.keys(other).sort(), 3]);
});

it("takes nothing that a sheet names outside the input's folder", async () => {
  const box = sandbox({ 'in/x.cue': cueSheet('x.bin', '../private.bin'), 'in/x.bin': one, 'private.bin': two });
  expect((await box.sort('move')).totals.operations).toBe(0);
});

it('keeps a disc in one folder under tokens and letters that go by the file', async () => {
  const box = sandbox({ 'in/Cab/disc.gdi': '1\n1 0 4 2352 track01.bin 0\n', 'in/Cab/track01.bin': one });
  await box.sort('copy', { output: 'out/{es}/{outputExt}', dirLetter: true });
  expect(box.list()).toEqual(['dreamcast/gdi/C/Cab/disc.gdi', 'dreamcast/gdi/C/Cab/track01.bin']);
});

it('moves a folder that is one game as a whole, with its names', async () => {
  const game = { 'Boats/EBOOT.PBP': '\0PBP', 'Boats/DOCUMENT.DAT': 'doc', 'Boats/data/a.zip': zip({ a: 'a' }) };
  const box = sandbox(under('in/psp', game));
  await box.sort('move extract', { output: 'out/{es}', inputFolders: 'ignore' });
  expect([box.list(), box.list('in')]).toEqual([Object.keys(under('psp', game)).sort(), []]);
});

it('zips no game with MSU-1 audio, and renames that with it', async () => {
  const files = { 'in/m.sfc': cart, 'in/m.msu': '', 'in/m-1.pcm': 'a', 'in/m-20.pcm': 'b' };
  const box = sandbox({ 'dats/d.dat': dat(SNES, { 'M (USA).sfc': cart }), ...files });
  await box.sort('move zip');
  expect(box.list()).toEqual(['-1.pcm', '-20.pcm', '.msu', '.sfc'].map((end) => `M (USA)/M (USA)${end}`));
});

describe('a game of several discs', () => {
  const dats = { 'dats/d.dat': dat(PSX, { 'S (USA) (Disc 1) (North).iso': one, 'S (USA) (Disc 2) (South).iso': two }) };
  const discs = { 'in/s cd1.iso': one, 'in/s cd2.iso': two };
  const LINES = 'S (USA) (Disc 1) (North).iso\nS (USA) (Disc 2) (South).iso\n';
  const textOf = (box, name) => fs.readFileSync(box.at(name), 'utf8');

  it('is not parted by a move when one disc is unknown, unless that is asked for; a copy warns', async () => {
    const box = sandbox({ ...dats, ...discs, 'in/s cd2.iso': 'patched' });
    const { totals, leftOut } = await box.sort('move');
    expect([totals.operations, leftOut[0].reason]).toEqual([
      0,
      expect.stringContaining('s cd2.iso, which is not sorted'),
    ]);
    expect((await box.plan('copy')).warnings).toMatchObject([{ path: box.at('in/s cd2.iso') }]);
    await box.sort('move', { allowIncompleteSets: true });
    expect(box.list('in')).toEqual(['s cd2.iso']);
  });

  it('takes its playlist and the saves named after that, and mends a list of favourites', async () => {
    const own = {
      'in/s.m3u': '#EXTM3U\ns cd1.iso|One\ns cd2.iso\n',
      'in/s.srm': 'save',
      'in/best.m3u': 'x.gb\ns cd1.iso\n',
    };
    const box = sandbox({ ...dats, ...discs, ...own, 'in/x.gb': 'x' });
    await box.sort('move playlist');
    expect(textOf(box, 'out/S (USA).m3u')).toBe(`#EXTM3U\n${LINES.replace('.iso', '.iso|One')}`);
    expect(textOf(box, 'out/S (USA).srm')).toBe('save');
    expect(textOf(box, 'in/best.m3u')).toBe('x.gb\n../out/S (USA) (Disc 1) (North).iso\n');
  });

  it.for([
    ['has a comment', `#EXTM3U\n${LINES}`],
    ['is in another order', LINES.split('\n').reverse().join('\n')],
    ['lacks a disc', LINES.split('\n')[0]],
  ])('keeps a playlist that %s, unless told to overwrite', async ([, edited]) => {
    const box = sandbox({ ...dats, ...discs });
    await box.sort('copy playlist');
    expect(textOf(box, 'out/S (USA).m3u')).toBe(LINES);
    box.write({ 'out/S (USA).m3u': edited });
    expect((await box.sort('copy playlist')).warnings).toMatchObject([{ path: box.at('out/S (USA).m3u') }]);
    expect(textOf(box, 'out/S (USA).m3u')).toBe(edited);
    await box.sort('copy playlist', { overwrite: true });
    expect(textOf(box, 'out/S (USA).m3u')).toBe(LINES);
  });

  it('gets its own playlist brought up to date when a disc arrives', async () => {
    const all = { 'S (Disc 1).iso': one, 'S (Disc 2).iso': two, 'S (Disc 3).iso': cart };
    const box = sandbox({ 'dats/d.dat': dat(PSX, all), 'in/1': one, 'in/2': two });
    await box.sort('copy playlist');
    box.write({ 'in/3': cart });
    await box.sort('copy playlist');
    expect(textOf(box, 'out/S.m3u')).toBe(`${Object.keys(all).join('\n')}\n`);
  });
});

describe('after a failure', () => {
  it('a disc whose sheet has changed since the plan stays whole, with its save', async () => {
    const box = sandbox({ ...ONE_TRACK, ...under('in', RIPPED), 'in/rip.srm': 'save' });
    const plan = await box.plan('move');
    box.write({ 'out/G (USA)/G (USA) (Track 2).bin': 'taken' });
    expect((await box.services.applySort(plan)).state).toBe('failed');
    expect(box.list('in')).toEqual(['a.bin', 'b.bin', 'rip.cue', 'rip.srm']);
  });

  it('undo leaves a disc whole in the output once its old sheet is no longer kept', async () => {
    const box = sandbox({ ...ONE_TRACK, ...under('in', RIPPED) });
    await box.sort('move');
    await box.services.journal.empty(undefined, box.services.fileWork({}));
    expect(box.services.journal.undoOutlook(1)).toMatchObject({ reversible: 0, lost: [box.at('in/rip.cue')] });
    expect((await box.undo()).state).toBe('partly-undone');
    expect(box.files()).toEqual(under('G (USA)', SORTED));
  });
});

describe('an arcade set', () => {
  const chips = { 'a.1': rom('a'), 'b.2': rom('b'), 'c.3': rom('c') };
  const files = { 'dats/d.dat': dat('MAME', { kick: chips }), 'in/kick.zip': zip(chips) };

  it.for([
    ['out/{es}', 'auto', ['arcade/kick.zip']],
    ['out', 'zipped', ['kick.zip']],
    ['out', 'auto', ['kick/a.1', 'kick/b.2', 'kick/c.3']],
    ['out/{es}', 'extracted', ['arcade/kick/a.1', 'arcade/kick/b.2', 'arcade/kick/c.3']],
  ])('extracted to %s with --arcade-sets %s', async ([output, arcadeSets, expected]) => {
    const box = sandbox(files);
    await box.sort('copy extract', { output, arcadeSets });
    expect(box.list()).toEqual(expected);
  });

  it('is zipped from loose chips for a frontend, and stays zipped with no DAT', async () => {
    const box = sandbox({ 'dats/d.dat': files['dats/d.dat'], ...under('in', chips), 'plain/kick.zip': zip(chips) });
    await box.sort('copy extract', { output: 'out/{es}' });
    await box.sort('copy extract', { input: ['plain'], output: 'again', dat: [], arcadeSets: 'zipped' });
    expect([unzip(box.files()['arcade/kick.zip']), box.list('again')]).toEqual([chips, ['kick.zip']]);
  });
});

it('writes no .unh for a device, and says that a NES ROM has no header', async () => {
  const bare = rom('bare', 16384);
  const box = sandbox({ 'dats/d.dat': dat('Nintendo - NES', { 'N (USA).unh': bare }), 'in/n': bare });
  const { warnings } = await box.sort('copy', { output: 'card/{mister}' });
  await box.sort('copy');
  expect([box.list('card'), box.list()]).toEqual([['NES/N (USA).nes'], ['N (USA).unh']]);
  expect(reasonsOf(warnings)).toEqual([expect.stringContaining('has no header')]);
});
