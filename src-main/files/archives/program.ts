import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { roomOn } from '../io.ts';
import { type ArchiveContext, ProgramUnavailable } from './archive.ts';

export interface Program {
  file: string;
  /** Puts the end of what it wrote to standard error into plain words. */
  explain(complaint: string): string;
  /** What it writes there when it is never going to finish, and the cause. */
  stuck?: [words: RegExp, cause: string];
}

const CANCEL_POLL_MS = 50;
const KEPT_COMPLAINT = 4096;
/** The exit code of a program that lacks a shared library. */
const LOADER_FAILED = 127;
/** Signals by which a program dies of its input. Any other came from outside, such as a lack of memory. */
const CRASHES = ['SIGSEGV', 'SIGABRT', 'SIGBUS', 'SIGFPE'];
const DISK_FAULTS = Object.entries({
  ENOSPC: /: (No space left on device|There is not enough space on the disk)/,
  EDQUOT: /: Dis[ck] quota exceeded/,
  EACCES: /: (Permission denied|Access is denied)/,
  EROFS: /: Read-only file system/,
  EFBIG: /: File too large/,
});

const diskFault = (code: string, message: string): Error => Object.assign(new Error(message), { code });

/** Programs word a full disk poorly or not at all, so it is found out before they start. */
export function checkRoom(folder: string, bytes: number): void {
  if ((roomOn(fs.statfsSync(folder)) ?? Infinity) < bytes)
    throw diskFault('ENOSPC', `${folder} has no room for ${bytes} bytes`);
}

/** Gives the path of a packaged file's copy outside Electron's app archive, where the system can run it. */
export const outsideAsar = (file: string): string => file.replace(/\.asar(?=[\\/])/, '.asar.unpacked');

/** Finds a program on the PATH. npm's wrappers are skipped: killing one would leave its program running. */
export function findOnPath(names: readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder) && !folder.endsWith(path.join('node_modules', '.bin')));
  const ending = process.platform === 'win32' ? '.exe' : '';
  return folders.flatMap((folder) => names.map((name) => path.join(folder, name + ending))).find(fs.existsSync);
}

export const lastLine = (text: string): string =>
  text
    .trim()
    .split(/[\r\n]+/)
    .at(-1)!
    .trim();

/**
 * Runs a program and gives its standard output in chunks that stay valid. It has no input to wait for. It is killed
 * when the work is cancelled or the reader stops, and is gone by the time that either returns.
 */
export async function* outputOf(program: Program, args: string[], context: ArchiveContext): AsyncGenerator<Buffer> {
  context.checkpoint();
  const name = path.basename(program.file);
  const child = spawn(program.file, args, { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
  let failure: unknown;
  child.on('error', (error) => (failure ??= new ProgramUnavailable(`${name} could not be started: ${error.message}`)));
  const ended = new Promise((resolve) => child.on('close', resolve));
  let complaint = '';
  // A child that could not be started for lack of file handles has no streams.
  child.stderr?.on('data', (text) => (complaint = (complaint + text).slice(-KEPT_COMPLAINT)));
  const stop = (): void => {
    child.kill('SIGKILL');
    child.stdout?.destroy();
    child.stderr?.destroy();
  };
  const watch = setInterval(() => {
    try {
      context.checkpoint();
      if (program.stuck?.[0].test(complaint)) throw new Error(program.stuck[1]);
    } catch (error) {
      failure ??= error;
      stop();
    }
  }, CANCEL_POLL_MS).unref();
  try {
    yield* child.stdout ?? [];
    await ended;
  } catch (error) {
    failure ??= error;
  } finally {
    clearInterval(watch);
    stop();
    await ended;
  }
  if (failure) throw failure;
  if (child.exitCode === 0) return;
  // Ctrl+C reaches the child too, and may end it before the next poll.
  context.checkpoint();
  const signal = child.signalCode;
  if (signal && CRASHES.includes(signal)) throw new Error(`damaged: ${name} crashed on it`);
  if (signal) throw new ProgramUnavailable(`${name} was stopped by ${signal}; the machine may be short of memory`);
  if (child.exitCode === LOADER_FAILED)
    throw new ProgramUnavailable(`${name} could not be started: ${lastLine(complaint)}`);
  const fault = DISK_FAULTS.find(([, words]) => words.test(lastLine(complaint)));
  throw fault ? diskFault(fault[0], lastLine(complaint)) : new Error(program.explain(complaint));
}

/** Runs a program for what it does, not for what it prints. */
export async function run(program: Program, args: string[], context: ArchiveContext): Promise<void> {
  const output = outputOf(program, args, context);
  while (!(await output.next()).done);
}
