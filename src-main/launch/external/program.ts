import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as pause } from 'node:timers/promises';

import { FileError, UserError } from '../../base/index.ts';
import type { Running } from '../launcher.ts';

/** How long a program has to save after it is asked to stop. */
const STOP_TIMEOUT_MS = 5000;
/** An error after this long is the program's own affair: many emulators crash on the way out. */
const STARTUP_MS = 10_000;

export interface Program extends Pick<Running, 'ended' | 'stop'> {
  /** The process group of all that it starts. */
  group: number;
  input: Writable | null;
  /** Rejects once it has ended, with the cause if it failed. */
  assertRunning(): Promise<void>;
}

/**
 * Starts a program from a list of arguments, never through a shell. One that is given an open file for its `output`
 * gets an `input` too.
 */
export async function runProgram(program: string, args: readonly string[], output?: number): Promise<Program> {
  const hasGroups = process.platform !== 'win32';
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  // In a group of its own, so that stopping it also stops what a wrapper script started.
  const child = spawn(program, args, {
    stdio: output === undefined ? ['ignore', 'ignore', 'pipe'] : ['pipe', output, 'pipe'],
    detached: hasGroups,
    env,
  });
  // It may end with a line unread.
  child.stdin?.on('error', () => {});
  try {
    await once(child, 'spawn');
  } catch (error) {
    throw new FileError(program, error);
  }
  const started = Date.now();
  let stderrTail = '';
  let isKilled = false;
  let isOver = false;
  let timer: NodeJS.Timeout | undefined;
  child.stderr!.on('data', (chunk) => (stderrTail = (stderrTail + chunk).slice(-1000)));

  /** Sends a signal to the program's group. Gives false when no process is left. */
  function signal(name: NodeJS.Signals | 0): boolean {
    try {
      return hasGroups ? process.kill(-child.pid!, name) : child.exitCode === null && child.kill(name);
    } catch {
      return false;
    }
  }

  async function waitForExit(): Promise<void> {
    const [code, killedBy] = await once(child, 'exit');
    // A wrapper may leave at once, and the game goes on without it.
    while (hasGroups && !isKilled && signal(0)) await pause(200);
    isOver = true;
    clearTimeout(timer);
    if (timer || code === 0 || Date.now() - started > STARTUP_MS) return;
    await Promise.race([finished(child.stderr!).catch(() => {}), pause(200)]);
    const last = stderrTail.trim().split('\n').slice(-3).join(' ');
    throw new UserError(`${program} ended at once (${killedBy ?? `exit code ${code}`}).${last && ` It said: ${last}`}`);
  }

  const ended = waitForExit();
  return {
    ended,
    group: child.pid!,
    input: child.stdin,
    async assertRunning(): Promise<void> {
      if (!isOver) return;
      await ended;
      throw new UserError('The game has ended.');
    },
    stop(): void {
      if (timer) return;
      timer = setTimeout(() => {
        signal('SIGKILL');
        isKilled = true;
      }, STOP_TIMEOUT_MS);
      // On Windows a signal is a kill; taskkill without /f asks the program's window to close.
      if (hasGroups) signal('SIGTERM');
      else spawn('taskkill', ['/pid', String(child.pid), '/t'], { stdio: 'ignore' }).on('error', () => {});
    },
  };
}
