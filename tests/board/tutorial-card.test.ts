import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, test } from 'vitest';

import { folderWith, lessonWith, makeCardImage, MIB, openTestCard, sparseFile } from '../support/cards.ts';

const tutorial = process.env.CARTWRIGHT_MIST_TUTORIAL;
const fileOf = (id, name) => fs.readFileSync(path.join(tutorial, `lesson${id}`, name));

/** The screen's lines below the title, by matching each cell against the lesson's own font. */
function linesOf(id, { pixels, width }) {
  const font = Buffer.from(
    String(fileOf(id, 'font.c'))
      .match(/0x\w\w/g)
      .map(Number),
  );
  const letterAt = (row, column) => {
    const cell = Buffer.alloc(8);
    for (let dot = 0; dot < 64; dot++) {
      const x = column * 8 + (dot & 7);
      const y = row * 8 + (dot >> 3);
      if (pixels[(y * 4 + 1) * width + x * 4 + 2] & 0x80) cell[dot >> 3] |= 0x80 >> (dot & 7);
    }
    for (let at = 0; at < font.length; at += 8) {
      if (cell.equals(font.subarray(at, at + 8))) return String.fromCharCode(32 + at / 8);
    }
    return '\ufffd';
  };
  const lineAt = (row) => Array.from({ length: 20 }, (_, column) => letterAt(row, column)).join('');
  // 7a's ROM clears the screen with LDIR, which reads ROM where it means video memory, and so leaves noise.
  const cleaned = (line) => (id === '7a' ? line.replace(/\ufffd+$/, '') : line).trim();
  return Array.from({ length: 11 }, (_, row) => cleaned(lineAt(row + 1))).filter(Boolean);
}

/** 7a's ROM also keeps only 8 bits of a letter's place in the font, so it draws every letter as one of the first 32. */
const drawn = (id, text) =>
  id === '7a' ? text.replace(/./g, (letter) => String.fromCharCode(32 + (letter.charCodeAt(0) & 31))) : text;

/** Runs until the program has stayed at one address for some frames with nothing more to read. */
function finish(id, core) {
  for (let frames = 0, still = 0, last; still < 20 && frames < 6000; frames++) {
    core.run();
    const { pc } = core.probe.cpu;
    still = Math.abs(pc - last) < 8 && !core.pins.ledDisk ? still + 1 : 0;
    last = pc;
  }
  return linesOf(id, core.video);
}

const boot = (id, place) => lessonWith(id, fileOf(id, 'z80_soc.rom'), place && openTestCard(place, { needsFat: true }));
const listing = (id, place) => finish(id, boot(id, place).core);

const FILES = { 'A long name.text': 'x', 'EMPTY.BIN': '', 'games/one.rom': 'x', 'song.ym': 'x' };
const LISTED = ['ALONGN~1.TEX', 'EMPTY.BIN', '<DIR> GAMES', 'SONG.YM'];

describe.skipIf(!tutorial).each(['7a', '7b', '7c'])("the tutorial's ROM for lesson %s", (id) => {
  const shown = (lines) => lines.map((line) => drawn(id, line));

  test('lists a folder', () => {
    expect(listing(id, folderWith({ ...FILES, 'Été.txt': 'x' }))).toEqual(shown([...LISTED, 'ETE~1.TXT']));
  });

  test('lists an empty folder', () => {
    expect(listing(id, folderWith())).toEqual([]);
  });

  test.each([
    ['the largest FAT16', 2020 * MIB],
    ['FAT32 on an SDHC card', 4095 * MIB],
  ])('lists a folder that needs %s', (_, size) => {
    const folder = folderWith(FILES);
    sparseFile(path.join(folder, 'VIDEO.MP4'), size);
    expect(listing(id, folder)).toEqual(shown([...LISTED, 'VIDEO.MP4']));
  });

  test('lists the first eleven of many files', () => {
    const names = Array.from({ length: 600 }, (_, at) => `F${1000 + at}`);
    expect(listing(id, folderWith(Object.fromEntries(names.map((name) => [name, '']))))).toEqual(
      shown(names.slice(0, 11)),
    );
  });

  test.each([
    { bits: 16, start: 0 },
    { bits: 16, start: 2048 },
    { bits: 32, start: 0, size: 64 * MIB },
    { bits: 32, start: 8192, size: 3072 * MIB },
  ])('lists a FAT$bits image that starts at sector $start', (shape) => {
    expect(listing(id, makeCardImage({ ...shape, files: FILES }))).toEqual(shown(LISTED));
  });

  test('finds no file system on FAT12, as the card warns', () => {
    expect(listing(id, makeCardImage({ bits: 12, size: 2 * MIB, files: FILES }))[0]).toContain(drawn(id, 'Fail rc=6'));
  });

  test('fails or waits with no card', () => {
    expect(listing(id)[0]).toContain(drawn(id, id === '7c' ? 'Reading SD card' : 'Fail rc=2'));
  });

  test('starts afresh when it is reset in the middle of a sector', () => {
    const { core, signals } = boot(id, folderWith(FILES));
    for (let frames = 0; frames < 500 && !core.pins.ledDisk; frames++) core.run();
    expect(core.pins.ledDisk).toBe(1);
    signals.reset = true;
    core.run();
    signals.reset = false;
    expect(finish(id, core)).toEqual(shown(LISTED));
  });
});
