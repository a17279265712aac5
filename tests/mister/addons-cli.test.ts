import { execFile } from 'node:child_process';

import { expect, onTestFinished, test } from 'vitest';

import { certificateIn, program, releaseHost, tgzOf } from '../support/releases.ts';
import { CLI, sandbox } from '../support/sandbox.ts';

async function setUp() {
  const box = sandbox({ 'card/MiSTer': '', 'card/menu.rbf': '' });
  const certificate = certificateIn(box.top);
  const host = await releaseHost(certificate);
  onTestFinished(host.close);
  host.release('ann/tool', 'v1', { 'tool.tgz': await tgzOf({ 'hook/action/__unnamed__': program('true') }) });
  const settings = box.services.settings.read();
  const packages = [{ owner: 'ann', repo: 'tool' }];
  box.services.settings.write({ ...settings, addons: { ...settings.addons, ...host.settings, packages } });
  const addons = (words, env = { NODE_EXTRA_CA_CERTS: certificate.file }) =>
    new Promise((resolve) => {
      const options = { cwd: box.top, env: { ...process.env, CARTWRIGHT_HOME: box.home, ...env } };
      const args = [CLI, 'mister', 'addons', ...words.split(' '), '--card', box.at('card')];
      execFile(process.execPath, args, options, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  return { box, host, addons };
}

test('edits the list without the network, and installs over TLS', async () => {
  const { box, host, addons } = await setUp();
  box.write({ 'list.sh': Buffer.from('\ufeffus_package_do "$1" ann tool tgz . mine\r\n', 'utf16le') });
  await addons('add --from list.sh');
  await addons('forget tool');
  expect(JSON.parse((await addons('--json')).stdout)).toMatchObject([{ name: 'mine', pattern: 'tgz', type: 'gz.tar' }]);
  expect(host.requests).toEqual([]);

  const before = box.list('card');
  expect((await addons('install --dry-run')).stdout).toMatch(
    /v1 would be installed.*\n {2}\+ \/media\/fat\/Scripts\/mine\n/,
  );
  expect(box.list('card')).toEqual(before);
  expect(JSON.parse((await addons('install --json')).stdout)).toMatchObject([{ outcome: 'installed', run: 1 }]);
  expect(box.list('card')).toContain('Scripts/mine');
  expect(box.cli('undo').status).toBe(0);
  expect(box.list('card')).toEqual(before);
});

test('refuses an untrusted certificate, and a redirect to plain HTTP', async () => {
  const { host, addons } = await setUp();
  expect(await addons('install', {})).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('certificate is not trusted'),
  });
  expect((await addons('install', { NODE_TLS_REJECT_UNAUTHORIZED: '0' })).stderr).toContain('cannot be checked');
  expect(host.requests).toEqual([]);

  const plain = await releaseHost();
  onTestFinished(plain.close);
  host.routes.set('/objects/1', (response) => response.writeHead(302, { location: plain.url }).end());
  expect(await addons('install')).toMatchObject({ status: 1, stderr: expect.stringContaining('not encrypted') });
  expect(plain.requests).toEqual([]);
});
