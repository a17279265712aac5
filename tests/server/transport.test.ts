import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import os from 'node:os';

import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import manifest from '../../package.json' with { type: 'json' };
import { LIMITS } from '../../src-main/server/limits.ts';
import { Rpc } from '../../src-main/server/rpc.ts';
import { roms } from '../library/games.ts';
import { webServer } from '../support/servers.ts';
import { api } from './api.ts';
import { connect, JSON_TYPE, request, rpc } from './socket.ts';

const hasIpv6 = Object.values(os.networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'));
const TYPED = { 'sec-fetch-site': 'none', 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': 'document' };
const CHROME = 'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36';

it('answers on every endpoint, by WebSocket and by POST', async () => {
  const { port, post, socket } = await api();
  for (const path of ['/api', '/api/', '/api/v0', '/api/v0.1']) {
    const { call } = await connect(`ws://localhost:${port}${path}`);
    expect(await call('version')).toEqual({ version: manifest.version, platform: expect.any(String) });
    const { text } = await post(rpc('health', undefined, 'a'), JSON_TYPE, path);
    expect(JSON.parse(text)).toEqual({ jsonrpc: '2.0', id: 'a', result: { status: 'ok' } });
  }
  socket.send('ping');
  expect(String((await once(socket, 'message'))[0])).toBe('pong');
  await expect(connect(`ws://127.0.0.1:${port}/api/v9`)).rejects.toThrow('404');
});

it.skipIf(!hasIpv6)('answers on the IPv6 loopback too', async () => {
  const { port } = await api();
  expect(await (await connect(`ws://[::1]:${port}/api`)).call('health')).toEqual({ status: 'ok' });
});

it('follows JSON-RPC 2.0 in its errors, batches and notifications', async () => {
  const { post } = await api();
  const answer = async (body) => JSON.parse((await post(body)).text);
  expect(await answer('{"jsonrpc"')).toMatchObject({ id: null, error: { code: -32700 } });
  expect(await answer('{"id":4,"method":"health"}')).toMatchObject({ id: 4, error: { code: -32600 } });
  expect(await answer('[]')).toMatchObject({ id: null, error: { code: -32600 } });
  expect((await answer(rpc('helth'))).error).toEqual({ code: -32601, message: expect.stringContaining('"health"') });
  expect((await answer(rpc('constructor'))).error.code).toBe(-32601);
  expect((await answer(rpc('mappings.delete', {}))).error).toEqual({
    code: -32602,
    message: 'The params of mappings.delete: "id" is missing.',
  });
  const silent = '{"jsonrpc":"2.0","method":"health"}';
  expect(await post(silent)).toMatchObject({ status: 204, text: '' });
  expect(await answer(`[${rpc('stop', null, 0)},${silent},7]`)).toMatchObject([
    { id: 0, result: null },
    { id: null, error: { code: -32600 } },
  ]);
});

it('answers any text with nothing or with JSON-RPC', async () => {
  const request = fc.record({ jsonrpc: fc.constant('2.0'), id: fc.jsonValue(), method: fc.constantFrom('a', 'b', 3) });
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    fc.oneof(request, fc.array(request)).map((one) => JSON.stringify(one)),
  );
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const answer = await new Rpc({ a: () => undefined }).answer(text, { address: '' });
      for (const one of [JSON.parse(answer ?? '[]')].flat())
        expect(Object.keys(one).join()).toMatch(/^jsonrpc,id,(result|error)$/);
    }),
  );
});

it('runs what follows /run/, decoded once', async () => {
  const { get, log, port, call } = await api(roms('roms/nes/Été 100%25 (JP).nes'));
  for (const start of ['/run/', '/r/', '/l/']) {
    const answer = await get(`${start}nes/%C3%89t%C3%A9%20100%2525%20%28JP%29.nes?utm=1`);
    expect(answer).toMatchObject({ status: 200, text: expect.stringMatching(/^(Started Été|Running)/) });
    await expect.poll(() => log.splice(0), { timeout: 30_000 }).toContain('play nes/Été 100%25 (JP).nes');
  }
  await get('/run/**echo:a/../b\\c');
  expect((await call('tokens')).last.text).toBe('**echo:a/../b\\c');
  expect((await get('/run/**<script>')).headers['content-type']).toMatch(/^text\/plain/);
  expect([(await get('/run/%zz')).status, (await get('/run/')).status, (await get('/')).status]).toEqual([
    400, 400, 404,
  ]);
  expect((await request({ port, method: 'HEAD', path: '/run/**stop' })).status).toBe(405);
});

it('streams notifications as server-sent events', async () => {
  const { port, call } = await api();
  const [response] = await once(http.get({ host: '127.0.0.1', port, path: '/api/v0.1/events' }), 'response');
  response.on('error', () => {});
  expect(response.headers['content-type']).toBe('text/event-stream');
  const [[chunk]] = await Promise.all([once(response, 'data'), call('run', '**echo:two\nlines')]);
  expect(JSON.parse(/^data: (.*)\n\n$/.exec(chunk)[1])).toMatchObject({
    method: 'tokens.added',
    params: { text: '**echo:two\nlines' },
  });
});

it('hears programs and typed addresses, and nothing that a page could have sent', async () => {
  const { get, post, open, port, runtime } = await api();
  for (const headers of [
    { host: `rebound.test:${port}` },
    { host: `localhost.rebound.test:${port}` },
    { host: `127.0.0.1.rebound.test:${port}` },
    { host: `0.0.0.0:${port}` },
    { host: `[::ffff:7f00:1]:${port}` },
    { origin: 'null' },
    { origin: 'http://localhost:3000' },
    { referer: 'http://localhost:3000/' },
    { 'user-agent': CHROME },
    ...['cross-site', 'same-site', 'same-origin'].map((site) => ({ ...TYPED, 'sec-fetch-site': site })),
    { ...TYPED, 'sec-fetch-dest': 'iframe' },
    { ...TYPED, 'sec-purpose': 'prefetch;prerender' },
  ]) {
    expect((await get('/run/**stop', headers)).status, JSON.stringify(headers)).toBe(403);
    expect((await get('/api/events', headers)).status).toBe(403);
    expect((await post(rpc('run', '**stop'), { ...JSON_TYPE, ...headers })).status).toBe(403);
    await expect(open({ headers })).rejects.toThrow('403');
  }
  expect((await post(rpc('run', '**stop'), { 'content-type': 'text/plain' })).status).toBe(415);
  const asked = await get('/run/**echo:%3Cb%3E', { ...TYPED, 'user-agent': CHROME });
  expect(asked.text).toContain('**echo:&#60;b&#62;');
  const [query] = /\?confirm=\w+/.exec(asked.text);
  const clicked = { ...TYPED, 'sec-fetch-site': 'cross-site' };
  expect((await get(`/run/**stop${query}`, clicked)).status).toBe(403);
  expect(runtime.tokens.last).toBeUndefined();
  await get(`/run/**echo:%3Cb%3E${query}`, clicked);
  expect(runtime.tokens.last.text).toBe('**echo:<b>');

  const powerShell = { 'user-agent': 'Mozilla/5.0 (Windows NT 10.0; en-US) WindowsPowerShell/5.1' };
  expect((await get('/run/**stop', powerShell)).text).toBe('Done.\n');
  expect((await fetch(`http://127.0.0.1:${port}/run/**stop`)).status).toBe(200);
  expect(await (await open({ origin: `http://127.0.0.1:${port}` })).call('health')).toEqual({ status: 'ok' });
});

it('refuses what is too large, too long or too deep, and goes on', async () => {
  const { post, open, call } = await api();
  const large = rpc('health', 'x'.repeat(LIMITS.messageBytes));
  expect((await post(large, { ...JSON_TYPE, connection: 'keep-alive' })).status).toBe(413);
  expect((await post(large, { ...JSON_TYPE, connection: 'keep-alive', 'transfer-encoding': 'chunked' })).status).toBe(
    413,
  );
  const { socket } = await open();
  socket.send(large);
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect((await post(`[${Array(LIMITS.batch + 1).fill(rpc('health'))}]`)).text).toContain('A batch has');
  const deep = '['.repeat(200_000) + ']'.repeat(200_000);
  for (const method of ['run', 'media.search', 'settings.update']) {
    const { text } = await post(
      `{"jsonrpc":"2.0","id":1,"method":"${method}","params":{"text":${deep},"tags":${deep}}}`,
    );
    expect(JSON.parse(text).error.message.length).toBeLessThan(200);
  }
  expect(await call('health')).toEqual({ status: 'ok' });
});

it('limits clients and their rate', async () => {
  const { open, get, call } = await api();
  const others = await Promise.all(Array.from({ length: LIMITS.listeners - 1 }, () => open()));
  await expect(open()).rejects.toThrow('503');
  expect((await get('/api/events')).status).toBe(503);
  others[0].socket.close();
  await expect.poll(() => open().then(Boolean, () => false)).toBe(true);

  const calls = await Promise.allSettled(Array.from({ length: 5000 }, () => call('health')));
  expect(calls.slice(0, LIMITS.callsAtOnce).every(({ status }) => status === 'fulfilled')).toBe(true);
  expect(calls.find(({ reason }) => reason).reason.message).toContain('calls a second');
  await expect.poll(() => call('health').catch(() => {})).toEqual({ status: 'ok' });
});

it('drops a client that does not read, and serves the others', async () => {
  const { port, runtime, open, heard } = await api();
  const sleeper = await open();
  sleeper.socket.pause();
  const stream = net.connect(port, '127.0.0.1').on('error', () => {});
  stream.write(`GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  await once(stream, 'data');
  stream.pause();
  const token = { type: '', uid: '', text: 'x'.repeat(1 << 20), data: '', time: 0 };
  for (let sent = 1; sent <= 30; sent++) {
    runtime.emit('token', token);
    await expect.poll(() => heard('tokens.added').length, { interval: 2, timeout: 30_000 }).toBe(sent);
  }
  sleeper.socket.resume();
  await Promise.all([once(sleeper.socket, 'close'), new Promise((resolve) => stream.resume().on('close', resolve))]);
  expect(sleeper.heard('tokens.added').length).toBeLessThan(30);
});

it('takes a free port when its own is taken, and follows the settings', async () => {
  const taken = Number((await webServer()).host.split(':')[1]);
  const { server, runtime, socket, statuses } = await api({}, { port: taken });
  expect(server.status.port).not.toBe(taken);
  expect(server.status.problem).toContain(`Port ${taken} is taken`);

  const change = (api) =>
    runtime.saveSettings({ ...runtime.settings.read(), api: { lan: false, key: '', port: 0, ...api } });
  await Promise.all([change({ enabled: false }), once(socket, 'close')]);
  await expect.poll(() => statuses.at(-1)).toEqual({ lanAddresses: [] });
  await change({ enabled: true, lan: true, key: ' ' });
  await expect.poll(() => statuses.at(-1).problem).toContain('until the API has a key');
  expect((await request({ port: server.status.port, path: '/run/**stop?key=', headers: { host: 'pc' } })).status).toBe(
    403,
  );
});
