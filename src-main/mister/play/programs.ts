import path from 'node:path/posix';
import { setTimeout as pause } from 'node:timers/promises';

import { FileError, UserError } from '../../base/index.ts';
import { CARD, type Device } from '../device.ts';
import { keysOf } from './keys.ts';
import { backToMenu, requireLive, writeTemporary } from './load.ts';

const SCRIPTS = `${CARD}/Scripts`;
/** The MiSTer keeps the chosen ini's number here across cores, after three bytes that mark it as set. */
const INI_ADDRESS = '0x1FFFFF04';
const INI_MARK = 'BA9934';
/** The MiSTer's program starts anew with each core, and hears no command meanwhile. */
const RESTART_MS = 1500;
const F9 = 67;

const STARTER = '/tmp/cartwright-script';
const STARTER_WORDS = '/tmp/cartwright-script.words';
const STARTER_TEXT = `#!/bin/bash
export LC_ALL=en_US.UTF-8 HOME=/root
mapfile -d '' words < "$0.words"
cd "\${words[0]%/*}" && "\${words[@]}"
echo 'Press F12 for the menu.'
`;
const DETACHED = ['sh', '-c', 'setsid "$@" </dev/null >/dev/null 2>&1 &', 'sh'];

async function toolOn(device: Device, name: string): Promise<string> {
  for (const folder of ['/sbin', '/usr/sbin', '/bin', '/usr/bin'])
    if (await device.drive.stat(`${folder}/${name}`)) return device.hostPath(`${folder}/${name}`);
  throw new UserError(`${device.name} lacks the program ${name}, which this needs. Update its Linux.`);
}

async function run(device: Device, words: string[], folder?: string): Promise<void> {
  const { code, errors } = await requireLive(device).run(words, { folder });
  if (code !== 0) throw new UserError(`${words[0]} failed on ${device.name}: ${errors.trim() || `code ${code}`}`);
}

async function showMenu(device: Device): Promise<void> {
  await backToMenu(device);
  await pause(RESTART_MS);
}

/** Selects ini 1 to 4, as the MiSTer's menu lists them. It holds from the next core until the MiSTer is off. */
export async function chooseIni(device: Device, number: number): Promise<void> {
  const live = requireLive(device);
  const others = (await device.drive.list(CARD)).filter(({ name }) => /^mister_.+\.ini$/i.test(name));
  if (number > others.length + 1)
    throw new UserError(`${device.name} has no ini number ${number}. Add a file such as MiSTer_alt_1.ini to its card.`);
  await run(device, [await toolOn(device, 'devmem'), INI_ADDRESS, '32', `0x0${number - 1}${INI_MARK}`]);
  if ((await live.coreName()) === 'MENU') await showMenu(device);
}

export function scriptPath(name: string): string {
  if (!/\.sh$/i.test(name) || /^\/|\\|\p{Cc}/u.test(name) || name.split('/').includes('..'))
    throw new UserError(`"${name}" must be the name of a .sh file in the MiSTer's Scripts folder.`);
  return path.join(SCRIPTS, name);
}

export async function requireScript(device: Device, name: string): Promise<string> {
  const script = scriptPath(name);
  if ((await device.drive.stat(script))?.kind !== 'file') throw new FileError(script, `it is not on ${device.name}`);
  return device.hostPath(script);
}

/** Starts a script, and does not wait for it. Only a key, F9, brings up the console on which it can be seen. */
export async function startScript(
  device: Device,
  [name = '', ...rest]: readonly string[],
  isHidden: boolean,
): Promise<{ isShown: boolean }> {
  const live = requireLive(device);
  const words = [await requireScript(device, name), ...rest];
  if (rest.some((word) => word.includes('\0'))) throw new UserError('An argument cannot hold a null character.');
  const keys = isHidden ? undefined : await keysOf(device).catch(() => undefined);
  if (!keys) {
    await run(device, [...DETACHED, 'bash', ...words], path.dirname(words[0]!));
    return { isShown: false };
  }
  try {
    const chvt = await toolOn(device, 'chvt');
    const agetty = await toolOn(device, 'agetty');
    await writeTemporary(device, STARTER_WORDS, words.map((word) => `${word}\0`).join(''));
    await writeTemporary(device, STARTER, STARTER_TEXT, 0o755);
    if ((await live.coreName()) !== 'MENU') await showMenu(device);
    await keys.key(F9, true);
    await pause(50);
    await keys.key(F9, false);
    await run(device, [chvt, '2']);
    const login = ['-a', 'root', '-l', device.hostPath(STARTER), '--nohostname', '-L', 'tty2', 'linux'];
    await run(device, [...DETACHED, agetty, ...login]);
    return { isShown: true };
  } finally {
    await keys.close();
  }
}
