import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { Cancelled } from '../../../src-main/base/index.ts';
import { SeekableStream } from '../../../src-main/files/archives/seekable-stream.ts';
import { collect } from '../../../src-main/files/index.ts';
import { Bench, noise } from './bench.ts';

const bench = new Bench();
const BYTES = noise('tape', 400_000);

function tapeOf(onChunk: (at: number) => void = () => {}): { tape: SeekableStream; starts: () => number } {
  let starts = 0;
  async function* stream(): AsyncGenerator<Buffer> {
    starts++;
    for (let at = 0; at < BYTES.length; at += 10_000) {
      onChunk(at);
      yield BYTES.subarray(at, at + 10_000);
    }
  }
  return {
    tape: new SeekableStream(stream, { scratch: () => bench.shelf.scratch(), checkpoint() {} }),
    starts: () => starts,
  };
}

test('any reads, one by one or side by side, get their bytes from at most two passes', async () => {
  const ranges = fc.array(fc.tuple(fc.nat(350_000), fc.nat(50_000)), { maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(ranges, fc.boolean(), async (wanted, sideBySide) => {
      const { tape, starts } = tapeOf();
      const checks = [];
      for (const [start, length] of wanted) {
        const check = collect(tape.range(start, start + length)).then((got) =>
          got.equals(BYTES.subarray(start, start + length)),
        );
        checks.push(sideBySide ? check : await check);
      }
      expect(await Promise.all(checks)).not.toContain(false);
      expect(starts()).toBeLessThanOrEqual(2);
      tape.close();
    }),
  );
});

test('reads in order, and peeks, take one pass and no disk', async () => {
  const { tape, starts } = tapeOf();
  for (const at of [0, 1000, 2000]) await collect(tape.range(at, at + 1000));
  for (const at of [100_000, 300_000]) await tape.peek(at, at + 512);
  expect([starts(), bench.scratchFolders()]).toEqual([1, []]);
});

test('reads in reverse take one pass', async () => {
  const { tape, starts } = tapeOf();
  for (let at = 399_000; at >= 0; at -= 1000) await collect(tape.range(at, at + 1000));
  expect(starts()).toBe(1);
  tape.close();
});

test('damage is met once, and what lies before it stays readable', async () => {
  const { tape, starts } = tapeOf((at) => {
    if (at === 200_000) throw new Error('damaged');
  });
  for (const at of [300_000, 250_000]) await expect(collect(tape.range(at, at + 1))).rejects.toThrow('damaged');
  expect(await collect(tape.range(5, 9))).toEqual(BYTES.subarray(5, 9));
  expect(starts()).toBe(1);
  tape.close();
});

test('a cancel is not remembered', async () => {
  const { tape, starts } = tapeOf(() => {
    if (starts() === 1) throw new Cancelled();
  });
  await expect(collect(tape.range(0, 4))).rejects.toThrow(Cancelled);
  expect(await collect(tape.range(0, 4))).toEqual(BYTES.subarray(0, 4));
});
