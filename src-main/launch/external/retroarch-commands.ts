import type { FileHandle } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';

import { UserError } from '../../base/index.ts';
import type { Program } from './program.ts';

/** Longer than two frames: RetroArch takes a command as a key that is down for one. */
const POLL_MS = 50;
const REPLY_TIMEOUT_MS = 20_000;
/** RetroArch 1.14 holds its replies back until they fill a buffer, so the question is put many times over. */
const QUERIES_PER_POLL = 100;
const MAX_UNANSWERED_QUERIES = 2000;

/** Sends commands to RetroArch through its standard input, which nothing else can reach. */
export class RetroArchCommands {
  readonly #program: Program;
  readonly #replies: FileHandle;
  #asked = 0;
  #answered = 0;
  #status = '';
  #readTo = 0;

  /** `replies` is its standard output. */
  constructor(program: Program, replies: FileHandle) {
    this.#program = program;
    this.#replies = replies;
  }

  /** Resolves once RetroArch has read it. */
  async send(command: string): Promise<void> {
    this.#program.input!.write(`${command}\n`);
    await this.isPaused();
  }

  /** Waits until RetroArch has a game and listens. */
  async isPaused(): Promise<boolean> {
    const before = this.#asked;
    const problem = 'RetroArch does not answer. Check that stdin Commands is among its network settings.';
    return this.until(problem, REPLY_TIMEOUT_MS, async () => {
      await this.#read();
      if (this.#answered > before && this.#status !== 'CONTENTLESS') return this.#status === 'PAUSED';
      if (this.#asked - this.#answered >= MAX_UNANSWERED_QUERIES) return undefined;
      this.#asked += QUERIES_PER_POLL;
      this.#program.input!.write('GET_STATUS\n'.repeat(QUERIES_PER_POLL));
      return undefined;
    });
  }

  /** Looks again and again, until there is something to see. */
  async until<T>(problem: string, timeoutMs: number, look: () => Promise<T | undefined>): Promise<T> {
    for (const end = performance.now() + timeoutMs; performance.now() < end; await pause(POLL_MS)) {
      await this.#program.assertRunning();
      const seen = await look();
      if (seen !== undefined) return seen;
    }
    throw new UserError(problem);
  }

  async #read(): Promise<void> {
    const buffer = Buffer.alloc(2 ** 20);
    for (let isFull = true; isFull;) {
      const { bytesRead } = await this.#replies.read(buffer, 0, buffer.length, this.#readTo);
      isFull = bytesRead === buffer.length;
      const text = buffer.toString('latin1', 0, bytesRead);
      const lines = text.slice(0, text.lastIndexOf('\n') + 1) || (isFull ? text : '');
      this.#readTo += lines.length;
      // Cores print here too.
      for (const [, status] of lines.matchAll(/GET_STATUS (\w+)/g)) {
        this.#status = status!;
        this.#answered++;
      }
    }
  }
}
