import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { measure, row } from './measure.ts';

export const MISTER_COLUMNS = [
  'sync over loopback',
  'Cartwright',
  'again, nothing changed',
  'sftp',
  'time against sftp',
];

const CLI = path.resolve(import.meta.dirname, '../out/main/cli.js');

interface TestMister {
  home: string;
  card: string;
  keyFile: string;
  port: number;
  device: { user: string };
  close(): Promise<void>;
}

/** The tests' simulated MiSTer, whose module has no types. */
const FIXTURE = new URL('../tests/support/mister.ts', import.meta.url).href;

/** Sends the files with OpenSSH's sftp. Its `put -f` flushes each file as we do, but reads nothing back and keeps no journal. */
async function measureSync(
  scratch: string,
  what: string,
  system: string,
  names: string[],
  size: number,
): Promise<void> {
  const games = path.join(fs.mkdtempSync(path.join(scratch, 'sync-')), system);
  fs.mkdirSync(games);
  for (const name of names) fs.writeFileSync(path.join(games, name), randomBytes(size));
  const mister: TestMister = await (await import(FIXTURE)).startMister();
  try {
    const cartwright = async (...words: string[]): Promise<number> =>
      (await measure([process.execPath, CLI, ...words], scratch, { CARTWRIGHT_HOME: mister.home })).seconds;
    await cartwright('library', 'add', games);
    const first = await cartwright('mister', 'sync', '--all');
    const again = await cartwright('mister', 'sync', '--all');
    const batch = path.join(scratch, 'batch');
    fs.writeFileSync(batch, `put -rf "${games}" "${mister.card}"\n`);
    const options = ['StrictHostKeyChecking=no', 'UserKnownHostsFile=/dev/null'].flatMap((one) => ['-o', one]);
    const target = ['-i', mister.keyFile, '-P', String(mister.port), `${mister.device.user}@127.0.0.1`];
    const { seconds } = await measure(['sftp', '-F', 'none', '-b', batch, ...options, ...target], scratch);
    row(what, ...[first, again, seconds].map((time) => `${time.toPrecision(3)} s`), `${(first / seconds).toFixed(1)}×`);
  } finally {
    await mister.close();
  }
}

const named = (count: number, extension: string): string[] =>
  Array.from({ length: count }, (_, at) => `Game ${at} (USA)${extension}`);

export const MISTER: Record<string, (scratch: string) => Promise<void>> = {
  async sync(scratch) {
    await measureSync(scratch, '500 ROMs of 1 MB', 'SNES', named(500, '.sfc'), 1 << 20);
    await measureSync(scratch, '2 discs of 300 MB', 'PSX', named(2, '.chd'), 300 << 20);
  },
};
