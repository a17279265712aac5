import * as fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';

import { JsonRpcClient } from '../../src-shared/json-rpc-client.ts';

function connect(options = {}) {
  const sent = [];
  const client = new JsonRpcClient({
    send: (text) => sent.push(JSON.parse(text)),
    toError: (message) => new Error(`refused: ${message}`),
    ...options,
  });
  return { client, sent, reply: (message) => client.receive(JSON.stringify(message)) };
}

it('gives each call its own answer, in whatever order they come', async () => {
  const onNotification = vi.fn();
  const { client, sent, reply } = connect({ onNotification });
  const first = client.call('a', { n: 1 });
  const second = client.call('b');
  expect(sent).toEqual([
    { jsonrpc: '2.0', id: 1, method: 'a', params: { n: 1 } },
    { jsonrpc: '2.0', id: 2, method: 'b' },
  ]);
  reply({ method: 'media.started' });
  reply({ id: 2, error: { message: 'busy' } });
  reply({ id: 1, result: 'one' });
  await expect(second).rejects.toThrow('refused: busy');
  expect(await first).toBe('one');
  expect(onNotification.mock.calls).toEqual([['media.started']]);
});

it('fails the pending calls on an error that has no id', async () => {
  const { client, reply } = connect();
  const call = client.call('a');
  reply({ id: null, error: { message: 'not JSON' } });
  await expect(call).rejects.toThrow('refused: not JSON');
});

it('fails pending and later calls with the first reason for closing', async () => {
  const { client, sent } = connect();
  const call = client.call('a');
  client.close(new Error('first'));
  client.close(new Error('second'));
  await expect(call).rejects.toThrow('first');
  await expect(client.call('b')).rejects.toThrow('first');
  expect(sent).toHaveLength(1);
});

it('times a call out, and does not take its late answer for that of the next', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { client, reply } = connect({ timeout: { ms: 5000, toError: () => new Error('no answer') } });
  const late = client.call('a');
  vi.advanceTimersByTime(5000);
  await expect(late).rejects.toThrow('no answer');
  const next = client.call('b');
  reply({ id: 1, error: { message: 'late' } });
  reply({ id: 2, result: 'two' });
  expect(await next).toBe('two');
  expect(vi.getTimerCount()).toBe(0);
});

it('ignores any other message', async () => {
  const { client, reply } = connect({ newId: () => 'mine' });
  const call = client.call('a');
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json()), (text) => client.receive(text)),
    { seed: 1 },
  );
  reply({ id: 'mine', result: 1 });
  expect(await call).toBe(1);
});
