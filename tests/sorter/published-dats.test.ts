import { createHash } from 'node:crypto';
import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { crcOf, dat, rom, unzip, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const NES = 'Nintendo - Nintendo Entertainment System';
const body = rom('body', 16384);
const withHeader = (flags: number) => Buffer.concat([Buffer.from('NES\x1a\x01'), Buffer.alloc(11, flags), body]);
const nesDat = dat(NES, { 'Run.unh': body, 'Run.nes': withHeader(8) });

const smdb = (files: Record<string, Buffer>) =>
  Object.entries(files)
    .map(([name, bytes]) => {
      const [sha256, sha1, md5] = ['sha256', 'sha1', 'md5'].map((hash) => createHash(hash).update(bytes).digest('hex'));
      return `${sha256}\t${name}\t${sha1}\t${md5}\t${crcOf(bytes)}\n`;
    })
    .join('');

const leftOutOf = ({ leftOut }) => leftOut.map(({ path, kind }) => [path.split(/[\\/]/).at(-1), kind]);

describe('a game that a DAT lists in several forms', () => {
  it.for([
    ["the DAT's header", { a: body, b: withHeader(0), c: withHeader(8) }, withHeader(8)],
    ['an older header', { a: body, b: withHeader(0) }, withHeader(0)],
  ] as const)('is written once, from the file with %s', async ([, owned, best]) => {
    const inputs = Object.fromEntries(Object.entries(owned).map(([name, bytes]) => [`in/${name}`, bytes]));
    const box = sandbox({ 'dats/nes.dat': nesDat, ...inputs });
    const { selections } = await box.plan('copy');
    expect(selections.map(({ found, missing }) => [found.length, missing.length])).toEqual([[1, 0]]);
    await box.sort('copy');
    expect(box.files()).toEqual({ 'Run.nes': best });
  });

  it('is written in the best byte order that the user has', async () => {
    const games = { 'A.v64': rom('av'), 'A.z64': rom('az'), 'B.v64': rom('bv'), 'B.z64': rom('bz') };
    const box = sandbox({
      'dats/n64.dat': dat('N64', games),
      'in/av': rom('av'),
      'in/az': rom('az'),
      'in/bv': rom('bv'),
    });
    await box.sort('move');
    expect(box.files()).toEqual({ 'A.z64': rom('az'), 'B.v64': rom('bv') });
    expect(box.list('in')).toEqual(['av']);
  });

  it('is missing once, and its fixdat finds any form', async () => {
    const box = sandbox({ 'dats/nes.dat': nesDat, 'in/other': rom('other') });
    await box.sort('fixdat', { fixdatOutput: box.at('fix') });
    expect(String(Object.values(box.files('fix'))).match(/<game /g)).toHaveLength(1);
    box.write({ 'in/old': withHeader(0) });
    await box.sort('copy', { dat: [box.at('fix')] });
    expect(box.list()).toEqual(['Run.nes']);
  });
});

describe('a pack of DATs', () => {
  const damaged = Buffer.from('game (\n name "Half"\n');

  it('loses only its damaged DAT', async () => {
    const pack = zip({ 'bad.dat': damaged, 'good.dat': Buffer.from(dat('GB', { 'A.gb': rom('a') })) });
    const box = sandbox({ 'pack.zip': pack, 'in/a': rom('a') });
    const { warnings } = await box.sort('copy', { dat: [box.at('pack.zip')] });
    expect(box.list()).toEqual(['A.gb']);
    expect(warnings).toEqual([{ path: `${box.at('pack.zip')}|bad.dat`, reason: expect.stringMatching(/cut short/) }]);
    await expect(box.plan('copy clean', { dat: [box.at('pack.zip')] })).rejects.toThrow(/clean would take its games/);
  });

  it('is refused if it has no sound DAT', async () => {
    const box = sandbox({ 'pack.zip': zip({ 'bad.dat': damaged }), 'in/a': rom('a') });
    await expect(box.plan('copy', { dat: [box.at('pack.zip')] })).rejects.toThrow(/bad.dat: .*cut short/);
  });
});

describe('an SMDB', () => {
  const disc = { 'Pack/Saga/Saga.bin': rom('bin'), 'Pack/Saga/Saga.cue': rom('cue') };
  const inputs = { 'in/1': rom('bin'), 'in/2': rom('cue') };

  it('zips the files of one stem together', async () => {
    const box = sandbox({ 'dats/pack.txt': smdb(disc), ...inputs });
    await box.sort('copy zip');
    expect(box.list()).toEqual(['Pack/Saga/Saga.zip']);
    expect(Object.keys(unzip(box.files()['Pack/Saga/Saga.zip']))).toEqual(['Saga.bin', 'Saga.cue']);
  });

  it('makes its empty files, but only for someone who has one of its games', async () => {
    const box = sandbox({
      'dats/owned.txt': smdb({ 'Pack/A.sfc': rom('a'), 'Pack/marker.msu': Buffer.alloc(0) }),
      'dats/other.txt': smdb({ 'Other/B.sfc': rom('b'), 'Other/marker.msu': Buffer.alloc(0) }),
      'in/a': rom('a'),
    });
    await box.sort('copy');
    expect(box.files()).toEqual({ 'Pack/A.sfc': rom('a'), 'Pack/marker.msu': Buffer.alloc(0) });
  });
});

it.runIf(process.platform === 'linux')(
  'names that are not UTF-8 are explained, and never moved or cleaned',
  async () => {
    const box = sandbox({
      'dats/gb.dat': dat('GB', { 'A.gb': rom('a'), 'B.gb': rom('b') }),
      'in/a': rom('a'),
      'out/keep.sav': '',
    });
    const inLatin1 = (name: string) => Buffer.concat([Buffer.from(`${box.top}/`), Buffer.from(name, 'latin1')]);
    const files = ['in/Café.gb', 'in/Été/b.gb', 'out/Café.gb', 'out/Été/b.gb'].map(inLatin1);
    for (const folder of ['in/Été', 'out/Été']) fs.mkdirSync(inLatin1(folder));
    for (const file of files) fs.writeFileSync(file, rom('b'));

    const { leftOut } = await box.plan('move clean');
    expect(leftOut.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/UTF-8/),
      expect.stringMatching(/UTF-8/),
    ]);
    const { run } = await box.sort('move clean', { moveDeleteDirs: 'always' });
    expect(run.problems).toEqual([]);
    expect(fs.readFileSync(box.at('out/A.gb'))).toEqual(rom('a'));
    for (const file of files) expect(fs.readFileSync(file)).toEqual(rom('b'));

    const named = await box.plan('copy', { input: ['in/\uFFFDt\uFFFD/b.gb'] });
    expect(named.leftOut.at(-1).reason).toMatch(/UTF-8/);
  },
);

it('takes no game from the recycle bin or the snapshots of a NAS', async () => {
  const bins = ['#recycle', '@Recycle', '.recycle', '#snapshot', '@Recently-Snapshot', '.stversions', '.Trash-1000'];
  const deleted = Object.fromEntries(bins.map((bin) => [`in/${bin}/b`, rom('b')]));
  const box = sandbox({
    'dats/gb.dat': dat('GB', { 'A.gb': rom('a'), 'B.gb': rom('b') }),
    'in/recycle/a': rom('a'),
    ...deleted,
  });
  expect(leftOutOf(await box.plan('copy'))).toEqual([]);
  await box.sort('copy');
  expect(box.list()).toEqual(['A.gb']);
});

describe('the places that a DAT gives', () => {
  it("are an SMDB's own paths, for a game of several files, loose or already zipped", async () => {
    const disc = { 'Pack/Saga/Saga.bin': rom('bin'), 'Pack/Saga/Saga.cue': rom('cue') };
    const box = sandbox({
      'dats/pack.txt': smdb(disc),
      'in/1': rom('bin'),
      'in/2': rom('cue'),
      'zipped/a.zip': zip({ 'Saga.bin': rom('bin'), 'Saga.cue': rom('cue') }),
    });
    await box.sort('copy');
    expect(box.files()).toEqual(disc);
    await box.sort('copy', { input: ['zipped'], output: 'other' });
    expect(box.list('other')).toEqual(['Pack/Saga/Saga.zip']);
  });

  it("are RomVault's dirs", async () => {
    const inDir = (name: string) =>
      `<dir name="${name}"><game name="G"><rom name="G.bin" size="1024" crc="${crcOf(rom(name))}"/></game></dir>`;
    const box = sandbox({
      'dats/rv.dat': `<datafile>${inDir('A')}${inDir('B')}</datafile>`,
      'in/1': rom('A'),
      'in/2': rom('B'),
    });
    await box.sort('copy');
    expect(box.files()).toEqual({ 'A/G.bin': rom('A'), 'B/G.bin': rom('B') });
  });

  it('are none for an empty file, where the output is beside the input', async () => {
    const box = sandbox({ 'dats/a.txt': smdb({ 'A.sfc': rom('a'), marker: Buffer.alloc(0) }), 'in/a': rom('a') });
    await box.sort('copy', { output: '{inputDirname}' });
    expect(box.list('in')).toEqual(['A.sfc', 'a']);
  });
});

it('calls the lesser form of a game a duplicate', async () => {
  const box = sandbox({
    'dats/n64.dat': dat('N64', { 'A.v64': rom('v'), 'A.z64': rom('z') }),
    'in/v': rom('v'),
    'in/z': rom('z'),
  });
  expect(leftOutOf(await box.plan('copy'))).toEqual([['v', 'duplicate']]);
});
