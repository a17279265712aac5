import fs from 'node:fs';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { Cancelled } from '../../../src-main/base/index.ts';
import { cueOfChd, layoutOf } from '../../../src-main/files/archives/chd-sheets.ts';
import { discOf, FRAME } from '../../../src-main/files/archives/chd-tracks.ts';
import { makeChd } from '../../../src-main/files/archives/make-chd.ts';
import { collect } from '../../../src-main/files/index.ts';
import { Bench, digests, type Files, noise } from './bench.ts';
import { damaged, expectRefusal } from './damage.ts';
import { CD, REDUMP_GD_ROM, TOSEC_GD_ROM } from './discs.ts';

const bench = new Bench();
const ISO: Files = { 'Game.iso': noise('iso', 2048 * 40) };

function make(files: Files, kind: 'cd' | 'dvd' = 'cd', checkpoint = () => {}): Promise<void> {
  bench.fill(files);
  const context = { scratch: () => bench.archives.scratch(), checkpoint };
  return makeChd(bench.path(`in/${Object.keys(files)[0]}`), bench.path('Game.chd'), kind, context);
}

describe('reading', () => {
  test('a CD comes back as Redump has it, from one unpacking', async () => {
    bench.fill(CD);
    bench.run('chdman', 'createcd', '-i', 'Game.cue', '-o', '../Game.chd');
    const { diskSha1, entries } = await bench.open('Game.chd');
    expect(bench.run('chdman', 'info', '-i', '../Game.chd')).toMatch(new RegExp(`^SHA1: +${diskSha1}$`, 'm'));
    expect(entries).toEqual(Object.entries(CD).map(([name, { length }]) => ({ name, size: length })));
    expect(bench.scratchFolders()).toEqual([]);
    expect(digests(await bench.contents('Game.chd'))).toEqual(digests(CD));
    expect(bench.scratchFolders()).toHaveLength(1);
  });

  test.each([
    ['cue', REDUMP_GD_ROM],
    ['gdi', TOSEC_GD_ROM],
  ])('a GD-ROM made from a %s lists those files first, then the other layout', async (layout, files) => {
    await make(files);
    const got = Object.entries(await bench.contents('Game.chd'));
    const own = got.filter(([name]) => layoutOf(name) === layout);
    expect(digests(Object.fromEntries(own))).toEqual(digests(files));
    expect([layoutOf(got[0]![0]), got.length]).toEqual([layout, 2 * own.length]);
  });

  test('an ISO comes back from a DVD, a CD and a raw CHD', async () => {
    await make(ISO, 'dvd');
    expect(await bench.contents('Game.chd')).toEqual(ISO);
    bench.run('chdman', 'createcd', '-i', 'Game.iso', '-o', '../cd.chd');
    expect(digests(await bench.contents('cd.chd'))['cd.bin']).toBe(digests(ISO)['Game.iso']);
    bench.run('chdman', 'createraw', '-hs', '4096', '-us', '2048', '-i', 'Game.iso', '-o', '../raw.chd');
    expect(await bench.contents('raw.chd')).toEqual({ 'raw.img': ISO['Game.iso'] });
  });

  test('a renamed CHD answers to its earlier entries, and gives a sheet for any names', async () => {
    await make(CD);
    fs.renameSync(bench.path('Game.chd'), bench.path('other.chd'));
    const archive = await bench.open('other.chd');
    for (const [name, bytes] of Object.entries(CD)) expect(bytes.equals(await collect(archive.read(name)))).toBe(true);
    expect(cueOfChd(bench.path('other.chd'), Object.keys(CD).slice(1))).toBe(CD['Game.cue']!.toString());
    expect(cueOfChd(bench.path('other.chd'), ['one.bin'])).toBeUndefined();
  });

  test('one that needs its parent still has its SHA-1', async () => {
    bench.fill(ISO);
    const create = ['createraw', '-hs', '4096', '-us', '2048', '-i', 'Game.iso'];
    bench.run('chdman', ...create, '-o', '../parent.chd');
    bench.run('chdman', ...create, '-op', '../parent.chd', '-o', '../child.chd');
    expect((await bench.open('child.chd')).diskSha1).toBe((await bench.open('parent.chd')).diskSha1);
    await expect(bench.contents('child.chd')).rejects.toThrow(/parent/);
  });

  test.each([
    [3, 120, 80],
    [4, 108, 48],
  ])('finds the SHA-1 of version %i', async (version, length, at) => {
    const header = Buffer.alloc(length);
    header.write('MComprHD');
    header.writeUInt32BE(length, 8);
    header.writeUInt32BE(version, 12);
    bench.write('old.chd', header.fill(0xab, at, at + 20));
    expect((await bench.open('old.chd')).diskSha1).toBe('ab'.repeat(20));
  });

  test('changed bytes never give wrong ones', async () => {
    await make(ISO);
    const expected = digests(await bench.contents('Game.chd'));
    await fc.assert(
      fc.asyncProperty(damaged(bench.bytes('Game.chd')), async (changed) => {
        const outcome = await bench.outcome('Game.chd', changed);
        if (outcome instanceof Error) expectRefusal(outcome);
        else expect(digests(outcome)).toEqual(expected);
      }),
    );
  });

  test('no description of tracks leads outside the data', async () => {
    const track = fc.tuple(
      fc.constantFrom('AUDIO', 'MODE1_RAW', 'MODE1'),
      fc.nat(900),
      fc.constantFrom(0, 0, 150, 225, 7),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(track, { minLength: 1, maxLength: 6 }),
        fc.constantFrom('CHGD', 'CHT2'),
        async (tracks, tag) => {
          const texts = tracks.map(
            ([type, frames, pad], at) => `TRACK:${at + 1} TYPE:${type} FRAMES:${frames} PAD:${pad}`,
          );
          const metadata = texts.map((text) => ({ tag, text }));
          let runs;
          try {
            runs = [...discOf(metadata, { version: 5, size: 3000 * FRAME })!.layouts.values()]
              .flat()
              .flatMap(({ runs }) => runs);
          } catch (error) {
            expect(String(error)).toMatch(/damaged CHD/);
            return;
          }
          expect(runs.filter(({ first, frames }) => first < 0 || frames < 0 || first + frames > 3000)).toEqual([]);
        },
      ),
    );
  });
});

describe('making', () => {
  test('leaves a file that is there alone', async () => {
    bench.write('Game.chd', 'mine');
    await expect(make(ISO, 'dvd')).rejects.toMatchObject({ code: 'EEXIST' });
    expect(bench.bytes('Game.chd').toString()).toBe('mine');
  });

  const cue = (name: string, mode = 'MODE1/2352'): Buffer =>
    Buffer.from(`FILE "${name}" BINARY\n  TRACK 01 ${mode}\n    INDEX 01 00:00:00\n`);

  test.each<[Files, RegExp]>([
    [{ 'a.cue': Buffer.from('') }, /no tracks/],
    [{ 'a.cue': cue('gone.bin') }, /gone.bin is missing/],
    [{ 'a.cue': cue('../a.bin') }, /not beside/],
    [{ 'a.cue': cue('a.bin'), 'a.bin': Buffer.alloc(0) }, /smaller than a sector/],
    [{ 'a.cue': cue('a.bin'), 'a.bin': Buffer.alloc(2100) }, /no whole sector/],
    [{ 'a.cue': cue('a.bin', 'ODD'), 'a.bin': Buffer.alloc(2352) }, /no CHD could be made/],
  ])('refuses bad input %# and leaves nothing', async (files, cause) => {
    await expect(make(files)).rejects.toThrow(cause);
    expect(fs.readdirSync(bench.folder)).toEqual(['in']);
  });

  test('leaves nothing when cancelled', async () => {
    const making = make(TOSEC_GD_ROM, 'cd', () => {
      if (fs.statSync(bench.path('Game.chd')).size > 0) throw new Cancelled();
    });
    await expect(making).rejects.toThrow(Cancelled);
    expect(fs.readdirSync(bench.folder)).toEqual(['in']);
  });
});
