import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';

import { runInApp } from '../../src-main/cli/client.ts';
import { connect } from '../server/socket.ts';
import { expect, test } from './fixture.ts';

async function open(ui, options) {
  ui.writeSettings({ top: '[api]\nport = 0' });
  await ui.start(options);
  const status = async () => (await ui.page.evaluate(() => window.cartwright.call('apiStatus'))).value;
  await expect.poll(async () => (await status())?.port).toBeGreaterThan(0);
  const { port } = await status();
  return { port, ...(await connect(`ws://127.0.0.1:${port}/api/v0.1`)) };
}

/** Serves an empty page, and lists all that it is asked. */
async function site() {
  const asked = [];
  const server = http.createServer(async (request, response) => {
    asked.push(`${request.url} ${await text(request)}`);
    const to = new URL(request.url, 'http://site').searchParams.get('to');
    response.writeHead(to ? 302 : 200, { 'content-type': 'text/html', ...(to && { location: to }) });
    response.end('<!doctype html><meta name="referrer" content="no-referrer"><body>');
  });
  server.on('upgrade', (request, socket) => (asked.push(request.url), socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { asked, port: server.address().port, close: () => server.close().closeAllConnections() };
}

test('a plain WebSocket client launches and works a game', async ({ ui }) => {
  const { call, heard } = await open(ui);
  await expect.poll(async () => (await call('media.search', { query: 'cartwheel' })).total).toBe(1);
  const [game] = (await call('media.search', { query: 'cartwheel' })).results;
  await call('run', game.zapScript);
  await expect.poll(() => heard('media.started')).toMatchObject([{ mediaName: 'Cartwheel', mediaPath: game.path }]);
  await ui.page.waitForFunction(() => document.querySelector('iframe')?.contentWindow.core?.frames > 10);

  const shot = await call('screenshot');
  expect(Buffer.from(shot.data, 'base64')).toEqual(fs.readFileSync(shot.path));
  expect([path.extname(shot.path), shot.size]).toEqual(['.png', fs.statSync(shot.path).size]);

  // Keys and buttons go to the game, never to the question that stands over it.
  const web = await site();
  const asking = runInApp(ui.home, `**http.get:http://127.0.0.1:${web.port}/`);
  const question = ui.page.getByRole('dialog').or(ui.page.getByRole('alertdialog'));
  await expect(question).toContainText('127.0.0.1');
  await expect(ui.button('Allow once')).toBeEnabled();
  await call('input.gamepad', { buttons: '{right}{a}{b}{left}{a}{start}' });
  await call('input.keyboard', { keys: '{tab}{enter}{right}{space}' });
  await expect(question).toBeVisible();
  await call('stop');
  expect((await asking).problem).toBeDefined();
  expect(web.asked).toEqual([]);
  web.close();
  expect(heard('media.stopped')).toMatchObject([{ mediaName: 'Cartwheel', launcherId: 'builtin' }]);
});

/** Every way in which a page can send a request. Each names itself in the script that it tries to run. */
async function attempts(target) {
  const url = (way) => `http://${target}/run/**echo:${way}`;
  const body = (way) => JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'run', params: `**echo:${way}` });
  const add = (tag, fields) => document.body.appendChild(Object.assign(document.createElement(tag), fields));
  const settled = (thing) => new Promise((resolve) => (thing.onload = thing.onerror = resolve));
  const framed = (name, go) => {
    const frame = add('iframe', { name });
    return Promise.all([settled(frame), go()]);
  };
  const socket = new WebSocket(`ws://${target}/api?socket`);
  socket.onopen = () => socket.send(body('socket'));
  await Promise.allSettled([
    fetch(url('fetch')),
    fetch(url('blind'), { mode: 'no-cors' }),
    fetch(`http://${target}/api`, { method: 'POST', mode: 'no-cors', body: body('post') }),
    fetch(`http://${target}/api?json`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: body('json'),
    }),
    settled(add('img', { src: url('img') })),
    settled(add('script', { src: url('script') })),
    settled(add('link', { rel: 'stylesheet', href: url('style') })),
    settled(add('link', { rel: 'prefetch', href: url('prefetch') })),
    settled(add('iframe', { src: url('frame') })),
    framed('form', () => add('form', { action: url('form'), target: 'form' }).submit()),
    new Promise((resolve) => (socket.onmessage = socket.onclose = resolve)),
  ]);
}
const WAYS = ['fetch', 'blind', 'post', 'json', 'img', 'script', 'style', 'prefetch', 'frame', 'form', 'socket'];
const NAVIGATIONS = {
  link: (href) =>
    document.body.appendChild(Object.assign(document.createElement('a'), { href, rel: 'noreferrer' })).click(),
  location: (href) => void (location.href = href),
  redirect: (href) => void (location.href = `/?to=${encodeURIComponent(href)}`),
};

test('a web page cannot call it, and a typed address can', async ({ ui }) => {
  const { port, heard, call } = await open(ui, { args: ['--host-resolver-rules=MAP rebound.test 127.0.0.1'] });
  const home = await site();
  const control = await site();
  const [page] = await Promise.all([
    ui.app.waitForEvent('window'),
    ui.app.evaluate(({ BrowserWindow }, url) => {
      globalThis.browser = new BrowserWindow({ webPreferences: { partition: 'browser' } });
      return globalThis.browser.loadURL(url);
    }, `http://localhost:${home.port}/`),
  ]);
  const type = (url) => ui.app.evaluate((_, url) => globalThis.browser.loadURL(url), url);

  async function tryAll(target) {
    await page.goto(`http://localhost:${home.port}/`);
    await page.evaluate(attempts, target);
    for (const [way, go] of Object.entries(NAVIGATIONS)) {
      await page.goto(`http://localhost:${home.port}/`);
      const url = `http://${target}/run/**echo:${way}`;
      await Promise.all([page.waitForURL((now) => now.href === new URL(url).href), page.evaluate(go, url)]);
    }
  }

  for (const host of ['127.0.0.1', 'localhost', '0.0.0.0', '[::ffff:127.0.0.1]', 'rebound.test']) {
    // A server with no guard shows that each attempt does arrive.
    await tryAll(`${host}:${control.port}`);
    const asked = control.asked.splice(0).join('\n');
    expect(
      [...WAYS, ...Object.keys(NAVIGATIONS)].filter((way) => !asked.includes(way)),
      host,
    ).toEqual([]);
    await tryAll(`${host}:${port}`);
    await expect(page.locator('body')).toContainText(/A web page may not|answers only as localhost/);
  }
  await call('health');
  expect(heard('tokens.added')).toEqual([]);

  await type(
    `http://localhost:${home.port}/?to=${encodeURIComponent(`http://localhost:${port}/run/**echo:redirected`)}`,
  );
  await expect(page.getByText('**echo:redirected')).toBeVisible();
  await type(`http://localhost:${port}/run/**echo:typed`);
  await page.getByRole('link', { name: 'Run it' }).click();
  await expect.poll(() => heard('tokens.added')).toMatchObject([{ text: '**echo:typed' }]);
  await ui.app.evaluate(() => globalThis.browser.destroy());
  for (const one of [home, control]) one.close();
});
