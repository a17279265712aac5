import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import path from 'node:path';

import { errorCode } from '../../base/index.ts';
import type { Credentials } from './auth.ts';

const REASONS: [RegExp, string][] = [
  [/LOGON_FAILURE|ACCESS_DENIED/, 'the share refused us; put its user name and password in auth.toml'],
  [/BAD_NETWORK_NAME/, 'the server has no such share'],
  [/NOT_FOUND|NO_SUCH_FILE|FILE_IS_A_DIRECTORY/, 'the share has no such file'],
  [/CONNECTION_REFUSED|UNREACHABLE|TIMEOUT|UNSUCCESSFUL/, 'the server cannot be reached'],
];

/** Splits an address into its share and names. It refuses any name that could leave its quotes in smbclient's commands. */
function partsOf(address: URL): [share: string, ...names: string[]] {
  const [share, ...names] = address.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  if (!share || names.length === 0) throw new Error('it needs a share and a file, as in smb://host/Games/game.md');
  if (
    [share, ...names].some((name) => /["\\/*?<>|:\p{Cc}]|^\.\.?$/u.test(name)) ||
    !/^[\w.:[\]-]+$/.test(address.hostname)
  )
    throw new Error('it has a name that no share allows');
  return [share, ...names];
}

/** Copies a file from a share with the system's own client, since those in JavaScript return wrong bytes. */
export async function copyFromShare(
  address: URL,
  target: string,
  { username, password = '' }: Credentials,
  signal: AbortSignal,
): Promise<void> {
  const [share, ...names] = partsOf(address);
  if (process.platform === 'win32') return fs.copyFile(['\\', address.hostname, share, ...names].join('\\'), target);

  const login = username ? [`--user=${username}`] : ['--no-pass', '--user=%'];
  const args = [`//${address.hostname}/${share}`, ...login, ...(address.port ? [`--port=${address.port}`] : [])];
  // Other users can read a command line, but not the environment.
  const env = { ...process.env, PASSWD: password, LC_ALL: 'C.UTF-8' };
  const child = spawn('smbclient', args, { cwd: path.dirname(target), env, signal });
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (said = (said + chunk).slice(-8192)));
  child.stdin.on('error', () => {}).end(`get "${names.join('\\')}" "${path.basename(target)}"\n`);
  await once(child, 'close').catch((error: unknown) => {
    throw errorCode(error) === 'ENOENT' ? new Error('this needs the program smbclient; install it') : error;
  });

  // It exits with 0 after a failed command, so its own account of the size is the proof.
  const status = /NT_STATUS_\w+/.exec(said)?.[0];
  const size = /of size (\d+) as /.exec(said)?.[1];
  if (!status && Number(size) === (await fs.stat(target).catch(() => undefined))?.size) return;
  throw new Error(
    REASONS.find(([sign]) => sign.test(status ?? ''))?.[1] ?? `smbclient said: ${said.trim().slice(-300)}`,
  );
}
