// IPS: "PATCH", records, "EOF", and optionally the size to cut the result to. A record is a 3-byte position, a 2-byte
// length and that many bytes; a length of zero is followed by a 2-byte count and the byte to repeat. All big-endian.
// IPS32 has "IPS32", 4-byte positions and "EEOF". EBP is IPS with a JSON description after the end.
import { Cursor } from './cursor.ts';
import { applyEdits, type Edit, reach } from './edits.ts';
import type { PatchFormat } from './format.ts';

const isText = (byte: number): boolean => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1a;

/** Finds the position from which a patch holds only text and then padding. */
function startOfNote(patch: Buffer): number {
  let at = patch.length;
  while (at > 0 && patch[at - 1] === 0) at--;
  while (at > 0 && isText(patch[at - 1]!)) at--;
  return at;
}

function parse(patch: Buffer): { edits: () => Generator<Edit>; end: number; cut?: number } {
  const marker = new Cursor(patch).sees('IPS32') ? 'EEOF' : 'EOF';
  const width = marker.length;
  // The marker is also a valid position, 4.3 MiB into a ROM, so it ends the patch only if no record can follow.
  const note = new Cursor(patch, patch.length - width).sees(marker) ? patch.length : startOfNote(patch);
  const atEnd = (cursor: Cursor): boolean =>
    cursor.sees(marker) && (cursor.left === 2 * width || cursor.at + width >= note);

  function* edits(cursor = new Cursor(patch, 5)): Generator<Edit> {
    while (!atEnd(cursor)) {
      const position = cursor.bigEndian(width);
      const length = cursor.bigEndian(2);
      if (length > 0) yield { position, length, bytes: cursor.take(length) };
      else yield { position, length: cursor.bigEndian(2), byte: cursor.byte() };
    }
    cursor.skip(width);
  }

  const cursor = new Cursor(patch, 5);
  const end = reach(edits(cursor));
  // Zeros are padding: nobody cuts a ROM to nothing.
  return { edits, end, cut: (cursor.left === width && cursor.bigEndian(width)) || undefined };
}

export const ips: PatchFormat = {
  extensions: ['.ips', '.ips32', '.ebp'],
  magics: ['PATCH', 'IPS32'],

  describe(patch) {
    const { cut } = parse(patch);
    return cut === undefined ? {} : { targetSize: cut };
  },

  apply(patch, _original, result) {
    const { edits, end, cut } = parse(patch);
    result.allow(Math.max(end, cut ?? 0));
    result.startFromOriginal();
    applyEdits(edits(), result);
    if (cut !== undefined) result.resize(cut);
  },
};
