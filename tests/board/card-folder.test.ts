import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { fatNames } from '../../src-main/board/card/names.ts';
import { fatTool, folderWith, MIB, openTestCard, sparseFile } from '../support/cards.ts';
import { readFiles, rom, snapshot } from '../support/collection.ts';

/**
 * Saves a card's partition as a sparse file, which fsck.fat must find faultless: its start, and for a large one the
 * part where its files end and its free space begins.
 */
function volumeOf(card, isLarge = false) {
  const table = Buffer.alloc(512);
  card.read(0, table);
  const start = table.readUInt32LE(454);
  const sectors = table.readUInt32LE(458);
  expect((start + sectors) * 512).toBe(card.size);
  const volume = path.join(folderWith(), 'volume.img');
  const data = Buffer.alloc((isLarge ? 2 : 1) * MIB);
  expect(card.read(start, data)).toBe(true);
  fs.writeFileSync(volume, data);
  if (isLarge) {
    const tail = Buffer.alloc(6 * MIB);
    const back = (21 * MIB) / 512;
    expect(card.read(start + sectors - back, tail)).toBe(true);
    fs.truncateSync(volume, (sectors - back) * 512);
    fs.appendFileSync(volume, tail);
  }
  fs.truncateSync(volume, sectors * 512);
  // Some faults get only a remark, so anything beside the heading and the totals is one.
  expect(fatTool('fsck.fat', '-n', volume).trim().split('\n').slice(1, -1)).toEqual([]);
  return {
    volume,
    kind: data.toString('latin1', 0, 90).match(/FAT\d\d/)[0],
    names: () => fatTool('mdir', '-/', '-b', '-i', volume, '::').trim().replaceAll('::/', '').split('\n'),
    copy() {
      const folder = folderWith();
      fatTool('mcopy', '-s', '-m', '-i', volume, '::/', folder);
      return folder;
    },
  };
}

const warning = (file, text) => expect.stringMatching(new RegExp(`${file}: .*${text}`));
const manyFiles = (count, nameOf) => Object.fromEntries(Array.from({ length: count }, (_, at) => [nameOf(at), '']));

function sectorHolding(card, text) {
  const sector = Buffer.alloc(512);
  for (let number = 0; card.read(number, sector); number++) if (sector.includes(text)) return number;
  throw new Error(`No sector holds ${text}`);
}

describe('a folder as a card', () => {
  test('is read back by mtools, with its names, bytes and dates', () => {
    const files = {
      'README.TXT': 'hello',
      'empty.bin': '',
      '.hidden': 'x',
      'Pokémon – 日本語 (Europe).gb': rom('a', 70_001),
      'exactly 13.ch': rom('b', 4096),
      [`${'long '.repeat(50)}.name`]: 'x',
      'Games/Deep er/a+b=c;[d].rom': rom('c', 513),
    };
    const folder = folderWith(files);
    fs.mkdirSync(path.join(folder, 'Nothing here'));
    const dates = { 'README.TXT': new Date(2015, 10, 28, 13, 37, 42), 'empty.bin': new Date(0) };
    for (const [name, date] of Object.entries(dates)) fs.utimesSync(path.join(folder, name), date, date);
    const card = openTestCard(folder);
    const { kind, copy, volume } = volumeOf(card);
    const copied = copy();
    expect([kind, card.warnings]).toEqual(['FAT16', []]);
    expect(readFiles(copied)).toEqual(readFiles(folder));
    expect(fs.readdirSync(path.join(copied, 'Nothing here'))).toEqual([]);
    const listed = fatTool('mdir', '-i', volume, '::');
    expect(listed).toMatch(/README +TXT +5 2015-11-28 +13:37/);
    expect(listed).toMatch(/EMPTY +BIN +0 1980-01-01/);
  });

  test('is read back by mtools, whatever the tree', async () => {
    const name = fc
      .string({ unit: fc.constantFrom(...'aAb1~ .+_éÖ語'), minLength: 1, maxLength: 30, size: 'medium' })
      .filter((text) => !/[. ]$|^ /.test(text));
    const size = fc.oneof(fc.constantFrom(0, 511, 512, 4096, 4097), fc.nat(9000));
    const entries = (value) =>
      fc.uniqueArray(fc.tuple(name, value), { selector: ([text]) => text.toUpperCase(), maxLength: 4 });
    const flat = (tree, above) =>
      tree.flatMap(([text, value]) =>
        Array.isArray(value) ? flat(value, `${above}${text}/`) : [[above + text, rom(above + text, value)]],
      );
    await fc.assert(
      fc.property(entries(fc.oneof(size, entries(fc.oneof(size, entries(size))))), (tree) => {
        const folder = folderWith({ 'first.txt': 'x', ...Object.fromEntries(flat(tree, '')) });
        expect(readFiles(volumeOf(openTestCard(folder)).copy())).toEqual(readFiles(folder));
      }),
      { numRuns: Number(process.env.PROPERTY_RUNS ?? 15) },
    );
  });

  test('is FAT32 when its root is too full for FAT16', () => {
    const folder = folderWith({ ...manyFiles(400, (at) => `Like name ${at}.rom`), 'sub/b/c.bin': rom('c', 40_000) });
    const { kind, copy } = volumeOf(openTestCard(folder));
    expect([kind, readFiles(copy())]).toEqual(['FAT32', readFiles(folder)]);
  });

  test.each([
    [300, 'FAT16'],
    [2020, 'FAT16'],
    [2030, 'FAT32'],
    [4095, 'FAT32'],
  ])('of %i MiB is %s', (size, expected) => {
    const folder = folderWith({ 'a.txt': 'first', 'z/z.txt': 'last' });
    sparseFile(path.join(folder, 'big'), size * MIB);
    const card = openTestCard(folder);
    const { kind, volume } = volumeOf(card, true);
    const texts = ['::a.txt', '::z/z.txt'].map((name) => fatTool('mtype', '-i', volume, name));
    expect([kind, ...texts]).toEqual([expected, 'first', 'last']);
  });

  test('renames what FAT cannot hold or tell apart', () => {
    const folder = folderWith(manyFiles(6, (at) => ['a.txt', 'A.TXT', 'why?', 'why_', 'end.', 'e\u0301'][at]));
    fs.writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.from('f\xfcr', 'latin1')]), 'x');
    expect(volumeOf(openTestCard(folder)).names()).toEqual([
      'A.TXT',
      'a (2).txt',
      'end_',
      'é',
      'für',
      'why_ (2)',
      'why_',
    ]);
  });

  test('gives any names legal ones, no two alike', async () => {
    const alike = fc.constantFrom(
      'abcdef~1',
      'ABCDEF~1',
      'abcdefghi',
      'x'.repeat(255),
      `a.${'?'.repeat(253)}`,
      'ß',
      'ſ',
    );
    await fc.assert(
      fc.property(
        fc.array(fc.oneof(alike, fc.string({ unit: 'binary', minLength: 1 })), { size: 'medium' }),
        (given) => {
          const names = fatNames(given);
          for (const { short, long = short } of names) {
            expect(short).toMatch(/^[A-Z0-9!#-)@^-`{}~-]{1,8}(\.[A-Z0-9!#-)@^-`{}~-]{1,3})?$/);
            expect(long).toMatch(/^[^"*/:<>?\\|]{1,255}(?<![. ])$/);
          }
          const spellings = names.flatMap(({ short, long = short }) => [...new Set([short, long.toUpperCase()])]);
          expect(new Set(spellings).size).toBe(spellings.length);
        },
      ),
    );
  });

  test('follows links, and leaves off with a warning what it cannot show', () => {
    const folder = folderWith({ 'sub/a.txt': 'a' });
    const at = (name) => path.join(folder, name);
    const links = { twin: 'sub', 'sub/up': '..', self: 'self', broken: 'nowhere' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    sparseFile(at('huge'), 2 ** 32);
    execFileSync('mkfifo', [at('pipe')]);
    const card = openTestCard(folder);
    expect(volumeOf(card).names().sort()).toEqual(['sub/', 'sub/a.txt', 'twin/', 'twin/a.txt']);
    expect(card.warnings).toEqual([
      warning('broken', 'no such file'),
      warning('huge', 'under 4 GiB'),
      warning('pipe', 'neither a file nor a folder'),
      warning('self', 'leads back to itself'),
      warning('sub/up', 'a folder that it is in'),
      warning('twin/up', 'a folder that it is in'),
    ]);
  });

  test.skipIf(process.getuid?.() === 0)('warns of files and folders that may not be read', () => {
    const folder = folderWith({ 'a.txt': 'a', 'secret.txt': 'x' });
    fs.chmodSync(path.join(folder, 'secret.txt'), 0);
    fs.mkdirSync(path.join(folder, 'shut'), 0);
    const card = openTestCard(folder);
    fs.chmodSync(path.join(folder, 'shut'), 0o700);
    expect(card.read(0, Buffer.alloc(2 * MIB))).toBe(false);
    expect(card.warnings).toEqual([warning('shut', 'permission denied'), warning('secret.txt', 'permission denied')]);
  });

  test('stops at 32 levels', () => {
    const card = openTestCard(folderWith({ [`${'d/'.repeat(32)}in`]: '', [`${'d/'.repeat(33)}out`]: '' }));
    expect(
      volumeOf(card)
        .names()
        .filter((name) => !name.endsWith('/')),
    ).toEqual([`${'d/'.repeat(32)}in`]);
    expect(card.warnings).toEqual([warning('d', '32 folders deep')]);
  });

  test('stops at 50,000 names, however links multiply them', () => {
    const folder = folderWith(manyFiles(250, (at) => `files/${at}`));
    for (let at = 0; at < 250; at++) fs.symlinkSync('files', path.join(folder, `L${at}`));
    expect(openTestCard(folder).warnings).toEqual([warning(folder, '50,000')]);
  });

  test('stops at the names that one FAT folder holds', () => {
    const card = openTestCard(folderWith(manyFiles(3125, (at) => `${1000 + at}`.padEnd(250, 'x'))));
    expect(card.warnings).toEqual([expect.stringContaining('those from "4120x')]);
  });

  test('stops at 1 TiB, and at 20 warnings', () => {
    const folder = folderWith();
    for (let at = 0; at < 300; at++) sparseFile(path.join(folder, `${at}`), 2 ** 32 - 1);
    const card = openTestCard(folder);
    expect(Math.round(card.size / 2 ** 30)).toBe(1024);
    expect(card.warnings).toEqual([...Array(20).fill(warning('', '1 TiB')), warning(folder, 'further warnings')]);
  });

  test.each([
    ['changed since', (file) => fs.appendFileSync(file, 'more')],
    ['changed since', (file) => fs.utimesSync(file, 1, 1)],
    ['no such file', (file) => fs.rmSync(file)],
    ['changed since', (file) => (fs.rmSync(file), execFileSync('mkfifo', [file]))],
  ])('fails to read a file with "%s", and still reads the others', (reason, change) => {
    const folder = folderWith({ 'a.txt': 'first file', 'b.txt': 'second file' });
    const card = openTestCard(folder);
    const sectors = ['first file', 'second file'].map((text) => sectorHolding(card, text));
    change(path.join(folder, 'a.txt'));
    expect(sectors.map((number) => card.read(number, Buffer.alloc(512)))).toEqual([false, true]);
    expect(card.warnings).toEqual([warning('a.txt', reason)]);
  });

  test('keeps writes in memory, even if asked to be writable', () => {
    const folder = folderWith({ 'a.txt': 'old words' });
    const before = snapshot(folder);
    const card = openTestCard(folder, { isWritable: true });
    expect(card.write(sectorHolding(card, 'old words'), Buffer.alloc(512, 'new words'))).toBe(true);
    expect(String(readFiles(volumeOf(card).copy())['a.txt'])).toBe('new words');
    card.close();
    expect([snapshot(folder), card.warnings]).toEqual([before, [warning(folder, 'never written')]]);
  });

  test('has the same bytes in blocks of any size', () => {
    const folder = folderWith({ 'a.bin': rom('a', 3000) });
    const [a, b] = [128, 1024].map((blockSize) => {
      const bytes = Buffer.alloc(100 * 1024);
      openTestCard(folder, { blockSize }).read(MIB / blockSize, bytes);
      return bytes;
    });
    expect([a.equals(b), a.includes(rom('a', 3000))]).toEqual([true, true]);
  });

  test('shows files converted, and as they are where that fails', () => {
    const folder = folderWith({ 'a.two': rom('a', 700), 'b.bad': 'b', 'c.txt': 'c' });
    const card = openTestCard(folder, {
      convert(name, read) {
        if (name.endsWith('.bad')) throw new Error('not a song');
        return name.endsWith('.two') ? Buffer.concat([read(), read()]) : undefined;
      },
    });
    const doubled = Buffer.concat([rom('a', 700), rom('a', 700)]);
    expect(readFiles(volumeOf(card).copy())).toEqual({ ...readFiles(folder), 'a.two': doubled });
    expect(card.warnings).toEqual([warning('b.bad', 'not converted: not a song')]);
  });
});
