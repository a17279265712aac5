import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { Cancelled } from '../../../src-main/base/index.ts';
import { SeekableStream } from '../../../src-main/files/archives/seekable-stream.ts';
import { collect } from '../../../src-main/files/index.ts';
import { Bench, noise } from './bench.ts';

const bench = new Bench();
const BYTES = noise('stream', 400_000);

function streamOf(onChunk: (at: number) => void = () => {}): { stream: SeekableStream; starts: () => number } {
  let starts = 0;
  async function* stream(): AsyncGenerator<Buffer> {
    starts++;
    for (let at = 0; at < BYTES.length; at += 10_000) {
      onChunk(at);
      yield BYTES.subarray(at, at + 10_000);
    }
  }
  return {
    stream: new SeekableStream(stream, { scratch: () => bench.archives.scratch(), checkpoint() {} }),
    starts: () => starts,
  };
}

test('any reads, one by one or side by side, get their bytes from at most two passes', async () => {
  const ranges = fc.array(fc.tuple(fc.nat(350_000), fc.nat(50_000)), { maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(ranges, fc.boolean(), async (wanted, sideBySide) => {
      const { stream, starts } = streamOf();
      const checks = [];
      for (const [start, length] of wanted) {
        const check = collect(stream.range(start, start + length)).then((got) =>
          got.equals(BYTES.subarray(start, start + length)),
        );
        checks.push(sideBySide ? check : await check);
      }
      expect(await Promise.all(checks)).not.toContain(false);
      expect(starts()).toBeLessThanOrEqual(2);
      stream.close();
    }),
  );
});

test('reads in order, and peeks, take one pass and no disk', async () => {
  const { stream, starts } = streamOf();
  for (const at of [0, 1000, 2000]) await collect(stream.range(at, at + 1000));
  for (const at of [100_000, 300_000]) await stream.peek(at, at + 512);
  expect([starts(), bench.scratchFolders()]).toEqual([1, []]);
});

test('reads in reverse take one pass', async () => {
  const { stream, starts } = streamOf();
  for (let at = 399_000; at >= 0; at -= 1000) await collect(stream.range(at, at + 1000));
  expect(starts()).toBe(1);
  stream.close();
});

test('damage is met once, and what lies before it stays readable', async () => {
  const { stream, starts } = streamOf((at) => {
    if (at === 200_000) throw new Error('damaged');
  });
  for (const at of [300_000, 250_000]) await expect(collect(stream.range(at, at + 1))).rejects.toThrow('damaged');
  expect(await collect(stream.range(5, 9))).toEqual(BYTES.subarray(5, 9));
  expect(starts()).toBe(1);
  stream.close();
});

test('a cancel is not remembered', async () => {
  const { stream, starts } = streamOf(() => {
    if (starts() === 1) throw new Cancelled();
  });
  await expect(collect(stream.range(0, 4))).rejects.toThrow(Cancelled);
  expect(await collect(stream.range(0, 4))).toEqual(BYTES.subarray(0, 4));
});
