import type { ServerResponse } from 'node:http';

import type { WebSocket } from 'ws';

import { HeldInputs } from '../zapscript/index.ts';
import { isLoopback } from './access-control.ts';
import { LIMITS } from './limits.ts';
import type { Rpc } from './rpc.ts';

interface Listener {
  isLocal: boolean;
  send(text: string): void;
  /** Drops the client if it has stopped answering. */
  check(): void;
}

/** The clients that stay connected, and so hear notifications. One that does not read is dropped. */
export class Subscribers {
  readonly #listeners = new Set<Listener>();
  readonly #timer = setInterval(() => this.#listeners.forEach(({ check }) => check()), LIMITS.timeoutMs).unref();

  hasRoomFor(address: string): boolean {
    return [...this.#listeners].filter(({ isLocal }) => isLocal === isLoopback(address)).length < LIMITS.listeners;
  }

  broadcast(text: string): void {
    for (const { send } of this.#listeners) send(text);
  }

  addSocket(socket: WebSocket, address: string, rpc: Rpc): void {
    const gone = new AbortController();
    const heldInputs = new HeldInputs();
    let isAlive = true;
    const keepsUp = (): boolean => {
      const isReading = socket.bufferedAmount <= LIMITS.backlogBytes;
      if (!isReading) socket.terminate();
      return isReading;
    };
    const listener: Listener = {
      isLocal: isLoopback(address),
      send: (text) => keepsUp() && socket.send(text),
      check() {
        if (isAlive) socket.ping();
        else socket.terminate();
        isAlive = false;
      },
    };
    this.#listeners.add(listener);
    socket
      // The library closes the socket, with the code that says why.
      .on('error', () => {})
      .on('ping', keepsUp)
      .on('pong', () => (isAlive = true))
      .on('message', async (data) => {
        isAlive = true;
        const text = String(data);
        const answer = text === 'ping' ? 'pong' : await rpc.answer(text, { address, heldInputs, signal: gone.signal });
        if (answer) listener.send(answer);
      })
      .on('close', () => {
        this.#listeners.delete(listener);
        gone.abort();
        void heldInputs.releaseAll();
      });
  }

  /** Adds a client of server-sent events. */
  addStream(response: ServerResponse, address: string): void {
    const write = (text: string): unknown =>
      response.writableLength > LIMITS.backlogBytes ? response.destroy() : response.write(text);
    const listener: Listener = {
      isLocal: isLoopback(address),
      send: (text) => write(`data: ${text}\n\n`),
      check: () => write(':\n\n'),
    };
    this.#listeners.add(listener);
    response.on('close', () => this.#listeners.delete(listener));
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  }

  close(): void {
    clearInterval(this.#timer);
  }
}
