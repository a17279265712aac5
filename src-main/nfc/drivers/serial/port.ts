import fs from 'node:fs/promises';

import type { SerialPort } from 'serialport';

import { errorCode, pause, UserError } from '../../../base/index.ts';
import type { Driver, DriverHost } from '../../driver.ts';
import { causeOf } from '../hints.ts';

const RETRY_MS = 1000;
const CONNECTION_CHECK_MS = 1000;

type Binding = Awaited<ReturnType<typeof SerialPort.binding.open>>;

export async function serialLibrary(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (error) {
    throw new UserError(`Serial readers cannot be used (${causeOf(error)}). Install Cartwright again.`);
  }
}

/** Turns a failure to open a port into advice. The system's error comes as words only, with no code. */
export function portHint(path: string, error: unknown, platform = process.platform): string {
  if (error instanceof UserError) return error.message;
  const cause = causeOf(error);
  if (/no such (file|device)|not found/i.test(cause) || errorCode(error) === 'ENOTDIR')
    return `${path} is not there. Plug the reader in, with a cable that carries data, or choose another port.`;
  // Windows denies access to a port that is open elsewhere.
  if (/busy|cannot lock|access denied/i.test(cause)) return `${path} is in use by another program. Close that program.`;
  if (/permission denied|not permitted/i.test(cause) && platform === 'linux')
    return `You may not open ${path}. Run "sudo usermod -aG dialout $USER" (on Arch the group is uucp), then log out and in.`;
  return `${path} cannot be opened as a serial port (${cause}). Choose another port.`;
}

/** An open serial port, 8N1. */
export class Port {
  readonly path: string;
  onData: (bytes: Buffer) => void = () => undefined;
  readonly #binding: Binding;
  readonly #end = new AbortController();
  #closed?: Promise<void>;

  private constructor(path: string, binding: Binding) {
    this.path = path;
    this.#binding = binding;
  }

  /** Opens it for as long as `work` runs. It closes early when it is unplugged, or when `signal` ends. */
  static async with<T>(
    path: string,
    baudRate: number,
    signal: AbortSignal,
    work: (port: Port) => Promise<T>,
  ): Promise<T> {
    // A greeting written to a mistyped path would overwrite the start of a file.
    if (process.platform !== 'win32' && !(await fs.stat(path)).isCharacterDevice())
      throw new UserError(`${path} is no serial port. Choose one such as /dev/ttyUSB0.`);
    const port = new Port(path, await (await serialLibrary()).binding.open({ path, baudRate }));
    const close = (): void => void port.#close();
    signal.addEventListener('abort', close);
    if (signal.aborted) close();
    port.#read().catch(close);
    port.#checkConnection().catch(close);
    try {
      return await work(port);
    } finally {
      signal.removeEventListener('abort', close);
      await port.#close();
    }
  }

  /** Ends when the port closes. */
  get signal(): AbortSignal {
    return this.#end.signal;
  }

  write(bytes: Buffer): void {
    this.#binding.write(bytes).catch(() => this.#close());
  }

  async #read(): Promise<void> {
    const buffer = Buffer.alloc(4096);
    while (!this.signal.aborted) {
      const { bytesRead } = await this.#binding.read(buffer, 0, buffer.length);
      if (!this.signal.aborted) this.onData(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  /** Rejects once the port has hung up. Such a port may read as empty for ever, but draining it fails. */
  async #checkConnection(): Promise<void> {
    while (!this.signal.aborted) {
      await pause(CONNECTION_CHECK_MS, this.signal);
      await this.#binding.drain();
    }
  }

  #close(): Promise<void> {
    this.#end.abort();
    return (this.#closed ??= this.#binding.close().catch(() => undefined));
  }
}

/** A driver that opens its port whenever that is there, and gives it to `serve`. What that throws is a hint. */
export function portDriver(
  path: string,
  baudRate: number,
  serve: (port: Port, host: DriverHost) => Promise<void>,
): Driver {
  return async (host, signal) => {
    while (!signal.aborted) {
      try {
        await Port.with(path, baudRate, signal, (port) => serve(port, host));
      } catch (error) {
        if (!signal.aborted) host.hint(portHint(path, error));
      }
      await pause(RETRY_MS, signal);
    }
  };
}
