import { expect, test } from 'vitest';

import { codeOf, isTooLong, MAX_CODE_BYTES } from '../../src-renderer/labels/code.ts';

test('a code of any length has modules of 0.4 mm or more, and a quiet zone of four', () => {
  for (const length of [1, 14, 15, 60, 150, 251, 252, 287, 288, MAX_CODE_BYTES]) {
    const { modules, side, path } = codeOf('x'.repeat(length));
    expect(side / modules, `${length} bytes`).toBeGreaterThan(0.3999);
    const runs = [...path.matchAll(/M(\d+) (\d+)h(\d+)/g)].map((match) => match.slice(1).map(Number));
    const edges = runs.flatMap(([x, y, run]) => [x, y, x + run, y + 1]);
    expect([Math.min(...edges), modules - Math.max(...edges)]).toEqual([4, 4]);
  }
});

test('the limit is in bytes, and an empty script has no code', () => {
  expect(codeOf('é'.repeat(183))).toBeDefined();
  expect(isTooLong('é'.repeat(184))).toBe(true);
  expect(codeOf('é'.repeat(184))).toBeUndefined();
  expect(codeOf('')).toBeUndefined();
});
