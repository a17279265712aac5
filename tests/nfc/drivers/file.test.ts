import fs from 'node:fs';
import path from 'node:path';

import { expect, onTestFinished, test, vi } from 'vitest';

import { MAX_FILE_BYTES } from '../../../src-main/nfc/drivers/file.ts';
import { temporaryFolder } from '../../support/collection.ts';
import { connected, run, until } from './running.ts';

function newFile(name = 'token.txt') {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return path.join(folder, name);
}

async function start(file = newFile()) {
  const seen = run(connected('file', file));
  await until(() => seen.readers.length === 1);
  return { file, seen, texts: () => seen.placed.map((scan) => scan.text) };
}

/** Waits for the driver's third poll of the file. The first sees a change, and the second reads a whole line. */
async function polledThrice(file) {
  const stat = vi.spyOn(fs.promises, 'stat');
  await until(() => stat.mock.calls.filter(([name]) => name === file).length >= 3);
  stat.mockRestore();
}

test("the file's text is the token, until it is emptied or deleted", async () => {
  const { file, seen, texts } = await start();
  expect(fs.readFileSync(file, 'utf8')).toBe('');
  fs.writeFileSync(file, Buffer.from('\ufeff @GB/Pokémon Red\r\n', 'utf16le'));
  await until(() => seen.placed.length === 1);
  fs.writeFileSync(file, '@GB/Pokémon Red\n');
  await polledThrice(file);
  fs.writeFileSync(file, '\n');
  await until(() => seen.removals === 1);
  fs.writeFileSync(`${file}.new`, 'no line end');
  fs.renameSync(`${file}.new`, file);
  await until(() => seen.tokens().length === 1);
  fs.rmSync(file);
  await until(() => seen.removals === 2);
  expect(texts()).toEqual(['@GB/Pokémon Red', 'no line end']);
});

test('text from before the start is no token until it is written again', async () => {
  const file = newFile();
  fs.writeFileSync(file, 'old\n');
  const { seen, texts } = await start(file);
  await polledThrice(file);
  expect(texts()).toEqual([]);
  fs.writeFileSync(file, 'old\n');
  await until(() => seen.placed.length === 1);
});

test('a file that is written in pieces is one token', async () => {
  const { file, seen, texts } = await start();
  for (const piece of ['@SNES/Super', ' Mario', ' World\n']) {
    fs.appendFileSync(file, piece);
    await polledThrice(file);
  }
  await until(() => seen.placed.length > 0);
  expect(texts()).toEqual(['@SNES/Super Mario World']);
});

test('a file that is too large is a hint', async () => {
  const { file, seen, texts } = await start();
  fs.writeFileSync(file, 'x'.repeat(MAX_FILE_BYTES + 1));
  expect(await until(() => seen.hint)).toContain('too large');
  fs.writeFileSync(file, 'small\n');
  await until(() => !seen.hint);
  expect(texts()).toEqual(['small']);
});

test('a path that will not do is a hint, until it will', async () => {
  const file = newFile('later/token.txt');
  const [absent, folder, relative] = [file, path.dirname(path.dirname(file)), 'token.txt'].map((at) =>
    run(connected('file', at)),
  );
  expect(await until(() => absent.hint)).toContain('no such file or folder');
  expect(await until(() => folder.hint)).toContain('not a plain file');
  expect(relative.hint).toContain('whole path');
  fs.mkdirSync(path.dirname(file));
  await until(() => absent.readers.length === 1 && !absent.hint);
});
