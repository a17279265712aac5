import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { FileError } from '../../src-main/base/index.ts';
import { hasSshd } from '../support/mister.ts';
import { linkTo, program, releaseHost, selfExtracting, tarOf, tgzOf } from '../support/releases.ts';
import { setUp, textsIn, TOOL, toolFiles } from './addons-helpers.ts';

test('installs the default list on a card, from releases laid out as the real ones are', async () => {
  const { host, change, names, run } = await setUp({ packages: null });
  host.release('pocomane/webkeyboard', '1', {
    'webkeyboard_x86_linux.tar.gz': Buffer.from('wrong'),
    'webkeyboard_arm_linux.tar.gz': await tgzOf({
      'keys.sh': program('echo keys $1'),
      'hook/action/start.sh': program('./keys.sh on'),
    }),
  });
  host.release('nilp0inter/MiSTer_WebMenu', '2', { 'webmenu.sh': selfExtracting(program('echo menu').text) });
  host.release('pocomane/MiSTer_webmenu_package', '3', {
    'MiSTer_webmenu_package.tar.gz': await tgzOf({ 'hook/action/start.sh': '../MiSTer_WebMenu/MiSTer_WebMenu\n' }),
  });
  host.release('pocomane/MiSTer_Batch_Control', '4', {
    mbc: Buffer.from('wrong'),
    'mbc.tar.gz': await tgzOf({ mbc: program('echo mbc "$@"'), 'hook/expose/__unnamed__': linkTo('../../mbc') }),
  });
  expect((await change('install', { names: ['webmenu'] })).map(({ name }) => name)).toEqual([
    'MiSTer_WebMenu',
    'webmenu',
  ]);
  expect((await change('install')).map(({ outcome }) => outcome)).toEqual([
    'installed',
    'current',
    'current',
    'installed',
  ]);
  expect(host.downloads()).toBe(4);
  expect(names('Scripts')).toEqual(['mbc', 'webkeyboard_start.sh', 'webmenu_start.sh']);
  expect(run('Scripts/mbc', 'raw_seq', 'a  b').stdout).toBe('mbc raw_seq a  b\n');
  expect(run('Scripts/webkeyboard_start.sh').stdout).toMatch(/^keys on\n/);
  expect(run('Scripts/webmenu_start.sh').stdout).toMatch(/^menu\n/);
});

test('installs the other types, into the folders of the settings', async () => {
  const packages = ['tar', 'bare', 'github.master'].map((type) => ({ ...TOOL, pattern: '\\.tar$', type, name: type }));
  const { host, change, read, names, run } = await setUp({ packages, scripts: '', links: '/media/fat/linux/bin' });
  host.release('ann/tool', 'v1/a b', { 'tool.tar': await tarOf({ 'top/a': 'A' }) });
  host.master(
    'ann/tool',
    'abcdef0123',
    await tgzOf(Object.entries(toolFiles('m')).map(([name, one]) => [`tool-abc/${name}`, one])),
  );
  expect((await change('install')).map(({ version }) => version)).toEqual(['v1/a b', 'v1/a b', 'abcdef0']);
  expect(read('misc/tar/top/a')).toBe('A');
  expect(names('misc/bare')).toContain('tool.tar');
  expect(run('linux/bin/github.master').stdout).toBe('m\n');
  expect(names('Scripts')).toEqual([]);
});

describe.each([
  ['a card', false],
  ['a MiSTer', true],
])('on %s', (_, isLive) => {
  test.skipIf(isLive && !hasSshd)('awkward names stay data, from install to undo', async () => {
    const name = "-it's $(touch made) & `é`";
    const { publish, change, run, at, box, write, read, list, names } = await setUp({
      packages: [{ ...TOOL, name }],
      isLive,
    });
    await publish('v1', { "hook/action/a'; touch made; '": program('echo odd'), old: 'old' });
    expect(await change('install')).toMatchObject([{ outcome: 'installed', version: 'v1' }]);
    expect(run(`Scripts/${name}_start.sh`, 'a  *')).toMatchObject({
      status: 3,
      stdout: `v1 ${name} a  *\nPress any key to continue\n`,
    });
    expect(run(`Scripts/${name}_a'; touch made; '`).stdout).toMatch(/^odd\n/);
    expect(fs.lstatSync(at(`Scripts/${name}`)).isSymbolicLink()).toBe(isLive);
    expect(fs.existsSync(box.at('made'))).toBe(false);

    write({ [`misc/${name}/hook/mine.ini`]: 'mine' });
    await publish('v2');
    const [updated] = await change('update');
    expect(updated).toMatchObject({ outcome: 'updated', previous: 'v1', version: 'v2' });
    expect(run(`Scripts/${name}`).stdout).toBe('v2\n');
    expect(names('Scripts').filter((one) => one.startsWith(name))).toEqual([name, `${name}_start.sh`]);
    expect(names(`misc/${name}`)).not.toContain('old');

    const [removed] = await change('remove', { names: [name] });
    expect(textsIn(at('misc'))).toEqual({ [`${name}/hook/mine.ini`]: 'mine' });
    expect(names('Scripts').filter((one) => one.startsWith(name))).toEqual([]);

    for (const { run } of [removed, updated]) expect(await box.undo(run)).toMatchObject({ state: 'undone' });
    expect(run(`Scripts/${name}`).stdout).toBe('v1\n');
    expect(read(`misc/${name}/hook/mine.ini`)).toBe('mine');
    expect(await list()).toMatchObject([{ installed: 'v1' }]);
  });
});

test('a wrapper waits for its key', async () => {
  const { publish, change, at } = await setUp();
  await publish('v1');
  await change('install');
  const child = spawn('sh', ['-c', 'sh "$0"; cat', at('Scripts/tool_start.sh')]);
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await expect.poll(() => output).toContain('Press any key');
  child.stdin.end('krest');
  await once(child, 'close');
  expect(output).toMatch(/continue\nrest$/);
});

test("the user's files and scripts outlast updates and removal", async () => {
  const { publish, change, write, read, run, at } = await setUp();
  await publish('v1', { 'same.ini': '1', 'moved.ini': '1', 'dropped.ini': '1' });
  write({ 'Scripts/tool': 'my script' });
  expect((await change('install'))[0].notes).toEqual([expect.stringContaining('Scripts/tool is not')]);
  const mine = ['same.ini', 'moved.ini', 'dropped.ini', 'tool', 'Data'];
  write({
    ...Object.fromEntries(mine.map((name) => [`misc/tool/${name}`, `my ${name}`])),
    'Scripts/tool_start.sh': 'edited',
  });
  for (const version of ['v2', 'v3']) {
    await publish(version, { 'same.ini': '1', 'moved.ini': version, 'data/a': 'A' });
    expect(await change('update')).toMatchObject([{ outcome: 'updated' }]);
    expect(read('misc/tool/moved.ini.new')).toBe(version);
    expect(run('misc/tool/tool').stdout).toBe(`${version}\n`);
  }
  await change('remove', { names: ['TOOL'] });
  expect(textsIn(at('misc/tool'))).toEqual({
    'same.ini': 'my same.ini',
    'moved.ini': 'my moved.ini',
    'dropped.ini': 'my dropped.ini',
    'tool.old': 'my tool',
    'Data.old': 'my Data',
  });
  expect(textsIn(at('Scripts'))).toEqual({ tool: 'my script', 'tool_start.sh': 'edited' });
});

test.skipIf(!hasSshd)('a volume without links gets a script', async () => {
  const { publish, change, run, at } = await setUp({ isLive: true });
  await publish('v1');
  const faults = () => ({ link: (_, file) => Promise.reject(new FileError(file, 'not permitted')) });
  expect(await change('install', { faults })).toMatchObject([{ outcome: 'installed' }]);
  expect(fs.lstatSync(at('Scripts/tool')).isFile()).toBe(true);
  expect(run('Scripts/tool').stdout).toBe('v1\n');
});

test('a record from a newer release is left alone', async () => {
  const { publish, change, write } = await setUp();
  await publish('v1');
  write({ 'misc/tool/.cartwright-addon.json': '{"format":2}' });
  for (const action of ['install', 'remove'])
    expect((await change(action, { names: ['tool'] }))[0].problem).toContain('newer Cartwright');
});

test('explains what GitHub lacks, and its rate limit', async () => {
  const repos = ['gone', 'unreleased', 'tool', 'garbled', 'limited', 'after'];
  const { host, change } = await setUp({ packages: repos.map((repo) => ({ owner: 'ann', repo })) });
  const lifts = new Date(2031, 4, 6, 7, 8, 9);
  host.release('ann/tool', 'v1', { 'a.zip': Buffer.of(1), 'b.zip': Buffer.of(1) });
  host.routes.set('/api/repos/ann/unreleased', {}).set('/api/repos/ann/garbled/releases/latest', Buffer.from('<html>'));
  host.routes.set('/api/repos/ann/limited/releases/latest', (response) =>
    response.writeHead(403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': +lifts / 1000 }).end(),
  );
  const causes = [
    'no repository ann/gone',
    'has no release',
    'It has "a.zip", "b.zip"',
    "not GitHub's",
    '2031-05-06 07:08:09',
    'rate limit',
  ];
  expect((await change('install')).map(({ problem }) => problem)).toEqual(
    causes.map((cause) => expect.stringContaining(cause)),
  );
  expect(host.requests.at(-1).url).toContain('limited');
});

test("a token goes only to the API's own address", async () => {
  vi.stubEnv('CARTWRIGHT_GITHUB_TOKEN', 'secret');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { host, publish, change } = await setUp();
  const other = await releaseHost();
  onTestFinished(other.close);
  await publish('v1');
  const latest = '/api/repos/ann/tool/releases/latest';
  other.routes.set('/moved', host.routes.get(latest));
  host.routes.set(latest, (response) => response.writeHead(301, { location: `${other.url}/moved` }).end());
  expect(await change('install')).toMatchObject([{ outcome: 'installed' }]);
  expect([...host.requests, ...other.requests].map(({ token }) => token)).toEqual([
    'Bearer secret',
    undefined,
    undefined,
    undefined,
  ]);
});

test('a secondary rate limit gives its wait, and a missing branch or file is explained', async () => {
  const packages = [{ ...TOOL, type: 'github.master', name: 'branch' }, TOOL, { owner: 'ann', repo: 'busy' }];
  const { host, publish, change, names } = await setUp({ packages });
  await publish('v1');
  host.routes.delete('/objects/1');
  host.routes.set('/api/repos/ann/busy/releases/latest', (response) =>
    response.writeHead(429, { 'retry-after': 60 }).end(),
  );
  expect((await change('install')).map(({ problem }) => problem)).toEqual([
    expect.stringContaining('no branch named master'),
    expect.stringMatching(/tool\.tar\.gz: .*404/),
    expect.stringMatching(/rate limit.*Try again after \d{4}-.*CARTWRIGHT_GITHUB_TOKEN/),
  ]);
  expect(names('')).toEqual(['MiSTer', 'menu.rbf']);
});
