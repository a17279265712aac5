import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { expandHome } from '../../files/index.ts';

const PROGRAM_TIMEOUT_MS = 10_000;

function canRun(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Finds a program's full path. Links are not followed: `reboot` and `poweroff` are often one file. */
export function programPath(name: string): string {
  const given = expandHome(name);
  if (/^[\\/]{2}/.test(given) || (/[\\/]/.test(given) && !path.isAbsolute(given)))
    throw new UserError(`"${name}" must be a program's name, or its full path on this machine.`);
  const folders = path.isAbsolute(given)
    ? ['']
    : (process.env.PATH ?? '').split(path.delimiter).filter(path.isAbsolute);
  const endings = process.platform === 'win32' && !/\.(exe|com)$/i.test(given) ? ['.exe', '.com'] : [''];
  const found = folders.flatMap((folder) => endings.map((end) => path.join(folder, given + end))).find(canRun);
  if (!found) throw new UserError(`There is no program "${name}" on this machine.`);
  return found;
}

/** Runs a program to its end, with no shell. */
export async function execute(program: string, args: readonly string[]): Promise<void> {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, args, { stdio: 'ignore', env, timeout: PROGRAM_TIMEOUT_MS, killSignal: 'SIGKILL' });
  const [code, signal] = await once(child, 'exit').catch((error: unknown) =>
    Promise.reject(new FileError(program, error)),
  );
  if (child.killed) throw new FileError(program, `it was ended after ${PROGRAM_TIMEOUT_MS / 1000} seconds`);
  if (code !== 0) throw new FileError(program, `it failed (${signal ?? `exit code ${code}`})`);
}
