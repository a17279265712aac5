import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { FileError } from '../../src-main/base/index.ts';
import { openCard } from '../../src-main/board/card/index.ts';
import { folderWith, makeCardImage, MIB, openTestCard, sparseFile } from '../support/cards.ts';
import { rom, zip } from '../support/collection.ts';

const imageOf = (bytes) => path.join(folderWith({ 'card.img': bytes }), 'card.img');

function blocks(card, first, length = 512) {
  const bytes = Buffer.alloc(length);
  return card.read(first, bytes) && bytes;
}

function cut(image, size) {
  fs.truncateSync(image, size);
  return image;
}

function patched(image, at, bytes) {
  const file = fs.openSync(image, 'r+');
  fs.writeSync(file, Buffer.from(bytes), 0, bytes.length, at);
  fs.closeSync(file);
  return image;
}

describe('an image', () => {
  const bytes = rom('disk', 4096);

  test('is read in blocks of the size asked for, up to its end', () => {
    const card = openTestCard(imageOf(bytes), { blockSize: 256 });
    expect([card.size, card.isFolder]).toEqual([4096, false]);
    expect(blocks(card, 14)).toEqual(bytes.subarray(3584));
    expect([blocks(card, 15), blocks(card, -1), blocks(card, 0, 100)]).toEqual([false, false, false]);
  });

  test.each([
    ['keeps writes in memory', {}, true, false],
    ['takes writes when it is writable', { isWritable: true }, true, true],
    ['refuses writes when it is read-only', { isReadOnly: true, isWritable: true }, false, false],
  ])('%s', (_, options, isTaken, isSaved) => {
    const image = imageOf(bytes);
    const card = openTestCard(image, options);
    const after = Buffer.from(bytes).fill(7, 512, 1536);
    const buffer = Buffer.alloc(1024, 7);
    expect([card.write(1, buffer), card.write(7, buffer), card.isReadOnly]).toEqual([isTaken, false, !isTaken]);
    buffer.fill(0);
    expect(blocks(card, 0, 4096)).toEqual(isTaken ? after : bytes);
    card.close();
    expect(blocks(card, 0)).toBe(false);
    expect(fs.readFileSync(image)).toEqual(isSaved ? after : bytes);
  });

  test.skipIf(process.getuid?.() === 0)('that may not be written is mounted read-only', () => {
    const image = imageOf(bytes);
    fs.chmodSync(image, 0o444);
    const card = openTestCard(image, { isWritable: true });
    expect([card.isReadOnly, card.warnings]).toEqual([true, [expect.stringContaining('mounted read-only')]]);
  });

  test('keeps 64 MiB of writes and no more', () => {
    const card = openTestCard(sparseFile(imageOf(''), 65 * MIB), { blockSize: 16_384 });
    const block = rom('block', 16_384);
    const results = Array.from({ length: 4097 }, (_, at) => card.write(at, block));
    expect([results.indexOf(false), card.write(0, block)]).toEqual([4096, true]);
    expect(card.warnings).toEqual([expect.stringMatching(/card\.img: .*64 MiB/)]);
  });

  test('that shrinks fails to read, with one warning', () => {
    const image = imageOf(bytes);
    const heard = [];
    const card = openTestCard(image, { onWarning: (message) => heard.push(message) });
    cut(image, 512);
    expect([blocks(card, 1), blocks(card, 2)]).toEqual([false, false]);
    expect(heard).toEqual([expect.stringContaining(`${image}: the image has shrunk`)]);
  });
});

describe('an image that must hold FAT', () => {
  test.each([
    [{ bits: 16 }, []],
    [{ bits: 16, start: 63 }, []],
    [{ bits: 32, size: 64 * MIB }, []],
    [{ bits: 32, size: 64 * MIB, start: 2048 }, []],
    [{ bits: 12, size: MIB }, ['FAT12']],
    [{ bits: 32, size: 16 * MIB }, ['too small for FAT32']],
    [{ bits: 16, start: 2048, slot: 1 }, ['not the first partition']],
  ])('opens as %j with the warnings %j', (shape, warnings) => {
    const card = openTestCard(makeCardImage(shape), { needsFat: true });
    expect(card.warnings).toEqual(warnings.map((text) => expect.stringContaining(text)));
  });

  test.each([
    ['no such file', () => path.join(folderWith(), 'card.img')],
    ['is empty', () => imageOf('')],
    ['not whole sectors', () => cut(makeCardImage(), MIB + 1)],
    ['holds no FAT volume', () => imageOf(Buffer.alloc(4096))],
    ['holds no FAT volume', () => imageOf(rom('noise', 4096))],
    ["1048576 of its volume's 16777216 bytes", () => cut(makeCardImage(), MIB)],
    ['ends before its partition', () => cut(makeCardImage({ start: 2048 }), 4096)],
    ['a zip archive', () => imageOf(zip({ 'card.img': 'x' }))],
    ['a gzip archive', () => imageOf(zlib.gzipSync('x'))],
    ['sectors of 2048 bytes', () => makeCardImage({ size: 64 * MIB, flags: ['-S', '2048'] })],
    ['exFAT', () => patched(imageOf(Buffer.alloc(4096)), 3, 'EXFAT   ')],
    ['GPT', () => patched(patched(makeCardImage({ start: 2048 }), 450, [0xee]), 454, [1, 0])],
    ['boot sector is damaged', () => patched(makeCardImage(), 19, [1, 0])],
    ['neither a file nor a folder', () => '/dev/null'],
  ])('is refused with "%s"', (reason, make) => {
    const image = make();
    expect(() => openCard(image, { needsFat: true })).toThrow(
      expect.objectContaining({ path: image, reason: expect.stringContaining(reason) }),
    );
  });

  test('opens or is refused plainly, whatever its first sector holds', async () => {
    const image = makeCardImage();
    const boot = blocks(openTestCard(image), 0);
    const place = fc.oneof(fc.integer({ min: 11, max: 40 }), fc.integer({ min: 446, max: 511 }));
    await fc.assert(
      fc.property(fc.array(fc.tuple(place, fc.nat(255))), (changes) => {
        const spoiled = Buffer.from(boot);
        for (const [at, byte] of changes) spoiled[at] = byte;
        try {
          openCard(patched(image, 0, spoiled), { needsFat: true }).close();
        } catch (error) {
          expect(error).toBeInstanceOf(FileError);
          expect(error.reason).toMatch(/^the (image|volume).*; /);
        }
      }),
    );
  });
});
