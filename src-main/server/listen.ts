import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo, Socket } from 'node:net';

import { errorCode } from '../base/index.ts';
import { LIMITS } from './limits.ts';
import type { Routes } from './routes.ts';

const NO_IPV6 = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'];
const TAKEN = ['EADDRINUSE', 'EACCES'];
/** A port that is free for IPv4 may be taken for IPv6. */
const TRIES = 5;

export interface Listening {
  port: number;
  /** Also ends every connection. */
  close(): Promise<void>;
}

async function listenAt(hosts: string[], port: number, routes: Routes): Promise<Listening> {
  const servers: http.Server[] = [];
  const sockets = new Map<Socket, string | undefined>();
  const close = async (): Promise<void> => {
    const closed = servers.map((server) => new Promise((resolve) => server.close(resolve)));
    for (const socket of sockets.keys()) socket.destroy();
    await Promise.all(closed);
  };
  const admit = (socket: Socket): void => {
    const { remoteAddress } = socket;
    const others = [...sockets.values()].filter((address) => address === remoteAddress).length;
    if (others >= LIMITS.connections || sockets.size >= 4 * LIMITS.connections) return void socket.destroy();
    sockets.set(socket, remoteAddress);
    socket.on('close', () => sockets.delete(socket));
  };

  for (const host of hosts) {
    const timeout = LIMITS.timeoutMs;
    const server = http
      .createServer({ headersTimeout: timeout, requestTimeout: timeout, connectionsCheckingInterval: timeout / 6 })
      .on('connection', admit)
      .on('request', (request, response) => void routes.serve(request, response))
      .on('upgrade', (request, socket, head) => routes.upgrade(request, socket, head));
    try {
      await once(server.listen({ host, port, ipv6Only: host.includes(':') }), 'listening');
    } catch (error) {
      if (host.includes(':') && NO_IPV6.includes(errorCode(error)!)) continue;
      await close();
      throw error;
    }
    // A connection that cannot be accepted, as when files run out, is no reason to end the app.
    servers.push(server.on('error', () => {}));
    port = (server.address() as AddressInfo).port;
  }
  return { port, close };
}

/** Listens on one port for IPv4 and IPv6: the one wanted, or else a free one. */
export async function listen(wanted: number, isOnLan: boolean, routes: Routes): Promise<Listening> {
  const hosts = isOnLan ? ['0.0.0.0', '::'] : ['127.0.0.1', '::1'];
  for (let tried = 0; ; tried++) {
    try {
      return await listenAt(hosts, tried === 0 ? wanted : 0, routes);
    } catch (error) {
      if (tried === TRIES || !TAKEN.includes(errorCode(error)!)) throw error;
    }
  }
}
