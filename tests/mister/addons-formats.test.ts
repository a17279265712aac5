import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';

import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { addonOf, parseLines, withAdded } from '../../src-main/mister/addons/list.ts';
import { partsOf } from '../../src-main/mister/addons/names.ts';
import { Tree } from '../../src-main/mister/addons/tree.ts';
import { unpack } from '../../src-main/mister/addons/unpack.ts';
import { uudecode } from '../../src-main/mister/addons/uudecode.ts';
import { temporaryFolder } from '../support/collection.ts';
import { linkTo, selfExtracting, tarOf, tgzOf, uuencoded } from '../support/releases.ts';

async function unpacked(bytes, type = 'gz.tar', release = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const file = path.join(folder, 'download');
  fs.writeFileSync(file, await bytes);
  const { files } = await unpack(file, { type, repo: 'tool' }, { url: 'release', file: 'asset', ...release });
  return Object.fromEntries([...files].map(([name, { file }]) => [name, fs.readFileSync(file, 'utf8')]));
}

describe('the list', () => {
  test('is read from a whole script, with its defaults', () => {
    const script = [
      'us_package_do() {',
      '  us_package_do "$1"',
      '  # us_package_do "$1" not this',
      `  us_package_do "$1" ann keys 'arm.*tar.gz' # the keyboard`,
      '  us_package_do "$1" ann Batch "b\\.gz" . \\',
      `    'b '\\''c'`,
      '  us_package_do "$1" ann menu . uudecode.xz; echo',
    ];
    for (const end of ['\n', '\r\n', '\r']) {
      expect(parseLines(script.join(end), 'list').map(addonOf)).toEqual([
        { owner: 'ann', repo: 'keys', pattern: 'arm.*tar.gz', type: 'gz.tar', name: 'keys' },
        { owner: 'ann', repo: 'Batch', pattern: 'b\\.gz', type: 'gz.tar', name: "b 'c" },
        { owner: 'ann', repo: 'menu', pattern: 'menu', type: 'uudecode.xz', name: 'menu' },
      ]);
    }
  });

  test.each([
    ['a b "open', 'quote is not closed'],
    ['a b . zip', 'not a type'],
    ['a b *.gz', 'not a regular expression'],
    ['a b "a{999}b{999}c{999}"', 'too large'],
    ['a b . . ../up', 'another name'],
    ['a ..', 'not a GitHub repository'],
    ['a b . . c d', 'one word too many'],
  ])('names the line of %s', (words, cause) => {
    expect(() => parseLines(`\nus_package_do "$1" ${words}`, 'list')).toThrow(new RegExp(`^list, line 2: .*${cause}`));
  });

  test('gives back any quoted pattern, and holds each name once', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[a-z $&;#"'`]{1,20}$/), (pattern) => {
        const added = parseLines(`us_package_do "$1" a b '${pattern.replaceAll("'", `'\\''`)}'`, 'list');
        expect(withAdded([{ owner: 'c', repo: 'B' }], added)).toMatchObject([{ owner: 'a', pattern }]);
      }),
    );
  });
});

describe('uudecode', () => {
  test('reads what Perl and base64 write, whatever a mailer did to it', async () => {
    await fc.assert(
      fc.property(fc.uint8Array({ maxLength: 400, size: 'max' }), (array) => {
        const bytes = Buffer.from(array);
        const plain = `echo begin\n${uuencoded(bytes)}more`;
        const base64 = `begin-base64 644 x\n${bytes.toString('base64').replace(/.{60}/g, '$&\n')}\n====\n`;
        const trimmed = plain.replaceAll('`', ' ').replace(/ +$/gm, '');
        for (const text of [plain, base64, trimmed, plain.replaceAll('\n', '\r\n')])
          expect(uudecode(Buffer.from(text))).toEqual(bytes);
      }),
      { numRuns: 40 },
    );
  });

  test('refuses every text that is cut short', () => {
    const text = uuencoded(Buffer.alloc(100, 7));
    for (let end = 0; end < text.length - 1; end++)
      expect(() => uudecode(Buffer.from(text.slice(0, end)))).toThrow(/cut short|no uuencoded/);
  });
});

describe('an archive', () => {
  test('keeps its top folder, unless it is a branch', async () => {
    const bytes = await tgzOf({ './top/': { type: 'directory' }, './top/a': 'A', 'top/empty': '' });
    expect(await unpacked(bytes)).toEqual({ 'top/a': 'A', 'top/empty': '' });
    expect(await unpacked(bytes, 'github.master')).toEqual({ a: 'A', empty: '' });
    await expect(unpacked(tgzOf({ 'top/a': linkTo('../b') }), 'github.master')).rejects.toThrow('leads outside');
  });

  test('has its own links turned into copies', async () => {
    const entries = {
      'd/l': linkTo('../a'),
      a: 'A',
      h: { type: 'link', linkname: 'a' },
      e: linkTo('d'),
      n: linkTo('x'),
    };
    expect(await unpacked(tarOf(entries), 'tar')).toEqual({ a: 'A', 'd/l': 'A', 'e/l': 'A', h: 'A' });
  });

  test.each([
    [{ '../a': 'x' }, 'leads outside'],
    [{ '/a': 'x' }, 'leads outside'],
    [{ '..\\a': 'x' }, 'character'],
    [{ 'a. ': 'x' }, 'dot or a space'],
    [{ '.Cartwright-addon.json': 'x' }, 'keeps for itself'],
    [{ l: linkTo('/media') }, 'leads outside'],
    [{ l: linkTo('../other') }, 'leads outside'],
    [{ l: linkTo('d/up/..'), 'd/up': linkTo('..') }, 'leads outside'],
    [{ l: linkTo('d'), 'l/a': 'x' }, 'through or over the link'],
    [{ l: linkTo('l') }, 'back to itself'],
    [{ 'd/l': linkTo('..') }, 'back to itself'],
    [{ h: { type: 'link', linkname: '../a' } }, 'leads outside'],
    [{ h: { type: 'link', linkname: 'a' } }, 'hard link'],
    [{ d: { type: 'character-device' } }, 'not a plain file'],
    [{ d: { type: 'fifo' } }, 'not a plain file'],
    [{ 'Dir/a': 'x', 'dir/b': 'y' }, 'take the name'],
    [{ é: 'x', 'e\u0301': 'y' }, 'take the name'],
    [{}, 'holds no files'],
  ])('is refused for %j', async (entries, cause) => {
    await expect(unpacked(tgzOf(entries))).rejects.toThrow(cause);
  });

  test('is refused past its limits', async () => {
    const zeros = Buffer.alloc(33 * 2 ** 20);
    await expect(unpacked(tgzOf({ zeros }))).rejects.toThrow('archive bomb');
    const many = Array.from({ length: 10_001 }, (_, at) => [`d${at}`, { type: 'directory' }]);
    await expect(unpacked(tarOf(many), 'tar')).rejects.toThrow('more than 10,000');
    const doubling = Array.from({ length: 40 }, (_, at) => [`d${at >> 1}/${at % 2}`, linkTo(`../d${(at >> 1) + 1}`)]);
    await expect(unpacked(tarOf(doubling), 'tar')).rejects.toThrow('more than 10,000');
  });

  test('is refused when damaged, or of another type', async () => {
    const tar = await tarOf({ a: 'A'.repeat(600), b: 'B' });
    await expect(unpacked(tar.subarray(0, 1536), 'tar')).rejects.toThrow('cut short');
    await expect(unpacked(tar.subarray(0, 700), 'tar')).rejects.toThrow('damaged');
    await expect(unpacked(zlib.gzipSync(tar).subarray(0, -5))).rejects.toThrow('damaged');
    await expect(unpacked(tar)).rejects.toThrow('not a gzipped tar');
    await expect(unpacked('<html>'.repeat(200), 'tar')).rejects.toThrow('not a tar');
    await expect(unpacked(tar, 'tar', { size: 1 })).rejects.toThrow('in place of 1');
    await expect(unpacked(tar, 'tar', { sha256: '0' })).rejects.toThrow('checksum');
    await expect(unpacked(tar, 'bare', { file: '../a' })).rejects.toThrow('leads outside');
    const short = selfExtracting('text')
      .toString()
      .replace(/.*\n`\nend/, '`\nend');
    await expect(unpacked(short, 'uudecode.xz')).rejects.toThrow('xz data');
    await expect(unpacked(uuencoded('not xz at all'), 'uudecode.xz')).rejects.toThrow('xz data');
    expect(await unpacked(selfExtracting('text'), 'uudecode.xz')).toEqual({ tool: 'text' });
  });

  test('is called damaged also when the disk is so slow that its end is met before its entry is read', async () => {
    const cut = (await tarOf({ a: 'A'.repeat(600) })).subarray(0, 700);
    const { open } = fs.promises;
    const slow = vi.spyOn(fs.promises, 'open').mockImplementation((...given) => sleep(100).then(() => open(...given)));
    await expect(unpacked(cut, 'tar').finally(() => slow.mockRestore())).rejects.toThrow('damaged');
  });

  test('gives only distinct paths inside its folder, whatever its names and links', () => {
    const part = fc.constantFrom('a', 'a', 'b', 'b', 'c', 'c', 'A', '.', '..', '', 'a\\..');
    const name = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
    let accepted = 0;
    fc.assert(
      fc.property(fc.array(fc.tuple(name, fc.option(name, { freq: 2 })), { minLength: 1, maxLength: 4 }), (entries) => {
        const tree = new Tree();
        let contents;
        try {
          for (const [name, target] of entries) {
            if (target === null) tree.addFile(partsOf(name), { size: 1 });
            else tree.addLink(partsOf(name), target);
          }
          contents = tree.contents();
        } catch (error) {
          return void expect(error.message).toMatch(/^refused/);
        }
        accepted++;
        const paths = [...contents.files.keys(), ...contents.folders];
        for (const one of paths)
          expect(path.win32.resolve('C:\\top', one)).toBe(`C:\\top\\${one.replaceAll('/', '\\')}`);
        for (const { original } of contents.files.values()) if (original) expect(paths).toContain(original);
        expect(new Set(paths.map((one) => one.toLowerCase())).size).toBe(paths.length);
      }),
      { numRuns: 2000 },
    );
    expect(accepted).toBeGreaterThan(100);
  });
});
