import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { collect } from '../../src-main/files/index.ts';
import { DriveLost } from '../../src-main/journal/index.ts';
import { deviceFrom } from '../../src-main/mister/index.ts';
import { rom } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';

const ODD = `Pokémon "it's" & $(touch x) \`y\`.nes`;
const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');
const coded = (code) => ({ cause: { code } });

async function overSsh(options) {
  const mister = await startMister(options);
  const { misters } = sandbox({}, { home: mister.home }).services;
  return { mister, misters, card: mister.card, ...(await misters.open()) };
}

async function greeter(greeting) {
  const server = net.createServer((socket) => socket.end(greeting)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server;
}

async function onCard() {
  const card = makeCard();
  return { card, ...(await sandbox().services.misters.open(undefined, { card })) };
}

const bare = { sftp: '-P fsync,statvfs', programs: { md5sum: '#!/bin/sh\nexit 127\n' } };

test.for([
  ['a card', onCard],
  ['SFTP', overSsh],
  ['SFTP with no extensions and no md5sum', () => overSsh(bare)],
])('%s keeps what a drive promises', async ([kind, open], { skip }) => {
  skip(kind !== 'a card' && !hasSshd);
  const { drive, card } = await open();
  const file = `/media/fat/games/${ODD}`;
  const bytes = rom('big', 3_000_001);
  await drive.makeFolder('/media/fat/games');
  await drive.write(file, [bytes.subarray(0, 1000), Buffer.from('wrong')]);
  await drive.write(file, [bytes.subarray(1000)], { start: 1000, modified: 1e12, mode: 0o755 });
  expect(md5(fs.readFileSync(path.join(card, 'games', ODD)))).toBe(md5(bytes));
  expect(await drive.list('/media/fat/games')).toMatchObject([
    { name: ODD, kind: 'file', size: bytes.length, modified: 1e12 },
  ]);
  expect(md5(await collect(drive.read(file, 7), Infinity))).toBe(md5(bytes.subarray(7)));
  expect([await drive.md5(file), await drive.md5(file, 70_000)]).toEqual([md5(bytes), md5(bytes.subarray(0, 70_000))]);
  expect(await drive.freeBytes('/media/fat/not/yet')).toBeGreaterThan(0);
  expect(await drive.stat('/media/fat/none')).toBeUndefined();

  await drive.link('nowhere', '/media/fat/link');
  expect(await drive.readLink('/media/fat/link')).toBe('nowhere');
  for (const taken of ['link', 'menu.rbf'])
    await expect(drive.rename(file, `/media/fat/${taken}`)).rejects.toMatchObject(coded('EEXIST'));
  await expect(drive.md5('/media/fat/none', 5)).rejects.toMatchObject(coded('ENOENT'));
  await expect(drive.removeFolder('/media/fat/games')).rejects.toMatchObject(coded('ENOTEMPTY'));
  await drive.rename(file, '/media/fat/new');
  await drive.unlink('/media/fat/new');
  await drive.removeFolder('/media/fat/games');
  expect(fs.readdirSync(card).sort()).toEqual(['MiSTer', 'link', 'menu.rbf']);
});

test('a card has nothing outside it, and nothing is written where it was', async () => {
  const { drive, card } = await onCard();
  const other = makeCard();
  fs.symlinkSync(other, path.join(card, 'out'));
  for (const outside of ['/media/usb0', `/media/fat/../${path.basename(other)}`, '/media/fat/out/menu.rbf']) {
    expect(await drive.stat(outside)).toBeUndefined();
    await expect(drive.write(outside, [])).rejects.toThrow('outside the card');
  }
  fs.renameSync(card, path.join(other, 'pulled'));
  fs.mkdirSync(card);
  await expect(drive.write('/media/fat/game', [])).rejects.toThrow(DriveLost);
  await expect(drive.stat('/media/fat/menu.rbf')).rejects.toThrow(DriveLost);
  await expect(sandbox().services.misters.open(undefined, { card })).rejects.toThrow(DriveLost);
  expect(fs.readdirSync(card)).toEqual([]);
});

test('an address gives a device or a clear refusal', () => {
  const from = (host) => deviceFrom({ host }, { chosen: '', devices: [] });
  expect(from(' me@den.lan:2222 ')).toMatchObject({ user: 'me', host: 'den.lan', port: 2222 });
  expect(from('[::1]:23')).toMatchObject({ user: 'root', host: '::1', port: 23 });
  expect(from('fe80::1:22')).toMatchObject({ host: 'fe80::1:22', port: 22 });
  const property = fc.property(fc.string(), (host) => {
    let device;
    try {
      device = from(host);
    } catch (error) {
      return error.name === 'UserError';
    }
    return !!device.host && host.includes(device.host);
  });
  fc.assert(property, { seed: 1 });
});

describe.skipIf(!hasSshd)('over SSH', () => {
  test('words reach a program as they are, however many run at once', async () => {
    const { live, card } = await overSsh();
    const words = [ODD, '', '*', 'a\nb', '\\', "'"];
    const runs = await Promise.all(Array.from({ length: 12 }, () => live.run(['printf', '%s|', ...words])));
    expect(new Set(runs.map(({ output }) => output))).toEqual(new Set([`${words.join('|')}|`]));
    const options = { folder: card, environment: { GAME: ODD }, input: 'in' };
    expect(await live.run(['sh', '-c', 'pwd; cat; echo "$GAME" >&2; exit 3'], options)).toEqual({
      code: 3,
      output: `${card}\nin`,
      errors: `${ODD}\n`,
    });
  });

  test('a cancelled program is ended', async () => {
    const { live } = await overSsh();
    const cancel = new AbortController();
    let pid;
    const onOutput = (text) => cancel.abort(void (pid = Number(text)));
    await expect(live.run(['sh', '-c', 'echo $$; exec sleep 20'], { signal: cancel.signal, onOutput })).rejects.toThrow(
      'abort',
    );
    await expect.poll(() => fs.existsSync(`/proc/${pid}/cwd`)).toBe(false);
  });

  test('a command is one line in the FIFO, and never makes a file', async () => {
    const { live, mister } = await overSsh();
    const lines = [`load_core /media/fat/${ODD}`, 'x'.repeat(1023)];
    for (const line of lines) await live.command(line);
    await expect.poll(() => mister.commands).toEqual(lines);
    await expect(live.command('a\nb')).rejects.toThrow('one line');
    await expect(live.command('é'.repeat(512))).rejects.toThrow('1023 bytes');
    const fifo = mister.at('dev/MiSTer_cmd');
    fs.rmSync(fifo);
    await expect(live.command('x')).rejects.toThrow('not listening');
    expect(fs.existsSync(fifo)).toBe(false);
  });

  test('a FIFO that nobody reads, and a link that falls silent, end in errors', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const { live, drive, mister } = await overSsh();
    mister.stopListening();
    const refused = live.command('x').catch((error) => error);
    await live.coreName();
    await vi.advanceTimersByTimeAsync(5000);
    expect((await refused).message).toContain('not listening');
    mister.link.isStalled = true;
    const waiting = drive.stat('/media/fat').catch((error) => error);
    await vi.advanceTimersByTimeAsync(25_000);
    expect(await waiting).toBeInstanceOf(DriveLost);
  });

  test("a port is reached through the link, and the test's MiSTer forwards only its stand-in's", async () => {
    const standIn = await greeter('Zaparoo');
    const other = await greeter('other');
    const greeting = async ({ live }, server) => String(await collect(await live.connect(server.address().port), 100));
    const asked = await overSsh({ standIn });
    const usual = await overSsh();
    expect(await greeting(asked, standIn)).toBe('Zaparoo');
    await expect(greeting(asked, other)).rejects.toThrow('Nothing answers');
    await expect(greeting(usual, standIn)).rejects.toThrow('Nothing answers');
    expect(asked.mister.link.connections).toBe(1);
  });

  test("a program's exit code and output are kept when they arrive together with its start", async () => {
    const { live, mister } = await overSsh();
    mister.link.gatherMs = 200;
    expect(await live.coreName()).toBe('MENU');
    expect(await live.run(['sh', '-c', 'echo out; echo err >&2; exit 3'], { input: 'unread' })).toEqual({
      code: 3,
      output: 'out\n',
      errors: 'err\n',
    });
  });

  test('the connection is shared, is lost when cut, and is made again', async () => {
    const { drive, live, mister, misters } = await overSsh();
    await (await misters.open('den')).close();
    expect(mister.link.connections).toBe(1);
    mister.cutAfter(500_000);
    await expect(drive.write('/media/fat/big', [rom('big', 4e6)])).rejects.toThrow(DriveLost);
    await expect(live.coreName()).rejects.toThrow(DriveLost);
    mister.setCore('NES');
    expect(await misters.status()).toMatchObject({ state: 'online', core: 'NES', fingerprint: mister.fingerprint() });
  });
});
