import { randomInt } from 'node:crypto';

/** Yields the items in random order, lazily, so that taking the first of many costs one draw. */
export function* shuffled<T>(items: readonly T[]): Generator<T> {
  const left = [...items];
  while (left.length > 0) {
    const at = randomInt(left.length);
    yield left[at]!;
    left[at] = left.at(-1)!;
    left.pop();
  }
}
