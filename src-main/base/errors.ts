/** What a caller may want to tell apart. A code crosses threads and reaches the window, which a class does not. */
export type ErrorCode = 'REFUSED' | 'FILE' | 'CANCELLED' | 'INDEX_LOST' | 'PLAN_GONE' | 'CLOSING';

/** A problem that the user can act on. Its message is shown as it is, without a stack. */
export class UserError extends Error {
  override name = 'UserError';
  readonly errorCode: ErrorCode;

  constructor(message?: string, options: ErrorOptions & { errorCode?: ErrorCode } = {}) {
    super(message, options);
    this.errorCode = options.errorCode ?? 'REFUSED';
  }
}

/** The user, or the closing of the program, has stopped the work. */
export class Cancelled extends Error {
  override name = 'Cancelled';
  readonly errorCode = 'CANCELLED';

  constructor() {
    super('Cancelled');
  }
}

/** Also true for what Node's own functions throw when their signal is aborted. */
export const isCancelled = (error: unknown): boolean =>
  error instanceof Cancelled || (error instanceof Error && error.name === 'AbortError');

/** A problem with one file: the message is `path: cause`. */
export class FileError extends UserError {
  readonly path: string;
  readonly reason: string;

  constructor(path: string, cause: unknown) {
    const reason = explain(cause);
    super(`${path}: ${reason}`, { cause, errorCode: 'FILE' });
    this.path = path;
    this.reason = reason;
  }

  /** Names `path`, unless the error already names the file at fault. */
  static at(path: string, cause: unknown): FileError {
    return cause instanceof FileError ? cause : new FileError(path, cause);
  }
}

/** Something that went wrong with a file, as data that can cross threads. */
export interface Problem {
  path: string;
  reason: string;
}

export function problemAt(path: string, cause: unknown): Problem {
  const error = FileError.at(path, cause);
  return { path: error.path, reason: error.reason };
}

/** Throws the first reason not to start a run, if there is one. */
export function refuseOver([obstacle]: readonly Problem[]): void {
  if (obstacle) throw new UserError(`${obstacle.path}: ${obstacle.reason}. Nothing was changed.`);
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied; check who owns it',
  EBUSY: 'in use by another program; close that and try again',
  EDQUOT: 'the disk quota is used up; free some space and try again',
  EEXIST: 'something else already has this name',
  EFBIG: 'too large for this file system (FAT32 holds files under 4 GB)',
  EIO: 'the disk reported an input/output error; check the drive and its cable',
  EISDIR: 'a folder stands where a file should be',
  ELOOP: 'a symbolic link that leads back to itself',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'the name is too long for this file system',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full; free some space and try again',
  ENOTDIR: 'a file stands where a folder should be',
  ENOTSUP: 'this file system does not support that',
  EPERM: 'not permitted, by the file system or by its permissions',
  EROFS: 'the disk is read-only; check its lock switch and how it is mounted',
  EXDEV: 'a link cannot reach across drives; copy instead',
};

/** The operating system's or a library's code, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Node reads a name's bytes that are not UTF-8 as U+FFFD, and then finds no file of that name. */
export const hasUndecodedBytes = (name: string): boolean => name.includes('\uFFFD');

export const NOT_UTF8 =
  'a name in this path is in an older encoding than UTF-8, such as Latin-1 or Shift JIS, so it cannot be opened; ' +
  'rename it, or convert a whole folder with "convmv -r -f latin1 -t utf8 --notest FOLDER"';

function explain(cause: unknown): string {
  if (!(cause instanceof Error)) return String(cause);
  const code = errorCode(cause) ?? '';
  if (code.startsWith('Z_')) return `damaged compressed data (${cause.message})`;
  if (code === 'ENOENT' && hasUndecodedBytes((cause as NodeJS.ErrnoException).path ?? '')) return NOT_UTF8;
  return CAUSES[code] ?? cause.message;
}

/** An error as plain data, for another thread or the window. */
export interface SerializedError {
  name: string;
  message: string;
  stack: string;
  /** A bug has none. */
  errorCode?: ErrorCode;
  /** The operating system's or a library's code. */
  code?: string;
  problem?: Problem;
}

/** The stack of an error, followed by those of its causes. */
export function stackOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const stack = error.stack ?? error.message;
  return error.cause instanceof Error ? `${stack}\nCaused by: ${stackOf(error.cause)}` : stack;
}

export function serializeError(thrown: unknown): SerializedError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  return {
    name: error.name,
    message: error.message,
    stack: stackOf(error),
    errorCode: isCancelled(error) ? 'CANCELLED' : error instanceof UserError ? error.errorCode : undefined,
    code: errorCode(error),
    problem: error instanceof FileError ? problemAt(error.path, error) : undefined,
  };
}

/** Makes the error again, as one of this file's classes, with the stack of the thread that threw it. */
export function reviveError({ name, message, stack, errorCode, code, problem }: SerializedError): Error {
  if (errorCode === 'CANCELLED') return new Cancelled();
  if (problem) return Object.assign(new FileError(problem.path, problem.reason), { name, message, stack });
  const error = errorCode ? new UserError(message, { errorCode }) : new Error(message);
  return Object.assign(error, { name, stack }, code === undefined ? {} : { code });
}
