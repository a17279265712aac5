// Runs inside a network namespace that leads nowhere, and prints what a phone on that network would find.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

import Bonjour from 'bonjour-service';

import { connect, JSON_TYPE, request, rpc } from './socket.ts';

const [cli, home] = process.argv.slice(2);
const host = '192.0.2.1';
const port = 7497;
const key = 'a long secret';

if (Object.keys(os.networkInterfaces()).length > 0) throw new Error('This needs an empty network namespace.');
for (const line of [
  'link set lo up',
  'link add near type veth peer name far',
  `address add ${host}/24 dev near`,
  'link set far up',
  'link set near up',
  'route add default dev near',
])
  execFileSync('ip', line.split(' '));

const bonjour = new Bonjour();
const browser = bonjour.find({ type: 'zaparoo' });
const statusOf = (options) =>
  request({ host, port, ...options }).then(
    ({ status }) => status,
    ({ code }) => code,
  );

async function serving(args, visit) {
  const child = spawn(process.execPath, [cli, 'serve', ...args], { env: { ...process.env, CARTWRIGHT_HOME: home } });
  const exited = once(child, 'exit');
  try {
    await once(child.stdout, 'data', { signal: AbortSignal.timeout(30_000) });
    return await visit();
  } finally {
    child.kill();
    await exited;
  }
}

fs.mkdirSync(home, { recursive: true });
fs.writeFileSync(path.join(home, 'settings.toml'), `[api]\nkey = "${key}"\n`);
const withKey = `/run/**stop?key=${encodeURIComponent(key)}`;
const shut = await serving([], async () => {
  // Two other services are announced and heard, one after the other. The server's would have come by then.
  for (const type of ['first', 'second']) {
    bonjour.publish({ name: type, type, port: 9 });
    await once(bonjour.find({ type }), 'up', { signal: AbortSignal.timeout(60_000) });
  }
  return { withKey: await statusOf({ path: withKey }), announced: browser.services.length };
});

const found = once(browser, 'up', { signal: AbortSignal.timeout(60_000) });
const open = await serving(['--lan'], async () => {
  const [{ port: announcedPort, txt, addresses }] = await found;
  const app = await connect(`ws://${host}:${port}/api/v0.1?key=${encodeURIComponent(key)}`, {
    origin: 'capacitor://localhost',
  });
  const seen = {
    service: { port: announcedPort, txt, addresses },
    app: await app.call('health'),
    scanned: await statusOf({ path: withKey, headers: { 'user-agent': 'Mozilla/5.0 (iPhone) AppleWebKit/605.1.15' } }),
    bearer: await statusOf({
      path: '/api',
      body: rpc('health'),
      headers: { ...JSON_TYPE, authorization: `Bearer ${key}` },
    }),
    noKey: await statusOf({ path: '/run/**stop' }),
    noKeyAsLocalhost: await statusOf({ path: '/run/**stop', headers: { host: 'localhost' } }),
    noKeySocket: await connect(`ws://${host}:${port}/api`).catch(({ message }) => message),
    rebound: await statusOf({ host: '127.0.0.1', path: '/run/**stop', headers: { host: 'rebound.test' } }),
    guesses: [],
  };
  for (let left = 12; left > 0; left--) seen.guesses.push(await statusOf({ path: `/run/**stop?key=${left}` }));
  return { ...seen, local: await statusOf({ host: '127.0.0.1', path: '/run/**stop' }) };
});
for (let left = 100; left > 0 && browser.services.length > 0; left--) await pause(50);
console.log(JSON.stringify({ shut, open, announcedAfter: browser.services.length }));
bonjour.destroy();
