/** A problem that the user can act on. Its message is shown as it is, without a stack. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A problem with one file: the message is `path: cause`. */
export class FileError extends UserError {
  readonly path: string;
  readonly reason: string;

  constructor(path: string, cause: unknown) {
    const reason = explain(cause);
    super(`${path}: ${reason}`, { cause });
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
