import fs from 'node:fs';

import { describe, expect, it, vi } from 'vitest';

import { crcOf, dat, rom, unzip, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const a = rom('a');
const b = rom('b');
const GAME_BOY = dat('Nintendo - Game Boy', { 'A (USA).gb': a, 'B (Japan).gb': b });
const reasons = ({ leftOut }) => leftOut.map(({ kind, reason }) => `${kind}: ${reason}`);

describe('matching', () => {
  it('goes by checksum, whatever a file or an archive is called', async () => {
    const box = sandbox({ 'dats/gb.dat': GAME_BOY, 'in/rom.zip': a, 'in/[x]/zip.bin': zip({ 'deep/b.txt': b }) });
    await box.sort('copy extract', { output: 'out/{mister}' });
    expect(box.files()).toEqual({ 'Gameboy/A (USA).gb': a, 'Gameboy/B (Japan).gb': b });
  });

  it('finds DATs in zips, by glob, and among other files', async () => {
    const box = sandbox({
      'd/No-Intro (1).zip': zip({ 'gb.dat': GAME_BOY, 'index.txt': 'hello' }),
      'd/x.txt': '?',
      'in/a': a,
    });
    const { warnings } = await box.sort('copy', { dat: [box.at('d/No-Intro*.zip')] });
    expect(box.list()).toEqual(['A (USA).gb']);
    expect(warnings).toEqual([
      { path: `${box.at('d/No-Intro (1).zip')}|index.txt`, reason: expect.stringMatching(/^not a DAT/) },
    ]);
    await expect(box.sort('copy', { dat: [box.at('d/x.txt')] })).rejects.toThrow(/x\.txt: not a DAT/);
  });

  it('takes inputs by glob, less exclusions', async () => {
    const box = sandbox({ 'dats/gb.dat': GAME_BOY, 'in/x/a (1).gb': a, 'in/skip/b (1).gb': b, 'in/x/b.bin': b });
    await box.sort('copy', { input: ['in/**/* (1).gb'], inputExclude: [box.at('in/sk*')] });
    expect(box.list()).toEqual(['A (USA).gb']);
    await expect(box.sort('copy', { input: ['nowhere'] })).rejects.toThrow(/nowhere: no such file or folder/);
  });

  it('tells ROMs with one CRC apart when asked for SHA-1, or when the DAT gives no size', async () => {
    const forged = GAME_BOY.replace(/sha1="\w+"/, `sha1="${'0'.repeat(40)}"`);
    const box = sandbox({ 'dats/gb.dat': forged, 'in/a.zip': zip({ a }), 'in/b.zip': zip({ b }) });
    expect((await box.sort('report', { reportOutput: box.at('r.csv') })).totals.games).toBe(2);
    expect((await box.sort('copy extract', { inputChecksumMin: 'sha1' })).totals.games).toBe(1);
    box.write({ 'dats/gb.dat': forged.replaceAll(/ size="\d+"/g, '') });
    expect((await box.sort('copy extract')).totals.games).toBe(1);
    expect(box.files()).toEqual({ 'B (Japan).gb': b });
  });

  it('matches an archive itself, for a DAT that lists zips', async () => {
    const set = zip({ 'chip.1': a });
    const box = sandbox({ 'dats/fb.dat': dat('Arcade', { 'pacman.zip': set }), 'in/x.zip': set });
    await box.sort('copy zip');
    expect(box.files()).toEqual({ 'pacman.zip': set });
    expect((await box.sort('copy zip')).totals).toMatchObject({ present: 1, toWrite: 0 });
  });

  it('reports a game that lacks a file, unless incomplete sets are allowed', async () => {
    const box = sandbox({
      'dats/d.dat': dat('Discs', { Disc: { 't1.bin': a, 't2.bin': b, 'empty.txt': Buffer.alloc(0) } }),
      'in/a': a,
    });
    expect(reasons(await box.sort('copy'))).toEqual(['incomplete: t2.bin of this game could not be found']);
    await box.sort('copy', { allowIncompleteSets: true });
    expect(box.files()).toEqual({ 'Disc/t1.bin': a, 'Disc/empty.txt': Buffer.alloc(0) });
  });

  it('reports a console that has no folder, and goes on with the rest', async () => {
    const box = sandbox({
      'dats/psp.dat': dat('Sony - PlayStation Portable', { 'P.iso': a }),
      'dats/mine.dat': dat('My favourites', { 'S.sfc': b }),
      'in/a': a,
      'in/b': b,
    });
    expect(reasons(await box.sort('copy', { output: 'out/<mister>' }))).toEqual([
      expect.stringMatching(/^noFolder: .* has no folder on MiSTer/),
    ]);
    expect(box.list()).toEqual(['SNES/S.sfc']);
  });
});

describe('headers', () => {
  const header = (start, size) => Buffer.concat([Buffer.from(start, 'latin1')], size);
  const CASES = [
    ['.nes', '.nes', '.nes', header('NES\x1a\x02', 16)],
    ['.unh', '.nes', '.nes', header('NES\x1a\x02', 16)],
    ['.fds', '.fds', '.fds', header('FDS\x1a', 16)],
    ['.a78', '.a78', '.a78', header('\x01ATARI7800', 128)],
    ['.lyx', '.lnx', '.lyx', header('LYNX', 64)],
    ['.sfc', '.smc', '.sfc', header('\x40\x00\x00\x00\x00\x00\x00\x00\xaa\xbb\x04', 512)],
  ];

  it.for(
    CASES.flatMap((one) =>
      ['loose', 'zipped'].flatMap((how) => ['CRC32', 'SHA1'].map((sum) => [one[0], how, sum, ...one.slice(1)])),
    ),
  )(
    'on a %s ROM, %s, matched by %s, stay under a headerless DAT unless removal is asked for',
    async ([listed, how, inputChecksumMin, kept, removed, head]) => {
      const headered = Buffer.concat([head, a]);
      const input = how === 'loose' ? { 'in/x.rom': headered } : { 'in/x.zip': zip({ 'x.rom': headered }) };
      const box = sandbox({ 'dats/d.dat': dat('Console (Headerless)', { [`G${listed}`]: a }), ...input });
      await box.sort('copy extract', { inputChecksumMin });
      expect(box.files()).toEqual({ [`G${kept}`]: headered });
      await box.sort('copy extract', { inputChecksumMin, output: 'bare', removeHeaders: 'all' });
      expect(box.files('bare')).toEqual({ [`G${removed}`]: a });
    },
  );

  it('are preferred to a bare copy, which a move then leaves where it is', async () => {
    const headered = Buffer.concat([header('NES\x1a', 16), a]);
    const box = sandbox({ 'dats/d.dat': dat('NES (Headerless)', { 'G.nes': a }), 'in/1.nes': a, 'in/2.nes': headered });
    await box.sort('move', { removeHeaders: '.smc' });
    expect([box.files(), box.files('in')]).toEqual([{ 'G.nes': headered }, { '1.nes': a }]);
  });

  it('come back when a move that removed them is undone', async () => {
    const box = sandbox({
      'dats/d.dat': dat('NES', { 'G.nes': a }),
      'in/G.nes': Buffer.concat([header('NES\x1a', 16), a]),
    });
    const before = box.snapshot();
    await box.sort('move', { removeHeaders: 'nes', output: 'in' });
    expect(box.files('in')).toEqual({ 'G.nes': a });
    await box.undo();
    expect(box.snapshot()).toEqual(before);
  });
});

describe('trimmed ROMs', () => {
  const trimmed = Buffer.concat([Buffer.from('2e0000ea24ffae51699aa2213d84820a84e409ad', 'hex'), rom('advance', 3000)]);
  const full = Buffer.concat([trimmed, Buffer.alloc(4096 - trimmed.length, 0xff)]);

  it('match, stay trimmed, and are filled up on request', async () => {
    const box = sandbox({ 'dats/d.dat': dat('GBA', { 'G.gba': full }), 'in/x': trimmed });
    await box.sort('copy');
    await box.sort('copy', { output: 'full', trimAddPadding: true });
    expect([box.files(), box.files('full')]).toEqual([{ 'G.gba': trimmed }, { 'G.gba': full }]);
    expect((await box.sort('copy', { output: 'none', trimScanFiles: 'never', disableCache: true })).totals.games).toBe(
      0,
    );
  });

  it('are looked for in archives only on request', async () => {
    const box = sandbox({ 'dats/d.dat': dat('GBA', { 'G.gba': full }), 'in/x.zip': zip({ x: trimmed }) });
    expect((await box.sort('copy extract')).totals.games).toBe(0);
    expect((await box.sort('copy extract', { trimmedGlob: '*.zip' })).totals.games).toBe(1);
  });
});

describe('the checksum cache', () => {
  it('knows every file of a sort that is large enough for threads', async () => {
    const games = Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [`Game ${at}.gb`, Buffer.from(`${at}`)]));
    const inputs = Object.values(games).map((bytes, at) =>
      at % 2 ? [`in/${at}`, bytes] : [`in/${at}.zip`, zip({ bytes })],
    );
    const box = sandbox({ 'dats/gb.dat': dat('Nintendo - Game Boy', games), ...Object.fromEntries(inputs) });
    expect((await box.sort('copy extract')).totals).toMatchObject({ read: 1100, toWrite: 1100 });
    expect(box.files()).toEqual(games);
    expect((await box.sort('copy extract', { input: ['in', 'out'] })).totals).toMatchObject({ read: 0, toWrite: 0 });
  });

  it('lets a second run open no input and no output', async () => {
    const box = sandbox({ 'dats/gb.dat': GAME_BOY, 'in/a': a, 'in/b.zip': zip({ b }) });
    for (const verbs of ['copy extract', 'copy zip']) await box.sort(verbs);
    const open = vi.spyOn(fs, 'openSync');
    for (const verbs of ['copy extract', 'copy zip']) {
      expect((await box.sort(verbs, { input: ['in', 'out'] })).totals).toMatchObject({
        read: 0,
        present: 2,
        toWrite: 0,
      });
    }
    expect(new Set(open.mock.calls.map(([file]) => file))).toEqual(new Set([box.at('dats/gb.dat')]));
    open.mockRestore();
  });

  it('notices a change that keeps the size and the time', async () => {
    const box = sandbox({ 'dats/gb.dat': GAME_BOY, 'in/x': a });
    fs.utimesSync(box.at('in/x'), 1000, 1000);
    await box.sort('copy');
    box.write({ 'in/x': b });
    fs.utimesSync(box.at('in/x'), 1000, 1000);
    await box.sort('copy');
    expect(box.files()).toEqual({ 'A (USA).gb': a, 'B (Japan).gb': b });
  });
});

describe('1G1R', () => {
  const versions = { 'G (USA).gb': rom('us'), 'G (Europe).gb': a, 'G (Japan).gb': b };
  const preferences = { single: true, preferRegion: 'USA,EUR,JPN' };

  it('chooses from the DAT, or with --prefer-owned from what there is', async () => {
    const box = sandbox({ 'dats/gb.dat': dat('Game Boy', versions), 'in/a': a, 'in/b': b });
    expect(reasons(await box.sort('copy', preferences))[0]).toBe(
      'notPreferred: The preferred version is G (USA), which you do not have',
    );
    await box.sort('copy', { ...preferences, preferOwned: true });
    expect(box.list()).toEqual(['G (Europe).gb']);
  });

  it('counts a version in the destination as owned', async () => {
    const box = sandbox({ 'dats/gb.dat': dat('Game Boy', versions), 'in/b': b, 'out/G (Europe).gb': a });
    await box.sort('move', { ...preferences, preferOwned: true });
    expect([box.list(), box.list('in')]).toEqual([['G (Europe).gb'], ['b']]);
  });
});

describe('with no DAT', () => {
  it('sorts by extension, mends extensions, and keeps sheets with their tracks', async () => {
    const nes = Buffer.concat([Buffer.from('NES\x1a'), a]);
    const box = sandbox({
      'in/x.bin': nes,
      'in/y.zip': zip({ 'Y.sfc': b }),
      'in/d.cue': 'FILE "t.img" BINARY',
      'in/t.img': a,
      'in/set/1.gb': a,
      'in/set/2.gb': b,
    });
    await box.sort('copy extract');
    expect(box.list()).toEqual(['Y.sfc', 'd/d.cue', 'd/t.img', 'set/1.gb', 'set/2.gb', 'x.nes']);
    await box.sort('copy zip', { output: 'card/{mister}', inputFolders: 'ignore' });
    expect(box.list('card')).toEqual(['Gameboy/1.zip', 'Gameboy/2.zip', 'NES/x.zip', 'SNES/y.zip']);
  });
});

describe('patches', () => {
  const ips = Buffer.from('PATCH\x00\x00\x01\x00\x02hiEOF', 'latin1');
  const hacked = Buffer.concat([a.subarray(0, 1), Buffer.from('hi'), a.subarray(3)]);

  it('add a game, from a loose or a zipped patch', async () => {
    const box = sandbox({
      'dats/gb.dat': GAME_BOY,
      'in/a.zip': zip({ a }),
      'p/all.zip': zip({ [`Hack ${crcOf(a)}.ips`]: ips }),
      'p/nameless.ips': ips,
    });
    const { warnings } = await box.sort('copy zip', { patch: [box.at('p')] });
    expect(box.list()).toEqual(['A (USA).zip', 'Hack.zip']);
    expect(unzip(box.files()['Hack.zip'])).toEqual({ 'Hack.gb': hacked });
    expect(warnings).toEqual([{ path: box.at('p/nameless.ips'), reason: expect.stringContaining('CRC32') }]);
    expect((await box.undo()).state).toBe('undone');
  });

  it('never stand in for their original in a move', async () => {
    const box = sandbox({ 'in/a.gb': a, [`in/Hack ${crcOf(a)}.ips`]: ips });
    await box.sort('move', { patch: [box.at('in/*.ips')], patchOnly: true });
    expect(box.files()).toEqual({ 'Hack.gb': hacked });
    expect(box.files('in')['a.gb']).toEqual(a);
  });

  it('for a bare ROM leave its header in front', async () => {
    const head = Buffer.concat([Buffer.from('NES\x1a')], 16);
    const box = sandbox({ 'in/a.nes': Buffer.concat([head, a]), [`p/Hack ${crcOf(a)}.ips`]: ips });
    await box.sort('copy', { patch: [box.at('p')], patchOnly: true });
    expect(box.files()).toEqual({ 'Hack.nes': Buffer.concat([head, hacked]) });
  });
});
