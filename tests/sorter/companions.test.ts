import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { crcOf, cueSheet, dat, rom, zip } from '../support/collection.ts';
import { otherDrive, sandbox } from '../support/sandbox.ts';

const a = rom('a');
const b = rom('b');
const DATS = {
  'dats/d.dat': dat('Nintendo - Super Nintendo Entertainment System', { 'A (USA).sfc': a, 'B (USA).sfc': b }),
};
const textOf = (box, name) => fs.readFileSync(box.at(name), 'utf8');

describe('companions', () => {
  const ENDS = ['-image.png', '.000', '.bps', '.pdf', '.srm', '.state1', '.state1.png', '.txt'];
  const files = {
    ...DATS,
    'in/kart.sfc': a,
    ...Object.fromEntries(ENDS.map((end) => [`in/kart${end}`, end])),
    'in/kart.sfc.sav': 'whole name',
    'in/media/covers/kart.jpg': 'cover',
  };

  it('move under the new name, are shown in the preview, and are undone with their game', async () => {
    const box = sandbox(files);
    const before = box.snapshot();
    const preview = await box.sort('move zip');
    const moved = [...ENDS, '.zip', '.zip.sav'].map((end) => `A (USA)${end}`);
    expect([box.list(), box.list('in')]).toEqual([[...moved, 'media/covers/A (USA).jpg'], []]);
    expect([preview.totals.games, preview.files.filter((file) => file.isCompanion).length]).toEqual([1, 10]);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it.for([
    ['a copy', 'copy', {}],
    ['--leave-companions', 'move', { leaveCompanions: true }],
  ])('stay after %s, and are no unknown files', async ([, verb, options]) => {
    const box = sandbox(files);
    const { leftOut } = await box.sort(verb, options);
    expect([box.list(), [...new Set(leftOut.map(({ kind }) => kind))]]).toEqual([['A (USA).sfc'], ['companion']]);
  });

  it('follow a game that a glob names, unless they are excluded', async () => {
    const box = sandbox({ ...DATS, 'in/kart.sfc': a, 'in/kart.srm': 'save', 'in/kart.png': 'art' });
    await box.sort('move', { input: ['in/*.sfc'], inputExclude: [box.at('in/*.png')] });
    expect([box.list(), box.list('in')]).toEqual([['A (USA).sfc', 'A (USA).srm'], ['kart.png']]);
  });

  it('change places when their games do', async () => {
    const box = sandbox({
      ...DATS,
      'in/A (USA).sfc': b,
      'in/B (USA).sfc': a,
      'in/A (USA).srm': 'b',
      'in/B (USA).srm': 'a',
    });
    const before = box.snapshot();
    await box.sort('move', { output: 'in' });
    expect([textOf(box, 'in/A (USA).srm'), textOf(box, 'in/B (USA).srm')]).toEqual(['a', 'b']);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it('never replace a different save, even with --overwrite', async () => {
    const box = sandbox({ ...DATS, 'in/kart.sfc': a, 'in/kart.srm': 'mine', 'out/A (USA).srm': 'theirs' });
    const { warnings } = await box.sort('move', { overwrite: true });
    const second = `out/A (USA).${crcOf(Buffer.from('mine'))}.srm`;
    expect([textOf(box, 'out/A (USA).srm'), textOf(box, second)]).toEqual(['theirs', 'mine']);
    expect(warnings).toMatchObject([{ path: box.at(second) }]);
  });

  it('are copied when another game of their name stays', async () => {
    const box = sandbox({ ...DATS, 'in/kart.sfc': a, 'in/kart.gb': 'other', 'in/kart.srm': 'save' });
    await box.sort('move');
    expect([box.list(), box.list('in')]).toEqual([['A (USA).sfc', 'A (USA).srm'], ['kart.gb', 'kart.srm']]); // prettier-ignore
  });

  it('that are alike, as blank saves are, each go with their own game', async () => {
    const box = sandbox({
      'in/x.sfc': a,
      'in/y.sfc': b,
      'in/x.srm': 'blank',
      'in/y.srm': 'blank',
      'in/z.srm': 'blank',
    });
    await box.sort('move zip');
    expect(box.list()).toEqual(['x.srm', 'x.zip', 'y.srm', 'y.zip', 'z.srm']);
  });

  it.for([
    ['this drive', undefined],
    ['another drive', otherDrive()],
  ])('go back with their game from %s after they were played on', async ([, drive]) => {
    const box = sandbox({ ...DATS, 'in/kart.sfc': a, 'in/kart.srm': 'level 1' });
    if (drive) fs.symlinkSync(drive(), box.at('out'));
    await box.sort('move');
    box.write({ 'out/A (USA).srm': 'level 20' });
    expect((await box.undo()).problems).toEqual([]);
    expect([box.list('in'), textOf(box, 'in/kart.srm')]).toEqual([['kart.sfc', 'kart.srm'], 'level 20']);
  });

  it('follow a spare copy that clean takes to the one that stays', async () => {
    const box = sandbox({ ...DATS, 'in/a': a, 'out/kart.sfc': a, 'out/kart.srm': 'save' });
    await box.sort('copy clean');
    expect(box.list()).toEqual(['A (USA).sfc', 'A (USA).srm']);
  });

  it('do not compete as versions with no DAT', async () => {
    const names = ['Run (USA).jpg', 'Run (USA).nes', 'Run (USA).gb', 'Lost (USA).png', 'Lost (Japan).png'];
    const box = sandbox(Object.fromEntries([...names, 'Run (Japan).nes'].map((name) => [`in/${name}`, name])));
    await box.sort('move clean', { output: 'in', single: true, preferRegion: 'USA' });
    expect(box.list('in')).toEqual(names.sort());
  });
});

describe.skipIf(process.platform === 'win32')('a link to a moved game', () => {
  it.for([
    ['a DAT', DATS, 'A (USA).sfc'],
    ['no DAT', {}, 'z.sfc'],
  ])('leads to its new place, with %s', async ([, dats, name]) => {
    const box = sandbox({ ...dats, 'in/z.sfc': a, 'in/best/.keep': '' });
    fs.symlinkSync('../z.sfc', box.at('in/best/near.sfc'));
    fs.symlinkSync(box.at('in/best/near.sfc'), box.at('in/far.sfc'));
    const before = box.snapshot();
    expect((await box.sort('move', { inputExclude: [box.at('in/best/.keep')] })).run.problems).toEqual([]);
    const targets = ['in/best/near.sfc', 'in/far.sfc'].map((link) => fs.readlinkSync(box.at(link)));
    expect([box.list(), targets]).toEqual([[name], [`../../out/${name}`, box.at('out', name)]]);
    expect((await box.undo()).problems).toEqual([]);
    expect(box.snapshot()).toEqual(before);
  });

  it('takes the extension of what it now leads to', async () => {
    const box = sandbox({ ...DATS, 'in/z.zip': zip({ 'z.sfc': a }) });
    fs.symlinkSync('z.zip', box.at('in/best.zip'));
    const before = box.snapshot();
    await box.sort('move extract');
    expect([fs.readdirSync(box.at('in')), box.files('in')]).toEqual([['best.sfc'], { 'best.sfc': a }]);
    expect((await box.undo()).problems).toEqual([]);
    expect(box.snapshot()).toEqual(before);
  });

  it('that an earlier run made is replaced by the game', async () => {
    const box = sandbox({ ...DATS, 'in/z.sfc': a });
    await box.sort('link', { linkMode: 'symlink' });
    expect((await box.sort('move')).run.problems).toEqual([]);
    expect([box.files(), box.list('in')]).toEqual([{ 'A (USA).sfc': a }, []]);
  });
});

describe('clean', () => {
  it("spares a staying game's companions and parts, and a device's own files", async () => {
    const staying = ['A (USA).000', 'A (USA).msu', 'A (USA)-1.pcm', 'A (USA).xyz', 'A (USA).txt', 'gone.001'];
    const devices = ['sbi.zip', 'N64-database.txt', 'romsets.xml', 'gamelist.xml', 'boot1.rom'];
    const box = sandbox({ ...DATS, 'in/a': a, 'out/A (USA).sfc': a, 'out/junk.txt': 'junk', 'out/gone.xyz': 'junk' });
    box.write(Object.fromEntries([...staying, ...devices].map((name) => [`out/${name}`, name])));
    await box.sort('copy clean');
    expect(box.list()).toEqual([...staying, ...devices, 'A (USA).sfc'].sort());
  });

  it('takes an unknown disc whole, but not the unknown second disc of a game that stays', async () => {
    const box = sandbox({
      'dats/d.dat': dat('Sony - PlayStation', { 'S (Disc 1).iso': a }),
      'in/a': a,
      'out/S (Disc 1).iso': a,
      'out/S (Disc 2).iso': 'translated',
      'out/x.cue': cueSheet('x.bin'),
      'out/x.bin': b,
      'out/kept.cue': cueSheet('kept.bin'),
      'out/kept.bin': 'kept',
    });
    await box.sort('copy clean', { cleanExclude: [box.at('out/kept.cue')] });
    expect(box.list()).toEqual(['S (Disc 1).iso', 'S (Disc 2).iso', 'kept.bin', 'kept.cue']);
  });

  it('spares unknown files where a flaw has cost the DAT an entry', async () => {
    const flawed = DATS['dats/d.dat'].replace(
      '</datafile>',
      '<game name="C"><rom name="C.sfc" size="4" crc="zz"/></game></datafile>',
    );
    const box = sandbox({ 'dats/d.dat': flawed, 'in/a': a, 'out/C.sfc': 'game', 'out/spare.sfc': a });
    await box.sort('copy clean');
    expect(box.list()).toEqual(['A (USA).sfc', 'C.sfc']);
  });
});
