import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { chdman } from '../../src-main/files/archives/chdman.ts';
import { sheetReading } from '../../src-main/games/identity-disc.ts';
import { examineGame, identityOf, mayBeSameGame } from '../../src-main/games/index.ts';
import { legacyKey } from '../../src-main/library/identity/legacy-key.ts';
import { CD, REDUMP_GD_ROM, TOSEC_GD_ROM } from '../files/archives/discs.ts';
import { rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { cue } from './games.ts';

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const changed = (bytes, at) =>
  Buffer.from(bytes).fill(
    bytes.at(at) ^ 1,
    (bytes.length + at) % bytes.length,
    ((bytes.length + at) % bytes.length) + 1,
  );

/** The number of different games among these files. Equal keys must have clues that lead to each other. */
async function countGames(box, names) {
  const found = [];
  for (const name of names) {
    const [file, entry = ''] = name.split('#');
    found.push({
      ...(await identityOf(box.at(file), entry)),
      quick: await examineGame(box.at(file), entry, ({ clue }) => clue),
    });
  }
  for (const one of found)
    for (const other of found) if (one.key === other.key) expect(mayBeSameGame(one.clue, other.quick)).toBe(true);
  return new Set(found.map(({ key }) => key)).size;
}

describe('a cartridge', () => {
  const bare = rom('game', 32768);
  it.each([
    ['.nes', '.unh', joined('NES\x1a', rom('header', 12))],
    ['.fds', '.fds', joined('FDS\x1a', Buffer.alloc(12))],
    ['.smc', '.sfc', rom('copier', 512)],
    ['.bin', '.sfc', Buffer.alloc(512)],
    ['.lnx', '.lyx', joined('LYNX', rom('header', 60))],
    ['.a78', '.bin', joined('\x01ATARI7800', rom('header', 118))],
  ])('is one game as %s with a header and as %s without', async (headered, plain, header) => {
    const whole = joined(header, bare);
    const box = sandbox({ [`a${headered}`]: whole, [`b${plain}`]: bare, 'c.zip': zip({ [`c${headered}`]: whole }) });
    expect(await countGames(box, [`a${headered}`, `b${plain}`, `c.zip#c${headered}`, 'c.zip'])).toBe(1);
    expect((await identityOf(box.at(`a${headered}`))).key).toBe(await legacyKey(box.at(`b${plain}`), ''));
  });

  it('is one game in every byte order of the Nintendo 64', async () => {
    const z64 = joined('\x80\x37\x12\x40', rom('n64', 2 ** 21 - 4));
    const box = sandbox({
      'a.z64': z64,
      'b.v64': Buffer.from(z64).swap16(),
      'misnamed.z64': Buffer.from(z64).swap32(),
      'c.zip': zip({ 'c.n64': Buffer.from(z64).swap32() }),
    });
    expect(await countGames(box, ['a.z64', 'b.v64', 'misnamed.z64', 'c.zip#c.n64'])).toBe(1);
  });

  it('is one game trimmed and whole', async () => {
    const trimmed = joined('....', Buffer.from('24ffae51699aa2213d84820a84e409ad', 'hex'), rom('gba', 2980));
    const box = sandbox({ 'a.gba': trimmed, 'b.gba': joined(trimmed, Buffer.alloc(1096, 0xff)) });
    expect(await countGames(box, ['a.gba', 'b.gba'])).toBe(1);
  });

  it('differs from its hacks, and no tape loses its start for having the size of a headered ROM', async () => {
    const tape = rom('tape', 1536);
    const box = sandbox({
      'a.gb': bare,
      'b.gb': changed(bare, 0),
      'c.gb': changed(bare, -1),
      'a.tap': tape,
      'b.tap': changed(tape, 3),
    });
    expect(await countGames(box, box.list('.'))).toBe(5);
  });
});

it('gives a set one key zipped and as a folder, and its hack another', async () => {
  const chips = { '001-p1.p1': rom('p'), '001-c1.c1': rom('c') };
  const inFolder = (folder, files) =>
    Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));
  const box = sandbox({
    'a.zip': zip(chips),
    ...inFolder('a', chips),
    ...inFolder('hack', { ...chips, '001-p1.p1': rom('h') }),
  });
  expect(await countGames(box, ['a.zip', 'a'])).toBe(1);
  expect(await countGames(box, ['a', 'hack'])).toBe(2);
});

describe('a disc', () => {
  async function pack(box, command, input, output, ...more) {
    const { file } = await chdman('');
    execFileSync(file, [command, '-i', box.at(input), '-o', box.at(output), ...more], { stdio: 'ignore' });
  }

  it.each([
    ['a CD', CD, 'Game.cue'],
    ["a GD-ROM with Redump's cue sheet", REDUMP_GD_ROM, 'Game.cue'],
    ['a GD-ROM with a GDI', TOSEC_GD_ROM, 'Game.gdi'],
  ])(
    '%s is one game loose, zipped and as a CHD',
    async (_, files, sheet) => {
      const box = sandbox({ ...files, 'Game.zip': zip(files), 'Game.m3u': `${sheet}|First\nlater.cue` });
      await pack(box, 'createcd', sheet, 'Game.chd', '-c', 'cdzl');
      box.write({ 'packed.zip': zip({ 'a.chd': fs.readFileSync(box.at('Game.chd')) }) });
      expect(await countGames(box, [sheet, 'Game.zip', 'Game.m3u', 'Game.chd', 'packed.zip#a.chd'])).toBe(1);
    },
    60_000,
  );

  it('is one game whatever its sheet says beside the tracks, in one file or several, and in an uncompressed CHD', async () => {
    const tracks = [1, 2, 3].map((number) => CD[`Game (Track ${number}).bin`]);
    const time = (frames) =>
      [0, Math.floor(frames / 75), frames % 75].map((part) => String(part).padStart(2, '0')).join(':');
    const box = sandbox({
      ...CD,
      'trimmed.cue': `\ufeffREM made by hand\n${String(CD['Game.cue'])
        .replace(/ *INDEX 00.*\r\n/g, '')
        .replaceAll('Game (', 'C:\\rips\\GAME (')}`,
      'one.bin': joined(...tracks),
      'one.cue': `FILE "one.bin" BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 00 ${time(451)}\nINDEX 01 ${time(601)}\nTRACK 03 AUDIO\nINDEX 01 ${time(903)}\n`,
    });
    await pack(box, 'createcd', 'one.cue', 'plain.chd', '-c', 'none');
    expect(await countGames(box, ['Game.cue', 'trimmed.cue', 'one.cue', 'plain.chd'])).toBe(1);
  });

  it('is one game as an ISO, packed as a DVD and packed as a CD', async () => {
    const box = sandbox({ 'a.iso': rom('iso', 2048 * 41), 'a.cue': cue('a.iso').replace('MODE2/2352', 'MODE1/2048') });
    await pack(box, 'createdvd', 'a.iso', 'dvd.chd');
    await pack(box, 'createcd', 'a.iso', 'cd.chd');
    expect(await countGames(box, ['a.iso', 'a.cue', 'dvd.chd', 'cd.chd'])).toBe(1);
  });

  it('is one game as a data track with its sheet and without', async () => {
    const box = sandbox({
      'a.bin': joined(Buffer.from('00ffffffffffffffffffff00', 'hex'), rom('a', 2352 * 5 - 12)),
      'a.cue': cue('a.bin'),
    });
    expect(await countGames(box, ['a.bin', 'a.cue'])).toBe(1);
  });

  it('differs from one that has another last byte or another audio track, however large', async () => {
    const data = Buffer.alloc(2352 * 28_672);
    const box = sandbox({
      'a.iso': data,
      'b.iso': changed(data, -1),
      '1.bin': rom('1', 2352),
      '2.bin': rom('2', 2352),
      'a.cue': cue('a.iso', '1.bin'),
      'b.cue': cue('b.iso', '1.bin'),
      'c.cue': cue('a.iso', '2.bin'),
    });
    expect(await countGames(box, ['a.iso', 'b.iso', 'a.cue', 'b.cue', 'c.cue'])).toBe(5);
  });

  it('says which track it lacks', async () => {
    const box = sandbox({ 'a.cue': cue('1.bin', '2.bin'), '1.bin': rom('1') });
    await expect(identityOf(box.at('a.cue'))).rejects.toThrow(`${path.join(box.top, 'a.cue')}: it lacks 2.bin`);
  });

  it('has a key that depends on every byte, whatever its sheet says', async () => {
    const number = fc.oneof(fc.nat(3), fc.constantFrom(2048, 2352, 99_999_999));
    const line = fc.oneof(
      fc.constantFrom('FILE "a" BINARY', 'FILE "b" WAVE', 'TRACK 01 AUDIO', 'TRACK 02 MODE1/2048', 'TRACK 03 MODE2/0'),
      number.map((frame) => `INDEX 0${frame % 2} 00:00:${frame}`),
      fc.tuple(number, number).map(([address, size]) => `1 ${address} 4 ${size} a 0`),
    );
    const keyOf = async (text, extension, contents) =>
      (
        await (
          await sheetReading(
            text,
            extension,
            contents.map((bytes) => ({ name: 'a', size: bytes.length, read: () => [bytes] })),
          )
        ).keys()
      )[0];
    const sizes = fc.array(fc.constantFrom(100, 2352, 4096, 2352 * 3), { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(
        fc.array(line, { maxLength: 7 }),
        fc.constantFrom('.cue', '.gdi'),
        sizes,
        fc.nat(99),
        async (lines, extension, lengths, at) => {
          const files = lengths.map((size, index) => rom(`${index}`, size));
          const text = lines.join('\n');
          expect(await keyOf(text, extension, files.with(-1, changed(files.at(-1), -1 - at)))).not.toBe(
            await keyOf(text, extension, files),
          );
        },
      ),
    );
  });
});
