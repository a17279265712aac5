// The layout of a Zstandard frame, from RFC 8878.

/** The magic number, no content size or checksum, and a window of 8 MB. */
const HEADER = Buffer.from('28b52ffd0068', 'hex');
const EMPTY_LAST_BLOCK = Buffer.of(1, 0, 0);
const LAST = 1;
const RUN_BLOCK = 1;

/** Puts a frame's blocks in the frame that RVZSTD has: one of unknown size, flushed before it was ended. */
export function reframe(frame: Buffer): Buffer {
  const descriptor = frame[4]!;
  const isSingleSegment = (descriptor >> 5) & 1;
  const start = 5 + (1 - isSingleSegment) + [isSingleSegment, 2, 4, 8][descriptor >> 6]!;
  let at = start;
  while (!(frame[at]! & LAST)) {
    const header = frame.readUIntLE(at, 3);
    at += 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
  }
  const last = frame.subarray(at);
  if (last.equals(EMPTY_LAST_BLOCK)) return Buffer.concat([HEADER, frame.subarray(start)]);
  const unmarked = Buffer.of(last[0]! & ~LAST);
  return Buffer.concat([HEADER, frame.subarray(start, at), unmarked, last.subarray(1), EMPTY_LAST_BLOCK]);
}
