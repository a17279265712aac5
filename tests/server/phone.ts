import { once } from 'node:events';

import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

import { connect, JSON_TYPE, request } from './socket.ts';

export const offerCode = (port, code, name = 'Phone', headers = {}) =>
  request({ port, path: '/phone/pair', headers: { ...JSON_TYPE, ...headers }, body: JSON.stringify({ code, name }) });

export const newCode = async (server) => new URL((await server.invite()).links[0]).hash.slice(1);

/** Connects as the page does, which speaks all the time until it is told to `fallSilent`. */
export async function phoneWith(port, key) {
  const phone = await connect(`ws://127.0.0.1:${port}/phone/socket`, ['cartwright', key]);
  const beat = setInterval(() => phone.socket.send('ping'), 500);
  onTestFinished(() => clearInterval(beat));
  const closed = new Promise((resolve) => phone.socket.on('close', resolve));
  return { ...phone, key, closed, fallSilent: () => clearInterval(beat) };
}

export async function pairedPhone(server, name) {
  const { port } = server.status;
  return phoneWith(port, JSON.parse((await offerCode(port, await newCode(server), name)).text).key);
}

/** The close code with which a key is turned away. */
export async function closeCodeFor(port, key, options) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/phone/socket`, ['cartwright', key], options);
  return (await once(socket, 'close'))[0];
}
