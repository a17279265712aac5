import { onTestFinished } from 'vitest';

import { ApiServer } from '../../src-main/server/index.ts';
import { runtime } from '../support/runtime.ts';
import { connect, JSON_TYPE, request } from './socket.ts';

/** A runtime with its API on a free port, and a client of that. Prompts wait for an answer. */
export async function api(files = {}, settings = {}) {
  const made = await runtime(files);
  made.runtime.removeAllListeners('prompt');
  made.box.changeSettings({ api: { port: 0, ...settings } });
  const statuses = [];
  const server = new ApiServer(made.runtime, { onStatus: (status) => statuses.push(status) });
  onTestFinished(() => server.close());
  await server.start();
  const { port } = server.status;
  const open = (options) => connect(`ws://127.0.0.1:${server.status.port}/api/v0.1`, options);
  return {
    ...made,
    ...(await open()),
    server,
    statuses,
    port,
    open,
    get: (path, headers) => request({ port, path, headers }),
    post: (body, headers = JSON_TYPE, path = '/api/v0.1') => request({ port, path, headers, body }),
  };
}
