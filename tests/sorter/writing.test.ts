import fs from 'node:fs';

import { afterEach, describe, expect, it, vi } from 'vitest';

import { crcOf, dat, readFiles, rom, unzip, zip } from '../support/collection.ts';
import { otherDrive, sandbox } from '../support/sandbox.ts';

const [a, b, c] = ['a', 'b', 'c'].map((label) => rom(label));
const DATS = { 'dats/gb.dat': dat('Nintendo - Game Boy', { 'A (USA, Europe).gb': a, 'B (Japan).gb': b }) };
const drive = otherDrive();
afterEach(() => vi.restoreAllMocks());

/** The same length and CRC as `bytes`, but other contents: CRC32's own polynomial, added in, leaves it unchanged. */
function withSameCrc(bytes) {
  const forged = Buffer.from(bytes);
  [0x41, 0x06, 0x71, 0xdb, 0x01].forEach((byte, at) => (forged[100 + at] ^= byte));
  expect(crcOf(forged)).toBe(crcOf(bytes));
  return forged;
}

describe('move', () => {
  it('makes every copy, clears duplicates and emptied folders, and is undone exactly', async () => {
    const box = sandbox({ ...DATS, 'in/x/y/a': a, 'in/x/a2.zip': zip({ a }), 'in/keep/b': b, 'in/keep/other': c });
    fs.mkdirSync(box.at('in/empty'));
    fs.chmodSync(box.at('in/x/y/a'), 0o600);
    const before = box.snapshot();
    await box.sort('move extract', { output: 'out/{region}' });
    expect(box.files()).toEqual({ 'USA/A (USA, Europe).gb': a, 'EUR/A (USA, Europe).gb': a, 'JPN/B (Japan).gb': b });
    expect(fs.readdirSync(box.at('in'), { recursive: true }).sort()).toEqual(['empty', 'keep', 'keep/other']);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it.for([
    ['an unknown entry', { a, 'notes.txt': 'mine' }, {}],
    ['an empty entry', { a, marker: '' }, {}],
    ['a filtered game', { a, b }, { filterRegion: 'USA' }],
  ])('leaves an archive with %s', async ([, entries, options]) => {
    const box = sandbox({ ...DATS, 'in/pack.zip': zip(entries) });
    await box.sort('move extract', options);
    expect([box.list(), box.list('in')]).toEqual([['A (USA, Europe).gb'], ['pack.zip']]);
  });

  it('clears a copy that the destination holds, but not one that merely shares its CRC', async () => {
    const forged = withSameCrc(b);
    const box = sandbox({ ...DATS, 'in/a': a, 'in/b': forged, 'out/A (USA, Europe).gb': a, 'out/B (Japan).gb': b });
    const { run } = await box.sort('move');
    expect(box.files('in')).toEqual({ b: forged });
    expect(run.problems).toEqual([{ path: box.at('in/b'), reason: expect.stringContaining('the copy differs') }]);
  });

  it('flushes a copy and its folder before it removes the source', async () => {
    const box = sandbox({ ...DATS, 'in/b.zip': zip({ b }) });
    const events = [];
    const { fsyncSync, renameSync } = fs;
    vi.spyOn(fs, 'fsyncSync').mockImplementation((fd) => (events.push(fs.fstatSync(fd).ino), fsyncSync(fd)));
    vi.spyOn(fs, 'renameSync').mockImplementation(
      (from, to) => (from === box.at('in/b.zip') && events.push('removal'), renameSync(from, to)),
    );
    await box.sort('move extract');
    expect(events).toEqual([fs.statSync(box.at('out/B (Japan).gb')).ino, fs.statSync(box.at('out')).ino, 'removal']);
  });

  it('swaps two files that have each other’s names', async () => {
    const box = sandbox({ ...DATS, 'in/A (USA, Europe).gb': b, 'in/B (Japan).gb': a });
    const before = box.snapshot();
    await box.sort('move', { output: 'in' });
    expect(box.files('in')).toEqual({ 'A (USA, Europe).gb': a, 'B (Japan).gb': b });
    expect((await box.sort('move', { output: 'in' })).totals.operations).toBe(0);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it('never takes a link to a file for a copy of it', async () => {
    const box = sandbox({ ...DATS, 'in/a': a, 'out/B (Japan).gb': b });
    await box.sort('link', { linkMode: 'symlink' });
    fs.symlinkSync(box.at('out'), box.at('in/shortcut'));
    await box.sort('move');
    expect(box.files()).toEqual({ 'A (USA, Europe).gb': a, 'B (Japan).gb': b });
  });

  it.skipIf(!drive)('goes across drives, and keeps what undo needs on the drive that it was on', async () => {
    const inbox = drive();
    fs.writeFileSync(`${inbox}/a`, a);
    fs.writeFileSync(`${inbox}/b.zip`, zip({ b }));
    const box = sandbox(DATS);
    fs.symlinkSync(inbox, box.at('in'));
    await box.sort('move extract');
    expect(Object.keys(readFiles(inbox))).toEqual([expect.stringMatching(/^\.cartwright-undo\/.*b\.zip$/)]);
    expect((await box.sort('move extract')).totals.inputs).toBe(0);
    await box.undo();
    expect(fs.readdirSync(inbox).sort()).toEqual(['a', 'b.zip']);
  });
});

describe('files in the way', () => {
  it('stay, and keep the source in place, unless --overwrite; undo brings them back', async () => {
    const box = sandbox({ ...DATS, 'in/b': b, 'out/B (Japan).gb': c });
    const before = box.snapshot();
    expect((await box.sort('move')).leftOut).toMatchObject([{ kind: 'blocked' }]);
    expect(box.snapshot()).toEqual(before);
    await box.sort('move', { overwrite: true });
    expect([box.files(), box.list('in')]).toEqual([{ 'B (Japan).gb': b }, []]);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it('that arrive, or sources that change, between the plan and the run are respected', async () => {
    const box = sandbox({ ...DATS, 'in/a.zip': zip({ a }), 'in/b': b });
    const plan = await box.plan('move extract');
    box.write({ 'out/A (USA, Europe).gb': 'new', 'in/b': 'edited' });
    const before = box.snapshot();
    expect((await box.services.applySort(plan)).state).toBe('failed');
    expect(box.snapshot()).toEqual(before);
  });
});

describe('undo', () => {
  it('leaves what has changed since, even with the same size and time', async () => {
    const box = sandbox({ ...DATS, 'in/a': a, 'in/b': b });
    await box.sort('copy');
    const { mtime } = fs.statSync(box.at('out/B (Japan).gb'));
    box.write({ 'out/B (Japan).gb': c, 'out/B (Japan).sav': 'progress' });
    fs.utimesSync(box.at('out/B (Japan).gb'), mtime, mtime);
    expect(await box.undo()).toMatchObject({
      state: 'partly-undone',
      problems: [{ reason: 'it has changed since the run' }],
    });
    expect(box.list()).toEqual(['B (Japan).gb', 'B (Japan).sav']);
  });

  it('leaves a copy whose original has gone, until that is back', async () => {
    const box = sandbox({ ...DATS, 'in/b': b });
    await box.sort('copy');
    await box.sort('move');
    expect((await box.undo(1)).problems[0].reason).toMatch(/may be the only copy/);
    expect(box.files()).toEqual({ 'B (Japan).gb': b });
    await box.undo(2);
    expect((await box.undo(1)).state).toBe('undone');
    expect([box.files('in'), box.list()]).toEqual([{ b }, []]);
  });

  it('shows what it keeps, and once that is emptied takes away nothing that it cannot restore', async () => {
    const archive = zip({ b });
    const box = sandbox({ ...DATS, 'in/b.zip': archive });
    expect((await box.sort('move extract')).run.tally).toMatchObject({ keptFiles: 1, keptBytes: archive.length });
    expect(await box.services.journal.empty(undefined, box.services.fileWork({}))).toBe(archive.length);
    expect(box.services.journal.runs()[0].tally.keptBytes).toBe(0);
    expect((await box.undo()).state).toBe('partly-undone');
    expect(box.files()).toEqual({ 'B (Japan).gb': b });
  });
});

describe('trouble', () => {
  const damagedZip = () => zip({ b }).fill(7, 200, 220);

  it('a damaged entry is named and writes nothing; a sound duplicate is used in its place', async () => {
    const box = sandbox({ ...DATS, 'in/1.zip': damagedZip() });
    expect((await box.sort('move extract')).run.problems[0]).toEqual({
      path: box.at('in/1.zip'),
      reason: expect.stringContaining('damaged'),
    });
    expect(fs.existsSync(box.at('out'))).toBe(false);
    box.write({ 'in/2.zip': zip({ b }) });
    expect((await box.sort('copy extract')).run.problems).toEqual([]);
    expect(box.files()).toEqual({ 'B (Japan).gb': b });
  });

  it('a full disk is named, leaves no partial file, and the run can be finished later', async () => {
    const box = sandbox({ ...DATS, 'in/a.zip': zip({ a }), 'in/b.zip': zip({ b }) });
    const { writeSync } = fs;
    vi.spyOn(fs, 'writeSync').mockImplementation((fd, bytes, ...rest) => {
      if (bytes.equals(b)) throw Object.assign(new Error(), { code: 'ENOSPC' });
      return writeSync(fd, bytes, ...rest);
    });
    const { run } = await box.sort('move extract');
    expect(run.problems[0]).toEqual({
      path: box.at('out/B (Japan).gb'),
      reason: expect.stringContaining('the disk is full'),
    });
    expect([box.list(), box.list('in')]).toEqual([['A (USA, Europe).gb'], ['b.zip']]);
    vi.restoreAllMocks();
    expect((await box.resume()).state).toBe('done');
    expect(box.list('in')).toEqual([]);
  });

  it('too little space stops the run before it starts', async () => {
    const box = sandbox({ ...DATS, 'in/a': a, 'in/b': b });
    vi.spyOn(fs, 'statfsSync').mockReturnValue({ bavail: 1, blocks: 100, bsize: 4096, type: 0 });
    await expect(box.sort('copy')).rejects.toThrow(/too little free space: the plan needs 8.2 kB, and 4.1 kB is free/);
    expect((await box.sort('move')).run.tally.renamed).toBe(2);
  });

  it('an unreadable file or a broken link is named, and the rest go on', async () => {
    const box = sandbox({ ...DATS, 'in/a': a, 'in/b': b });
    fs.symlinkSync('nowhere', box.at('in/link'));
    const { openSync } = fs;
    vi.spyOn(fs, 'openSync').mockImplementation((file, ...rest) => {
      if (file === box.at('in/a')) throw Object.assign(new Error(), { code: 'EACCES' });
      return openSync(file, ...rest);
    });
    const { leftOut } = await box.sort('copy');
    expect(leftOut.map(({ path, reason }) => [path, reason])).toEqual([
      [box.at('in/link'), 'no such file or folder'],
      [box.at('in/a'), expect.stringContaining('permission denied')],
    ]);
    expect(box.list()).toEqual(['B (Japan).gb']);
  });

  it('test finds a write that the disk got wrong', async () => {
    const box = sandbox({ ...DATS, 'in/b': b });
    const { writeSync } = fs;
    vi.spyOn(fs, 'writeSync').mockImplementation((fd, bytes, ...rest) =>
      writeSync(fd, Buffer.alloc(bytes.length), ...rest),
    );
    expect((await box.sort('copy test')).run.problems[0].reason).toMatch(/reads back differently/);
    expect(box.list()).toEqual([]);
  });

  it('a file over 4 GB is left out for FAT32', async () => {
    const box = sandbox({
      'dats/d.dat':
        '<datafile><game name="Big"><rom name="Big.iso" size="4294967296" crc="0000000a"/></game></datafile>',
    });
    // Only the directory is read, so it can claim any size: Zip64's, here.
    const archive = zip({ 'Big.iso': rom('padding', 3 << 20) });
    const directory = archive.lastIndexOf('PK\x01\x02', undefined, 'latin1');
    const extra = Buffer.from('010008000000000001000000', 'hex');
    const forged = Buffer.concat([archive.subarray(0, -22), extra, archive.subarray(-22)]);
    forged.writeUInt32LE(10, directory + 16);
    forged.writeUInt32LE(0xffffffff, directory + 24);
    forged.writeUInt16LE(extra.length, directory + 30);
    forged.writeUInt32LE(forged.length - 22 - directory, forged.length - 10);
    box.write({ 'in/big.zip': forged });
    const { leftOut, totals } = await box.sort('copy extract', { outputFilesystem: 'fat32' });
    expect([totals.toWrite, leftOut[0].reason]).toEqual([0, expect.stringContaining('more than FAT32 can hold')]);
  });
});

describe('names', () => {
  it.for(['copy extract', 'copy zip'])('from a DAT or an archive stay inside the output in %s', async (verbs) => {
    const hostile = { '../../evil.gb': a, '..\\..': { '/abs/evil': b, 'C:\\evil': c } };
    const box = sandbox({
      'dats/d.dat': dat('../..', hostile),
      'in/z.zip': zip({ '../../a': a, '/b': b, '..\\..\\c': c }),
    });
    const before = box.list('.');
    await box.sort(verbs, { output: 'deep/down/out/{datName}', dirDatName: true, dirGameSubdir: 'always' });
    await box.sort(verbs, { output: 'deep/down/out', dat: [] });
    const added = box.list('.').filter((name) => !before.includes(name));
    expect(added.length).toBeGreaterThan(2);
    expect(added.filter((name) => !name.startsWith('deep/down/out/'))).toEqual([]);
    const entries = added
      .filter((name) => name.endsWith('.zip'))
      .flatMap((name) => Object.keys(unzip(fs.readFileSync(box.at(name)))));
    expect(entries.filter((name) => /^\/|\.\.|\\|:/.test(name))).toEqual([]);
  });

  it('that differ only in case are told apart, the same way on every run', async () => {
    const box = sandbox({ 'dats/d.dat': dat('D', { 'Game.gb': a, 'GAME.gb': b }), 'in/b': b });
    await box.sort('copy');
    box.write({ 'in/a': a });
    const { files } = await box.sort('copy');
    expect(box.files()).toEqual({ 'GAME.gb': b, [`Game [${crcOf(a)}].gb`]: a });
    expect(files.find(({ renamed }) => renamed).renamed).toMatch(/also named "GAME.gb"/);
    expect((await box.sort('copy')).totals.toWrite).toBe(0);
  });

  it('of tracks stay as their sheet has them: the whole game steps aside', async () => {
    const games = { One: { 'one.gdi': rom('1'), 'track01.bin': a }, Two: { 'two.gdi': rom('2'), 'track01.bin': b } };
    const box = sandbox({ 'dats/d.dat': dat('D', games), 'in/z.zip': zip({ a, b, 1: rom('1'), 2: rom('2') }) });
    await box.sort('copy extract', { dirGameSubdir: 'never' });
    expect(box.list().map((name) => name.replace(/\[\w{8}\]/, '[…]'))).toEqual([
      'Two […]/track01.bin',
      'Two […]/two.gdi',
      'one.gdi',
      'track01.bin',
    ]);
  });
});

describe('without extract or zip', () => {
  it('an archive goes as it is if it fits, and is otherwise explained', async () => {
    const fitting = zip({ 'A (USA, Europe).gb': a });
    const box = sandbox({ ...DATS, 'in/1.zip': fitting, 'in/2.zip': zip({ 'b.gb': b }) });
    const { leftOut } = await box.sort('move');
    expect(box.files()).toEqual({ 'A (USA, Europe).zip': fitting });
    expect(leftOut[0].reason).toBe('Inside its archive it is not named B (Japan).gb; add extract or zip');
  });

  it.for([
    [{}, (link, file) => expect(fs.statSync(link).ino).toBe(fs.statSync(file).ino)],
    [{ linkMode: 'symlink' }, (link, file) => expect(fs.readlinkSync(link)).toBe(file)],
    [{ linkMode: 'symlink', symlinkRelative: true }, (link) => expect(fs.readlinkSync(link)).toBe('../in/b')],
  ])('link %j links, once, and is undone', async ([options, check]) => {
    const box = sandbox({ ...DATS, 'in/b': b });
    const before = box.snapshot();
    await box.sort('link test', options);
    check(box.at('out/B (Japan).gb'), box.at('in/b'));
    expect((await box.sort('link', { ...options, overwrite: true })).totals.toWrite).toBe(0);
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });

  it('a reflink is a true clone or a clear error, never a silent copy', async () => {
    const box = sandbox({ ...DATS, 'in/b': b });
    const copy = vi.spyOn(fs, 'copyFileSync');
    const { run } = await box.sort('link', { linkMode: 'reflink' });
    expect(copy.mock.calls[0][2] & fs.constants.COPYFILE_FICLONE_FORCE).toBeTruthy();
    expect(run.problems.length > 0 ? run.problems[0].reason : box.files()).toEqual(
      run.problems.length > 0 ? expect.stringContaining('does not support') : { 'B (Japan).gb': b },
    );
  });
});

describe('zip', () => {
  it('copies a TorrentZip that is right already, and remakes any other only on request', async () => {
    const box = sandbox({ ...DATS, 'in/B (Japan).zip': zip({ 'B (Japan).gb': b }) });
    expect((await box.sort('copy zip')).files[0].action).toBe('zip');
    expect((await box.sort('copy zip', { input: ['out'], output: 'again' })).files[0].action).toBe('copy');
    expect((await box.sort('move zip', { output: 'in' })).totals.toWrite).toBe(0);
    await box.sort('move zip test', { output: 'in', overwriteInvalid: true });
    expect([box.files('in'), box.files('again')]).toEqual([box.files(), box.files()]);
  });

  it('refuses RVZSTD for a MiSTer', async () => {
    await expect(sandbox(DATS).sort('copy zip', { output: 'out/{mister}', zipFormat: 'rvzstd' })).rejects.toThrow(
      /MiSTer cannot read RVZSTD/,
    );
  });
});
