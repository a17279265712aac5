import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';

import { errorCode, UserError } from '../../base/index.ts';
import type { Client } from './connection.ts';

export const MAX_SOCKETS = 64;
/** Each way, for each socket. */
const BUFFER_BYTES = 16 * 1024;
/** For a socket that has not spoken yet, or has had its answer. Real time, because the board has no part in it. */
const IDLE_TIMEOUT_MS = 30_000;

interface Board {
  connect(client: Client): void;
  explain(reason: string): string;
}

class SocketClient implements Client {
  readonly #socket: Socket;
  readonly #board: Board;
  #unsent: Buffer = Buffer.alloc(0);
  #hasAnswer = false;
  #isFinished = false;

  constructor(socket: Socket, board: Board) {
    this.#socket = socket;
    this.#board = board;
    socket.setTimeout(IDLE_TIMEOUT_MS);
    socket.on('timeout', () => socket.destroy());
    // It is destroyed by then, which `isGone` reports.
    socket.on('error', () => {});
    socket.on('data', (bytes: Buffer) => {
      if (this.#isFinished) return;
      this.#unsent = Buffer.concat([this.#unsent, bytes]);
      if (this.#unsent.length >= BUFFER_BYTES) socket.pause();
    });
    // Browsers open sockets that they may never use, so the board hears of one only when it speaks.
    socket.once('data', () => {
      socket.setTimeout(0);
      board.connect(this);
    });
    socket.on('end', () => socket.bytesRead === 0 && socket.destroy());
  }

  get hasEnded(): boolean {
    return this.#socket.readableEnded && this.#unsent.length === 0;
  }

  get isGone(): boolean {
    return this.#socket.destroyed;
  }

  get room(): number {
    return BUFFER_BYTES - this.#socket.writableLength;
  }

  take(most: number): Uint8Array {
    const bytes = this.#unsent.subarray(0, most);
    this.#unsent = this.#unsent.subarray(most);
    if (this.#unsent.length < BUFFER_BYTES) this.#socket.resume();
    return bytes;
  }

  give(bytes: Uint8Array): void {
    this.#hasAnswer = true;
    if (!this.isGone) this.#socket.write(bytes);
  }

  end(): void {
    if (this.isGone) return;
    this.#isFinished = true;
    // Closing with input unread would reset the socket, and lose the end of the answer.
    this.#socket.resume().setTimeout(IDLE_TIMEOUT_MS).end();
  }

  fail(reason: string): void {
    if (this.isGone) return;
    // A page has no other way to say that it was cut short.
    if (this.#hasAnswer) return void this.#socket.resetAndDestroy();
    const headers = 'Content-Type: text/plain; charset=utf-8\r\nConnection: close';
    this.#socket.write(`HTTP/1.0 502 Bad Gateway\r\n${headers}\r\n\r\n${this.#board.explain(reason)}\n`);
    this.end();
  }
}

/** Listens on 127.0.0.1 until `signal` aborts, and returns the port. This is the network's only real socket. */
export async function listen(port: number, board: Board, signal: AbortSignal): Promise<number> {
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) {
    throw new UserError(`${port} is not a port. Give a number up to 65535, or 0 for any free port.`);
  }
  const sockets = new Set<Socket>();
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    new SocketClient(socket, board);
  });
  server.maxConnections = MAX_SOCKETS;
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const code = errorCode(error);
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new UserError(`Port ${port} on 127.0.0.1 ${cause}. Choose another, or 0 for any free port.`);
  }
  // A failed accept loses that one caller, and must not stop the board.
  server.on('error', () => {});
  const opened = (server.address() as AddressInfo).port;
  const close = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  if (signal.aborted) close();
  else signal.addEventListener('abort', close);
  return opened;
}
