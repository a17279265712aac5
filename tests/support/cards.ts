import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { onTestFinished } from 'vitest';

import { openCard } from '../../src-main/board/card/index.ts';
import { LESSONS } from '../../src-main/board/lessons/index.ts';
import { temporaryFolder, writeFiles } from './collection.ts';

export const MIB = 2 ** 20;

export function folderWith(files = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function openTestCard(place, options) {
  const card = openCard(place, options);
  onTestFinished(() => card.close());
  return card;
}

/** Runs a program of mtools or dosfstools, and throws if it fails. */
export function fatTool(program, ...args) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin`, LC_ALL: 'C.UTF-8' };
  return execFileSync(program, args, { env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 64 * MIB });
}

export function sparseFile(file, size) {
  fs.writeFileSync(file, '');
  fs.truncateSync(file, size);
  return file;
}

/** Makes a card image with mkfs.fat, and fills it with mcopy. With `start`, the volume is a partition at that sector. */
export function makeCardImage({ bits = 16, size = 16 * MIB, start = 0, slot = 0, files = {}, flags = [] } = {}) {
  const image = sparseFile(path.join(folderWith(), 'card.img'), size + start * 512);
  fatTool('mkfs.fat', '-F', String(bits), `--offset=${start}`, ...flags, image, String(size / 1024));
  const folder = folderWith(files);
  const names = fs.readdirSync(folder).map((name) => path.join(folder, name));
  if (names.length > 0) fatTool('mcopy', '-s', '-i', `${image}@@${start * 512}`, ...names.sort(), '::');
  if (start) {
    const table = Buffer.alloc(512);
    table[450 + slot * 16] = 0x0c;
    table.writeUInt32LE(start, 454 + slot * 16);
    table.writeUInt32LE(size / 512, 458 + slot * 16);
    table.writeUInt16LE(0xaa55, 510);
    fs.writeFileSync(image, table, { flag: 'r+' });
  }
  return image;
}

/** Makes a lesson's core with a ROM and a card, and no host around it. */
export function lessonWith(id, rom, card) {
  const signals = { reset: false, buttons: 0, status: 2n, layers: 0x0f, channels: 0x3f, debugBus: 0 };
  const page = new Uint8Array(0x10000);
  const core = LESSONS.find((lesson) => lesson.id === id).create({ signals, sdram: { page: () => page } });
  core.mount(0, card);
  core.download({ index: 0, extension: '.ROM', bytes: Uint8Array.from(rom) });
  return { core, signals };
}
