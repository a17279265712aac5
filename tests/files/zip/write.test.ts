import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { decodeName, encodeName } from '../../../src-main/files/zip/names.ts';
import { GAMES } from './games.ts';
import { inChunks, KINDS, noise } from './samples.ts';
import { unzipped, withZip, written } from './zips.ts';

const md5 = (bytes: Buffer): string => createHash('md5').update(bytes).digest('hex');

describe.each(['torrentzip', 'rvzstd'] as const)('%s', (format) => {
  test.each(Object.entries(GAMES))('equals what igir 5.4 writes for %s', async (_, game) => {
    const files = game.files();
    const file = await written(format, files);
    expect(md5(fs.readFileSync(file))).toBe(game[format]);
    const sums = (all: typeof files): object =>
      Object.fromEntries(Object.entries(all).map(([name, bytes]) => [name, md5(bytes)]));
    expect(sums(await unzipped(file))).toEqual(sums(files));
    expect(await withZip(file, (zip) => zip.structure)).toBe(format);
  });

  test('leaves no trace of an entry that failed', async () => {
    function* failing(): Generator<Buffer> {
      yield noise(1_500_000);
      throw new Error('unplugged');
    }
    const retried = await written(format, async (zip) => {
      await expect(zip.add('a', 2_000_000, failing())).rejects.toThrow('unplugged');
      await zip.add('a', 500, inChunks(noise(500), [7]));
    });
    expect(fs.readFileSync(retried)).toEqual(fs.readFileSync(await written(format, { a: noise(500) })));
  });

  test('refuses what a header cannot describe', async () => {
    await written(format, async (zip) => {
      await expect(zip.add('a', 5, [noise(4)])).rejects.toThrow('a has 4 bytes where 5 were expected');
      await expect(zip.add('a', 0, [noise(4)])).rejects.toThrow('a has 4 bytes where 0 were expected');
      await expect(zip.add('a'.repeat(65_536), 0, [])).rejects.toThrow('over 65,535 bytes');
    });
  });
});

test('RVZSTD streams an entry over 32 MB', async () => {
  const bytes = Buffer.concat([KINDS.text(9000, 1), Buffer.alloc(33 << 20)]);
  const file = await written('rvzstd', (zip) => zip.add('disc.iso', bytes.length, inChunks(bytes, [1 << 20])));
  expect((await unzipped(file))['disc.iso']!.equals(bytes)).toBe(true);
});

test('other programs accept a TorrentZip', async () => {
  const file = await written('torrentzip', { ...GAMES.folders.files(), ...GAMES.sizes.files() });
  expect(execFileSync('unzip', ['-tq', file], { encoding: 'utf8' })).toContain('No errors');
  expect(execFileSync('7z', ['t', file], { encoding: 'utf8' })).toContain('Everything is Ok');
});

test('over 65,535 entries take Zip64', async () => {
  const file = await written('rvzstd', async (zip) => {
    for (let number = 100_000; number < 165_540; number++) await zip.add(String(number), 0, []);
  });
  expect(await withZip(file, (zip) => [zip.entries.length, zip.structure])).toEqual([65_540, 'rvzstd']);
  expect(execFileSync('7z', ['t', file], { encoding: 'utf8' })).toContain('Files: 65540');
});

test('any name reads back as it was written', async () => {
  const letter = fc.oneof(fc.constantFrom(...'a\té├⌐♥§⌂'), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }));
  await fc.assert(
    fc.property(fc.string({ unit: letter, maxLength: 4 }), (name) => {
      const { bytes, flags } = encodeName(name);
      return decodeName(bytes, flags, true) === name;
    }),
  );
});
