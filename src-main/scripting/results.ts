import { errorCode, FileError } from '../base/index.ts';

/** FatFs's numbers, which are what a script's author knows from the Switch. */
export const CODES = {
  ok: 0,
  diskError: 1,
  noFile: 4,
  noPath: 5,
  invalidName: 6,
  denied: 7,
  exists: 8,
  writeProtected: 10,
  invalidDrive: 11,
  notMounted: 12,
  locked: 16,
  invalidParameter: 19,
} as const;

export interface Result {
  code: number;
  reason: string;
}

export const SUCCESS: Result = { code: CODES.ok, reason: 'no error' };

/** A command that cannot be done. The script goes on, and may ask `$ERROR$`. */
export class CommandFailure extends Error {
  readonly result: Result;

  constructor(code: keyof typeof CODES, reason: string) {
    super(reason);
    this.result = { code: CODES[code], reason };
  }
}

export const denied = (reason: string): CommandFailure => new CommandFailure('denied', reason);

const BY_SYSTEM_CODE: Record<string, number> = {
  ENOENT: CODES.noFile,
  ENOTDIR: CODES.noPath,
  EEXIST: CODES.exists,
  EROFS: CODES.writeProtected,
  EACCES: CODES.denied,
  EPERM: CODES.denied,
  EISDIR: CODES.denied,
  ENOTEMPTY: CODES.denied,
  ENOSPC: CODES.denied,
  EDQUOT: CODES.denied,
  EFBIG: CODES.denied,
  EBUSY: CODES.locked,
  ENAMETOOLONG: CODES.invalidName,
  EINVAL: CODES.invalidName,
};

/** Throws again what no script can go on from, such as a cancel or a lost connection. */
export function resultOf(error: unknown): Result {
  if (error instanceof CommandFailure) return error.result;
  if (!(error instanceof FileError)) throw error;
  return { code: BY_SYSTEM_CODE[errorCode(error.cause) ?? ''] ?? CODES.diskError, reason: error.message };
}
