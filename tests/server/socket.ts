import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';

import { WebSocket } from 'ws';

/** A plain WebSocket client. `call` gives the result, or throws the error. */
export async function connect(url, options = {}) {
  const socket = new WebSocket(url, options);
  const heard = [];
  const waiting = new Map();
  socket.on('message', (data) => {
    if (String(data) === 'pong') return;
    const message = JSON.parse(data);
    if (message.method) heard.push(message);
    else waiting.get(message.id)?.(message);
  });
  await once(socket, 'open');
  socket.on('error', () => {});
  return {
    socket,
    heard: (name) => heard.filter(({ method }) => method === name).map(({ params }) => params),
    async call(method, params) {
      const id = `call ${waiting.size}`;
      socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      const { result, error } = await new Promise((resolve) => waiting.set(id, resolve));
      if (error) throw Object.assign(new Error(error.message), { code: error.code });
      return result;
    },
  };
}

/** Unlike `fetch`, it sends the path and the headers just as they are given. */
export async function request({ host = '127.0.0.1', body, ...options }) {
  const sent = http.request({ host, method: body === undefined ? 'GET' : 'POST', agent: false, ...options });
  const [response] = await once(sent.on('error', () => {}).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

export const JSON_TYPE = { 'content-type': 'application/json' };
export const rpc = (method, params, id = 1) => JSON.stringify({ jsonrpc: '2.0', id, method, params });
