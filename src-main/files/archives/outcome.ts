import { Cancelled, errorCode } from '../../base/index.ts';
import { ProgramUnavailable } from './archive.ts';

/** Whether an error lies with the archive, so that another try would end the same way. */
export function isDamage(error: unknown): boolean {
  if (error instanceof Cancelled || error instanceof ProgramUnavailable) return false;
  return !/^E[A-Z]+$/.test(errorCode(error) ?? '');
}

/** Does long work on the first call and remembers the result, or the damage. A cancel or a full disk is forgotten. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let outcome: Promise<T> | undefined;
  return () =>
    (outcome ??= work().catch((error) => {
      if (!isDamage(error)) outcome = undefined;
      throw error;
    }));
}
