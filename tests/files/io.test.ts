import fs from 'node:fs';

import { afterEach, describe, expect, it, vi } from 'vitest';

import { startOf } from '../../src-main/files/find.ts';
import { flush, isSameInode, rename, writeWhole } from '../../src-main/files/index.ts';
import { sandbox } from '../support/sandbox.ts';

it('keeps apart two files that are being written in one folder, as by two threads', () => {
  const box = sandbox();
  function* interrupted(): Generator<string> {
    yield 'first ';
    writeWhole(box.at('out/other.srm'), ['other']);
    yield 'save';
  }
  writeWhole(box.at('out/game.srm'), interrupted());
  expect(box.files()).toEqual({ 'game.srm': Buffer.from('first save'), 'other.srm': Buffer.from('other') });
});

describe('as on Windows', () => {
  afterEach(() => void vi.restoreAllMocks());
  const refuse = (code) => () => {
    throw Object.assign(new Error(code), { code });
  };

  it('a rename waits for a scanner that holds the file, and for nothing else', () => {
    const box = sandbox({ a: 'game' });
    const spy = vi.spyOn(fs, 'renameSync');
    for (const [code, isWindows] of [
      ['EXDEV', true],
      ['EPERM', false],
    ]) {
      spy.mockImplementationOnce(refuse(code));
      expect(() => rename(box.at('a'), box.at('b'), isWindows)).toThrow(code);
    }
    spy.mockImplementationOnce(refuse('EPERM')).mockImplementationOnce(refuse('EBUSY'));
    rename(box.at('a'), box.at('b'), true);
    expect(box.list('')).toEqual(['b']);
  });

  it('a read-only file is writable while it is flushed, and read-only afterwards', () => {
    const file = sandbox({ a: 'game' }).at('a');
    fs.chmodSync(file, 0o444);
    const modes = [];
    vi.spyOn(fs, 'fsyncSync').mockImplementation((fd) => void modes.push(fs.fstatSync(fd).mode & 0o777));
    flush(file, true);
    expect([...modes, fs.statSync(file).mode & 0o777]).toEqual([0o644, 0o444]);
  });

  it('a glob right under a drive starts at its top', () => {
    expect([['D:'], ['D:', 'roms'], [''], []].map((parts) => startOf(parts, true))).toEqual([
      'D:/',
      'D:/roms',
      '/',
      '.',
    ]);
    expect(startOf(['D:'], false)).toBe('D:');
  });

  it('file numbers that differ past 53 bits, or are all 0, are different files', () => {
    const box = sandbox({ a: '1', b: '2' });
    const real = fs.statSync;
    const areSame = (...numbers) => {
      vi.spyOn(fs, 'statSync').mockImplementation((file, options) => {
        const ino = numbers[file === box.at('a') ? 0 : 1];
        return Object.assign(real(file, options), { ino: options?.bigint ? ino : Number(ino) });
      });
      return isSameInode(box.at('a'), box.at('b'));
    };
    expect([areSame(2n ** 60n, 2n ** 60n), areSame(2n ** 60n, 2n ** 60n + 1n), areSame(0n, 0n)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});
