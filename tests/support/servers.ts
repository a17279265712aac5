import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';

import { expect, onTestFinished } from 'vitest';

import { temporaryFolder, writeFiles } from './collection.ts';

/** Starts an HTTP server on loopback. It lists what it was asked in `requests`. */
export async function webServer(answer = (request, response) => response.end('bytes of a game')) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({
      method,
      url,
      type: headers['content-type'],
      auth: headers.authorization,
      body: await text(request),
    });
    answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}

export const canRunSamba = process.getuid?.() === 0 && fs.existsSync('/usr/sbin/smbd');

const listens = (port) =>
  new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });

/** Starts Samba on loopback, sharing `files` with guests as Games, and with root and the password "pass word" as Private. */
export async function sambaServer(files) {
  const folder = temporaryFolder();
  writeFiles(path.join(folder, 'share'), files);
  const free = net.createServer().listen(0, '127.0.0.1');
  await once(free, 'listening');
  const { port } = free.address();
  await once(free.close(), 'close');
  const places = [
    'lock directory',
    'state directory',
    'cache directory',
    'pid directory',
    'private dir',
    'ncalrpc dir',
  ];
  const config = path.join(folder, 'smb.conf');
  const lines = [
    '[global]',
    'interfaces = 127.0.0.1',
    'bind interfaces only = yes',
    `smb ports = ${port}`,
    'disable netbios = yes',
    'load printers = no',
    'map to guest = Bad User',
    'guest account = root',
    `log file = ${folder}/log`,
    ...places.map((place) => `${place} = ${folder}/${place.split(' ')[0]}`),
    '[Games]',
    `path = ${folder}/share`,
    'guest ok = yes',
    '[Private]',
    `path = ${folder}/share`,
  ];
  for (const place of places) fs.mkdirSync(path.join(folder, place.split(' ')[0]));
  fs.writeFileSync(config, lines.join('\n'));
  execFileSync('smbpasswd', ['-c', config, '-s', '-a', 'root'], { input: 'pass word\npass word\n', stdio: 'pipe' });
  const smbd = spawn('/usr/sbin/smbd', ['--foreground', '--no-process-group', '-s', config], {
    stdio: 'ignore',
    detached: true,
  });
  const exited = once(smbd, 'exit');
  onTestFinished(async () => {
    if (smbd.exitCode === null && !smbd.signalCode) process.kill(-smbd.pid, 'SIGKILL');
    await exited;
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  await expect.poll(() => listens(port), { timeout: 30_000 }).toBe(true);
  return { host: `127.0.0.1:${port}` };
}
