import type { Progress } from '../src-main/files/index.ts';

/** A small file takes about as long as this many bytes of a large one. */
const FILE_WEIGHT = 64_000;

/** Gives how far a job is, from 0 to 1, for the page and the task bar alike. */
export function shareOf(progress: Progress | undefined): number | undefined {
  if (!progress?.total) return undefined;
  const { bytes, done, totalBytes, total } = progress;
  return Math.min(1, (bytes + done * FILE_WEIGHT) / (totalBytes + total * FILE_WEIGHT));
}
