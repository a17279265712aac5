import fs from 'node:fs';
import zlib from 'node:zlib';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { Cancelled } from '../../../src-main/base/index.ts';
import { collect } from '../../../src-main/files/index.ts';
import { Bench, digests, type Files, noise } from './bench.ts';
import { damaged, expectRefusal } from './damage.ts';

const bench = new Bench();
const FILES: Files = { 'a.nes': noise('a', 3000), [`é/${'long'.repeat(40)}`]: noise('b', 512), empty: Buffer.alloc(0) };
/** More than is held in memory. */
const LARGE: Files = { a: noise('a', 100_000), b: Buffer.alloc(40 << 20, 'pattern'), c: noise('c', 100_000) };

function make(name: string, files: Files, ...switches: string[]): Buffer {
  bench.fill(files);
  bench.run('tar', '--sort=name', '--mtime=@0', ...switches, '-caf', `../${name}`, '.');
  return bench.bytes(name);
}

describe('tar', () => {
  test.each([
    ['x.tar', 'gnu'],
    ['x.tar.gz', 'pax'],
    ['x.tgz', 'gnu'],
  ])('reads %s in the %s format', async (name, format) => {
    make(name, FILES, `--format=${format}`);
    expect(await bench.contents(name)).toEqual(FILES);
    const { entries, hasMore } = await bench.open(name);
    expect(entries[0]).toEqual({ name: 'a.nes', size: 3000, crc: zlib.crc32(FILES['a.nes']!) });
    expect(hasMore).toBeUndefined();
  });

  test('scans a large one with nothing written, and reads it backwards', async () => {
    make('x.tgz', LARGE);
    const archive = await bench.open('x.tgz');
    expect(await archive.peek!('c', 512)).toEqual(LARGE.c!.subarray(0, 512));
    expect(bench.scratchFolders()).toEqual([]);
    const got: Files = {};
    for (const name of ['c', 'b', 'a']) got[name] = await collect(archive.read(name));
    expect(digests(got)).toEqual(digests(LARGE));
  });

  test.each<[string, string[], string]>([
    ['a symbolic link', ['ln', '-s', '/nowhere', 'z'], 'gnu'],
    ['a hard link', ['ln', 'a.nes', 'z'], 'gnu'],
    ['a pipe', ['mkfifo', 'z'], 'gnu'],
    ['a sparse file', ['truncate', '-s', '1M', 'z'], 'gnu'],
    ['a sparse file', ['truncate', '-s', '1M', 'z'], 'pax'],
  ])('leaves out %s and notes it', async (_, [program, ...args], format) => {
    bench.fill(FILES);
    bench.run(program!, ...args);
    make('x.tar', {}, '--sparse', `--format=${format}`);
    expect(await bench.contents('x.tar')).toEqual(FILES);
    expect((await bench.open('x.tar')).hasMore).toBe(true);
  });

  test('a name that leads outside is only a name', async () => {
    make('x.tar', { a: noise('a', 9) }, '-P', '--transform=s,^./a,../escaped,');
    expect(await bench.contents('x.tar')).toEqual({ '../escaped': noise('a', 9) });
    expect(fs.readdirSync(bench.folder).sort()).toEqual(['in', 'x.tar']);
  });

  test.each([1024, 1100, 1536, 2000])('says so when cut short at byte %i', async (length) => {
    const bytes = make('x.tar', { a: noise('a', 512), b: noise('b', 512) });
    expect(String(await bench.outcome('x.tar', bytes.subarray(0, length)))).toMatch(/cut short/);
  });

  test('refuses a bomb at its header', async () => {
    const bytes = make('x.tar', { a: noise('a', 9) }, '--format=pax', `--pax-option=size:=${2 ** 40}`);
    expect(String(await bench.outcome('x.tar', bytes))).toMatch(/bomb/);
  });

  test('passes a cancel on', async () => {
    make('x.tar', FILES);
    bench.archives.checkpoint = () => {
      throw new Cancelled();
    };
    await expect(bench.open('x.tar')).rejects.toThrow(Cancelled);
  });

  test.each(['x.tar', 'x.tgz'])('changed bytes in %s give a refusal or files of the right sizes', async (name) => {
    const sizes = (files: Files): number[] => Object.values(files).map(({ length }) => length);
    await fc.assert(
      fc.asyncProperty(damaged(make(name, FILES)), async (changed) => {
        const outcome = await bench.outcome(name, changed);
        if (outcome instanceof Error) expectRefusal(outcome);
        else expect(sizes(outcome)).toEqual([3000, 0, 512]);
      }),
    );
  });
});

describe('gzip', () => {
  test('takes the stored name, or else the name of the file', async () => {
    bench.fill({ 'Pokémon.gb': noise('a', 99) });
    bench.run('gzip', 'Pokémon.gb');
    bench.write('other.gz', bench.bytes('in/Pokémon.gb.gz'));
    expect(await bench.contents('other.gz')).toEqual({ 'Pokémon.gb': noise('a', 99) });
    expect(await bench.outcome('Game.nes.gz', zlib.gzipSync('abc'))).toEqual({ 'Game.nes': Buffer.from('abc') });
  });

  test('lists all members together, not the last alone', async () => {
    bench.write('x.gz', Buffer.concat([zlib.gzipSync('abc'), zlib.gzipSync('de')]));
    expect((await bench.open('x.gz')).entries).toEqual([{ name: 'x', size: 5, crc: zlib.crc32('abcde') }]);
  });

  test('streams a large one, and finds that it is cut short', async () => {
    const bytes = zlib.gzipSync(LARGE.b!);
    bench.write('x.gz', bytes);
    expect(digests(await bench.contents('x.gz'))).toEqual(digests({ x: LARGE.b! }));
    expect(String(await bench.outcome('x.gz', bytes.subarray(0, -20)))).toMatch(/unexpected end/);
  });

  test('changed bytes never give wrong ones', async () => {
    await fc.assert(
      fc.asyncProperty(damaged(zlib.gzipSync(noise('a', 99))), async (changed) => {
        const outcome = await bench.outcome('x.gz', changed);
        if (outcome instanceof Error) expectRefusal(outcome);
        else expect(Object.values(outcome)).toEqual([noise('a', 99)]);
      }),
    );
  });
});
