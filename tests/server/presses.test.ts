import { EventEmitter } from 'node:events';

import { expect, it } from 'vitest';

import { pressMethods } from '../../src-main/server/methods/presses.ts';
import { newPressCounter } from '../../src-renderer/input/presses.ts';

function listening() {
  const runtime = Object.assign(new EventEmitter(), { ui: { hasWindow: true } });
  const method = pressMethods(runtime)['input.wait'];
  const wait = (params, caller) => method(params, { address: '127.0.0.1', signal: AbortSignal.any([]), ...caller });
  return { wait, press: () => runtime.emit('pressed') };
}

it('misses no press between two calls', async () => {
  const { wait, press } = listening();
  const first = wait({});
  press();
  expect(await first).toEqual({ count: 1 });
  press();
  press();
  expect(await wait({ after: 1 })).toEqual({ count: 3 });
  expect(await wait({ timeout: 0 })).toEqual({ count: 3 });
});

it('tells only this machine, and forgets a caller that has gone', async () => {
  const { wait } = listening();
  await expect(wait({}, { address: '192.0.2.1' })).rejects.toThrow('only to programs on this machine');
  const gone = new AbortController();
  const waiting = Array.from({ length: 64 }, () => wait({}, { signal: AbortSignal.any([gone.signal]) }));
  await expect(wait({ timeout: 0 })).rejects.toThrow('64 calls are waiting');
  gone.abort();
  await Promise.all(waiting);
  expect(await wait({ timeout: 0 })).toEqual({ count: 0 });
});

it('counts a held button or a pushed stick once, for each pad', () => {
  const count = newPressCounter();
  const pad = (held, x = 0) => ({ held: new Set(held), axes: [x, 0] });
  const readings = [[pad(['south'], 0.2)], [pad(['south'])], [pad(['south'], 1), pad(['south'])], [], [pad(['south'])]];
  expect(readings.map(count)).toEqual([1, 0, 2, 0, 1]);
});
