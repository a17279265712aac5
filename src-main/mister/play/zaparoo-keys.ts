import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Socket } from 'node:net';

import type { WebSocket } from 'ws';

import { JsonRpcClient } from '../../../src-shared/json-rpc-client.ts';
import { SerialQueue, UserError } from '../../base/index.ts';
import { DriveLost } from '../../journal/index.ts';
import type { Live } from '../device.ts';
import { zaparooNameOf } from './key-codes.ts';
import type { Keys } from './keys.ts';

const ZAPAROO_PORT = 7497;
const ANSWER_TIMEOUT_MS = 5000;
const BUTTON_NAMES: Record<string, string> = { east: 'a', south: 'b', north: 'x', west: 'y' };

async function openSocket(live: Live): Promise<WebSocket | undefined> {
  const stream = await live.connect(ZAPAROO_PORT).catch((error: unknown) => {
    if (error instanceof DriveLost) throw error;
  });
  if (!stream) return undefined;
  const { WebSocket } = await import('ws');
  const createConnection = (): Socket => stream as Socket;
  const socket = new WebSocket(`ws://localhost:${ZAPAROO_PORT}/api/v0.1`, { createConnection, maxPayload: 1 << 20 });
  // A close follows every error, and is dealt with.
  socket.on('error', () => {});
  try {
    await once(socket, 'open', { signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) });
    return socket;
  } catch {
    stream.destroy();
    return undefined;
  }
}

/** Sends keys through Zaparoo's API, or gives undefined if it does not answer. Only a WebSocket keeps a key held. */
export async function zaparooKeys(live: Live, deviceName: string): Promise<Keys | undefined> {
  const socket = await openSocket(live);
  if (!socket) return undefined;
  const failure = (problem: string): UserError => new UserError(`Zaparoo on ${deviceName} ${problem}.`);
  const queue = new SerialQueue();
  const client = new JsonRpcClient({
    send: (text) => socket.send(text),
    toError: (message) => failure(`refused: ${message.slice(0, 200)}`),
    timeout: { ms: ANSWER_TIMEOUT_MS, toError: () => failure('did not answer') },
    newId: randomUUID,
  });
  socket.on('close', () => client.close(failure('closed the connection')));
  socket.on('message', (data) => client.receive(String(data)));

  async function press(method: string, field: string, name: string, isDown: boolean): Promise<void> {
    await queue.run(() => client.call(method, { [field]: `{${isDown ? 'press' : 'release'}:${name}}` }));
  }

  return {
    through: 'Zaparoo',
    async key(code, isDown) {
      const name = zaparooNameOf(code);
      if (!name) throw new UserError(`Zaparoo has no name for the key with the code ${code}.`);
      await press('input.keyboard', 'keys', name, isDown);
    },
    button: (button, isDown) => press('input.gamepad', 'buttons', BUTTON_NAMES[button] ?? button, isDown),
    // Zaparoo lets go of a connection's keys when it ends.
    close: () => queue.run(() => socket.terminate()),
  };
}
