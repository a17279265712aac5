import fs from 'node:fs';
import zlib from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { problemAt } from '../../../src-main/base/index.ts';
import { KINDS, noise } from './samples.ts';
import { type Draft, drafted, saved, unzipped, withZip, written } from './zips.ts';

const FILES = { a: KINDS.text(300, 1), b: noise(20), c: noise(0) };
const PLAIN_WORDS =
  /^(damaged|refused|one part of a split zip)|protected by a password|uses zip method|unpack it first/;
const zeros = { name: 'a', data: zlib.deflateRawSync(Buffer.alloc(100_000)), method: 8 };

test.each<[string, Draft[], string]>([
  ['entries that share their data', [zeros, { ...zeros, name: 'b', offset: 0 }], 'its entries overlap'],
  ['an entry inside another', [zeros, { name: 'b', offset: 40 }], 'its entries overlap'],
  ['an entry past the end', [{ name: 'a', offset: 5000 }], 'a reaches past its end'],
  ['vast sizes', [1, 2].map((at) => ({ ...zeros, name: `${at}`, size: 4e9 })), 'archive bomb'],
  ['an entry that inflates past its size', [{ ...zeros, size: 99_999 }], 'a is larger than its directory says'],
  ['an entry that falls short', [{ ...zeros, size: 100_001 }], 'a is smaller than its directory says'],
  ['a stored entry with two sizes', [{ name: 'a', data: noise(9), size: 8 }], 'a is larger'],
  ['a large entry with no data', [{ name: 'a', method: 8, size: 1e8 }], 'a is smaller'],
  [
    'a short Zip64 field',
    [{ name: 'a', size: 0xffffffff, extra: Buffer.of(1, 0, 1, 0, 0) }],
    'sizes of a are cut short',
  ],
  [
    'an unknown method',
    [{ name: 'a', data: noise(9), method: 97 }],
    'a uses zip method 97, which cannot be read; unpack',
  ],
])('refuses %s', async (_, drafts, cause) => {
  await expect(unzipped(saved(drafted(drafts)))).rejects.toThrow(cause);
});

test('refuses Zstandard that unpacks past its size', async () => {
  const bytes = fs.readFileSync(await written('rvzstd', { a: Buffer.alloc(1 << 20) }));
  bytes.writeUInt32LE(1000, bytes.indexOf('PK\x01\x02') + 24);
  await expect(unzipped(saved(bytes))).rejects.toThrow('a is larger than its directory says');
});

test('a cut-off zip does not pass for the zip that is stored in it', async () => {
  const inner = drafted([{ name: 'inner', data: noise(9) }]);
  const outer = drafted([
    { name: 'a.zip', data: inner },
    { name: 'b', data: noise(500) },
  ]);
  expect(await withZip(saved(outer.subarray(0, 400)), (zip) => zip.hasMore)).toBe(true);
});

async function asZip64(): Promise<Buffer> {
  const bytes = fs.readFileSync(await written('torrentzip', FILES));
  const start = bytes.indexOf('PK\x01\x02');
  const end = bytes.indexOf('PK\x05\x06');
  const records = Buffer.alloc(76);
  records.write('PK\x06\x06\x2c');
  records.write('PK\x06\x07', 56);
  for (const [at, value] of Object.entries({ 24: 3, 32: 3, 40: end - start, 48: start, 64: end, 72: 1 })) {
    records.writeUInt32LE(value, Number(at));
  }
  return Buffer.concat([bytes.subarray(0, end), records, bytes.subarray(end)]);
}

describe.each([
  ['TorrentZip', async () => fs.readFileSync(await written('torrentzip', FILES))],
  ['RVZSTD', async () => fs.readFileSync(await written('rvzstd', FILES))],
  ['Zip64', asZip64],
])('%s', (_, make) => {
  test('is found to be damaged wherever it is cut', async () => {
    const bytes = await make();
    expect(await unzipped(saved(bytes))).toEqual(FILES);
    for (let size = 0; size < bytes.length; size++) {
      await expect(unzipped(saved(bytes.subarray(0, size)))).rejects.toThrow(/^damaged zip/);
    }
  });

  test('with changed bytes gives its own files or a plain cause', async () => {
    const bytes = await make();
    const file = saved(bytes);
    const change = fc.tuple(
      fc.nat(bytes.length - 1),
      fc.constantFrom(1, 2, 4, 8),
      fc.oneof(fc.constantFrom(0, 255), fc.nat(255)),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
        const changed = Buffer.from(bytes);
        for (const [at, length, value] of changes) changed.subarray(at, at + length).fill(value);
        fs.writeFileSync(file, changed);
        const outcome = await unzipped(file).catch((error) => problemAt(file, error).reason);
        if (typeof outcome === 'string') expect(outcome).toMatch(PLAIN_WORDS);
        else expect(Object.values(FILES)).toEqual(expect.arrayContaining(Object.values(outcome)));
      }),
      { numRuns: 5 * fc.readConfigureGlobal().numRuns! },
    );
  });
});
