import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it } from 'vitest';

import { roms } from '../library/games.ts';
import { listFiles, rom, writeFiles } from '../support/collection.ts';
import { canRunSamba, sambaServer, webServer } from '../support/servers.ts';
import { runtime } from '../support/runtime.ts';

const basic = (login) => `Basic ${btoa(login)}`;
const installed = (here) => listFiles(path.join(here.box.home, 'games')).filter((name) => !name.includes('etag'));

describe('a host', () => {
  it('is contacted only once it is allowed, for once or for good', async () => {
    const here = await runtime();
    const server = await webServer();
    for (const script of [`**http.get:${server.url}`, `${server.url}/a.md?system=Genesis`, `${server.url}/link`])
      await expect(here.run(script)).rejects.toThrow(`not allowed to contact ${server.host}`);
    expect(server.requests).toEqual([]);
    here.answers.push('once', 'always');
    for (let left = 3; left > 0; left--) await here.run(`**get:${server.url}/hook`);
    expect([server.requests.length, here.prompts.length]).toEqual([3, 5]);
    expect(here.prompts.at(-1)).toMatchObject({
      permission: { kind: 'host', name: server.host },
      detail: `${server.url}/hook`,
    });
  });

  it('with no window is refused with the command that allows it', async () => {
    const here = await runtime({}, { hasWindow: false });
    const server = await webServer();
    await expect(here.run(`**http.get:${server.url}`)).rejects.toThrow(`cartwright zap allow host ${server.host}`);
    await here.allow('host', '127.0.0.1');
    await here.run(`**http.get:${server.url}`);
    expect(server.requests).toHaveLength(1);
  });

  it('cannot pass a request, or its credentials, on to another', async () => {
    const other = await webServer();
    const server = await webServer((request, response) =>
      response.writeHead(302, { location: `${other.url}/next` }).end(),
    );
    const here = await runtime();
    writeFiles(here.box.home, { 'auth.toml': `["${server.url}"]\nbearer = "secret"` });
    await here.allow('host', server.host);
    await expect(here.run(`**http.get:${server.url}`)).rejects.toThrow(`not allowed to contact ${other.host}`);
    expect(other.requests).toEqual([]);
    here.answers.push('once');
    await here.run(`**http.get:${server.url}`);
    expect([server.requests[1].auth, other.requests]).toMatchObject([
      'Bearer secret',
      [{ url: '/next', auth: undefined }],
    ]);
  });

  it('gets the commas and queries that the parser splits at', async () => {
    const here = await runtime();
    const server = await webServer();
    await here.allow('host', server.host);
    for (const rest of [
      'get:U/a,b?q=1&r=2&when=yes',
      'post:U/p,text/plain,one, two,three',
      'post:U/p?k=v,text/plain,x',
      'post:U,text/plain,"a,b"',
    ])
      await here.run(`**http.${rest.replace('U', server.url)}`);
    expect(server.requests.map(({ url, body }) => [url, body])).toEqual([
      ['/a,b?q=1&r=2', ''],
      ['/p', 'one, two,three'],
      ['/p?k=v', 'x'],
      ['/', 'a,b'],
    ]);
    await expect(here.run('**http.get:file:///etc/hostname')).rejects.toThrow(/no address that starts with http/);
  });

  it('does not hold up the script, which hears of a failure at its end', async () => {
    let answer;
    const server = await webServer((request, response) => (answer = () => response.writeHead(503).end()));
    const here = await runtime(roms('roms/NES/Alpha.nes'));
    await here.allow('host', server.host);
    const running = here.runtime.tokens.run({ text: `**http.get:${server.url}||@NES/Alpha` });
    await expect.poll(() => [here.log, !!answer]).toEqual([['play NES/Alpha.nes'], true]);
    answer();
    expect((await running).problem).toMatch(/answered 503/);
  });
});

describe('a remote game', () => {
  it('is fetched once, with the closest credentials, and joins the library', async () => {
    const server = await webServer((request, response) => response.end(rom('remote', 16384)));
    const here = await runtime();
    const keys = [
      [server.host, 'any'],
      [`${server.url}/roms`, 'roms'],
      [`${server.url}/roms/Far`, 'part of a name'],
    ];
    const toml = keys.map(([key, name]) => `["${key}"]\r\nusername = "${name}"\r\npassword = "p"\r\n`).join('');
    writeFiles(here.box.home, { 'auth.toml': Buffer.from(`\uFEFF${toml}`, 'utf16le') });
    here.answers.push('once');
    for (let left = 2; left > 0; left--)
      await here.run(`${server.url}/roms/Far%20Game%20(USA).md?system=megadrive&v=2&name=Mine`);
    expect(server.requests).toMatchObject([{ url: '/roms/Far%20Game%20(USA).md?v=2', auth: basic('roms:p') }]);
    expect(here.games[1]).toMatchObject({ system: 'Genesis', title: 'Mine' });
    expect(fs.readFileSync(here.games[1].path)).toEqual(rom('remote', 16384));
    await expect.poll(() => here.box.listing(), { timeout: 20_000 }).toEqual(['Genesis/Far Game']);
  });

  it('leaves nothing when it is cut off, and cannot name a place of its own', async () => {
    const server = await webServer((request, response) => {
      if (!request.url.includes('cut')) return response.end('whole');
      response.writeHead(200, { 'content-length': 1000 }).write('part', () => response.destroy());
    });
    const here = await runtime();
    await here.allow('host', server.host);
    await expect(here.run(`${server.url}/cut.bin?system=Genesis`)).rejects.toThrow(/cut\.bin/);
    await expect(here.run(`${server.url}/a.bin?system=../..`)).rejects.toThrow(/no system/);
    expect(installed(here)).toEqual([]);
    await here.run(`${server.url}/..%2F..%2F..%2Fx.bin?system=Genesis`);
    expect(installed(here)).toEqual([expect.stringMatching(/^Genesis\/\w+\/[^/]+x\.bin$/)]);
  });

  it.skipIf(!canRunSamba)('comes from Samba, as a guest or with a password, whatever its name', async () => {
    const name = "Café #1; it's 100% (USA) [!].bin";
    const here = await runtime();
    const { host } = await sambaServer({ [`sub dir/${name}`]: rom('smb', 3 << 20) });
    const from = (place) => here.run(`smb://${host}/${place}?system=Genesis`);
    await expect(from(`Games/sub dir/${name}`)).rejects.toThrow(/not allowed/);
    await here.allow('host', host);
    await expect(from('Games/absent.bin')).rejects.toThrow(/no such file/);
    await expect(from('Nowhere/a.bin')).rejects.toThrow(/no such share/);
    await expect(from('Games/a%22%0A!true.bin')).rejects.toThrow(/no share allows/);
    await expect(from(`Private/sub dir/${name}`)).rejects.toThrow(/auth\.toml/);
    expect(installed(here)).toEqual([]);
    writeFiles(here.box.home, { 'auth.toml': `["smb://${host}/private"]\nusername = "root"\npassword = "pass word"` });
    for (const share of ['Games', 'Private']) await from(`${share}/sub dir/${name}`);
    expect(here.games.map((game) => fs.readFileSync(game.path).equals(rom('smb', 3 << 20)))).toEqual([true, true]);
  });
});

it('a Zap Link may launch, but neither type nor run a program, even through a playlist', async () => {
  const server = await webServer((request, response) => {
    const type = request.url === '/page' ? 'text/html' : 'application/vnd.zaparoo.zapscript';
    response.writeHead(200, { 'content-type': type }).end(decodeURIComponent(request.url.slice(1)));
  });
  const here = await runtime(roms('roms/NES/Alpha.nes'));
  await here.allow('host', server.host);
  const link = (script) => here.run(`${server.url}/${encodeURIComponent(script)}`);
  expect(await link('@NES/Alpha')).toEqual(['play NES/Alpha.nes']);
  await expect(link('page')).rejects.toThrow(/no Zap Link/);
  await expect(link('**evaluate:**input.keyboard:a')).rejects.toThrow(/may not use input.keyboard/);
  await link('**playlist.load:{"items":[{"zapscript":"**shell:true"}]}');
  await expect(here.run('**playlist.play')).rejects.toThrow(/may not use execute/);
});

describe('a program', () => {
  async function withProgram(body) {
    const here = await runtime({ 'say it': `#!/bin/sh\n${body}` });
    fs.chmodSync(here.box.at('say it'), 0o755);
    return {
      ...here,
      program: here.box.at('say it'),
      start: (rest) => here.run(`**execute:^"${here.box.at('say it')}" ${rest}`),
    };
  }

  it('runs only when allowed, with no shell, and an expression stays one argument', async () => {
    const { box, program, start, answers, prompts } = await withProgram('printf "<%s>" "$@" > "$0.out"');
    const rest = `a,b 'c d' $(id);x > y [["e' f"]] ""`;
    await expect(start(rest)).rejects.toThrow(/not allowed to run/);
    expect(fs.existsSync(box.at('say it.out'))).toBe(false);
    answers.push('always');
    await start(rest);
    expect(fs.readFileSync(box.at('say it.out'), 'utf8')).toBe("<a,b><c d><$(id);x><>><y><e' f><>");
    expect(prompts[1]).toMatchObject({
      permission: { kind: 'program', name: program },
      detail: expect.stringContaining('a,b "c d"'),
    });
  });

  it('is named when it fails or is not there', async () => {
    const { program, start, allow, run } = await withProgram('exit 3');
    await allow('program', program);
    await expect(start('')).rejects.toThrow(/say it: it failed \(exit code 3\)/);
    await expect(run('**execute:no-such-program')).rejects.toThrow(/no program "no-such-program"/);
    await expect(run('**execute:./say')).rejects.toThrow(/full path/);
  });
});
