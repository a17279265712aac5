import type { ZipBytes } from './bytes.ts';
import { damaged } from './faults.ts';
import { END, END_64, END_64_LOCATOR } from './layout.ts';

/** What the records at the end of a zip say about its directory. */
export interface End {
  count: number;
  size: number;
  /** In the file. */
  start: number;
  /** Bytes before the archive proper, such as a self-extractor, that its offsets leave out. */
  shift: number;
  comment: string;
}

const END_SIZE = 22;
const LOCATOR_SIZE = 20;
const END_64_SIZE = 56;
const MAX_TAIL_BYTES = 0xffff + END_SIZE + LOCATOR_SIZE;

export const read64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

const split = (): Error => new Error('one part of a split zip; join the parts first');

function readEnd64(zip: ZipBytes, locator: Buffer, locatorAt: number, comment: string): End | Error {
  if (locator.readUInt32LE(16) > 1) return split();
  // After a stub the locator points short, but the record then lies just before it.
  for (const at of [read64(locator, 8), locatorAt - END_64_SIZE]) {
    if (at < 0 || at + END_64_SIZE > locatorAt) continue;
    const record = zip.read(at, END_64_SIZE);
    if (record.length < END_64_SIZE || record.readUInt32LE(0) !== END_64) continue;
    const size = read64(record, 40);
    return { count: read64(record, 32), size, start: at - size, shift: at - size - read64(record, 48), comment };
  }
  return damaged('its Zip64 record is missing');
}

/** Reads the record at `at` in `tail`, which lies at `from` in the file. */
function readRecord(zip: ZipBytes, tail: Buffer, from: number, at: number): End | Error {
  const comment = tail.toString('latin1', at + END_SIZE, at + END_SIZE + tail.readUInt16LE(at + 20));
  const locatorAt = at - LOCATOR_SIZE;
  if (locatorAt >= 0 && tail.readUInt32LE(locatorAt) === END_64_LOCATOR) {
    return readEnd64(zip, tail.subarray(locatorAt), from + locatorAt, comment);
  }
  if (tail.readUInt16LE(at + 4) !== 0) return split();
  const size = tail.readUInt32LE(at + 12);
  const start = from + at - size;
  return { count: tail.readUInt16LE(at + 10), size, start, shift: start - tail.readUInt32LE(at + 16), comment };
}

export function readEnd(zip: ZipBytes): End {
  let firstProblem: Error | undefined;
  // Comments are rare and short, so a small read nearly always finds the record.
  for (const window of [256, MAX_TAIL_BYTES]) {
    const from = Math.max(0, zip.size - window);
    const tail = zip.read(from, zip.size - from);
    for (let at = tail.length - END_SIZE; at >= 0; at--) {
      if (tail[at] !== (END & 0xff) || tail.readUInt32LE(at) !== END) continue;
      if (at < LOCATOR_SIZE && from > 0) break;
      if (at + END_SIZE + tail.readUInt16LE(at + 20) > tail.length) continue;
      // A comment can hold the signature too, so a record that makes no sense does not end the search.
      const end = readRecord(zip, tail, from, at);
      if (end instanceof Error) firstProblem ??= end;
      else if (end.shift < 0 || (end.size === 0 && end.start > 0))
        firstProblem ??= damaged('its directory is misplaced');
      else return end;
    }
  }
  throw firstProblem ?? damaged('it has no directory, so it was cut short or is no zip');
}
