import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

import type { ClientChannel } from 'ssh2';

import { UserError } from '../../base/index.ts';
import { type Finished, type Live, MAX_COMMAND_BYTES, type RunOptions } from '../device.ts';
import type { Connection } from './connection.ts';

const MAX_OUTPUT_LENGTH = 16 << 20;
/** sshd allows ten sessions a connection. SFTP takes one, and one that has just ended may still count. */
const MAX_RUNNING_PROGRAMS = 4;

// A redirection for writing would make a plain file while the MiSTer, between two cores, has no FIFO. Opening it for
// reading cannot, and waits only if the MiSTer, which holds both ends, is not there.
const TO_FIFO = `{ [ -p /proc/self/fd/3 ] && printf %s "$2" >/proc/self/fd/3; } 3<"$1"`;

export function quoted(word: string): string {
  if (word.includes('\0')) throw new UserError('A word for the MiSTer cannot hold a NUL character.');
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Makes the shell line for a program. It first prints its process id: sshd does not pass signals on for root. */
function shellLine(words: readonly string[], { folder, environment = {} }: RunOptions): string {
  const variables = Object.entries(environment).map(([name, value]) => {
    if (!/^[A-Za-z_]\w*$/.test(name)) throw new UserError(`"${name}" cannot be the name of a variable.`);
    return `export ${name}=${quoted(value)}`;
  });
  const program = `exec ${words.map(quoted).join(' ')}`;
  return ['echo "pid $$"', ...(folder ? [`cd ${quoted(folder)}`] : []), ...variables, program].join(' && ');
}

class ProgramTimedOut extends UserError {}

export class SshLive implements Live {
  readonly #connection: Connection;
  readonly #name: string;
  readonly #hostPath: (path: string) => string;
  readonly #queue: (() => void)[] = [];
  #running = 0;

  constructor(connection: Connection, name: string, hostPath: (path: string) => string) {
    this.#connection = connection;
    this.#name = name;
    this.#hostPath = hostPath;
  }

  async command(line: string): Promise<void> {
    const size = Buffer.byteLength(line);
    if (size === 0 || /[\r\n]/.test(line))
      throw new UserError('A command for the MiSTer is one line. Rename the file, if its name has a line break.');
    if (size > MAX_COMMAND_BYTES)
      throw new UserError(`A MiSTer takes commands of up to ${MAX_COMMAND_BYTES} bytes. Shorten the file's path.`);
    const words = ['sh', '-c', TO_FIFO, 'sh', this.#hostPath('/dev/MiSTer_cmd')];
    const text = size < MAX_COMMAND_BYTES ? `${line}\n` : line;
    const finished = await this.run([...words, text], { timeoutMs: 5000 }).catch((error: unknown) => {
      if (!(error instanceof ProgramTimedOut)) throw error;
    });
    if (finished?.code !== 0)
      throw new UserError(`${this.#name} is not listening at /dev/MiSTer_cmd. Try again, or restart it.`);
  }

  async coreName(): Promise<string | undefined> {
    const { code, output } = await this.run(['head', '-c', '256', this.#hostPath('/tmp/CORENAME')]);
    return (code === 0 && output.trim()) || undefined;
  }

  async run(words: readonly string[], options: RunOptions = {}): Promise<Finished> {
    const line = shellLine(words, options);
    if (this.#running < MAX_RUNNING_PROGRAMS) this.#running++;
    else await new Promise<void>((resolve) => this.#queue.push(resolve));
    try {
      options.signal?.throwIfAborted();
      return await this.#run(line, words[0] ?? '', options);
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async connect(port: number): Promise<Duplex> {
    const connection = this.#connection;
    try {
      return await connection.ask<Duplex>((done) =>
        connection.client.forwardOut('127.0.0.1', 0, '127.0.0.1', port, done),
      );
    } catch (cause) {
      throw connection.lost ?? new UserError(`Nothing answers at port ${port} of ${this.#name}.`, { cause });
    }
  }

  async #run(line: string, program: string, options: RunOptions): Promise<Finished> {
    const { signal, onOutput, input, hasTerminal: pty = false, timeoutMs = 15_000 } = options;
    const connection = this.#connection;
    const channel = await connection.ask<ClientChannel>((done) => connection.client.exec(line, { pty }, done));
    const finished = { code: 255, output: '', errors: '' };
    let opening = '';
    let pid = '';
    let stop: (why: Error) => void = () => {};
    const onAbort = (): void => stop(signal!.reason as Error);
    const late = (): void =>
      stop(new ProgramTimedOut(`${program} on ${this.#name} did not end within ${timeoutMs / 1000} s.`));
    const timer = timeoutMs > 0 && timeoutMs < 2 ** 31 ? setTimeout(late, timeoutMs) : undefined;
    const take = (kind: 'output' | 'errors', text: string): void => {
      if (!text) return;
      if (onOutput) return onOutput(text);
      if (finished[kind].length > MAX_OUTPUT_LENGTH)
        stop(new UserError(`${program} on ${this.#name} printed too much.`));
      else finished[kind] += text;
    };
    const started = new Promise<void>((resolve) => {
      channel.setEncoding('utf8').on('data', (text: string) => {
        if (pid) return take('output', text);
        const found = /pid (\d+)\r?\n/.exec((opening += text));
        if (!found) return;
        pid = found[1]!;
        resolve();
        take('output', opening.slice(found.index + found[0].length));
      });
    });
    channel.stderr.setEncoding('utf8').on('data', (text: string) => take('errors', text));
    try {
      await connection.ask((done) => {
        stop = done;
        // A quick program may have ended already, with its 'exit' unheard. 'close' waits until its output is read.
        channel.on('error', done).on('close', (code?: number | null) => {
          finished.code = code ?? 255;
          done();
        });
        if (!channel.writableEnded) channel.end(input ?? '');
        signal?.addEventListener('abort', onAbort);
        if (signal?.aborted) onAbort();
      });
      return finished;
    } catch (error) {
      if (!connection.lost)
        await Promise.race([started.then(() => this.#end(pid)), sleep(2000, undefined, { ref: false })]);
      if (!connection.lost) channel.close();
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    }
  }

  /** Ends a program and its children. sshd gives each program a process group of its own. */
  async #end(pid: string): Promise<void> {
    const connection = this.#connection;
    await connection
      .ask((done) =>
        connection.client.exec(`kill -TERM -${pid}`, (error, channel) =>
          error ? done(error) : channel.on('close', () => done()).resume(),
        ),
      )
      .catch(() => {});
  }
}
