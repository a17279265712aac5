import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Socket } from 'node:net';

import type { WebSocket } from 'ws';

import { UserError } from '../../base/index.ts';
import { DriveLost } from '../../journal/index.ts';
import type { Live } from '../device.ts';
import { zaparooNameOf } from './key-codes.ts';
import type { Keys } from './keys.ts';

const ZAPAROO_PORT = 7497;
const PATIENCE = 5000;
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
    await once(socket, 'open', { signal: AbortSignal.timeout(PATIENCE) });
    return socket;
  } catch {
    stream.destroy();
    return undefined;
  }
}

function replyIn(data: unknown): { id?: unknown; error?: { message?: unknown } } {
  try {
    return JSON.parse(String(data)) ?? {};
  } catch {
    return {};
  }
}

/** Undefined if Zaparoo does not answer. Only over a WebSocket does it hold a key from one request to the next. */
export async function zaparooKeys(live: Live, deviceName: string): Promise<Keys | undefined> {
  const socket = await openSocket(live);
  if (!socket) return undefined;
  let waiting: { id: string; settle(problem?: string): void } | undefined;
  let turn: Promise<unknown> = Promise.resolve();
  socket.on('close', () => waiting?.settle('closed the connection'));
  socket.on('message', (data) => {
    const { id, error } = replyIn(data);
    if (waiting && id === waiting.id) waiting.settle(error ? `refused: ${String(error.message).slice(0, 200)}` : '');
  });

  const request = (method: string, params: object): Promise<void> =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => settle('did not answer'), PATIENCE);
      function settle(problem?: string): void {
        clearTimeout(timer);
        if (problem) reject(new UserError(`Zaparoo on ${deviceName} ${problem}.`));
        else resolve();
      }
      waiting = { id: randomUUID(), settle };
      if (socket.readyState !== socket.OPEN) return settle('closed the connection');
      socket.send(JSON.stringify({ jsonrpc: '2.0', id: waiting.id, method, params }));
    });

  function press(method: string, field: string, name: string, isDown: boolean): Promise<void> {
    const sent = turn.then(() => request(method, { [field]: `{${isDown ? 'press' : 'release'}:${name}}` }));
    turn = sent.catch(() => {});
    return sent;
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
    close: () => turn.then(() => socket.terminate()),
  };
}
