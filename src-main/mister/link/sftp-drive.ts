import { posix } from 'node:path';

import type { FileEntryWithStats, SFTPWrapper, Stats } from 'ssh2';

import { errorCode, FileError } from '../../base/index.ts';
import { type Chunks, hashOf } from '../../files/index.ts';
import type { Drive, DriveAddress, DriveEntry } from '../../journal/index.ts';
import type { Live } from '../device.ts';
import type { Connection } from './connection.ts';

const CHUNK_BYTES = 64 << 10;
/** Requests under way at once: 2 MB, which is sshd's window. */
const MAX_PENDING_REQUESTS = 32;
/** A slow card may take this long to flush, while sshd itself still answers. */
const SFTP_TIMEOUT_MS = 120_000;
/** Fetching this much takes less time than starting a program there. */
const MAX_READ_BACK_BYTES = 256 << 10;
const CODES: Record<string, string> = { 2: 'ENOENT', 3: 'EACCES', 8: 'ENOTSUP' };

type Done<T> = (error?: Error | null, value?: T) => void;

const failure = (path: string, code: string, message = code): FileError =>
  new FileError(path, Object.assign(new Error(message), { code }));
const codeOf = (error: unknown): string | undefined => errorCode((error as Error).cause);

/** Keeps a rejection from counting as unhandled, for a promise that is awaited later or never. */
function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

function entryOf(name: string, stats: Stats): DriveEntry {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'other';
  return { name, kind, size: stats.size, modified: stats.mtime * 1000, mode: stats.mode & 0o7777 };
}

export interface SftpContext {
  id: string;
  connection: Connection;
  sftp: SFTPWrapper;
  live: Live;
  hostPath(path: string): string;
}

export class SftpDrive implements Drive {
  readonly address: DriveAddress;
  readonly #context: SftpContext;

  constructor(context: SftpContext) {
    this.address = { kind: 'mister', id: context.id };
    this.#context = context;
  }

  stat(path: string): Promise<DriveEntry | undefined> {
    return this.#look('stat', path);
  }

  lstat(path: string): Promise<DriveEntry | undefined> {
    return this.#look('lstat', path);
  }

  async list(folder: string): Promise<DriveEntry[]> {
    const entries = await this.#ask<FileEntryWithStats[]>(folder, (sftp, done, at) => sftp.readdir(at, done));
    return entries.filter(({ filename }) => !filename.includes('/')).map((one) => entryOf(one.filename, one.attrs));
  }

  async *read(path: string, start = 0): AsyncGenerator<Buffer> {
    const handle = await this.#ask<Buffer>(path, (sftp, done, at) => sftp.open(at, 'r', done));
    const piece = async (position: number): Promise<Buffer> => {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      let filled = 0;
      // A server may give less than was asked for before the end.
      for (let got = 1; got > 0 && filled < CHUNK_BYTES; filled += got)
        got = await this.#ask<number>(path, (sftp, done) =>
          sftp.read(handle, buffer, filled, CHUNK_BYTES - filled, position + filled, done),
        );
      return buffer.subarray(0, filled);
    };
    const coming: Promise<Buffer>[] = [];
    try {
      // The window grows, because most files are small.
      for (let position = start, window = 1; ; window = Math.min(window * 4, MAX_PENDING_REQUESTS)) {
        for (; coming.length < window; position += CHUNK_BYTES) coming.push(awaitedLater(piece(position)));
        const bytes = await coming.shift()!;
        if (bytes.length > 0) yield bytes;
        if (bytes.length < CHUNK_BYTES) return;
      }
    } catch (error) {
      throw (await this.stat(path))?.kind === 'folder' ? failure(path, 'EISDIR') : error;
    } finally {
      await Promise.allSettled(coming);
      await this.#ask(path, (sftp, done) => sftp.close(handle, done)).catch(() => {});
    }
  }

  async write(path: string, chunks: Chunks, options: Parameters<Drive['write']>[2] = {}): Promise<void> {
    const { start = 0, mode, modified } = options;
    const handle = await this.#ask<Buffer>(path, (sftp, done, at) => sftp.open(at, start > 0 ? 'r+' : 'w', done));
    const close = (): Promise<void> => this.#ask(path, (sftp, done) => sftp.close(handle, done));
    const going: Promise<void>[] = [];
    try {
      if (start > 0) await this.#ask(path, (sftp, done) => sftp.fsetstat(handle, { size: start }, done));
      let position = start;
      for await (const chunk of chunks) {
        for (let from = 0; from < chunk.length; from += CHUNK_BYTES) {
          if (going.length >= MAX_PENDING_REQUESTS) await going.shift();
          // A copy: ssh2 sends it in parts to some servers, by when the source may have reused its buffer.
          const piece = Buffer.from(chunk.subarray(from, from + CHUNK_BYTES));
          const { length } = piece;
          going.push(
            awaitedLater(this.#ask(path, (sftp, done) => sftp.write(handle, piece, 0, length, position, done))),
          );
          position += length;
        }
      }
      await Promise.all(going);
      const seconds = Math.max(0, Math.floor((modified ?? 0) / 1000));
      // FAT has no modes, and may refuse them.
      await Promise.all([
        mode !== undefined && this.#ask(path, (sftp, done) => sftp.fchmod(handle, mode, done)).catch(() => {}),
        modified !== undefined &&
          this.#ask(path, (sftp, done) => sftp.futimes(handle, seconds, seconds, done)).catch(() => {}),
        this.#flush(path, handle),
      ]);
    } catch (error) {
      await Promise.allSettled(going);
      await close().catch(() => {});
      // SFTP has one status for a full disk and for most other failures.
      const isFull =
        codeOf(error) === 'EFAILED' && ((await this.freeBytes(path)) ?? Infinity) < CHUNK_BYTES * MAX_PENDING_REQUESTS;
      throw isFull ? failure(path, 'ENOSPC') : error;
    }
    await close();
  }

  async md5(path: string, size?: number): Promise<string> {
    const { live, hostPath } = this.#context;
    const script = size === undefined ? 'md5sum <"$1"' : 'set -o pipefail; head -c "$2" <"$1" | md5sum';
    const shell = size === undefined ? 'sh' : 'bash';
    const words = [shell, '-c', script, shell, hostPath(path), String(size)];
    // Whatever goes wrong there, reading the file either works or says why not.
    const isSmall = ((await this.stat(path))?.size ?? 0) <= MAX_READ_BACK_BYTES;
    const done = isSmall ? undefined : await live.run(words, { timeoutMs: 1_800_000 }).catch(() => undefined);
    if (done?.code === 0 && /^[0-9a-f]{32} /.test(done.output)) return done.output.slice(0, 32);
    return hashOf('md5', this.read(path), size);
  }

  async rename(from: string, to: string): Promise<void> {
    // SFTP's plain rename refuses an occupied name too, but OpenSSH overlooks a dangling link there.
    if (await this.lstat(to)) throw failure(to, 'EEXIST');
    await this.#ask(from, (sftp, done, at) => sftp.rename(at, this.#context.hostPath(to), done));
  }

  unlink(path: string): Promise<void> {
    return this.#ask(path, (sftp, done, at) => sftp.unlink(at, done));
  }

  makeFolder(path: string): Promise<void> {
    return this.#making(path, (sftp, done, at) => sftp.mkdir(at, done));
  }

  async removeFolder(path: string): Promise<void> {
    try {
      await this.#ask(path, (sftp, done, at) => sftp.rmdir(at, done));
    } catch (error) {
      const isFilled = codeOf(error) === 'EFAILED' && (await this.list(path)).length > 0;
      throw isFilled ? failure(path, 'ENOTEMPTY', 'the folder is not empty') : error;
    }
  }

  link(target: string, path: string): Promise<void> {
    return this.#making(path, (sftp, done, at) => sftp.symlink(target, at, done));
  }

  readLink(path: string): Promise<string> {
    return this.#ask(path, (sftp, done, at) => sftp.readlink(at, done));
  }

  async freeBytes(path: string): Promise<number | undefined> {
    while (path !== posix.dirname(path) && !(await this.stat(path))) path = posix.dirname(path);
    try {
      const volume = await this.#ask<{ f_bavail: number; f_frsize: number }>(path, (sftp, done, at) =>
        sftp.ext_openssh_statvfs(at, done),
      );
      return volume.f_bavail * volume.f_frsize;
    } catch {
      const { output } = await this.#context.live.run(['df', '-Pk', this.#context.hostPath(path)]);
      const kilobytes = /(\d+)\s+\d+%/.exec(output)?.[1];
      return kilobytes ? Number(kilobytes) * 1024 : undefined;
    }
  }

  async #flush(path: string, handle: Buffer): Promise<void> {
    try {
      await this.#ask(path, (sftp, done) => sftp.ext_openssh_fsync(handle, done));
    } catch (error) {
      if (codeOf(error) !== 'ENOTSUP') throw error;
      const { code } = await this.#context.live.run(['sync'], { timeoutMs: SFTP_TIMEOUT_MS });
      if (code !== 0) throw error;
    }
  }

  async #look(how: 'stat' | 'lstat', path: string): Promise<DriveEntry | undefined> {
    try {
      return entryOf(posix.basename(path), await this.#ask<Stats>(path, (sftp, done, at) => sftp[how](at, done)));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  async #making(path: string, make: (sftp: SFTPWrapper, done: Done<void>, at: string) => void): Promise<void> {
    try {
      await this.#ask(path, make);
    } catch (error) {
      throw codeOf(error) === 'EFAILED' && (await this.lstat(path)) ? failure(path, 'EEXIST') : error;
    }
  }

  async #ask<T = void>(path: string, start: (sftp: SFTPWrapper, done: Done<T>, at: string) => void): Promise<T> {
    const { connection, sftp, hostPath } = this.#context;
    const at = hostPath(path);
    const timer = setTimeout(() => connection.drop('its files do not answer'), SFTP_TIMEOUT_MS);
    try {
      return await connection.ask<T>((done) => start(sftp, done, at));
    } catch (error) {
      if (connection.lost) throw connection.lost;
      const { message } = error as Error;
      const code = message.includes('does not support') ? 'ENOTSUP' : CODES[errorCode(error) ?? ''];
      throw failure(path, code ?? 'EFAILED', `the MiSTer refused (${message}); its card may be full or read-only`);
    } finally {
      clearTimeout(timer);
    }
  }
}
