import { spawn, spawnSync } from 'node:child_process';
import { on, once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

import manifest from '../../package.json' with { type: 'json' };
import { runInApp } from '../../src-main/cli/client.ts';
import { indexed, roms } from '../library/games.ts';
import { writeFiles } from '../support/collection.ts';
import { CLI, sandbox } from '../support/sandbox.ts';
import { connect } from './socket.ts';

const NO_DOWNLOADS = { datSource: '', cloneListSource: '', artworkSource: '' };

async function serve(home, env = {}) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0'], {
    env: { ...process.env, DISPLAY: '', CARTWRIGHT_HOME: home, ...env },
  });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill('SIGKILL'), exited));
  let notices = '';
  child.stderr.on('data', (chunk) => (notices += chunk));
  const [line] = await once(child.stdout, 'data');
  return { child, exited, port: Number(/127\.0\.0\.1:(\d+)/.exec(line)[1]), notices: () => notices };
}

it('serves with no window until a signal, and runs scripts for the command line', async () => {
  const box = await indexed({});
  box.write({ ...roms('roms/nes/Late (USA).nes'), 'bin/xdg-open': `#!/bin/sh\necho "$@" > "$0.log"\n` });
  fs.chmodSync(box.at('bin/xdg-open'), 0o755);
  const copy = { name: 'Copy', program: 'cp', arguments: ['{path}', box.at('played')] };
  box.changeSettings({ emulators: { commands: [copy], systems: { NES: 'command:Copy' } } });
  const { child, exited, port, notices } = await serve(box.home, { PATH: `${box.at('bin')}:${process.env.PATH}` });
  const { call } = await connect(`ws://127.0.0.1:${port}/api`);
  await expect.poll(async () => (await call('media.search')).total, { timeout: 30_000 }).toBe(1);

  expect(await runInApp(box.home, '**delay:50||**echo:hi||@NES/Late')).toMatchObject({ log: ['hi'], launched: 'Late' });
  await expect.poll(() => fs.existsSync(box.at('played'))).toBe(true);
  expect((await runInApp(box.home, '@NES/Absent')).problem).toContain('Absent');
  await expect.poll(notices).toContain('Absent');
  if (process.platform === 'linux') {
    await runInApp(box.home, 'steam://620/Portal 2');
    await expect.poll(() => fs.readFileSync(box.at('bin/xdg-open.log'), 'utf8')).toBe('steam://rungameid/620\n');
  }
  expect(box.cli('serve --port 0')).toMatchObject({ status: 1, stderr: expect.stringContaining('is running for') });

  const waiting = expect(runInApp(box.home, '**delay:60000')).rejects.toThrow('closed before');
  await expect.poll(async () => (await call('tokens')).last.text).toBe('**delay:60000');
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
  await waiting;
  await expect(runInApp(box.home, '**stop')).rejects.toThrow('"cartwright serve"');
});

it.for([0, 50, 150, 300])('ends on a signal that comes %i ms after it began to listen', async (delay) => {
  const box = await indexed(roms('roms/nes/Early (USA).nes'));
  box.changeSettings(NO_DOWNLOADS);
  const { child, exited } = await serve(box.home);
  // The delays spread the signal over the start of the first scan; any moment must do.
  await sleep(delay);
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});

it('ends on a signal while batches of searches are still waiting', async () => {
  const box = await indexed(roms(...Array.from({ length: 300 }, (_, at) => `roms/nes/Game ${at} (USA).nes`)));
  box.changeSettings(NO_DOWNLOADS);
  const { child, exited, port } = await serve(box.home);
  const search = (_, id) => ({ jsonrpc: '2.0', id, method: 'media.search', params: { maxResults: 1000 } });
  const socket = new WebSocket(`ws://127.0.0.1:${port}/api`).on('error', () => {});
  await once(socket, 'open');
  for (let batch = 0; batch < 9; batch++) socket.send(JSON.stringify(Array.from({ length: 50 }, search)));
  // Searches take turns, so this one is answered while most of the batches' are still to come.
  socket.send(JSON.stringify(search(undefined, 'single')));
  for await (const [data] of on(socket, 'message')) if (JSON.parse(data).id === 'single') break;
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});

it("takes neither a stale address nor another's server for its own", async () => {
  const ours = sandbox();
  const copied = sandbox();
  const { child, exited, port } = await serve(ours.home);
  writeFiles(copied.home, { 'api.json': fs.readFileSync(path.join(ours.home, 'api.json')) });
  await expect(runInApp(copied.home, '**stop')).rejects.toThrow('not running');
  expect(await (await connect(`ws://127.0.0.1:${port}/api`)).call('tokens')).toEqual({ active: [] });

  child.kill('SIGKILL');
  await exited;
  const stranger = new WebSocketServer({ host: '127.0.0.1', port });
  onTestFinished(() => stranger.close());
  await once(stranger, 'listening');
  const heard = [];
  const left = once(stranger, 'connection').then(([socket]) =>
    once(
      socket.on('message', (data) => heard.push(data)),
      'close',
    ),
  );
  await expect(runInApp(ours.home, '**stop')).rejects.toThrow('not running');
  await left;
  expect(heard).toEqual([]);

  await serve(ours.home);
  expect((await runInApp(ours.home, '**echo:again')).log).toEqual(['again']);
});

it('says what is wrong with its options', () => {
  const box = sandbox();
  expect(box.cli('serve --lan')).toMatchObject({ status: 1, stderr: expect.stringContaining('needs a key') });
  expect(box.cli('serve --port 70000')).toMatchObject({ status: 1, stderr: expect.stringContaining('65535') });
});

const canMakeNetwork = spawnSync('unshare', ['--net', 'ip', 'link', 'add', 'type', 'veth']).status === 0;

it.skipIf(!canMakeNetwork)('opens to the local network only when asked, for those with the key (needs root)', () => {
  const visit = [process.execPath, path.join(import.meta.dirname, 'lan-visit.ts'), CLI, sandbox().home];
  const { stdout, stderr, status } = spawnSync('unshare', ['--net', ...visit], { encoding: 'utf8', timeout: 110_000 });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    shut: { withKey: 'ECONNREFUSED', announced: 0 },
    open: {
      service: {
        port: 7497,
        txt: { id: expect.stringMatching(/^[\da-f-]{36}$/), version: manifest.version, platform: 'linux' },
        addresses: expect.arrayContaining(['192.0.2.1']),
      },
      app: { status: 'ok' },
      scanned: 200,
      bearer: 200,
      local: 200,
      noKey: 401,
      noKeyAsLocalhost: 401,
      noKeySocket: expect.stringContaining('401'),
      rebound: 401,
      guesses: [...Array(10).fill(401), 429, 429],
    },
    announcedAfter: 0,
  });
});
