import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';

import { expect, it, onTestFinished } from 'vitest';

import { LIBRETRO_DATS, updateLibretroDats } from '../../src-main/dat/libretro.ts';
import { systemByDatName } from '../../src-main/systems/index.ts';
import { dat, temporaryFolder } from '../support/collection.ts';

/** Downloads from a server that gives each path the status that `answer` says, or hangs up for 0. */
async function downloadFrom(answer: (path: string) => number) {
  const folder = temporaryFolder();
  const server = http.createServer((request, response) => {
    const status = answer(decodeURIComponent(request.url!));
    if (status === 0) request.socket.destroy();
    else response.writeHead(status).end(dat('Served', {}));
  });
  onTestFinished(() => {
    server.close().closeAllConnections();
    fs.rmSync(folder, { recursive: true });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return updateLibretroDats(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, folder);
}

it('gives each downloaded DAT a console of its own', () => {
  const ids = LIBRETRO_DATS.map(({ name }) => systemByDatName(path.basename(name, '.dat'))?.id);
  expect(ids).not.toContain(undefined);
  expect(new Set(ids).size).toBe(LIBRETRO_DATS.length);
});

it('fetches cartridge, disc and arcade DATs, and goes on past those that fail', async () => {
  const failing = {
    '/metadat/no-intro/Atari - 2600.dat': 404,
    '/metadat/no-intro/Atari - Lynx.dat': 0,
    '/metadat/redump/Sega - Saturn.dat': 500,
  };
  const { folder, fetched, problems } = await downloadFrom((asked) => failing[asked] ?? 200);
  expect([fetched, problems.length]).toEqual([LIBRETRO_DATS.length - 3, 3]);
  expect(fs.readdirSync(folder)).toEqual(
    expect.arrayContaining(['Nintendo - Game Boy.dat', 'Sony - PlayStation.dat', 'FBNeo - Arcade Games.dat']),
  );
});

it.for([
  [0, 1],
  [2, 5],
])('gives up when the network goes after %i answers', async ([answered, asked]) => {
  let requests = 0;
  await expect(downloadFrom(() => (requests++ < answered ? 200 : 0))).rejects.toThrow(/cannot be fetched/);
  expect(requests).toBe(asked);
});
