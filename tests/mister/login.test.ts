import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { Worker } from 'node:worker_threads';

import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';

import { readFiles } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { CLI, sandbox } from '../support/sandbox.ts';

const PASSWORD = `s3cret é '$x`;
const hasOwnShadow = hasSshd && spawnSync('unshare', ['-m', 'true']).status === 0;

// No test may reach the user's own key store or agent.
beforeEach(() => {
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', 'unix:path=/nonexistent');
  for (const name of ['SSH_AUTH_SOCK', 'CARTWRIGHT_MISTER_PASSWORD']) vi.stubEnv(name, '');
  return () => vi.unstubAllEnvs();
});

function background(program, words, options = {}) {
  const child = spawn(program, words, { stdio: ['pipe', 'pipe', 'ignore'], ...options });
  onTestFinished(() => void child.kill());
  return child;
}

async function setUp(answers = []) {
  const mister = await startMister({ password: PASSWORD });
  const box = sandbox({}, { home: mister.home });
  const asked = [];
  box.services.misters.passwords.asker = async (_, wasWrong) => answers[asked.push(wasWrong) - 1];
  return { mister, box, asked, misters: box.services.misters };
}

test('the command line adds, lists and removes a card', async () => {
  const { cli } = sandbox();
  expect(cli('mister status').stderr).toContain('No MiSTer has been added');
  expect(JSON.parse(cli(['mister', 'add', 'Spare', '--card', makeCard(), '--json']).stdout).state).toBe('online');
  expect(cli('mister list').stdout).toMatch(/^\* Spare {2}\//);
  cli(['mister', 'add', '--card', makeCard()]);
  cli('mister use MiSTer card');
  expect(cli('mister status').stdout).toMatch(/^MiSTer card: online/);
  expect(cli('mister remove MiSTer card').status).toBe(0);
  expect(JSON.parse(cli('mister list --json').stdout)).toMatchObject([{ name: 'Spare', isChosen: true }]);
});

test.skipIf(process.platform !== 'linux')('a key store that never answers blocks nothing', async () => {
  const { at, services } = sandbox();
  const bus = net.createServer().listen(at('bus'));
  onTestFinished(() => void bus.close());
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', `unix:path=${at('bus')}`);
  const keeping = services.misters.passwords.keep('den', PASSWORD);
  await once(bus, 'connection');
  services.misters.close();
  expect(await keeping).toBe(false);
});

describe.skipIf(!hasOwnShadow)('logging in', () => {
  test('with no key store, a password is asked for until it works, and workers get it too', async () => {
    const { mister, misters, asked } = await setUp(['wrong', PASSWORD]);
    expect((await misters.status('Den', { mayAsk: false })).state).toBe('needs password');
    misters.passwords.share();
    const source = `import(${JSON.stringify(new URL('../../src-main/mister/link/misters.ts', import.meta.url))}).then(async ({ Misters }) => {
      const misters = new Misters(${JSON.stringify(mister.home)});
      require('node:worker_threads').parentPort.postMessage(await misters.status());
      misters.close();
    })`;
    expect(await once(new Worker(source, { eval: true }), 'message')).toMatchObject([{ state: 'online' }]);
    expect((await misters.status()).state).toBe('online');
    expect(asked).toEqual([false, true]);
    expect(await misters.passwords.keep('den', PASSWORD)).toBe(false);
    expect(Object.values(readFiles(mister.home)).join()).not.toContain('s3cret');
  });

  test('a changed key is refused before a password is sent, until it is trusted', async () => {
    const { mister, misters, box, asked } = await setUp();
    await misters.status('Den', { mayAsk: false });
    const pinned = mister.fingerprint();
    mister.changeHostKey();
    vi.stubEnv('CARTWRIGHT_MISTER_PASSWORD', PASSWORD);
    expect(await misters.status()).toMatchObject({
      state: 'key changed',
      fingerprint: pinned,
      offeredFingerprint: mister.fingerprint(),
      problem: expect.stringContaining('mister trust "Den"'),
    });
    expect((await box.cliAsync(['mister', 'trust', '--fingerprint', pinned])).status).toBe(1);
    expect((await box.cliAsync(['mister', 'trust'])).stdout).toContain(mister.fingerprint());
    expect(mister.log()).not.toContain('password');
    expect((await misters.status()).state).toBe('online');
    expect(mister.log()).toContain('Accepted password');
    expect(asked).toEqual([]);
  });

  test('a key file works as Windows saves it, and a wrong one is named', async () => {
    const { keyFile, home } = await startMister();
    const { misters } = sandbox({}, { home }).services;
    const key = fs.readFileSync(keyFile, 'utf8');
    fs.copyFileSync(`${keyFile}.pub`, keyFile);
    expect((await misters.status()).problem).toContain(`${keyFile}: this is no private key`);
    fs.rmSync(keyFile);
    expect((await misters.status()).problem).toContain(`${keyFile}: no such file`);
    fs.writeFileSync(keyFile, `\uFEFF${key.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await misters.status()).state).toBe('online');
  });

  test('the agent needs no password, and one that has gone is passed over', async () => {
    const { mister, misters, box } = await setUp();
    vi.stubEnv('SSH_AUTH_SOCK', box.at('agent'));
    expect((await misters.status()).state).toBe('needs password');
    await once(background('ssh-agent', ['-D', '-a', box.at('agent')]).stdout, 'data');
    execFileSync('ssh-add', ['-q', mister.keyFile]);
    expect((await misters.status()).state).toBe('online');
  });

  test.skipIf(!fs.existsSync('/usr/bin/gnome-keyring-daemon'))(
    'a password typed at a terminal is not echoed, and goes to the key store',
    async () => {
      const { mister, box } = await setUp();
      const bus = `unix:path=${box.at('bus')}`;
      fs.writeFileSync(
        box.at('bus.conf'),
        `<busconfig><listen>${bus}</listen><policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`,
      );
      await once(background('dbus-daemon', ['--config-file', box.at('bus.conf'), '--print-address']).stdout, 'data');
      vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', bus);
      const env = { PATH: process.env.PATH, DBUS_SESSION_BUS_ADDRESS: bus, HOME: box.top, XDG_RUNTIME_DIR: box.top };
      background('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], { env }).stdin.end(
        'test',
      );
      await expect.poll(() => box.services.misters.passwords.keep('probe', 'x'), { timeout: 10_000 }).toBe(true);

      const typing = background('script', ['-qec', '"$NODE" "$CLI" mister status', '/dev/null'], {
        env: { ...env, NODE: process.execPath, CLI, CARTWRIGHT_HOME: mister.home },
      });
      let screen = '';
      typing.stdout.on('data', (text) => {
        screen += text;
        if (String(text).includes('Password of')) typing.stdin.write(`${PASSWORD}\r`);
      });
      await once(typing, 'close');
      expect(screen).toContain('Den: online, running MENU');
      expect(screen).not.toContain('s3cret');
      expect((await box.cliAsync(['mister', 'status'])).status).toBe(0);
      expect(fs.readdirSync(path.join(box.top, '.local/share/keyrings'))).toContain('login.keyring');
      await box.cliAsync(['mister', 'remove', 'Den']);
      expect(await box.services.misters.passwords.known('den')).toBeUndefined();
    },
    20_000,
  );
});
