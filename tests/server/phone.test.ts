import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';

import { AccessControl } from '../../src-main/server/access-control.ts';
import { ApiServer, Phones } from '../../src-main/server/index.ts';
import { PhoneRoutes } from '../../src-main/server/phone/routes.ts';
import { strokesBetween } from '../../src-renderer/phone/page/typing.ts';
import { roms } from '../library/games.ts';
import { CLI, sandbox } from '../support/sandbox.ts';
import { isCheck, root } from '../support/shared.ts';
import { runtime } from '../support/runtime.ts';
import { api } from './api.ts';
import { closeCodeFor, newCode, offerCode, pairedPhone, phoneWith } from './phone.ts';
import { request } from './socket.ts';

const holding = (buttons, keys = []) => ({ target: 'here', buttons, keys });

it('trades a code once, while it is fresh, for a key that is stored only as a hash', async () => {
  const { server, port, box } = await api();
  const replaced = await newCode(server);
  const old = await newCode(server);
  expect((await offerCode(port, replaced)).status).toBe(401);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 301_000);
  const late = await offerCode(port, old).finally(() => clock.mockRestore());
  expect(late).toMatchObject({ status: 401, text: expect.stringContaining('too old') });

  const code = await newCode(server);
  const answers = await Promise.all([1, 2].map(() => offerCode(port, code, ' Den\u202e\n<b> ')));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 401]);
  const { key } = JSON.parse(answers.find(({ status }) => status === 200).text);
  expect(fs.readFileSync(path.join(box.home, 'phones.json'), 'utf8')).not.toContain(key);
  await pairedPhone(server, 'Den <b>');
  expect(server.phones.list()).toMatchObject([
    { name: 'Den <b>', isConnected: false },
    { name: 'Den <b> 2', isConnected: true },
  ]);
  expect(new Phones(box.home).withKey(key).name).toBe('Den <b>');

  expect(await closeCodeFor(port, 'wrong')).toBe(4001);
  const statuses = [];
  for (let left = 9; left > 0; left--) statuses.push((await offerCode(port, `guess ${left}`)).status);
  expect([statuses[0], statuses.at(-1)]).toEqual([401, 429]);
  expect((await offerCode(port, await newCode(server))).status).toBe(429);
});

it.skipIf(isCheck)('serves its page to its own origin only, and its key opens nothing else', async () => {
  const { server, port, get, post } = await api();
  const page = await get('/phone/');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect((await get('/phone/page.js', { 'accept-encoding': 'gzip' })).headers['content-encoding']).toBe('gzip');
  expect((await get('/phone/../main/cli.js')).status).toBe(404);
  expect((await get('/phone/', { host: 'rebound.test' })).status).toBe(403);
  expect((await get('/phone/cover/1')).status).toBe(401);
  expect((await offerCode(port, await newCode(server), '', { origin: 'http://site.test' })).status).toBe(403);
  expect((await post('{}', { 'content-type': 'text/plain' }, '/phone/pair')).status).toBe(415);
  expect((await post('[', undefined, '/phone/pair')).status).toBe(400);
  expect((await offerCode(port, 'x'.repeat(5000))).status).toBe(413);

  const { call, key } = await pairedPhone(server);
  await expect(closeCodeFor(port, key, { origin: 'http://site.test' })).rejects.toThrow('403');
  for (const name of ['run', 'settings', 'mappings.new', 'ui.respond', 'screenshot'])
    await expect(call(name, {})).rejects.toThrow('has no method');

  const headers = { host: '192.0.2.1:7497', authorization: `Bearer ${key}` };
  const incoming = { address: '192.0.2.7', url: '/api', headers };
  expect([
    new AccessControl('').refusalOf(incoming).status,
    new AccessControl('secret').refusalOf(incoming).status,
  ]).toEqual([403, 401]);
  const fromAfar = { url: '/phone/none', method: 'GET', headers, socket: { remoteAddress: incoming.address } };
  expect((await new PhoneRoutes(server.phones, false).serve(fromAfar)).reason).toContain('switched off');
  expect((await new PhoneRoutes(server.phones, true).serve(fromAfar)).status).toBe(404);
});

it('pages, searches, shows covers and launches, and names no path', async () => {
  const names = Array.from({ length: 50 }, (_, at) => `roms/nes/Game ${String(at).padStart(2, '0')} (USA).nes`);
  const cover = fs.readFileSync(path.join(root, 'resources/game/cover.png'));
  const { server, box, log, get } = await api({
    ...roms(...names, 'roms/snes/Café (USA).sfc'),
    'roms/snes/Café (USA).png': cover,
  });
  const { call, key, heard } = await pairedPhone(server);
  expect((await call('shelves')).systems).toMatchObject([{ tiles: 50 }, { tiles: 1 }]);
  const first = await call('games', { system: 'NES' });
  const second = await call('games', { system: 'NES', offset: 48 });
  expect([first.games.length, first.hasMore, second.hasMore]).toEqual([48, true, false]);
  expect(second.games.map(({ title }) => title)).toEqual(['Game 48', 'Game 49']);
  expect(JSON.stringify(first)).not.toContain(box.top);

  const [game] = (await call('games', { text: 'cafe' })).games;
  expect((await get(game.cover, { authorization: `Bearer ${key}` })).text.slice(0, 16)).toMatch(/^RIFF.*WEBP/s);
  await call('launch', { target: 'here', id: game.id });
  expect(log).toEqual(['play snes/Café (USA).sfc']);
  expect((await call('playing', { target: 'here' })).game.title).toBe('Café');
  await call('type', { target: 'here', erase: 1, text: 'a{' });
  expect(log.slice(1)).toEqual(['press Backspace', 'press KeyA', 'press ShiftLeft', 'press BracketLeft']);
  await expect(call('type', { target: 'here', erase: 0, text: 'é' })).rejects.toThrow('US keyboard');
  await call('stop', { target: 'here' });
  expect(heard('playing')).toHaveLength(2);
  expect((await call('games', { view: 'recent' })).games).toMatchObject([{ title: 'Café' }]);
  await expect(call('hold', holding(['south']))).rejects.toThrow('No game is running');
  await expect(call('stop', { target: 'attic' })).rejects.toThrow('no longer there');
});

it('releases what a phone holds when it closes, falls silent or is removed, and steers past no question', async () => {
  const made = await runtime();
  made.runtime.removeAllListeners('prompt');
  made.box.changeSettings({ api: { port: 0 } });
  let held;
  const server = new ApiServer(made.runtime, { steer: (now) => (held = now) });
  onTestFinished(() => server.close());
  await server.start();

  const endings = {
    closes: (phone) => phone.socket.terminate(),
    silent: (phone) => phone.fallSilent(),
    removed: () => server.phones.remove('removed'),
    elsewhere: () => new Phones(made.box.home).remove('elsewhere'),
  };
  for (const [name, end] of Object.entries(endings)) {
    const phone = await pairedPhone(server, name);
    await phone.call('hold', holding(['left', 'south']));
    await phone.call('hold', holding(['left'], ['ArrowUp']));
    expect(held).toEqual(['left', 'up']);
    end(phone);
    await expect.poll(() => held, { message: name }).toEqual([]);
    if (name === 'removed' || name === 'elsewhere')
      expect([await phone.closed, await closeCodeFor(server.status.port, phone.key)]).toEqual([4001, 4001]);
  }

  const { call } = await pairedPhone(server);
  const question = { kind: 'permission', permission: { kind: 'program', name: 'cp' }, detail: 'cp' };
  const leaving = new AbortController();
  const answer = made.runtime.prompts.ask(question, leaving.signal);
  await expect(call('hold', holding(['south']))).rejects.toThrow('Answer it at the computer');
  expect(held).toEqual([]);
  leaving.abort();
  expect(await answer).toBeUndefined();
});

it('reads phones.json in any encoding, and never overwrites one that it cannot read', () => {
  const { home } = sandbox();
  const phones = new Phones(home);
  const file = path.join(home, 'phones.json');
  const { key } = phones.pair(phones.offer().code, 'Salón');
  const text = fs.readFileSync(file, 'utf8');
  for (const bytes of [
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    fs.writeFileSync(file, bytes);
    expect(new Phones(home).withKey(key).name).toBe('Salón');
  }
  const { code } = phones.offer();
  for (const [bytes, why] of [
    [text.slice(0, 40), 'damaged'],
    ['null', 'damaged'],
    ['{"version":2}', 'newer'],
  ]) {
    fs.writeFileSync(file, bytes);
    expect(() => phones.pair(code, '')).toThrow(new RegExp(`phones.json.*${why}`));
    expect(fs.readFileSync(file, 'utf8')).toBe(bytes);
  }
});

it('pairs from the terminal, where phones are also listed and removed', async () => {
  const box = sandbox();
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--pair'], {
    env: { ...process.env, CARTWRIGHT_HOME: box.home },
  });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill(), exited));
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk) => (output += chunk));
  await expect.poll(() => output).toMatch(/█▀.*\/phone\/#\S+\n/s);
  const { hostname, port, hash } = new URL(/http\S+#\S+/.exec(output)[0]);
  expect(hostname).toBe('127.0.0.1');
  expect((await request({ port, path: '/phone/' })).text).toContain('page.js');
  const phone = await phoneWith(port, JSON.parse((await offerCode(port, hash.slice(1), 'Den')).text).key);
  expect(JSON.parse(box.cli('phones --json').stdout)).toMatchObject([{ name: 'Den' }]);
  expect(box.cli('phones remove Den').stdout).toBe('Removed Den.\n');
  expect(await phone.closed).toBe(4001);
});

it('turns any rewriting of a field into the keys that make it', () => {
  fc.assert(
    fc.property(fc.string(), fc.string(), fc.string(), (start, before, after) => {
      const { erase, text } = strokesBetween(start + before, start + after);
      expect((start + before).slice(0, (start + before).length - erase) + text).toBe(start + after);
      expect(erase).toBeLessThanOrEqual(before.length);
    }),
  );
  expect(strokesBetween('ité', 'it’s😀')).toEqual({ erase: 0, text: "'s" });
});
