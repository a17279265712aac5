import fs from 'node:fs';
import path from 'node:path';

import { afterEach, beforeEach, describe, expect, it } from 'vitest';

import { guessLesson, readLessonFile } from '../../src-main/launch/board/lesson-files.ts';
import { BoardLauncher } from '../../src-main/launch/index.ts';
import { temporaryFolder } from '../support/collection.ts';
import { root } from '../support/shared.ts';

let home;
beforeEach(() => void (home = temporaryFolder()));
afterEach(() => fs.rmSync(home, { recursive: true, force: true }));

function file(name, contents) {
  fs.writeFileSync(path.join(home, name), contents);
  return path.join(home, name);
}

const launcher = () =>
  new BoardLauncher({
    home,
    demos: path.join(root, 'resources/board'),
    settings: () => ({ release: false, reload: false, lessons: {} }),
  });
const game = (path) => ({ key: 'key', system: 'MiSTBoard', title: 'Game', name: 'Game', path, entry: '' });

describe("the board's launcher", () => {
  it('names a ROM that has gone', async () => {
    await expect(launcher().start(game(path.join(home, 'gone.rom')))).rejects.toThrow(/gone\.rom: no such file/);
  });

  it('goes on after a bad card image, and says so when its thread dies', async () => {
    const board = launcher();
    const { ended } = await board.start(game(file('a.lesson', 'lesson = "7c"')));
    const thread = board.threadOf(1);
    await thread.call('choose', { kind: 'run', pages: [], id: 'card-image' });
    const loading = thread.call('load', { what: 'asked', path: file('bad.img', Buffer.alloc(4096, 7)) });
    await expect(loading).rejects.toThrow(/bad\.img: /);
    await thread.call('wait', 2);

    void thread.close();
    await expect(ended).rejects.toThrow(/^The board stopped working/);
    expect(() => board.threadOf(1)).toThrow('no longer running');
  });

  it('keeps a recording that is under way when it is stopped', async () => {
    const board = launcher();
    const { ended, stop } = await board.start(game(file('a.lesson', 'lesson = 9')));
    await board.threadOf(1).call('act', 'record');
    await board.threadOf(1).call('wait', 2);
    stop();
    await ended;
    expect(fs.readdirSync(path.join(home, 'board/recordings'))).toEqual([expect.stringMatching(/^Game .*\.rec$/)]);
  });
});

describe('lessons by name', () => {
  it.each([
    ['soc/lesson7b/z80_soc.rom', '7b'],
    ['lesson3/Lesson 09 build/a.rom', '9'],
    ['lesson10/a.rom', '10'],
    ['lesson99/a.rom', '6'],
  ])('%s runs on %s', (name, id) => {
    const lessons = ['3', '6', '7b', '9', '10'].map((id) => ({ id, name: id }));
    expect(guessLesson(path.normalize(name), lessons)).toBe(id);
  });

  it('reads a file that another editor has saved', () => {
    const text = '\ufeffversion = 1\r\nlesson = "7B"\r\n';
    for (const encoding of ['utf8', 'utf16le'])
      expect(readLessonFile(file('a.lesson', Buffer.from(text, encoding)))).toBe('7b');
  });

  it('refuses a file from a newer release, or one that names nothing', () => {
    expect(() => readLessonFile(file('a.lesson', 'version = 2\nlesson = "1"'))).toThrow('newer Cartwright');
    expect(() => readLessonFile(file('a.lesson', ''))).toThrow('names no lesson');
  });
});
